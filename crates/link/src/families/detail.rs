//! What shared code asks of a family's own state.

use crate::actuator::{Bearing, GearRatio, JointState, Mode};
use crate::run::{Channel, Condition};
use crate::{Address, Knowledge, Preview, Progress, ServoSignal};

/// The part of a port's state that is particular to its family.
pub trait FamilyDetail {
    /// What is known of each robot joint. The defaults below follow from it.
    fn joints(&self) -> Vec<(Address, JointState)> {
        Vec::new()
    }

    fn joint(&self, address: Address) -> Option<JointState> {
        self.joints().into_iter().find(|(own, _)| *own == address).map(|(_, joint)| joint)
    }

    /// What is being sent to each controller that we drive. It is negative while a direction switch
    /// is reversed.
    fn setpoints(&self) -> Vec<(Address, Channel, f64)> {
        let target = |(address, joint): (Address, JointState)| {
            Some((address, joint.driving?.mode.channel(), joint.driving?.target?))
        };
        self.joints().into_iter().filter_map(target).collect()
    }

    /// What an armed controller follows. `None` while it is on its way to rest, or calibrates.
    fn channel(&self, address: Address) -> Option<Channel> {
        let driving = self.joint(address)?.driving?;
        driving.target.and(Some(driving.mode.channel()))
    }

    /// The gains and limits that hold for an armed controller.
    fn conditions(&self, address: Address) -> Vec<Condition> {
        let driving = self.joint(address).and_then(|joint| joint.driving);
        let mode = driving.map_or(Mode::Speed, |driving| driving.mode);
        self.preview(address, mode.channel(), None).conditions
    }

    /// What holds while the controller is armed for `channel`, or would with this idle signal.
    fn preview(&self, address: Address, channel: Channel, idle: Option<ServoSignal>) -> Preview;
    fn knowledge(&self, _address: Address) -> Knowledge {
        Knowledge::Complete
    }
    /// Whether a shaft that nothing else would stop has yet to be seen standing.
    fn may_still_turn(&self, _address: Address) -> bool {
        false
    }
    /// For each controller that counts before its gear, as far as the user has given them.
    fn gear_ratios(&self) -> Vec<(Address, GearRatio)> {
        Vec::new()
    }

    /// For each joint whose numbers are not simply its driver's.
    fn bearings(&self) -> Vec<(Address, Bearing)> {
        let bearings = self.joints().into_iter().map(|(address, joint)| (address, joint.bearing));
        bearings.filter(|(_, bearing)| *bearing != Bearing::default()).collect()
    }

    /// For each controller whose configuration says so, in N·m/A.
    fn torque_per_amp(&self) -> Vec<(Address, f64)> {
        Vec::new()
    }
    /// How far a scan of the bus has come, while there is one.
    fn scan(&self) -> Option<Progress> {
        None
    }
    /// Whether the detail says why no controller answers, as when another protocol has been heard.
    fn explains_silence(&self) -> bool {
        false
    }
}
