use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::gim::{Bitrate, Via};
use crate::sinus::ThrottleLimit;
use crate::slr::{FloatOrder, Sensors};
use crate::{Address, Family, Found, OutOfRange, VoltageClass};

/// What the user says about a connection.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Profile {
    pub family: Family,
    /// Asks for detection, starting with this guess. `family` does not count until that is done.
    pub detect: Option<Found>,
    pub rate: Rate,
    /// The first controller to ask on a bus. `None` is the family's default.
    pub id: Option<Address>,
    pub via: Via,
    pub bitrate: Bitrate,
    /// Between the computer and a CAN adapter. `None` is the usual one for its kind.
    pub adapter_baud_rate: Option<u32>,
    pub throttle_limit: ThrottleLimit,
    pub voltage_class: Option<VoltageClass>,
    pub sensors: Sensors,
    /// `None` leaves it to detection.
    pub float_order: Option<FloatOrder>,
}

impl Profile {
    pub fn new(family: Family) -> Self {
        Self {
            family,
            detect: None,
            rate: Rate::default(),
            id: None,
            via: Via::default(),
            bitrate: Bitrate::default(),
            adapter_baud_rate: None,
            throttle_limit: ThrottleLimit::FULL,
            voltage_class: None,
            sensors: Sensors::default(),
            float_order: None,
        }
    }
}

/// How often a controller is polled.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rate {
    per_second: Option<f64>,
}

impl Rate {
    /// The next request follows each reply at once.
    pub const MAX: Self = Self { per_second: None };
    pub const RANGE: OutOfRange = OutOfRange { min: 1.0, max: 1000.0 };

    pub fn per_second(count: f64) -> Result<Self, OutOfRange> {
        Ok(Self { per_second: Some(OutOfRange::check(count, Self::RANGE.min, Self::RANGE.max)?) })
    }

    /// Polls per second, or `None` for [`MAX`](Self::MAX).
    pub fn get(self) -> Option<f64> {
        self.per_second
    }

    pub(crate) fn interval(self) -> Duration {
        self.per_second.map_or(Duration::ZERO, |count| Duration::from_micros((1e6 / count) as u64))
    }
}

impl Default for Rate {
    fn default() -> Self {
        Self { per_second: Some(50.0) }
    }
}
