//! Two GIM actuators on one bus, and the adapter in front of them.

mod actuator;
mod firmware;

use std::time::Duration;

use firmware::Firmware;

use crate::model::Descriptor;
use crate::{Answer, BOOT_SECONDS, Device, Mishap, Mishaps, Quirk, Shaft, Variation, sum};

pub const RS485: Descriptor =
    Descriptor { name: "gim", mishaps: MISHAPS, build: || Box::new(Bus::new(Adapter::Rs485)) };
pub const SLCAN: Descriptor = Descriptor {
    name: "gim-slcan",
    mishaps: MISHAPS,
    build: || Box::new(Bus::new(Adapter::Slcan)),
};
pub const USB_CAN: Descriptor = Descriptor {
    name: "gim-usbcan",
    mishaps: MISHAPS,
    build: || Box::new(Bus::new(Adapter::UsbCan)),
};

/// What concerns one actuator hits the first, but for the loss of power.
const MISHAPS: &[Mishap] = &[
    Mishap::Overheating,
    Mishap::FlatBattery,
    Mishap::Overvoltage,
    Mishap::ShortCircuit,
    Mishap::BlockedShaft,
    Mishap::HangingLoad,
    Mishap::PowerLoss,
    Mishap::BrokenCable,
    Mishap::WeakSupply,
    Mishap::OneWaySupply,
    Mishap::BrokenSensor,
    Mishap::NoisyLine,
    Mishap::Restart,
];

/// A USB-CAN-A hears nothing for this long after a set-up.
const SET_UP_SECONDS: f64 = 0.1;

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
    deaf_for: f64,
    /// Of the first driver.
    boot_left: f64,
}

impl Bus {
    pub fn new(adapter: Adapter) -> Self {
        Self {
            adapter,
            drivers: [1, 2].map(Firmware::new),
            received: Vec::new(),
            bitrate: 0,
            is_open: false,
            deaf_for: 0.0,
            boot_left: 0.0,
        }
    }

    fn can_bitrate(&self) -> Option<u32> {
        (self.adapter != Adapter::Rs485).then_some(self.bitrate)
    }

    /// The reply, as the adapter passes it on.
    fn deliver(&mut self, id: u16, request: &[u8]) -> Option<Vec<u8>> {
        let bitrate = self.can_bitrate();
        let mut listening = self.drivers.iter_mut().filter(|driver| driver.is_on_bus(bitrate));
        let driver = listening.find(|driver| driver.id() == id)?;
        let (host, reply) =
            (driver.host_id(), driver.take(request.try_into().ok()?, bitrate.is_some())?);
        Some(self.frame(host.into(), &reply))
    }

    /// An ID of more than 11 bits makes an extended frame.
    fn frame(&self, id: u32, data: &[u8]) -> Vec<u8> {
        let (length, is_extended) = (data.len() as u8, id > 0x7FF);
        let digits: String = data.iter().map(|byte| format!("{byte:02X}")).collect();
        match (self.adapter, is_extended) {
            (Adapter::Rs485, _) => [&[id as u8, 0, 8, id as u8 ^ 8], data].concat(),
            (Adapter::Slcan, false) => format!("t{id:03X}{length}{digits}\r").into(),
            (Adapter::Slcan, true) => format!("T{id:08X}{length}{digits}\r").into(),
            (Adapter::UsbCan, false) => {
                [&[0xAA, 0xC0 | length], &id.to_le_bytes()[..2], data, &[0x55]].concat()
            }
            (Adapter::UsbCan, true) => {
                [&[0xAA, 0xE0 | length], &id.to_le_bytes()[..], data, &[0x55]].concat()
            }
        }
    }

    /// Revision 1.8 has no header, and so no IDs. That it skips what starts no command is a guess.
    fn bare_serial(&mut self) -> Option<Vec<u8>> {
        if self.received[0] < 0x81 {
            self.received.clear();
        }
        let request = <[u8; 8]>::try_from(&self.received[..]).ok()?;
        self.received.clear();
        self.drivers[0].take(request, false)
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
        self.deliver(id.into(), &request)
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
                return Some(
                    [b"z\r".into(), self.deliver(id, &request).unwrap_or_default()].concat(),
                );
            }
            _ => return Some(vec![7]),
        }
        Some(vec![b'\r'])
    }

    fn usbcan(&mut self) -> Option<Vec<u8>> {
        let frame = std::mem::take(&mut self.received);
        match frame[..] {
            _ if self.deaf_for > 0.0 => {}
            [0xAA, 0x55, 0x12, code @ 1..=8, .., check]
                if frame.len() == 20 && check == sum(&frame[2..19]) =>
            {
                self.bitrate = [1000, 800, 500, 400, 250, 200, 125, 100][usize::from(code - 1)];
                (self.is_open, self.deaf_for) = (true, SET_UP_SECONDS);
            }
            [0xAA, 0xC8, low, high, ref request @ .., 0x55] if request.len() == 8 => {
                return self.deliver(u16::from_le_bytes([low, high]), request);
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
        self.deaf_for -= seconds;
        self.boot_left -= seconds;
        let [first, last] = &mut self.drivers;
        first.tick(seconds, mishaps, self.boot_left <= 0.0);
        last.tick(seconds, Mishaps::default(), !mishaps.has(Mishap::PowerLoss));
    }

    fn shaft(&self, address: u16) -> Option<Shaft> {
        self.drivers.iter().find(|driver| driver.id() == address).map(Firmware::shaft)
    }

    fn adopt(&mut self, quirk: Quirk) {
        self.drivers.iter_mut().for_each(|driver| driver.adopt(quirk));
    }

    fn vary(&mut self, variation: Variation) {
        self.drivers.iter_mut().for_each(|driver| driver.vary(variation.clone()));
    }

    fn restart(&mut self) {
        self.boot_left = BOOT_SECONDS;
    }

    fn heartbeat(&self) -> Option<Vec<u8>> {
        let driver = &self.drivers[0];
        if !self.is_open || !driver.is_on_bus(self.can_bitrate()) {
            None
        } else if driver.has(Quirk::Odrive) {
            // Node 0, without an error, and idle.
            Some(self.frame(1, &[0, 0, 0, 0, 1, 0, 0, 0]))
        } else {
            driver.has(Quirk::ExtendedFrames).then(|| self.frame(0x0200_0100, &[0; 8]))
        }
    }

    fn receive(&mut self, byte: u8) -> Option<Answer> {
        if self.received.len() > 64 {
            self.received.clear();
        }
        self.received.push(byte);
        let bytes = match self.adapter {
            Adapter::Rs485 if self.drivers[0].has(Quirk::OldFirmware) => self.bare_serial(),
            Adapter::Rs485 => self.rs485(),
            Adapter::Slcan => self.slcan(),
            Adapter::UsbCan => self.usbcan(),
        };
        Some(Answer { delay: Duration::ZERO, bytes: bytes? })
    }
}
