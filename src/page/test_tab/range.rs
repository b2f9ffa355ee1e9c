use motorbench_link::Unit;
use motorbench_text::number::Range;

/// Any number that could be meant. The plan as a whole is then checked against the device.
pub fn any_number(unit: Unit) -> Range {
    Range::float(-1e6, 1e6, unit)
}
