//! A run in progress, which speaks to its controller in the user's own verbs. So the same rules hold.

use std::time::Duration;

use crate::driver::{Context, Driver};
use crate::families::AnyDriver;
use crate::run::{Channel, Demand, EndReason, Plan, directed};
use crate::time::millis;
use crate::{Address, Approach, DriveState, Instant, Notice, Refusal, Severity, StopReason, Verb};

/// A ramp is sent in steps of this length, counted from the start so that nothing drifts.
const TICK: Duration = millis(20);
/// Of a ramp's steps, a recording notes one this often. All of them would bury a chart in marks.
const RAMP_NOTE_INTERVAL: Duration = millis(500);

pub(super) struct Run {
    pub address: Address,
    plan: Plan,
    started: Instant,
    /// When the setpoint was last looked at, in seconds into the plan, and what it was.
    last: (f64, Option<f64>),
    due: Instant,
    note_due: Instant,
    /// −1 if the plan's values are negative where a switch sets the direction, and otherwise 1.
    sign: f64,
    /// A direction switch is reversed. To change it would end the run.
    is_reversed: bool,
}

impl Run {
    pub fn start(
        driver: &mut dyn AnyDriver,
        cx: &mut Context,
        address: Address,
        plan: Plan,
    ) -> Result<Self, Refusal> {
        let channel = plan.channel();
        let detail = driver.any_detail();
        let preview = detail.preview(address, channel, None);
        let run = Self {
            address,
            started: cx.now,
            last: (-1.0, None),
            due: cx.now,
            note_due: cx.now,
            sign: if preview.is_mirrored_by(plan.points()) { -1.0 } else { 1.0 },
            is_reversed: preview.is_reversed,
            plan,
        };
        match run.interruption(driver) {
            Some(_) if driver.is_paused() => return Err(Refusal::Paused),
            Some(EndReason::Fault(_)) => return Err(Refusal::CutOff),
            Some(_) => return Err(Refusal::NotArmed),
            None if detail.channel(address) != Some(channel) => return Err(Refusal::OtherMode),
            None => {}
        }
        let reach = preview.reach_for(run.plan.points()).ok_or(Refusal::Busy)?;
        run.plan.check(reach).map_err(|_| Refusal::BeyondLimit)?;
        if run.plan.value_at(0.0).is_none() {
            run.rest(driver, cx);
        }
        driver.prepare_run(cx)?;
        cx.notify(Some(address), Notice::RunStarted);
        Ok(run)
    }

    pub fn due(&self) -> Instant {
        self.due
    }

    pub fn is_over(&self, now: Instant) -> bool {
        now.since(self.started).as_secs_f64() >= self.plan.seconds()
    }

    /// Why the run cannot go on, if so.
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

    /// Hands the driver the setpoint of this moment. Call it when the line is free. Returns that
    /// setpoint if a recording should note it, and why the run ends, if it does.
    pub fn advance(
        &mut self,
        driver: &mut dyn Driver,
        cx: &mut Context,
    ) -> (Option<Demand>, Option<EndReason>) {
        if cx.now < self.due {
            return (None, None);
        }
        let elapsed = cx.now.since(self.started);
        let seconds = elapsed.as_secs_f64();
        let channel = self.plan.channel();
        let is_over = self.is_over(cx.now);
        let value = self.plan.value_at(seconds);
        let (looked_at, sent) = std::mem::replace(&mut self.last, (seconds, value));
        let has_jumped = self.plan.jump_between(looked_at, seconds).is_some();
        let mut to_note = None;
        if let Some(planned) = value.filter(|_| value != sent && (!is_over || self.ends_held())) {
            let value = self.sign * planned;
            let verb = match has_jumped {
                true => Verb::set(channel, value),
                false => Verb::Set { channel, value, approach: Approach::AlongPath(TICK) },
            };
            if let Err(refusal) = driver.obey(cx, self.address, verb) {
                return (None, Some(EndReason::Refused(refusal)));
            }
            driver.hurry(self.address);
            let stays = self.plan.value_at(seconds + TICK.as_secs_f64()) == Some(planned);
            if has_jumped || stays || self.note_due <= cx.now {
                self.note_due = cx.now + RAMP_NOTE_INTERVAL;
                let value = directed(value, self.is_reversed);
                to_note = Some(Demand::at_once(self.address, channel, value));
            }
        }
        let tick = (TICK * (elapsed.div_duration_f64(TICK) as u32 + 1)).as_secs_f64();
        let next = self.plan.jump_between(seconds, tick).unwrap_or(tick).min(self.plan.seconds());
        // Rounded up, so that the moment has really come.
        self.due = self.started + Duration::from_micros((next * 1e6).ceil() as u64);
        (to_note, is_over.then(|| self.shortfall(driver).unwrap_or(EndReason::Completed)))
    }

    /// For a position, rest is the plan's last value.
    fn ends_held(&self) -> bool {
        self.plan.channel() == Channel::Position
    }

    fn rest(&self, driver: &mut dyn Driver, cx: &mut Context) {
        if driver.obey(cx, self.address, Verb::Hold).is_err() {
            driver.stop(cx, StopReason::Rejected);
        }
        driver.hurry(self.address);
    }

    /// Returns the reason to stop every motor, if the ending is one.
    pub fn end(
        self,
        driver: &mut dyn Driver,
        cx: &mut Context,
        reason: EndReason,
    ) -> Option<StopReason> {
        let general_stop = match reason {
            EndReason::Stopped => None,
            EndReason::Fault(_) => Some(StopReason::RunFault),
            // A shaft that does not obey the plan cannot be trusted to obey rest.
            EndReason::NotFollowing { .. } | EndReason::StoodStill => {
                Some(StopReason::NotFollowing)
            }
            EndReason::Completed if self.ends_held() => None,
            _ => {
                self.rest(driver, cx);
                None
            }
        };
        cx.notify(Some(self.address), Notice::RunEnded(reason));
        general_stop
    }
}
