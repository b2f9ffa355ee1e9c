use motorbench_link::run::{Channel, EndReason, Plan, Point};
use motorbench_link::{Family, Reading, StopReason};
use motorbench_runs::{
    Draft, Interruption, Label, Outcome, ResultsError, read_results, shared_levels, write_results,
};
use proptest::prelude::*;

/// Two jumps of a GIM's speed, with another gain in the second, which was stopped.
const V1: &str = include_str!("../../../../tests/fixtures/results-v1.json");

pub fn version_1() -> Vec<(Label, Outcome)> {
    let results = read_results(V1).unwrap().into_iter();
    results.map(|(label, outcome)| (label, outcome.unwrap())).collect()
}

/// Each level lasts a second, and the speed is a tenth of the signal plus `offset`.
fn staircase(levels: &[f64], offset: f64) -> Outcome {
    let points = (0..).zip(levels).flat_map(|(index, &value)| {
        [index, index + 1].map(|at| Point { seconds: at.into(), value })
    });
    let mut outcome =
        Outcome::new(Plan::new(Channel::Signal, points.collect()).unwrap(), 0.25, Some(0.0));
    for sample in 0..levels.len() * 100 {
        outcome.take(sample as f64 / 100.0, Reading::Speed, levels[sample / 100] / 10.0 + offset);
    }
    outcome.end(0.0, EndReason::Completed);
    outcome
}

#[test]
fn numbers_with_many_digits_count_as_the_same_after_storing() {
    for degrees in 1..200 {
        let (mut label, _) = version_1().remove(0);
        let value = f64::from(degrees).to_radians();
        label.conditions[1].value = value;
        let points = [0.0, 1.0].map(|seconds| Point { seconds, value });
        let draft = Draft::new(Channel::Position, points.into());
        let outcome = Outcome::new(draft.plan(None).unwrap(), 0.0, None);
        let text = write_results(&[(&label, Some(&outcome))]);
        let (stored, outcome) = read_results(&text).unwrap().remove(0);
        assert!(stored.differences(&[&label]).is_empty() && outcome.unwrap().follows(&draft));
        assert!(!version_1()[0].1.follows(&draft));
    }
}

#[test]
fn version_1_opens_whole_and_is_written_as_it_was() {
    let results = version_1();
    let [(first, complete), (second, stopped)] = &results[..] else { panic!() };
    assert_eq!(
        (&first.name[..], &first.note[..], first.started),
        ("Jump", "Ohne Last, 21 °C", 1_798_104_600_000.0)
    );
    assert_eq!(
        (first.family, &first.device[..], first.guards[0].limit),
        (Family::Gim, "GIM 1", 50.0)
    );
    let differences = second.differences(&[first, second]);
    assert_eq!(
        differences.iter().map(|gain| (&gain.name[..], gain.value)).collect::<Vec<_>>(),
        [("speed_kp", 400.0)]
    );
    let level = &complete.plateaus()[1];
    let speed = level.tally(Reading::Speed).unwrap();
    assert_eq!(
        (level.setpoint, speed.count, speed.mean(), speed.min, speed.max),
        (20.0, 4, 20.25, 19.5, 21.0)
    );
    assert_eq!(level.response.unwrap().rise, Some(0.125));
    assert_eq!(complete.course(None, Reading::Speed), [[0.5, 0.0], [1.25, 21.0], [1.75, 19.5]]);
    assert_eq!((stopped.ending.clone(), stopped.plateaus().len()), (Some(EndReason::Stopped), 1));
    let written = write_results(&[(first, Some(complete)), (second, Some(stopped))]);
    let value = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();
    assert_eq!(value(&written), value(V1));
}

#[test]
fn what_was_measured_comes_back_from_a_file() {
    let label = &version_1()[0].0;
    let measured = staircase(&[1000.0, 1200.0], 0.5);
    let text = write_results(&[(label, Some(&measured))]);
    let (read_label, read) = read_results(&text).unwrap().remove(0);
    let read = read.unwrap();
    assert_eq!(
        (&read_label, read.plateaus(), &read.plan),
        (label, measured.plateaus(), &measured.plan)
    );
    assert_eq!(read.course(None, Reading::Speed), measured.course(None, Reading::Speed));
}

#[test]
fn a_result_keeps_why_its_run_was_stopped() {
    let cause = |text: &str| {
        let (_, outcome) = read_results(text).unwrap().pop().unwrap();
        outcome.unwrap().interruption().cloned()
    };
    let fixture = include_str!("../../../../tests/fixtures/results-interrupted-v1.json");
    let Some(Interruption::Guard { trip, device }) = cause(fixture) else { panic!() };
    assert_eq!((trip.guard.limit, trip.value), (60.0, Some(61.5)));
    assert_eq!(device.unwrap(), "SLR on port 2");
    assert_eq!(cause(V1), None);

    let (label, stopped) = version_1().remove(1);
    let mut running = Outcome::new(stopped.plan, 0.0, None);
    running.blame(Some(Interruption::Stop(StopReason::User)));
    assert_eq!(cause(&write_results(&[(&label, Some(&running))])), Some(Interruption::Unfinished));
    running.end(0.5, EndReason::Stopped);
    let stored = cause(&write_results(&[(&label, Some(&running))]));
    assert_eq!(stored, Some(Interruption::Stop(StopReason::User)));
}

#[test]
fn other_files_are_refused_with_their_cause() {
    for (text, error) in [
        ("time,signal\n0,1000".into(), ResultsError::Foreign),
        (r#"{"format": "other", "version": 1, "results": []}"#.into(), ResultsError::Foreign),
        (
            r#"{"format": "motorbench-results", "version": 2, "runs": 7}"#.into(),
            ResultsError::Newer(2),
        ),
        (V1[..V1.len() / 2].into(), ResultsError::Damaged),
        (V1.replace("\"elapsed\": 2.0", "\"elapsed\": 0.5"), ResultsError::Damaged),
        (V1.replace("Jump", &"x".repeat(3000)), ResultsError::Damaged),
    ] {
        assert_eq!(read_results(String::as_str(&text)).err(), Some(error));
    }
}

#[test]
fn levels_are_matched_by_their_setpoint_and_not_by_their_place() {
    let up_and_down = staircase(&[1000.0, 1200.0, 1000.0], 0.0);
    let up = staircase(&[1200.0, 1400.0, 1000.0], 5.0);
    let speeds: Vec<_> = shared_levels(&[&up_and_down, &up], 100)
        .into_iter()
        .map(|level| [0, 1].map(|run| Some(level.plateaus[run]?.tally(Reading::Speed)?.mean())))
        .collect();
    assert_eq!(
        speeds,
        [
            [Some(100.0), Some(105.0)],
            [Some(120.0), Some(125.0)],
            [Some(100.0), None],
            [None, Some(145.0)]
        ]
    );
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_file_with_any_number_changed_is_refused_or_can_be_saved_again(place: prop::sample::Index, number in "-?[0-9]{1,3}(e-?[0-9]{1,3})?") {
        let places: Vec<_> = V1.match_indices(|c: char| c.is_ascii_digit()).map(|(at, _)| at).collect();
        let at = *place.get(&places);
        for (label, outcome) in read_results(&[&V1[..at], &number, &V1[at + 1..]].concat()).unwrap_or_default() {
            prop_assert!(write_results(&[(&label, outcome.as_ref())]).contains("motorbench-results"));
        }
    }
}
