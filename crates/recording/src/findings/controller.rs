//! Hands one controller's readings and faults to the watches.

use std::time::Duration;

use motorbench_link::{Absence, Address, Fault, Instant, Reading, Value};

use super::fleeting::FaultDurations;
use super::heat::HeatWatch;
use super::log::Log;
use super::signal::SignalWatch;
use super::silence::SilenceWatch;
use super::supply::{Side, SupplyWatch};
use super::symptom::Symptom;
use super::trail::Trail;
use super::{Cause, Checked, Evidence, Finding, OperatingPoint};

/// Speeds are compared at this distance, at which a change stands out from the noise.
const SPEED_SPACING: Duration = Duration::from_millis(200);
/// A current does not count for longer than this, because the replies may have stopped.
const LONGEST_HOLD: Duration = Duration::from_secs(2);
/// In V. A GDZ needs at least this.
const LEAST_SUPPLY: f64 = 12.0;

pub(super) struct ControllerWatch {
    pub address: Address,
    /// The latest of each reading.
    pub now: OperatingPoint,
    /// A GIM's readings come one by one. Its voltage goes with the largest current since the last.
    peak_amps: Option<f64>,
    earlier_speed: (Instant, f64),
    /// In A·s.
    charge: Option<f64>,
    first_volts: Option<f64>,
    was_voltage_low: bool,
    trail: Trail,
    faults: Vec<Fault>,
    pub durations: FaultDurations,
    supply: [SupplyWatch; 2],
    heat: HeatWatch,
    pub signal: SignalWatch,
    pub silence: SilenceWatch,
    pub log: Log,
    pub checked: Checked,
}

fn larger(one: Option<f64>, other: f64) -> Option<f64> {
    Some(one.map_or(other, |one| one.max(other)))
}

impl ControllerWatch {
    pub fn new(address: Address, is_small: bool) -> Self {
        Self {
            address,
            now: OperatingPoint { is_small, ..OperatingPoint::default() },
            peak_amps: None,
            earlier_speed: (Instant::ORIGIN, 0.0),
            charge: None,
            first_volts: None,
            was_voltage_low: false,
            trail: Trail::default(),
            faults: Vec::new(),
            durations: FaultDurations::default(),
            supply: [Side::Low, Side::High].map(SupplyWatch::new),
            heat: HeatWatch::default(),
            signal: SignalWatch::default(),
            silence: SilenceWatch::default(),
            log: Log::default(),
            checked: Checked::default(),
        }
    }

    pub fn take_readings(&mut self, at: Instant, values: &[(Reading, Value)]) {
        let held = at.since(std::mem::replace(&mut self.now.at, at)).min(LONGEST_HOLD);
        self.charge =
            self.now.amps.map(|amps| self.charge.unwrap_or(0.0) + amps.abs() * held.as_secs_f64());
        let (mut volts, mut motor_amps, mut supply_amps, mut has_step) = (None, None, None, false);
        for &(reading, value) in values {
            match reading {
                Reading::Speed => self.take_speed(at, value),
                Reading::Voltage => volts = Some(value),
                Reading::CurrentQ => motor_amps = Some(value),
                // A geared motor draws little from its supply, even under a heavy load.
                Reading::BatteryCurrent if !self.now.is_small => supply_amps = value.ok(),
                Reading::Step => (self.now.step, has_step) = (value.ok(), true),
                Reading::Signal => self.signal.take_reading(at, value, self.now.rpm, &mut self.log),
                Reading::Temperature
                | Reading::CapacitorTemperature
                | Reading::ExternalTemperature
                | Reading::MotorTemperature => {
                    let celsius =
                        self.heat.take_reading(at, (reading, value), self.charge, &mut self.log);
                    self.checked.hottest = celsius.map_or(self.checked.hottest, |celsius| {
                        larger(self.checked.hottest, celsius)
                    });
                }
                _ => {}
            }
        }
        if let Some(motor_amps) = motor_amps {
            self.take_current(motor_amps, supply_amps);
        }
        match volts {
            Some(volts) => self.take_voltage(volts),
            None if has_step => self.trail.push(self.now),
            None => {}
        }
    }

    fn take_speed(&mut self, at: Instant, speed: Value) {
        self.now.rpm = speed.ok();
        let Ok(rpm) = speed else { return };
        self.silence.take_speed(rpm);
        let (since, earlier) = self.earlier_speed;
        let is_slower = rpm.abs() < 0.97 * earlier.abs() - 2.0;
        self.now.is_slowing |= is_slower;
        if since + SPEED_SPACING <= at {
            self.earlier_speed = (at, rpm);
            self.now.is_slowing = is_slower;
        }
    }

    fn take_current(&mut self, motor: Value, supply: Option<f64>) {
        let driving = match (motor, self.now.rpm) {
            (Err(Absence::MotorOff), _) => Some(0.0),
            (Ok(amps), Some(rpm)) if rpm.abs() > 1.0 => Some(amps * rpm.signum()),
            (amps, _) => amps.ok().map(f64::abs),
        };
        self.now.amps = supply.or(driving);
        self.now.is_supply_current = supply.is_some();
        let Some(amps) = self.now.amps else { return };
        self.checked.peak_amps = larger(self.checked.peak_amps, amps.abs());
        if self.peak_amps.is_none_or(|peak| peak.abs() < amps.abs()) {
            self.peak_amps = Some(amps);
        }
    }

    fn take_voltage(&mut self, volts: Value) {
        self.now.volts = volts.ok();
        self.checked.lacks_voltage_class = volts == Err(Absence::NeedsVoltageClass);
        if let Ok(volts) = volts {
            self.first_volts.get_or_insert(volts);
            let [min, max] = self.checked.volts.unwrap_or([volts; 2]);
            self.checked.volts = Some([min.min(volts), max.max(volts)]);
        }
        let point = OperatingPoint { amps: self.peak_amps.take().or(self.now.amps), ..self.now };
        self.trail.push(point);
        for watch in &mut self.supply {
            watch.take_point(&point, &self.trail, &mut self.log);
        }
    }

    /// Takes all that are active.
    pub fn take_faults(&mut self, at: Instant, faults: &[Fault]) {
        if self.faults == faults {
            return;
        }
        self.durations.take_faults(at, faults);
        let (mut low, mut high, mut heat) = (Vec::new(), Vec::new(), Vec::new());
        for fault in faults {
            match Symptom::of(&fault.code) {
                Symptom::Supply { side: Side::Low, is_live } => low.push((fault, is_live)),
                Symptom::Supply { side: Side::High, is_live } => high.push((fault, is_live)),
                Symptom::EitherSupply if self.is_voltage_low(at, fault) => low.push((fault, false)),
                Symptom::EitherSupply => high.push((fault, false)),
                Symptom::Heat => heat.push(fault),
                _ if self.faults.contains(fault) => {}
                Symptom::Direct(cause, rival) => self.report(at, fault, cause, rival),
                Symptom::Aftermath if faults.len() > 1 => {}
                Symptom::Aftermath => self.report(at, fault, Cause::OtherFault, None),
            }
        }
        for (watch, faults) in self.supply.iter_mut().zip([low, high]) {
            watch.take_faults(at, &faults, &self.trail);
        }
        self.heat.take_faults(at, &heat, &mut self.log);
        self.faults = faults.into();
    }

    /// The maker describes its voltage fault as an overvoltage, so it is one unless the readings say
    /// otherwise. That is decided when the fault is raised.
    fn is_voltage_low(&mut self, at: Instant, fault: &Fault) -> bool {
        if !self.faults.contains(fault) {
            let usual = self.first_volts.unwrap_or(LEAST_SUPPLY).max(LEAST_SUPPLY);
            let swing =
                |point: &OperatingPoint| point.volts.map_or(0.0, |volts| (volts - usual).abs());
            let volts = self.trail.peak_before(at, &swing).and_then(|point| point.volts);
            self.was_voltage_low = volts.is_some_and(|volts| volts < 0.95 * usual);
        }
        self.was_voltage_low
    }

    fn report(&mut self, at: Instant, fault: &Fault, cause: Cause, rival: Option<Cause>) {
        let before = self.trail.peak_before(at, &|point| point.step.unwrap_or(point.load()));
        let evidence = Evidence::Reported { before };
        self.log.add(Finding {
            rival,
            fault: Some(fault.clone()),
            ..Finding::new(at, cause, evidence)
        });
    }

    /// The user has changed how voltages are scaled, so their step means nothing.
    pub fn rescale_volts(&mut self) {
        for watch in &mut self.supply {
            self.log.extend(watch.pending().filter(|finding| finding.fault.is_none()));
            watch.forget_volts();
        }
        self.trail = Trail::default();
        self.checked.volts = None;
        self.checked.was_rescaled = true;
    }

    /// The same for temperatures. A heat fault that is still active is judged afresh.
    pub fn rescale_heat(&mut self) {
        self.heat = HeatWatch::default();
        self.checked.hottest = None;
        self.faults.retain(|fault| Symptom::of(&fault.code) != Symptom::Heat);
    }

    /// Part of the recording is missing, so nothing that follows can say how an episode ended.
    pub fn interrupt(&mut self) {
        let mut fresh = Self::new(self.address, self.now.is_small);
        fresh.signal.had_signal = self.signal.had_signal;
        *self = Self {
            log: Log(self.findings()),
            faults: std::mem::take(&mut self.faults),
            durations: std::mem::take(&mut self.durations),
            checked: self.checked,
            ..fresh
        };
    }

    /// Those that have ended, and those that are still under way.
    pub fn findings(&self) -> Vec<Finding> {
        let mut log = self.log.clone();
        log.extend(self.supply.iter().filter_map(SupplyWatch::pending));
        self.heat.add_pending(&mut log);
        log.extend(self.signal.loss.clone());
        log.extend(self.silence.pending());
        log.0
    }
}
