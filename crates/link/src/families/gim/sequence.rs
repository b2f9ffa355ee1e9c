//! The requests that start an armed driver, lead it to rest, and carry its moves.

use std::collections::VecDeque;
use std::time::Duration;

use motorbench_protocol::gim::{self as wire, Answer, Feedback, Request};

use super::matcher::Reply;
use super::restart::Ripple;
use super::{Calibration, Indicator, Millis, Notice};
use crate::actuator::{
    Driving, Joint, Judgement, Mode, Motion, Move, POSITION_TOLERANCE, STANDSTILL_RPM,
};
use crate::driver::Controller;
use crate::time::millis;
use crate::{Instant, Refusal};

const REST_RAMP: Duration = millis(100);
const SETTLE_PAUSE: Duration = millis(20);

/// What a driver is armed for.
pub(super) enum Task {
    Driving(Box<Sequence>),
    /// No driver says when it has finished, so a calibration lasts until the user stops it.
    Calibration {
        kind: Calibration,
        sent: bool,
    },
}

impl Task {
    pub fn is_started(&self) -> bool {
        match self {
            Self::Driving(sequence) => sequence.is_started(),
            Self::Calibration { sent, .. } => *sent,
        }
    }
}

impl Controller<Task> {
    pub(super) fn sequence(&mut self) -> Result<&mut Sequence, Refusal> {
        match self.setpoint_mut()? {
            Task::Driving(sequence) => Ok(sequence),
            Task::Calibration { .. } => Err(Refusal::Busy),
        }
    }

    pub(super) fn driving(&self) -> Option<Driving> {
        let Task::Driving(sequence) = self.setpoint()? else { return None };
        Some(sequence.motion.driving())
    }
}

fn control(Move { mode, target, duration }: Move) -> Request {
    let mode = match mode {
        Mode::Speed => wire::Mode::Speed,
        Mode::Position => wire::Mode::Position,
        Mode::Torque => wire::Mode::Torque,
    };
    let duration = Millis::nearest(duration.as_millis() as f64).unwrap_or(Millis::MAX);
    Request::Control(mode, target, duration)
}

impl From<wire::Mode> for Mode {
    fn from(mode: wire::Mode) -> Self {
        match mode {
            wire::Mode::Speed => Self::Speed,
            wire::Mode::Position => Self::Position,
            wire::Mode::Torque => Self::Torque,
        }
    }
}

pub(super) fn move_in(request: Request) -> Option<Move> {
    let Request::Control(mode, target, duration) = request else { return None };
    Some(Move { mode: mode.into(), target, duration: millis(duration.get().into()) })
}

fn rest(mode: Mode, target: f64) -> Request {
    control(Move::new(mode, target, REST_RAMP))
}

#[derive(Clone, Copy, PartialEq)]
enum Step {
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

pub(super) struct Sequence {
    pub motion: Motion,
    /// The way to rest. No target is sent before it is done.
    steps: VecDeque<Step>,
    /// Start Motor was the last request, so rest has to be the next.
    has_just_started: bool,
    /// The ripple starts afresh with each target, because a changing target looks like noise.
    ripple: Ripple,
    was_declined: bool,
    feedback: Option<Feedback>,
    not_before: Instant,
}

impl Sequence {
    pub fn start(now: Instant, mode: Mode, joint: &Joint) -> Self {
        let mut sequence = Self {
            motion: Motion::start(now, mode, joint),
            steps: [Step::Clear, Step::Start].into(),
            has_just_started: false,
            ripple: Ripple::default(),
            was_declined: false,
            feedback: None,
            not_before: now,
        };
        sequence.lead_to_rest();
        sequence
    }

    /// Whether the driver has acknowledged Start Motor.
    pub fn is_started(&self) -> bool {
        !self.steps.contains(&Step::Start)
    }

    /// Whether nothing may go before the next request. Start Motor may run a stray target until
    /// rest follows, and a load falls while a restart waits.
    pub fn is_starting(&self, missed_last: bool) -> bool {
        self.has_just_started || (!missed_last && self.steps.front() == Some(&Step::Restart))
    }

    /// Takes each reading of Iq.
    pub fn has_lost_power(&mut self, amps: Option<f64>) -> bool {
        let Driving { mode, target, .. } = self.motion.driving();
        let is_under_way = mode != Mode::Position && target != Some(0.0);
        is_under_way && amps.is_some_and(|amps| self.ripple.has_frozen(amps))
    }

    /// `None` in the other modes.
    pub fn target_speed(&self) -> Option<f64> {
        let Driving { mode, target, .. } = self.motion.driving();
        target.filter(|_| mode == Mode::Speed)
    }

    /// Rest that needs no measurement.
    fn plain_rest(&self) -> Request {
        let is_torque = self.motion.driving().mode == Mode::Torque;
        rest(if is_torque { Mode::Torque } else { Mode::Speed }, 0.0)
    }

    fn lead_to_rest(&mut self) {
        self.steps.retain(|step| !matches!(step, Step::Locate | Step::Send(Request::Control(..))));
        match self.motion.driving() {
            Driving { mode, target: Some(target), .. } => {
                self.steps.push_back(Step::Send(rest(mode, target)))
            }
            _ => self.steps.extend([Step::Send(self.plain_rest()), Step::Locate]),
        }
    }

    /// Stop Control may only freeze a ramp, so rest is commanded as well.
    fn break_off(&mut self) {
        if !self.steps.contains(&Step::Send(Request::StopControl)) {
            self.steps.push_back(Step::Send(Request::StopControl));
        }
        self.lead_to_rest();
    }

    pub fn halt(&mut self, now: Instant) {
        self.motion.halt(now);
        self.break_off();
    }

    pub fn hold(&mut self, now: Instant) {
        if self.motion.hold(now) {
            self.break_off();
        }
    }

    pub fn switch(&mut self, now: Instant, mode: Mode, joint: &Joint) -> Result<(), Refusal> {
        self.motion.switch(now, mode, joint)?;
        self.lead_to_rest();
        Ok(())
    }

    /// Sends the running target again. On the way to rest, the steps send their own targets.
    pub fn repeat(&mut self, now: Instant, joint: &Joint) {
        let is_restart =
            |step: &Step| matches!(step, Step::Restart | Step::Send(Request::StopMotor));
        if self.steps.iter().all(is_restart) {
            self.motion.repeat(now, joint);
        }
    }

    /// Starts a motor again that has stopped behind our back. With `stops_first` it is stopped
    /// before, to end whatever else it may be doing.
    pub fn restart(&mut self, stops_first: bool) {
        if self.is_started() && !self.steps.contains(&Step::Restart) {
            self.steps.push_front(Step::Restart);
        }
        if stops_first {
            self.steps.push_front(Step::Send(Request::StopMotor));
        }
    }

    pub fn judge(&mut self, now: Instant, measured: Option<Mode>, joint: &mut Joint) -> Judgement {
        self.motion.judge(now, measured, self.steps.is_empty(), joint)
    }

    pub fn next_request(&self, now: Instant) -> Option<Request> {
        match self.steps.front() {
            _ if now < self.not_before => None,
            Some(Step::Clear) => Some(self.plain_rest()),
            Some(Step::Start | Step::Restart) => Some(Request::StartMotor),
            Some(Step::Send(request)) => Some(*request),
            Some(Step::Locate) => Some(Request::Indicator(Indicator::Position)),
            None => self.motion.next_move(now).map(control),
        }
    }

    /// An error is the reason to disarm.
    pub fn take_reply(
        &mut self,
        now: Instant,
        (request, sent_at): (Request, Instant),
        reply: Reply,
        joint: &Joint,
    ) -> Result<(), Notice> {
        self.has_just_started = request == Request::StartMotor;
        let may_decline = matches!(self.steps.front(), Some(Step::Clear | Step::Restart));
        // The result code may be damaged, so the first refusal only counts as a lost reply.
        let reply = reply.filter(|reply| {
            may_decline
                || std::mem::replace(&mut self.was_declined, reply.is_err())
                || reply.is_ok()
        });
        let answer = match (self.steps.front(), reply) {
            // The driver may have started all the same.
            (Some(Step::Start), None) => {
                self.steps.push_front(Step::Clear);
                return Ok(());
            }
            (_, None) => return Ok(()),
            (_, Some(Err(_))) if may_decline => Answer::Done,
            (_, Some(reply)) => reply.map_err(Notice::Declined)?,
        };
        let sent = move_in(request);
        match (self.steps.front(), answer) {
            (Some(Step::Locate), Answer::Value(position)) => {
                return self.locate(now, position, joint);
            }
            (Some(_), _) if self.next_request(now) == Some(request) => drop(self.steps.pop_front()),
            _ => sent.into_iter().for_each(|sent| self.motion.note_delivered(sent)),
        }
        if let (Some(sent), Answer::Feedback(feedback)) = (sent, answer) {
            self.feedback = Some(feedback);
            self.ripple = Ripple::default();
            self.motion.note_running(now, sent, sent_at, joint);
        }
        Ok(())
    }

    /// The indicator does not wrap, but only the feedback is known to count as the command does.
    /// Where they differ, by a damaged byte or another zero, holding either would be a jump.
    fn locate(&mut self, now: Instant, position: Option<f64>, joint: &Joint) -> Result<(), Notice> {
        // The feedback wraps, so the earlier readings have to say which turn it is.
        let position = position.filter(|position| {
            let earlier = joint.shaft.position.median();
            earlier.is_some_and(|earlier| (position - earlier).abs() < Feedback::WRAP / 2.0)
        });
        let agreed = position.zip(self.feedback).filter(|(position, feedback)| {
            let apart = (position - feedback.position).rem_euclid(Feedback::WRAP);
            apart.min(Feedback::WRAP - apart) < POSITION_TOLERANCE
                && feedback.speed.abs() < STANDSTILL_RPM
        });
        match agreed {
            Some((position, _)) => {
                self.steps = [Step::Send(rest(Mode::Position, position))].into();
                self.motion.settle_at(position);
            }
            None if self.motion.is_settling_overdue(now) => return Err(Notice::PositionUnclear),
            None => {
                self.steps.push_front(Step::Send(self.plain_rest()));
                self.not_before = now + SETTLE_PAUSE;
            }
        }
        Ok(())
    }
}
