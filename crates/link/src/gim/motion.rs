//! An armed driver: coming to rest in a mode, then following the newest target.
//!
//! A target is sent once. Its duration is probably a ramp, which a repeat would start again.

use std::collections::VecDeque;
use std::time::Duration;

use motorbench_protocol::gim::{Answer, Feedback, Request};

use super::{Activity, Calibration, Indicator, Limits, Millis, Mode, Notice, Reply};
use crate::time::millis;
use crate::{Instant, Refusal};

pub(super) const STANDSTILL_RPM: f64 = 1.0;
const REST_RAMP_MS: u32 = 100;
const SETTLE_LIMIT: Duration = millis(2000);
const SETTLE_PAUSE: Duration = millis(20);
/// How far, in rad, the driver's two reports of its position may differ.
const POSITION_TOLERANCE: f64 = 0.05;
/// A ramp may briefly need more torque than the limit.
const OVERLOAD_LIMIT: Duration = millis(300);

pub(super) enum Setpoint {
    Motion(Motion),
    /// No driver says when it has finished, so this lasts until the user stops it.
    Calibration {
        kind: Calibration,
        sent: bool,
    },
}

impl Setpoint {
    pub fn activity(&self) -> Activity {
        match self {
            Self::Calibration { kind, .. } => Activity::Calibrating(*kind),
            Self::Motion(motion) => Activity::Driving {
                mode: motion.mode,
                target: motion.target,
                origin: motion.origin,
            },
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Send(Request),
    /// Reads the position, and holds it if the shaft stands and the feedback agrees.
    Locate,
}

/// What was last measured, in rpm, N·m and rad.
#[derive(Clone, Copy, Default)]
pub(super) struct Shaft {
    pub speed: Option<f64>,
    pub torque: Option<f64>,
    pub position: Option<f64>,
}

pub(super) struct Motion {
    mode: Mode,
    origin: Option<f64>,
    /// It comes from one poll, and gives way to the position that is first held.
    origin_is_provisional: bool,
    target: Option<f64>,
    /// The way to rest. No target is sent before it is done.
    steps: VecDeque<Step>,
    /// The newest target, until the driver has acknowledged it.
    owed: Option<Request>,
    feedback: Option<Feedback>,
    settling_since: Instant,
    not_before: Instant,
    /// A shaft that is armed while it coasts may slow down from there.
    slowest: f64,
    broken_before: bool,
    overloaded_since: Option<Instant>,
}

fn rest(mode: Mode, target: f64) -> Step {
    Step::Send(Request::Control(
        mode,
        target as f32,
        Millis::new(REST_RAMP_MS).unwrap_or(Millis::MIN),
    ))
}

impl Motion {
    pub fn start(now: Instant, mode: Mode, shaft: Shaft) -> Self {
        let mut motion = Self {
            mode,
            origin: shaft.position,
            origin_is_provisional: mode == Mode::Position,
            target: None,
            steps: [Step::Send(Request::StartMotor)].into(),
            owed: None,
            feedback: None,
            settling_since: now,
            not_before: now,
            slowest: shaft.speed.unwrap_or(0.0).abs(),
            broken_before: false,
            overloaded_since: None,
        };
        motion.come_to_rest(now, 0.0);
        motion
    }

    /// `torque` is what rest means in torque mode.
    fn come_to_rest(&mut self, now: Instant, torque: f64) {
        let (target, steps) = match self.mode {
            Mode::Speed => (Some(0.0), vec![rest(Mode::Speed, 0.0)]),
            Mode::Torque => (Some(torque), vec![rest(Mode::Torque, torque)]),
            Mode::Position => (None, vec![rest(Mode::Speed, 0.0), Step::Locate]),
        };
        self.steps
            .retain(|step| matches!(step, Step::Send(Request::StartMotor | Request::StopControl)));
        self.steps.extend(steps);
        (self.target, self.owed, self.settling_since) = (target, None, now);
    }

    /// Stop Control may only freeze a ramp, so rest is commanded as well.
    pub fn halt(&mut self, now: Instant) {
        if !self.steps.contains(&Step::Send(Request::StopControl)) {
            self.steps.push_back(Step::Send(Request::StopControl));
        }
        self.come_to_rest(now, 0.0);
    }

    /// The new mode takes over what the shaft is doing: standing, with the torque that this needs.
    pub fn switch(
        &mut self,
        now: Instant,
        mode: Mode,
        shaft: Shaft,
        limits: Limits,
    ) -> Result<(), Refusal> {
        let is_to_turn = self.mode == Mode::Speed && self.target != Some(0.0);
        if is_to_turn || shaft.speed.is_none_or(|speed| speed.abs() > STANDSTILL_RPM) {
            return Err(Refusal::StillTurning);
        }
        let present = match mode {
            Mode::Speed => Some(0.0),
            Mode::Torque => shaft.torque,
            Mode::Position => shaft.position,
        };
        let present = present.ok_or(Refusal::Unsupported)?;
        if mode == Mode::Position && limits.check(mode, self.origin, present).is_err() {
            // The shaft has turned on in another mode, so travel counts afresh.
            (self.origin, self.origin_is_provisional) = (Some(present), true);
        }
        limits.check(mode, self.origin, present).map_err(|_| Refusal::BeyondLimit)?;
        self.mode = mode;
        self.come_to_rest(now, present);
        Ok(())
    }

    pub fn set_target(
        &mut self,
        (mode, target, duration): (Mode, f64, Millis),
        shaft: Shaft,
        limits: Limits,
    ) -> Result<(), Refusal> {
        if mode != self.mode {
            return Err(Refusal::NotArmed);
        }
        limits.check(mode, self.origin, target)?;
        // A move may start from the shaft or from the last target; the maker does not say.
        let starts =
            [shaft.position, self.target].into_iter().flatten().filter(|_| mode == Mode::Position);
        let distance = starts.map(|start| (target - start).abs()).fold(0.0, f64::max);
        let duration = duration.max(limits.time_for(distance)?);
        (self.target, self.owed) =
            (Some(target), Some(Request::Control(mode, target as f32, duration)));
        Ok(())
    }

    pub fn fits(&self, limits: Limits) -> bool {
        self.target.is_none_or(|target| limits.check(self.mode, self.origin, target).is_ok())
    }

    pub fn next_request(&self, now: Instant) -> Option<Request> {
        match self.steps.front() {
            _ if now < self.not_before => None,
            Some(Step::Send(request)) => Some(*request),
            Some(Step::Locate) => Some(Request::Indicator(Indicator::Position)),
            None => self.owed,
        }
    }

    /// An error is the reason to disarm.
    pub fn take_reply(
        &mut self,
        now: Instant,
        request: Request,
        reply: Reply,
    ) -> Result<(), Notice> {
        let answer = match reply {
            None => return Ok(()),
            Some(reply) => reply.map_err(Notice::Declined)?,
        };
        match (self.steps.front(), answer) {
            (Some(Step::Locate), Answer::Value(position)) => return self.locate(now, position),
            (Some(Step::Send(sent)), _) if *sent == request => drop(self.steps.pop_front()),
            _ => drop(self.owed.take_if(|owed| *owed == request)),
        }
        if let Answer::Feedback(feedback) = answer {
            self.feedback = Some(feedback);
        }
        Ok(())
    }

    /// The indicator does not wrap, but only the feedback is known to count as the command does.
    /// Where they differ, by a damaged byte or another zero, holding either would be a jump.
    fn locate(&mut self, now: Instant, position: Option<f64>) -> Result<(), Notice> {
        let agreed = position.zip(self.feedback).filter(|(position, feedback)| {
            let apart = (position - feedback.position).rem_euclid(Feedback::WRAP);
            apart.min(Feedback::WRAP - apart) < POSITION_TOLERANCE
                && feedback.speed.abs() < STANDSTILL_RPM
        });
        match agreed {
            Some((position, _)) => {
                self.steps = [rest(Mode::Position, position)].into();
                self.target.get_or_insert(position);
                if std::mem::take(&mut self.origin_is_provisional) {
                    self.origin = Some(position);
                }
            }
            None if now.since(self.settling_since) >= SETTLE_LIMIT => {
                return Err(Notice::PositionUnclear);
            }
            None => {
                self.steps.push_front(rest(Mode::Speed, 0.0));
                self.not_before = now + SETTLE_PAUSE;
            }
        }
        Ok(())
    }

    /// Whether a new measurement shows that a limit is broken. One wild value does not.
    pub fn breaks_limit(
        &mut self,
        now: Instant,
        measured: Indicator,
        shaft: Shaft,
        limits: Limits,
    ) -> bool {
        if measured == Indicator::Speed {
            // A speed that cannot be read cannot be kept within its limit.
            let speed = shaft.speed.map_or(f64::INFINITY, f64::abs);
            self.slowest = self.slowest.min(speed);
            let too_fast = speed > (1.2 * limits.speed).max(self.slowest) + 5.0;
            let travel =
                shaft.position.zip(self.origin).map_or(0.0, |(at, origin)| (at - origin).abs());
            let too_far = limits.guard_all && travel > limits.travel + POSITION_TOLERANCE;
            let broken = too_fast || too_far;
            return std::mem::replace(&mut self.broken_before, broken) && broken;
        }
        let overloaded = limits.guard_all
            && shaft.torque.is_some_and(|torque| torque.abs() > 1.1 * limits.torque);
        self.overloaded_since = overloaded.then(|| self.overloaded_since.unwrap_or(now));
        self.overloaded_since.is_some_and(|since| now.since(since) >= OVERLOAD_LIMIT)
    }
}
