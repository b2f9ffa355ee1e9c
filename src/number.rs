//! Numbers as people type and read them.

use motorbench_link::OutOfRange;

use crate::text;

/// Longer input is no number that anyone typed.
const LONGEST_INPUT: usize = 64;
/// Other ways to type a unit, in lower case.
const SPELLINGS: &[(&str, &[&str])] = &[
    ("µs", &["us", "μs", "usec"]),
    ("rpm", &["u/min", "/min", "upm"]),
    ("°C", &["c", "°"]),
    ("s", &["sec"]),
    ("Ω", &["ohm", "ohms"]),
    ("N·m", &["nm", "n.m"]),
    ("°", &["deg", "grad"]),
    ("turns", &["turn", "rev", "umdr", "umdr.", "umdrehungen"]),
];

/// What a field accepts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub min: f64,
    pub max: f64,
    pub unit: &'static str,
    /// The finest change that is worth showing.
    pub step: f64,
    /// Only multiples of `step` exist on the device.
    pub stepped: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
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

impl Range {
    pub fn whole(min: impl Into<f64>, max: impl Into<f64>, unit: &'static str) -> Self {
        Self { min: min.into(), max: max.into(), unit, step: 1.0, stepped: true }
    }

    /// The ends are rounded inwards to `step`, so that the range which is shown can be typed.
    pub fn continuous(min: f64, max: f64, step: f64, unit: &'static str) -> Self {
        let inwards = |end: f64| ((end / step + 1e-9).floor() / step.recip()).min(end);
        Self { min: 0.0 - inwards(-min), max: inwards(max), unit, step, stepped: false }
    }

    /// For a 32-bit float, which is shown with all the digits that it has.
    pub fn float(min: f64, max: f64, unit: &'static str) -> Self {
        Self { min, max, unit, step: 0.0, stepped: false }
    }

    pub fn decimals(&self) -> usize {
        decimals_of(self.step)
    }

    pub fn format(&self, value: f64) -> String {
        if self.step == 0.0 { shortest(value) } else { format(value, self.decimals()) }
    }

    pub fn parse(&self, input: &str) -> Result<f64, NumberError> {
        let input = input.trim().replace(['−', '–'], "-").to_ascii_lowercase();
        if input.is_empty() {
            return Err(NumberError::Empty);
        }
        let end =
            input.rfind(|c: char| c.is_ascii_digit()).filter(|_| input.len() <= LONGEST_INPUT);
        let (number, unit) = input.split_at(end.ok_or(NumberError::NotANumber)? + 1);
        let value = self.parse_number(number)?;
        if !self.is_spelled(unit.trim_start_matches(['.', ',']).trim()) {
            return Err(NumberError::WrongUnit);
        }
        OutOfRange::check(value, self.min, self.max).map_err(|_| NumberError::OutOfRange)?;
        let steps = value / self.step;
        if self.stepped && (steps - steps.round()).abs() > 1e-6 {
            return Err(NumberError::BetweenSteps);
        }
        Ok(value)
    }

    fn is_spelled(&self, unit: &str) -> bool {
        let mut spellings =
            SPELLINGS.iter().filter(|(unit, _)| *unit == self.unit).flat_map(|(_, others)| *others);
        unit.is_empty()
            || unit == self.unit.to_ascii_lowercase()
            || spellings.any(|other| *other == unit)
    }

    fn parse_number(&self, number: &str) -> Result<f64, NumberError> {
        let sign = if number.starts_with('-') { "-" } else { "" };
        let number = number.strip_prefix(['-', '+']).unwrap_or(number).trim_start();
        let (number, exponent) = number.split_once('e').unwrap_or((number, "0"));
        // The last dot or comma marks the decimals, unless the same mark also stands before it.
        let mark = number.rfind(['.', ',']).filter(|&at| !number[..at].contains(&number[at..=at]));
        let (whole, fraction) = mark.map_or((number, ""), |at| (&number[..at], &number[at + 1..]));
        let digits = ungroup(whole.trim_end()).ok_or(NumberError::NotANumber)?;
        let read = |text: String| read_plain(&text).ok_or(NumberError::NotANumber);
        if !fraction.trim_start().bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(NumberError::NotANumber);
        }
        let as_decimal = read(format!("{sign}{digits}.{}e{exponent}", fraction.trim_start()))?;
        if (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && fraction.len() == 3
            && exponent == "0"
        {
            let as_thousands = read(format!("{sign}{digits}{}", fraction.trim_start()))?;
            // Where the field itself shows three decimals, "1.571" has to be accepted back.
            if self.decimals() < 3 || (self.min..=self.max).contains(&as_thousands) {
                return Err(NumberError::Ambiguous { as_thousands, as_decimal });
            }
        }
        Ok(as_decimal)
    }
}

/// A number as programs write it. `str::parse` would bring a table of 10 kB, to round
/// correctly beyond 15 digits.
pub fn read_plain(text: &str) -> Option<f64> {
    let (sign, text) = text
        .strip_prefix('-')
        .map_or((1.0, text.strip_prefix('+').unwrap_or(text)), |rest| (-1.0, rest));
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let digits = [whole, fraction].concat();
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let exponent = exponent.parse::<i32>().ok()?.checked_sub(fraction.len().try_into().ok()?)?;
    let digits =
        Some(digits.trim_start_matches('0')).filter(|digits| !digits.is_empty()).unwrap_or("0");
    Some(sign * serde_json::from_str(&format!("{digits}e{exponent}")).unwrap_or(f64::INFINITY))
}

/// The largest power of ten that `size` reaches, from 1e-9 up.
pub fn decade(size: f64) -> f64 {
    let powers = (-9..40).map(|exponent| 10_f64.powi(exponent));
    powers.take_while(|power| *power <= size * (1.0 + 1e-9)).last().unwrap_or(1e-9)
}

/// How many decimals it takes to show a step's first digit.
pub fn decimals_of(step: f64) -> usize {
    (0..9).take_while(|decimals| step * 10_f64.powi(*decimals) < 1.0 - 1e-9).count()
}

/// The digits of a whole number whose thousands may be set apart.
fn ungroup(whole: &str) -> Option<String> {
    let groups: Vec<_> = whole.split(|c: char| c.is_whitespace() || ".,'".contains(c)).collect();
    let grouped_well = groups.len() == 1
        || (1..=3).contains(&groups[0].len()) && groups[1..].iter().all(|group| group.len() == 3);
    let digits = groups.concat();
    (grouped_well && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(digits)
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

/// Gives Rust's form of a number the language's decimal mark, and a real minus sign. Thousands
/// are never marked, because that mark is the other language's decimal one.
pub fn localise(digits: String) -> String {
    digits.replace('-', "−").replace('.', text::number::decimal_mark())
}

pub fn with_unit(number: &str, unit: &str) -> String {
    if unit.is_empty() { number.into() } else { format!("{number}\u{a0}{}", text::unit(unit)) }
}
