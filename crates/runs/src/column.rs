//! What the title of a column means.

use std::f64::consts::{PI, TAU};

use motorbench_link::run::Channel;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Quantity {
    Time,
    Setpoint(Channel),
}

/// Spellings, and what one of them is in the quantity's own unit.
type Units = &'static [(&'static str, f64)];

const SECONDS: Units = &[
    ("s sec secs seconds sek sekunden", 1.0),
    ("ms msec milliseconds", 1e-3),
    ("min minutes minuten", 60.0),
    ("h hours", 3600.0),
];
const PERCENT: Units = &[("% percent prozent", 1.0)];

/// Names and units are spelt as [`compact`] leaves them.
const QUANTITIES: &[(Quantity, &str, Units)] = &[
    (Quantity::Time, "time zeit", SECONDS),
    (
        Quantity::Setpoint(Channel::Signal),
        "signal servosignal",
        &[("µs μs us usec", 1.0), ("ms", 1e3)],
    ),
    (
        Quantity::Setpoint(Channel::Speed),
        "speed targetspeed drehzahl",
        &[("rpm umin 1min upm", 1.0), ("rads", 60.0 / TAU)],
    ),
    (Quantity::Setpoint(Channel::SpeedShare), "speed targetspeed drehzahl", PERCENT),
    (Quantity::Setpoint(Channel::Torque), "torque targettorque drehmoment", &[("nm", 1.0)]),
    (
        Quantity::Setpoint(Channel::Position),
        "position targetposition",
        &[("rad", 1.0), ("° deg degrees grad", PI / 180.0), ("turns rev", TAU)],
    ),
    (Quantity::Setpoint(Channel::Step), "step speedstep fahrstufe", PERCENT),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Column {
    pub index: usize,
    pub quantity: Quantity,
    /// `None` for a unit that is not known.
    pub factor: Option<f64>,
}

fn compact(text: &str) -> String {
    text.to_lowercase().replace(|c: char| c.is_whitespace() || "_-()[]/·.*:#".contains(c), "")
}

fn factor(units: Units, spelling: &str) -> Option<f64> {
    let is_meant = |spellings: &str| spellings.split(' ').any(|known| known == spelling);
    units.iter().find(|(spellings, _)| is_meant(spellings)).map(|(_, factor)| *factor)
}

impl Column {
    /// `None` for a column that is of no concern.
    pub fn titled(index: usize, title: &str) -> Option<Self> {
        let (whole, bare) = (compact(title), compact(title.split(['(', '[']).next()?));
        let mut found = None;
        for &(quantity, names, units) in QUANTITIES {
            for name in names.split(' ') {
                let Some(unit) = whole.strip_prefix(name) else { continue };
                let factor = factor(units, unit.strip_prefix("in").unwrap_or(unit));
                let factor = factor.or(unit.is_empty().then_some(1.0));
                if factor.is_some() {
                    return Some(Self { index, quantity, factor });
                } else if bare == name {
                    found = found.or(Some(Self { index, quantity, factor }));
                }
            }
        }
        found
    }

    /// The factor of a unit that stands in a cell.
    pub fn factor_of(self, unit: &str) -> Option<f64> {
        let (.., units) = QUANTITIES.iter().find(|(quantity, ..)| *quantity == self.quantity)?;
        factor(units, &compact(unit))
    }
}
