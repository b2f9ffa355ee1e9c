//! What the bus knows of a driver, and the parts that drivers have in common.

use std::time::Duration;

use super::actuator::Actuator;
use super::frame::Frame;
use crate::{BOOT_SECONDS, Mishaps, Quirk, TICK};

/// A kind of driver board in a GIM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Driver {
    /// With SteadyWin's own GIM protocol.
    Gim,
    /// With Ben Katz's MIT firmware. On CAN it starts enabled, with the neutral command. On RS485
    /// it waits in its serial menu.
    Mit,
    /// With the 0xAE protocol, at an address from 1 to 254.
    Gdz,
    /// With SteadyWin's fork of ODrive, at a node from 0 to 63. It has no RS485.
    Odrive,
}

impl Driver {
    /// In kbit/s.
    pub(crate) fn factory_bitrate(self) -> u32 {
        match self {
            Self::Gim | Self::Odrive => 500,
            Self::Mit | Self::Gdz => 1000,
        }
    }
}

pub trait Node {
    fn id(&self) -> u16;
    fn actuator(&self) -> &Actuator;
    fn actuator_mut(&mut self) -> &mut Actuator;
    fn adopt(&mut self, _quirk: Quirk) {}
    fn tick(&mut self, seconds: f64, mishaps: Mishaps, has_supply: bool);
    /// Its part of [`Simulator::memory`](crate::Simulator::memory).
    fn memory(&self) -> String;
    /// False while it is off, or starting.
    fn is_awake(&self) -> bool;

    /// In kbit/s, unless its CAN port is switched off.
    fn bitrate(&self) -> Option<u32>;
    /// Takes a standard frame at its bit rate, while it is awake, and returns the reply.
    fn hear_frame(&mut self, frame: &Frame) -> Option<Frame>;
    /// How long after the last tick it may next send a frame unasked.
    fn silence(&self, _mishaps: Mishaps) -> Option<Duration> {
        None
    }
    /// The frames that are due unasked.
    fn speak(&mut self) -> Vec<Frame> {
        Vec::new()
    }
    /// The same, where only other drivers can hear it.
    fn speak_aside(&mut self) -> Vec<Frame> {
        self.speak()
    }

    fn baud_rate(&self) -> u32 {
        921_600
    }
    /// Takes a byte from RS485, even while it is not awake, and returns the reply.
    fn hear_byte(&mut self, _byte: u8) -> Option<Vec<u8>> {
        None
    }

    /// How long the command that it has just taken holds up the reply.
    fn take_lag(&mut self) -> Duration {
        Duration::ZERO
    }
}

/// Whether a driver's processor runs.
#[derive(Default)]
pub struct Power {
    is_off: bool,
    boot_left: f64,
}

impl Power {
    pub fn is_on(&self) -> bool {
        !self.is_off
    }

    pub fn reboot(&mut self) {
        self.is_off = true;
        self.boot_left = BOOT_SECONDS;
    }

    /// Returns whether it has just gone off or come on.
    pub fn tick(&mut self, seconds: f64, has_supply: bool) -> bool {
        self.boot_left -= seconds;
        let is_off = !has_supply || self.boot_left > 0.0;
        std::mem::replace(&mut self.is_off, is_off) != is_off
    }
}

/// Paces a frame that is sent unasked.
pub struct Metronome {
    period: Duration,
    pub left: Duration,
}

impl Metronome {
    pub fn every(millis: u64) -> Self {
        let period = Duration::from_millis(millis);
        Self { period, left: period }
    }

    pub fn tick(&mut self) {
        self.left = self.left.saturating_sub(TICK);
    }

    pub fn restart(&mut self) {
        self.left = self.period;
    }

    /// If it is due, the next period begins.
    pub fn strikes(&mut self) -> bool {
        let is_due = self.left.is_zero();
        if is_due {
            self.restart();
        }
        is_due
    }
}
