//! What a run can set.

use serde::{Deserialize, Serialize};

use crate::{OutOfRange, Reading, Unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Channel {
    Signal,
    Speed,
    /// The SLR does not report its speed limit, so its control panel takes a share of that.
    SpeedShare,
    Torque,
    Position,
    Step,
}

/// The setpoints that a controller takes at present.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reach {
    pub min: f64,
    pub max: f64,
    /// The fastest ramp, per second.
    pub steepest: f64,
}

impl Reach {
    /// For a limit or a setpoint that went through a change of unit, or through a file.
    const SLACK: f64 = 1e-7;

    pub(crate) fn between(min: f64, max: f64) -> Self {
        Self { min, max, steepest: f64::INFINITY }
    }

    pub(crate) fn check(self, value: f64) -> Result<(), OutOfRange> {
        let Self { min, max, .. } = self;
        let is_within = (min - Self::SLACK..=max + Self::SLACK).contains(&value);
        if is_within { Ok(()) } else { Err(OutOfRange { min, max }) }
    }
}

impl Channel {
    /// The reading after which the channel is named.
    pub fn reading(self) -> Reading {
        match self {
            Self::Signal => Reading::Signal,
            Self::Speed | Self::SpeedShare => Reading::Speed,
            Self::Torque => Reading::Torque,
            Self::Position => Reading::Position,
            Self::Step => Reading::Step,
        }
    }

    pub fn unit(self) -> Unit {
        if self == Self::SpeedShare { Unit::Percent } else { self.reading().unit() }
    }

    /// The reading that shows how the motor follows.
    pub fn response(self) -> Reading {
        if self == Self::Signal { Reading::Speed } else { self.reading() }
    }
}
