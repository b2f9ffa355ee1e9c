//! The results of a run as CSV.

use motorbench_link::{Reading, Unit};
use motorbench_notation::sheet::Dialect;
use motorbench_runs::{Outcome, Tally, Tracking};
use motorbench_text::describe;
use motorbench_text::units::unconverted;

fn status(outcome: &Outcome) -> &'static str {
    if outcome.is_partial() { "partial" } else { "complete" }
}

fn ending(outcome: &Outcome) -> String {
    unconverted(|| describe::run::early_end(outcome)).unwrap_or_default()
}

/// A row for each joint of a run, with how closely it has followed.
pub fn tracking_csv(run: &str, joints: &[(&str, &Outcome)], dialect: Dialect) -> String {
    let columns =
        ["run", "joint", "status", "unit", "rms error", "largest error", "lag (s)", "ending"];
    let mut out = dialect.header(&columns.map(String::from));
    for (joint, outcome) in joints {
        for text in [run, joint, status(outcome), outcome.plan.channel().unit().symbol()] {
            dialect.text(&mut out, text);
        }
        let figures = |it: Tracking| [Some(it.rms_error), Some(it.largest_error), it.lag];
        for number in outcome.tracking().map_or([None; 3], figures) {
            dialect.number(&mut out, number.map(|number| number as f32));
        }
        dialect.text(&mut out, &ending(outcome));
        dialect.end_row(&mut out);
    }
    out
}

/// A row for each plateau of each named run. All runs have to set the same channel.
pub fn results_csv(runs: &[(&str, &Outcome)], dialect: Dialect) -> String {
    let is_measured =
        |reading: &Reading| runs.iter().any(|(_, it)| it.readings().contains(reading));
    let readings = Vec::from_iter(Reading::ALL.iter().copied().filter(is_measured));
    let unit = runs.first().map_or(Unit::None, |(_, outcome)| outcome.plan.channel().unit());
    let setpoint = format!("setpoint ({unit})");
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
    let mut out = dialect.header(&columns);
    let plateaus = runs.iter().flat_map(|run| (1..).zip(run.1.plateaus()).map(move |it| (run, it)));
    for ((name, outcome), (number, plateau)) in plateaus {
        dialect.text(&mut out, name);
        dialect.text(&mut out, status(outcome));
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
        dialect.text(&mut out, &ending(outcome));
        dialect.end_row(&mut out);
    }
    out
}
