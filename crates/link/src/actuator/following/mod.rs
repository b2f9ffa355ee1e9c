//! Whether the shaft does what the driver was told.
//!
//! A driver acknowledges a target without repeating it, so only the readings show one that was
//! damaged on its way. They also show a shaft that is blocked, or a motor without power.
//!
//! | The shaft comes no closer, and | What follows |
//! |---|---|
//! | is a little off | The target is sent again, twice at most. |
//! | is clearly short of a small target, or falls back | It has [`Missed`] the target, which fails a run that ends so. |
//! | is far off | The same, and the target is sent again. If that does not help, the motor is stopped. |
//!
//! A stop drops the load, so it needs more than a failed run does.

mod corridor;

use std::time::Duration;

use corridor::{Corridor, DELAY};

use crate::Instant;
use crate::actuator::Mode;
use crate::time::millis;

/// A shaft that is off its target and comes no closer for this long contradicts it.
const REPEAT_PATIENCE: Duration = millis(200);
/// A shaft that is far off and comes no closer for this long is stopped.
const STOP_PATIENCE: Duration = millis(1000);
/// A loop may settle a little short of its target. This many repeats show that it is the loop.
const MOST_NEAR_REPEATS: u8 = 2;
/// In rad. A shaft that moves by less has not moved at all.
const ENCODER_PLAY: f64 = 0.005;

/// How far a shaft may be off its target, in the mode's unit.
struct Tolerance {
    /// Beyond this the shaft is off its target.
    near: f64,
    /// Beyond this the shaft is far off.
    far: f64,
    /// The shaft has moved if its reading changes by more.
    play: f64,
    /// From this size on, a target has to show in the readings.
    smallest_target: f64,
}

impl Tolerance {
    fn of(mode: Mode, target: f64) -> Self {
        let size = target.abs();
        match mode {
            Mode::Speed => {
                // A loop that is being tuned may settle well short of its target, but not stand.
                let far = (5.0 + size / 2.0).min((0.8 * size).max(5.0));
                Self { near: 0.5 + 0.03 * size, far, play: 1.0, smallest_target: 2.0 }
            }
            Mode::Torque => Self {
                near: 0.05 + 0.05 * size,
                far: 0.25 + size / 2.0,
                play: 0.05,
                smallest_target: 0.1,
            },
            Mode::Position => {
                Self { near: 0.03, far: 0.25, play: 0.05, smallest_target: f64::INFINITY }
            }
        }
    }
}

/// The reading since which an error has not shrunk.
#[derive(Clone, Copy)]
struct Lag {
    error: f64,
    measured: f64,
    since: Instant,
}

impl Lag {
    /// Takes the next reading, or `None` if it has no error. That has shrunk if it has lost `step`.
    fn follow(lag: &mut Option<Self>, next: Option<Self>, step: f64) {
        *lag = next.map(|next| lag.filter(|lag| next.error > lag.error - step).unwrap_or(next));
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Follows,
    /// `is_news` for the first repeat of a target from which the shaft is far off.
    SendAgain {
        is_news: bool,
    },
    /// Sending the target again has not helped.
    Lost,
}

/// A target that the shaft has not followed, in the mode's unit.
#[derive(Clone, Copy)]
pub(super) struct Missed {
    pub planned: f64,
    pub measured: f64,
}

impl Missed {
    fn error(self) -> f64 {
        (self.planned - self.measured).abs()
    }

    fn is_made_up_by(self, measured: f64) -> bool {
        (measured - self.measured).abs() > self.error() / 4.0
    }
}

pub(super) struct Following {
    mode: Mode,
    corridor: Corridor,
    sent_at: Instant,
    repeats: u8,
    /// The last repeat has had its chance by then.
    repeat_ends: Instant,
    off: Option<Lag>,
    far_off: Option<Lag>,
    /// The reading with which the shaft was far off, and when, until it has moved from there. A plan
    /// that swings keeps coming back to a blocked shaft, which looks like closing in.
    stuck: Option<(f64, Instant)>,
    /// The position at which the shaft last moved, and its target then.
    last_motion: Option<(f64, f64)>,
    /// A move that should have begun since that motion, and since when. Quick moves to and fro keep
    /// a blocked shaft inside the corridor.
    overdue_move: Option<(Missed, Instant)>,
    /// The shaft has once made a good part of a target that had to show.
    has_responded: bool,
    /// What the shaft misses at present.
    slightly_missed: Option<Missed>,
    /// This miss lasts until the shaft has moved, even if the target comes back to it.
    missed: Option<Missed>,
}

impl Following {
    /// `present` is what the shaft does when the mode is entered.
    pub fn new(now: Instant, mode: Mode, present: f64) -> Self {
        Self {
            mode,
            corridor: Corridor::new(now, present),
            sent_at: now,
            repeats: 0,
            repeat_ends: now,
            off: None,
            far_off: None,
            stuck: None,
            last_motion: None,
            overdue_move: None,
            has_responded: false,
            slightly_missed: None,
            missed: None,
        }
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    pub fn missed(&self) -> Option<Missed> {
        self.missed.or(self.slightly_missed)
    }

    /// The driver has acknowledged a target, which it is to reach by `ends`.
    pub fn note_target(&mut self, now: Instant, target: f64, ends: Instant, measured: Option<f64>) {
        self.sent_at = now;
        if target == self.corridor.target {
            self.repeat_ends = ends + DELAY;
        } else {
            self.corridor.lead_to(now, target, ends, measured);
            self.repeats = 0;
            self.repeat_ends = now;
        }
    }

    /// Takes each reading of what the mode sets.
    pub fn judge(&mut self, now: Instant, measured: f64) -> Verdict {
        let present = Missed { planned: self.corridor.nearest(now, measured), measured };
        let error = present.error();
        let tolerance = Tolerance::of(self.mode, present.planned);
        let is_far_off = error > tolerance.far;
        let lag = Lag { error, measured, since: now };
        let step = if is_far_off { tolerance.play } else { tolerance.near / 4.0 };
        Lag::follow(&mut self.off, (error > tolerance.near).then_some(lag), step);
        Lag::follow(&mut self.far_off, is_far_off.then_some(lag), tolerance.play);
        self.stuck.take_if(|(at, _)| (measured - *at).abs() > tolerance.play);
        let stuck_since = is_far_off.then(|| self.stuck.get_or_insert((measured, now)).1);
        let overdue_move = self.watch_moves(now, measured, tolerance.near);

        let far_move = overdue_move.filter(|(missed, _)| missed.error() > tolerance.far);
        let far_since = [self.far_off.map(|lag| lag.since), stuck_since, far_move.map(|it| it.1)];
        let was_sent_in_vain =
            |since: Instant| since < self.sent_at && now.since(since) >= STOP_PATIENCE;
        let is_lost =
            now >= self.repeat_ends && far_since.into_iter().flatten().any(was_sent_in_vain);
        let contradiction = self.off.filter(|lag| now.since(lag.since) >= REPEAT_PATIENCE);

        self.note_missed(present, &tolerance, contradiction);
        if let Some((missed, _)) = overdue_move {
            self.missed = Some(missed);
        } else if is_lost {
            self.missed = Some(present);
        }
        let may_repeat = now >= self.repeat_ends
            && now.since(self.sent_at) >= REPEAT_PATIENCE
            && (is_far_off || self.repeats < MOST_NEAR_REPEATS);
        if is_lost {
            Verdict::Lost
        } else if contradiction.is_some() && may_repeat {
            self.repeats = self.repeats.saturating_add(1);
            self.repeat_ends = now + DELAY;
            Verdict::SendAgain { is_news: is_far_off && self.repeats == 1 }
        } else {
            Verdict::Follows
        }
    }

    fn note_missed(&mut self, present: Missed, tolerance: &Tolerance, contradiction: Option<Lag>) {
        let Missed { planned, measured } = present;
        let must_show = planned.abs() >= tolerance.smallest_target;
        let is_short = must_show && measured / planned < 0.5;
        self.has_responded |= must_show && !is_short;
        let falls_back = |lag: Lag| must_show && (lag.measured - measured) / planned > 0.2;
        self.slightly_missed =
            contradiction.filter(|lag| is_short || falls_back(*lag)).map(|_| present);
        // Friction may hold a healthy shaft at the slow end of a ramp, so that alone does not last.
        let lasts = present.error() > tolerance.far || (is_short && !self.has_responded);
        if contradiction.is_some() && lasts {
            self.missed = Some(present);
        } else {
            self.missed.take_if(|missed| missed.is_made_up_by(measured));
        }
    }

    /// Returns a move that a position has not begun at all, and since when it should have.
    fn watch_moves(&mut self, now: Instant, measured: f64, near: f64) -> Option<(Missed, Instant)> {
        if self.mode != Mode::Position {
            return None;
        }
        if self.last_motion.take_if(|(at, _)| (measured - *at).abs() > ENCODER_PLAY).is_some() {
            self.overdue_move = None;
        }
        let planned = self.corridor.target;
        let (_, target_then) = *self.last_motion.get_or_insert((measured, planned));
        if (planned - target_then).abs() * self.corridor.least_progress(now) > near {
            self.overdue_move.get_or_insert((Missed { planned, measured }, now));
        }
        self.overdue_move.filter(|(_, since)| now.since(*since) >= DELAY + REPEAT_PATIENCE)
    }
}
