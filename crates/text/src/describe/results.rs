//! The results of test runs, as tables of text. The first row holds the titles.

use motorbench_link::run::Condition;
use motorbench_link::{Reading, Unit};
use motorbench_runs::{
    LARGEST_RESULTS_FILE, Label, MOST_RESULTS_IN_FILE, Outcome, Plateau, ResultsError, Tracking,
    shared_levels,
};

use crate::number::{self, with_unit};
use crate::units::Conversion;
use crate::{lookup, t};

/// Of each run. The CSV file has them all.
pub const ROWS_SHOWN: usize = 100;
const NO_FIGURE: &str = "–";

/// A result whose measurements are at hand.
pub type Run<'a> = (&'a Label, &'a Outcome);
type Table = Vec<Vec<String>>;

pub fn title(name: &str, unit: Unit) -> String {
    format!("{name} ({})", number::unit(Conversion::of(unit).unit))
}

/// `None` is the time.
pub fn axis(reading: Option<Reading>) -> String {
    reading.map_or(title(t!("run-time"), Unit::Second), |reading| {
        title(super::reading(reading), reading.unit())
    })
}

pub fn name(label: &Label) -> String {
    t!("results-numbered", number = label.number, name = &label.name)
}

/// Its name, and whether it has yet to end or has ended early.
pub fn name_with_status(label: &Label, is_running: bool) -> String {
    let name = name(label);
    match is_running {
        true => t!("results-running", name),
        false if label.is_partial => t!("results-partial", name),
        false => name,
    }
}

fn run_name((label, outcome): Run) -> String {
    name_with_status(label, outcome.ending.is_none())
}

pub fn device(label: &Label) -> String {
    if label.is_demo { t!("results-demo", device = &label.device) } else { label.device.clone() }
}

pub fn error(error: ResultsError) -> String {
    match error {
        ResultsError::TooLarge => {
            t!(
                "results-too-large",
                megabytes = LARGEST_RESULTS_FILE >> 20,
                count = MOST_RESULTS_IN_FILE
            )
        }
        ResultsError::Foreign => t!("results-foreign").into(),
        ResultsError::Newer(version) => t!("results-newer", version),
        ResultsError::Damaged => t!("results-damaged").into(),
    }
}

fn condition_name(name: &str) -> &str {
    let sections = ["condition", "gain", "setting"];
    sections.iter().find_map(|section| lookup(&format!("{section}-{name}"))).unwrap_or(name)
}

fn condition_value(condition: &Condition) -> String {
    match condition.unit {
        // A whole gain can have more digits than a 32-bit float.
        Unit::None if condition.value.fract() == 0.0 => number::format(condition.value, 0),
        Unit::None => number::localise((condition.value as f32).to_string()),
        unit => super::run::amount(condition.value, unit),
    }
}

/// Its name and its value.
pub fn condition(condition: &Condition) -> String {
    format!("{} {}", condition_name(&condition.name), condition_value(condition))
}

/// What sets it apart from the other runs. It is empty if nothing does.
pub fn distinction(label: &Label, among: &[Run]) -> String {
    let others: Vec<_> = among.iter().map(|(label, _)| *label).collect();
    let own_device = device(label);
    let other_device = others.iter().any(|other| device(other) != own_device).then_some(own_device);
    let conditions = label.differences(&others).into_iter().map(condition);
    let changed = label.conditions_changed.then(|| t!("results-changed-meanwhile").into());
    other_device.into_iter().chain(conditions).chain(changed).collect::<Vec<_>>().join(", ")
}

pub fn legend(run: Run, among: &[Run]) -> String {
    let distinction = distinction(run.0, among);
    if distinction.is_empty() { run_name(run) } else { format!("{}: {distinction}", run_name(run)) }
}

/// For where a table beside it has the whole name.
pub fn short_legend(label: &Label, among: &[Run]) -> String {
    let distinction = distinction(label, among);
    if distinction.is_empty() {
        name(label)
    } else {
        t!("results-numbered", number = label.number, name = distinction)
    }
}

/// The gains, limits and guards of each run.
pub fn conditions(runs: &[Run]) -> Table {
    let row = |title: &str, cell: &dyn Fn(Run) -> Option<String>| {
        let cells = runs.iter().map(|run| cell(*run).unwrap_or(NO_FIGURE.into()));
        [title.into()].into_iter().chain(cells).collect()
    };
    let mut names = Vec::new();
    for condition in runs.iter().flat_map(|(label, _)| &label.conditions) {
        names.extend(Some(&condition.name).filter(|name| !names.contains(name)));
    }
    let mut rows = vec![row(t!("results-run"), &|run| Some(run_name(run)))];
    rows.extend(names.iter().map(|name| {
        row(condition_name(name), &|(label, _)| label.condition(name).map(condition_value))
    }));
    rows.push(row(t!("run-settling"), &|(_, outcome)| {
        Some(super::run::amount(outcome.settling_seconds, Unit::Second))
    }));
    rows.push(row(t!("guard-title"), &|(label, _)| {
        let guards: Vec<_> = label.guards.iter().copied().map(super::run::guard).collect();
        (!guards.is_empty()).then(|| guards.join("\n"))
    }));
    rows
}

fn mean(reading: Reading, mean: f64) -> String {
    Conversion::of(reading.unit()).digits(mean, reading.decimals() + 1)
}

fn headings(first: [String; 2], readings: &[Reading]) -> Table {
    vec![first.into_iter().chain(readings.iter().map(|reading| axis(Some(*reading)))).collect()]
}

pub fn levels(outcome: &Outcome) -> Table {
    let (readings, channel) = (outcome.readings(), outcome.plan.channel());
    let mut rows = headings([title(t!("run-setpoint"), channel.unit()), axis(None)], &readings);
    for plateau in outcome.plateaus().iter().take(ROWS_SHOWN) {
        let [from, to] = [plateau.from, plateau.to.min(outcome.elapsed)]
            .map(|seconds| number::format(seconds, 1));
        let figures = readings.iter().map(|&reading| {
            plateau.tally(reading).map_or(NO_FIGURE.into(), |tally| {
                let [min, max] = [tally.min, tally.max]
                    .map(|end| Conversion::of(reading.unit()).digits(end, reading.decimals()));
                format!("{}\n{min} … {max}", mean(reading, tally.mean()))
            })
        });
        let first =
            [Conversion::of(channel.unit()).shortest(plateau.setpoint), format!("{from} … {to}")];
        rows.push(first.into_iter().chain(figures).collect());
    }
    rows
}

/// Those that any of the runs has measured.
pub fn readings(runs: &[Run]) -> Vec<Reading> {
    let found: Vec<_> = runs.iter().flat_map(|(_, outcome)| outcome.readings()).collect();
    Reading::ALL.iter().copied().filter(|reading| found.contains(reading)).collect()
}

/// In the reading's unit: a share would mean nothing for a temperature, or near zero.
fn difference(reading: Reading, difference: f64) -> String {
    let digits = mean(reading, difference.abs());
    let is_none = digits == mean(reading, 0.0);
    format!(
        "{}{digits}",
        if is_none {
            "±"
        } else if difference < 0.0 {
            "−"
        } else {
            "+"
        }
    )
}

/// Each level's means, run by run, with the difference from the first run that has the level.
pub fn compared_levels(runs: &[Run]) -> Table {
    let (outcomes, readings) =
        (runs.iter().map(|(_, outcome)| *outcome).collect::<Vec<_>>(), readings(runs));
    let mut rows = headings([t!("run-setpoint"), t!("results-run")].map(String::from), &readings);
    for level in shared_levels(&outcomes, ROWS_SHOWN) {
        let mean_of =
            |plateau: &Option<&Plateau>, reading| Some((*plateau)?.tally(reading)?.mean());
        for (index, plateau) in
            level.plateaus.iter().enumerate().filter(|(_, plateau)| plateau.is_some())
        {
            let figures = readings.iter().map(|&reading| {
                let first =
                    level.plateaus[..index].iter().find_map(|earlier| mean_of(earlier, reading));
                match (mean_of(plateau, reading), first) {
                    (Some(own), Some(first)) => {
                        format!("{}\n{}", mean(reading, own), difference(reading, own - first))
                    }
                    (Some(own), None) => mean(reading, own),
                    (None, _) => NO_FIGURE.into(),
                }
            });
            let first =
                [super::run::amount(level.setpoint, level.channel.unit()), run_name(runs[index])];
            rows.push(first.into_iter().chain(figures).collect());
        }
    }
    rows
}

fn figure(value: Option<f64>, decimals: usize, unit: Unit) -> String {
    value.map_or(NO_FIGURE.into(), |value| with_unit(&number::format(value, decimals), unit))
}

/// The RMS error, the largest error and the lag, each with its title.
pub fn tracking(outcome: Option<&Outcome>) -> [(&'static str, String); 3] {
    let found = outcome.and_then(|outcome| Some((outcome.tracking()?, outcome.plan.channel())));
    let error = |pick: fn(Tracking) -> f64| {
        found.map_or(NO_FIGURE.into(), |(tracking, channel)| {
            Conversion::of(channel.unit()).amount(pick(tracking), channel.reading().decimals())
        })
    };
    let lag = found.and_then(|(tracking, _)| tracking.lag);
    [
        (t!("results-rms-error"), error(|tracking| tracking.rms_error)),
        (t!("results-largest-error"), error(|tracking| tracking.largest_error)),
        (t!("results-lag"), figure(lag, 3, Unit::Second)),
    ]
}

fn step_titles() -> [&'static str; 4] {
    [t!("results-jump"), t!("results-rise"), t!("results-overshoot"), t!("results-settled")]
}

fn step_figures(outcome: &Outcome, jump: Option<(f64, &Plateau)>) -> [String; 4] {
    let conversion = Conversion::of(outcome.plan.channel().unit());
    let ends =
        jump.map(|(from, plateau)| [from, plateau.setpoint].map(|end| conversion.shortest(end)));
    let step = jump.and_then(|(_, plateau)| plateau.response).unwrap_or_default();
    [
        ends.map_or(NO_FIGURE.into(), |ends| with_unit(&ends.join(" → "), conversion.unit)),
        figure(step.rise, 3, Unit::Second),
        figure(step.overshoot, 1, Unit::Percent),
        figure(step.settling, 3, Unit::Second),
    ]
}

/// Every jump of each run.
pub fn steps(runs: &[Run]) -> Table {
    let titles = [t!("results-run")]
        .into_iter()
        .chain(step_titles())
        .chain([t!("results-response"), t!("results-rate")]);
    let mut rows = vec![titles.map(String::from).collect()];
    for &run @ (_, outcome) in runs {
        for jump @ (_, plateau) in outcome.jumps().take(ROWS_SHOWN) {
            let after = [
                super::reading(outcome.plan.channel().response()).into(),
                figure(plateau.response.map(|step| step.samples_per_second), 0, Unit::PerSecond),
            ];
            rows.push(
                [legend(run, runs)]
                    .into_iter()
                    .chain(step_figures(outcome, Some(jump)))
                    .chain(after)
                    .collect(),
            );
        }
    }
    rows
}

/// The first jump of each run.
pub fn first_steps(runs: &[Run]) -> Table {
    let titles = [t!("results-run")].into_iter().chain(step_titles()).map(String::from).collect();
    let row = |&run @ (_, outcome): &Run| {
        [legend(run, runs)]
            .into_iter()
            .chain(step_figures(outcome, outcome.jumps().next()))
            .collect()
    };
    [titles].into_iter().chain(runs.iter().map(row)).collect()
}
