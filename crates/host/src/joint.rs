//! A joint's zero, direction and range.

use std::time::Duration;

use motorbench_backup::setup::Joint;
use motorbench_link::actuator::{self, JointState, Placement};
use motorbench_link::{Intent, Notice, Refusal, Verb, geared};

use crate::connection::VALUE_PATIENCE;
use crate::engine::PORT;
use crate::shared::View;
use crate::{Connection, Error};

/// The link gives up on a proof before this, even if it has to undo its write.
const ZERO_PATIENCE: Duration = Duration::from_secs(25);

fn joint(view: &View) -> Option<JointState> {
    view.port.detail.joint(view.address())
}

impl Connection {
    /// An actuator's placement and whether it knows its pose. It waits a moment for the shaft to
    /// stand and for its position to be read.
    pub fn joint(&self) -> Result<JointState, Error> {
        joint(&self.shared.look()).ok_or(Error::Refused(Refusal::Unsupported))?;
        self.wait_until_rated(self.state().address)?;
        self.wait_for(VALUE_PATIENCE, |view| joint(view).filter(|joint| joint.is_steady))?;
        joint(&self.shared.look()).ok_or(Error::Refused(Refusal::NotAnswering))
    }

    /// [Selects](Self::select) a set-up's joint, and gives it its gear ratio and its placement.
    /// Nothing is written to the driver.
    pub fn set_up(&mut self, joint: &Joint) -> Result<(), Error> {
        if joint.family != self.family() {
            return Err(Error::OtherDriver(joint.family));
        }
        self.select(joint.id)?;
        joint.gear_ratio.map_or(Ok(()), |ratio| self.set_gear_ratio(ratio))?;
        self.place(joint.placement)
    }

    /// For a GDZ or an ODrive-style driver. The option `gear` does this for the first on a bus.
    pub fn set_gear_ratio(&mut self, ratio: actuator::GearRatio) -> Result<(), Error> {
        let command =
            geared::Command::To(self.state().address, geared::Action::SetGearRatio(ratio));
        self.intend(Intent::Command(PORT, command.into())).map(drop)
    }

    /// Positions count from this placement's zero from now on, and targets stay within its range.
    pub fn place(&mut self, placement: Placement) -> Result<(), Error> {
        self.tell(self.state().address, Verb::Place(placement))
    }

    /// Says that a joint which [has lost its pose](JointState::has_lost_pose) stands near this
    /// position, in rad. **It has to be right within half a turn of the encoder.**
    pub fn confirm_pose(&mut self, position: f64) -> Result<(), Error> {
        self.joint()?;
        self.tell(self.state().address, Verb::ConfirmPose(position))
    }

    /// Makes the present pose zero, **for good** where the driver can store one, and reads the
    /// position back. The placement says where the zero is kept. Keep it for the next connection.
    pub fn zero(&mut self) -> Result<Placement, Error> {
        self.wait_for_settings()?;
        self.joint()?;
        self.tell(self.state().address, Verb::Zero)?;
        let placement =
            self.wait_for(ZERO_PATIENCE, |view| joint(view).filter(|it| !it.is_zeroing))?;
        let is_unproven =
            |notice: &Notice| *notice == Notice::Joint(actuator::Notice::ZeroUnproven);
        let view = self.shared.look();
        let last = view.recent.iter().rfind(|entry| matches!(entry.notice, Notice::Joint(_)));
        match (placement, last.filter(|entry| is_unproven(&entry.notice))) {
            (Some(joint), None) => Ok(joint.placement),
            _ => Err(Error::Objection(Notice::Joint(actuator::Notice::ZeroUnproven))),
        }
    }
}
