//! A geared motor with a flywheel, under cascaded position, speed and torque control.

use std::f64::consts::TAU;

use crate::{Mishap, Mishaps, Shaft, Variation, approach};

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

/// For [`Actuator::tick`].
pub const USUAL_GAINS: [f64; 3] = [1.0; 3];
/// Of the drivers that count at the rotor.
pub const GEAR: f64 = 8.0;
pub const ROTOR_TURNS_PER_RAD: f64 = GEAR / TAU;
pub const COUNTS_PER_TURN: i64 = 16384;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    Torque,
    Speed,
    Position,
}

/// What some drivers add to the loops, in rad/s and N·m.
#[derive(Clone, Copy)]
pub struct Trim {
    pub top_speed: f64,
    pub top_torque: f64,
    /// Fed forward, past the position loop and the speed loop.
    pub added_speed: f64,
    pub added_torque: f64,
}

impl Trim {
    pub const NONE: Self =
        Self { top_speed: f64::INFINITY, top_torque: PEAK_NM, added_speed: 0.0, added_torque: 0.0 };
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
    /// The way on which a hand leads the shaft.
    hand: Option<Ramp>,
    trim: Option<Trim>,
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
            hand: None,
            trim: None,
            integral: 0.0,
        }
    }
}

impl Actuator {
    pub fn rpm(&self) -> f64 {
        self.speed * 60.0 / TAU
    }

    pub fn shaft(&self) -> Shaft {
        Shaft { speed: self.rpm(), position: Some(self.position), is_driven: self.ramp.is_some() }
    }

    /// What an encoder on the rotor would have counted since the position 0.
    pub fn counts(&self) -> i64 {
        (self.position * ROTOR_TURNS_PER_RAD * COUNTS_PER_TURN as f64).round() as i64
    }

    pub fn supply_amps(&self) -> f64 {
        (self.torque * self.speed + OWN_WATTS) / self.voltage
    }

    pub fn board_temperature(&self) -> f64 {
        8.0 + 0.75 * self.true_temperature
    }

    pub fn target(&self) -> Option<(Goal, f64)> {
        self.ramp.map(|ramp| (ramp.goal, ramp.target))
    }

    /// For a driver that shapes the reference itself, tick by tick.
    pub fn follow(&mut self, goal: Goal, reference: f64, trim: Trim) {
        self.aim(goal, reference, 0.0);
        self.trim = Some(trim);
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
            ramp.target = ramp.reference();
            ramp.progress = 1.0;
        }
    }

    /// The hand is stronger than the motor, and lets go at the end.
    pub fn turn_by_hand(&mut self, angle: f64, seconds: f64) {
        let (goal, from, seconds) = (Goal::Position, self.position, seconds.max(0.001));
        let target = from + angle;
        self.hand = Some(Ramp { goal, from, target, seconds, progress: 0.0, is_eased: true });
    }

    pub fn let_go(&mut self) {
        self.ramp = None;
        self.integral = 0.0;
    }

    /// `gains` are the speed loop's P and I, and the position loop's P, as shares of their
    /// defaults.
    pub fn tick(&mut self, seconds: f64, gains: [f64; 3], mishaps: Mishaps) {
        self.torque = self.control(seconds, gains);
        let drag = DRAG_NM_PER_RAD_S * self.variation.load * self.speed;
        let weight = if mishaps.has(Mishap::HangingLoad) { HANGING_LOAD_NM } else { 0.0 };
        let driven = self.speed + (self.torque - drag - weight) / INERTIA * seconds;
        self.speed = approach(driven, 0.0, FRICTION_NM / INERTIA * seconds);
        if mishaps.has(Mishap::BlockedShaft) {
            self.speed = 0.0;
        }
        if let Some(hand) = &mut self.hand {
            let is_over = hand.progress == 1.0;
            hand.progress = (hand.progress + seconds / hand.seconds).min(1.0);
            self.speed = (hand.reference() - self.position) / seconds;
            self.hand.take_if(|_| is_over);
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
        let trim = self.trim.unwrap_or(Trim::NONE);
        let top_torque = PEAK_NM.min(trim.top_torque);
        let wanted = match ramp.goal {
            Goal::Torque => return within(ramp.reference(), top_torque),
            Goal::Speed => ramp.reference(),
            Goal::Position => 12.0 * position_p * (ramp.reference() - self.position),
        };
        let error = within(wanted + trim.added_speed, trim.top_speed) - self.speed;
        let integral = within(self.integral + 12.0 * speed_i * error * seconds, top_torque);
        let torque = speed_p * error + integral + trim.added_torque;
        // Under a low torque limit, an integral that wound up would overshoot the speed limit.
        if self.trim.is_none() || torque.abs() <= top_torque || torque * error < 0.0 {
            self.integral = integral;
        }
        within(torque, top_torque)
    }
}

/// Unlike `clamp`, it takes whatever floats a frame may hold.
fn within(value: f64, limit: f64) -> f64 {
    let limit = limit.max(0.0);
    if value.is_nan() { 0.0 } else { value.clamp(-limit, limit) }
}
