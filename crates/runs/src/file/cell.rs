//! Numbers in a file, whose other numbers may tell what a dot or a comma means.

use motorbench_notation::clock::{ClockError, Stamp};
use motorbench_notation::number::{NumberError, read as parse, split_unit};

use super::unit::ColumnUnit;

/// The mark before the decimals, if the numbers that leave no doubt agree on one.
pub(super) fn decimal_mark<'a>(cells: impl Iterator<Item = &'a str>) -> Option<char> {
    let mut marks = cells.filter_map(|cell| {
        let (number, _) = split_unit(cell);
        let mark = number.chars().rfind(|c| matches!(c, '.' | ','))?;
        (number.matches(mark).count() == 1 && parse(number).is_ok()).then_some(mark)
    });
    let first = marks.next()?;
    marks.all(|mark| mark == first).then_some(first)
}

pub(super) fn read(number: &str, decimal_mark: Option<char>) -> Result<f64, NumberError> {
    match (parse(number), decimal_mark) {
        (Err(NumberError::Ambiguous { as_thousands, as_decimal }), Some(mark)) => {
            Ok(if number.contains(mark) { as_decimal } else { as_thousands })
        }
        (outcome, _) => outcome,
    }
}

/// The unit that stands behind the cell's number.
pub(super) fn own_unit(cell: &str) -> Option<ColumnUnit> {
    let (_, unit) = split_unit(cell);
    if unit.is_empty() { None } else { ColumnUnit::spelt(unit) }
}

pub(super) fn is_clock(cell: &str) -> bool {
    cell.contains(':') && Stamp::read(cell) != Err(ClockError::NotATime)
}

/// Whether a cell is a number (perhaps with a unit), a time, or a workbook's formula that lacks its
/// value. `1/min` is only a unit.
pub(super) fn is_data(cell: &str) -> bool {
    let (number, unit) = split_unit(cell);
    let has_usual_end = unit.is_empty() || ColumnUnit::spelt(unit).is_some();
    read(number, Some('.')).is_ok() && has_usual_end && !unit.starts_with('/')
        || is_clock(cell)
        || cell == "="
}

/// A spreadsheet's errors, such as `#N/A`, and labels, such as `#1`, also start with `#`. Skipping
/// their rows would silently change the run.
pub(super) fn starts_comment(first_cell: &str, lacks_data: bool) -> bool {
    first_cell.strip_prefix('#').is_some_and(|rest| {
        rest.starts_with(' ') || rest.contains(|c: char| c.is_lowercase()) && lacks_data
    })
}
