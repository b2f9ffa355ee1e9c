//! A GDZ's frames and commands on RS485.

use super::firmware::{Firmware, Mode};
use super::settings::Loops;
use super::{BROADCAST, PUBLIC};
use crate::gim::calibration::Calibration;
use crate::gim::frame::field;

/// A frame without data.
const SHORTEST: usize = 7;
const LONGEST: usize = SHORTEST + 248;
/// 3.02, in the same guessed form as the CAN protocol's.
const VERSION: u8 = 32;

#[derive(Default)]
pub struct Receiver {
    received: Vec<u8>,
}

impl Receiver {
    /// Returns the frame that `byte` ends, without its CRC. A driver finds a frame's start by the
    /// pause before it, so stray bytes must not hide the next one.
    pub fn push(&mut self, byte: u8) -> Option<Vec<u8>> {
        if self.received.len() == LONGEST {
            self.received.remove(0);
        }
        self.received.push(byte);
        let mut tails = (0..self.received.len()).map(|start| &self.received[start..]);
        let frame = tails.find(|tail| match tail {
            [0xAE, _, _, _, length, ..] => {
                tail.len() == SHORTEST + usize::from(*length) && crc(tail) == 0
            }
            _ => false,
        })?;
        let frame = frame[..frame.len() - 2].to_vec();
        self.received.clear();
        Some(frame)
    }
}

/// CRC-16/MODBUS, which is 0 over a frame that ends in its own.
fn crc(bytes: &[u8]) -> u16 {
    let shift = |crc: u16, _| if crc & 1 == 1 { crc >> 1 ^ 0xA001 } else { crc >> 1 };
    bytes.iter().fold(0xFFFF, |crc, byte| (0..8).fold(crc ^ u16::from(*byte), shift))
}

pub fn answer(driver: &mut Firmware, frame: &[u8]) -> Option<Vec<u8>> {
    let &[_, sequence, address, command, _, ref data @ ..] = frame else { return None };
    let own = driver.ram.port.address;
    if ![own, BROADCAST, PUBLIC].contains(&address) {
        return None;
    }
    driver.seconds_unaddressed = 0.0;
    let data = execute(driver, command, data).filter(|_| address != BROADCAST)?;
    let mut reply = [vec![0xAC, sequence, own, command, data.len() as u8], data].concat();
    reply.extend(crc(&reply).to_le_bytes());
    Some(reply)
}

/// An unknown command, or one of another length, gets no reply.
fn execute(driver: &mut Firmware, command: u8, data: &[u8]) -> Option<Vec<u8>> {
    let (target, ramp) = (i32::from_le_bytes(field(data, 0)), u32::from_le_bytes(field(data, 4)));
    match (command, data.len()) {
        (0x00, 0) => driver.reboot(),
        (0x0A, 0) => return Some(identity(driver)),
        (0x0F, 0) => return Some(driver.clear_faults()),
        (0x1D, 0) => return Some(driver.zero_here()),
        (0x2E, 1) => return Some(driver.brake(data[0])),
        (0x0B | 0x10 | 0x12 | 0x14, 0) => {}
        (0x11, 16) => driver.flash.write().set_settings_block(field(data, 0)),
        (0x13, 30) => driver.flash.write().motor = field(data, 0),
        (0x15, 24) => driver.ram.loops = Loops::from_block(data),
        (0x16, 24) => {
            driver.ram.loops = Loops::from_block(data);
            driver.flash.write().loops = driver.ram.loops;
        }
        (0x1E, 0) => driver.start(Mode::Calibrating(Calibration::default())),
        (0x1F, 0) => {
            driver.flash.write().restore_defaults();
            driver.ram.loops = driver.flash.loops;
        }
        (0x20, 8) => {
            driver.ram.current_ramp = ramp;
            driver.start(Mode::Current(target));
        }
        (0x21, 8) => {
            driver.ram.speed_ramp = ramp;
            driver.start(Mode::Speed(target));
        }
        (0x22, 4) => driver.start(Mode::Position(target.into())),
        (0x23, 4) => driver.move_by(target),
        (0x24, 0) => driver.go_to_zero(),
        (0x2F, 0) => driver.ram.mode = Mode::Off,
        _ => return None,
    }
    Some(match command {
        0x00 => return None,
        0x10 | 0x11 => driver.flash.settings_block(),
        0x12 | 0x13 => driver.flash.motor.into(),
        0x14..=0x16 => driver.ram.loops.block(),
        0x1F => Vec::new(),
        _ => state(driver),
    })
}

fn identity(driver: &Firmware) -> Vec<u8> {
    let protocols = [VERSION, 0, driver.can_version(), 0];
    let serial_number = [*b"GDZ-", *b"SIM-", driver.serial_number.to_be_bytes()].concat();
    [driver.versions(), protocols.into(), serial_number].concat()
}

fn state(driver: &Firmware) -> Vec<u8> {
    let motion = [driver.centirpm(), driver.milliamps()].map(i32::to_le_bytes).concat();
    let flags = vec![(driver.ram.mode != Mode::Off).into(), driver.ram.faults];
    [driver.angles(), motion, driver.condition(), flags].concat()
}
