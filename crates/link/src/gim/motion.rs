//! An armed driver: coming to rest in a mode, then following the newest target.
//!
//! A target is sent again only if there is a sign that it is not in force. Its duration is probably
//! the whole move, which a repeat starts again.

use std::collections::VecDeque;
use std::f64::consts::TAU;
use std::time::Duration;

use motorbench_protocol::gim::{Answer, Feedback, Request};

use super::following::Following;
use super::limits::LimitWatch;
use super::restart::Ripple;
use super::shaft::{POSITION_TOLERANCE, STANDSTILL_RPM, Shaft};
use super::{Activity, Calibration, Indicator, Limits, Millis, Mode, Notice, Reply};
use crate::time::millis;
use crate::{Instant, Refusal};

const REST_RAMP_MS: u32 = 100;
const SETTLE_LIMIT: Duration = millis(2000);
const SETTLE_PAUSE: Duration = millis(20);
/// One step on a path covers at most what the speed limit does in this time.
const LONGEST_STEP: Duration = millis(60);
/// A repeated target that is overdue takes at most this long, unless the speed limit asks for more.
const LONGEST_REPEAT_MS: u32 = 500;
/// The share of the torque limit within which readings of the torque count as agreeing.
const TORQUE_TOLERANCE: f64 = 0.25;

pub(super) enum Setpoint {
    Motion(Box<Motion>),
    /// No driver says when it has finished, so this lasts until the user stops it.
    Calibration {
        kind: Calibration,
        sent: bool,
    },
}

impl Setpoint {
    pub fn is_started(&self) -> bool {
        match self {
            Self::Motion(motion) => motion.is_started(),
            Self::Calibration { sent, .. } => *sent,
        }
    }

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
enum Stage {
    /// Replaces a target that any host may have left behind, and that Start Motor would run. A
    /// stopped driver may decline it.
    Clear,
    Start,
    /// Undoes a stop that we never sent. A driver that has not stopped after all may decline it.
    Restart,
    Send(Request),
    /// Reads the position, and holds it if the shaft stands and the feedback agrees.
    Locate,
}

#[derive(Clone, Copy, PartialEq)]
enum Owed {
    Target(Request),
    /// A point on a path, in rad, and the speed limit in rad/s.
    Path {
        goal: f64,
        fastest: f64,
    },
}

impl Owed {
    fn is_met_by(self, request: Request) -> bool {
        match self {
            Self::Target(owed) => owed == request,
            Self::Path { goal, .. } => {
                request == Request::Control(Mode::Position, goal as f32, Millis::MIN)
            }
        }
    }
}

pub(super) struct Motion {
    mode: Mode,
    origin: Option<f64>,
    /// It comes from the polls, and gives way to the position that is first held.
    origin_is_provisional: bool,
    target: Option<f64>,
    /// The way to rest. No target is sent before it is done.
    steps: VecDeque<Stage>,
    /// The newest target, until the driver has acknowledged it.
    owed: Option<Owed>,
    /// The last control command that was acknowledged, and when its duration is over.
    running: Option<(Request, Instant)>,
    /// Start Motor was the last request, so rest has to be the next.
    has_just_started: bool,
    /// It is coming to rest only to keep its load up, so it does not give up on that.
    is_holding: bool,
    /// It starts afresh with each target, because a changing target looks like noise.
    ripple: Ripple,
    was_declined: bool,
    feedback: Option<Feedback>,
    settling_since: Instant,
    not_before: Instant,
    limit_watch: LimitWatch,
    following: Option<Following>,
}

fn rest(mode: Mode, target: f64) -> Request {
    Request::Control(mode, target as f32, Millis::new(REST_RAMP_MS).unwrap_or(Millis::MIN))
}

impl Motion {
    pub fn start(now: Instant, mode: Mode, shaft: Shaft) -> Self {
        let mut motion = Self {
            mode,
            origin: shaft.steady_position(),
            origin_is_provisional: mode == Mode::Position,
            target: None,
            steps: [Stage::Clear, Stage::Start].into(),
            owed: None,
            running: None,
            has_just_started: false,
            is_holding: false,
            ripple: Ripple::default(),
            was_declined: false,
            feedback: None,
            settling_since: now,
            not_before: now,
            limit_watch: LimitWatch::new(shaft),
            following: None,
        };
        motion.come_to_rest(now, 0.0);
        motion
    }

    /// Whether the driver has acknowledged Start Motor.
    pub fn is_started(&self) -> bool {
        !self.steps.contains(&Stage::Start)
    }

    /// Whether nothing may go before its next request. Start Motor may run a stray target until
    /// rest follows, and a load falls while a restart waits.
    pub fn is_starting(&self, missed_last: bool) -> bool {
        self.has_just_started || (!missed_last && self.steps.front() == Some(&Stage::Restart))
    }

    /// Takes each reading of Iq.
    pub fn has_lost_power(&mut self, amps: Option<f64>) -> bool {
        let is_under_way = self.mode != Mode::Position && self.target != Some(0.0);
        is_under_way && amps.is_some_and(|amps| self.ripple.has_frozen(amps))
    }

    /// `None` in the other modes.
    pub fn target_speed(&self) -> Option<f64> {
        self.target.filter(|_| self.mode == Mode::Speed)
    }

    /// Rest that needs no measurement.
    fn plain_rest(&self) -> Request {
        rest(if self.mode == Mode::Torque { Mode::Torque } else { Mode::Speed }, 0.0)
    }

    /// `torque` is what rest means in torque mode.
    fn come_to_rest(&mut self, now: Instant, torque: f64) {
        let (target, steps) = match self.mode {
            Mode::Speed => (Some(0.0), vec![Stage::Send(self.plain_rest())]),
            Mode::Torque => (Some(torque), vec![Stage::Send(rest(Mode::Torque, torque))]),
            Mode::Position => (None, vec![Stage::Send(self.plain_rest()), Stage::Locate]),
        };
        self.steps
            .retain(|step| !matches!(step, Stage::Locate | Stage::Send(Request::Control(..))));
        self.steps.extend(steps);
        self.is_holding = false;
        (self.target, self.owed, self.settling_since) = (target, None, now);
    }

    /// Stop Control may only freeze a ramp, so rest is commanded as well.
    pub fn halt(&mut self, now: Instant) {
        if !self.steps.contains(&Stage::Send(Request::StopControl)) {
            self.steps.push_back(Stage::Send(Request::StopControl));
        }
        self.come_to_rest(now, 0.0);
    }

    /// Comes to rest and keeps the load up. A torque of 0 would drop it, so that mode is left.
    pub fn hold(&mut self, now: Instant) {
        let has_arrived = self.owed.is_none() && self.running.is_none_or(|(_, ends)| ends <= now);
        let rests = match self.mode {
            Mode::Speed => self.target == Some(0.0) && has_arrived,
            Mode::Position => has_arrived,
            Mode::Torque => false,
        };
        if self.mode == Mode::Torque {
            self.mode = Mode::Speed;
        }
        if !rests {
            self.halt(now);
            self.is_holding = true;
        }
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
        if is_to_turn || !shaft.stands() {
            return Err(Refusal::StillTurning);
        }
        let present = match mode {
            Mode::Speed => Some(0.0),
            Mode::Torque => shaft.torque.agreed(TORQUE_TOLERANCE * limits.torque),
            Mode::Position => shaft.steady_position(),
        };
        let present = present.ok_or(Refusal::Unsteady)?;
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
        self.check(mode, target, limits)?;
        // A move may start from the shaft or from the last target; the maker does not say.
        let starts = [shaft.position.median(), self.target]
            .into_iter()
            .flatten()
            .filter(|_| mode == Mode::Position);
        let distance = starts.map(|start| (target - start).abs()).fold(0.0, f64::max);
        let duration = duration.max(limits.time_for(distance)?);
        (self.target, self.owed) =
            (Some(target), Some(Owed::Target(Request::Control(mode, target as f32, duration))));
        Ok(())
    }

    pub fn follow(&mut self, goal: f64, limits: Limits) -> Result<(), Refusal> {
        self.check(Mode::Position, goal, limits)?;
        let fastest = limits.speed / 60.0 * TAU;
        (self.target, self.owed) = (Some(goal), Some(Owed::Path { goal, fastest }));
        Ok(())
    }

    fn check(&self, mode: Mode, target: f64, limits: Limits) -> Result<(), Refusal> {
        if mode != self.mode {
            return Err(Refusal::NotArmed);
        }
        limits.check(mode, self.origin, target)
    }

    /// Sends the running target again, unless another one is on its way.
    pub fn repeat(&mut self, now: Instant, shaft: Shaft, limits: Limits) {
        let Some((Request::Control(mode, target, duration), ends)) = self.running else { return };
        let left = (ends.since(now).as_millis() as u32).max(duration.get().min(LONGEST_REPEAT_MS));
        let position = shaft.position.latest().filter(|_| mode == Mode::Position);
        let distance = position.map_or(0.0, |position| (f64::from(target) - position).abs());
        let duration = Millis::new(left).ok().max(limits.time_for(distance).ok());
        // On the way to rest, the steps that are left send their own targets.
        let is_restart =
            |step: &Stage| matches!(step, Stage::Restart | Stage::Send(Request::StopMotor));
        if self.steps.iter().all(is_restart) {
            let repeated = Request::Control(mode, target, duration.unwrap_or(Millis::MAX));
            self.owed.get_or_insert(Owed::Target(repeated));
        }
    }

    /// Starts a motor again that has stopped behind our back. With `stops_first` it is stopped
    /// before, to end whatever else it may be doing.
    pub fn restart(&mut self, stops_first: bool) {
        if self.is_started() && !self.steps.contains(&Stage::Restart) {
            self.steps.push_front(Stage::Restart);
        }
        if stops_first {
            self.steps.push_front(Stage::Send(Request::StopMotor));
        }
    }

    /// The watch on the target, once the way to rest is done.
    pub fn following(&mut self) -> Option<&mut Following> {
        self.following.as_mut().filter(|_| self.steps.is_empty())
    }

    pub fn fits(&self, limits: Limits) -> bool {
        self.target.is_none_or(|target| limits.check(self.mode, self.origin, target).is_ok())
    }

    pub fn next_request(&self, now: Instant) -> Option<Request> {
        match self.steps.front() {
            _ if now < self.not_before => None,
            Some(Stage::Clear) => Some(self.plain_rest()),
            Some(Stage::Start | Stage::Restart) => Some(Request::StartMotor),
            Some(Stage::Send(request)) => Some(*request),
            Some(Stage::Locate) => Some(Request::Indicator(Indicator::Position)),
            None => match self.owed? {
                Owed::Target(request) => Some(request),
                Owed::Path { goal, fastest } => self.next_step(now, goal, fastest),
            },
        }
    }

    /// A step has no duration, so it does not depend on what a driver makes of one. A move that is
    /// under way ends first.
    fn next_step(&self, now: Instant, goal: f64, fastest: f64) -> Option<Request> {
        let Some((Request::Control(Mode::Position, from, _), ended)) = self.running else {
            return None;
        };
        let longest = fastest * now.since(ended).min(LONGEST_STEP).as_secs_f64();
        let to = goal.clamp(f64::from(from) - longest, f64::from(from) + longest);
        (ended < now).then_some(Request::Control(Mode::Position, to as f32, Millis::MIN))
    }

    /// An error is the reason to disarm.
    pub fn take_reply(
        &mut self,
        now: Instant,
        (request, sent_at): (Request, Instant),
        reply: Reply,
        shaft: Shaft,
    ) -> Result<(), Notice> {
        self.has_just_started = request == Request::StartMotor;
        let may_decline = matches!(self.steps.front(), Some(Stage::Clear | Stage::Restart));
        // The result code may be damaged, so the first refusal only counts as a lost reply.
        let reply = reply.filter(|reply| {
            may_decline
                || std::mem::replace(&mut self.was_declined, reply.is_err())
                || reply.is_ok()
        });
        let answer = match (self.steps.front(), reply) {
            // It may have started all the same.
            (Some(Stage::Start), None) => {
                self.steps.push_front(Stage::Clear);
                return Ok(());
            }
            (_, None) => return Ok(()),
            (_, Some(Err(_))) if may_decline => Answer::Done,
            (_, Some(reply)) => reply.map_err(Notice::Declined)?,
        };
        match (self.steps.front(), answer) {
            (Some(Stage::Locate), Answer::Value(position)) => {
                return self.locate(now, position, shaft);
            }
            (Some(_), _) if self.next_request(now) == Some(request) => drop(self.steps.pop_front()),
            _ => drop(self.owed.take_if(|owed| owed.is_met_by(request))),
        }
        if let (Request::Control(mode, target, duration), Answer::Feedback(feedback)) =
            (request, answer)
        {
            let ends = sent_at + millis(duration.get().into());
            self.running = Some((request, ends));
            self.feedback = Some(feedback);
            self.ripple = Ripple::default();
            let measured = shaft.latest(mode);
            self.following.take_if(|following| following.mode() != mode);
            self.following
                .get_or_insert_with(|| Following::new(now, mode, measured.unwrap_or(target.into())))
                .note_target(now, target.into(), ends, measured);
        }
        Ok(())
    }

    /// The indicator does not wrap, but only the feedback is known to count as the command does.
    /// Where they differ, by a damaged byte or another zero, holding either would be a jump.
    fn locate(&mut self, now: Instant, position: Option<f64>, shaft: Shaft) -> Result<(), Notice> {
        // The feedback wraps, so the earlier readings have to say which turn it is.
        let position = position.filter(|position| {
            shaft
                .position
                .median()
                .is_some_and(|earlier| (position - earlier).abs() < Feedback::WRAP / 2.0)
        });
        let agreed = position.zip(self.feedback).filter(|(position, feedback)| {
            let apart = (position - feedback.position).rem_euclid(Feedback::WRAP);
            apart.min(Feedback::WRAP - apart) < POSITION_TOLERANCE
                && feedback.speed.abs() < STANDSTILL_RPM
        });
        match agreed {
            Some((position, _)) => {
                self.steps = [Stage::Send(rest(Mode::Position, position))].into();
                self.target.get_or_insert(position);
                if std::mem::take(&mut self.origin_is_provisional) {
                    self.origin = Some(position);
                }
            }
            None if now.since(self.settling_since) >= SETTLE_LIMIT && !self.is_holding => {
                return Err(Notice::PositionUnclear);
            }
            None => {
                self.steps.push_front(Stage::Send(self.plain_rest()));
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
        // A shaft that was armed while it turned has no steady position.
        self.origin = self.origin.or(shaft.position.median());
        self.limit_watch.is_broken(now, measured, shaft, self.origin, limits)
    }
}
