//! A geared motor with a flywheel, under cascaded position, speed and torque control.

use std::f64::consts::TAU;

use crate::{Mishap, Mishaps, Variation, approach};

const INERTIA: f64 = 0.02;
const FRICTION_NM: f64 = 0.05;
const DRAG_NM_PER_RAD_S: f64 = 0.06;
const PEAK_NM: f64 = 6.0;
const HANGING_LOAD_NM: f64 = 0.6;
const AMBIENT: f64 = 26.0;
const SUPPLY_VOLTS: f64 = 24.0;
/// A bench supply whose current limit is set far too low.
const WEAK_VOLTS_PER_WATT: f64 = 1.5;
const LINK_FARADS: f64 = 470e-6;
/// What the driver draws for itself.
const OWN_WATTS: f64 = 0.3;
const OPEN_SENSOR_CELSIUS: f64 = 150.0;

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
    from: f64,
    target: f64,
    seconds: f64,
    /// The share of `seconds` that has passed.
    progress: f64,
    /// It speeds up for half of the time, and brakes for the rest.
    is_eased: bool,
}

impl Ramp {
    fn reference(&self) -> f64 {
        let share = match self.progress {
            even if !self.is_eased => even,
            early @ ..0.5 => 2.0 * early * early,
            late => 1.0 - 2.0 * (1.0 - late) * (1.0 - late),
        };
        self.from + (self.target - self.from) * share
    }
}

/// Angles, speeds and torques are those of the output shaft.
pub struct Actuator {
    pub position: f64,
    pub speed: f64,
    pub torque: f64,
    pub voltage: f64,
    /// As the sensor has it.
    pub temperature: f64,
    pub true_temperature: f64,
    pub variation: Variation,
    pub moves_evenly: bool,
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
            true_temperature: AMBIENT,
            variation: Variation::default(),
            moves_evenly: false,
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
        let from = match goal {
            Goal::Torque => self.torque,
            Goal::Speed => self.speed,
            Goal::Position => self.position,
        };
        let (seconds, is_eased) =
            (seconds.max(0.001), goal == Goal::Position && !self.moves_evenly);
        self.ramp = Some(Ramp { goal, from, target, seconds, progress: 0.0, is_eased });
    }

    /// Ends the ramp where it is. A turning shaft goes on turning, which is the worse case.
    pub fn freeze(&mut self) {
        if let Some(ramp) = &mut self.ramp {
            (ramp.target, ramp.progress) = (ramp.reference(), 1.0);
        }
    }

    pub fn let_go(&mut self) {
        (self.ramp, self.integral) = (None, 0.0);
    }

    /// `gains` are the speed loop's P and I, and the position loop's P, as shares of their
    /// defaults.
    pub fn tick(&mut self, seconds: f64, gains: [f64; 3], mishaps: Mishaps) {
        self.torque = self.control(seconds, gains).clamp(-PEAK_NM, PEAK_NM);
        let drag = DRAG_NM_PER_RAD_S * self.variation.load * self.speed;
        let weight = if mishaps.has(Mishap::HangingLoad) { HANGING_LOAD_NM } else { 0.0 };
        let driven = self.speed + (self.torque - drag - weight) / INERTIA * seconds;
        self.speed = approach(driven, 0.0, FRICTION_NM / INERTIA * seconds);
        if mishaps.has(Mishap::BlockedShaft) {
            self.speed = 0.0;
        }
        self.position += self.speed * seconds;
        self.draw_supply(seconds, mishaps);
        self.warm(seconds, mishaps);
    }

    fn draw_supply(&mut self, seconds: f64, mishaps: Mishaps) {
        let watts = self.torque * self.speed;
        let is_weak = mishaps.has(Mishap::WeakSupply) && watts > 0.0;
        let softness = self.variation.resistance * if is_weak { WEAK_VOLTS_PER_WATT } else { 0.02 };
        let supply = match (mishaps.has(Mishap::FlatBattery), mishaps.has(Mishap::Overvoltage)) {
            (true, _) => 9.0,
            (_, true) => 45.0,
            _ => (SUPPLY_VOLTS - softness * watts).max(8.0),
        };
        let charged = self.voltage - (watts + OWN_WATTS) * seconds / (LINK_FARADS * self.voltage);
        self.voltage = match mishaps.has(Mishap::OneWaySupply) && charged > SUPPLY_VOLTS {
            true => charged,
            false => approach(self.voltage, supply, 12.0 * seconds) + self.variation.noise(0.04),
        };
    }

    fn warm(&mut self, seconds: f64, mishaps: Mishaps) {
        let settled = if mishaps.has(Mishap::Overheating) {
            130.0
        } else {
            AMBIENT + 3.0 * self.torque.powi(2)
        };
        self.true_temperature += (settled - self.true_temperature) * seconds / 4.0;
        self.temperature = match mishaps.has(Mishap::BrokenSensor) {
            true => OPEN_SENSOR_CELSIUS,
            false => self.true_temperature + self.variation.noise(0.5),
        };
    }

    fn control(&mut self, seconds: f64, [speed_p, speed_i, position_p]: [f64; 3]) -> f64 {
        let Some(ramp) = &mut self.ramp else { return 0.0 };
        ramp.progress = (ramp.progress + seconds / ramp.seconds).min(1.0);
        let wanted = match ramp.goal {
            Goal::Torque => return ramp.reference(),
            Goal::Speed => ramp.reference(),
            Goal::Position => 12.0 * position_p * (ramp.reference() - self.position),
        };
        let error = wanted - self.speed;
        self.integral = (self.integral + 12.0 * speed_i * error * seconds).clamp(-PEAK_NM, PEAK_NM);
        speed_p * error + self.integral
    }
}
