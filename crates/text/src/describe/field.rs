use motorbench_options::Remedy;

use crate::number::{NumberError, Range, in_range, localise, with_unit};
use crate::t;

pub fn number_error(error: NumberError, range: &Range) -> String {
    let (min, max) =
        (in_range(range, range.min), with_unit(&in_range(range, range.max), range.unit));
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
            t!("number-between-steps", step = with_unit(&in_range(range, range.step), range.unit))
        }
    }
}

/// `spell` writes a parameter with its value as the user would, such as `via=slcan` in a link.
pub fn remedy(remedy: &Remedy, spell: fn(&str, &str) -> String) -> String {
    match remedy {
        Remedy::OneOf(names) => t!("form-one-of", options = names.join(", ")),
        Remedy::Number(error, range) => number_error(*error, range),
        Remedy::NameBus => t!("form-no-address", example = spell("device", "spc2200")),
        Remedy::UseCan => {
            t!("form-only-can", slcan = spell("via", "slcan"), usbcan = spell("via", "usbcan"))
        }
        Remedy::NameGim => t!("form-no-gear", example = spell("device", "gim")),
        Remedy::UseCommand => t!("form-no-socketcan").into(),
        Remedy::NameCanAdapter => {
            t!(
                "form-no-can-adapter",
                slcan = spell("via", "slcan"),
                usbcan = spell("via", "usbcan")
            )
        }
    }
}

pub fn as_in_link(name: &str, value: &str) -> String {
    format!("{name}={value}")
}
