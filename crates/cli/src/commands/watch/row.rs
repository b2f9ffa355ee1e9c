//! The readings of one poll, as a line for scripts.

use std::collections::BTreeMap;
use std::time::Duration;

use motorbench_link::{Family, Fault, Instant, Reading, Sample, Value};
use serde_json::to_string;

/// If not every reading has had its turn by then, the rows begin without those.
const WARM_UP: Duration = Duration::from_secs(3);

pub struct Row {
    family: Family,
    /// Each value with the moment at which it goes stale.
    values: BTreeMap<Reading, (Value, Instant)>,
    pub faults: Vec<Fault>,
    at: Instant,
}

impl Row {
    pub fn new(family: Family) -> Self {
        Self { family, values: BTreeMap::new(), faults: Vec::new(), at: Instant::ORIGIN }
    }

    /// Returns whether the row is complete. Where readings come in turn, the speed is the last
    /// of the fast ones in each round, and the others keep their values until their turn.
    pub fn take(&mut self, sample: &Sample, faults: &[Fault]) -> bool {
        self.at = sample.at;
        self.faults = faults.into();
        let values =
            sample.values.iter().map(|(reading, value)| (*reading, (*value, sample.expires)));
        self.values.extend(values);
        let in_turn = self.family.descriptor().rotating_readings;
        let has_all = || in_turn.iter().all(|reading| self.values.contains_key(reading));
        in_turn.is_empty()
            || (sample.values.iter().any(|(reading, _)| *reading == Reading::Speed)
                && (self.at.since(Instant::ORIGIN) >= WARM_UP || has_all()))
    }

    /// A value is `None` if it is stale.
    pub fn values(&self) -> impl Iterator<Item = (Reading, Option<Value>)> {
        let fresh = |(value, expires): &(Value, Instant)| (self.at < *expires).then_some(*value);
        self.values.iter().map(move |(reading, held)| (*reading, fresh(held)))
    }

    fn seconds(&self) -> f64 {
        self.at.since(Instant::ORIGIN).as_micros() as f64 / 1e6
    }

    /// As in the CSV export, no number has more digits than a 32-bit float.
    fn numbers(&self) -> impl Iterator<Item = (&'static str, Option<f32>)> {
        let number = |value: Option<Value>| Some(value?.ok()? as f32 + 0.0);
        self.values().map(move |(reading, value)| (reading.name(), number(value)))
    }

    fn codes(&self) -> impl Iterator<Item = &str> {
        self.faults.iter().map(|fault| fault.code.as_str())
    }

    pub fn json(&self) -> String {
        let mut line = format!("{{\"time\": {:?}", self.seconds());
        for (name, number) in self.numbers() {
            line += &format!(", \"{name}\": {}", to_string(&number).unwrap_or_default());
        }
        let codes: Vec<_> = self.codes().filter_map(|code| to_string(code).ok()).collect();
        line + &format!(", \"faults\": [{}]}}\n", codes.join(", "))
    }

    pub fn pairs(&self) -> String {
        let mut line = format!("time={:.3}", self.seconds());
        for (name, number) in self.numbers() {
            line +=
                &format!(" {name}={}", number.map(|number| number.to_string()).unwrap_or_default());
        }
        line + &format!(" faults={}\n", Vec::from_iter(self.codes()).join(","))
    }
}

#[cfg(test)]
mod tests {
    use motorbench_link::{Absence, Severity};

    use super::*;

    fn sample(millis: u64, values: &[(Reading, Value)]) -> Sample {
        let [at, expires] =
            [millis, millis + 400].map(|ms| Instant::ORIGIN + Duration::from_millis(ms));
        Sample { address: 0, at, expires, values: values.into() }
    }

    #[test]
    fn a_row_has_the_public_names_and_no_more_digits_than_were_measured() {
        let mut row = Row::new(Family::Sls);
        let values = [(Reading::Speed, Ok(3375.0)), (Reading::Voltage, Ok(45.24000000001))];
        assert!(row.take(&sample(20, &values), &[]));
        assert_eq!(
            row.json(),
            "{\"time\": 0.02, \"speed\": 3375.0, \"voltage\": 45.24, \"faults\": []}\n"
        );
        assert_eq!(row.pairs(), "time=0.020 speed=3375 voltage=45.24 faults=\n");
    }

    #[test]
    fn what_is_absent_or_stale_is_no_number() {
        let mut row = Row::new(Family::Gim);
        assert!(!row.take(&sample(3000, &[(Reading::Voltage, Ok(24.0))]), &[]));
        let fault = Fault { code: "over-voltage".into(), severity: Severity::Unknown };
        assert!(row.take(&sample(3400, &[(Reading::Speed, Err(Absence::NoValue))]), &[fault]));
        assert_eq!(
            row.json(),
            "{\"time\": 3.4, \"speed\": null, \"voltage\": null, \"faults\": [\"over-voltage\"]}\n"
        );
    }
}
