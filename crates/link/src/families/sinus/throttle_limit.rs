use motorbench_protocol::sinus::{Control, Level, ServoSignal};
use serde::{Deserialize, Serialize};

use crate::OutOfRange;

/// How much of the way from rest to either end of its range a setpoint may go, in whole per cent.
/// The limit holds for the servo signal, and for the control panel's speed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "f64", into = "f64")]
pub struct ThrottleLimit {
    percent: u8,
}

impl ThrottleLimit {
    pub const FULL: Self = Self { percent: 100 };
    pub const RANGE: OutOfRange = OutOfRange { min: 1.0, max: 100.0 };

    pub fn percent(self) -> f64 {
        self.percent.into()
    }

    /// The lowest and the highest signal, in µs.
    pub fn signals(self, idle: ServoSignal) -> [f64; 2] {
        let idle = f64::from(idle.get());
        [ServoSignal::MIN, ServoSignal::MAX]
            .map(|end| idle + self.of(f64::from(end.get()) - idle).trunc())
    }

    /// This limit's share of `whole`.
    pub fn of(self, whole: f64) -> f64 {
        if self == Self::FULL { whole } else { whole * self.percent() / 100.0 }
    }

    /// The lowest limit that allows `setpoint`.
    pub(super) fn needed_for(setpoint: Control, rest: Control) -> Self {
        let allows = |limit: &Self| match (setpoint, rest) {
            (Control::Servo(signal), Control::Servo(idle)) => {
                let [min, max] = limit.signals(idle);
                (min..=max).contains(&signal.get().into())
            }
            (Control::Panel(panel), _) => {
                Level::of_limit(limit.percent(), 100.0).is_ok_and(|highest| panel.speed <= highest)
            }
            _ => false,
        };
        (1..100).map(|percent| Self { percent }).find(allows).unwrap_or(Self::FULL)
    }
}

impl TryFrom<f64> for ThrottleLimit {
    type Error = OutOfRange;

    /// Rounds down.
    fn try_from(percent: f64) -> Result<Self, OutOfRange> {
        Ok(Self { percent: OutOfRange::check(percent, Self::RANGE.min, Self::RANGE.max)? as u8 })
    }
}

impl From<ThrottleLimit> for f64 {
    fn from(limit: ThrottleLimit) -> Self {
        limit.percent()
    }
}
