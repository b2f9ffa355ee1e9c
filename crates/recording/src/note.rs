//! What a recording says beside the bytes on the wire.
//!
//! These types are the format: notes are stored as JSON, by the names that they have here.

use motorbench_link::actuator::{Bearing, GearRatio};
use motorbench_link::slr::{FloatOrder, Sensors};
use motorbench_link::{
    Address, Circumstances, ControllerState, Family, Health, Notice, Profile, Rate, Register,
    Snapshot, Unit, Via, VoltageClass,
};
use serde::{Deserialize, Serialize};

use crate::{Corrections, stored};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Note {
    Port(Box<PortNote>),
    Event {
        address: Option<Address>,
        #[serde(with = "stored")]
        notice: Notice,
    },
    Setpoint {
        address: Address,
        value: f64,
        #[serde(with = "stored")]
        unit: Unit,
    },
    /// A controller's settings are read only once. This note repeats them for whoever has only a recording's end.
    Registers {
        address: Address,
        #[serde(with = "stored")]
        values: Vec<(Register, f64)>,
    },
}

impl Note {
    pub fn address(&self) -> Option<Address> {
        match self {
            Self::Port(_) => None,
            Self::Event { address, .. } => *address,
            Self::Setpoint { address, .. } | Self::Registers { address, .. } => Some(*address),
        }
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// A port's settings and state, until the next such note.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct PortNote {
    /// What the page calls the port.
    #[serde(skip_serializing_if = "is_default")]
    pub number: Option<usize>,
    /// `None` while the device is being detected.
    #[serde(with = "stored")]
    pub device: Option<Family>,
    #[serde(skip_serializing_if = "is_default", with = "stored")]
    pub via: Via,
    #[serde(with = "stored")]
    pub rate: Rate,
    #[serde(skip_serializing_if = "is_default", with = "stored")]
    pub voltage_class: Option<VoltageClass>,
    #[serde(skip_serializing_if = "is_default", with = "stored")]
    pub sensors: Sensors,
    #[serde(skip_serializing_if = "is_default", with = "stored")]
    pub float_order: Option<FloatOrder>,
    #[serde(skip_serializing_if = "is_default")]
    pub torque_per_amp: Vec<(Address, f64)>,
    #[serde(skip_serializing_if = "is_default", with = "stored")]
    pub gear_ratios: Vec<(Address, GearRatio)>,
    /// For each joint that has a zero, a direction or a range.
    #[serde(skip_serializing_if = "is_default", with = "stored")]
    pub bearings: Vec<(Address, Bearing)>,
    /// A surprising reading was asked for again, so it counts only if the next one bears it out.
    #[serde(skip_serializing_if = "is_default")]
    pub asks_again: bool,
    /// Vendor and product ID.
    pub adapter: Option<[u16; 2]>,
    #[serde(skip_serializing_if = "is_default")]
    pub demo: bool,
    /// What the user calls the controllers on a bus.
    #[serde(skip_serializing_if = "is_default")]
    pub names: Vec<(Address, String)>,
    #[serde(with = "stored")]
    pub controllers: Vec<ControllerState>,
    #[serde(with = "stored")]
    pub health: Health,
}

impl PortNote {
    pub(crate) fn update(&mut self, snapshot: Snapshot) {
        let Snapshot { profile, health, controllers, detail, .. } = snapshot;
        self.device = profile.device().map(|device| device.family);
        Profile {
            via: self.via,
            rate: self.rate,
            voltage_class: self.voltage_class,
            sensors: self.sensors,
            float_order: self.float_order,
            ..
        } = profile;
        self.torque_per_amp = detail.torque_per_amp();
        self.gear_ratios = detail.gear_ratios();
        self.bearings = detail.bearings();
        self.controllers = controllers;
        self.asks_again = true;
        let tenths = |figure: f64| (figure * 10.0).round() / 10.0;
        self.health = Health {
            polls_per_second: health.polls_per_second.map(tenths),
            round_trip_ms: health.round_trip_ms.map(tenths),
            ..health
        };
    }

    pub(crate) fn correct(&mut self, corrections: &Corrections) {
        self.voltage_class = corrections.voltage_class.or(self.voltage_class);
        self.sensors = corrections.sensors.unwrap_or(self.sensors);
        self.float_order = corrections.float_order.unwrap_or(self.float_order);
        self.gear_ratios
            .retain(|(address, _)| corrections.gear_ratios.iter().all(|it| it.0 != *address));
        self.gear_ratios.extend(&corrections.gear_ratios);
    }

    pub fn profile(&self) -> Option<Profile> {
        let Self { rate, via, voltage_class, sensors, float_order, .. } = *self;
        Some(Profile {
            rate,
            via,
            voltage_class,
            sensors,
            float_order,
            ..Profile::new(self.device?)
        })
    }

    pub(crate) fn circumstances(&self) -> Circumstances {
        Circumstances {
            controllers: self.controllers.clone(),
            torque_per_amp: self.torque_per_amp.clone(),
            gear_ratios: self.gear_ratios.clone(),
            bearings: self.bearings.clone(),
            asks_again: self.asks_again,
        }
    }

    pub fn name(&self, address: Address) -> Option<&str> {
        self.names.iter().find(|(named, _)| *named == address).map(|(_, name)| name.as_str())
    }
}

/// Names the devices, for a list of recordings.
pub(crate) fn title<'a>(ports: impl Iterator<Item = &'a PortNote>) -> String {
    let name = |note: &PortNote| {
        let name = note.device.map_or("?", |family| family.name()).to_uppercase();
        if note.demo { name + " (demo)" } else { name }
    };
    ports.map(name).collect::<Vec<_>>().join(", ")
}
