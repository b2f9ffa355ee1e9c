//! Whether the shaft does what the driver was told.
//!
//! A driver acknowledges a target without repeating it, so only the readings show one that was
//! damaged on its way. They also show a shaft that is blocked, or a motor without power.

use std::time::Duration;

use super::Mode;
use crate::Instant;
use crate::time::millis;

/// A control loop runs behind its target by up to this much.
const DELAY: Duration = millis(200);
/// A shaft that is off its target and comes no closer for this long gets the target again.
const REPEAT_PATIENCE: Duration = millis(200);
/// One that is far off and comes no closer for this long is stopped.
const STOP_PATIENCE: Duration = millis(1000);
/// A loop may settle a little short of its target. This many repeats show that it is the loop.
const MOST_NEAR_REPEATS: u8 = 2;
/// In rpm. From here on, a shaft that makes less than a fifth of its target stands.
const SLOWEST_TARGET: f64 = 0.5;
/// In rad. A shaft that moves by less has not moved at all.
const ENCODER_PLAY: f64 = 0.005;

/// In the mode's unit.
struct Tolerance {
    /// Beyond this the shaft is off its target.
    near: f64,
    /// Beyond this it is far off.
    far: f64,
    /// It has moved if its reading changes by more.
    play: f64,
}

impl Tolerance {
    fn of(mode: Mode, target: f64) -> Self {
        let size = target.abs();
        match mode {
            // A loop that is being tuned may settle well short of its target.
            Mode::Speed => Self { near: 0.5 + 0.03 * size, far: 5.0 + size / 2.0, play: 1.0 },
            Mode::Torque => Self { near: 0.05 + 0.05 * size, far: 0.25 + size / 2.0, play: 0.05 },
            Mode::Position => Self { near: 0.03, far: 0.25, play: 0.05 },
        }
    }
}

/// An error, and since when it has not shrunk.
#[derive(Default)]
struct Stall(Option<(f64, Instant)>);

impl Stall {
    /// Takes the next error, or `None` while there is none. It has shrunk if it has lost `step`.
    fn since(&mut self, now: Instant, error: Option<f64>, step: f64) -> Option<Instant> {
        self.0 = error.map(|error| {
            self.0.filter(|(earlier, _)| error > earlier - step).unwrap_or((error, now))
        });
        self.0.map(|(_, since)| since)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Follows,
    /// `is_news` for the first repeat of a target from which the shaft is far off.
    SendAgain {
        is_news: bool,
    },
    /// Sending it again has not helped.
    Lost,
}

/// A target that the shaft has not followed, in the mode's unit.
#[derive(Clone, Copy)]
pub(super) struct Missed {
    pub planned: f64,
    pub measured: f64,
}

impl Missed {
    fn is_made_up_by(self, measured: f64) -> bool {
        (measured - self.measured).abs() > (self.planned - self.measured).abs() / 4.0
    }
}

pub(super) struct Following {
    mode: Mode,
    target: f64,
    /// When the move to the target is over.
    ends: Instant,
    /// Where the latest moves began, each until the shaft must have left it behind.
    starts: Vec<(f64, Instant)>,
    sent_at: Instant,
    repeats: u8,
    /// The last repeat has had its chance by then.
    repeat_ends: Instant,
    off: Stall,
    far_off: Stall,
    /// The reading with which the shaft was far off, and when, until it has moved from there. A plan
    /// that swings keeps coming back to a blocked shaft, which looks like closing in.
    stuck: Option<(f64, Instant)>,
    /// The position at which the shaft was last seen moving, and its target then.
    last_motion: Option<(f64, f64)>,
    /// It lasts until the shaft has moved and follows again.
    pub missed: Option<Missed>,
}

impl Following {
    /// `present` is what the shaft does when the mode is entered.
    pub fn new(now: Instant, mode: Mode, present: f64) -> Self {
        Self {
            mode,
            target: present,
            ends: now,
            starts: Vec::new(),
            sent_at: now,
            repeats: 0,
            repeat_ends: now,
            off: Stall::default(),
            far_off: Stall::default(),
            stuck: None,
            last_motion: None,
            missed: None,
        }
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// The driver has acknowledged a target, which it is to reach by `ends`.
    pub fn note_target(&mut self, now: Instant, target: f64, ends: Instant, measured: Option<f64>) {
        self.sent_at = now;
        if target == self.target {
            self.repeat_ends = ends + DELAY;
            return;
        }
        let cuts_move_short = self.ends.since(now) > DELAY / 2;
        let start = measured.filter(|_| cuts_move_short).map_or(self.target, |at| self.nearest(at));
        self.starts.retain(|(_, until)| now < *until);
        self.starts.iter_mut().for_each(|(_, until)| *until = (*until).min(now + DELAY));
        self.starts.push((start, ends + DELAY));
        self.target = target;
        self.ends = ends;
        self.repeats = 0;
        self.repeat_ends = now;
    }

    /// Of the values that the shaft may have at present, the nearest to `measured`.
    fn nearest(&self, measured: f64) -> f64 {
        let starts = self.starts.iter().map(|(start, _)| *start);
        let lowest = starts.clone().fold(self.target, f64::min);
        measured.clamp(lowest, starts.fold(self.target, f64::max))
    }

    /// Takes each reading of what the mode sets.
    pub fn judge(&mut self, now: Instant, measured: f64) -> Verdict {
        self.starts.retain(|(_, until)| now < *until);
        let planned = self.nearest(measured);
        let (error, tolerance) = ((measured - planned).abs(), Tolerance::of(self.mode, planned));
        let stands =
            self.mode == Mode::Speed && planned.abs() >= SLOWEST_TARGET && measured / planned < 0.2;
        let is_far_off = error > tolerance.far || stands;
        let has_lasted = |since: Option<Instant>, patience| {
            since.is_some_and(|since| now.since(since) >= patience)
        };

        let step = if is_far_off { tolerance.play } else { tolerance.near / 4.0 };
        let off =
            self.off.since(now, (is_far_off || error > tolerance.near).then_some(error), step);
        let is_contradicted = has_lasted(off, REPEAT_PATIENCE);
        let far_off = self.far_off.since(now, is_far_off.then_some(error), tolerance.play);
        self.stuck.take_if(|(at, _)| (measured - *at).abs() > tolerance.play);
        let stuck = is_far_off.then(|| self.stuck.get_or_insert((measured, now)).1);
        let ignores_moves = self.ignores_moves(measured, planned, tolerance.near);

        let is_lost = now >= self.repeat_ends
            && [far_off, stuck]
                .into_iter()
                .any(|since| has_lasted(since, STOP_PATIENCE) && since < Some(self.sent_at));
        if is_lost || (is_contradicted && (is_far_off || ignores_moves)) {
            self.missed = Some(Missed { planned, measured });
        } else if self.missed.is_some_and(|missed| missed.is_made_up_by(measured)) {
            self.missed = None;
        }

        let may_repeat = now >= self.repeat_ends
            && now.since(self.sent_at) >= REPEAT_PATIENCE
            && (is_far_off || self.repeats < MOST_NEAR_REPEATS);
        if is_lost {
            Verdict::Lost
        } else if is_contradicted && may_repeat {
            self.repeats = self.repeats.saturating_add(1);
            self.repeat_ends = now + DELAY;
            Verdict::SendAgain { is_news: is_far_off && self.repeats == 1 }
        } else {
            Verdict::Follows
        }
    }

    /// Whether a position has stayed exactly as it was although its target has moved on. Such a
    /// small move is no reason to drop the load, but a run must not pass without it.
    fn ignores_moves(&mut self, measured: f64, planned: f64, near: f64) -> bool {
        self.last_motion.take_if(|(at, _)| (measured - *at).abs() > ENCODER_PLAY);
        let (_, target_then) = *self.last_motion.get_or_insert((measured, self.target));
        self.mode == Mode::Position && (planned - target_then).abs() > near
    }
}
