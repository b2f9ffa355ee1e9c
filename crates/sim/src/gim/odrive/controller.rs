//! From the host's targets to the motor, in turns, turns/s and N·m at the rotor.

use super::errors::Trouble;
use crate::approach;
use crate::gim::actuator::{Actuator, GEAR, Goal, ROTOR_TURNS_PER_RAD, Trim};
use crate::gim::impedance::Impedance;

/// At the output shaft.
pub const NM_PER_AMP: f64 = 0.47;
const FACTORY_GAINS: [f32; 3] = [20.0, 0.16, 0.32];
const OVERSPEED: f64 = 1.2;
const FILTER_PER_SECOND: f64 = 10.0;
const NM_PER_SECOND: f64 = 1.0;

/// Control modes.
const VOLTAGE: u32 = 0;
const TORQUE: u32 = 1;
const SPEED: u32 = 2;
const POSITION: u32 = 3;

/// Input modes.
const INACTIVE: u32 = 0;
const PASSTHROUGH: u32 = 1;
const SPEED_RAMP: u32 = 2;
const POSITION_FILTER: u32 = 3;
const TRAPEZOID: u32 = 5;
const TORQUE_RAMP: u32 = 6;
const MIT: u32 = 9;

/// What a save keeps.
#[derive(Clone, Copy, Debug)]
pub struct Config {
    pub node: u32,
    /// In bit/s.
    pub bitrate: u32,
    pub is_can_on: bool,
    pub control_mode: u32,
    pub input_mode: u32,
    pub speed_limit: f32,
    pub current_limit: f32,
    /// Of position, speed and the integrator.
    pub gains: [f32; 3],
    /// In turns/s².
    pub speed_ramp: f32,
    /// Speed, acceleration, deceleration and inertia. Only the speed acts.
    pub trapezoid: [f32; 4],
}

impl Config {
    pub fn factory(node: u32, bitrate: u32) -> Self {
        Self {
            node,
            bitrate,
            is_can_on: true,
            control_mode: POSITION,
            input_mode: PASSTHROUGH,
            speed_limit: 30.0,
            current_limit: 45.0,
            gains: FACTORY_GAINS,
            speed_ramp: 50.0,
            trapezoid: [10.0, 20.0, 20.0, 0.0],
        }
    }

    /// As the physics takes them.
    pub fn shares(&self) -> [f64; 3] {
        [1, 2, 0].map(|gain| f64::from(self.gains[gain] / FACTORY_GAINS[gain]))
    }
}

/// An outer loop takes the targets of the inner ones as feed-forward.
#[derive(Clone, Copy, Debug, Default)]
pub struct Targets {
    pub position: f64,
    pub speed: f64,
    pub torque: f64,
}

#[derive(Default)]
pub struct Controller {
    pub targets: Targets,
    pub mit: Option<Impedance>,
    /// What the input mode has made of the targets.
    setpoints: Targets,
}

impl Controller {
    /// Only in position mode does it replace the position target. The other targets always stay.
    pub fn close_loop(&mut self, config: &Config, position: f64, speed: f64) {
        if config.control_mode >= POSITION {
            self.targets.position = position;
        }
        let speed = if config.control_mode == SPEED { speed } else { 0.0 };
        self.setpoints = Targets { position, speed, torque: 0.0 };
    }

    pub fn is_move_done(&self, config: &Config) -> bool {
        config.input_mode != TRAPEZOID
            || (self.setpoints.position - self.targets.position).abs() < 1e-6
    }

    /// `zero` is the output shaft's position at 0 turns.
    pub fn steer(
        &mut self,
        config: &Config,
        shaft: &mut Actuator,
        zero: f64,
        seconds: f64,
    ) -> Result<(), Trouble> {
        let top_speed = f64::from(config.speed_limit) / ROTOR_TURNS_PER_RAD;
        if shaft.speed.abs() > OVERSPEED * top_speed {
            return Err(Trouble::Overspeed);
        }
        self.shape(config, seconds)?;
        let Targets { position, speed, torque } = self.setpoints;
        let (speed, torque) = (speed / ROTOR_TURNS_PER_RAD, torque * GEAR);
        let top_torque = f64::from(config.current_limit) * NM_PER_AMP;
        let trim = Trim { top_speed, top_torque, added_speed: 0.0, added_torque: torque };
        match config.control_mode {
            VOLTAGE => shaft.let_go(),
            // Nothing holds the speed here, short of the error.
            TORQUE => shaft.follow(Goal::Torque, torque, trim),
            SPEED => shaft.follow(Goal::Speed, speed, trim),
            _ if config.input_mode == MIT => {
                let torque = self.mit.map_or(0.0, |command| command.torque_on(shaft, zero));
                shaft.follow(Goal::Torque, torque, trim);
            }
            _ => {
                let position = zero + position / ROTOR_TURNS_PER_RAD;
                shaft.follow(Goal::Position, position, Trim { added_speed: speed, ..trim });
            }
        }
        Ok(())
    }

    fn shape(&mut self, config: &Config, seconds: f64) -> Result<(), Trouble> {
        let (targets, now) = (self.targets, self.setpoints);
        let slew = |from, to, rate: f64| approach(from, to, (rate * seconds).max(0.0));
        let at = |position| Targets { position, speed: 0.0, torque: 0.0 };
        self.setpoints = match config.input_mode {
            INACTIVE | MIT => now,
            PASSTHROUGH => targets,
            SPEED_RAMP => {
                let speed = slew(now.speed, targets.speed, config.speed_ramp.into());
                Targets { speed, ..at(now.position) }
            }
            POSITION_FILTER => {
                at(now.position + (targets.position - now.position) * FILTER_PER_SECOND * seconds)
            }
            TRAPEZOID => at(slew(now.position, targets.position, config.trapezoid[0].into())),
            TORQUE_RAMP => {
                Targets { torque: slew(now.torque, targets.torque, NM_PER_SECOND), ..now }
            }
            _ => return Err(Trouble::InvalidInputMode),
        };
        Ok(())
    }
}
