//! The state of a bus and its drivers.

use motorbench_protocol::gdz::{Item, Setting, Version};
use serde::{Deserialize, Serialize};

use super::{Gain, Order};
use crate::actuator::{GearRatio, JointState, Mode};
use crate::families::detail::FamilyDetail;
use crate::run::{Channel, Condition};
use crate::{Address, Content, Knowledge, Preview, Progress, ServoSignal, Unit, WriteState};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Detail {
    pub drivers: Vec<DriverState>,
    /// Drivers that are heard, but have not been taken on.
    pub unlisted: Vec<Address>,
    pub scan: Option<Progress>,
    /// Another protocol or another host is heard, so nothing but stops is sent.
    pub is_shared: bool,
}

/// Which driver it is.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Identity {
    Gdz(Version),
    /// SteadyWin's ODrive-style firmware, from 0.5.12 on. Not every build tells more about itself.
    SteadyWin {
        firmware: Option<[u8; 3]>,
        serial_number: Option<u32>,
    },
    Odrive06([u8; 3]),
    /// A genuine ODrive 0.5, or SteadyWin's firmware before 0.5.12. Nothing tells them apart.
    Odrive05,
}

impl Identity {
    /// What no other driver has, in hex.
    pub fn serial_number(self) -> Option<String> {
        let bytes = match self {
            Self::Gdz(version) => version.serial_number?.to_vec(),
            Self::SteadyWin { serial_number, .. } => serial_number?.to_be_bytes().into(),
            Self::Odrive06(_) | Self::Odrive05 => return None,
        };
        // One byte over and over is memory that was never written.
        let is_own = bytes.iter().any(|byte| *byte != bytes[0]);
        is_own.then(|| bytes.iter().map(|byte| format!("{byte:02X}")).collect())
    }
}

/// What a driver says that it does, whoever has told it to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Activity {
    Off,
    /// With the mode, if the driver names it.
    Controlling(Option<Mode>),
    Calibrating,
    Homing,
    /// With the maker's number.
    Other(u8),
}

/// Whether the driver takes the power off once no more targets come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Timeout {
    /// Arming will try to set it.
    Untried,
    /// It was set to this many ms, and has read back so.
    Proven(u16),
    Lacking,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DriverState {
    pub id: Address,
    /// A driver has been heard at this address.
    pub was_heard: bool,
    pub identity: Option<Identity>,
    pub joint: JointState,
    pub gear_ratio: Option<GearRatio>,
    /// In N·m/A, at the shaft that the driver counts.
    pub torque_constant: Option<f64>,
    pub activity: Option<Activity>,
    pub is_calibrating: bool,
    pub timeout: Timeout,
    /// Reads or writes are under way.
    pub busy: bool,
    /// What this firmware is known to do on this line. Renumbering is listed with the present ID.
    pub orders: Vec<Order>,
    /// Those that can be set, each with its value if that is known.
    pub gains: Vec<(Gain, Option<f64>)>,
    pub contents: Vec<(Item, Content)>,
    /// The last batch of writes, in the order of sending.
    pub writes: Vec<(Setting, WriteState)>,
}

impl Detail {
    pub fn driver(&self, id: Address) -> Option<&DriverState> {
        self.drivers.iter().find(|driver| driver.id == id)
    }
}

impl FamilyDetail for Detail {
    fn joints(&self) -> Vec<(Address, JointState)> {
        self.drivers.iter().map(|driver| (driver.id, driver.joint)).collect()
    }

    fn preview(&self, address: Address, channel: Channel, _: Option<ServoSignal>) -> Preview {
        let Some((driver, mode)) = self.driver(address).zip(Mode::of(channel)) else {
            return Preview::default();
        };
        let gains = (driver.gains.iter())
            .filter_map(|(gain, value)| Some(Condition::new(gain.name(), (*value)?, Unit::None)));
        let ratio = driver.gear_ratio.map(|it| Condition::new("gear-ratio", it.get(), Unit::None));
        let of_joint = driver.joint.preview(mode);
        Preview {
            reach: of_joint.reach.filter(|_| driver.joint.ratings.is_some()),
            conditions: gains.chain(of_joint.conditions).chain(ratio).collect(),
            lacks_gear_ratio: driver.gear_ratio.is_none(),
            is_located_by_arming: mode == Mode::Position
                && matches!(driver.identity, Some(Identity::SteadyWin { .. } | Identity::Odrive05)),
            ..of_joint
        }
    }

    fn knowledge(&self, address: Address) -> Knowledge {
        match self.driver(address) {
            Some(DriverState { identity: Some(_), busy: false, .. }) => Knowledge::Complete,
            _ => Knowledge::Lacking,
        }
    }

    fn gear_ratios(&self) -> Vec<(Address, GearRatio)> {
        self.drivers.iter().filter_map(|driver| Some((driver.id, driver.gear_ratio?))).collect()
    }

    fn torque_per_amp(&self) -> Vec<(Address, f64)> {
        self.drivers
            .iter()
            .filter_map(|driver| Some((driver.id, driver.torque_constant?)))
            .collect()
    }

    fn may_still_turn(&self, address: Address) -> bool {
        self.joint(address).is_some_and(|joint| joint.is_turning)
    }

    fn scan(&self) -> Option<Progress> {
        self.scan
    }

    fn explains_silence(&self) -> bool {
        self.is_shared
    }
}
