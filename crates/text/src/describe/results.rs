//! The results of test runs, as tables of text. The first row holds the titles.

use motorbench_link::{Reading, Unit};
use motorbench_runs::Outcome;

use crate::number::{self, with_unit};
use crate::t;
use crate::units::Conversion;

/// The CSV file has them all.
pub const ROWS_SHOWN: usize = 100;

pub fn title(name: &str, unit: Unit) -> String {
    format!("{name} ({})", number::unit(Conversion::of(unit).unit))
}

/// `None` is the time.
pub fn axis(reading: Option<Reading>) -> String {
    reading.map_or(title(t!("run-time"), Unit::Second), |reading| {
        title(super::reading(reading), reading.into())
    })
}

pub fn name(number: usize, outcome: &Outcome) -> String {
    let name = t!("results-numbered", number, name = &outcome.name);
    match outcome.ending {
        None => t!("results-running", name),
        Some(_) if outcome.is_partial() => t!("results-partial", name),
        Some(_) => name,
    }
}

pub fn levels(outcome: &Outcome) -> Vec<Vec<String>> {
    let readings = outcome.readings();
    let before = [title(t!("run-setpoint"), outcome.plan.channel().into()), axis(None)];
    let mut rows = vec![
        before.into_iter().chain(readings.iter().map(|reading| axis(Some(*reading)))).collect(),
    ];
    for plateau in outcome.plateaus().iter().take(ROWS_SHOWN) {
        let [from, to] = [plateau.from, plateau.to.min(outcome.elapsed)]
            .map(|seconds| number::format(seconds, 1));
        let figures = readings.iter().map(|reading| {
            plateau.tally(*reading).map_or("–".into(), |tally| {
                let (conversion, decimals) = (Conversion::of(*reading), reading.decimals());
                let [min, max] = [tally.min, tally.max].map(|end| conversion.digits(end, decimals));
                format!("{}\n{min} … {max}", conversion.digits(tally.mean(), decimals + 1))
            })
        });
        rows.push(
            [
                Conversion::of(outcome.plan.channel()).shortest(plateau.setpoint),
                format!("{from} … {to}"),
            ]
            .into_iter()
            .chain(figures)
            .collect(),
        );
    }
    rows
}

pub fn steps<'a>(runs: impl Iterator<Item = (usize, &'a Outcome)>) -> Vec<Vec<String>> {
    let titles = [
        t!("results-run"),
        t!("results-jump"),
        t!("results-response"),
        t!("results-rise"),
        t!("results-overshoot"),
        t!("results-settled"),
        t!("results-rate"),
    ];
    let mut rows = vec![titles.map(String::from).to_vec()];
    for (number, outcome) in runs {
        let channel = outcome.plan.channel();
        let conversion = Conversion::of(channel);
        let jumps =
            outcome.plateaus().iter().filter_map(|plateau| Some((plateau.jumps_from?, plateau)));
        for (from, plateau) in jumps.take(ROWS_SHOWN) {
            let step = plateau.response.unwrap_or_default();
            let figure = |value: Option<f64>, decimals: usize, unit: Unit| {
                value
                    .map_or("–".into(), |value| with_unit(&number::format(value, decimals), unit))
            };
            rows.push(vec![
                name(number, outcome),
                with_unit(
                    &[from, plateau.setpoint].map(|end| conversion.shortest(end)).join(" → "),
                    conversion.unit,
                ),
                super::reading(channel.response()).into(),
                figure(step.rise, 3, Unit::Second),
                figure(step.overshoot, 1, Unit::Percent),
                figure(step.settling, 3, Unit::Second),
                figure(plateau.response.map(|step| step.samples_per_second), 0, Unit::PerSecond),
            ]);
        }
    }
    rows
}
