//! Tells real heat from a broken sensor: metal warms gradually, and a broken sensor jumps.

use std::time::Duration;

use motorbench_link::{Absence, Fault, Instant, Reading, Value};

use super::log::{Log, keep_gravest};
use super::{Cause, Evidence, Finding};

/// A jump is at least this many K, at this many K/s or more.
const JUMP: f64 = 25.0;
const JUMP_RATE: f64 = 35.0;
/// In K. Less is noise, or a step of the converter.
const LEAST_CHANGE: f64 = 5.0;
/// A smaller mean current explains no heat.
const LEAST_AMPS: f64 = 1.0;
/// In °C. A sound sensor above this explains a heat fault, even beside a broken one.
const HOT: f64 = 60.0;

/// A temperature, with the charge in A·s that had flowed by then.
#[derive(Clone, Copy)]
struct Mark {
    at: Instant,
    celsius: f64,
    charge: Option<f64>,
}

struct Sensor {
    reading: Reading,
    /// Its last believable reading.
    last: Option<Mark>,
    /// Where its present rise began.
    base: Option<Mark>,
    peak: f64,
    /// More than one reading speaks for `last`.
    is_confirmed: bool,
    jump: Option<Finding>,
    /// Its latest reading since the jump.
    doubted: Option<f64>,
    /// A second reading has borne the jump out. One alone may be a damaged reply.
    is_broken: bool,
}

#[derive(Default)]
pub(super) struct HeatWatch {
    sensors: Vec<Sensor>,
    /// When the heat fault that is active began, and its gravest code.
    episode: Option<(Instant, Option<Fault>)>,
    /// The highest that a sound sensor has shown during the episode.
    hottest: Option<(f64, Evidence)>,
}

impl Sensor {
    fn new(reading: Reading) -> Self {
        Self {
            reading,
            last: None,
            base: None,
            peak: 0.0,
            is_confirmed: false,
            jump: None,
            doubted: None,
            is_broken: false,
        }
    }

    fn is_believable(&self, at: Instant, value: Value) -> bool {
        match (value, self.last) {
            (Ok(celsius), Some(last)) if self.is_confirmed => {
                let change = (celsius - last.celsius).abs();
                let rate = || change / at.since(last.at).as_secs_f64();
                // The metal may have warmed or cooled while the sensor was out.
                let is_back = |doubted: f64| (doubted - last.celsius).abs() - change >= JUMP;
                change < JUMP
                    || match self.jump {
                        Some(_) => self.doubted.is_none_or(is_back),
                        None => rate() < JUMP_RATE,
                    }
            }
            (Ok(_), _) => true,
            (Err(_), _) => false,
        }
    }

    fn take_believable(&mut self, mark: Mark) {
        self.is_confirmed |=
            self.last.is_some_and(|last| (mark.celsius - last.celsius).abs() < JUMP);
        self.base = self.base.filter(|_| self.is_confirmed);
        self.peak = self.peak.max(mark.celsius);
        match &mut self.base {
            Some(base)
                if mark.celsius > self.peak - LEAST_CHANGE && mark.celsius >= base.celsius =>
            {
                if mark.celsius < base.celsius + 2.0 {
                    base.at = mark.at;
                    base.charge = mark.charge;
                }
            }
            base => (*base, self.peak) = (Some(mark), mark.celsius),
        }
        self.last = Some(mark);
    }

    #[cold]
    fn take_doubtful(&mut self, at: Instant, to: Value) {
        let is_fault = match to {
            Ok(_) => true,
            // An external sensor that never gave a value may just not be there.
            Err(Absence::SensorOpen | Absence::SensorShorted) => {
                self.last.is_some() || self.reading != Reading::ExternalTemperature
            }
            Err(Absence::NotFitted | Absence::NoValue) => self.last.is_some(),
            Err(_) => false,
        };
        self.is_broken = self.jump.is_some();
        let before = std::mem::replace(&mut self.doubted, to.ok());
        if let (Some(jump), Some(before), Ok(celsius)) = (&mut self.jump, before, to)
            && let Evidence::SensorJump { from: Some(from), to: Ok(first), .. } = jump.evidence
            && from < first
            && celsius >= first + JUMP / 2.0
            && celsius - before < JUMP
        {
            // It goes on rising, as a chip under a heavy load does.
            jump.rival = Some(Cause::Overheating);
        }
        if is_fault && self.jump.is_none() {
            let evidence = Evidence::SensorJump {
                reading: self.reading,
                from: self.last.map(|last| last.celsius),
                to,
                within: self.last.map_or(Duration::ZERO, |last| at.since(last.at)),
            };
            self.jump = Some(Finding::new(at, Cause::BrokenSensor, evidence));
        }
    }

    /// Its jump, if a further reading or a fault bears it out.
    fn finding(&self) -> Option<Finding> {
        self.jump.clone().filter(|jump| self.is_broken || jump.fault.is_some())
    }

    fn warmth(&self) -> Option<(f64, Evidence)> {
        let (reading, base, last) = (self.reading, self.base?, self.last?);
        let took = last.at.since(base.at);
        let charge = last.charge.map(|charge| charge - base.charge.unwrap_or(0.0));
        let evidence = if last.celsius - base.celsius >= LEAST_CHANGE {
            let amps = charge.map(|charge| charge / took.as_secs_f64().max(1e-3));
            Evidence::Warming { reading, from: base.celsius, to: last.celsius, took, amps }
        } else {
            Evidence::Hot { reading, celsius: last.celsius }
        };
        Some((last.celsius, evidence))
    }
}

impl HeatWatch {
    /// Returns the temperature if it is believable.
    pub fn take_reading(
        &mut self,
        at: Instant,
        (reading, value): (Reading, Value),
        charge: Option<f64>,
        log: &mut Log,
    ) -> Option<f64> {
        let index = self.sensors.iter().position(|sensor| sensor.reading == reading);
        let index = index.unwrap_or_else(|| {
            self.sensors.push(Sensor::new(reading));
            self.sensors.len() - 1
        });
        let sensor = &mut self.sensors[index];
        let believable = value.ok().filter(|_| sensor.is_believable(at, value));
        match believable {
            Some(celsius) => {
                if sensor.jump.is_some() {
                    log.extend(sensor.finding());
                    sensor.jump = None;
                    sensor.is_broken = false;
                }
                sensor.take_believable(Mark { at, celsius, charge });
            }
            None => sensor.take_doubtful(at, value),
        }
        if self.episode.is_some() {
            self.follow();
        }
        believable
    }

    /// `faults` are the heat faults that are active.
    pub fn take_faults(&mut self, at: Instant, faults: &[&Fault], log: &mut Log) {
        if faults.is_empty() {
            log.extend(self.overheating(log));
            self.episode = None;
            self.hottest = None;
        }
        for fault in faults {
            keep_gravest(&mut self.episode.get_or_insert((at, None)).1, fault);
        }
        self.follow();
    }

    #[cold]
    fn follow(&mut self) {
        let Some((_, Some(fault))) = &self.episode else { return };
        let hottest =
            |warmth: &Option<(f64, Evidence)>| warmth.as_ref().map(|(celsius, _)| *celsius);
        for sensor in self.sensors.iter().filter(|sensor| sensor.jump.is_none()) {
            if sensor.last.map(|last| last.celsius) > hottest(&self.hottest) {
                self.hottest = sensor.warmth();
            }
        }
        if hottest(&self.hottest) < Some(HOT) {
            for jump in self.sensors.iter_mut().filter_map(|sensor| sensor.jump.as_mut()) {
                keep_gravest(&mut jump.fault, fault);
            }
        }
    }

    fn overheating(&self, log: &Log) -> Option<Finding> {
        let (began, fault) = self.episode.clone()?;
        let is_sensors_fault = self.sensors.iter().any(|sensor| sensor.jump.is_some())
            || log
                .0
                .iter()
                .any(|finding| finding.cause == Cause::BrokenSensor && finding.fault.is_some());
        let (celsius, evidence) =
            self.hottest.clone().unwrap_or((f64::MIN, Evidence::Reported { before: None }));
        let is_explained = matches!(evidence, Evidence::Warming { amps, .. }
            if amps.is_none_or(|amps| amps >= LEAST_AMPS));
        (celsius >= HOT || !is_sensors_fault).then(|| Finding {
            rival: (!is_explained).then_some(Cause::BrokenSensor),
            fault,
            ..Finding::new(began, Cause::Overheating, evidence)
        })
    }

    /// Adds the findings that are still under way.
    pub fn add_pending(&self, log: &mut Log) {
        log.extend(self.overheating(log));
        log.extend(self.sensors.iter().filter_map(Sensor::finding));
    }
}
