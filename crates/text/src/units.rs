//! The units in which the user wants to see angles and speeds.
//!
//! Everything below the screen counts in rad and rpm: the link, files and scripts.

use std::cell::Cell;
use std::f64::consts::TAU;

use motorbench_link::Unit;
use strum::VariantArray;

use crate::number::{self, Range, with_unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, VariantArray)]
pub enum AngleUnit {
    Degrees,
    Radians,
    Turns,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, VariantArray)]
pub enum SpeedUnit {
    Rpm,
    RadiansPerSecond,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Units {
    pub angle: AngleUnit,
    pub speed: SpeedUnit,
}

impl Default for Units {
    /// What most people think in.
    fn default() -> Self {
        Self { angle: AngleUnit::Degrees, speed: SpeedUnit::Rpm }
    }
}

const UNCONVERTED: Units = Units { angle: AngleUnit::Radians, speed: SpeedUnit::Rpm };

thread_local! {
    static CURRENT: Cell<Units> = const { Cell::new(UNCONVERTED) };
}

/// For the words in a file, which must not depend on what the user has picked for the screen.
pub fn unconverted<T>(write: impl FnOnce() -> T) -> T {
    let picked = CURRENT.replace(UNCONVERTED);
    let written = write();
    CURRENT.set(picked);
    written
}

impl Units {
    /// Holds for all words and numbers on this thread. Until then nothing is converted.
    pub fn make_current(self) {
        CURRENT.set(self);
    }
}

/// The way from a quantity's own unit to the one that the user has picked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conversion {
    /// The unit on the screen.
    pub unit: Unit,
    factor: f64,
    /// How many more decimals show about the same detail.
    extra_decimals: i32,
}

impl Conversion {
    pub fn of(unit: Unit) -> Self {
        let (unit, factor, extra_decimals) = match (unit, CURRENT.get()) {
            (Unit::Radian, Units { angle: AngleUnit::Degrees, .. }) => {
                (Unit::Degree, 360.0 / TAU, -2)
            }
            (Unit::Radian, Units { angle: AngleUnit::Turns, .. }) => (Unit::Turn, 1.0 / TAU, 0),
            (Unit::Rpm, Units { speed: SpeedUnit::RadiansPerSecond, .. }) => {
                (Unit::RadianPerSecond, TAU / 60.0, 1)
            }
            (own, _) => (own, 1.0, 0),
        };
        Self { unit, factor, extra_decimals }
    }

    /// A field for whole steps of a device's register keeps the device's unit.
    pub fn for_field(range: Range) -> Self {
        let unchanged = Self { unit: range.unit, factor: 1.0, extra_decimals: 0 };
        if range.stepped { unchanged } else { Self::of(range.unit) }
    }

    pub fn changes_anything(self) -> bool {
        self.factor != 1.0
    }

    pub fn to_screen(self, value: f64) -> f64 {
        value * self.factor
    }

    pub fn from_screen(self, shown: f64) -> f64 {
        shown / self.factor
    }

    /// `decimals` are those that suit the quantity's own unit.
    pub fn decimals(self, decimals: usize) -> usize {
        decimals.saturating_add_signed(self.extra_decimals as isize)
    }

    /// Without the unit.
    pub fn digits(self, value: f64, decimals: usize) -> String {
        number::format(self.to_screen(value), self.decimals(decimals))
    }

    /// With the unit.
    pub fn amount(self, value: f64, decimals: usize) -> String {
        with_unit(&self.digits(value, decimals), self.unit)
    }

    /// For a number that someone has typed: without trailing zeros, or a trace of the conversion.
    pub fn shortest(self, value: f64) -> String {
        if !self.changes_anything() {
            return number::shortest(value);
        }
        let per_unit = self.finest_step().recip().round();
        number::shortest((self.to_screen(value) * per_unit).round() / per_unit)
    }

    /// Three decimals are avoided, because "1.250" could be a thousands mark.
    fn finest_step(self) -> f64 {
        if self.unit == Unit::Turn { 0.0001 } else { 0.01 }
    }

    /// Like [`Range::continuous`], for a field that may be converted. Its ends are rounded only
    /// once, in the unit on the screen, or a limit of 180° would allow only 179.9°.
    pub fn field_range(min: f64, max: f64, step: f64, unit: Unit) -> Range {
        match Self::of(unit).changes_anything() {
            true => Range { min, max, unit, step, stepped: false },
            false => Range::continuous(min, max, step, unit),
        }
    }

    /// What a field accepts in the unit on the screen. It lies within `range`.
    pub fn range(self, range: Range) -> Range {
        if !self.changes_anything() {
            return range;
        }
        let step = match range.step {
            0.0 => self.finest_step(),
            _ => 10_f64.powi(self.decimals(range.decimals()) as i32).recip(),
        };
        Range::continuous(self.to_screen(range.min), self.to_screen(range.max), step, self.unit)
    }
}
