use crate::number::{NumberError, Range, localise, with_unit};
use crate::t;

pub fn number_error(error: NumberError, range: &Range) -> String {
    let (min, max) = (range.format(range.min), with_unit(&range.format(range.max), range.unit));
    match error {
        NumberError::Empty | NumberError::NotANumber => t!("number-not-a-number", min, max),
        NumberError::Ambiguous { as_thousands, as_decimal } => {
            let decimal =
                Some(as_decimal.to_string()).filter(|text| range.parse(text) != Err(error));
            t!(
                "number-ambiguous",
                thousands = as_thousands,
                decimal = localise(decimal.unwrap_or_else(|| format!("{as_decimal}0")))
            )
        }
        NumberError::WrongUnit => t!("number-wrong-unit", min, max),
        NumberError::OutOfRange => t!("number-out-of-range", min, max),
        NumberError::BetweenSteps => {
            t!("number-between-steps", step = with_unit(&range.format(range.step), range.unit))
        }
    }
}
