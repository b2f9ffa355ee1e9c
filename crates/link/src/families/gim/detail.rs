//! The state of a bus and its drivers.

use serde::{Deserialize, Serialize};

use super::{
    Calibration, Contact, Content, Gain, Indicator, Item, OtherProtocol, Register, Setting,
    WriteState,
};
use crate::actuator::{JointState, Mode};
use crate::families::detail::FamilyDetail;
use crate::run::{Channel, Condition};
use crate::{Address, Bitrate, Knowledge, Preview, Progress, ServoSignal, Unit};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Detail {
    /// In the order in which they were found.
    pub actuators: Vec<ActuatorState>,
    pub scan: Option<Progress>,
    pub foreign_traffic: bool,
    /// The other protocols that have been heard on this bus.
    pub other_protocols: Vec<OtherProtocol>,
    pub bitrate: Bitrate,
}

impl Detail {
    pub fn actuator(&self, id: Address) -> Option<&ActuatorState> {
        self.actuators.iter().find(|actuator| actuator.id == id)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ActuatorState {
    pub id: Address,
    pub contact: Contact,
    pub joint: JointState,
    /// The calibration for which the driver is armed.
    pub calibration: Option<Calibration>,
    /// What the driver replied to the last control command.
    pub feedback: Option<Feedback>,
    /// The firmware is of protocol revision 1.8, so the driver is only read and stopped.
    pub has_old_firmware: bool,
    pub torque_per_amp: Option<f64>,
    pub fast: Vec<Indicator>,
    /// The ratings have been read, so the driver can be armed.
    pub ready: bool,
    /// Reads or writes are under way.
    pub busy: bool,
    /// The registers that have been read.
    pub registers: Vec<(Register, Content)>,
    /// The last batch of writes, in the order of sending.
    pub writes: Vec<(Setting, WriteState)>,
}

impl ActuatorState {
    pub fn content(&self, register: Register) -> Option<Content> {
        self.registers.iter().find(|(known, _)| *known == register).map(|(_, content)| *content)
    }

    pub fn value(&self, item: Item) -> Option<f64> {
        self.content(Register::Item(item))?.value()
    }
}

/// A reply to a control command, in °C, rad, rpm and N·m.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Feedback {
    pub temperature: f64,
    pub position: f64,
    pub speed: f64,
    pub torque: Option<f64>,
}

impl FamilyDetail for Detail {
    fn joints(&self) -> Vec<(Address, JointState)> {
        self.actuators.iter().map(|actuator| (actuator.id, actuator.joint)).collect()
    }

    fn preview(&self, address: Address, channel: Channel, _: Option<ServoSignal>) -> Preview {
        let Some((actuator, mode)) = self.actuator(address).zip(Mode::of(channel)) else {
            return Preview::default();
        };
        let gain = |gain: &Gain| {
            let value = actuator.content(Register::Gain(*gain))?.value()?;
            Some(Condition::new(gain.default_item().name(), value, Unit::None))
        };
        let of_joint = actuator.joint.preview(mode);
        Preview {
            reach: of_joint.reach.filter(|_| actuator.ready),
            conditions: Gain::ALL.iter().filter_map(gain).chain(of_joint.conditions).collect(),
            ..of_joint
        }
    }

    fn knowledge(&self, address: Address) -> Knowledge {
        match self.actuator(address).filter(|actuator| actuator.ready) {
            None => Knowledge::Lacking,
            Some(actuator) if actuator.busy => Knowledge::Enough,
            Some(_) => Knowledge::Complete,
        }
    }

    fn may_still_turn(&self, address: Address) -> bool {
        self.actuator(address).is_none_or(|actuator| actuator.joint.resting_position.is_none())
    }

    fn torque_per_amp(&self) -> Vec<(Address, f64)> {
        let factor = |actuator: &ActuatorState| Some((actuator.id, actuator.torque_per_amp?));
        self.actuators.iter().filter_map(factor).collect()
    }

    fn scan(&self) -> Option<Progress> {
        self.scan
    }

    fn explains_silence(&self) -> bool {
        !self.other_protocols.is_empty()
    }
}
