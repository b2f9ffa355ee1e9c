//! SLCAN, as spoken by CANable, CANtact and USBtin: lines of ASCII that end in CR.

use super::{Bitrate, Received, Shape, StandardId, standard_frame};
use crate::Frame;

/// Adapters with their own USB port ignore it.
pub const BAUD_RATE: u32 = 115_200;

const BELL: u8 = 7;
/// `t`, the ID, the length, eight bytes and a timestamp.
const LONGEST_STANDARD_LINE: usize = 25;

/// Closes the channel, sets its bit rate and opens it. Leave the adapter time between the three.
pub fn set_up(bitrate: Bitrate) -> [Frame; 3] {
    let code = b"34568"[bitrate as usize];
    [Frame::new(b"C\r"), Frame::new(&[b'S', code, b'\r']), Frame::new(b"O\r")]
}

/// A standard data frame.
pub fn encode(id: StandardId, data: [u8; 8]) -> Frame {
    let digit = |nibble: u8| b"0123456789ABCDEF"[usize::from(nibble & 15)];
    let [high, low] = id.get().to_be_bytes();
    let head = Frame::new(&[b't', digit(high), digit(low >> 4), digit(low), b'8']);
    data.iter().fold(head, |line, &byte| line.with(&[digit(byte >> 4), digit(byte)])).with(b"\r")
}

/// Finds frames in what the adapter sends. Acknowledgements and status lines yield nothing.
#[derive(Clone, Debug, Default)]
pub struct Decoder {
    line: [u8; LONGEST_STANDARD_LINE + 1],
    len: usize,
    shape: Option<Shape>,
}

impl Decoder {
    /// The shape of the frame that [`push`](Self::push) has just returned, if it is a data frame.
    pub fn shape(&self) -> Option<Shape> {
        self.shape
    }

    /// Takes the next received byte, and returns what it completes.
    pub fn push(&mut self, byte: u8) -> Option<Received> {
        self.shape = None;
        match byte {
            BELL => return Some(Received::AdapterError),
            b'\r' | b'\n' => {
                let len = core::mem::take(&mut self.len);
                let received = classify(&self.line[..len]);
                self.shape = match received? {
                    Received::Full(..) | Received::Short(_) => {
                        Some(Shape::Standard(self.line[4] - b'0'))
                    }
                    Received::Other if self.line[0] == b'T' => Some(Shape::Extended),
                    _ => None,
                };
                return received;
            }
            // This letter is no hex digit, so it starts a frame even if a line end was lost.
            b't' => self.len = 0,
            _ => {}
        }
        if let Some(place) = self.line.get_mut(self.len) {
            (*place, self.len) = (byte, self.len + 1);
        }
        None
    }
}

fn classify(line: &[u8]) -> Option<Received> {
    match line {
        [b't', fields @ ..] => Some(parse_standard(fields).unwrap_or(Received::Damaged)),
        [b'T' | b'r' | b'R' | b'x' | b'd' | b'D' | b'b' | b'B', fields @ ..]
            if fields.len() >= 4 =>
        {
            Some(Received::Other)
        }
        _ => None,
    }
}

fn parse_standard(fields: &[u8]) -> Option<Received> {
    let (id, len) = (hex(fields.get(..3)?)?, usize::from(hex(fields.get(3..4)?)?));
    let (digits, timestamp) = fields[4..].split_at_checked(2 * len)?;
    matches!(timestamp.len(), 0 | 4).then(|| hex(timestamp))??;
    let mut data = [0; 8];
    for (byte, pair) in data.iter_mut().zip(digits.chunks(2)) {
        *byte = hex(pair)? as u8;
    }
    Some(standard_frame(id, data.get(..len)?))
}

fn hex(digits: &[u8]) -> Option<u16> {
    digits
        .iter()
        .try_fold(0, |value, &digit| Some(value << 4 | char::from(digit).to_digit(16)? as u16))
}
