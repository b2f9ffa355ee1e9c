//! Test runs: a plan of setpoints that one armed controller follows.

mod channel;
mod condition;
mod demand;
mod plan;

use std::time::Duration;

pub use channel::{Channel, Reach};
pub use condition::Condition;
pub use demand::Demand;
pub(crate) use demand::directed;
pub use plan::{Flaw, Plan, Point};
use serde::{Deserialize, Serialize};

use crate::driver::{Context, Driver};
use crate::time::millis;
use crate::{Address, DriveState, Fault, Instant, Notice, Refusal, Severity, StopReason};

/// A ramp is sent in steps of this length, counted from the start so that nothing drifts.
const TICK: Duration = millis(20);
/// Of a ramp's steps, a recording notes one this often. All of them would bury a chart in marks.
const RAMP_NOTE_INTERVAL: Duration = millis(500);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum EndReason {
    Completed,
    /// The user ended it, or took over with a setpoint of their own.
    ByUser,
    /// The controller was disarmed.
    Stopped,
    /// A fault took the power from the motor.
    Fault(Fault),
    /// A limit has changed, so that a setpoint no longer fits.
    Refused(Refusal),
    /// The shaft stayed off the plan. The values are in the channel's unit.
    NotFollowing {
        channel: Channel,
        planned: f64,
        measured: f64,
    },
    /// The motor stood still although the plan gave it throttle.
    StoodStill,
}

/// What a shaft has failed to do, and when that was last so.
pub(crate) struct Shortfall {
    pub at: Instant,
    pub reason: EndReason,
}

// A re-export, because variants cannot be imported through a type alias.
#[deprecated(note = "renamed to `EndReason`")]
pub use EndReason as Ending;

pub(crate) struct Run {
    pub address: Address,
    plan: Plan,
    started: Instant,
    /// When the setpoint was last looked at, in seconds into the plan, and what it was.
    last: (f64, Option<f64>),
    due: Instant,
    note_due: Instant,
    /// −1 if the plan's values are negative where a switch sets the direction, and otherwise 1.
    sign: f64,
}

impl Run {
    pub fn start(
        driver: &mut dyn Driver,
        cx: &mut Context,
        address: Address,
        plan: Plan,
    ) -> Result<Self, Refusal> {
        let (detail, channel) = (driver.detail(), plan.channel());
        let sign = if detail.is_mirrored(address, channel, plan.points()) { -1.0 } else { 1.0 };
        let (started, due, note_due) = (cx.now, cx.now, cx.now);
        let run = Self { address, plan, started, last: (-1.0, None), due, note_due, sign };
        match run.interruption(driver) {
            Some(_) if driver.is_paused() => return Err(Refusal::Paused),
            Some(EndReason::Fault(_)) => return Err(Refusal::CutOff),
            Some(_) => return Err(Refusal::NotArmed),
            None if detail.channel(address) != Some(channel) => return Err(Refusal::OtherMode),
            None => {}
        }
        let reach = detail.reach_for(address, channel, run.plan.points()).ok_or(Refusal::Busy)?;
        run.plan.check(reach).map_err(|_| Refusal::BeyondLimit)?;
        if run.plan.value_at(0.0).is_none() {
            run.rest(driver, cx);
        }
        if let Some(command) = detail.of_family().start_command() {
            driver.handle_command(cx, command)?;
        }
        cx.notify(Some(address), Notice::RunStarted);
        Ok(run)
    }

    pub fn due(&self) -> Instant {
        self.due
    }

    pub fn is_over(&self, now: Instant) -> bool {
        now.since(self.started).as_secs_f64() >= self.plan.seconds()
    }

    /// Why it cannot go on, if so.
    pub fn interruption(&self, driver: &dyn Driver) -> Option<EndReason> {
        let state = driver.controllers().into_iter().find(|state| state.address == self.address);
        let Some(state) = state else { return Some(EndReason::Stopped) };
        let fault = state.faults.into_iter().find(|fault| fault.severity >= Severity::Retrying);
        let is_stopped = state.drive != DriveState::Armed || driver.is_paused();
        let is_lost = state.stop_reason == Some(StopReason::NotFollowing);
        (fault.map(EndReason::Fault))
            .or(self.shortfall(driver).filter(|_| is_lost))
            .or(is_stopped.then_some(EndReason::Stopped))
    }

    fn shortfall(&self, driver: &dyn Driver) -> Option<EndReason> {
        let shortfall = driver.shortfall(self.address)?;
        (shortfall.at > self.started).then(|| shortfall.reason.clone())
    }

    /// Hands the driver the setpoint of this moment. Call it when the line is free.
    pub fn advance(&mut self, driver: &mut dyn Driver, cx: &mut Context) -> Option<EndReason> {
        if cx.now < self.due {
            return None;
        }
        let elapsed = cx.now.since(self.started);
        let (seconds, channel) = (elapsed.as_secs_f64(), self.plan.channel());
        let is_over = self.is_over(cx.now);
        let value = self.plan.value_at(seconds);
        let (looked_at, sent) = std::mem::replace(&mut self.last, (seconds, value));
        let has_jumped = self.plan.jump_between(looked_at, seconds).is_some();
        if let Some(value) = value.filter(|_| value != sent && (!is_over || self.ends_held())) {
            let ramp = if has_jumped { Duration::ZERO } else { TICK };
            let family = cx.profile.family.descriptor();
            let command = family.run_command(self.address, channel, self.sign * value, ramp);
            if let Err(refusal) = command.and_then(|command| driver.handle_command(cx, command)) {
                return Some(EndReason::Refused(refusal));
            }
            driver.hurry(self.address);
            let stays = self.plan.value_at(seconds + TICK.as_secs_f64()) == Some(value);
            if has_jumped || stays || self.note_due <= cx.now {
                self.note_due = cx.now + RAMP_NOTE_INTERVAL;
                let is_reversed = driver.detail().is_reversed(self.address, channel);
                let value = directed(self.sign * value, is_reversed);
                cx.note_run_setpoint(Demand::at_once(self.address, channel, value));
            }
        }
        let tick = (TICK * (elapsed.div_duration_f64(TICK) as u32 + 1)).as_secs_f64();
        let next = self.plan.jump_between(seconds, tick).unwrap_or(tick).min(self.plan.seconds());
        // Rounded up, so that the moment has really come.
        self.due = self.started + Duration::from_micros((next * 1e6).ceil() as u64);
        is_over.then(|| self.shortfall(driver).unwrap_or(EndReason::Completed))
    }

    /// For a position, rest is the plan's last value.
    fn ends_held(&self) -> bool {
        self.plan.channel() == Channel::Position
    }

    fn rest(&self, driver: &mut dyn Driver, cx: &mut Context) {
        for command in driver.detail().of_family().rest_commands(self.address) {
            if driver.handle_command(cx, command).is_err() {
                driver.stop(cx, StopReason::Rejected);
            }
        }
        driver.hurry(self.address);
    }

    pub fn end(self, driver: &mut dyn Driver, cx: &mut Context, reason: EndReason) {
        match reason {
            EndReason::Stopped => {}
            EndReason::Fault(_) => cx.must_stop = Some(StopReason::RunFault),
            // A shaft that does not obey the plan cannot be trusted to obey rest.
            EndReason::NotFollowing { .. } | EndReason::StoodStill => {
                cx.must_stop = Some(StopReason::NotFollowing)
            }
            EndReason::Completed if self.ends_held() => {}
            _ => self.rest(driver, cx),
        }
        cx.notify(Some(self.address), Notice::RunEnded(reason));
    }
}
