//! An ODrive-style driver's states, errors and restarts.

use std::collections::BTreeMap;

use super::controller::{Config, Controller};
use super::errors::{Errors, Trouble};
use super::release::Release;
use crate::gim::actuator::{Actuator, GEAR, ROTOR_TURNS_PER_RAD, USUAL_GAINS};
use crate::gim::calibration::Calibration;
use crate::gim::node::Power;
use crate::{Mishap, Mishaps};

const LEAST_VOLTS: f64 = 15.0;
/// A real one takes 64 V, which no mishap reaches.
const MOST_VOLTS: f64 = 36.0;
const MOST_CELSIUS: f64 = 90.0;

pub const IDLE: u8 = 1;
/// The one calibration that does not turn the motor.
const MOTOR_CALIBRATION: u8 = 4;
pub const CLOSED_LOOP: u8 = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum State {
    Idle,
    /// With the state that the heartbeat shows meanwhile.
    Calibrating(u8, Calibration),
    ClosedLoop,
    Bootloader,
}

/// What is lost at a restart.
pub struct Ram {
    pub config: Config,
    pub state: State,
    pub errors: Errors,
    pub controller: Controller,
    /// In ms. 0 is off.
    pub break_timeout: u16,
    pub seconds_unfed: f64,
    /// What has been written to endpoints that are not simulated.
    pub stray_writes: BTreeMap<u16, [u8; 4]>,
    /// The output shaft's position at 0 turns.
    pub zero: f64,
    /// The encoder's count at which the shadow count is 0.
    pub count_origin: i64,
    /// Position and speed, as they last were in closed loop.
    pub last_estimate: [f64; 2],
    pub heartbeats: u8,
}

impl Ram {
    /// The second encoder knows the position within one turn of the output shaft.
    fn new(config: Config, shaft: &Actuator) -> Self {
        let whole_turns = (shaft.position * ROTOR_TURNS_PER_RAD / GEAR).round();
        Self {
            config,
            state: State::Idle,
            errors: Errors::default(),
            controller: Controller::default(),
            break_timeout: 0,
            seconds_unfed: 0.0,
            stray_writes: BTreeMap::new(),
            zero: whole_turns * GEAR / ROTOR_TURNS_PER_RAD,
            count_origin: shaft.counts(),
            last_estimate: [0.0; 2],
            heartbeats: 0,
        }
    }
}

pub struct Axis {
    pub ram: Ram,
    pub power: Power,
    pub actuator: Actuator,
    pub release: Release,
    pub serial_number: u32,
    pub keeps_stale_estimate: bool,
    pub has_timeout: bool,
    factory: Config,
    flash: Config,
    flash_writes: u32,
    reboots: u32,
}

impl Axis {
    pub fn new(factory: Config, serial_number: u32) -> Self {
        let actuator = Actuator::default();
        Self {
            ram: Ram::new(factory, &actuator),
            power: Power::default(),
            actuator,
            release: Release::Fork065,
            serial_number,
            keeps_stale_estimate: false,
            has_timeout: true,
            factory,
            flash: factory,
            flash_writes: 0,
            reboots: 0,
        }
    }

    pub fn memory(&self) -> String {
        let Ram { config, state, errors, break_timeout, stray_writes, zero, count_origin, .. } =
            &self.ram;
        let Controller { targets, mit, .. } = &self.ram.controller;
        let Self { flash, flash_writes, reboots, .. } = self;
        format!(
            "{state:?}, {errors:X?}, {targets:?}, MIT {mit:?}, zero {zero} and {count_origin}, \
             timeout {break_timeout}, other endpoints {stray_writes:?}, RAM {config:?}, \
             flash {flash:?}, flash writes {flash_writes}, reboots {reboots}"
        )
    }

    pub fn is_awake(&self) -> bool {
        self.power.is_on() && self.ram.state != State::Bootloader
    }

    pub fn reboot(&mut self) {
        self.reboots += 1;
        self.power.reboot();
        self.ram = Ram::new(self.flash, &self.actuator);
    }

    fn reboot_with(&mut self, flash: Config) {
        self.flash = flash;
        self.flash_writes += 1;
        self.reboot();
    }

    pub fn save(&mut self) {
        if self.ram.state == State::Idle {
            self.reboot_with(self.ram.config);
        }
    }

    pub fn erase(&mut self) {
        self.reboot_with(self.factory);
    }

    pub fn turn_can_off(&mut self) {
        self.reboot_with(Config { is_can_on: false, ..self.flash });
    }

    pub fn fail(&mut self, trouble: Trouble) {
        self.ram.errors.latch(trouble, self.release);
        self.ram.state = State::Idle;
    }

    pub fn request_state(&mut self, state: u32) {
        match u8::try_from(state) {
            Ok(0) => {}
            Ok(IDLE) => self.ram.state = State::Idle,
            _ if self.ram.errors.any() => self.fail(Trouble::InvalidState),
            Ok(CLOSED_LOOP) if self.ram.state == State::ClosedLoop => {}
            Ok(CLOSED_LOOP) => {
                let [position, speed] = self.estimate();
                self.ram.controller.close_loop(&self.ram.config, position, speed);
                self.ram.state = State::ClosedLoop;
                self.ram.seconds_unfed = 0.0;
            }
            Ok(shown @ (3 | MOTOR_CALIBRATION | 7)) => self.calibrate(shown),
            Ok(11) => self.fail(Trouble::NoEndStop),
            _ => self.fail(Trouble::InvalidState),
        }
    }

    /// ODrive 0.5.6 then holds the present position. The others are given the worse case, in which
    /// the old target is in force at once.
    pub fn set_modes(&mut self, control: u32, input: u32) {
        self.ram.config.control_mode = control;
        self.ram.config.input_mode = input;
        if self.release == Release::Genuine05 {
            let [position, speed] = self.estimate();
            self.ram.controller.close_loop(&self.ram.config, position, speed);
        }
    }

    pub fn calibrate(&mut self, shown: u8) {
        if !self.ram.errors.any() {
            self.ram.state = State::Calibrating(shown, Calibration::default());
        }
    }

    /// Position and speed, in turns and turns/s.
    pub fn estimate(&self) -> [f64; 2] {
        [self.actuator.position - self.ram.zero, self.actuator.speed]
            .map(|value| value * ROTOR_TURNS_PER_RAD)
    }

    /// Renames the present position. The target goes with it, so nothing moves.
    pub fn set_position(&mut self, turns: f64) {
        let [position, speed] = self.estimate();
        if turns.is_finite() {
            self.ram.zero += (position - turns) / ROTOR_TURNS_PER_RAD;
            self.ram.controller.close_loop(&self.ram.config, turns, speed);
        }
    }

    pub fn tick(&mut self, seconds: f64, mishaps: Mishaps, has_supply: bool) {
        if self.power.tick(seconds, has_supply) {
            self.ram = Ram::new(self.flash, &self.actuator);
        }
        if self.is_awake() {
            self.watch(seconds, mishaps);
        }
        let (ram, shaft) = (&mut self.ram, &mut self.actuator);
        let mut gains = USUAL_GAINS;
        match &mut ram.state {
            State::Idle | State::Bootloader => shaft.let_go(),
            State::Calibrating(shown, calibration) => {
                if *shown == MOTOR_CALIBRATION {
                    shaft.let_go()
                } else {
                    calibration.turn(shaft)
                }
                if calibration.tick(seconds) {
                    ram.state = State::Idle;
                }
            }
            State::ClosedLoop => {
                gains = ram.config.shares();
                if let Err(trouble) = ram.controller.steer(&ram.config, shaft, ram.zero, seconds) {
                    shaft.let_go();
                    self.fail(trouble);
                }
            }
        }
        self.actuator.tick(seconds, gains, mishaps);
        if self.ram.state == State::ClosedLoop {
            self.ram.last_estimate = self.estimate();
        }
    }

    pub fn break_timeout(&self) -> u16 {
        if self.has_timeout { self.ram.break_timeout } else { 0 }
    }

    fn watch(&mut self, seconds: f64, mishaps: Mishaps) {
        let patience = f64::from(self.break_timeout()) / 1000.0;
        let is_timed = patience > 0.0 && self.ram.state == State::ClosedLoop;
        self.ram.seconds_unfed = if is_timed { self.ram.seconds_unfed + seconds } else { 0.0 };
        let troubles = [
            (self.ram.seconds_unfed > patience, Trouble::CanTimeout),
            (self.actuator.voltage < LEAST_VOLTS, Trouble::Undervoltage),
            (self.actuator.voltage > MOST_VOLTS, Trouble::Overvoltage),
            (self.actuator.temperature > MOST_CELSIUS, Trouble::Overheated),
            (mishaps.has(Mishap::ShortCircuit), Trouble::Overcurrent),
        ];
        troubles.into_iter().filter(|trouble| trouble.0).for_each(|trouble| self.fail(trouble.1));
    }
}
