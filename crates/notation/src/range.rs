//! A number with its unit, as people type it into a field or an option.

use motorbench_protocol::{OutOfRange, Unit};

use crate::number::{NumberError, read, split_unit};

/// Other ways to type a unit, in lower case.
fn spellings(unit: Unit) -> &'static [&'static str] {
    match unit {
        Unit::Microsecond => &["us", "μs", "usec"],
        Unit::Rpm => &["u/min", "/min", "upm"],
        Unit::Celsius => &["c", "°"],
        Unit::Second => &["sec"],
        Unit::Ohm => &["ohm", "ohms"],
        Unit::NewtonMetre => &["nm", "n.m"],
        Unit::Degree => &["deg", "grad"],
        Unit::Turn => &["turn", "rev", "umdr", "umdr.", "umdrehungen"],
        _ => &[],
    }
}

/// What a field accepts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub min: f64,
    pub max: f64,
    pub unit: Unit,
    /// The finest change that is worth showing.
    pub step: f64,
    /// Only multiples of `step` exist on the device.
    pub stepped: bool,
}

impl Range {
    pub fn whole(min: impl Into<f64>, max: impl Into<f64>, unit: Unit) -> Self {
        Self { min: min.into(), max: max.into(), unit, step: 1.0, stepped: true }
    }

    /// The ends are rounded inwards to `step`, so that the range which is shown can be typed.
    pub fn continuous(min: f64, max: f64, step: f64, unit: Unit) -> Self {
        let inwards = |end: f64| ((end / step + 1e-9).floor() / step.recip()).min(end);
        Self { min: 0.0 - inwards(-min), max: inwards(max), unit, step, stepped: false }
    }

    /// For a 32-bit float, which is shown with all the digits that it has.
    pub fn float(min: f64, max: f64, unit: Unit) -> Self {
        Self { min, max, unit, step: 0.0, stepped: false }
    }

    /// How many decimals it takes to show the first digit of a step.
    pub fn decimals(&self) -> usize {
        (-self.step.log10() - 1e-9).ceil().clamp(0.0, 9.0) as usize
    }

    pub fn parse(&self, input: &str) -> Result<f64, NumberError> {
        let (number, unit) = split_unit(input);
        let value = match read(number) {
            Err(NumberError::Empty) if !unit.trim().is_empty() => Err(NumberError::NotANumber),
            // Where the field itself shows three decimals, "1.571" has to be accepted back.
            Err(NumberError::Ambiguous { as_thousands, as_decimal })
                if self.decimals() >= 3 && !(self.min..=self.max).contains(&as_thousands) =>
            {
                Ok(as_decimal)
            }
            outcome => outcome,
        }?;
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

    fn is_spelled(&self, typed: &str) -> bool {
        let typed = typed.to_lowercase();
        typed.is_empty()
            || typed == self.unit.symbol().to_lowercase()
            || spellings(self.unit).contains(&typed.as_str())
    }
}
