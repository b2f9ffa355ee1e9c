//! A controller's latest operating points, for a look back when something happens.

use std::collections::VecDeque;
use std::time::Duration;

use motorbench_link::Instant;

use super::OperatingPoint;

/// Less than this is noise or friction. It stands for 1 A, or for 0.3 A in a small motor.
pub(super) const LEAST_LOAD: f64 = 1.0;
const SPACING: Duration = Duration::from_millis(100);
const POINTS_KEPT: usize = 300;
/// A fault's cause lies at most this long before the reply that reports it.
const LEAD: Duration = Duration::from_millis(1200);

impl OperatingPoint {
    /// The current as a multiple of [`LEAST_LOAD`], negative while it brakes.
    pub(super) fn drive(&self) -> f64 {
        self.amps.unwrap_or(0.0) * if self.is_small { 1.0 / 0.3 } else { 1.0 }
    }

    pub(super) fn load(&self) -> f64 {
        self.drive().abs()
    }
}

#[derive(Default)]
pub(super) struct Trail {
    /// The heaviest load of each slot of time.
    points: VecDeque<OperatingPoint>,
    slot_end: Instant,
    pub latest: Option<OperatingPoint>,
}

impl Trail {
    pub fn push(&mut self, point: OperatingPoint) {
        self.latest = Some(point);
        match self.points.back_mut().filter(|_| point.at < self.slot_end) {
            Some(kept) if kept.load() < point.load() => *kept = point,
            Some(_) => {}
            None => {
                if self.points.len() == POINTS_KEPT {
                    self.points.pop_front();
                }
                self.points.push_back(point);
                self.slot_end = point.at + SPACING;
            }
        }
    }

    pub fn newest_first(&self) -> impl Iterator<Item = &OperatingPoint> {
        self.latest.iter().chain(self.points.iter().rev())
    }

    /// Of the points that lead up to `at`, the one with the highest `score`.
    pub fn peak_before(
        &self,
        at: Instant,
        score: &dyn Fn(&OperatingPoint) -> f64,
    ) -> Option<OperatingPoint> {
        let recent = self.newest_first().take_while(|point| at.since(point.at) <= LEAD);
        recent
            .max_by(|one, other| score(one).total_cmp(&score(other)))
            .or(self.latest.as_ref())
            .copied()
    }
}
