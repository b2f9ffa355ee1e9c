//! The state of a bus and its controllers.

use serde::{Deserialize, Serialize};

use super::{Direction, Setting, Settings, Step};
use crate::families::detail::FamilyDetail;
use crate::run::{Channel, Condition, Reach, directed};
use crate::{Address, Preview, Progress, ServoSignal};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Detail {
    pub stations: Vec<StationState>,
    pub scan: Option<Progress>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct StationState {
    pub address: Address,
    /// What we send, while armed.
    pub throttle: Option<Throttle>,
    /// What arming will send.
    pub wanted: Settings,
    pub reported: Option<Reported>,
    /// The values that were last acknowledged in a Setup.
    pub setup_sent: Option<Settings>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Throttle {
    pub step: Step,
    pub direction: Direction,
    pub settings: Settings,
}

/// What the last reply said, beside its readings and faults.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reported {
    pub direction: Direction,
    pub moving: bool,
    pub fan_running: bool,
    pub byte_7: u8,
    pub device_type: u8,
    pub software_version: u8,
}

impl Detail {
    pub fn station(&self, address: Address) -> Option<StationState> {
        self.stations.iter().copied().find(|station| station.address == address)
    }
}

impl StationState {
    /// The direction that is sent, or else the one that arming would keep.
    pub fn direction(self) -> Option<Direction> {
        let wanted = self.throttle.map(|throttle| throttle.direction);
        wanted.or(self.reported.map(|reported| reported.direction))
    }

    fn condition(self, setting: Setting) -> Condition {
        let settings = self.throttle.map_or(self.wanted, |throttle| throttle.settings);
        Condition::new(setting.code(), settings.get(setting), setting.unit())
    }
}

impl FamilyDetail for Detail {
    fn setpoints(&self) -> Vec<(Address, Channel, f64)> {
        let step = |station: &StationState| {
            let Throttle { step, direction, .. } = station.throttle?;
            let percent = directed(step.percent(), direction == Direction::Left);
            Some((station.address, Channel::Step, percent))
        };
        self.stations.iter().filter_map(step).collect()
    }

    fn channel(&self, _: Address) -> Option<Channel> {
        Some(Channel::Step)
    }

    fn conditions(&self, address: Address) -> Vec<Condition> {
        let armed = self.station(address).filter(|station| station.throttle.is_some());
        armed
            .into_iter()
            .flat_map(|it| Setting::DRIVE.map(|setting| it.condition(setting)))
            .collect()
    }

    fn preview(&self, address: Address, _: Channel, _: Option<ServoSignal>) -> Preview {
        let station = self.station(address);
        let settings = Setting::DRIVE.into_iter().chain(Setting::SETUP);
        Preview {
            reach: Some(Reach { min: 0.0, max: 100.0, steepest: f64::INFINITY }),
            rest: Some(0.0),
            conditions: settings.filter_map(|setting| Some(station?.condition(setting))).collect(),
            is_reversed: station.and_then(StationState::direction) == Some(Direction::Left),
            ..Preview::default()
        }
    }
}
