//! Numbers as people read them.

use motorbench_link::Unit;
pub use motorbench_notation::number::NumberError;
pub use motorbench_notation::range::Range;

pub use crate::catalogue::localise;
use crate::label;

/// With the decimals that a field of this range shows.
pub fn in_range(range: &Range, value: f64) -> String {
    if range.step == 0.0 { shortest(value) } else { format(value, range.decimals()) }
}

/// With a real minus sign, and none on a value that rounds to zero.
pub fn format(value: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    let is_zero = digits.bytes().all(|byte| matches!(byte, b'0' | b'.'));
    localise(if value < 0.0 && !is_zero { format!("-{digits}") } else { digits })
}

/// With the fewest digits that name the same 32-bit float.
pub fn shortest(value: f64) -> String {
    localise((value as f32 + 0.0).to_string())
}

/// A unit as people read it. Files and scripts get its symbol.
pub fn unit(unit: Unit) -> &'static str {
    label("unit", unit.symbol())
}

pub fn with_unit(number: &str, unit: Unit) -> String {
    if unit == Unit::None { number.into() } else { format!("{number}\u{a0}{}", self::unit(unit)) }
}
