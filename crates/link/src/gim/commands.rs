//! What the user may ask for, and when.

use super::actuator::Actuator;
use super::motion::{Motion, Setpoint};
use super::{Action, Bus, Command, DEFAULT_ID, Item, Limit, Mode, Notice, Order, Setting};
use crate::driver::Context;
use crate::{Address, Instant, OutOfRange, Progress, Refusal, StopReason};

/// Why a command was not carried out.
enum Objection {
    Common(Refusal),
    Gim(Notice),
}

impl<T: Into<Refusal>> From<T> for Objection {
    fn from(refusal: T) -> Self {
        Self::Common(refusal.into())
    }
}

fn written(settings: &[Setting], item: Item) -> Option<f64> {
    settings.iter().find(|setting| setting.item() == item).map(|setting| setting.value())
}

impl Bus {
    pub(super) fn execute(&mut self, cx: &mut Context, command: Command) -> Result<(), Refusal> {
        let (address, outcome) = match command {
            Command::Scan { last } => (None, self.begin_scan(last)),
            Command::CancelScan => {
                self.scan = None;
                (None, Ok(()))
            }
            Command::To(id, action) => {
                let index = self.actuators.iter().position(|actuator| actuator.id() == id);
                (Some(id), self.act(cx, index.ok_or(Refusal::NotAnswering)?, action))
            }
        };
        match outcome {
            Err(Objection::Common(refusal)) => return Err(refusal),
            Err(Objection::Gim(notice)) => cx.notify(address, crate::Notice::Gim(notice)),
            Ok(()) => {}
        }
        Ok(())
    }

    fn begin_scan(&mut self, last: Address) -> Result<(), Objection> {
        OutOfRange::check(last.into(), 1.0, self.line.via.highest_id().into())?;
        self.require_calm()?;
        if self.line.has_foreign_traffic() {
            return Err(Objection::Gim(Notice::ForeignTraffic));
        }
        self.scan = Some(Progress { done: 0, total: last });
        Ok(())
    }

    /// A write holds the bus for long, and no stop may wait behind one.
    fn require_calm(&self) -> Result<(), Refusal> {
        if self.actuators.iter().any(|actuator| actuator.controller.is_armed()) {
            return Err(Refusal::WhileArmed);
        }
        self.require_no_job()
    }

    fn require_no_job(&self) -> Result<(), Refusal> {
        let has_job = self.scan.is_some()
            || self.actuators.iter().any(|actuator| actuator.registers.is_writing());
        if has_job { Err(Refusal::Busy) } else { Ok(()) }
    }

    fn act(&mut self, cx: &mut Context, index: usize, action: Action) -> Result<(), Objection> {
        let mut new_ids = Vec::new();
        match &action {
            Action::Arm(_)
            | Action::Calibrate(_)
            | Action::SwitchMode(_)
            | Action::SetTarget { .. }
            | Action::Follow(_)
                if self.pause.is_some() =>
            {
                return Err(Refusal::Paused.into());
            }
            Action::Arm(_) | Action::Calibrate(_) => self.require_no_job()?,
            Action::Order(Order::AcknowledgeFaults) => {}
            Action::Write(_) | Action::Order(_) => {
                self.require_calm()?;
                self.actuators[index].controller.require_idle()?;
                if let Action::Write(settings) = &action {
                    self.check_values(&self.actuators[index], settings).map_err(Objection::Gim)?;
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
            let [min, max] = self.line.via.limits(setting.item());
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
            let is_claimed = new != actuator.id() && self.line.is_claimed(now, new);
            if is_others || is_claimed || Some(id.unwrap_or(actuator.id())) == host.or(present_host)
            {
                return Err(Objection::Gim(Notice::IdTaken(new)));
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

    fn act(&mut self, cx: &mut Context, action: Action) -> Result<(), Objection> {
        let (shaft, limits) = (self.shaft, self.limits());
        match action {
            Action::Arm(_)
            | Action::Calibrate(_)
            | Action::SetGain(..)
            | Action::Write(_)
            | Action::Order(Order::Refresh | Order::Reset | Order::EnterUpdater)
                if self.has_old_firmware() =>
            {
                return Err(Objection::Gim(Notice::OldFirmware));
            }
            Action::Arm(mode) => {
                self.require_ready(mode)?;
                self.controller
                    .arm(cx, Setpoint::Motion(Motion::start(cx.now, mode, shaft).into()))?;
            }
            Action::SwitchMode(mode) => {
                self.require_ready(mode)?;
                self.motion()?.switch(cx.now, mode, shaft, limits)?;
            }
            Action::SetTarget { mode, target, duration } => {
                self.motion()?.set_target((mode, target, duration), shaft, limits)?
            }
            Action::Follow(goal) => self.motion()?.follow(goal, limits)?,
            Action::Halt => self.motion()?.halt(cx.now),
            Action::Stop if self.can_be_stopped() => self.demand_stop(cx, StopReason::Single),
            Action::Stop => return Err(Objection::Gim(Notice::LeftAlone)),
            Action::SetLimit(limit) => self.set_limit(limit)?,
            Action::Calibrate(kind) => {
                self.controller.arm(cx, Setpoint::Calibration { kind, sent: false })?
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

    pub(super) fn motion(&mut self) -> Result<&mut Motion, Refusal> {
        match self.controller.setpoint_mut()? {
            Setpoint::Motion(motion) => Ok(motion),
            Setpoint::Calibration { .. } => Err(Refusal::Busy),
        }
    }

    /// No limit can be kept without the ratings, or without measuring the speed.
    fn require_ready(&self, mode: Mode) -> Result<(), Objection> {
        self.controller.require_answering()?;
        if self.registers.is_loading() {
            return Err(Refusal::Busy.into());
        }
        let is_rated = self.registers.ratings().is_some_and(|ratings| match mode {
            Mode::Speed => true,
            Mode::Torque => ratings.torque.is_some(),
            Mode::Position => self.shaft.position.latest().is_some(),
        });
        if is_rated && self.shaft.speed.latest().is_some() {
            Ok(())
        } else {
            Err(Objection::Gim(Notice::Unrated(mode)))
        }
    }

    fn set_limit(&mut self, limit: Limit) -> Result<(), Refusal> {
        let ratings = self.registers.ratings().ok_or(Refusal::NotAnswering)?;
        let changed = self.limits().with(limit, ratings)?;
        if self.motion().is_ok_and(|motion| !motion.fits(changed)) {
            return Err(Refusal::BeyondLimit);
        }
        self.wanted_limits = changed;
        Ok(())
    }
}
