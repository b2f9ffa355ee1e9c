//! A geared motor with a flywheel, under cascaded position, speed and torque control.

use std::f64::consts::TAU;

use crate::{Mishap, Mishaps, approach};

const INERTIA: f64 = 0.02;
const FRICTION_NM: f64 = 0.05;
const DRAG_NM_PER_RAD_S: f64 = 0.06;
const PEAK_NM: f64 = 6.0;
const AMBIENT: f64 = 26.0;
const SUPPLY_VOLTS: f64 = 24.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Torque,
    Speed,
    Position,
}

/// A reference on its way to a target, in N·m, rad/s or rad.
#[derive(Clone, Copy)]
struct Ramp {
    goal: Goal,
    reference: f64,
    target: f64,
    per_second: f64,
}

/// Angles, speeds and torques are those of the output shaft.
pub struct Actuator {
    pub position: f64,
    pub speed: f64,
    pub torque: f64,
    pub voltage: f64,
    pub temperature: f64,
    ramp: Option<Ramp>,
    integral: f64,
}

impl Default for Actuator {
    fn default() -> Self {
        Self {
            position: 0.5,
            speed: 0.0,
            torque: 0.0,
            voltage: SUPPLY_VOLTS,
            temperature: AMBIENT,
            ramp: None,
            integral: 0.0,
        }
    }
}

impl Actuator {
    pub fn rpm(&self) -> f64 {
        self.speed * 60.0 / TAU
    }

    pub fn aim(&mut self, goal: Goal, target: f64, seconds: f64) {
        let reference = match goal {
            Goal::Torque => self.torque,
            Goal::Speed => self.speed,
            Goal::Position => self.position,
        };
        let per_second = (target - reference).abs() / seconds.max(0.001);
        self.ramp = Some(Ramp { goal, reference, target, per_second });
    }

    /// Ends the ramp where it is. A turning shaft goes on turning, which is the worse case.
    pub fn freeze(&mut self) {
        if let Some(ramp) = &mut self.ramp {
            ramp.target = ramp.reference;
        }
    }

    pub fn let_go(&mut self) {
        (self.ramp, self.integral) = (None, 0.0);
    }

    /// `gains` are the speed loop's P and I, and the position loop's P, as shares of their defaults.
    pub fn tick(&mut self, seconds: f64, gains: [f64; 3], mishaps: Mishaps) {
        self.torque = self.control(seconds, gains).clamp(-PEAK_NM, PEAK_NM);
        let driven =
            self.speed + (self.torque - DRAG_NM_PER_RAD_S * self.speed) / INERTIA * seconds;
        self.speed = approach(driven, 0.0, FRICTION_NM / INERTIA * seconds);
        self.position += self.speed * seconds;

        let supply = match (mishaps.has(Mishap::FlatBattery), mishaps.has(Mishap::Overvoltage)) {
            (true, _) => 9.0,
            (_, true) => 45.0,
            _ => SUPPLY_VOLTS - 0.02 * self.torque * self.speed,
        };
        self.voltage = approach(self.voltage, supply, 12.0 * seconds);
        let settled = if mishaps.has(Mishap::Overheating) {
            130.0
        } else {
            AMBIENT + 3.0 * self.torque.powi(2)
        };
        self.temperature += (settled - self.temperature) * seconds / 4.0;
    }

    fn control(&mut self, seconds: f64, [speed_p, speed_i, position_p]: [f64; 3]) -> f64 {
        let Some(ramp) = &mut self.ramp else { return 0.0 };
        ramp.reference = approach(ramp.reference, ramp.target, ramp.per_second * seconds);
        let wanted = match ramp.goal {
            Goal::Torque => return ramp.reference,
            Goal::Speed => ramp.reference,
            Goal::Position => 12.0 * position_p * (ramp.reference - self.position),
        };
        let error = wanted - self.speed;
        self.integral = (self.integral + 12.0 * speed_i * error * seconds).clamp(-PEAK_NM, PEAK_NM);
        speed_p * error + self.integral
    }
}
