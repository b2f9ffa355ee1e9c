//! The units in which a file may give times and setpoints.

use std::f64::consts::{PI, TAU};

use motorbench_link::run::Channel;
use serde::{Deserialize, Serialize};

use super::spelling::compact;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ColumnUnit {
    Second,
    Millisecond,
    Microsecond,
    Nanosecond,
    Minute,
    Hour,
    Rpm,
    RadianPerSecond,
    DegreePerSecond,
    TurnPerSecond,
    Percent,
    /// 1 is 100 %. A workbook stores its percentages like this.
    Fraction,
    NewtonMetre,
    Radian,
    Degree,
    Turn,
}

use ColumnUnit::*;

/// The spellings of each unit, as [`compact`] leaves them.
const SPELLINGS: &[(ColumnUnit, &str)] = &[
    (Second, "s sec secs seconds sek sekunden"),
    (Millisecond, "ms msec millis milliseconds millisekunden"),
    (Microsecond, "µs us usec micros microseconds mikrosekunden"),
    (Nanosecond, "ns nsec nanoseconds"),
    (Minute, "min minutes minuten"),
    (Hour, "h hours std stunden"),
    (Rpm, "rpm umin 1min min1 min⁻¹ upm"),
    (RadianPerSecond, "rads radsec"),
    (DegreePerSecond, "°s degs dps grads"),
    (TurnPerSecond, "turnss revs rps"),
    (Percent, "% percent prozent"),
    (NewtonMetre, "nm"),
    (Radian, "rad radians"),
    (Degree, "° deg degrees grad"),
    (Turn, "turns rev umdrehungen"),
];

/// The units of one quantity, each with the factor that converts it into the first of them.
pub type UnitFactors = &'static [(ColumnUnit, f64)];

impl ColumnUnit {
    pub const OF_TIME: UnitFactors = &[
        (Second, 1.0),
        (Millisecond, 1e-3),
        (Microsecond, 1e-6),
        (Nanosecond, 1e-9),
        (Minute, 60.0),
        (Hour, 3600.0),
    ];

    pub fn of_channel(channel: Channel) -> UnitFactors {
        match channel {
            Channel::Signal => &[(Microsecond, 1.0), (Millisecond, 1e3)],
            Channel::Speed => &[
                (Rpm, 1.0),
                (RadianPerSecond, 60.0 / TAU),
                (DegreePerSecond, 1.0 / 6.0),
                (TurnPerSecond, 60.0),
            ],
            Channel::SpeedShare | Channel::Step => &[(Percent, 1.0), (Fraction, 100.0)],
            Channel::Torque => &[(NewtonMetre, 1.0)],
            Channel::Position => &[(Radian, 1.0), (Degree, PI / 180.0), (Turn, TAU)],
        }
    }

    /// The unit that a title may write like this.
    pub fn spelt(text: &str) -> Option<Self> {
        let text = compact(text);
        let is_meant = |spellings: &str| spellings.split(' ').any(|known| known == text);
        SPELLINGS.iter().find(|(_, spellings)| is_meant(spellings)).map(|(unit, _)| *unit)
    }

    /// A spelling of this unit that [`spelt`](Self::spelt) knows.
    pub(super) fn spelling(self) -> &'static str {
        let spellings = SPELLINGS.iter().find(|(unit, _)| *unit == self);
        match self {
            RadianPerSecond => "rad/s",
            DegreePerSecond => "°/s",
            TurnPerSecond => "turns/s",
            _ => spellings.and_then(|(_, all)| all.split(' ').next()).unwrap_or_default(),
        }
    }

    /// `None` if this unit is not among `units`.
    pub fn factor(self, units: UnitFactors) -> Option<f64> {
        units.iter().find(|(unit, _)| *unit == self).map(|(_, factor)| *factor)
    }

    /// The unit in which this number counts from 1970 to a day between 2001 and 2286.
    pub(super) fn of_epoch(number: f64) -> Option<Self> {
        let fits = |(_, factor): &&(Self, f64)| (1e9..1e10).contains(&(number * factor));
        Self::OF_TIME[..4].iter().find(fits).map(|(unit, _)| *unit)
    }
}
