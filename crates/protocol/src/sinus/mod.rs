//! What the SinusLeistungsSteller families share: framing, faults and controls.
//!
//! The host speaks first and waits for each reply before it sends again. A frame is a sync byte, a
//! counter (its length without the checksum), a tag, data, and the sum of all those bytes.

mod control;
mod fault;
mod reply;
mod signal;
pub(crate) mod temperature;

use core::time::Duration;

pub use control::{Control, ControlPanel, Level, Ramp, Reset, ServoSignal};
pub use fault::{Fault, Faults, Register, Severity};
pub use reply::{Expected, Reply, ReplyBuffer, ReplyError};
pub use signal::Signal;

use crate::frame::{Frame, sum};

/// The line speed, with 8 data bits, no parity and 1 stop bit.
pub const BAUD_RATE: u32 = 115_200;

/// A [`Control`] lapses unless it is repeated within this time. The receiver then has the motor.
pub const CONTROL_LAPSE: Duration = Duration::from_millis(300);

pub(crate) const STATUS_TAG: u8 = b'S';
const RESET_TAG: u8 = b'R';

pub(crate) fn request(tag: u8, data: &[u8]) -> Frame {
    let frame = Frame::new(&[b'!', 3 + data.len() as u8, tag]).with(data);
    frame.with(&[sum(&frame)])
}
