use motorbench_link::Family::Sls;
use motorbench_link::run::Flaw;
use motorbench_runs::{FileError, StepsBack};

use crate::{open, pairs};

fn log(title: &str, times: [&str; 3]) -> String {
    let [first, second, third] = times;
    format!("{title};signal\n{first};1000\n{second};1200\n{third};1000\n")
}

#[test]
fn time_counts_from_the_first_row_wherever_that_is() {
    for (title, times) in [
        ("time", ["-0.25", "0.25", "1.25"]),
        ("time", ["86400", "86400.5", "86401.5"]),
        ("time", ["1766613839.13", "1766613839.63", "1766613840.63"]),
        ("time", ["1766613839130", "1766613839630", "1766613840630"]),
        ("%time", ["1766613839130000000", "1766613839630000000", "1766613840630000000"]),
        ("timestamp (us)", ["7000000", "7500000", "8500000"]),
        ("Uhrzeit", ["23:59:59,5", "00:00:00", "00:00:01"]),
        ("timestamp", ["2026-12-31T23:59:59.5Z", "2027-01-01T00:00:00Z", "2027-01-01T00:00:01Z"]),
        ("Zeit", ["31.12.2026 14:02:11,5", "31.12.2026 14:02:12", "31.12.2026 14:02:13"]),
    ] {
        let import = open(Sls, &log(title, times)).unwrap();
        assert_eq!(
            pairs(&import.draft),
            [(0.0, 1000.0), (0.5, 1200.0), (1.5, 1000.0)],
            "{times:?}"
        );
        assert_eq!(import.counted_from.as_deref(), Some(times[0]));
    }
}

#[test]
fn a_plan_whose_first_row_is_late_still_waits_for_it() {
    let mut import = open(Sls, &log("time", ["5", "5.5", "6.5"])).unwrap();
    assert_eq!((pairs(&import.draft)[0], import.counted_from), ((5.0, 1000.0), None));
    import.draft.start_at_first_row();
    assert_eq!(pairs(&import.draft), [(0.0, 1000.0), (0.5, 1200.0), (1.5, 1000.0)]);
}

#[test]
fn doubtful_times_are_refused_with_their_row() {
    for (times, error) in [
        (["0:00", "0:05", "0:10"], FileError::AmbiguousTime(2, "0:00".into())),
        (["10:00:00", "5", "10:00:10"], FileError::NotANumber(3, "5".into())),
        (["10:00:05", "10:00:00", "10:00:10"], FileError::Flawed(3, Flaw::OutOfOrder)),
        (
            ["1.1.26 10:00", "1.1.26 10:01", "2.1.26 10:02"],
            FileError::Flawed(4, Flaw::TimeOutOfRange),
        ),
    ] {
        assert_eq!(open(Sls, &log("time", times)), Err(error));
    }
}

#[test]
fn a_thrust_stands_rows_keep_their_order_where_its_clock_steps_back() {
    let log = "Time (s),ESC signal (µs)\n1,1000\n1.5,1100\n1.25,1200\n1,1300\n3,1300\n";
    let import = open(Sls, log).unwrap();
    assert_eq!(pairs(&import.draft), [(0.0, 1000.0), (0.5, 1100.0), (0.5, 1300.0), (2.0, 1300.0)]);
    assert_eq!(import.steps_back, Some(StepsBack { rows: 2, first_row: 4, longest_seconds: 0.5 }));
    assert_eq!(
        open(Sls, &log.replace("1.25", "0.25")),
        Err(FileError::Flawed(4, Flaw::OutOfOrder))
    );
}

#[test]
fn only_times_that_a_logger_wrote_may_step_back() {
    let table = |title: &str, interval: f64| {
        let time = |row: u8| f64::from(if row == 9 { 7 } else { row }) * interval;
        let rows: String = (0..20).map(|row| format!("{:.4},1000\n", time(row))).collect();
        open(Sls, &format!("{title},signal\n{rows}"))
    };
    for title in ["time", "t (s)"] {
        assert_eq!(table(title, 0.0331).unwrap().steps_back.unwrap().first_row, 11);
        for typed in [0.01, 0.125, 0.5] {
            assert_eq!(table(title, typed), Err(FileError::Flawed(11, Flaw::OutOfOrder)));
        }
    }
}
