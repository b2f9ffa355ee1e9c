//! What was last measured.
//!
//! Some lines have no checksum on the payload, so any one reading may be wild. What becomes a command, a
//! limit or an origin therefore rests on three.

use super::Mode;

pub(crate) const STANDSTILL_RPM: f64 = 1.0;
/// How far, in rad, two reports of one position may differ.
pub(crate) const POSITION_TOLERANCE: f64 = 0.05;

/// The last three readings of one quantity, newest first. `None` had no value.
#[derive(Clone, Copy, Default)]
pub(crate) struct RecentValues([Option<f64>; 3]);

impl RecentValues {
    pub fn push(&mut self, value: Option<f64>) {
        self.0 = [value, self.0[0], self.0[1]];
    }

    /// One reading is good enough for a reason to stop or to refuse, and for nothing else.
    pub fn latest(self) -> Option<f64> {
        self.0[0]
    }

    pub fn median(self) -> Option<f64> {
        let [Some(a), Some(b), Some(c)] = self.0 else { return None };
        Some(c.clamp(a.min(b), a.max(b)))
    }

    /// The median, if another reading lies within `tolerance` of it.
    pub fn agreed(self, tolerance: f64) -> Option<f64> {
        let median = self.median()?;
        let near = self.0.iter().flatten().filter(|value| (*value - median).abs() <= tolerance);
        (near.count() >= 2).then_some(median)
    }
}

/// The recent readings of the output shaft, in rpm, N·m and rad.
#[derive(Clone, Copy, Default)]
pub(crate) struct Shaft {
    pub speed: RecentValues,
    pub torque: RecentValues,
    pub position: RecentValues,
}

impl Shaft {
    /// The latest reading of what this mode sets.
    pub fn latest(self, mode: Mode) -> Option<f64> {
        match mode {
            Mode::Speed => self.speed.latest(),
            Mode::Torque => self.torque.latest(),
            Mode::Position => self.position.latest(),
        }
    }

    pub fn stands(self) -> bool {
        self.speed.median().is_some_and(|speed| speed.abs() <= STANDSTILL_RPM)
    }

    pub fn steady_position(self) -> Option<f64> {
        self.position.agreed(POSITION_TOLERANCE)
    }
}
