//! Two GIM actuators on one bus, and the adapter in front of them.

mod actuator;
mod firmware;

use std::time::Duration;

use firmware::Firmware;

use crate::{Answer, Device, Mishap, Mishaps, sum};

/// All but the last two hit the first actuator.
pub const MISHAPS: &[Mishap] = &[
    Mishap::Overheating,
    Mishap::FlatBattery,
    Mishap::Overvoltage,
    Mishap::ShortCircuit,
    Mishap::PowerLoss,
    Mishap::BrokenCable,
];

#[derive(Clone, Copy, PartialEq)]
pub enum Adapter {
    Rs485,
    Slcan,
    UsbCan,
}

pub struct Bus {
    adapter: Adapter,
    drivers: [Firmware; 2],
    received: Vec<u8>,
    /// The CAN adapter's, in kbit/s.
    bitrate: u32,
    is_open: bool,
}

impl Bus {
    pub fn new(adapter: Adapter) -> Self {
        Self {
            adapter,
            drivers: [1, 2].map(Firmware::new),
            received: Vec::new(),
            bitrate: 0,
            is_open: false,
        }
    }

    /// The reply's ID and data.
    fn deliver(&mut self, id: u16, request: &[u8]) -> Option<(u16, [u8; 8])> {
        let bitrate = (self.adapter != Adapter::Rs485).then_some(self.bitrate);
        let driver = self.drivers.iter_mut().find(|driver| driver.listens(id, bitrate))?;
        Some((driver.host_id(), driver.execute(request.try_into().ok()?)?))
    }

    fn rs485(&mut self) -> Option<Vec<u8>> {
        let &[id, kind, length, check, ref request @ ..] = &self.received[..] else { return None };
        if (kind, length) != (0, 8) {
            self.received.remove(0);
            return None;
        }
        let request = <[u8; 8]>::try_from(request).ok()?;
        self.received.clear();
        if id ^ 8 != check {
            return Some(vec![0, 1, 0, 1]);
        }
        let (host, reply) = self.deliver(id.into(), &request)?;
        Some([[host as u8, 0, 8, host as u8 ^ 8].as_slice(), &reply].concat())
    }

    fn slcan(&mut self) -> Option<Vec<u8>> {
        let line = String::from_utf8_lossy(self.received.strip_suffix(b"\r")?).into_owned();
        self.received.clear();
        match (line.as_bytes(), self.is_open) {
            (b"C", true) | (b"O", false) => self.is_open = !self.is_open,
            (&[b'S', code @ b'0'..=b'8'], false) => {
                self.bitrate = [10, 20, 50, 100, 125, 250, 500, 800, 1000][usize::from(code - b'0')]
            }
            ([b't', _, _, _, b'8', ..], true) if line.len() == 21 && line.is_ascii() => {
                let id = u16::from_str_radix(&line[1..4], 16).ok()?;
                let request = u64::from_str_radix(&line[5..], 16).ok()?.to_be_bytes();
                let reply = self.deliver(id, &request);
                let reply = reply
                    .map(|(id, data)| format!("t{id:03X}8{:016X}\r", u64::from_be_bytes(data)));
                return Some(format!("z\r{}", reply.unwrap_or_default()).into());
            }
            _ => return Some(vec![7]),
        }
        Some(vec![b'\r'])
    }

    fn usbcan(&mut self) -> Option<Vec<u8>> {
        let frame = std::mem::take(&mut self.received);
        match frame[..] {
            [0xAA, 0x55, 0x12, code @ 1..=8, .., check]
                if frame.len() == 20 && check == sum(&frame[2..19]) =>
            {
                self.bitrate = [1000, 800, 500, 400, 250, 200, 125, 100][usize::from(code - 1)];
            }
            [0xAA, 0xC8, low, high, ref request @ .., 0x55] if request.len() == 8 => {
                let (id, reply) = self.deliver(u16::from_le_bytes([low, high]), request)?;
                return Some([&[0xAA, 0xC8][..], &id.to_le_bytes(), &reply, &[0x55]].concat());
            }
            [0xAA, ..] if frame.len() < 20 => self.received = frame,
            _ => {}
        }
        None
    }
}

impl Device for Bus {
    /// For an SLCAN adapter on USB, the CAN bus sets the pace.
    fn baud_rate(&self) -> u32 {
        if self.adapter == Adapter::Rs485 { 921_600 } else { 500_000 }
    }

    fn tick(&mut self, seconds: f64, mishaps: Mishaps) {
        let [first, last] = &mut self.drivers;
        first.tick(seconds, mishaps, true);
        last.tick(seconds, Mishaps::default(), !mishaps.has(Mishap::PowerLoss));
    }

    fn receive(&mut self, byte: u8) -> Option<Answer> {
        if self.received.len() > 64 {
            self.received.clear();
        }
        self.received.push(byte);
        let bytes = match self.adapter {
            Adapter::Rs485 => self.rs485(),
            Adapter::Slcan => self.slcan(),
            Adapter::UsbCan => self.usbcan(),
        };
        Some(Answer { delay: Duration::ZERO, bytes: bytes? })
    }
}
