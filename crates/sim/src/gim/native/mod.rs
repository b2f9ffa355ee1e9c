//! The driver that speaks SteadyWin's own GIM protocol, and how it is addressed.

mod firmware;

use std::time::Duration;

use firmware::Firmware;

use super::actuator::Actuator;
use super::frame::{Frame, field};
use super::node::{Metronome, Node};
use crate::{Mishaps, Quirk};

pub struct Native {
    firmware: Firmware,
    /// What carries no ID comes only from the first on a bus, so that nothing collides.
    is_first: bool,
    received: Vec<u8>,
    heartbeat: Metronome,
}

impl Native {
    pub fn new(id: u16, bitrate: u32, is_first: bool) -> Self {
        let mut heartbeat = Metronome::every(100);
        heartbeat.left = Duration::ZERO;
        Self { firmware: Firmware::new(id, bitrate), is_first, received: Vec::new(), heartbeat }
    }

    fn has_heartbeat(&self) -> bool {
        self.is_first && self.is_awake() && self.firmware.has(Quirk::ExtendedFrames)
    }

    /// Revision 1.8 has no header, and so no IDs. That it skips what starts no command is a guess.
    fn bare_serial(&mut self) -> Option<Vec<u8>> {
        if self.received[0] < 0x81 || !self.is_first || self.received.len() > 8 {
            self.received.clear();
        }
        let request = <[u8; 8]>::try_from(&self.received[..]).ok()?;
        self.received.clear();
        self.firmware.take(request, false)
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
            return self.is_first.then(|| vec![0, 1, 0, 1]);
        }
        if !self.is_awake() || u16::from(id) != self.id() {
            return None;
        }
        let host = self.firmware.host_id() as u8;
        Some([vec![host, 0, 8, host ^ 8], self.firmware.take(request, false)?].concat())
    }
}

impl Node for Native {
    fn id(&self) -> u16 {
        self.firmware.id()
    }

    fn actuator(&self) -> &Actuator {
        &self.firmware.actuator
    }

    fn actuator_mut(&mut self) -> &mut Actuator {
        &mut self.firmware.actuator
    }

    fn adopt(&mut self, quirk: Quirk) {
        self.firmware.adopt(quirk);
    }

    fn tick(&mut self, seconds: f64, mishaps: Mishaps, has_supply: bool) {
        self.heartbeat.tick();
        self.firmware.tick(seconds, mishaps, has_supply);
    }

    fn memory(&self) -> String {
        self.firmware.memory()
    }

    fn is_awake(&self) -> bool {
        self.firmware.is_awake()
    }

    fn bitrate(&self) -> Option<u32> {
        self.firmware.bitrate()
    }

    /// That it runs a short frame too is a guess, and the worse case.
    fn hear_frame(&mut self, frame: &Frame) -> Option<Frame> {
        if frame.id != u32::from(self.id()) || frame.remote.is_some() {
            return None;
        }
        let host = self.firmware.host_id();
        Some(Frame::new(host.into(), &self.firmware.take(field(&frame.data, 0), true)?))
    }

    fn silence(&self, _: Mishaps) -> Option<Duration> {
        self.has_heartbeat().then_some(self.heartbeat.left)
    }

    fn speak(&mut self) -> Vec<Frame> {
        let is_due = self.has_heartbeat() && self.heartbeat.strikes();
        is_due.then(|| Frame::new(0x0200_0100, &[0; 8])).into_iter().collect()
    }

    /// No other driver takes a 29-bit frame, so it waits for the host.
    fn speak_aside(&mut self) -> Vec<Frame> {
        Vec::new()
    }

    fn hear_byte(&mut self, byte: u8) -> Option<Vec<u8>> {
        self.received.push(byte);
        if self.firmware.has(Quirk::OldFirmware) { self.bare_serial() } else { self.rs485() }
    }
}
