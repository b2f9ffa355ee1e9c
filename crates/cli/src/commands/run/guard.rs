//! Reads `--guard speed:min=900:max=1100:hold=2`.

use motorbench_link::{Bound, Guard, Reading, Unit};
use motorbench_text::number::Range;
use motorbench_text::t;

use super::limits::{any_number, number};
use crate::failure::{Failure, Outcome};

const LONGEST_HOLD_SECONDS: f64 = 3600.0;

/// One for each bound.
pub fn parse(text: &str) -> Outcome<Vec<Guard>> {
    guards(&text.to_lowercase()).map_err(|remedy| Failure::bad_option("guard", text, &remedy))
}

fn guards(text: &str) -> Result<Vec<Guard>, String> {
    let form = || t!("cli-guard-form").to_owned();
    let (name, parts) = text.split_once(':').ok_or_else(form)?;
    let reading = *Reading::ALL.iter().find(|one| one.name() == name.trim()).ok_or_else(|| {
        let names: Vec<_> = Reading::ALL.iter().map(|reading| reading.name()).collect();
        t!("form-one-of", options = names.join(", "))
    })?;
    let (mut min, mut max, mut hold, mut stops) = (None, None, None, true);
    for part in parts.split(':') {
        let (key, value) = part.split_once('=').unwrap_or((part, ""));
        let (slot, range) = match key.trim() {
            "min" => (&mut min, any_number(reading.unit())),
            "max" => (&mut max, any_number(reading.unit())),
            "hold" => (&mut hold, Range::float(0.0, LONGEST_HOLD_SECONDS, Unit::Second)),
            "warn" if value.is_empty() => {
                stops = false;
                continue;
            }
            _ => return Err(form()),
        };
        if slot.replace(number(value, range)?).is_some() {
            return Err(form());
        }
    }
    match (min, max) {
        (None, None) => return Err(form()),
        (Some(min), Some(max)) if min > max => return Err(t!("cli-guard-empty").into()),
        _ => {}
    }
    let hold_ms = (hold.unwrap_or(0.0) * 1000.0).round() as u32;
    let guard = |(bound, limit): (Bound, Option<f64>)| {
        Some(Guard { address: None, reading, bound, limit: limit?, hold_ms, stops })
    };
    Ok([(Bound::Minimum, min), (Bound::Maximum, max)].into_iter().filter_map(guard).collect())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn a_window_is_two_guards() {
        let (reading, bound) = (Reading::Speed, Bound::Minimum);
        let low =
            Guard { address: None, reading, bound, limit: -900.5, hold_ms: 2500, stops: true };
        let high = Guard { bound: Bound::Maximum, limit: 1100.0, ..low };
        assert_eq!(parse("speed:min=-900.5:max=1100:hold=2.5"), Ok(vec![low, high]));
        assert_eq!(
            parse("Speed: hold=2,5 s: MAX=1100 rpm:warn"),
            Ok(vec![Guard { stops: false, ..high }])
        );
    }

    #[test]
    fn what_could_be_misread_is_refused_with_a_remedy() {
        for (text, remedy) in [
            ("speed>900", "such as temperature:max=80"),
            ("speed:hold=2", "such as temperature:max=80"),
            ("speed:max=1:max=2", "such as temperature:max=80"),
            ("speed:max=1:warn=no", "such as temperature:max=80"),
            ("rpm:max=900", "Use one of: speed, voltage"),
            ("speed:max=1,500", "could mean 1500 or 1.5"),
            ("speed:max=nan", "Enter a number"),
            ("speed:max=9 V", "not this field's unit"),
            ("speed:min=2:max=1", "lies above"),
            ("speed:max=1:hold=-1", "use 0 to 3600"),
        ] {
            let message = parse(text).unwrap_err().message;
            assert!(message.contains(text) && message.contains(remedy), "{message}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]
        #[test]
        fn whatever_is_accepted_can_trip(
            parts in prop::collection::vec(
                prop::sample::select(vec![":min=", ":max=", ":hold=", ":warn", "1", "-", "e99", ".", "µ", "inf"]),
                0..6,
            ),
        ) {
            if let Ok(guards) = parse(&format!("speed{}", parts.concat())) {
                prop_assert!(!guards.is_empty() && guards.iter().all(|guard| guard.limit.abs() <= 1e6));
            }
        }
    }
}
