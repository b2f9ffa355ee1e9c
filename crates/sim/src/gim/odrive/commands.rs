//! What each firmware makes of a frame for its node.

use super::axis::{Axis, CLOSED_LOOP, State};
use super::controller::Targets;
use super::errors::{Errors, Trouble};
use super::release::Release::{Fork065, Fork0511, Fork0512, Fork0514, Genuine05, Genuine06};
use super::{endpoints, reports};
use crate::gim::actuator::COUNTS_PER_TURN;
use crate::gim::frame::{Frame, field};
use crate::gim::impedance::Ranges;

const MIT_RANGES: Ranges = Ranges { position: 12.5, speed: 65.0, torque: 50.0 };

/// Returns the command and the data of the reply.
pub fn execute(axis: &mut Axis, command: u8, frame: &Frame) -> Option<(u8, Vec<u8>)> {
    let (data, release) = (&frame.data[..], axis.release);
    let is_request = frame.remote.is_some() || release == Genuine05 && data.is_empty();
    if is_request && let Some(reply) = reports::read(axis, command) {
        return Some((command, reply));
    }
    let is_whole = match release {
        Genuine05 => true,
        Genuine06 => !is_request && data.len() >= length_in_genuine_06(command),
        _ => data.len() == 8,
    };
    match (command, release) {
        (0x03, _) if !release.is_genuine() => {
            return Some((command, reports::error(axis, *data.first()?)?));
        }
        _ if !is_whole => {}
        (0x04, Fork0514 | Fork065 | Genuine06) => {
            return Some((0x05, endpoints::access(axis, data)?));
        }
        (0x08, Fork0512 | Fork0514 | Fork065) => {
            axis.ram.controller.mit = Some(MIT_RANGES.command(field(data, 0)));
            let node = axis.ram.config.node as u8;
            return Some((command, MIT_RANGES.reply(node, &axis.actuator, axis.ram.zero)));
        }
        _ => write(axis, command, data),
    }
    None
}

fn length_in_genuine_06(command: u8) -> usize {
    match command {
        0x02 | 0x10 | 0x16 | 0x18 | 0x1F => 0,
        0x06 => 1,
        0x04 | 0x07 | 0x0E | 0x11 | 0x13 | 0x19 | 0x1A => 4,
        _ => 8,
    }
}

/// No write is acknowledged.
fn write(axis: &mut Axis, command: u8, data: &[u8]) {
    let [first, second] = [0, 4].map(|at| f32::from_le_bytes(field(data, at)));
    let [word, second_word] = [0, 4].map(|at| u32::from_le_bytes(field(data, at)));
    let thousandths = |at| f64::from(i16::from_le_bytes(field(data, at))) / 1000.0;
    if matches!(command, 0x0C..=0x0E) {
        axis.ram.seconds_unfed = 0.0;
    }
    let (config, targets) = (&mut axis.ram.config, &mut axis.ram.controller.targets);
    match (command, axis.release) {
        (0x02, _) => axis.fail(Trouble::EmergencyStop),
        (0x06, Genuine06) => {
            // The serial number says which driver is meant, and 0 means any.
            let meant = u64::from_le_bytes(field(data, 1)) & 0xFFFF_FFFF_FFFF;
            if meant == 0 || meant == u64::from(axis.serial_number) {
                config.node = word & 0xFF;
            }
        }
        (0x06, _) => config.node = word,
        (0x07, _) => axis.request_state(word),
        (0x0B, _) => axis.set_modes(word, second_word),
        (0x0C, _) => {
            *targets =
                Targets { position: first.into(), speed: thousandths(4), torque: thousandths(6) }
        }
        (0x0D, _) => (targets.speed, targets.torque) = (first.into(), second.into()),
        (0x0E, _) => targets.torque = first.into(),
        (0x0F, _) => (config.speed_limit, config.current_limit) = (first, second),
        // The anticogging calibration. That it moves even an idle motor is the worse case.
        (0x10, _) => axis.calibrate(CLOSED_LOOP),
        (0x11, _) => config.trapezoid[0] = first,
        (0x12, _) => (config.trapezoid[1], config.trapezoid[2]) = (first, second),
        (0x13, _) => config.trapezoid[3] = first,
        (0x16, Genuine06) if word & 0xFF == 1 => axis.save(),
        (0x16, Genuine06) if word & 0xFF == 2 => axis.erase(),
        (0x16, _) => axis.reboot(),
        (0x18, _) => axis.ram.errors = Errors::default(),
        (0x19, Fork065) => targets.position += f64::from(first),
        (0x19, Genuine06) => axis.set_position(first.into()),
        (0x19, Fork0511 | Fork0512 | Fork0514 | Genuine05) => {
            let count = word.cast_signed();
            axis.ram.count_origin = axis.actuator.counts() - i64::from(count);
            axis.set_position(f64::from(count) / COUNTS_PER_TURN as f64);
        }
        (0x1A, _) => config.gains[0] = first,
        (0x1B, _) => (config.gains[1], config.gains[2]) = (first, second),
        (0x1F, Genuine06) => axis.ram.state = State::Bootloader,
        (0x1E | 0x1F, Genuine05 | Genuine06) => {}
        (0x1E, _) => axis.turn_can_off(),
        (0x1F, _) => axis.save(),
        _ => {}
    }
}
