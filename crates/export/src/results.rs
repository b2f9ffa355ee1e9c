//! The results of a run as CSV, a row for each plateau.

use motorbench_notation::sheet::Dialect;
use motorbench_runs::{Outcome, Tally};
use motorbench_text::describe;
use motorbench_text::units::unconverted;

pub fn results_csv(name: &str, outcome: &Outcome, dialect: Dialect) -> String {
    let readings = outcome.readings();
    let setpoint = format!("setpoint ({})", outcome.plan.channel().unit());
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
    columns.push("ending".into());
    let ending = unconverted(|| describe::run::early_end(outcome)).unwrap_or_default();
    let mut out = dialect.header(&columns);
    for (number, plateau) in (1..).zip(outcome.plateaus()) {
        dialect.text(&mut out, name);
        dialect.text(&mut out, if outcome.is_partial() { "partial" } else { "complete" });
        let to = plateau.to.min(outcome.elapsed);
        let mut numbers = Vec::from(
            [number.into(), plateau.from, to, plateau.setpoint, outcome.settling_seconds].map(Some),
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
        dialect.text(&mut out, &ending);
        dialect.end_row(&mut out);
    }
    out
}
