use std::ops::Add;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::OutOfRange;

/// A moment on the caller's monotonic clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Instant {
    micros: u64,
}

impl Instant {
    /// Where the clock starts.
    pub const ORIGIN: Self = Self { micros: 0 };

    /// The time from `earlier` to this moment, or zero if that is later.
    pub fn since(self, earlier: Self) -> Duration {
        Duration::from_micros(self.micros.saturating_sub(earlier.micros))
    }

    /// Later by `seconds`, or earlier if they are negative, but not before the origin.
    pub fn shifted(self, seconds: f64) -> Self {
        Self { micros: self.micros.saturating_add_signed((seconds * 1e6) as i64) }
    }
}

impl Add<Duration> for Instant {
    type Output = Self;

    fn add(self, duration: Duration) -> Self {
        Self { micros: self.micros.saturating_add(duration.as_micros() as u64) }
    }
}

pub(crate) const fn millis(count: u64) -> Duration {
    Duration::from_millis(count)
}

/// How often a controller is polled.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rate {
    per_second: Option<f64>,
}

impl Rate {
    /// The next request follows each reply at once.
    pub const MAX: Self = Self { per_second: None };
    pub const RANGE: OutOfRange = OutOfRange { min: 1.0, max: 1000.0 };

    pub fn per_second(count: f64) -> Result<Self, OutOfRange> {
        Ok(Self { per_second: Some(OutOfRange::check(count, Self::RANGE.min, Self::RANGE.max)?) })
    }

    /// Polls per second, or `None` for [`MAX`](Self::MAX).
    pub fn get(self) -> Option<f64> {
        self.per_second
    }

    pub(crate) fn interval(self) -> Duration {
        self.per_second.map_or(Duration::ZERO, |count| Duration::from_micros((1e6 / count) as u64))
    }
}

impl Default for Rate {
    fn default() -> Self {
        Self { per_second: Some(50.0) }
    }
}

/// A steady beat. A late timer does not slow it, and a long pause causes no burst.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pace {
    last_beat: Option<Instant>,
}

impl Pace {
    pub fn due(self, interval: Duration) -> Instant {
        self.last_beat.map_or(Instant::ORIGIN, |beat| beat + interval)
    }

    pub fn beat(&mut self, now: Instant, interval: Duration) {
        let due = self.due(interval);
        self.last_beat = Some(if due <= now && now < due + interval { due } else { now });
    }
}
