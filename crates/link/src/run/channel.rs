//! What a run can set.

use serde::{Deserialize, Serialize};

use crate::{Reading, Unit};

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
