//! RS485 and RS232: a header of ID, type, length and their XOR, then the payload.
//!
//! Nothing protects the payload, so read back every write.

use super::Payload;
use crate::Frame;

/// The line speed, with 8 data bits, no parity and 1 stop bit.
pub const BAUD_RATE: u32 = 921_600;

/// A frame for the driver with this ID.
pub fn encode(id: u8, payload: Payload) -> Frame {
    Frame::new(&[id, 0, 8, id ^ 8]).with(&payload)
}

/// A frame from the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Received {
    /// Type 0. Whether a reply bears the driver's ID or the host's is *unconfirmed*: accept both.
    Data(u8, Payload),
    /// Type 1: a driver received a broken frame.
    LinkError,
}

/// Finds frames in a stream.
///
/// Start a new one with each request. Otherwise the stump of a reply would be filled up with the
/// bytes of the next, and nothing could notice.
#[derive(Clone, Debug, Default)]
pub struct Decoder {
    bytes: [u8; 12],
    len: usize,
}

impl Decoder {
    /// Takes the next received byte, and returns the frame that it completes.
    pub fn push(&mut self, byte: u8) -> Option<Received> {
        self.bytes[self.len] = byte;
        self.len += 1;
        let [id, kind, length, check, payload @ ..] = self.bytes;
        let is_header =
            matches!((kind, length), (0, 8) | (1, 0..=8)) && id ^ kind ^ length == check;
        if self.len == 4 && !is_header {
            self.bytes.copy_within(1..4, 0);
            self.len = 3;
        } else if self.len == 4 + usize::from(length) {
            self.len = 0;
            return Some(if kind == 0 { Received::Data(id, payload) } else { Received::LinkError });
        }
        None
    }
}
