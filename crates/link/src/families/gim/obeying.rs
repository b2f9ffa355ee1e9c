//! What the user may ask for, and when.

use super::actuator::Actuator;
use super::driver::Bus;
use super::sequence::{Sequence, Task};
use super::{Action, Command, DEFAULT_ID, Item, Notice, Order, Setting, highest_id, item_limits};
use crate::actuator::Mode;
use crate::driver::{self, Context};
use crate::{Address, Instant, OutOfRange, Progress, Refusal, StopReason, Verb};

type Objection = driver::Objection<Notice>;

fn written(settings: &[Setting], item: Item) -> Option<f64> {
    settings.iter().find(|setting| setting.item() == item).map(|setting| setting.value())
}

impl Bus {
    pub(super) fn take_verb(
        &mut self,
        cx: &mut Context,
        id: Address,
        verb: Verb,
    ) -> Result<(), Refusal> {
        let index = self.index_of(id)?;
        match verb {
            Verb::Arm(_) | Verb::Set { .. } | Verb::Switch(_) if self.pause.is_some() => {
                return Err(Refusal::Paused);
            }
            Verb::Arm(_) if self.matcher.hears_odrive(cx.now) => return Err(Refusal::SharedBus),
            Verb::Arm(_) => self.require_no_job()?,
            Verb::Zero => self.require_calm()?,
            _ => {}
        }
        self.actuators[index].obey(cx, verb).or_else(|objection| objection.raise(cx, Some(id)))
    }

    pub(super) fn take_command(
        &mut self,
        cx: &mut Context,
        command: Command,
    ) -> Result<(), Refusal> {
        match command {
            Command::Scan { last } => self.begin_scan(last).or_else(|it| it.raise(cx, None)),
            Command::CancelScan => {
                self.scan = None;
                Ok(())
            }
            Command::To(id, action) => {
                self.act(cx, self.index_of(id)?, action).or_else(|it| it.raise(cx, Some(id)))
            }
        }
    }

    fn index_of(&self, id: Address) -> Result<usize, Refusal> {
        self.actuators.iter().position(|actuator| actuator.id() == id).ok_or(Refusal::NotAnswering)
    }

    fn begin_scan(&mut self, last: Address) -> Result<(), Objection> {
        OutOfRange::check(last.into(), 1.0, highest_id(self.matcher.via).into())?;
        self.require_calm()?;
        if self.matcher.has_foreign_traffic() {
            return Err(Objection::Own(Notice::ForeignTraffic));
        }
        self.scan = Some(Progress { done: 0, total: last });
        self.sought = None;
        Ok(())
    }

    /// A write holds the bus for long, and no stop may wait behind one.
    pub(super) fn require_calm(&self) -> Result<(), Refusal> {
        if self.actuators.iter().any(|actuator| actuator.controller.is_armed()) {
            return Err(Refusal::WhileArmed);
        }
        self.require_no_job()
    }

    fn require_no_job(&self) -> Result<(), Refusal> {
        let has_job = self.scan.is_some()
            || self
                .actuators
                .iter()
                .any(|it| it.registers.is_writing() || it.joint.pose.is_zeroing());
        if has_job { Err(Refusal::Busy) } else { Ok(()) }
    }

    fn act(&mut self, cx: &mut Context, index: usize, action: Action) -> Result<(), Objection> {
        let mut new_ids = Vec::new();
        match &action {
            Action::Calibrate(_) if self.pause.is_some() => {
                return Err(Refusal::Paused.into());
            }
            Action::Calibrate(_) => self.require_no_job()?,
            Action::Order(Order::AcknowledgeFaults) => {}
            Action::Write(_) | Action::Order(_) => {
                self.require_calm()?;
                self.actuators[index].controller.require_idle()?;
                if let Action::Write(settings) = &action {
                    self.check_values(&self.actuators[index], settings).map_err(Objection::Own)?;
                }
                new_ids = self.check_ids(cx.now, &self.actuators[index], &action)?;
            }
            Action::Forget if self.actuators[index].controller.require_answering().is_err() => {
                return Ok(self.forget(index)?);
            }
            _ => {}
        }
        let actuator = &mut self.actuators[index];
        let outcome = actuator.act(cx, action);
        if outcome.is_ok() {
            actuator.registers.require_vacant(new_ids);
        }
        actuator.flush_notices(cx);
        outcome
    }

    fn forget(&mut self, index: usize) -> Result<(), Refusal> {
        self.actuators[index].controller.require_at_rest()?;
        self.actuators.remove(index);
        self.asking = self
            .asking
            .filter(|asking| *asking != index)
            .map(|asking| asking - usize::from(asking > index));
        Ok(())
    }

    /// What a [`Setting`] cannot know by itself: whether it fits the transport, and the other values.
    fn check_values(&self, actuator: &Actuator, settings: &[Setting]) -> Result<(), Notice> {
        for setting in settings {
            let [min, max] = item_limits(self.matcher.via, setting.item());
            OutOfRange::check(setting.value(), min, max)
                .map_err(|range| Notice::ItemOutOfRange(setting.item(), range))?;
        }
        let thresholds = [Item::Undervoltage, Item::Overvoltage];
        let is_changed = thresholds.iter().any(|item| written(settings, *item).is_some());
        match thresholds.map(|item| written(settings, item).or(actuator.registers.value(item))) {
            // The maker does not say what a threshold of 0 does. It may switch the check off.
            [Some(under), Some(over)] if is_changed && over > 0.0 && under >= over => {
                Err(Notice::ThresholdsCrossed { under, over })
            }
            _ => Ok(()),
        }
    }

    /// Two nodes with one ID could not be told apart again over this bus. Returns the IDs that still
    /// have to be probed, because a driver that was never scanned may have them.
    fn check_ids(
        &self,
        now: Instant,
        actuator: &Actuator,
        action: &Action,
    ) -> Result<Vec<Address>, Objection> {
        let written = |settings, item| written(settings, item).map(|id| id as Address);
        let (id, host) = match action {
            Action::Write(settings) => {
                (written(settings, Item::CanId), written(settings, Item::HostId))
            }
            Action::Order(Order::Reset) => (Some(DEFAULT_ID), Some(0)),
            _ => (None, None),
        };
        let present_host = actuator.registers.value(Item::HostId).map(|host| host as Address);
        for new in id.into_iter().chain(host) {
            // Replies on a driver's ID would be commands to it.
            let mut others = self.actuators.iter().filter(|other| other.id() != actuator.id());
            let is_others = others.any(|other| {
                other.id() == new || (Some(new) == id && other.prober.reply_id == Some(new))
            });
            let is_claimed = new != actuator.id() && self.matcher.is_claimed(now, new);
            if is_others || is_claimed || Some(id.unwrap_or(actuator.id())) == host.or(present_host)
            {
                return Err(Objection::Own(Notice::IdTaken(new)));
            }
        }
        // No driver that we could talk to has the ID 0.
        let is_new = |new: &Address| ![0, actuator.id()].contains(new);
        Ok(id.into_iter().chain(host.filter(|_| host != present_host)).filter(is_new).collect())
    }
}

impl Actuator {
    /// Whether a GIM has been heard here, and still speaks this protocol as far as we know.
    pub(super) fn can_be_stopped(&self) -> bool {
        self.prober.was_verified
    }

    fn obey(&mut self, cx: &mut Context, verb: Verb) -> Result<(), Objection> {
        let mode_of = |channel| Mode::of(channel).ok_or(Refusal::Unsupported);
        match verb {
            Verb::Arm(_) if self.has_old_firmware() => {
                return Err(Objection::Own(Notice::OldFirmware));
            }
            Verb::Arm(arming) => {
                let mode = mode_of(arming.channel)?;
                self.require_ready(mode)?;
                let sequence = Sequence::start(cx.now, mode, &self.joint);
                self.controller.arm(cx, Task::Driving(sequence.into()))?;
            }
            Verb::Set { channel, value, approach } => {
                let motion = &mut self.controller.sequence()?.motion;
                motion.set(mode_of(channel)?, value, approach, &self.joint)?;
            }
            Verb::Switch(channel) => {
                let mode = mode_of(channel)?;
                self.require_ready(mode)?;
                self.controller.sequence()?.switch(cx.now, mode, &self.joint)?;
            }
            Verb::Limit(limit) => self.joint.set_limit(limit, self.controller.driving())?,
            Verb::Place(placement) => self.joint.place(&self.controller, placement)?,
            Verb::Zero => {
                self.controller.require_idle()?;
                self.begin_zeroing(cx)?
            }
            Verb::ConfirmPose(near) => self.joint.confirm_pose(cx, &self.controller, near)?,
            Verb::Hold => self.controller.sequence()?.halt(cx.now),
            Verb::Stop if self.can_be_stopped() => self.demand_stop(cx, StopReason::Single),
            Verb::Stop => return Err(Objection::Own(Notice::LeftAlone)),
        }
        Ok(())
    }

    fn act(&mut self, cx: &mut Context, action: Action) -> Result<(), Objection> {
        match action {
            Action::Calibrate(_)
            | Action::SetGain(..)
            | Action::Write(_)
            | Action::Order(Order::Refresh | Order::Reset | Order::EnterUpdater)
                if self.has_old_firmware() =>
            {
                return Err(Objection::Own(Notice::OldFirmware));
            }
            Action::Calibrate(kind) => {
                self.joint.allows(None)?;
                self.controller.arm(cx, Task::Calibration { kind, sent: false })?
            }
            Action::PollFast(indicator, fast) => self.poller.set_fast(indicator, fast),
            Action::LookAgain => self.prober.look_again(),
            Action::Forget => {}
            _ if self.controller.require_answering().is_err() => {
                return Err(Refusal::NotAnswering.into());
            }
            Action::SetGain(gain, value) => self.registers.set_gain(gain, value),
            Action::Write(settings)
                if settings.iter().all(|setting| setting.item().is_writable()) =>
            {
                self.registers.write(settings)
            }
            Action::Write(_) => return Err(Refusal::Unsupported.into()),
            Action::Order(_) if self.controller.is_armed() => {
                return Err(Refusal::WhileArmed.into());
            }
            Action::Order(order) => self.registers.order(order),
            Action::Reload => self.registers.reload(),
        }
        Ok(())
    }

    fn require_ready(&self, mode: Mode) -> Result<(), Objection> {
        self.controller.require_answering()?;
        if self.registers.is_loading() {
            return Err(Refusal::Busy.into());
        }
        self.joint.allows(Some(mode))?;
        self.joint.is_rated_for(mode).then_some(()).ok_or(Objection::Own(Notice::Unrated(mode)))
    }
}
