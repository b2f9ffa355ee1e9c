//! A driver with Ben Katz's MIT firmware, to which every frame is a command.

use super::actuator::{Actuator, Goal, Trim, USUAL_GAINS};
use super::calibration::Calibration;
use super::frame::Frame;
use super::impedance::{Impedance, NEUTRAL, Ranges};
use super::node::{Node, Power};
use crate::Mishaps;

const RANGES: Ranges = Ranges { position: 12.5, speed: 65.0, torque: 18.0 };
const HOST_ID: u32 = 0;

pub struct Katz {
    id: u16,
    bitrate: u32,
    power: Power,
    actuator: Actuator,
    is_enabled: bool,
    calibration: Option<Calibration>,
    /// In rad.
    zero: f64,
    flash_writes: u32,
    /// A short frame overwrites only the start of the one before.
    mailbox: [u8; 8],
    /// It is stored even while the driver is disabled.
    command: Impedance,
}

impl Katz {
    pub fn new(id: u16, bitrate: u32, is_enabled: bool) -> Self {
        Self {
            id,
            bitrate,
            power: Power::default(),
            actuator: Actuator::default(),
            is_enabled,
            calibration: None,
            zero: 0.0,
            flash_writes: 0,
            mailbox: NEUTRAL,
            command: RANGES.command(NEUTRAL),
        }
    }
}

impl Node for Katz {
    fn id(&self) -> u16 {
        self.id
    }

    fn actuator(&self) -> &Actuator {
        &self.actuator
    }

    fn actuator_mut(&mut self) -> &mut Actuator {
        &mut self.actuator
    }

    fn tick(&mut self, seconds: f64, mishaps: Mishaps, has_supply: bool) {
        if self.power.tick(seconds, has_supply) {
            self.is_enabled = false;
            self.calibration = None;
            self.mailbox = NEUTRAL;
            self.command = RANGES.command(NEUTRAL);
        }
        if self.calibration.take_if(|calibration| calibration.tick(seconds)).is_some() {
            self.flash_writes += 1;
        }
        if let Some(calibration) = self.calibration {
            calibration.turn(&mut self.actuator);
        } else if self.is_enabled {
            let torque = self.command.torque_on(&self.actuator, self.zero);
            self.actuator.follow(Goal::Torque, torque, Trim::NONE);
        } else {
            self.actuator.let_go();
        }
        self.actuator.tick(seconds, USUAL_GAINS, mishaps);
    }

    /// The stored position and speed do nothing without a gain, so they are left out.
    fn memory(&self) -> String {
        let Self { is_enabled, calibration, zero, flash_writes, .. } = self;
        let Impedance { kp, kd, torque, .. } = self.command;
        format!(
            "enabled {is_enabled}, calibrating {}, zero {zero}, Kp {kp:.2}, Kd {kd:.3}, \
             torque {torque:.3}, flash writes {flash_writes}",
            calibration.is_some()
        )
    }

    fn is_awake(&self) -> bool {
        self.power.is_on()
    }

    fn bitrate(&self) -> Option<u32> {
        Some(self.bitrate)
    }

    fn hear_frame(&mut self, frame: &Frame) -> Option<Frame> {
        if frame.id != u32::from(self.id) {
            return None;
        }
        self.mailbox.iter_mut().zip(&frame.data).for_each(|(old, new)| *old = *new);
        match u64::from_be_bytes(self.mailbox) {
            0xFFFF_FFFF_FFFF_FFFC => self.is_enabled = true,
            0xFFFF_FFFF_FFFF_FFFD => self.is_enabled = false,
            0xFFFF_FFFF_FFFF_FFFE => self.zero = self.actuator.position,
            _ => self.command = RANGES.command(self.mailbox),
        }
        Some(Frame::new(HOST_ID, &RANGES.reply(self.id as u8, &self.actuator, self.zero)))
    }

    fn hear_byte(&mut self, byte: u8) -> Option<Vec<u8>> {
        match byte {
            _ if !self.is_awake() => {}
            b'm' => self.is_enabled = true,
            b'c' => self.calibration = Some(Calibration::default()),
            b'z' => {
                self.zero = self.actuator.position;
                self.flash_writes += 1;
            }
            _ => {}
        }
        None
    }
}
