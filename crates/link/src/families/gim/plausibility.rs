//! RS485 has no checksum on the payload, so any one reply may be wrong. A reply counts if the
//! earlier ones led us to expect it, or if the next one bears it out.

use motorbench_protocol::gim::{Answer, ResultCode};

use super::Indicator;
use crate::{Fault, Severity, Value};

/// A reply is asked for again at most this often in a row.
const MOST_DOUBTS: u8 = 2;

/// What an indicator can be, in its unit.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    /// No GIM has a value beyond this, with either sign.
    pub largest: f64,
    /// A change by up to this much needs no second reading.
    step: f64,
}

impl Scale {
    pub fn of(indicator: Indicator) -> Self {
        use Indicator::*;
        let (largest, step) = match indicator {
            BusVoltage => (500.0, 1.0),
            BoardTemperature | MotorTemperature => (400.0, 3.0),
            Power | OutputPower => (1e5, 20.0),
            CurrentQ | CurrentD | TargetCurrentQ | TargetCurrentD => (2000.0, 1.0),
            CurrentA | CurrentB | CurrentC | CurrentAlpha | CurrentBeta => (2000.0, 5.0),
            VoltageQ | VoltageD | VoltageAlpha | VoltageBeta => (500.0, 5.0),
            Position => (1e7, 0.25),
            Speed => (1e5, 5.0),
            // The rotor's angles go through a whole turn between two readings.
            _ => (1e7, 7.0),
        };
        Self { largest, step }
    }
}

fn distance(one: Value, other: Value) -> f64 {
    match (one, other) {
        (Ok(one), Ok(other)) => (one - other).abs(),
        _ if one == other => 0.0,
        _ => f64::INFINITY,
    }
}

/// How far `value` has come from `earlier`, or 0 if one of them is no number.
fn change(earlier: Option<Value>, value: Value) -> f64 {
    let change = earlier.map(|earlier| distance(earlier, value));
    change.filter(|change| change.is_finite()).unwrap_or(0.0)
}

/// The course of one indicator.
#[derive(Clone, Copy, Default)]
pub(super) struct Course {
    believed: Option<Value>,
    last_change: f64,
    /// The last value, if it waits for a second one.
    doubted: Option<Value>,
    doubts: u8,
}

impl Course {
    pub fn expects(&self, value: Value, scale: Scale) -> bool {
        let reach = scale.step + 2.0 * self.last_change;
        self.believed.is_some_and(|believed| distance(believed, value) <= reach)
    }

    /// Takes the next value. One that `is_alarming` needs a second one even if it was expected.
    pub fn believes(&mut self, value: Value, scale: Scale, is_alarming: bool) -> bool {
        let is_expected = self.expects(value, scale);
        let is_believed = match self.doubted {
            None => is_expected && !is_alarming,
            Some(doubted) => {
                let reach = scale.step + change(self.believed, doubted);
                is_expected || distance(doubted, value) <= reach || self.doubts >= MOST_DOUBTS
            }
        };
        if is_believed {
            let last_change = change(self.believed, value);
            *self = Self { believed: Some(value), last_change, doubted: None, doubts: 0 };
        } else {
            self.doubted = Some(value);
            self.doubts += 1;
        }
        is_believed
    }
}

/// The last three replies about a driver's faults. A fault counts while two of them have it.
#[derive(Default)]
pub(super) struct FaultReports {
    reports: [u16; 3],
    doubts: u8,
}

impl FaultReports {
    /// Stands beside the eight fault bits, for a driver that declines to name its faults. It may do
    /// so until a fault is acknowledged.
    const DECLINING: u16 = 0x100;

    /// Returns whether to ask again at once. Faults that keep changing must not take all the turns.
    pub fn take(&mut self, reply: Result<Answer, ResultCode>) -> bool {
        let report = match reply {
            Ok(Answer::Faults(bits)) => bits.into(),
            Err(code) if !code.is_unsupported() => Self::DECLINING,
            // A firmware that lacks the command has no news.
            _ => self.agreed(),
        };
        self.reports.rotate_right(1);
        self.reports[0] = report;
        let is_settled = self.reports[..2] == [self.agreed(); 2];
        self.doubts = if is_settled || self.doubts >= MOST_DOUBTS { 0 } else { self.doubts + 1 };
        self.doubts > 0
    }

    fn agreed(&self) -> u16 {
        let [a, b, c] = self.reports;
        (a & b) | (a & c) | (b & c)
    }

    pub fn faults(&self) -> Vec<Fault> {
        let declining = (self.agreed() & Self::DECLINING != 0)
            .then(|| Fault { code: "declining".into(), severity: Severity::SwitchedOff });
        faults(self.agreed() as u8).into_iter().chain(declining).collect()
    }
}

/// The maker says that any fault stops the motor.
pub(super) fn faults(bits: u8) -> Vec<Fault> {
    let set = (0..8).map(|bit| 1 << bit).filter(|mask| bits & mask != 0);
    set.map(|mask: u8| Fault { code: format!("{mask:#04x}"), severity: Severity::SwitchedOff })
        .collect()
}
