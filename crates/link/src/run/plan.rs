//! A table of times and setpoints.

use serde::{Deserialize, Serialize};

use super::{Channel, Reach};
use crate::OutOfRange;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub seconds: f64,
    /// In the unit of the plan's [`Channel`].
    pub value: f64,
}

/// What is wrong with a point, or with the table as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Flaw {
    TooShort,
    TooManyPoints,
    TimeOutOfRange,
    OutOfOrder,
    /// A third value at one time could never be sent.
    ThirdAtOneTime,
    OutOfRange(OutOfRange),
    /// The ramp that ends here is faster than this, per second.
    TooSteep(f64),
}

/// The first point at fault.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("point {index} of the plan cannot be used: {flaw:?}")]
pub struct PlanError {
    pub index: usize,
    pub flaw: Flaw,
}

/// A plan's times never go back, and its last is later than its first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    channel: Channel,
    points: Vec<Point>,
}

impl Plan {
    pub const MOST_POINTS: usize = 10_000;
    pub const LONGEST_SECONDS: f64 = 12.0 * 3600.0;
    /// In rad. A shaft that is no further from its first pose counts as being there.
    pub const POSE_TOLERANCE: f64 = 0.05;

    pub fn new(channel: Channel, points: Vec<Point>) -> Result<Self, PlanError> {
        for (index, point) in points.iter().enumerate() {
            let flaw = match &points[..index] {
                _ if index == Self::MOST_POINTS => Flaw::TooManyPoints,
                _ if !(0.0..=Self::LONGEST_SECONDS).contains(&point.seconds) => {
                    Flaw::TimeOutOfRange
                }
                [.., last] if point.seconds < last.seconds => Flaw::OutOfOrder,
                [.., first, second]
                    if first.seconds == point.seconds
                        && first.value != second.value
                        && second.value != point.value =>
                {
                    Flaw::ThirdAtOneTime
                }
                _ => continue,
            };
            return Err(PlanError { index, flaw });
        }
        match points[..] {
            [first, .., last] if first.seconds < last.seconds => Ok(Self { channel, points }),
            _ => Err(PlanError { index: 0, flaw: Flaw::TooShort }),
        }
    }

    pub fn channel(&self) -> Channel {
        self.channel
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    pub fn seconds(&self) -> f64 {
        self.points.last().map_or(0.0, |last| last.seconds)
    }

    /// Where a plan of positions begins.
    pub fn first_pose(&self) -> Option<f64> {
        self.points.first().filter(|_| self.channel == Channel::Position).map(|first| first.value)
    }

    /// Whether a controller with this reach can follow the plan.
    pub fn check(&self, reach: Reach) -> Result<(), PlanError> {
        for (index, point) in self.points.iter().enumerate() {
            let before = self.points[index.saturating_sub(1)];
            let rise = (point.value - before.value).abs();
            let time = point.seconds - before.seconds;
            if let Err(range) = reach.check(point.value) {
                return Err(PlanError { index, flaw: Flaw::OutOfRange(range) });
            } else if time > 0.0 && rise > reach.steepest * time {
                return Err(PlanError { index, flaw: Flaw::TooSteep(reach.steepest) });
            }
        }
        Ok(())
    }

    fn passed(&self, seconds: f64) -> usize {
        self.points.partition_point(|point| point.seconds <= seconds)
    }

    /// `None` before the first point. At a jump, the later value counts.
    pub fn value_at(&self, seconds: f64) -> Option<f64> {
        let passed = self.passed(seconds);
        let from = self.points.get(passed.checked_sub(1)?)?;
        let Some(to) = self.points.get(passed) else { return Some(from.value) };
        let share = (seconds - from.seconds) / (to.seconds - from.seconds);
        Some(from.value + (to.value - from.value) * share)
    }

    /// The first time in `after..=until` at which the setpoint jumps. The first point is one.
    pub(crate) fn jump_between(&self, after: f64, until: f64) -> Option<f64> {
        let is_jump = |index: &usize| {
            *index == 0 || self.points[index - 1].seconds == self.points[*index].seconds
        };
        (self.passed(after)..self.passed(until)).find(is_jump).map(|at| self.points[at].seconds)
    }
}
