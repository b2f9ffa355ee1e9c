//! What every controller has, whatever its family: presence, faults and the arming interlock.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{Announcement, Context};
use crate::decay::{Decay, SLOWING_LIMIT};
use crate::time::millis;
use crate::{Address, Fault, Instant, Refusal, Severity, StopReason};

/// Requests that go unanswered for this long mean a lost link.
const SILENCE_LIMIT: Duration = millis(500);
/// A stop that is not confirmed within this time raises the alarm. It is still repeated.
const STOP_LIMIT: Duration = millis(500);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Presence {
    /// Not heard yet, or restarting.
    Awaited,
    Answering,
    Silent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum DriveState {
    Watching,
    Stopped,
    Stopping,
    Armed,
    /// The motor may be moving, and we cannot stop it.
    StopUnconfirmed,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ControllerState {
    pub address: Address,
    pub presence: Presence,
    pub drive: DriveState,
    /// Why the controller was last disarmed, until it is armed again.
    pub stop_reason: Option<StopReason>,
    /// The stop was acknowledged, yet the motor does not slow down.
    pub still_moving: bool,
    pub faults: Vec<Fault>,
}

impl ControllerState {
    /// The drive state to show: an acknowledged stop is not confirmed while the shaft belies it.
    pub fn believed_drive(&self) -> DriveState {
        if self.still_moving { DriveState::StopUnconfirmed } else { self.drive }
    }
}

/// What a controller announces, whatever its family.
#[derive(Clone)]
pub(crate) enum Change {
    Answering,
    FellSilent,
    FaultRaised(Fault),
    FaultCleared(Fault),
    Armed,
    Stopping(StopReason),
    StopConfirmed,
    StopUnconfirmed,
    StillMoving,
}

impl Announcement for Change {}

/// A setpoint exists only while armed, so a disarmed driver has none that it could send.
enum Interlock<Setpoint> {
    Watching,
    Armed(Setpoint),
    /// A stop that is only repeated goes on with the watch of the one before, or pressing Esc again
    /// and again would put the alarm off.
    Stopping {
        since: Instant,
        slowing: Option<Decay>,
    },
    Stopped {
        slowing: Decay,
    },
    StopUnconfirmed,
}

pub(crate) struct Controller<Setpoint> {
    address: Address,
    interlock: Interlock<Setpoint>,
    presence: Presence,
    unanswered_since: Option<Instant>,
    stop_reason: Option<StopReason>,
    still_moving: bool,
    faults: Vec<Fault>,
}

impl<Setpoint> Controller<Setpoint> {
    pub fn new(address: Address) -> Self {
        Self {
            address,
            interlock: Interlock::Watching,
            presence: Presence::Awaited,
            unanswered_since: None,
            stop_reason: None,
            still_moving: false,
            faults: Vec::new(),
        }
    }

    pub fn state(&self) -> ControllerState {
        ControllerState {
            address: self.address,
            presence: self.presence,
            drive: self.drive(),
            stop_reason: self.stop_reason,
            still_moving: self.still_moving && self.drive() != DriveState::Armed,
            faults: self.faults.clone(),
        }
    }

    pub fn drive(&self) -> DriveState {
        match self.interlock {
            Interlock::Watching => DriveState::Watching,
            Interlock::Armed(_) => DriveState::Armed,
            Interlock::Stopping { .. } => DriveState::Stopping,
            Interlock::Stopped { .. } => DriveState::Stopped,
            Interlock::StopUnconfirmed => DriveState::StopUnconfirmed,
        }
    }

    pub fn move_to(&mut self, address: Address) {
        self.address = address;
    }

    pub fn presence(&self) -> Presence {
        self.presence
    }

    pub fn notify(&self, cx: &mut Context, notice: impl Announcement) {
        cx.notify(Some(self.address), notice);
    }

    pub fn setpoint(&self) -> Option<&Setpoint> {
        if let Interlock::Armed(setpoint) = &self.interlock { Some(setpoint) } else { None }
    }

    /// There is one slot, so only the newest setpoint is ever sent.
    pub fn setpoint_mut(&mut self) -> Result<&mut Setpoint, Refusal> {
        if let Interlock::Armed(setpoint) = &mut self.interlock {
            Ok(setpoint)
        } else {
            Err(Refusal::NotArmed)
        }
    }

    pub fn is_armed(&self) -> bool {
        self.setpoint().is_some()
    }

    /// Whether a stop is owed. The driver sends it until it calls [`Self::confirm_stop`].
    pub fn needs_stop(&self) -> bool {
        matches!(self.interlock, Interlock::Stopping { .. } | Interlock::StopUnconfirmed)
    }

    pub fn require_answering(&self) -> Result<(), Refusal> {
        if self.presence == Presence::Answering { Ok(()) } else { Err(Refusal::NotAnswering) }
    }

    /// What arming and writing both need: a controller that answers and is known to be disarmed.
    pub fn require_idle(&self) -> Result<(), Refusal> {
        self.require_answering()?;
        self.require_at_rest()
    }

    pub fn require_at_rest(&self) -> Result<(), Refusal> {
        match self.interlock {
            Interlock::Armed(_) => Err(Refusal::WhileArmed),
            Interlock::Stopping { .. } | Interlock::StopUnconfirmed => {
                Err(Refusal::StopUnconfirmed)
            }
            Interlock::Watching | Interlock::Stopped { .. } => Ok(()),
        }
    }

    /// `rest` must be a setpoint that causes no motion.
    pub fn arm(&mut self, cx: &mut Context, rest: Setpoint) -> Result<(), Refusal> {
        self.require_idle()?;
        match self.gravest_fault() {
            Severity::SwitchedOff => return Err(Refusal::SwitchedOff),
            Severity::CutOff | Severity::Retrying => return Err(Refusal::CutOff),
            Severity::Limiting | Severity::Unknown => {}
        }
        self.let_go();
        self.interlock = Interlock::Armed(rest);
        self.notify(cx, Change::Armed);
        Ok(())
    }

    /// Owes a stop if armed, and does nothing otherwise.
    pub fn disarm(&mut self, cx: &mut Context, reason: StopReason) {
        if self.is_armed() {
            self.demand_stop(cx, reason);
        }
    }

    /// Owes a stop, armed or not. A stop by hand keeps the reason of an earlier one, which the user
    /// may still have to deal with.
    pub fn demand_stop(&mut self, cx: &mut Context, reason: StopReason) {
        if !self.needs_stop() {
            let slowing = self.slowing().filter(|_| reason == StopReason::User);
            self.interlock = Interlock::Stopping { since: cx.now, slowing };
            let is_by_hand = matches!(reason, StopReason::User | StopReason::Single);
            self.stop_reason = self.stop_reason.filter(|_| is_by_hand).or(Some(reason));
            cx.stop_is_new = true;
            self.notify(cx, Change::Stopping(reason));
        }
    }

    pub fn confirm_stop(&mut self, cx: &mut Context) {
        if self.needs_stop() {
            let slowing = self.slowing().unwrap_or(Decay::new(cx.now, SLOWING_LIMIT));
            self.interlock = Interlock::Stopped { slowing };
            self.notify(cx, Change::StopConfirmed);
        }
    }

    /// The watch on a stopped motor that has not come to rest yet.
    fn slowing(&self) -> Option<Decay> {
        match self.interlock {
            Interlock::Stopping { slowing, .. } => slowing,
            Interlock::Stopped { slowing } => Some(slowing).filter(Decay::is_under_way),
            _ => None,
        }
    }

    /// Raises the alarm for a stop that is overdue. Call it on every turn. `queueing` is the
    /// time that the other controllers on the bus may take first.
    pub fn check_stop(&mut self, cx: &mut Context, queueing: Duration) {
        if matches!(self.interlock, Interlock::Stopping { since, .. } if cx.now.since(since) >= STOP_LIMIT + queueing)
        {
            self.raise_alarm(cx);
        }
    }

    fn raise_alarm(&mut self, cx: &mut Context) {
        self.interlock = Interlock::StopUnconfirmed;
        self.notify(cx, Change::StopUnconfirmed);
    }

    /// Goes back to only watching, without a stop.
    pub fn let_go(&mut self) {
        self.interlock = Interlock::Watching;
        self.stop_reason = None;
        self.still_moving = false;
    }

    /// Goes back to only watching although the user has not asked for that, and keeps the reason.
    pub fn let_go_for(&mut self, reason: StopReason) {
        self.let_go();
        self.stop_reason = Some(reason);
    }

    pub fn lose_port(&mut self, cx: &mut Context) {
        self.presence = Presence::Silent;
        self.disarm(cx, StopReason::LinkLost);
        if self.drive() == DriveState::Stopping {
            self.raise_alarm(cx);
        }
    }

    /// Notes a reply, or a heartbeat that nothing asked for.
    pub fn answered(&mut self, cx: &mut Context) {
        self.unanswered_since = None;
        if std::mem::replace(&mut self.presence, Presence::Answering) != Presence::Answering {
            self.notify(cx, Change::Answering);
        }
    }

    /// Notes that a request sent at `asked_at` brought no answer, or that a heartbeat has been
    /// overdue since then. A lost link disarms.
    pub fn missed(&mut self, cx: &mut Context, asked_at: Instant) {
        let since = *self.unanswered_since.get_or_insert(asked_at);
        if cx.now.since(since) >= SILENCE_LIMIT && self.presence != Presence::Silent {
            self.presence = Presence::Silent;
            self.notify(cx, Change::FellSilent);
            self.disarm(cx, StopReason::LinkLost);
        }
    }

    /// The controller is restarting, so silence before `until` is no lost link.
    pub fn await_restart(&mut self, until: Instant) {
        self.presence = Presence::Awaited;
        self.unanswered_since = Some(until);
    }

    /// Logs what has changed. A fault that takes the power from the motor disarms: some clear by
    /// themselves, and the motor would then restart at its setpoint.
    pub fn set_faults(&mut self, cx: &mut Context, faults: Vec<Fault>) {
        for fault in self.faults.iter().filter(|fault| !faults.contains(fault)) {
            self.notify(cx, Change::FaultCleared(fault.clone()));
        }
        for fault in faults.iter().filter(|fault| !self.faults.contains(fault)) {
            self.notify(cx, Change::FaultRaised(fault.clone()));
        }
        self.faults = faults;
        match self.gravest_fault() {
            Severity::SwitchedOff => self.disarm(cx, StopReason::SwitchedOff),
            Severity::CutOff | Severity::Retrying => self.disarm(cx, StopReason::CutOff),
            Severity::Limiting | Severity::Unknown => {}
        }
    }

    /// [`Severity::Unknown`] if there is no fault.
    pub fn gravest_fault(&self) -> Severity {
        self.faults.iter().map(|fault| fault.severity).max().unwrap_or(Severity::Unknown)
    }

    /// Watches that a stopped motor slows down. An acknowledged stop can still be the wrong one,
    /// such as an idle signal that means full reverse.
    pub fn observe_speed(&mut self, cx: &mut Context, speed: f64, standstill: f64) {
        let Interlock::Stopped { slowing } = &mut self.interlock else { return };
        let has_stalled = slowing.has_stalled(cx.now, speed.abs(), standstill);
        let was_moving = self.still_moving;
        // Once it is raised, the alarm lasts until the motor stands, also through another stop.
        self.still_moving = has_stalled || (was_moving && speed.abs() > standstill);
        if self.still_moving && !was_moving {
            self.notify(cx, Change::StillMoving);
        }
    }
}
