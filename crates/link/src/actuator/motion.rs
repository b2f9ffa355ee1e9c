//! An armed joint: coming to rest in a mode, then following the newest target.
//!
//! A target is sent again only if there is a sign that it is not in force. Its duration is probably
//! the whole move, which a repeat starts again.

use std::f64::consts::TAU;
use std::time::Duration;

use super::following::{Following, Missed, Verdict};
use super::limits::LimitWatch;
use super::{Driving, Joint, Mode};
use crate::run::{EndReason, Shortfall};
use crate::time::millis;
use crate::{Approach, Instant, Refusal, StopReason};

const USUAL_RAMP: Duration = millis(500);
const SETTLE_LIMIT: Duration = millis(2000);
/// One step on a path covers at most what the speed limit does in this time.
const LONGEST_STEP: Duration = millis(60);
/// A repeated target that is overdue takes at most this long, unless the speed limit asks for more.
const LONGEST_REPEAT: Duration = millis(500);
/// The share of the torque limit within which readings of the torque count as agreeing.
const TORQUE_TOLERANCE: f64 = 0.25;

/// A target as a driver gets it: with 32 bits, and a duration in whole milliseconds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Move {
    pub mode: Mode,
    pub target: f32,
    pub duration: Duration,
}

impl Move {
    pub fn new(mode: Mode, target: f64, duration: Duration) -> Self {
        Self { mode, target: target as f32, duration }
    }

    /// A step has no duration, so it does not depend on what a driver makes of one.
    fn step(position: f64) -> Self {
        Self::new(Mode::Position, position, Duration::ZERO)
    }
}

#[derive(Clone, Copy)]
enum Owed {
    Move(Move),
    /// A point on a path, in rad, and the speed limit in rad/s. The shaft is led there in small
    /// steps. As moves, each point would speed it up and brake it.
    Path {
        goal: f64,
        fastest: f64,
    },
}

/// What a reading says about an armed joint.
pub(crate) enum Judgement {
    Sound,
    /// The shaft is far off its target, so that is sent again.
    TargetRepeated,
    MustStop(StopReason),
}

pub(crate) struct Motion {
    driving: Driving,
    /// The origin comes from the polls, and gives way to the position that is first held.
    origin_is_provisional: bool,
    /// The newest target, until the driver has acknowledged it.
    owed: Option<Owed>,
    /// The last move that was acknowledged, and when its duration is over.
    running: Option<(Move, Instant)>,
    /// The joint comes to rest only to keep its load up, so it does not give up on that.
    is_holding: bool,
    settling_since: Instant,
    limit_watch: LimitWatch,
    following: Option<Following>,
}

/// After `start`, `halt` and `switch`, and when `hold` says so, the family has to lead the shaft to
/// rest. That is the [target](Self::driving), or for a position wherever the shaft comes to stand.
impl Motion {
    pub fn start(now: Instant, mode: Mode, joint: &Joint) -> Self {
        let mut motion = Self {
            driving: Driving { mode, target: None, origin: joint.shaft.steady_position() },
            origin_is_provisional: mode == Mode::Position,
            owed: None,
            running: None,
            is_holding: false,
            settling_since: now,
            limit_watch: LimitWatch::new(joint.shaft),
            following: None,
        };
        motion.halt(now);
        motion
    }

    pub fn driving(&self) -> Driving {
        self.driving
    }

    pub fn halt(&mut self, now: Instant) {
        self.driving.target = (self.driving.mode != Mode::Position).then_some(0.0);
        self.owed = None;
        self.is_holding = false;
        self.settling_since = now;
    }

    /// Comes to rest and keeps the load up. A torque of 0 would drop it, so that mode is left.
    /// Returns whether the shaft has yet to be led to rest.
    pub fn hold(&mut self, now: Instant) -> bool {
        if let (Some(Owed::Path { .. }), Some((last, _))) = (self.owed, self.running)
            && last.mode == Mode::Position
        {
            self.owed = None;
            self.driving.target = Some(last.target.into());
        }
        let has_arrived = self.owed.is_none() && self.running.is_none_or(|(_, ends)| ends <= now);
        let rests = match self.driving.mode {
            Mode::Speed => self.driving.target == Some(0.0) && has_arrived,
            Mode::Position => has_arrived,
            Mode::Torque => {
                self.driving.mode = Mode::Speed;
                false
            }
        };
        if !rests {
            self.halt(now);
            self.is_holding = true;
        }
        !rests
    }

    /// The new mode takes over what the shaft is doing: standing, with the torque that this needs.
    pub fn switch(&mut self, now: Instant, mode: Mode, joint: &Joint) -> Result<(), Refusal> {
        let limits = joint.limits();
        let is_to_turn = self.driving.mode == Mode::Speed && self.driving.target != Some(0.0);
        if is_to_turn || !joint.shaft.stands() {
            return Err(Refusal::StillTurning);
        }
        let present = match mode {
            Mode::Speed => Some(0.0),
            Mode::Torque => joint.shaft.torque.agreed(TORQUE_TOLERANCE * limits.torque),
            Mode::Position => joint.shaft.steady_position(),
        };
        let present = present.ok_or(Refusal::Unsteady)?;
        if mode == Mode::Position && limits.check(mode, self.driving.origin, present).is_err() {
            // The shaft has turned on in another mode, so travel counts afresh.
            self.driving.origin = Some(present);
            self.origin_is_provisional = true;
        }
        limits.check(mode, self.driving.origin, present).map_err(|_| Refusal::BeyondLimit)?;
        self.driving.mode = mode;
        self.halt(now);
        self.driving.target = self.driving.target.and(Some(present));
        Ok(())
    }

    /// The shaft has come to stand at this position, which is held from now on.
    pub fn settle_at(&mut self, position: f64) {
        self.driving.target.get_or_insert(position);
        if std::mem::take(&mut self.origin_is_provisional) {
            self.driving.origin = Some(position);
        }
    }

    /// Whether to give up on finding a position to hold.
    pub fn is_settling_overdue(&self, now: Instant) -> bool {
        now.since(self.settling_since) >= SETTLE_LIMIT && !self.is_holding
    }

    /// The target is in the joint's terms. All else here is as the driver counts.
    pub fn set(
        &mut self,
        mode: Mode,
        target: f64,
        approach: Approach,
        joint: &Joint,
    ) -> Result<(), Refusal> {
        if mode != self.driving.mode {
            return Err(Refusal::NotArmed);
        }
        let limits = joint.limits();
        let target = joint.admit(mode, self.driving.origin, target)?;
        let within = |duration: Duration| {
            // A move may start from the shaft or from the last target; the makers do not say.
            let starts = [joint.shaft.position.median(), self.driving.target].into_iter().flatten();
            let distance = starts.map(|start| (target - start).abs()).fold(0.0, f64::max);
            let distance = if mode == Mode::Position { distance } else { 0.0 };
            limits.time_for(distance, duration).map(|it| Owed::Move(Move::new(mode, target, it)))
        };
        self.owed = Some(match approach {
            Approach::AlongPath(_) if mode == Mode::Position => {
                Owed::Path { goal: target, fastest: limits.speed / 60.0 * TAU }
            }
            Approach::AlongPath(duration) | Approach::Within(duration) => within(duration)?,
            Approach::Usual => within(USUAL_RAMP)?,
        });
        self.driving.target = Some(target);
        Ok(())
    }

    /// Owes the running target again, unless another one is on its way.
    pub fn repeat(&mut self, now: Instant, joint: &Joint) {
        let Some((Move { mode, target, duration }, ends)) = self.running else { return };
        let left = ends.since(now).max(duration.min(LONGEST_REPEAT));
        let position = joint.shaft.position.latest().filter(|_| mode == Mode::Position);
        let distance = position.map_or(0.0, |position| (f64::from(target) - position).abs());
        let duration = joint.limits().time_for(distance, left).unwrap_or(duration);
        self.owed.get_or_insert(Owed::Move(Move::new(mode, target.into(), duration)));
    }

    /// The move to send now. Before a step on a path, a move that is under way ends first.
    pub fn next_move(&self, now: Instant) -> Option<Move> {
        match (self.owed?, self.running) {
            (Owed::Move(owed), _) => Some(owed),
            (Owed::Path { goal, fastest }, Some((last, ended)))
                if last.mode == Mode::Position && ended < now =>
            {
                let longest = fastest * now.since(ended).min(LONGEST_STEP).as_secs_f64();
                let from = f64::from(last.target);
                Some(Move::step(goal.clamp(from - longest, from + longest)))
            }
            (Owed::Path { .. }, _) => None,
        }
    }

    /// The driver has acknowledged a move, which is in force now. It may be one of the way to rest.
    pub fn note_running(&mut self, now: Instant, sent: Move, sent_at: Instant, joint: &Joint) {
        let Move { mode, target, duration } = sent;
        let ends = sent_at + duration;
        self.running = Some((sent, ends));
        let measured = joint.shaft.latest(mode);
        self.following.take_if(|following| following.mode() != mode);
        self.following
            .get_or_insert_with(|| Following::new(now, mode, measured.unwrap_or(target.into())))
            .note_target(now, target.into(), ends, measured);
    }

    /// If this move is the one that is owed, it no longer is.
    pub fn note_delivered(&mut self, sent: Move) {
        self.owed.take_if(|owed| match *owed {
            Owed::Move(owed) => owed == sent,
            Owed::Path { goal, .. } => Move::step(goal) == sent,
        });
    }

    /// Call it after every reading, with the mode that sets what was `measured`. One wild value
    /// stops nothing. The target is watched only once the way to rest `is_done`.
    pub fn judge(
        &mut self,
        now: Instant,
        measured: Option<Mode>,
        is_done: bool,
        joint: &mut Joint,
    ) -> Judgement {
        // A shaft that was armed while it turned has no steady position.
        self.driving.origin = self.driving.origin.or(joint.shaft.position.median());
        let origin = self.driving.origin;
        if self.limit_watch.is_broken(now, measured, joint.shaft, origin, joint.limits()) {
            return Judgement::MustStop(StopReason::LimitBroken);
        }
        let following = self.following.as_mut().filter(|it| is_done && Some(it.mode()) == measured);
        let Some(following) = following else { return Judgement::Sound };
        let Some(reading) = joint.shaft.latest(following.mode()) else { return Judgement::Sound };
        let verdict = following.judge(now, reading);
        let (mode, bearing) = (following.mode(), joint.pose.bearing());
        joint.shortfall = following.missed().and_then(|Missed { planned, measured }| {
            let reason = EndReason::NotFollowing {
                channel: mode.channel(),
                planned: bearing.to_joint(mode.channel(), planned)?,
                measured: bearing.to_joint(mode.channel(), measured)?,
            };
            Some(Shortfall { at: now, reason })
        });
        match verdict {
            Verdict::Follows => Judgement::Sound,
            Verdict::SendAgain { is_news } => {
                self.repeat(now, joint);
                if is_news { Judgement::TargetRepeated } else { Judgement::Sound }
            }
            Verdict::Lost => Judgement::MustStop(StopReason::NotFollowing),
        }
    }
}
