//! What the user may ask for, and when.

use motorbench_protocol::gdz::Item;

use super::axis::Task;
use super::drive::Drive;
use super::node::Node;
use super::{Action, Bus, Command, Conversation, Gain, Notice, Objection, Order, Parts};
use crate::actuator::{Mode, Zero};
use crate::driver::Context;
use crate::run::Channel;
use crate::{Address, OutOfRange, Progress, Refusal, StopReason, Verb};

/// The address that an action would give its driver.
fn new_address(action: &Action) -> Option<Address> {
    match action {
        Action::Order(Order::Renumber(address)) => Some(*address),
        Action::Write(settings) => {
            Some(settings.iter().find(|it| it.item() == Item::Address)?.value() as Address)
        }
        _ => None,
    }
}

impl<D: Parts> Bus<D> {
    pub(super) fn take_verb(
        &mut self,
        cx: &mut Context,
        id: Address,
        verb: Verb,
    ) -> Result<(), Refusal> {
        let index = self.index_of(id).ok_or(Refusal::NotAnswering)?;
        match verb {
            Verb::Arm(_) | Verb::Set { .. } | Verb::Switch(_) if self.pause.is_some() => {
                return Err(Refusal::Paused);
            }
            Verb::Arm(_) => self.require_no_job()?,
            Verb::Zero => self.require_calm()?,
            _ => {}
        }
        self.nodes[index].obey(cx, verb).or_else(|objection| objection.raise(cx, Some(id)))
    }

    pub(super) fn take_command(
        &mut self,
        cx: &mut Context,
        command: Command,
    ) -> Result<(), Refusal> {
        match command {
            Command::ListHeard => self.list_heard(cx),
            Command::Scan { last } if D::has_address(last) => {
                self.require_calm()?;
                self.list_heard(cx);
                self.scan = Some(Progress { done: 0, total: last });
                self.sought = None;
            }
            Command::Scan { .. } => return Err(Refusal::Unsupported),
            Command::CancelScan => self.scan = None,
            Command::To(id, action) => {
                let index = self.index_of(id).ok_or(Refusal::NotAnswering)?;
                return self
                    .act(cx, index, action)
                    .or_else(|objection| objection.raise(cx, Some(id)));
            }
        }
        Ok(())
    }

    /// A write holds the bus for long, and no stop may wait behind one.
    pub(super) fn require_calm(&self) -> Result<(), Refusal> {
        if self.nodes.iter().any(|node| node.axis.controller.is_armed()) {
            return Err(Refusal::WhileArmed);
        }
        self.require_no_job()
    }

    fn require_no_job(&self) -> Result<(), Refusal> {
        if self.is_shared {
            return Err(Refusal::SharedBus);
        }
        let is_writing = self
            .nodes
            .iter()
            .any(|node| node.conversation.is_writing() || node.axis.joint.pose.is_zeroing());
        if is_writing || self.scan.is_some() { Err(Refusal::Busy) } else { Ok(()) }
    }

    /// Two drivers with one address could not be told apart again, and on RS485 can destroy each other.
    fn is_taken(&self, address: Address, besides: usize) -> bool {
        let mut others = self.nodes.iter().enumerate().filter(|(index, _)| *index != besides);
        others.any(|(_, it)| it.axis.address == address || it.axis.next_address == Some(address))
            || self.unlisted.all().any(|heard| heard == address)
    }

    fn act(&mut self, cx: &mut Context, index: usize, action: Action) -> Result<(), Objection> {
        let axis = &mut self.nodes[index].axis;
        match action {
            Action::SetGearRatio(ratio) => {
                axis.controller.setpoint().map_or(Ok(()), |_| Err(Refusal::WhileArmed))?;
                axis.scale.ratio = Some(ratio);
                axis.joint.shaft = Default::default();
                // The limits that follow this command need the ratings.
                self.nodes[index].watch(cx);
                return Ok(());
            }
            Action::Forget if axis.controller.require_answering().is_err() => {
                axis.controller.require_at_rest()?;
                self.nodes.remove(index);
                return Ok(());
            }
            Action::Forget => return Ok(()),
            _ if axis.identity.is_none() => return Err(Refusal::NotAnswering.into()),
            Action::SetGain(_, value) => drop(OutOfRange::check(value, 0.0, Gain::HIGHEST)?),
            Action::Reload => {}
            Action::Order(Order::ClearFaults) if !axis.controller.is_armed() => {}
            Action::Order(Order::Calibrate) if self.pause.is_some() => {
                return Err(Refusal::Paused.into());
            }
            Action::Order(_) | Action::Write(_) => {
                axis.controller.require_idle()?;
                self.require_calm()?;
            }
        }
        if let Some(taken) = new_address(&action).filter(|new| self.is_taken(*new, index)) {
            return Err(Objection::Own(Notice::IdTaken(taken)));
        }
        let Node { axis, conversation, .. } = &mut self.nodes[index];
        conversation.act(cx, axis, action)
    }
}

impl<D: Parts> Node<D> {
    fn obey(&mut self, cx: &mut Context, verb: Verb) -> Result<(), Objection> {
        let axis = &mut self.axis;
        match verb {
            Verb::Arm(arming) => {
                axis.controller.require_idle()?;
                let mode = self.rated_mode(arming.channel)?;
                self.conversation.prepare_arming(cx.now)?;
                let drive = Drive::start(cx.now, mode, &self.axis.joint);
                self.axis.controller.arm(cx, Task::Driving(drive.into()))?;
            }
            Verb::Set { channel, value, approach } => {
                let (drive, joint) = axis.drive()?;
                let mode = Mode::of(channel).ok_or(Refusal::Unsupported)?;
                drive.motion.set(mode, value, approach, joint)?;
            }
            Verb::Switch(channel) => {
                let mode = self.rated_mode(channel)?;
                let (drive, joint) = self.axis.drive()?;
                drive.switch(cx.now, mode, joint)?;
            }
            Verb::Limit(limit) => {
                axis.scale.ratio.ok_or(Refusal::NeedsGearRatio)?;
                axis.joint.set_limit(limit, axis.driving())?
            }
            Verb::Place(placement) => axis.joint.place(&axis.controller, placement)?,
            Verb::ConfirmPose(near) => axis.joint.confirm_pose(cx, &axis.controller, near)?,
            Verb::Zero => {
                axis.controller.require_idle()?;
                axis.scale.ratio.ok_or(Refusal::NeedsGearRatio)?;
                let pose = &mut axis.joint.pose;
                let position = pose.zero_to_be(axis.joint.shaft)?;
                match self.conversation.write_zero() {
                    true => pose.begin_zeroing(position),
                    false => axis.controller.notify(cx, pose.adopt_zero(Zero::InSetup, position)),
                }
            }
            Verb::Hold => axis.drive()?.0.halt(cx.now),
            Verb::Stop if axis.was_heard => axis.controller.demand_stop(cx, StopReason::Single),
            Verb::Stop => return Err(Objection::Own(Notice::LeftAlone)),
        }
        Ok(())
    }

    fn rated_mode(&self, channel: Channel) -> Result<Mode, Objection> {
        let mode = Mode::of(channel).ok_or(Refusal::Unsupported)?;
        self.axis.scale.ratio.ok_or(Refusal::NeedsGearRatio)?;
        let ratings = self.axis.identity.and(self.axis.joint.ratings).ok_or(Refusal::Busy)?;
        self.axis.joint.allows(Some(mode))?;
        let is_rated = mode != Mode::Torque || ratings.torque.is_some();
        is_rated.then_some(mode).ok_or(Objection::Own(Notice::Unrated(mode)))
    }
}
