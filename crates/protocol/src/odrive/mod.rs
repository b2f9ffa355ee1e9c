//! ODrive's CAN protocol, as SteadyWin's GIM6010-8, GIM8108-8 and GDS68 have it.
//!
//! That firmware is a fork of ODrive 0.5, although it calls itself 0.6. Several commands mean other
//! things on a genuine ODrive, so send one only what [`Request::is_universal`] allows. No command is
//! acknowledged. Speeds and positions are the rotor's, in turns.
//!
//! Commands that move the shaft by a distance, switch CAN off or start an anticogging run cannot be
//! encoded. Neither can a remote frame for anything but a reading, because ODrive 0.5 would carry
//! the command out.
//!
//! ```
//! use motorbench_protocol::odrive::{Node, Request};
//!
//! let frame = Request::Speed(10.0).encode(Node::DEFAULT);
//! assert_eq!(frame.standard_id(), Some(0x02D));
//! assert_eq!(frame.data(), Some(&[0, 0, 0x20, 0x41, 0, 0, 0, 0][..]));
//! ```

mod endpoint;
mod error;
mod reply;
mod request;

pub use endpoint::{Endpoint, GainEndpoints};
pub use error::ErrorKind;
pub use reply::{Heartbeat, Reply};
pub use request::{Control, Query, Request, State};

use crate::can::{Bitrate, CanFrame};
use crate::range::ranged;

/// That of a new SteadyWin driver.
pub const BITRATE: Bitrate = Bitrate::K500;

/// The vendor and product ID of the driver's own USB port. It takes a line that starts with `t` for
/// a move, so **never speak SLCAN to it.**
pub const USB_PORT: [u16; 2] = [0x1209, 0x0D32];

ranged! {
    /// A driver's place on the bus. It takes 32 CAN IDs.
    Node(u8), 0..=63
}

impl Node {
    /// That of a new driver with recent firmware. Older ones have 0.
    pub const DEFAULT: Self = Self(1);
}

/// The node and the command in a frame's ID.
fn split_id(frame: &CanFrame) -> Option<(Node, u8)> {
    let id = frame.standard_id()?;
    Some((Node((id >> 5) as u8), id as u8 & 31))
}
