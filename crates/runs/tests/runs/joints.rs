//! Runs for several joints: their files, teaching them, and how closely they are followed.

use std::f64::consts::TAU;

use motorbench_link::run::{Channel, EndReason, Point};
use motorbench_link::{Family, Reading};
use motorbench_notation::sheet::Dialect;
use motorbench_runs::*;
use proptest::prelude::*;

use crate::pairs;

fn by_columns(text: &str, known: &[&str]) -> Result<JointsImport, FileError> {
    let file = RunFile::from_text(text.as_bytes())?;
    let (outline, known) =
        (&file.outlines()[0], Vec::from_iter(known.iter().map(|it| it.to_string())));
    let columns = outline.joint_columns(Picks::new(outline), Family::Gim.channels(), &known)?;
    file.import_joints(0, &JointLayout::Columns(columns), None)
}

fn by_rows(text: &str) -> Result<JointsImport, FileError> {
    let file = RunFile::from_text(text.as_bytes())?;
    let selection = file.outlines()[0].clear_selection(Family::Gim.channels())?.unwrap();
    file.import_joints(0, &JointLayout::Rows(selection), None)
}

fn courses(import: &JointsImport) -> Vec<(&str, Vec<(f64, f64)>)> {
    import.joints.iter().map(|joint| (joint.name.as_str(), pairs(&joint.draft))).collect()
}

#[test]
fn columns_and_rows_give_the_same_joints() {
    let expected = [
        ("hip", vec![(0.0, 0.0), (2.0, 2.094395102)]),
        ("left knee", vec![(0.0, 4.71238898), (2.0, 0.0)]),
    ];
    for text in [
        "time, hip (deg), left knee (deg)\n0,0,270\n2,120,0\n",
        "Zeit [ms];hip_deg;left knee [turns]\r\n0;0;0,75\r\n2000;120,0;0\r\n",
    ] {
        assert_eq!(courses(&by_columns(text, &[]).unwrap()), expected, "{text}");
    }
    let rows = "time,joint,position (deg)\n0,hip,0\n0,left knee,270\n2,hip,120\n2,left knee,0\n";
    assert_eq!(courses(&by_rows(rows).unwrap()), expected);
}

#[test]
fn a_joint_with_empty_cells_keeps_the_common_clock() {
    let import =
        by_columns("time,a (rad),b (rpm),volts (V)\n5,1,,24\n6,,10,24\n7,2,20,24\n", &[]).unwrap();
    let expected = [("a", vec![(0.0, 1.0), (2.0, 2.0)]), ("b", vec![(1.0, 10.0), (2.0, 20.0)])];
    assert_eq!(courses(&import), expected);
    assert_eq!(import.joints[1].draft.channel, Channel::Speed);
    assert_eq!((import.skipped, import.left_out), (2, vec!["volts (V)".into()]));
}

#[test]
fn a_known_joint_is_never_left_out_and_a_flaw_names_its_joint() {
    for title in ["knee", "knee (dge)"] {
        let text = format!("time,hip (deg),{title}\n0,0,0\n1,5,5\n");
        assert_eq!(by_columns(&text, &["Knee"]), Err(FileError::JointUnit(title.into())));
    }
    let typo = by_columns("time,hip (deg),knee (deg)\n0,0,0\n1,5,5o\n2,0,0\n", &[]);
    assert_eq!(typo, Err(FileError::NotANumber(3, "5o".into())));
    let error = by_columns("time,hip (deg),knee (deg)\n0,0,0\n1,5,\n2,0,\n", &[]).unwrap_err();
    assert!(matches!(&error, FileError::OfJoint(joint, _) if joint == "knee"), "{error:?}");
    assert_eq!(by_rows("time,position\n0,0\n1,1\n"), Err(FileError::NoJointNames));
    let many = String::from_iter((0..33).map(|number| format!(",j{number} (deg)")));
    let text = format!("time{many}\n0{}\n1{}\n", ",0".repeat(33), ",1".repeat(33));
    assert_eq!(by_columns(&text, &[]), Err(FileError::TooManyJoints));
}

#[test]
fn a_joint_follows_one_setpoint() {
    let twice = by_columns("time,hip (deg),knee (deg),Hip (rpm)\n0,0,0,0\n1,1,1,1\n", &[]);
    assert_eq!(twice, Err(FileError::JointTwice("Hip".into())));
}

#[test]
fn a_plan_for_one_motor_tells_which_joint_it_means() {
    let meant = |text: &str, part: Option<&str>| {
        let file = RunFile::from_text(text.as_bytes()).unwrap();
        let selection = file.outlines()[0].clear_selection(Family::Gim.channels()).unwrap();
        let choice = RowChoice { hidden: None, part: part.map(|name| Part::Named(name.into())) };
        let import = file.import(0, selection.unwrap(), &choice).unwrap();
        import.joint(&["hip".into(), "Knee".into()]).cloned()
    };
    let knee = Some("knee".to_owned());
    assert_eq!(meant("time,joint,position\n0,knee,0\n1,knee,1\n", None), knee);
    let both = "time,joint,position\n0,hip,0\n0,knee,0\n1,hip,1\n1,knee,1\n";
    assert_eq!(meant(both, Some("knee")), knee);
    assert_eq!(meant("time,joint,position\n0,toe,0\n1,toe,1\n", None), None);
}

#[test]
fn a_name_finds_its_joint_only_beyond_doubt() {
    let joints = by_columns("time,Left_Hip (deg),knee (deg),toe (deg)\n0,0,0,0\n1,1,1,1\n", &[])
        .unwrap()
        .joints;
    let names = ["knee", "left hip", "KNEE", "toes"].map(String::from);
    assert_eq!(namesakes(&joints, &names), [Some(1), None, None]);
}

/// One joint goes from 0 to 1 rad between 2 s and 3 s, with one wild reading. The other stands.
fn lesson() -> Lesson {
    let mut lesson = Lesson::new(["hip", "knee", "silent"].map(String::from));
    for step in 0..300 {
        let seconds = f64::from(step) / 50.0;
        lesson.take(0, seconds, if step == 125 { 40.0 } else { (seconds - 2.0).clamp(0.0, 1.0) });
        lesson.take(1, seconds, -0.5);
    }
    lesson
}

#[test]
fn a_lesson_becomes_the_movement_alone_as_slow_and_as_smooth_as_wanted() {
    let plan = |smoothing, slowing| {
        lesson().drafts(smoothing, slowing).remove(0).1.draft.plan(None).unwrap()
    };
    let (raw, slow, smooth) = (plan(0.0, 1.0), plan(0.0, 3.0), plan(1.0, 1.0));
    assert!(
        (1.4..1.6).contains(&raw.seconds()) && (slow.seconds() - 3.0 * raw.seconds()).abs() < 1e-9
    );
    for plan in [&raw, &slow, &smooth] {
        let values = Vec::from_iter(plan.points().iter().map(|point| point.value));
        assert!(values.is_sorted() && (values[0], values[values.len() - 1]) == (0.0, 1.0));
    }
    let bend = |points: &[Point]| {
        points
            .windows(3)
            .map(|it| (it[0].value - 2.0 * it[1].value + it[2].value).abs())
            .fold(0.0, f64::max)
    };
    assert!(bend(smooth.points()) < bend(raw.points()) / 5.0);
    assert_eq!(Vec::from_iter(lesson().drafts(0.3, 1.0).iter().map(|it| it.0)), [0, 1]);
    assert_eq!(Lesson::new(["hip".into()]).drafts(0.3, 1.0), []);
}

#[test]
fn a_saved_run_opens_as_it_was_in_both_dialects() {
    let joints = Vec::from_iter(lesson().drafts(0.3, 2.5).into_iter().map(|(_, joint)| joint));
    for dialect in [Dialect::Standard, Dialect::GermanExcel] {
        let opened = by_columns(&joints_to_csv(&joints, dialect), &[]).unwrap().joints;
        assert_eq!(opened.len(), 2);
        for (opened, saved) in opened.iter().zip(&joints) {
            let plan = opened.draft.plan(None).unwrap();
            let is_kept = |it: &Point| (plan.value_at(it.seconds).unwrap() - it.value).abs() < 1e-7;
            assert!(opened.name == saved.name && saved.draft.points().iter().all(is_kept));
        }
    }
}

fn tracking(plan: impl Fn(f64) -> f64, measured: impl Fn(f64) -> f64) -> Outcome {
    let times = || (0..=1000).map(|step| f64::from(step) / 100.0);
    let points = times().map(|seconds| Point { seconds, value: plan(seconds) }).collect();
    let mut outcome =
        Outcome::new(Draft::new(Channel::Position, points).plan(None).unwrap(), 1.0, None);
    times().for_each(|seconds| outcome.take(seconds, Reading::Position, measured(seconds)));
    outcome.end(10.0, EndReason::Completed);
    outcome
}

#[test]
fn a_delayed_sine_has_the_errors_that_trigonometry_gives() {
    let swing = |seconds: f64| (TAU * seconds.max(0.0)).sin();
    let late = tracking(swing, |seconds| swing(seconds - 0.045));
    let Tracking { rms_error, largest_error, lag } = late.tracking().unwrap();
    // 2 sin(π · 0.045) is 0.2818.
    assert!(
        (largest_error - 0.2818).abs() < 0.001 && (rms_error - 0.2818 / 2f64.sqrt()).abs() < 0.002
    );
    assert!((lag.unwrap() - 0.045).abs() < 0.001);

    let (label, _) = crate::results::version_1().remove(0);
    let label = Label { channel: Channel::Position, ..label };
    let stored = read_results(&write_results(&[(&label, Some(&late))])).unwrap().remove(0).1;
    assert!((stored.unwrap().tracking().unwrap().rms_error - rms_error).abs() < 1e-6);
}

#[test]
fn a_plan_that_stands_or_is_not_followed_has_no_lag() {
    let standing = tracking(|_| 1.0, |_| 1.25).tracking().unwrap();
    assert_eq!(standing, Tracking { rms_error: 0.25, largest_error: 0.25, lag: None });
    assert_eq!(tracking(|seconds| (TAU * seconds).sin(), |_| 0.0).tracking().unwrap().lag, None);
}

proptest! {
    #![proptest_config(crate::seeded())]
    #[test]
    fn whatever_is_accepted_gives_every_joint_a_plan(
        rows in prop::collection::vec(
            prop::collection::vec(prop::sample::select(vec!["0", "1", "2", "-3", "", "a", "1e400", "0:01"]), 0..5),
            0..6,
        ),
    ) {
        let body = Vec::from_iter(rows.iter().map(|row| row.join(","))).join("\n");
        if let Ok(import) = by_columns(&format!("time,a (deg),b (rpm)\n0,0,0\n{body}"), &["a", "b"]) {
            prop_assert_eq!(import.joints.len(), 2);
            prop_assert!(import.joints.iter().all(|joint| joint.draft.plan(None).is_ok()));
        }
    }
}
