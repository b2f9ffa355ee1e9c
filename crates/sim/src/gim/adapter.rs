//! What carries CAN frames over the host's serial port.

use super::frame::{Frame, field};
use crate::sum;

/// A USB-CAN-A hears nothing for this long after a set-up.
const SET_UP_SECONDS: f64 = 0.1;
const SET_UP_LENGTH: usize = 20;
/// In the second byte of a USB-CAN-A's frame.
const EXTENDED: u8 = 0x20;
const REMOTE: u8 = 0x10;

/// What is between the host and a bus of GIMs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Adapter {
    /// The host's bytes go onto the line as they are.
    Rs485,
    /// A CAN adapter that speaks lines of text.
    Slcan,
    /// A USB-CAN-A, with frames of variable length.
    UsbCan,
}

/// The outcome of one whole command from the host.
pub struct Handled {
    pub acknowledgement: &'static [u8],
    /// To go onto the bus.
    pub frame: Option<Frame>,
}

pub struct CanAdapter {
    is_slcan: bool,
    received: Vec<u8>,
    /// In kbit/s.
    bitrate: u32,
    is_open: bool,
    deaf_for: f64,
}

impl CanAdapter {
    pub fn new(adapter: Adapter) -> Option<Self> {
        (adapter != Adapter::Rs485).then(|| Self {
            is_slcan: adapter == Adapter::Slcan,
            received: Vec::new(),
            bitrate: 0,
            is_open: false,
            deaf_for: 0.0,
        })
    }

    /// In kbit/s, while it is on the bus.
    pub fn bitrate(&self) -> Option<u32> {
        self.is_open.then_some(self.bitrate)
    }

    pub fn tick(&mut self, seconds: f64) {
        self.deaf_for -= seconds;
    }

    pub fn receive(&mut self, byte: u8) -> Option<Handled> {
        if self.received.len() > 64 {
            self.received.clear();
        }
        self.received.push(byte);
        if self.is_slcan {
            self.slcan()
        } else {
            Some(Handled { acknowledgement: b"", frame: Some(self.usbcan()?) })
        }
    }

    /// A frame from the bus, as the host gets it.
    pub fn encode(&self, frame: &Frame) -> Vec<u8> {
        if self.is_slcan { slcan_line(frame) } else { usbcan_packet(frame) }
    }

    fn slcan(&mut self) -> Option<Handled> {
        let line = self.received.strip_suffix(b"\r")?.to_vec();
        self.received.clear();
        let say = |acknowledgement| Some(Handled { acknowledgement, frame: None });
        match (&line[..], self.is_open) {
            (b"C", true) | (b"O", false) => self.is_open = !self.is_open,
            (&[b'S', code @ b'0'..=b'8'], false) => {
                self.bitrate = [10, 20, 50, 100, 125, 250, 500, 800, 1000][usize::from(code - b'0')]
            }
            ([kind @ (b't' | b'T' | b'r' | b'R'), rest @ ..], true) if line.is_ascii() => {
                let is_extended = kind.is_ascii_uppercase();
                let Some((id, [length @ b'0'..=b'8', digits @ ..])) =
                    rest.split_at_checked(if is_extended { 8 } else { 3 })
                else {
                    return say(b"\x07");
                };
                let length = length - b'0';
                let remote = kind.eq_ignore_ascii_case(&b'r').then_some(length);
                if digits.len() != if remote.is_some() { 0 } else { 2 * usize::from(length) } {
                    return say(b"\x07");
                }
                let data = digits.chunks(2).map(|pair| hexadecimal(pair).map(|byte| byte as u8));
                let (id, data) = (hexadecimal(id)?, data.collect::<Option<_>>()?);
                return Some(Handled {
                    acknowledgement: if is_extended { b"Z\r" } else { b"z\r" },
                    frame: Some(Frame { id, is_extended, remote, data }),
                });
            }
            _ => return say(b"\x07"),
        }
        say(b"\r")
    }

    fn usbcan(&mut self) -> Option<Frame> {
        let packet = std::mem::take(&mut self.received);
        match packet[..] {
            _ if self.deaf_for > 0.0 => {}
            [0xAA, 0x55, 0x12, code @ 1..=8, .., check]
                if packet.len() == SET_UP_LENGTH && check == sum(&packet[2..19]) =>
            {
                self.bitrate = [1000, 800, 500, 400, 250, 200, 125, 100][usize::from(code - 1)];
                self.is_open = true;
                self.deaf_for = SET_UP_SECONDS;
            }
            [0xAA, ..] if packet.len() < SET_UP_LENGTH => {
                let frame = usbcan_frame(&packet);
                if frame.is_none() {
                    self.received = packet;
                }
                return frame;
            }
            _ => {}
        }
        None
    }
}

fn hexadecimal(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |value, digit| Some(value << 4 | char::from(*digit).to_digit(16)?))
}

fn slcan_line(frame: &Frame) -> Vec<u8> {
    let (id, length) = (frame.id, frame.length());
    let kind = if frame.remote.is_some() { 'r' } else { 't' };
    let digits: String = frame.data.iter().map(|byte| format!("{byte:02X}")).collect();
    match frame.is_extended {
        true => format!("{}{id:08X}{length}{digits}\r", kind.to_ascii_uppercase()).into(),
        false => format!("{kind}{id:03X}{length}{digits}\r").into(),
    }
}

/// Whether a remote frame is padded to its length is not documented, so both forms pass.
fn usbcan_frame(packet: &[u8]) -> Option<Frame> {
    let &[0xAA, kind @ 0xC0..=0xFF, ref rest @ .., 0x55] = packet else { return None };
    let (is_extended, length) = (kind & EXTENDED != 0, kind & 0x0F);
    let remote = (kind & REMOTE != 0).then_some(length);
    let (id, data) = rest.split_at_checked(if is_extended { 4 } else { 2 })?;
    let is_whole = data.len() == usize::from(length) || remote.is_some() && data.is_empty();
    (length <= 8 && is_whole).then(|| Frame {
        id: u32::from_le_bytes(field(id, 0)),
        is_extended,
        remote,
        data: if remote.is_some() { Vec::new() } else { data.into() },
    })
}

fn usbcan_packet(frame: &Frame) -> Vec<u8> {
    let (flag, id_length) = if frame.is_extended { (EXTENDED, 4) } else { (0, 2) };
    let kind = 0xC0 | flag | frame.remote.map_or(0, |_| REMOTE) | frame.length();
    let data = &field::<8>(&frame.data, 0)[..frame.length().into()];
    [&[0xAA, kind], &frame.id.to_le_bytes()[..id_length], data, &[0x55]].concat()
}
