//! What the user says about a connection, and each family's part of that.

use std::ops::RangeInclusive;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::Family;
use super::slr::{self, FloatOrder, Sensors};
use crate::driver::Place;
use crate::{Address, Bitrate, Rate, Via, VoltageClass};

/// A controller that has answered detection.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Found {
    pub family: Family,
    pub id: Option<Address>,
}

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
    /// The rate between the computer and a CAN adapter. `None` is the usual one for its kind.
    pub adapter_baud_rate: Option<u32>,
    pub voltage_class: Option<VoltageClass>,
    pub sensors: Sensors,
    /// `None` leaves the order to detection.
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
            voltage_class: None,
            sensors: Sensors::default(),
            float_order: None,
        }
    }

    /// The chosen device. `None` while the profile asks for detection.
    pub fn device(&self) -> Option<Found> {
        self.detect.is_none().then_some(Found { family: self.family, id: self.id })
    }

    /// This profile once detection has found a device.
    pub fn with_device(self, Found { family, id }: Found) -> Self {
        Self { family, id, detect: None, ..self }
    }

    /// The addresses on the bus, or `None` if a port has only one controller.
    pub fn addresses(&self) -> Option<RangeInclusive<Address>> {
        (self.family.descriptor().addresses)(self.via)
    }

    /// The line speed at which to open the port.
    pub fn baud_rate(&self) -> u32 {
        let of_adapter = self.adapter_baud_rate.or(self.via.baud_rate());
        of_adapter.filter(|_| self.is_on_can()).unwrap_or(self.family.descriptor().baud_rate)
    }

    /// Whether the port leads to a CAN adapter, behind which nothing can be detected.
    pub fn is_on_can(&self) -> bool {
        self.family.descriptor().speaks_can && self.via.is_can()
    }

    /// How long an observed value stays fresh. On a bus, it waits for others' turns.
    pub fn freshness(&self) -> Duration {
        self.rate.interval() + self.family.descriptor().freshness_margin
    }
}

impl From<Profile> for Place {
    fn from(Profile { via, bitrate, id, .. }: Profile) -> Self {
        Self { via, bitrate, id }
    }
}

impl From<Profile> for Option<VoltageClass> {
    fn from(profile: Profile) -> Self {
        profile.voltage_class
    }
}

impl From<Profile> for slr::Setup {
    fn from(Profile { sensors, float_order, .. }: Profile) -> Self {
        Self { sensors, float_order }
    }
}
