//! The USB-CAN-A by Waveshare and Seeed, in its protocol of variable length.

use super::{Bitrate, CanFrame, Id, Received};
use crate::frame::{Frame, sum};

/// The line speed, with 8 data bits, no parity and 1 stop bit.
pub const BAUD_RATE: u32 = 2_000_000;

const START: u8 = 0xAA;
const END: u8 = 0x55;
const EXTENDED: u8 = 0x20;
const REMOTE: u8 = 0x10;
/// The set-up and the adapter's status have this many bytes.
const CONTROL_LENGTH: usize = 20;

/// Standard frames, no filter, normal mode.
pub fn set_up(bitrate: Bitrate) -> Frame {
    let code = [8, 7, 5, 3, 1][bitrate as usize];
    let frame = Frame::new(&[START, END, 0x12, code, 1]).with(&[0; 9]).with(&[1, 0, 0, 0, 0]);
    frame.with(&[sum(&frame[2..])])
}

/// The bytes that have the adapter send `frame`. That a remote frame goes without the bytes that
/// it asks for is *unconfirmed*.
pub fn encode(frame: CanFrame) -> Frame {
    let kind = 0xC0 | frame.length() | if frame.data().is_some() { 0 } else { REMOTE };
    let head = match frame.id() {
        Id::Standard(id) => Frame::new(&[START, kind]).with(&id.get().to_le_bytes()),
        Id::Extended(id) => Frame::new(&[START, kind | EXTENDED]).with(&id.get().to_le_bytes()),
    };
    head.with(frame.data().unwrap_or_default()).with(&[END])
}

/// Finds frames in what the adapter sends. Its status messages yield nothing.
#[derive(Clone, Debug, Default)]
pub struct Decoder {
    bytes: [u8; CONTROL_LENGTH],
    len: usize,
}

enum Front {
    Incomplete,
    Junk,
    Complete(usize, Option<Received>),
}

impl Decoder {
    /// Takes the next received byte, and returns what it completes.
    pub fn push(&mut self, byte: u8) -> Option<Received> {
        self.bytes[self.len] = byte;
        self.len += 1;
        // Only one byte goes after a false start, because the true one may lie inside it.
        loop {
            let (used, received) = match front(&self.bytes[..self.len]) {
                Front::Incomplete => return None,
                Front::Junk => (1, None),
                Front::Complete(len, received) => (len, received),
            };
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
        [START, kind @ 0xC0..=0xFF, ..] if kind & 15 <= 8 => front_frame(kind, bytes),
        _ => Front::Junk,
    }
}

fn front_frame(kind: u8, bytes: &[u8]) -> Front {
    let is_extended = kind & EXTENDED != 0;
    let is_remote = kind & REMOTE != 0;
    let header = if is_extended { 6 } else { 4 };
    // A remote frame states a length, but may come without that many bytes.
    let is_bare = is_remote && bytes.get(header) == Some(&END);
    let end = header + if is_bare { 0 } else { usize::from(kind & 15) };
    match bytes.get(end) {
        None => return Front::Incomplete,
        Some(&END) => {}
        Some(_) => return Front::Junk,
    }
    let number = bytes[2..header].iter().rfold(0, |number, &byte| number << 8 | u32::from(byte));
    let frame = Id::new(number, is_extended).and_then(|id| match is_remote {
        true => CanFrame::remote(id, kind & 15),
        false => CanFrame::new(id, &bytes[header..end]),
    });
    match frame {
        None if !is_extended && !is_remote => Front::Junk,
        _ => Front::Complete(end + 1, Some(frame.map_or(Received::Unreadable, Received::Frame))),
    }
}
