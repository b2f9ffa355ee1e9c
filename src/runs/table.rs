//! The results of a run as CSV, a row for each plateau.

use super::{Outcome, Tally};
use crate::sheet::Dialect;

impl Outcome {
    pub fn to_csv(&self, dialect: Dialect) -> String {
        let readings = self.readings();
        let setpoint = format!("setpoint ({})", self.plan.channel().unit());
        let before = ["run", "status", "plateau", "from (s)", "to (s)", &setpoint, "skipped (s)"];
        let step = ["rise time (s)", "overshoot (%)", "settling time (s)", "sample rate (1/s)"];
        let mut columns = Vec::from(before.map(String::from));
        for reading in &readings {
            columns.extend(
                ["mean", "min", "max"]
                    .map(|figure| format!("{} {figure} ({})", reading.name(), reading.unit())),
            );
        }
        columns.extend(step.map(String::from));
        let mut out = dialect.header(&columns);
        for (number, plateau) in (1..).zip(self.plateaus()) {
            dialect.text(&mut out, &self.name);
            dialect.text(&mut out, if self.is_partial() { "partial" } else { "complete" });
            let to = plateau.to.min(self.elapsed);
            let mut numbers = Vec::from(
                [number.into(), plateau.from, to, plateau.setpoint, self.settling_seconds]
                    .map(Some),
            );
            for reading in &readings {
                let figures = |tally: Tally| [tally.mean(), tally.min, tally.max].map(Some);
                numbers.extend(plateau.tally(*reading).map_or([None; 3], figures));
            }
            numbers.extend(plateau.response.map_or([None; 4], |step| {
                [step.rise, step.overshoot, step.settling, Some(step.samples_per_second)]
            }));
            // No device gives more digits than a 32-bit float has.
            numbers
                .into_iter()
                .for_each(|number| dialect.number(&mut out, number.map(|number| number as f32)));
            dialect.end_row(&mut out);
        }
        out
    }
}
