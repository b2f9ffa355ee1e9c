use std::fmt::Write;

use motorbench_link::Family::Sls;
use motorbench_link::run::Flaw;
use motorbench_runs::{FileError, LARGEST_FILE, MOST_ROWS, RunFile};
use proptest::prelude::*;

use crate::{open, pairs};

/// A log with a hundred rows a second.
fn log(rows: usize, signal: impl Fn(usize) -> f64) -> String {
    (0..rows).fold("time,signal\n".to_owned(), |mut text, row| {
        writeln!(text, "{:.2},{:.4}", row as f64 / 100.0, signal(row)).unwrap();
        text
    })
}

#[test]
fn of_the_longest_log_only_the_corners_are_left() {
    let signal = |row: usize| match row {
        ..50_000 => 1000.0,
        50_000..110_000 => 1000.0 + (row - 50_000) as f64 / 300.0,
        110_000..150_000 => 1200.0,
        _ => 1400.0,
    };
    let import = open(Sls, &log(MOST_ROWS, signal)).unwrap();
    let corners = [
        (0.0, 1000.0),
        (500.0, 1000.0),
        (1100.02, 1200.0),
        (1499.99, 1200.0),
        (1500.0, 1400.0),
        (1999.99, 1400.0),
    ];
    assert_eq!((pairs(&import.draft), import.dropped), (corners.into(), MOST_ROWS - 6));
    assert_eq!(import.draft.rows[4].number, 150_002);
}

#[test]
fn what_is_too_much_is_refused_at_the_stated_limits() {
    let zigzag = |row: usize| 1000.0 + (row % 2) as f64;
    assert_eq!(open(Sls, &log(10_000, zigzag)).unwrap().dropped, 0);
    assert_eq!(open(Sls, &log(10_001, zigzag)), Err(FileError::TooManyCorners(10_001)));
    assert_eq!(open(Sls, &log(MOST_ROWS + 1, |_| 1000.0)), Err(FileError::TooManyRows));
    assert_eq!(RunFile::from_text(&vec![b'\n'; LARGEST_FILE + 1]).err(), Some(FileError::TooLarge));
}

#[test]
fn dropping_rows_hides_no_flaw_and_no_spike() {
    let steady = log(20_000, |_| 1000.0);
    let backwards = steady.replace("\n50.00,", "\n49.00,");
    assert_eq!(open(Sls, &backwards), Err(FileError::Flawed(5002, Flaw::OutOfOrder)));
    let spike = open(Sls, &steady.replace("\n50.00,1000", "\n50.00,1001")).unwrap();
    assert_eq!(pairs(&spike.draft)[1..4], [(49.99, 1000.0), (50.0, 1001.0), (50.01, 1000.0)]);
    let jump = open(Sls, &steady.replace("\n199.98,", "\n199.97,1300\n199.98,")).unwrap();
    assert_eq!(pairs(&jump.draft)[1..3], [(199.97, 1000.0), (199.97, 1300.0)]);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 12, ..crate::seeded() })]

    #[test]
    fn the_thinned_plan_passes_every_row(bends in prop::collection::vec(-1.0..1.0_f64, 12), wave in 0.0..5.0_f64) {
        let signal = |row: usize| {
            let along = (row % 1000) as f64;
            1500.0 + bends[row / 1000] * along / 10.0 + wave * (row as f64 / 500.0).sin()
        };
        let plan = open(Sls, &log(12_000, signal)).unwrap().draft.plan(None).unwrap();
        prop_assert!(plan.points().len() < 1000);
        for row in 0..12_000 {
            prop_assert!((plan.value_at(row as f64 / 100.0).unwrap() - signal(row)).abs() < 0.0101);
        }
    }
}
