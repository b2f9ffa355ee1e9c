//! What the user says about a connection, and each family's part of that.

use std::ops::RangeInclusive;
use std::time::Duration;

use motorbench_protocol::can::slcan;
use serde::{Deserialize, Serialize};

use super::slr::{self, FloatOrder, Sensors};
use super::{Family, gdz, geared};
use crate::actuator::GearRatio;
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
    /// Asks for a search that tells the families apart which are sold as one, and finds their rates.
    /// `family` counts if that finds nothing.
    pub identifies: bool,
    pub rate: Rate,
    /// The first controller to ask on a bus. `None` is the family's default.
    pub id: Option<Address>,
    pub via: Via,
    pub bitrate: Bitrate,
    /// The rate to a CAN adapter, or to a device that has several. `None` is the usual one.
    pub serial_rate: Option<u32>,
    pub addressing: gdz::Addressing,
    /// That of the first controller on a bus.
    pub gear_ratio: Option<GearRatio>,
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
            identifies: false,
            rate: Rate::default(),
            id: None,
            via: Via::default(),
            bitrate: family.descriptor().can_bitrate.unwrap_or_default(),
            serial_rate: None,
            addressing: gdz::Addressing::default(),
            gear_ratio: None,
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
        // The ratio was given for the address that the user has named.
        let gear_ratio = self.gear_ratio.filter(|_| self.id.is_none() || self.id == id);
        Self { family, id, gear_ratio, detect: None, identifies: false, ..self }
    }

    /// This profile with all that `other` says about what is on the port, and how to reach it.
    pub fn with_line_of(self, other: Self) -> Self {
        let Self { rate, voltage_class, sensors, float_order, .. } = self;
        Self { rate, voltage_class, sensors, float_order, ..other }
    }

    /// The addresses on the bus, or `None` if a port has only one controller.
    pub fn addresses(&self) -> Option<RangeInclusive<Address>> {
        (self.family.descriptor().addresses)(self.via)
    }

    /// The line speed at which to open the port.
    pub fn baud_rate(&self) -> u32 {
        let own = self.family.descriptor().baud_rates;
        let rate = match self.is_on_can() {
            true => self.serial_rate.or(self.via.baud_rate()),
            false => self.serial_rate.filter(|rate| own.contains(rate)).or(own.first().copied()),
        };
        rate.unwrap_or(slcan::BAUD_RATE)
    }

    /// Whether the port leads to a CAN adapter.
    pub fn is_on_can(&self) -> bool {
        self.family.descriptor().can_bitrate.is_some() && self.via.is_can()
    }

    /// Whether the family has only CAN, and the port does not lead to a CAN adapter.
    pub fn lacks_line(&self) -> bool {
        self.family.descriptor().baud_rates.is_empty() && !self.via.is_can()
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

impl From<Profile> for geared::Setup {
    fn from(profile: Profile) -> Self {
        let Profile { addressing, gear_ratio, .. } = profile;
        Self { place: profile.into(), baud_rate: profile.baud_rate(), addressing, gear_ratio }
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
