//! Numbers in a file, whose other numbers may tell what a dot or a comma means.

use motorbench_notation::number::{NumberError, read as parse, split_unit};

/// The mark before the decimals, if the numbers that leave no doubt agree on one.
pub(crate) fn decimal_mark<'a>(cells: impl Iterator<Item = &'a str>) -> Option<char> {
    let mut marks = cells.filter_map(|cell| {
        let (number, _) = split_unit(cell);
        let mark = number.chars().rfind(|c| matches!(c, '.' | ','))?;
        (number.matches(mark).count() == 1 && parse(number).is_ok()).then_some(mark)
    });
    let first = marks.next()?;
    marks.all(|mark| mark == first).then_some(first)
}

pub(crate) fn read(number: &str, decimal_mark: Option<char>) -> Result<f64, NumberError> {
    match (parse(number), decimal_mark) {
        (Err(NumberError::Ambiguous { as_thousands, as_decimal }), Some(mark)) => {
            Ok(if number.contains(mark) { as_decimal } else { as_thousands })
        }
        (outcome, _) => outcome,
    }
}
