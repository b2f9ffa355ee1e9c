//! What an ODrive-style driver says of itself.

use super::axis::{Axis, CLOSED_LOOP, IDLE, State};
use super::controller::NM_PER_AMP;
use super::release::Release::{Fork065, Fork0511, Fork0512, Fork0514, Genuine05, Genuine06};
use crate::gim::actuator::{COUNTS_PER_TURN, GEAR};

pub const HEARTBEAT: u8 = 0x01;
pub const ESTIMATE: u8 = 0x09;

fn floats(values: [f64; 2]) -> Vec<u8> {
    values.map(|value| (value as f32).to_le_bytes()).concat()
}

/// The answer to a request for `command`, if it is one that reads.
pub fn read(axis: &Axis, command: u8) -> Option<Vec<u8>> {
    let (shaft, errors) = (&axis.actuator, axis.ram.errors);
    Some(match (command, axis.release) {
        (0x00, Genuine06) => [&[2][..], &Genuine06.versions(), &[0]].concat(),
        (0x03, Genuine05) => errors.motor.to_le_bytes().into(),
        (0x03, Genuine06) => [errors.axis.to_le_bytes(); 2].concat(),
        // The encoder's and the sensorless estimator's errors, and an unused analogue input.
        (0x04 | 0x05 | 0x1C, Genuine05) => vec![0; 8],
        (0x06, Genuine06) => {
            let address = u64::from(axis.serial_number) << 8 | u64::from(axis.ram.config.node);
            address.to_le_bytes().into()
        }
        (ESTIMATE, _) => estimate(axis),
        (0x0A, Genuine06) => return None,
        (0x0A, _) => {
            let counts = shaft.counts();
            [counts - axis.ram.count_origin, counts.rem_euclid(COUNTS_PER_TURN)]
                .map(|count| (count as i32).to_le_bytes())
                .concat()
        }
        (0x14, _) => floats([shaft.torque / NM_PER_AMP; 2]),
        (0x15, Fork065) => floats([shaft.temperature, shaft.board_temperature()]),
        (0x15, Genuine06) => floats([shaft.board_temperature(), shaft.temperature]),
        // The sensorless estimate, which is not in use.
        (0x15, _) => floats([0.0; 2]),
        (0x17, _) => floats([shaft.voltage, shaft.supply_amps()]),
        (0x1C, _) => floats([shaft.torque / GEAR; 2]),
        (0x1D, Genuine05) => u64::from(errors.controller).to_le_bytes().into(),
        (0x1D, _) => floats([shaft.voltage * shaft.supply_amps(), shaft.torque * shaft.speed]),
        _ => return None,
    })
}

/// SteadyWin's firmware updates it only in closed loop.
pub fn estimate(axis: &Axis) -> Vec<u8> {
    floats(if axis.release.is_genuine() || axis.ram.state == State::ClosedLoop {
        axis.estimate()
    } else if axis.keeps_stale_estimate {
        axis.ram.last_estimate
    } else {
        [0.0; 2]
    })
}

/// The answer to SteadyWin's Get_Error.
pub fn error(axis: &Axis, kind: u8) -> Option<Vec<u8>> {
    let errors = axis.ram.errors;
    let bits = match (kind, axis.release) {
        (0, Fork065) => return Some(errors.motor.to_le_bytes().into()),
        (0, _) => errors.motor as u32,
        (2, Fork065) => return None,
        (1 | 2, _) => 0,
        (3, _) => errors.controller,
        (4, _) => errors.system.into(),
        _ => return None,
    };
    Some(bits.to_le_bytes().into())
}

pub fn heartbeat(axis: &Axis) -> Vec<u8> {
    let state = match axis.ram.state {
        State::Idle | State::Bootloader => IDLE,
        State::Calibrating(shown, _) => shown,
        State::ClosedLoop => CLOSED_LOOP,
    };
    [&axis.ram.errors.axis.to_le_bytes()[..], &[state], &heartbeat_tail(axis)].concat()
}

fn heartbeat_tail(axis: &Axis) -> [u8; 3] {
    let (ram, shaft) = (&axis.ram, &axis.actuator);
    let [motor, controller, system, is_done] = [
        ram.errors.motor != 0,
        ram.errors.controller != 0,
        ram.errors.system != 0,
        ram.controller.is_move_done(&ram.config),
    ]
    .map(u8::from);
    let flags = motor | controller << 2 | is_done << 7;
    let celsius = shaft.temperature.max(shaft.board_temperature()).round() as i8;
    // Of ODrive 0.6's last procedure: success, busy or disarmed.
    let result = match ram.state {
        State::Calibrating(..) => 1,
        _ if ram.errors.any() => 3,
        _ => 0,
    };
    match axis.release {
        Fork0511 | Genuine05 => [motor, 0, controller | is_done << 7],
        Fork0512 => [flags, 0, ram.heartbeats],
        Fork0514 => [flags | system << 3, 0, ram.heartbeats],
        Fork065 => [flags | system << 3, celsius.cast_unsigned(), ram.heartbeats],
        Genuine06 => [result, is_done, 0],
    }
}
