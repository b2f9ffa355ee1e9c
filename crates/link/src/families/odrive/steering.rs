//! Starts an armed driver without a jump, and then sends its target again and again.
//!
//! The driver's own ramps cannot be set on every firmware, so each move is sent in small steps. Those
//! also feed its time-out.

use std::collections::VecDeque;
use std::f64::consts::TAU;
use std::time::Duration;

use motorbench_protocol::odrive::{Control, Endpoint, Query, Reply, Request, State};

use crate::Instant;
use crate::actuator::{Joint, Mode, Move};
use crate::families::geared::{Axis, Scale};
use crate::time::{Pace, millis};

/// In ms. Nobody else would choose this number, so it shows a time-out that we have left behind.
pub(super) const TIMEOUT_MS: u16 = 320;
const TARGET_INTERVAL: Duration = millis(20);
/// Nothing acknowledges the limits, so they are repeated. The mode is not: setting it replaces a
/// position target by the measured position.
const REFRESH_INTERVAL: Duration = millis(500);
const START_LIMIT: Duration = millis(2000);
const READ_ATTEMPTS: u8 = 3;
/// In rpm. The driver trips at 1.2 times its speed limit, which noise must not reach.
const SPEED_MARGIN: f64 = 5.0;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// Old targets are replaced. The answer to a read behind them shows that they have gone out.
    Clearing,
    /// With the heartbeats in a row that show the closed loop.
    Closing(u8),
    /// The time-out is set and read back. With the attempts so far.
    Guarding(u8),
    Running,
}

/// The course of the target, at the output shaft.
#[derive(Clone, Copy)]
struct Glide {
    from: f64,
    to: Move,
    began: Instant,
}

impl Glide {
    fn value(self, now: Instant) -> f64 {
        let elapsed = now.since(self.began);
        let share = match elapsed.div_duration_f64(self.to.duration) {
            _ if elapsed >= self.to.duration => 1.0,
            // A move to a position starts and ends gently.
            even if self.to.mode == Mode::Position => even * even * (3.0 - 2.0 * even),
            even => even,
        };
        self.from + (f64::from(self.to.target) - self.from) * share
    }
}

pub(super) struct Steering {
    stage: Stage,
    began: Instant,
    /// Whether to set a time-out.
    can_time_out: bool,
    /// Whether the time-out has read back, once that is known.
    pub has_timeout: Option<bool>,
    queue: VecDeque<Request>,
    /// The answer that this stage waits for has been asked for.
    has_asked: bool,
    glide: Glide,
    pace: Pace,
    /// The limits that were last sent, and when.
    limits: Option<(Request, Instant)>,
}

fn limits(joint: &Joint, scale: Scale) -> Option<Request> {
    let limits = joint.limits();
    let speed = (limits.speed + SPEED_MARGIN) * scale.factor(Mode::Speed).ok()? / 60.0;
    Some(Request::Limits { speed: speed as f32, current: limits.current as f32 })
}

impl Steering {
    pub fn new(now: Instant, can_time_out: bool) -> Self {
        Self {
            stage: Stage::Clearing,
            began: now,
            can_time_out,
            has_timeout: None,
            queue: VecDeque::new(),
            has_asked: false,
            glide: Glide { from: 0.0, to: Move::new(Mode::Speed, 0.0, Duration::ZERO), began: now },
            pace: Pace::default(),
            limits: None,
        }
    }

    /// Whether the heartbeats have shown the closed loop, so that any other state is a loss of power.
    pub fn has_closed_loop(&self) -> bool {
        matches!(self.stage, Stage::Guarding(_) | Stage::Running)
    }

    pub fn is_overdue(&self, now: Instant) -> bool {
        !self.has_closed_loop() && now.since(self.began) >= START_LIMIT
    }

    fn enter(&mut self, stage: Stage) {
        self.stage = stage;
        self.has_asked = false;
    }

    pub fn take_heartbeat(&mut self, is_in_closed_loop: bool) {
        match self.stage {
            Stage::Closing(_) if !is_in_closed_loop => self.stage = Stage::Closing(0),
            Stage::Closing(0) => self.stage = Stage::Closing(1),
            Stage::Closing(_) if self.can_time_out => self.enter(Stage::Guarding(0)),
            Stage::Closing(_) => self.run(false),
            _ => {}
        }
    }

    fn run(&mut self, has_timeout: bool) {
        self.has_timeout = Some(has_timeout);
        self.enter(Stage::Running);
    }

    /// Takes the answer to a request of its own. `None` if that has not come.
    pub fn take_reply(&mut self, reply: Option<Reply>) {
        match (self.stage, reply) {
            _ if !self.has_asked => {}
            (Stage::Clearing, Some(Reply::Current { .. })) => {
                self.enter(Stage::Closing(0));
                self.queue.extend(self.settings().chain([Request::SetState(State::ClosedLoop)]));
            }
            (Stage::Guarding(_), Some(Reply::Value(Endpoint::TIMEOUT, [low, high, ..])))
                if u16::from_le_bytes([low, high]) == TIMEOUT_MS =>
            {
                self.run(true)
            }
            (Stage::Guarding(attempts), _) if attempts + 1 >= READ_ATTEMPTS => self.run(false),
            (Stage::Guarding(attempts), _) => self.enter(Stage::Guarding(attempts + 1)),
            (stage, _) => self.enter(stage),
        }
    }

    /// All that has to be in force before the loop is closed.
    fn settings(&self) -> impl Iterator<Item = Request> + use<> {
        let rest = [Request::Speed(0.0), Request::NoTorque, Request::SetControl(Control::Speed)];
        self.limits.map(|(limits, _)| limits).into_iter().chain(rest)
    }

    fn control(&self) -> Request {
        let is_position = self.glide.to.mode == Mode::Position;
        Request::SetControl(if is_position { Control::Position } else { Control::Speed })
    }

    fn target(&self, now: Instant, scale: Scale) -> Option<Request> {
        let mode = self.glide.to.mode;
        let counted = self.glide.value(now) * scale.factor(mode).ok()?;
        Some(match mode {
            Mode::Position => Request::Position((counted / TAU) as f32),
            _ => Request::Speed((counted / 60.0) as f32),
        })
    }

    /// Takes up the move that is owed, if there is one.
    fn follow(&mut self, now: Instant, axis: &mut Axis) -> Option<()> {
        let scale = axis.scale;
        let (drive, joint) = axis.drive().ok()?;
        let wanted = drive.next_move(now)?;
        let is_new_mode = wanted.mode != self.glide.to.mode;
        let from = match wanted.mode {
            _ if !is_new_mode => self.glide.value(now),
            Mode::Position => wanted.target.into(),
            _ => joint
                .shaft
                .speed
                .median()
                .unwrap_or(0.0)
                .clamp(-joint.limits().speed, joint.limits().speed),
        };
        self.glide = Glide { from, to: wanted, began: now };
        drive.note_running(now, wanted, now, joint);
        // The new mode would first run its old target, and some firmware drops one that comes early.
        let target = self.target(now, scale)?;
        self.queue.extend(is_new_mode.then_some([target, self.control()]).into_iter().flatten());
        Some(())
    }

    fn fill_queue(&mut self, now: Instant, axis: &mut Axis, may_ask: bool) -> Option<()> {
        let wanted = limits(&axis.joint, axis.scale)?;
        match self.stage {
            Stage::Clearing if may_ask && !self.has_asked => {
                self.limits = Some((wanted, now));
                self.queue.extend(self.settings().chain([Request::Ask(Query::Current)]));
            }
            Stage::Clearing => return None,
            Stage::Guarding(_) if may_ask && !self.has_asked => self
                .queue
                .extend([Request::SetTimeout(TIMEOUT_MS), Request::Read(Endpoint::TIMEOUT)]),
            _ if self
                .limits
                .is_none_or(|(sent, at)| sent != wanted || now.since(at) >= REFRESH_INTERVAL) =>
            {
                self.limits = Some((wanted, now));
                self.queue.push_back(wanted);
            }
            stage => {
                let is_new = stage == Stage::Running && self.follow(now, axis).is_some();
                if is_new || self.pace.due(TARGET_INTERVAL) <= now {
                    self.pace.beat(now, TARGET_INTERVAL);
                    self.queue.extend(self.target(now, axis.scale));
                }
            }
        }
        Some(())
    }

    /// Returns nothing unless the axis is armed for driving.
    pub fn next_request(
        &mut self,
        now: Instant,
        axis: &mut Axis,
        may_ask: bool,
    ) -> Option<Request> {
        axis.drive().ok()?;
        if self.queue.is_empty() {
            self.fill_queue(now, axis, may_ask);
        }
        let is_question = matches!(self.queue.front()?, Request::Ask(_) | Request::Read(_));
        if is_question && !may_ask {
            // Targets must not wait behind it.
            self.queue.clear();
            return None;
        }
        self.has_asked |= is_question;
        self.queue.pop_front()
    }
}
