//! What the user allows, within what the driver is rated for.

use std::f64::consts::{PI, TAU};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::Mode;
use super::shaft::{POSITION_TOLERANCE, Shaft};
use crate::placement::Placement;
use crate::run::Reach;
use crate::time::millis;
use crate::{Instant, Limit, OutOfRange, Refusal};

const CAUTIOUS_RPM: f64 = 60.0;
const CAUTIOUS_NM: f64 = 1.0;
/// About that torque on a GIM6010-8.
const CAUTIOUS_AMPERES: f64 = 2.0;
/// A move that starts and ends gently peaks at up to this many times its mean speed.
const PEAK_FACTOR: f64 = 2.0;
/// Over four hours. No driver takes a longer time for a move.
const LONGEST_MOVE_MS: f64 = 16_777_215.0;
/// A ramp may briefly need more torque than the limit.
const OVERLOAD_LIMIT: Duration = millis(300);

/// What the driver is configured for, in rpm and N·m at the output shaft.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ratings {
    pub speed: f64,
    pub torque: Option<f64>,
    /// In A, for a driver whose current is limited in place of its torque.
    pub current: Option<f64>,
}

/// Each limit applies in both directions.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    /// In rpm. This limit bounds targets, stretches moves, and stops a shaft that runs away.
    pub speed: f64,
    /// In N·m. This limit bounds targets.
    pub torque: f64,
    /// In A. The driver itself keeps this limit, in every mode.
    pub current: f64,
    /// In rad from the position at arming. This limit bounds targets.
    pub travel: f64,
    /// Measured torque and travel also stop the motor, in every mode.
    pub guard_all: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            speed: CAUTIOUS_RPM,
            torque: CAUTIOUS_NM,
            current: CAUTIOUS_AMPERES,
            travel: PI,
            guard_all: false,
        }
    }
}

impl Limits {
    pub const LEAST_SPEED: f64 = 1.0;
    pub const LEAST_CURRENT: f64 = 0.1;
    pub const MOST_TRAVEL: f64 = Placement::RANGE.max;

    pub(super) fn within(self, ratings: Option<Ratings>) -> Self {
        ratings.map_or(self, |rated| Self {
            speed: self.speed.min(rated.speed),
            torque: self.torque.min(rated.torque.unwrap_or(0.0)),
            ..self
        })
    }

    pub(super) fn with(mut self, limit: Limit, ratings: Ratings) -> Result<Self, Refusal> {
        match limit {
            Limit::Speed(rpm) => {
                self.speed = OutOfRange::check(rpm, Self::LEAST_SPEED, ratings.speed)?
            }
            Limit::Torque(_) if ratings.current.is_some() => return Err(Refusal::Unsupported),
            Limit::Current(amperes) => {
                let most = ratings.current.ok_or(Refusal::Unsupported)?;
                self.current = OutOfRange::check(amperes, Self::LEAST_CURRENT, most)?
            }
            Limit::Torque(torque) => {
                self.torque = OutOfRange::check(torque, 0.0, ratings.torque.unwrap_or(0.0))?
            }
            Limit::Travel(angle) => self.travel = OutOfRange::check(angle, 0.0, Self::MOST_TRAVEL)?,
            Limit::GuardAll(guard) => self.guard_all = guard,
            _ => return Err(Refusal::Unsupported),
        }
        Ok(self)
    }

    /// The lowest and the highest target. `None` for a position without an origin.
    pub(super) fn targets(self, mode: Mode, origin: Option<f64>) -> Option<[f64; 2]> {
        let (middle, reach) = match mode {
            Mode::Speed => (0.0, self.speed),
            Mode::Torque => (0.0, self.torque),
            Mode::Position => (origin?, self.travel),
        };
        Some([middle - reach, middle + reach])
    }

    pub(super) fn check(self, mode: Mode, origin: Option<f64>, target: f64) -> Result<(), Refusal> {
        let [min, max] = self.targets(mode, origin).ok_or(Refusal::Unsteady)?;
        Ok(Reach::between(min, max).check(target)?)
    }

    /// `wanted` in whole milliseconds, or longer if the speed limit needs that for `distance` rad.
    pub(super) fn time_for(self, distance: f64, wanted: Duration) -> Result<Duration, OutOfRange> {
        let needed = (PEAK_FACTOR * distance / TAU * 60_000.0 / self.speed).ceil();
        let wanted = (wanted.as_secs_f64() * 1000.0).round();
        Ok(millis(OutOfRange::check(needed.max(wanted), 0.0, LONGEST_MOVE_MS)? as u64))
    }
}

/// Holds an armed driver's readings against its limits.
pub(super) struct LimitWatch {
    /// A shaft that is armed while it coasts may slow down from there.
    slowest: f64,
    was_too_fast: bool,
    overloaded_since: Option<Instant>,
}

impl LimitWatch {
    pub fn new(shaft: Shaft) -> Self {
        let slowest = shaft.speed.median().unwrap_or(0.0).abs();
        Self { slowest, was_too_fast: false, overloaded_since: None }
    }

    /// Call it after every reading, with the mode that sets what was `measured`. Travel counts from `origin`.
    pub fn is_broken(
        &mut self,
        now: Instant,
        measured: Option<Mode>,
        shaft: Shaft,
        origin: Option<f64>,
        limits: Limits,
    ) -> bool {
        if measured == Some(Mode::Speed) {
            // A speed that cannot be read cannot be kept within its limit.
            let speed = shaft.speed.latest().map_or(f64::INFINITY, f64::abs);
            self.slowest = self.slowest.min(shaft.speed.median().map_or(f64::INFINITY, f64::abs));
            let too_fast = speed > (1.2 * limits.speed).max(self.slowest) + 5.0;
            // Several speeds may be read for each position, so the latest could be a single one.
            let travel = shaft.position.median().zip(origin);
            let too_far = limits.guard_all
                && travel.is_some_and(|(at, origin)| {
                    (at - origin).abs() > limits.travel + POSITION_TOLERANCE
                });
            let was_too_fast = std::mem::replace(&mut self.was_too_fast, too_fast);
            return (too_fast && was_too_fast) || too_far;
        }
        let overloaded = limits.guard_all
            && shaft.torque.median().is_some_and(|torque| torque.abs() > 1.1 * limits.torque);
        self.overloaded_since = overloaded.then(|| self.overloaded_since.unwrap_or(now));
        self.overloaded_since.is_some_and(|since| now.since(since) >= OVERLOAD_LIMIT)
    }
}
