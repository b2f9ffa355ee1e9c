//! The GDZ driver, whose frames on RS485 start with 0xAE. It counts at the rotor.

mod can;
mod firmware;
mod rs485;
mod settings;

use std::time::Duration;

use firmware::{Firmware, LINK_FAULT};

use super::actuator::Actuator;
use super::frame::Frame;
use super::node::{Metronome, Node};
use crate::{Mishaps, Quirk};

/// Every driver obeys this address, and none answers.
const BROADCAST: u8 = 0;
/// Every driver obeys this address, and answers.
const PUBLIC: u8 = 0xFF;

pub struct Gdz {
    firmware: Firmware,
    receiver: rs485::Receiver,
    alarm: Metronome,
}

impl Gdz {
    pub fn new(address: u16, bitrate: u32, serial_number: u32) -> Self {
        Self {
            firmware: Firmware::new(address as u8, bitrate, serial_number),
            receiver: rs485::Receiver::default(),
            alarm: Metronome::every(200),
        }
    }

    fn may_raise_alarm(&self, mishaps: Mishaps) -> bool {
        !self.firmware.is_old && self.firmware.is_at_risk(mishaps)
    }
}

impl Node for Gdz {
    fn id(&self) -> u16 {
        self.firmware.ram.port.address.into()
    }

    fn actuator(&self) -> &Actuator {
        &self.firmware.actuator
    }

    fn actuator_mut(&mut self) -> &mut Actuator {
        &mut self.firmware.actuator
    }

    fn adopt(&mut self, quirk: Quirk) {
        self.firmware.is_old |= quirk == Quirk::OldGdz;
    }

    fn tick(&mut self, seconds: f64, mishaps: Mishaps, has_supply: bool) {
        self.firmware.tick(seconds, mishaps, has_supply);
        if self.may_raise_alarm(mishaps) { self.alarm.tick() } else { self.alarm.restart() }
    }

    fn memory(&self) -> String {
        self.firmware.memory()
    }

    fn is_awake(&self) -> bool {
        self.firmware.power.is_on()
    }

    fn bitrate(&self) -> Option<u32> {
        let port = self.firmware.ram.port;
        (!port.is_canopen).then_some(port.bitrate)
    }

    fn hear_frame(&mut self, frame: &Frame) -> Option<Frame> {
        can::answer(&mut self.firmware, frame)
    }

    fn silence(&self, mishaps: Mishaps) -> Option<Duration> {
        self.may_raise_alarm(mishaps).then_some(self.alarm.left)
    }

    fn speak(&mut self) -> Vec<Frame> {
        let is_due = self.alarm.strikes() && self.firmware.ram.faults & !LINK_FAULT != 0;
        is_due.then(|| can::alarm(&self.firmware)).into_iter().collect()
    }

    fn baud_rate(&self) -> u32 {
        self.firmware.ram.port.baud_rate
    }

    fn hear_byte(&mut self, byte: u8) -> Option<Vec<u8>> {
        let frame = self.receiver.push(byte).filter(|_| self.firmware.power.is_on())?;
        rs485::answer(&mut self.firmware, &frame)
    }

    fn take_lag(&mut self) -> Duration {
        std::mem::take(&mut self.firmware.lag)
    }
}
