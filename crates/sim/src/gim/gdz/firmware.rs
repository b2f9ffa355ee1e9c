//! What a GDZ does, whichever port has told it to.

use std::time::Duration;

use super::settings::{Flash, Loops, NM_PER_AMP, Port};
use crate::gim::actuator::{
    Actuator, COUNTS_PER_TURN, GEAR, Goal, ROTOR_TURNS_PER_RAD, Trim, USUAL_GAINS,
};
use crate::gim::calibration::Calibration;
use crate::gim::impedance::Impedance;
use crate::gim::node::Power;
use crate::{Mishap, Mishaps, approach};

/// What the protocol's units at the rotor come to at the output shaft.
const NM_PER_MILLIAMP: f64 = NM_PER_AMP * GEAR / 1000.0;
const RAD_S_PER_CENTIRPM: f64 = 1.0 / (6000.0 * ROTOR_TURNS_PER_RAD);
const RAD_PER_COUNT: f64 = 1.0 / (COUNTS_PER_TURN as f64 * ROTOR_TURNS_PER_RAD);

const LEAST_VOLTS: f64 = 12.0;
const SLOW_ZEROING: Duration = Duration::from_millis(35);
pub const LINK_FAULT: u8 = 0x20;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Mode {
    #[default]
    Off,
    Calibrating(Calibration),
    /// In mA.
    Current(i32),
    /// In 0.01 rpm.
    Speed(i32),
    /// In counts.
    Position(i64),
    Mit(Impedance),
}

/// What is lost at a restart.
#[derive(Debug)]
pub struct Ram {
    pub port: Port,
    pub loops: Loops,
    /// In mA/s and in 0.01 rpm/s. 0 is the steepest.
    pub current_ramp: u32,
    pub speed_ramp: u32,
    pub mode: Mode,
    pub faults: u8,
    is_brake_closed: bool,
    /// On, ms (two bytes), and what else to do.
    pub link_timeout: [u8; 4],
    /// The encoder's count at which the total angle is 0.
    origin: i64,
}

impl Ram {
    /// The encoder is absolute only within a turn.
    fn new(flash: &Flash, bitrate: u32, counts: i64) -> Self {
        let angle = (counts - i64::from(flash.mechanical_offset)).rem_euclid(COUNTS_PER_TURN);
        Self {
            port: flash.port(bitrate),
            loops: flash.loops,
            current_ramp: 0,
            speed_ramp: 0,
            mode: Mode::Off,
            faults: 0,
            is_brake_closed: false,
            link_timeout: [0, 0x88, 0x13, 0],
            origin: counts - angle,
        }
    }
}

pub struct Firmware {
    pub flash: Flash,
    pub ram: Ram,
    pub power: Power,
    pub actuator: Actuator,
    pub serial_number: u32,
    pub is_old: bool,
    pub lag: Duration,
    pub seconds_unaddressed: f64,
    reboots: u32,
    /// Where the ramp has got to, in N·m or rad/s.
    reference: f64,
    /// For how long volts, amperes and °C have been out of bounds.
    excesses: [Option<f64>; 3],
}

impl Firmware {
    pub fn new(address: u8, bitrate: u32, serial_number: u32) -> Self {
        let (flash, actuator) = (Flash::new(address, bitrate), Actuator::default());
        Self {
            ram: Ram::new(&flash, bitrate, actuator.counts()),
            flash,
            power: Power::default(),
            actuator,
            serial_number,
            is_old: false,
            lag: Duration::ZERO,
            seconds_unaddressed: 0.0,
            reboots: 0,
            reference: 0.0,
            excesses: [None; 3],
        }
    }

    pub fn memory(&self) -> String {
        format!("{:?}, {:?}, reboots {}", self.ram, self.flash, self.reboots)
    }

    pub fn reboot(&mut self) {
        self.reboots += 1;
        self.power.reboot();
        self.forget();
    }

    fn forget(&mut self) {
        self.ram = Ram::new(&self.flash, self.ram.port.bitrate, self.actuator.counts());
    }

    pub fn tick(&mut self, seconds: f64, mishaps: Mishaps, has_supply: bool) {
        if self.power.tick(seconds, has_supply) {
            self.forget();
        }
        self.watch(seconds, mishaps);
        let gains = match self.ram.mode {
            Mode::Calibrating(_) => USUAL_GAINS,
            _ => self.ram.loops.shares(),
        };
        self.steer(seconds);
        self.actuator.tick(seconds, gains, mishaps);
    }

    fn watch(&mut self, seconds: f64, mishaps: Mishaps) {
        let bounds = self.out_of_bounds(mishaps);
        for (excess, is_out) in self.excesses.iter_mut().zip(bounds) {
            *excess = is_out.then(|| excess.unwrap_or(0.0) + seconds);
        }
        if self.power.is_on() {
            self.ram.faults |= self.standing_faults();
        }
        self.seconds_unaddressed += seconds;
        let [is_on, low, high, action] = self.ram.link_timeout;
        let patience = f64::from(u16::from_le_bytes([low, high])) / 1000.0;
        if is_on != 0 && self.seconds_unaddressed > patience {
            self.ram.faults |= LINK_FAULT;
            self.ram.is_brake_closed &= action & 2 == 0;
        }
        if self.ram.faults != 0 {
            self.ram.mode = Mode::Off;
        }
    }

    fn out_of_bounds(&self, mishaps: Mishaps) -> [bool; 3] {
        let ([volts, amps, celsius], shaft) = (self.flash.limits(), &self.actuator);
        [
            shaft.voltage > volts.most || shaft.voltage < LEAST_VOLTS,
            shaft.supply_amps() > amps.most || mishaps.has(Mishap::ShortCircuit),
            shaft.temperature > celsius.most,
        ]
    }

    /// The three limits are in the order of their fault bits.
    fn standing_faults(&self) -> u8 {
        let limits = self.excesses.iter().zip(self.flash.limits()).enumerate();
        limits
            .filter(|(_, (excess, limit))| excess.is_some_and(|time| time > limit.seconds.into()))
            .map(|(bit, _)| 1 << bit)
            .sum()
    }

    /// Whether it has a fault, or could get one without a further frame or mishap.
    pub fn is_at_risk(&self, mishaps: Mishaps) -> bool {
        self.ram.faults != 0
            || self.ram.mode != Mode::Off
            || mishaps.any()
            || self.out_of_bounds(mishaps).contains(&true)
    }

    fn steer(&mut self, seconds: f64) {
        let Ram { loops, current_ramp, speed_ramp, .. } = self.ram;
        let step = |ramp: u32, unit: f64| match ramp {
            0 => f64::INFINITY,
            _ => f64::from(ramp) * unit * seconds,
        };
        let trim =
            Trim { top_torque: f64::from(loops.top_current) * NM_PER_MILLIAMP, ..Trim::NONE };
        let zero = self.zero();
        let shaft = &mut self.actuator;
        match &mut self.ram.mode {
            Mode::Off => shaft.let_go(),
            Mode::Calibrating(calibration) => {
                calibration.turn(shaft);
                if calibration.tick(seconds) {
                    self.flash.write();
                    self.ram.mode = Mode::Off;
                }
            }
            Mode::Current(target) => {
                let (target, unit) = (f64::from(*target), NM_PER_MILLIAMP);
                self.reference = approach(self.reference, target * unit, step(current_ramp, unit));
                shaft.follow(Goal::Torque, self.reference, Trim::NONE);
            }
            Mode::Speed(target) => {
                let (target, unit) = (f64::from(*target), RAD_S_PER_CENTIRPM);
                self.reference = approach(self.reference, target * unit, step(speed_ramp, unit));
                shaft.follow(Goal::Speed, self.reference, trim);
            }
            Mode::Position(target) => {
                let top_speed = f64::from(loops.top_speed) * RAD_S_PER_CENTIRPM;
                let position = zero + *target as f64 * RAD_PER_COUNT;
                shaft.follow(Goal::Position, position, Trim { top_speed, ..trim });
            }
            Mode::Mit(command) => {
                shaft.follow(Goal::Torque, command.torque_on(shaft, zero), Trim::NONE)
            }
        }
    }

    /// There is no enable command: any target energises the motor.
    pub fn start(&mut self, mode: Mode) {
        self.reference = match (self.ram.mode, mode) {
            (Mode::Calibrating(_), _) => return,
            _ if self.ram.faults != 0 => return,
            (Mode::Current(_), Mode::Current(_)) | (Mode::Speed(_), Mode::Speed(_)) => {
                self.reference
            }
            (_, Mode::Current(_)) => self.actuator.torque,
            _ => self.actuator.speed,
        };
        self.ram.mode = mode;
    }

    pub fn move_by(&mut self, counts: i32) {
        self.start(Mode::Position(self.total_angle() + i64::from(counts)));
    }

    /// By the shorter way, to the zero of the nearest turn.
    pub fn go_to_zero(&mut self) {
        let turns = (self.total_angle() + COUNTS_PER_TURN / 2).div_euclid(COUNTS_PER_TURN);
        self.start(Mode::Position(turns * COUNTS_PER_TURN));
    }

    /// A position that is being held keeps its number, so the shaft moves: the worse case.
    pub fn zero_here(&mut self) -> Vec<u8> {
        self.ram.origin = self.actuator.counts();
        self.flash.write().mechanical_offset = self.ram.origin.rem_euclid(COUNTS_PER_TURN) as u16;
        if self.flash.has_second_encoder() {
            self.lag = SLOW_ZEROING;
        }
        self.flash.mechanical_offset.to_le_bytes().into()
    }

    pub fn clear_faults(&mut self) -> Vec<u8> {
        let lasting = if self.ram.link_timeout[3] & 1 == 1 { LINK_FAULT } else { 0 };
        self.ram.faults = self.ram.faults & lasting | self.standing_faults();
        vec![self.ram.faults]
    }

    /// 0 opens the switch and 1 closes it. Anything else only reads.
    pub fn brake(&mut self, operation: u8) -> Vec<u8> {
        if operation <= 1 {
            self.ram.is_brake_closed = operation == 1;
        }
        vec![self.ram.is_brake_closed.into()]
    }

    /// The output shaft's position at the total angle 0.
    pub fn zero(&self) -> f64 {
        self.ram.origin as f64 * RAD_PER_COUNT
    }

    fn total_angle(&self) -> i64 {
        self.actuator.counts() - self.ram.origin
    }

    /// Of the boot loader, the application and the hardware.
    pub fn versions(&self) -> Vec<u8> {
        let application = if self.is_old { 304 } else { 308 };
        [100_u16, application, 468].map(u16::to_le_bytes).concat()
    }

    /// How a version such as 3.08 goes into one byte is not documented.
    pub fn can_version(&self) -> u8 {
        if self.is_old { 34 } else { 38 }
    }

    /// The angle within a turn, and then the total angle.
    pub fn angles(&self) -> Vec<u8> {
        let total = self.total_angle();
        let angle = total.rem_euclid(COUNTS_PER_TURN) as u16;
        [&angle.to_le_bytes()[..], &(total as i32).to_le_bytes()].concat()
    }

    pub fn centirpm(&self) -> i32 {
        (self.actuator.speed / RAD_S_PER_CENTIRPM).round() as i32
    }

    pub fn milliamps(&self) -> i32 {
        (self.actuator.torque / NM_PER_MILLIAMP).round() as i32
    }

    pub fn celsius(&self) -> u8 {
        self.actuator.temperature.round() as u8
    }

    /// Bus volts, bus amperes, °C and mode.
    pub fn condition(&self) -> Vec<u8> {
        let [volts, amps] = [self.actuator.voltage, self.actuator.supply_amps()]
            .map(|value| ((value * 100.0).round() as u16).to_le_bytes());
        let mode = match self.ram.mode {
            Mode::Off => 0,
            Mode::Calibrating(_) => 1,
            Mode::Current(_) | Mode::Mit(_) => 2,
            Mode::Speed(_) => 3,
            Mode::Position(_) => 4,
        };
        [volts, amps, [self.celsius(), mode]].concat()
    }
}
