//! The values that a shaft may have on its way to its target.

use std::time::Duration;

use crate::Instant;
use crate::time::millis;

/// A control loop runs behind its target by up to this much.
pub(super) const DELAY: Duration = millis(200);

/// A corridor spans the target and the starts of the latest moves, because the maker does not say what
/// course a move takes.
pub(super) struct Corridor {
    pub target: f64,
    began: Instant,
    ends: Instant,
    /// Each start with the time by which the shaft must have left it behind.
    starts: Vec<(f64, Instant)>,
}

impl Corridor {
    pub fn new(now: Instant, present: f64) -> Self {
        Self { target: present, began: now, ends: now, starts: Vec::new() }
    }

    /// The shaft is to reach a new target by `ends`.
    pub fn lead_to(&mut self, now: Instant, target: f64, ends: Instant, measured: Option<f64>) {
        let cuts_move_short = self.ends.since(now) > DELAY / 2;
        let start = measured.filter(|_| cuts_move_short).map(|at| self.nearest(now, at));
        self.starts.retain(|(_, until)| now < *until);
        self.starts.iter_mut().for_each(|(_, until)| *until = (*until).min(now + DELAY));
        self.starts.push((start.unwrap_or(self.target), ends + DELAY));
        self.target = target;
        self.began = now;
        self.ends = ends;
    }

    /// Of the values that the shaft may have at present, the nearest to `measured`.
    pub fn nearest(&self, now: Instant, measured: f64) -> f64 {
        let starts = self.starts.iter().filter(|(_, until)| now < *until).map(|(start, _)| *start);
        let lowest = starts.clone().fold(self.target, f64::min);
        measured.clamp(lowest, starts.fold(self.target, f64::max))
    }

    /// The least share of the latest move that is done by now, if it starts gently.
    pub fn least_progress(&self, now: Instant) -> f64 {
        if now >= self.ends {
            return 1.0;
        }
        now.since(self.began).div_duration_f64(self.ends.since(self.began)).powi(2)
    }
}
