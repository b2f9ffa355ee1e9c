//! The results of test runs, as tables of text. The first row holds the titles.

use motorbench_link::Reading;

use crate::number::{self, with_unit};
use crate::runs::Outcome;
use crate::text::{self, results as t};

/// The CSV file has them all.
pub const ROWS_SHOWN: usize = 100;

pub fn title(name: &str, unit: &str) -> String {
    format!("{name} ({})", text::unit(unit))
}

/// `None` is the time.
pub fn axis(reading: Option<Reading>) -> String {
    reading.map_or(title(text::run::time(), "s"), |reading| {
        title(super::reading(reading), reading.unit())
    })
}

pub fn name(number: usize, outcome: &Outcome) -> String {
    let name = t::numbered(number, &outcome.name);
    match outcome.ending {
        None => t::running(name),
        Some(_) if outcome.is_partial() => t::partial(name),
        Some(_) => name,
    }
}

pub fn levels(outcome: &Outcome) -> Vec<Vec<String>> {
    let readings = outcome.readings();
    let before = [title(text::run::setpoint(), outcome.plan.channel().unit()), axis(None)];
    let mut rows = vec![
        before.into_iter().chain(readings.iter().map(|reading| axis(Some(*reading)))).collect(),
    ];
    for plateau in outcome.plateaus().iter().take(ROWS_SHOWN) {
        let [from, to] = [plateau.from, plateau.to.min(outcome.elapsed)]
            .map(|seconds| number::format(seconds, 1));
        let figures = readings.iter().map(|reading| {
            plateau.tally(*reading).map_or("–".into(), |tally| {
                let [min, max] =
                    [tally.min, tally.max].map(|end| number::format(end, reading.decimals()));
                format!("{}\n{min} … {max}", number::format(tally.mean(), reading.decimals() + 1))
            })
        });
        rows.push(
            [number::shortest(plateau.setpoint), format!("{from} … {to}")]
                .into_iter()
                .chain(figures)
                .collect(),
        );
    }
    rows
}

pub fn steps<'a>(runs: impl Iterator<Item = (usize, &'a Outcome)>) -> Vec<Vec<String>> {
    let titles =
        [t::run(), t::jump(), t::response(), t::rise(), t::overshoot(), t::settled(), t::rate()];
    let mut rows = vec![titles.map(String::from).to_vec()];
    for (number, outcome) in runs {
        let channel = outcome.plan.channel();
        let jumps =
            outcome.plateaus().iter().filter_map(|plateau| Some((plateau.jumps_from?, plateau)));
        for (from, plateau) in jumps.take(ROWS_SHOWN) {
            let step = plateau.response.unwrap_or_default();
            let figure = |value: Option<f64>, decimals: usize, unit: &str| {
                value
                    .map_or("–".into(), |value| with_unit(&number::format(value, decimals), unit))
            };
            rows.push(vec![
                name(number, outcome),
                with_unit(
                    &[from, plateau.setpoint].map(number::shortest).join(" → "),
                    channel.unit(),
                ),
                super::reading(channel.response()).into(),
                figure(step.rise, 3, "s"),
                figure(step.overshoot, 1, "%"),
                figure(step.settling, 3, "s"),
                figure(plateau.response.map(|step| step.samples_per_second), 0, "/s"),
            ]);
        }
    }
    rows
}
