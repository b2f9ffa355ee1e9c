//! Numbers with either decimal mark, and with or without marks between the thousands.

/// Longer input is no number that anyone typed.
const LONGEST_INPUT: usize = 64;

/// Why a text was not taken as a value.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("the text cannot be taken as a number: {self:?}")]
pub enum NumberError {
    Empty,
    NotANumber,
    /// The separator may mark thousands or decimals.
    Ambiguous {
        as_thousands: f64,
        as_decimal: f64,
    },
    WrongUnit,
    OutOfRange,
    BetweenSteps,
}

/// The text up to its last digit, and what follows.
pub fn split_unit(text: &str) -> (&str, &str) {
    text.split_at(text.rfind(|c: char| c.is_ascii_digit()).map_or(0, |last| last + 1))
}

fn could_be_thousands(whole: &str, fraction: &str) -> bool {
    (1..=3).contains(&whole.len()) && !whole.starts_with('0') && fraction.len() == 3
}

/// Reads a number that has no unit.
pub fn read(text: &str) -> Result<f64, NumberError> {
    read_plain(text).unwrap_or_else(|| read_any(text))
}

/// A short cut for digits with one mark at most, of which a log has hundreds of thousands.
fn read_plain(text: &str) -> Option<Result<f64, NumberError>> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (whole, fraction) = unsigned.split_once(['.', ',']).unwrap_or((unsigned, ""));
    let is_plain = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    if !is_plain || text.len() > LONGEST_INPUT {
        return None;
    }
    let as_decimal: f64 = text.parse().or_else(|_| text.replace(',', ".").parse()).ok()?;
    let doubt = NumberError::Ambiguous { as_thousands: (as_decimal * 1e3).round(), as_decimal };
    Some(if could_be_thousands(whole, fraction) { Err(doubt) } else { Ok(as_decimal) })
}

fn read_any(text: &str) -> Result<f64, NumberError> {
    let text = text.trim().replace(['−', '–'], "-").to_lowercase();
    if text.is_empty() {
        return Err(NumberError::Empty);
    } else if text.len() > LONGEST_INPUT {
        return Err(NumberError::NotANumber);
    }
    let sign = if text.starts_with('-') { "-" } else { "" };
    let number = text.strip_prefix(['-', '+']).unwrap_or(&text).trim_start();
    let (number, exponent) = number.split_once('e').unwrap_or((number, "0"));
    // The last dot or comma marks the decimals, unless the same mark also stands before it.
    let mark = number.rfind(['.', ',']).filter(|&at| !number[..at].contains(&number[at..=at]));
    let (whole, fraction) = mark.map_or((number, ""), |at| (&number[..at], &number[at + 1..]));
    let digits = ungroup(whole.trim_end()).ok_or(NumberError::NotANumber)?;
    let decimals = fraction.trim_start();
    if !decimals.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(NumberError::NotANumber);
    }
    let parse = |plain: String| plain.parse::<f64>().map_err(|_| NumberError::NotANumber);
    let as_decimal = parse(format!("{sign}{digits}.{decimals}e{exponent}"))?;
    if could_be_thousands(whole, fraction) && exponent == "0" {
        let as_thousands = parse(format!("{sign}{digits}{decimals}"))?;
        return Err(NumberError::Ambiguous { as_thousands, as_decimal });
    }
    if as_decimal.is_finite() { Ok(as_decimal) } else { Err(NumberError::OutOfRange) }
}

/// The digits of a whole number whose thousands may be set apart.
fn ungroup(whole: &str) -> Option<String> {
    let groups: Vec<_> = whole.split(|c: char| c.is_whitespace() || ".,'".contains(c)).collect();
    let grouped_well = groups.len() == 1
        || (1..=3).contains(&groups[0].len()) && groups[1..].iter().all(|group| group.len() == 3);
    let digits = groups.concat();
    (grouped_well && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(digits)
}

/// The shortest digits of a number that [`read`] cannot take for thousands.
pub fn unmistakable(number: f64) -> String {
    let digits = number.to_string();
    let has_three_decimals = digits.split_once('.').is_some_and(|(_, rest)| rest.len() == 3);
    if has_three_decimals { digits + "0" } else { digits }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn the_short_cut_changes_no_result(text in "-?[0-9]{0,4}[.,]?[0-9]{0,4}") {
            prop_assert_eq!(read(&text), read_any(&text));
        }
    }
}
