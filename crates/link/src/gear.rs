use serde::{Deserialize, Serialize};

use crate::OutOfRange;

/// The turns that a driver counts for one turn of the output shaft. It is 1 if it counts there.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "f64")]
pub struct GearRatio(f64);

impl GearRatio {
    pub const RANGE: OutOfRange = OutOfRange { min: 1.0, max: 1000.0 };
    /// How far a turn by hand may be off, which is 11°.
    const HAND_TOLERANCE: f64 = 0.03;

    pub fn get(self) -> f64 {
        self.0
    }

    /// From the turns that were counted, either way, while the output made one by hand. A whole
    /// number is taken if that turn can have been off by the rest.
    pub fn measured(turns: f64) -> Result<Self, OutOfRange> {
        let (exact, whole) = (turns.abs(), turns.abs().round());
        let is_whole = (exact - whole).abs() <= Self::HAND_TOLERANCE * whole;
        Self::try_from(if is_whole { whole } else { (exact * 100.0).round() / 100.0 })
    }
}

impl TryFrom<f64> for GearRatio {
    type Error = OutOfRange;

    fn try_from(ratio: f64) -> Result<Self, OutOfRange> {
        OutOfRange::check(ratio, Self::RANGE.min, Self::RANGE.max).map(Self)
    }
}
