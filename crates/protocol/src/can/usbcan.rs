//! The USB-CAN-A by Waveshare and Seeed, in its protocol of variable length.

use super::{Bitrate, Received, Shape, StandardId, standard_frame};
use crate::frame::{Frame, sum};

/// The line speed, with 8 data bits, no parity and 1 stop bit.
pub const BAUD_RATE: u32 = 2_000_000;

const START: u8 = 0xAA;
const END: u8 = 0x55;
const EXTENDED: u8 = 0x20;
const REMOTE: u8 = 0x10;
/// Of the set-up and of the adapter's status.
const CONTROL_LENGTH: usize = 20;

/// Standard frames, no filter, normal mode.
pub fn set_up(bitrate: Bitrate) -> Frame {
    let code = [8, 7, 5, 3, 1][bitrate as usize];
    let frame = Frame::new(&[START, END, 0x12, code, 1]).with(&[0; 9]).with(&[1, 0, 0, 0, 0]);
    frame.with(&[sum(&frame[2..])])
}

/// A standard data frame.
pub fn encode(id: StandardId, data: [u8; 8]) -> Frame {
    Frame::new(&[START, 0xC8]).with(&id.get().to_le_bytes()).with(&data).with(&[END])
}

/// Finds frames in what the adapter sends. Its status messages yield nothing.
#[derive(Clone, Debug, Default)]
pub struct Decoder {
    bytes: [u8; CONTROL_LENGTH],
    len: usize,
    shape: Option<Shape>,
}

enum Front {
    Incomplete,
    Junk,
    Complete(usize, Option<Received>),
}

impl Decoder {
    /// The shape of the frame that [`push`](Self::push) has just returned, if it is a data frame.
    pub fn shape(&self) -> Option<Shape> {
        self.shape
    }

    /// Takes the next received byte, and returns what it completes.
    pub fn push(&mut self, byte: u8) -> Option<Received> {
        self.bytes[self.len] = byte;
        (self.len, self.shape) = (self.len + 1, None);
        // Only one byte goes after a false start, because the true one may lie inside it.
        loop {
            let (used, received) = match front(&self.bytes[..self.len]) {
                Front::Incomplete => return None,
                Front::Junk => (1, None),
                Front::Complete(len, received) => (len, received),
            };
            self.shape = received.and(match self.bytes[1] & (EXTENDED | REMOTE) {
                0 => Some(Shape::Standard(self.bytes[1] & 15)),
                EXTENDED => Some(Shape::Extended),
                _ => None,
            });
            self.bytes.copy_within(used..self.len, 0);
            self.len -= used;
            if received.is_some() {
                return received;
            }
        }
    }
}

fn front(bytes: &[u8]) -> Front {
    match *bytes {
        [] | [START] => Front::Incomplete,
        [START, END, ..] => match bytes.get(2..CONTROL_LENGTH) {
            None if matches!(bytes.get(2), None | Some(0x04 | 0x12)) => Front::Incomplete,
            Some([body @ .., check]) if *check == sum(body) => {
                Front::Complete(CONTROL_LENGTH, None)
            }
            _ => Front::Junk,
        },
        [START, kind @ 0xC0..=0xFF, ..] if kind & 15 <= 8 => {
            let header = if kind & EXTENDED == 0 { 4 } else { 6 };
            let end = header + usize::from(kind & 15);
            match bytes.get(end) {
                // A remote frame states a length, but may come without that many bytes.
                _ if kind & REMOTE != 0 && bytes.get(header) == Some(&END) => {
                    Front::Complete(header + 1, Some(Received::Other))
                }
                None => Front::Incomplete,
                Some(&END) if kind & (EXTENDED | REMOTE) == 0 => {
                    let id = u16::from_le_bytes([bytes[2], bytes[3]]);
                    match standard_frame(id, &bytes[header..end]) {
                        Received::Damaged => Front::Junk,
                        frame => Front::Complete(end + 1, Some(frame)),
                    }
                }
                Some(&END) => Front::Complete(end + 1, Some(Received::Other)),
                Some(_) => Front::Junk,
            }
        }
        _ => Front::Junk,
    }
}
