//! What the user says before connecting. A link can fill it in, and does nothing more.

use motorbench_link::sinus::ServoSignal;
use motorbench_link::{Family, Profile, Rate, VoltageClass};

use crate::number::Range;
use crate::{describe, text};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Form {
    pub profile: Profile,
    /// Counts as confirmed once the user presses Arm with it shown.
    pub idle: Option<ServoSignal>,
    pub demo: bool,
}

impl Default for Form {
    fn default() -> Self {
        Self { profile: Profile::new(Family::Sls), idle: None, demo: false }
    }
}

pub fn signal_range() -> Range {
    Range::whole(ServoSignal::MIN.get(), ServoSignal::MAX.get(), "µs")
}

pub fn rate_range() -> Range {
    Range::continuous(Rate::RANGE.min, Rate::RANGE.max, 1.0, "/s")
}

impl Form {
    /// The query parameters, in the order in which they must be applied.
    pub const PARAMETERS: &[&str] = &["device", "voltage", "idle", "rate", "demo", "lang"];

    /// Takes what `parameter` finds. Returns a complaint for each value that had to be ignored.
    pub fn fill(&mut self, parameter: impl Fn(&str) -> Option<String>) -> Vec<String> {
        let complaints = Self::PARAMETERS.iter().filter_map(|name| {
            let value = parameter(name)?;
            let remedy = self.set(name, &value.trim().to_lowercase()).err()?;
            Some(text::form::ignored(name, value.chars().take(40).collect::<String>(), remedy))
        });
        complaints.collect()
    }

    fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let number = |range: Range| {
            range.parse(value).map_err(|error| describe::number_error(error, &range))
        };
        match name {
            "device" => {
                self.profile.family = one_of(value, Family::ALL, |family| family.name().into())?
            }
            "voltage" => {
                self.profile.voltage_class =
                    Some(one_of(value, &VoltageClass::ALL, |class| class.nominal().to_string())?);
            }
            "idle" => self.idle = ServoSignal::nearest(number(signal_range())?).ok(),
            "rate" if value == "max" => self.profile.rate = Rate::MAX,
            "rate" => {
                self.profile.rate = Rate::per_second(number(rate_range())?).unwrap_or_default()
            }
            "demo" => self.demo = one_of(value, &[0, 1], |flag| flag.to_string())? == 1,
            "lang" if value != "en" => return Err(text::form::only_english().into()),
            _ => {}
        }
        Ok(())
    }
}

fn one_of<T: Copy>(value: &str, options: &[T], name: impl Fn(T) -> String) -> Result<T, String> {
    let names: Vec<_> = options.iter().map(|option| name(*option)).collect();
    let index = names.iter().position(|name| name == value);
    index.map(|index| options[index]).ok_or_else(|| text::form::one_of(names.join(", ")))
}
