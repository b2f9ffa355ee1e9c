//! Frames and unit conversions for serial motor controllers.
//!
//! The crate turns typed requests into bytes, and received bytes into typed values. It has no I/O,
//! no clock and no allocator, so it fits a desktop program, a browser and a microcontroller alike.
//! Your code owns the port and the timing; each module says what timing its device needs.
//!
//! ```
//! use motorbench_protocol::sinus::{Reply, ReplyBuffer};
//! use motorbench_protocol::sls::{Request, Status, VoltageClass};
//!
//! let request = Request::Status;
//! assert_eq!(*request.encode(), [0x21, 0x03, 0x53, 0x77]); // Write this to the port.
//!
//! # let mut received = [0; 66];
//! # received[..6].copy_from_slice(&[0x3F, 0x41, 0x53, 0x00, 0xFF, 0x03]);
//! # received[65] = 0xD5;
//! let mut buffer = ReplyBuffer::new(request.expected_reply());
//! buffer.extend(&received); // In as many pieces as the port delivers.
//! if let Some(Reply::Accepted(frame)) = buffer.reply() {
//!     let status = Status::decode(frame)?;
//!     assert!((status.link_voltage(VoltageClass::V42) - 46.67).abs() < 1e-9);
//! }
//! # assert!(buffer.reply().is_some());
//! # Ok::<(), motorbench_protocol::sinus::ReplyError>(())
//! ```
//!
//! Nothing here has been tried on hardware. Where a maker's document is silent or contradicts
//! itself, the item's documentation gives the reading we chose and marks it *unconfirmed*.
//!
//! The `serde` feature derives `Serialize` and `Deserialize` for settings and setpoints.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

pub mod can;
mod frame;
pub mod gdz;
pub mod gim;
pub mod odrive;
mod range;
pub mod sinus;
pub mod slr;
pub mod sls;
pub mod spc2200;
mod unit;

pub use frame::Frame;
pub use range::OutOfRange;
pub use unit::Unit;
