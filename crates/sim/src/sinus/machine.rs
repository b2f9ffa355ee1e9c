//! A motor with a propeller, its battery, and the controller's self-protection.

use crate::{Mishap, Mishaps, Variation, approach};

pub const SPEED_LIMIT: f64 = 9000.0;
pub const CURRENT_LIMIT: f64 = 80.0;
pub const REGEN_LIMIT: f64 = 40.0;

const RPM_PER_SECOND_PER_AMP: f64 = 160.0;
const PROPELLER_AMPS_AT_LIMIT: f64 = 55.0;
const FRICTION_AMPS: f64 = 1.5;
const RPM_AT_FULL_DUTY: f64 = 10_500.0;
const CHARGED_VOLTS: f64 = 38.5;
const BATTERY_OHMS: f64 = 0.06;
const WEAK_SUPPLY_OHMS: f64 = 0.5;
const LINK_FARADS: f64 = 0.1;
/// What the controller draws for itself.
const OWN_AMPS: f64 = 0.3;
const AMBIENT: f64 = 24.0;
const OPEN_SENSOR_CELSIUS: f64 = 140.0;

/// What the host or the receiver asks for, in rpm, A and rpm/s.
#[derive(Clone, Copy)]
pub struct Demand {
    pub speed: f64,
    pub motor_current: f64,
    pub regen_current: f64,
    pub rise: f64,
    pub fall: f64,
    pub brake: bool,
}

pub struct Machine {
    pub speed: f64,
    pub current_q: f64,
    pub battery_current: f64,
    pub voltage: f64,
    /// As the sensor has it.
    pub temperature: f64,
    pub true_temperature: f64,
    pub has_signal: bool,
    pub variation: Variation,
    /// The volts that braking has added to the capacitors.
    surplus: f64,
    open_circuit_voltage: f64,
    ramped_speed: f64,
    phase_lost: bool,
    shorted: bool,
    failsafe: bool,
}

impl Default for Machine {
    fn default() -> Self {
        Self {
            speed: 0.0,
            current_q: 0.0,
            battery_current: 0.0,
            voltage: CHARGED_VOLTS,
            temperature: AMBIENT,
            true_temperature: AMBIENT,
            has_signal: true,
            variation: Variation::default(),
            surplus: 0.0,
            open_circuit_voltage: CHARGED_VOLTS,
            ramped_speed: 0.0,
            phase_lost: false,
            shorted: false,
            failsafe: false,
        }
    }
}

impl Machine {
    pub fn tick(&mut self, seconds: f64, demand: Demand, mishaps: Mishaps) {
        self.phase_lost = mishaps.has(Mishap::LoosePhase);
        self.shorted = mishaps.has(Mishap::ShortCircuit);
        self.failsafe |= mishaps.has(Mishap::Failsafe) || self.temperature > 100.0;
        self.turn(seconds, demand);
        self.draw_supply(seconds, mishaps);
        self.warm(seconds, mishaps);
    }

    fn draw_supply(&mut self, seconds: f64, mishaps: Mishaps) {
        let supply = match (mishaps.has(Mishap::FlatBattery), mishaps.has(Mishap::Overvoltage)) {
            (true, _) => 14.0,
            (_, true) => 44.0,
            _ => CHARGED_VOLTS,
        };
        self.open_circuit_voltage = approach(self.open_circuit_voltage, supply, 4.0 * seconds);
        self.battery_current = self.current_q * self.speed / RPM_AT_FULL_DUTY;
        let is_weak = mishaps.has(Mishap::WeakSupply) && self.battery_current > 0.0;
        let ohms =
            self.variation.resistance * if is_weak { WEAK_SUPPLY_OHMS } else { BATTERY_OHMS };
        let charging = -(self.battery_current + OWN_AMPS) * seconds / LINK_FARADS;
        self.surplus = if mishaps.has(Mishap::OneWaySupply) {
            (self.surplus + charging).max(0.0)
        } else {
            0.0
        };
        self.voltage = self.open_circuit_voltage - ohms * self.battery_current
            + self.surplus
            + self.variation.noise(0.15);
    }

    fn warm(&mut self, seconds: f64, mishaps: Mishaps) {
        let settled = AMBIENT + 0.014 * self.current_q.powi(2);
        self.true_temperature += if mishaps.has(Mishap::Overheating) {
            (115.0 - self.true_temperature) * seconds / 4.0
        } else {
            (settled - self.true_temperature) * seconds / 25.0
        };
        self.temperature = match mishaps.has(Mishap::BrokenSensor) {
            true => OPEN_SENSOR_CELSIUS,
            false => self.true_temperature + self.variation.noise(0.5),
        };
    }

    fn turn(&mut self, seconds: f64, demand: Demand) {
        let load = PROPELLER_AMPS_AT_LIMIT * self.speed * self.speed.abs() / SPEED_LIMIT.powi(2)
            * self.variation.load;
        if self.failsafe || self.phase_lost || self.shorted || demand.brake {
            self.ramped_speed = self.speed;
            self.current_q = 0.0;
        } else {
            let rate = if demand.speed.abs() > self.ramped_speed.abs() {
                demand.rise
            } else {
                demand.fall
            };
            self.ramped_speed = approach(self.ramped_speed, demand.speed, rate * seconds);
            let wanted = load + 0.1 * (self.ramped_speed - self.speed);
            let [heat, low, high] = self.derating();
            let limit = if wanted * self.speed < 0.0 {
                demand.regen_current * high
            } else {
                demand.motor_current * low
            };
            let limit = limit * heat;
            self.current_q += (wanted.clamp(-limit, limit) - self.current_q) * seconds / 0.02
                + self.variation.noise(0.1);
        }
        let drag = FRICTION_AMPS + if demand.brake { 150.0 } else { 0.0 };
        let driven = self.speed + (self.current_q - load) * RPM_PER_SECOND_PER_AMP * seconds;
        self.speed = approach(driven, 0.0, drag * RPM_PER_SECOND_PER_AMP * seconds);
    }

    /// Field weakening sets in near full speed.
    pub fn current_d(&self) -> f64 {
        -(self.speed.abs() - 7000.0).max(0.0) / 400.0
    }

    /// The share of power left by heat, undervoltage and overvoltage.
    pub fn derating(&self) -> [f64; 3] {
        [(90.0 - self.temperature) / 10.0, (self.voltage - 29.0) / 3.0, 42.0 - self.voltage]
            .map(|share| share.clamp(0.0, 1.0))
    }

    /// `T_F`, `U_F` and `C_F`.
    pub fn fault_bytes(&self) -> [u8; 3] {
        let (heat, volts) = (self.temperature, self.voltage);
        let bits = |flags: &[(bool, u8)]| {
            flags.iter().filter(|flag| flag.0).map(|flag| flag.1).sum::<u8>()
        };
        [
            bits(&[(heat > 100.0, 0x80), (heat > 90.0, 0x40), (heat > 80.0, 0x20)]),
            bits(&[(volts > 43.11, 0x80), (volts > 42.0, 0x40), (volts > 41.0, 0x20)])
                + bits(&[(volts < 15.51, 0x08), (volts < 29.0, 0x04), (volts < 32.0, 0x02)]),
            bits(&[(self.phase_lost, 0x80), (self.shorted, 0x40), (self.failsafe, 0x01)]),
        ]
    }

    pub fn clear_errors(&mut self) {
        self.failsafe = false;
    }
}
