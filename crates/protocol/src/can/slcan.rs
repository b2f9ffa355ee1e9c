//! SLCAN, as spoken by CANable, CANtact and USBtin: lines of ASCII that end in CR.

use super::{Bitrate, CanFrame, Id, Received};
use crate::Frame;

/// Adapters with their own USB port ignore it.
pub const BAUD_RATE: u32 = 115_200;

const BELL: u8 = 7;
/// `T`, the ID, the length, eight bytes and a timestamp.
pub const LONGEST_LINE: usize = 30;

/// Closes the channel, sets its bit rate and opens it. Leave the adapter time between the three.
pub fn set_up(bitrate: Bitrate) -> [Frame; 3] {
    let code = b"34568"[bitrate as usize];
    [Frame::new(b"C\r"), Frame::new(&[b'S', code, b'\r']), Frame::new(b"O\r")]
}

/// The line that has the adapter send `frame`.
pub fn encode(frame: CanFrame) -> Frame {
    let with_hex = |line: Frame, number: u32, digits: u32| {
        let digit = |place: u32| b"0123456789ABCDEF"[(number >> (4 * place)) as usize & 15];
        (0..digits).rev().fold(line, |line, place| line.with(&[digit(place)]))
    };
    let letter = if frame.data().is_some() { b't' } else { b'r' };
    let line = match frame.id() {
        Id::Standard(id) => with_hex(Frame::new(&[letter]), id.get().into(), 3),
        Id::Extended(id) => with_hex(Frame::new(&[letter.to_ascii_uppercase()]), id.get(), 8),
    };
    let line = with_hex(line, frame.length().into(), 1);
    let data = frame.data().unwrap_or_default();
    data.iter().fold(line, |line, &byte| with_hex(line, byte.into(), 2)).with(b"\r")
}

/// Finds frames in what the adapter sends. Acknowledgements and status lines yield nothing.
#[derive(Clone, Debug, Default)]
pub struct Decoder {
    line: [u8; LONGEST_LINE + 1],
    len: usize,
}

impl Decoder {
    /// Takes the next received byte, and returns what it completes.
    pub fn push(&mut self, byte: u8) -> Option<Received> {
        match byte {
            BELL => return Some(Received::AdapterError),
            b'\r' | b'\n' => return classify(&self.line[..core::mem::take(&mut self.len)]),
            // This letter is no hex digit, so it starts a frame even if a line end was lost.
            b't' => self.len = 0,
            _ => {}
        }
        if let Some(place) = self.line.get_mut(self.len) {
            *place = byte;
            self.len += 1;
        }
        None
    }
}

fn classify(line: &[u8]) -> Option<Received> {
    let (&letter, fields) = line.split_first()?;
    let frame = || parse(letter, fields).map(Received::Frame);
    match letter {
        b't' => frame().or(Some(Received::Damaged)),
        _ if fields.len() < 4 => None,
        b'T' | b'r' | b'R' => frame().or(Some(Received::Unreadable)),
        b'x' | b'd' | b'D' | b'b' | b'B' => Some(Received::Unreadable),
        _ => None,
    }
}

fn parse(letter: u8, fields: &[u8]) -> Option<CanFrame> {
    let is_extended = letter.is_ascii_uppercase();
    let is_remote = letter.eq_ignore_ascii_case(&b'r');
    let (id, fields) = fields.split_at_checked(if is_extended { 8 } else { 3 })?;
    let id = Id::new(hex(id)?, is_extended)?;
    let length = hex(fields.get(..1)?)? as usize;
    let (digits, timestamp) =
        fields[1..].split_at_checked(if is_remote { 0 } else { 2 * length })?;
    matches!(timestamp.len(), 0 | 4).then(|| hex(timestamp))??;
    let mut data = [0; 8];
    for (byte, pair) in data.iter_mut().zip(digits.chunks(2)) {
        *byte = hex(pair)? as u8;
    }
    if is_remote {
        CanFrame::remote(id, length as u8)
    } else {
        CanFrame::new(id, data.get(..length)?)
    }
}

fn hex(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |value, &digit| Some(value << 4 | char::from(digit).to_digit(16)?))
}
