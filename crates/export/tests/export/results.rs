//! Signals whose figures are known in closed form.

use std::f64::consts::PI;

use motorbench_export::results_csv;
use motorbench_link::run::{Channel, EndReason, Plan, Point};
use motorbench_link::{Bound, Guard, Notice, Reading, StopReason, Trip};
use motorbench_notation::sheet::Dialect;
use motorbench_runs::{Interruption, Outcome, Response};

/// 1 s at 100 rpm, then 4 s at 40 rpm, sampled 200 times a second up to `until`.
fn measure(until: f64, ending: EndReason, signals: &[(Reading, &dyn Fn(f64) -> f64)]) -> Outcome {
    let points = [(0.0, 100.0), (1.0, 100.0), (1.0, 40.0), (5.0, 40.0)]
        .map(|(seconds, value)| Point { seconds, value });
    let mut outcome =
        Outcome::new(Plan::new(Channel::Speed, points.into()).unwrap(), 0.5, Some(100.0));
    for time in (0..1000).map(|sample| f64::from(sample) / 200.0).filter(|time| *time < until) {
        signals.iter().for_each(|(reading, signal)| outcome.take(time, *reading, signal(time)));
    }
    outcome.end(until, ending);
    outcome
}

/// `share` goes from 0 at the jump to 1.
fn response(share: impl Fn(f64) -> f64) -> Response {
    let speed = |time: f64| if time < 1.0 { 100.0 } else { 100.0 - 60.0 * share(time - 1.0) };
    measure(5.0, EndReason::Completed, &[(Reading::Speed, &speed)]).plateaus()[1].response.unwrap()
}

#[track_caller]
fn assert_near(value: Option<f64>, expected: f64, tolerance: f64) {
    assert!(
        value.is_some_and(|value| (value - expected).abs() <= tolerance),
        "{value:?} is not {expected}"
    );
}

#[test]
fn a_first_order_lag_rises_in_ln_9_and_settles_in_ln_20_time_constants() {
    let step = response(|time| 1.0 - (-time / 0.2).exp());
    assert_near(step.rise, 0.2 * 9_f64.ln(), 1e-4);
    assert_near(step.settling, 0.2 * 20_f64.ln(), 1e-4);
    assert_near(step.overshoot, 0.0, 1e-3);
    assert_near(Some(step.samples_per_second), 200.0, 1e-6);
}

#[test]
fn a_second_order_system_overshoots_as_its_damping_says() {
    let (damping, frequency) = (0.5_f64, 10.0);
    let root = (1.0 - damping * damping).sqrt();
    let step = response(|time| {
        1.0 - (-damping * frequency * time).exp() * (root * frequency * time + damping.acos()).sin()
            / root
    });
    assert_near(step.overshoot, 100.0 * (-PI * damping / root).exp(), 0.01);
    // The roots of the formula above, in radians of the natural frequency.
    assert_near(step.rise, 1.6376 / frequency, 2e-4);
    assert_near(step.settling, 5.2891 / frequency, 2e-4);
}

#[test]
fn no_figure_is_made_up_for_a_reading_that_stays_or_never_settles() {
    for step in [response(|_| 0.0), response(|time| time / 10.0)] {
        assert_eq!((step.rise, step.overshoot, step.settling), (None, None, None));
    }
    assert_eq!(response(|time| 1.0 - (time * 10.0 * PI).cos()).settling, None);
}

#[test]
fn a_plateau_counts_only_what_comes_after_the_settling_time() {
    let current = |time: f64| {
        if (1.0..1.5).contains(&time) { 99.0 } else { 7.0 + 2.0 * (4.0 * PI * time).sin() }
    };
    let outcome = measure(5.0, EndReason::Completed, &[(Reading::CurrentQ, &current)]);
    let tally = outcome.plateaus()[1].tally(Reading::CurrentQ).unwrap();
    assert_eq!((tally.count, tally.min, tally.max, outcome.is_partial()), (700, 5.0, 9.0, false));
    assert_near(Some(tally.mean()), 7.0, 1e-9);
}

#[test]
fn an_aborted_run_exports_what_it_has_as_partial() {
    let mut outcome = measure(2.0, EndReason::Stopped, &[(Reading::Voltage, &|time| 40.0 - time)]);
    let (reading, bound) = (Reading::Voltage, Bound::Minimum);
    let guard = Guard { address: None, reading, bound, limit: 38.1, hold_ms: 0, stops: true };
    let trip = Trip { guard, value: Some(38.02), ends_run: false };
    outcome.blame(Interruption::of(&Notice::GuardTripped(trip)));
    outcome.blame(Interruption::of(&Notice::Stopping(StopReason::Guard)));
    let ending = "\"Ended after 2.0 of 5.0 s. Guard tripped: Link voltage was 38.02\u{a0}V, below 38.1\u{a0}V.\"";
    let rows = [
        "\u{feff}run;status;plateau;from (s);to (s);setpoint (rpm);skipped (s);voltage mean (V);voltage min (V);voltage max (V);rise time (s);overshoot (%);settling time (s);sample rate (1/s);ending",
        &format!("'=run;partial;1;0;1;100;0,5;39,2525;39,005;39,5;;;;;{ending}"),
        &format!("'=run;partial;2;1;2;40;0,5;38,2525;38,005;38,5;;;;;{ending}\r\n"),
    ];
    assert_eq!(results_csv(&[("=run", &outcome)], Dialect::GermanExcel), rows.join("\r\n"));
}

#[test]
fn one_reading_is_plotted_against_another() {
    let outcome = measure(
        5.0,
        EndReason::Completed,
        &[(Reading::Speed, &|time| 10.0 * time), (Reading::CurrentQ, &|time| 3.0 * time)],
    );
    let course = outcome.course(Some(Reading::Speed), Reading::CurrentQ);
    assert!(
        course.len() > 500
            && course.iter().all(|[speed, current]| (speed * 0.3 - current).abs() < 1e-9)
    );
}
