//! One controller's part in a run. It speaks in the user's own verbs, so the same rules hold.

use std::time::Duration;

use crate::driver::{Context, Driver};
use crate::families::AnyDriver;
use crate::run::{Channel, Demand, EndReason, Plan, directed};
use crate::time::millis;
use crate::{
    Address, Approach, ControllerState, DriveState, Instant, Refusal, Severity, StopReason, Verb,
};

/// Of a ramp's steps, a recording notes one this often. All of them would bury a chart in marks.
const RAMP_NOTE_INTERVAL: Duration = millis(500);
/// In rad/s, on average. A joint goes to its first pose no faster, unless that lies turns away.
const GENTLE_SPEED: f64 = 0.8;
const SHORTEST_LEAD_IN_SECONDS: f64 = 0.5;
const USUAL_LONGEST_LEAD_IN_SECONDS: f64 = 10.0;

pub(crate) struct Track {
    pub address: Address,
    /// How this part has ended, while the others may still go on.
    pub(super) ending: Option<EndReason>,
    /// The time that it needs to go gently to its first pose.
    pub lead_in: Duration,
    pub plan: Plan,
    accepted_at: Instant,
    /// When the setpoint was last looked at, in seconds into the plan, and what it was.
    last: (f64, Option<f64>),
    note_due: Instant,
    /// −1 if the plan's values are negative where a switch sets the direction, and otherwise 1.
    sign: f64,
    /// A direction switch is reversed. To change it would end the run.
    is_reversed: bool,
}

fn lead_in(distance: f64, speed_limit: f64) -> Duration {
    if distance <= Plan::POSE_TOLERANCE {
        return Duration::ZERO;
    }
    let speed = GENTLE_SPEED.max(distance / USUAL_LONGEST_LEAD_IN_SECONDS).min(speed_limit / 4.0);
    Duration::from_secs_f64((distance / speed).max(SHORTEST_LEAD_IN_SECONDS))
}

impl Track {
    /// Checks that the controller can follow the plan now. It sends nothing.
    pub(super) fn new(
        driver: &dyn AnyDriver,
        now: Instant,
        address: Address,
        plan: Plan,
    ) -> Result<Self, Refusal> {
        let channel = plan.channel();
        let detail = driver.any_detail();
        let preview = detail.preview(address, channel, None);
        let mut track = Self {
            address,
            ending: None,
            lead_in: Duration::ZERO,
            accepted_at: now,
            last: (-1.0, None),
            note_due: now,
            sign: if preview.is_mirrored_by(plan.points()) { -1.0 } else { 1.0 },
            is_reversed: preview.is_reversed,
            plan,
        };
        match track.interruption(driver, &driver.controllers()) {
            Some(_) if driver.is_paused() => return Err(Refusal::Paused),
            Some(EndReason::Fault(_)) => return Err(Refusal::CutOff),
            Some(_) => return Err(Refusal::NotArmed),
            None if detail.channel(address) != Some(channel) => return Err(Refusal::OtherMode),
            None => {}
        }
        let reach = preview.reach_for(track.plan.points()).ok_or(Refusal::Busy)?;
        track.plan.check(reach).map_err(|_| Refusal::BeyondLimit)?;
        if let Some((pose, rest)) = track.plan.first_pose().zip(preview.rest) {
            track.lead_in = lead_in((pose - rest).abs(), reach.steepest);
        }
        Ok(track)
    }

    /// Sets out for the first pose, or rests if the plan does not begin at once.
    pub(super) fn begin(
        &self,
        driver: &mut dyn Driver,
        cx: &mut Context,
        lead_in: Duration,
    ) -> Result<(), Refusal> {
        match self.plan.first_pose() {
            Some(value) if !lead_in.is_zero() => {
                let approach = Approach::Within(lead_in);
                let verb = Verb::Set { channel: Channel::Position, value, approach };
                driver.obey(cx, self.address, verb)?
            }
            None if !lead_in.is_zero() || self.plan.value_at(0.0).is_none() => {
                self.rest(driver, cx)
            }
            _ => {}
        }
        Ok(())
    }

    /// Why the controller cannot go on, if so. `states` are those of its port.
    pub(super) fn interruption(
        &self,
        driver: &dyn Driver,
        states: &[ControllerState],
    ) -> Option<EndReason> {
        let state = states.iter().find(|state| state.address == self.address);
        let Some(state) = state else { return Some(EndReason::Stopped) };
        let fault = state.faults.iter().find(|fault| fault.severity >= Severity::Retrying);
        let is_stopped = state.drive != DriveState::Armed || driver.is_paused();
        let is_lost = state.stop_reason == Some(StopReason::NotFollowing);
        (fault.cloned().map(EndReason::Fault))
            .or_else(|| self.shortfall(driver).filter(|_| is_lost))
            .or(is_stopped.then_some(EndReason::Stopped))
    }

    fn shortfall(&self, driver: &dyn Driver) -> Option<EndReason> {
        let shortfall = driver.shortfall(self.address)?;
        (shortfall.at > self.accepted_at).then(|| shortfall.reason.clone())
    }

    /// Hands the driver the setpoint of this moment, if that is a new one. Returns it, and whether a
    /// recording should note it.
    pub(super) fn advance(
        &mut self,
        driver: &mut dyn Driver,
        cx: &mut Context,
        seconds: f64,
        tick: Duration,
    ) -> Option<(Demand, bool)> {
        let is_over = seconds >= self.plan.seconds();
        let sent = (!is_over || self.ends_held()).then(|| self.send(driver, cx, seconds, tick));
        if is_over && self.ending.is_none() {
            self.ending = self.shortfall(driver).or(Some(EndReason::Completed));
            if self.ending == Some(EndReason::Completed) && !self.ends_held() {
                self.rest(driver, cx);
            }
        }
        sent.flatten()
    }

    fn send(
        &mut self,
        driver: &mut dyn Driver,
        cx: &mut Context,
        seconds: f64,
        tick: Duration,
    ) -> Option<(Demand, bool)> {
        let channel = self.plan.channel();
        let planned = self.plan.value_at(seconds).or(self.plan.first_pose());
        let (looked_at, sent) = std::mem::replace(&mut self.last, (seconds, planned));
        let value = self.sign * planned.filter(|_| planned != sent)?;
        let has_jumped = self.plan.jump_between(looked_at, seconds).is_some();
        let verb = match has_jumped {
            true => Verb::set(channel, value),
            false => Verb::Set { channel, value, approach: Approach::AlongPath(tick) },
        };
        if let Err(refusal) = driver.obey(cx, self.address, verb) {
            self.ending = Some(EndReason::Refused(refusal));
            return None;
        }
        driver.hurry(self.address);
        let stays = self.plan.value_at(seconds + tick.as_secs_f64()) == planned;
        let is_noted = has_jumped || stays || self.note_due <= cx.now;
        if is_noted {
            self.note_due = cx.now + RAMP_NOTE_INTERVAL;
        }
        Some((Demand::at_once(self.address, channel, directed(value, self.is_reversed)), is_noted))
    }

    /// For a position, rest is the plan's last value.
    fn ends_held(&self) -> bool {
        self.plan.channel() == Channel::Position
    }

    pub(super) fn rest(&self, driver: &mut dyn Driver, cx: &mut Context) {
        if driver.obey(cx, self.address, Verb::Hold).is_err() {
            driver.stop_one(cx, self.address, StopReason::Rejected);
        }
        driver.hurry(self.address);
    }

    /// Why the other motors cannot go on as they are, if this part's ending is such a reason.
    pub(super) fn failure(&self) -> Option<StopReason> {
        match self.ending.as_ref()? {
            EndReason::Fault(_) => Some(StopReason::RunFault),
            // A shaft that does not obey the plan cannot be trusted to obey rest.
            EndReason::NotFollowing { .. } | EndReason::StoodStill => {
                Some(StopReason::NotFollowing)
            }
            _ => None,
        }
    }
}
