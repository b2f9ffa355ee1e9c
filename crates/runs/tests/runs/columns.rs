use motorbench_link::Family::{self, Gim, Slr, Sls, Spc2200};
use motorbench_link::run::Channel;
use motorbench_runs::{ColumnUnit, FileError, Part, Parts, Picks, RowChoice, RunFile, Selection};
use proptest::prelude::*;

use crate::{open, pairs};

const THRUST_STAND: &str = "\u{feff}Time (s),ESC signal (µs),Servo 1 (µs),Torque (N·m),Motor Optical Speed (RPM),\n\
    0.5,1000,,0,0,\n2.504,1200,,0.011,2100,\n4.51,1400,,0.032,4300,\n";
const TRAJECTORY: &str = "time,pos,vel,torque\n0,0,0,0.4\n0.5,90,0.3,0.35\n";

fn file(text: &str) -> RunFile {
    RunFile::from_text(text.as_bytes()).unwrap()
}

/// Imports with the time that the page offers, and this setpoint.
fn pick(file: &RunFile, family: Family, column: usize) -> Picks {
    let outline = &file.outlines()[0];
    Picks::new(outline).with_setpoint(outline, column, family.channels())
}

fn channel_opened(family: Family, titles: &str) -> Result<Channel, FileError> {
    let row = |time: u8| format!("{time}{}\n", ",1".repeat(titles.split(',').count() - 1));
    Ok(open(family, &format!("{titles}\n{}{}", row(0), row(1)))?.draft.channel)
}

#[test]
fn where_two_columns_could_be_meant_or_none_is_known_nothing_is_guessed() {
    for (family, titles) in [
        (Gim, "time,pos,vel,torque"),
        (Gim, "time,q1,torque"),
        (Gim, "time,a,b,torque"),
        (Gim, "time,pos(t),vel(t),torque"),
        (Gim, "time,n (r/min),torque"),
        (Gim, "time,x (mm),torque"),
        (Gim, "time,actualPos,speed"),
        (Gim, "TIME,TARGETPOS,SPEED"),
        (Gim, "Zeit,Sollwinkel,Drehzahl"),
        (Gim, "time,speed,target"),
        (Gim, "time,speed,joint_1 (deg)"),
        (Gim, "time,position,x (rad/s)"),
        (Gim, "time,pos"),
        (Gim, "time,signal,speed"),
        (Gim, "Time (s),ESC signal (µs),Torque (N·m),Thrust (kgf)"),
        (Sls, "time,signal,speed"),
        (Sls, "time,throttle (%),speed"),
        (Sls, "Time (s),ESC A (µs),ESC B (µs)"),
        (Sls, "Time (s),Powertrain 1 - ESC throttle (μs),Powertrain 2 - ESC throttle (μs)"),
        (Sls, "time (days),signal"),
        (Sls, "time,signal (%)"),
        (Sls, "time,Zeit,signal"),
        (Sls, "t,signal"),
        (Sls, "a,b"),
        (Spc2200, "time,step (%),step-set (%)"),
    ] {
        assert_eq!(channel_opened(family, titles), Err(FileError::Unclear), "{titles}");
    }
}

#[test]
fn one_clear_column_opens_among_others() {
    for (family, titles, channel) in [
        (Gim, "time,torque,voltage (V),temperature (°C)", Channel::Torque),
        (Gim, "time,torque,U (V),Strom", Channel::Torque),
        (Gim, "time,position,current", Channel::Position),
        (Gim, "t_s,Solldrehzahl in U/min", Channel::Speed),
        (Sls, "time,signal,torque,x", Channel::Signal),
        (Sls, "time,signal,timestamp", Channel::Signal),
        (Slr, "time,signal,speed (rpm)", Channel::Signal),
        (Slr, "time,speed (%)", Channel::SpeedShare),
        (
            Slr,
            "Time (s),Powertrain 1 - ESC throttle (μs),Powertrain 1 - rotation speed (rpm)",
            Channel::Signal,
        ),
        (Spc2200, "time,Fahrstufe,load (%)", Channel::Step),
    ] {
        assert_eq!(channel_opened(family, titles), Ok(channel), "{titles}");
    }
}

#[test]
fn titles_in_capitals_wide_letters_and_german_read_like_plain_ones() {
    for titles in [
        "TIME (S),SIGNAL (\u{39c}S)",
        "time（s）,signal（µs）",
        "ｔｉｍｅ［ｓ］,ｓｉｇｎａｌ【μｓ】",
        "ZEIT [SEKUNDEN],SERVOSIGNAL IN MIKROSEKUNDEN",
        "Zeit / s,Impulsbreite (Âµs)",
        "TIME (S),ESC SIGNAL（\u{39c}S）",
    ] {
        let import = open(Sls, &format!("{titles}\n0,1000\n1,1200")).unwrap();
        assert_eq!(pairs(&import.draft), [(0.0, 1000.0), (1.0, 1200.0)], "{titles}");
    }
}

#[test]
fn a_thrust_stands_log_opens_at_once_and_counts_from_its_first_row() {
    let german = THRUST_STAND.replace(',', ";").replace('.', ",");
    for (family, text) in [(Sls, THRUST_STAND), (Slr, THRUST_STAND), (Sls, &german)] {
        let import = open(family, text).unwrap();
        assert_eq!(pairs(&import.draft), [(0.0, 1000.0), (2.004, 1200.0), (4.01, 1400.0)]);
        assert!(import.counted_from.is_some());
    }
}

#[test]
fn a_picked_column_gets_no_unit_that_its_title_does_not_give() {
    let trajectory = file(TRAJECTORY);
    let picks = pick(&trajectory, Gim, 1);
    assert_eq!(
        (picks.channel, picks.unit, picks.selection()),
        (Some(Channel::Position), None, None)
    );
    let in_degrees = Picks { unit: Some(ColumnUnit::Degree), ..picks }.selection().unwrap();
    let import = trajectory.import(0, in_degrees, &RowChoice::default()).unwrap();
    assert_eq!(pairs(&import.draft), [(0.0, 0.0), (0.5, 1_570_796_327.0 / 1e9)]);
    assert_eq!(pick(&trajectory, Gim, 3).unit, Some(ColumnUnit::NewtonMetre));
    assert_eq!(
        pick(&file("t,joint_vel_rad_s\n0,0\n1,1"), Gim, 1).unit,
        Some(ColumnUnit::RadianPerSecond)
    );
    assert_eq!(Picks { setpoint: Some(0), ..Picks::from(in_degrees) }.selection(), None);
}

#[test]
fn unknown_titles_are_found_below_title_rows_and_a_table_may_have_none() {
    let outline =
        &file("Motor;U8\nProp;12;Pitch;6\n\nx;y;z\nms;°;-\n0;0,5;1\n10;1,5;2").outlines()[0];
    assert_eq!([0, 1, 2].map(|column| outline.title(column)), ["x (ms)", "y (°)", "z"]);
    assert_eq!(outline.first_rows[0], ["0", "0,5", "1"]);
    let bare = &file("0\t1000\n1\t1200").outlines()[0];
    assert_eq!((bare.signature(), bare.first_rows.len()), (None, 2));
}

#[test]
fn the_same_titles_have_one_signature_however_they_were_saved() {
    let signature = |text: &str| file(text).outlines()[0].signature().unwrap();
    assert_eq!(signature(TRAJECTORY), signature("Arm 2\n\"TIME\"; Pos ;VEL;Torque;\n0;1;2;3;"));
    assert_ne!(signature(TRAJECTORY), signature("time,vel,pos,torque\n0,1,2,3"));
    assert_ne!(signature(TRAJECTORY), signature("time,pos,vel,torque\ns,deg,-,-\n0,1,2,3"));
}

#[test]
fn an_exports_event_rows_are_skipped_and_its_devices_are_not_mixed() {
    let export = file(
        "time (s),port,address,speed (rpm),torque (N·m),event\n3,1,1,10,,\n3.1,1,2,-7,,\n\
         3.2,1,1,,0.5,\n3.3,1,1,,,\"Armed, at last.\"\n4,1,1,20,,\n",
    );
    let selection = pick(&export, Gim, 3).selection().unwrap();
    let rows_of = |part| export.import(0, selection, &RowChoice { part, hidden: None });
    let devices = Parts { title: None, names: vec!["1:1".into(), "1:2".into()] };
    for part in [None, Some(Part::All)] {
        assert_eq!(rows_of(part), Err(FileError::SeveralParts(devices.clone())));
    }
    let import = rows_of(Some(Part::Named("1:1".into()))).unwrap();
    assert_eq!((pairs(&import.draft), import.skipped), (vec![(0.0, 10.0), (1.0, 20.0)], 2));
}

#[test]
fn a_description_is_the_titles_only_if_no_others_follow_it() {
    for above in [
        "# time in s, speed in rad/s\ntime (ms),speed (rpm)",
        "# time in ms, speed in rpm\ntime,speed",
        "speed in rpm, time in ms\nZeit,Drehzahl",
        "# time (ms), speed\n# warm up",
        "time (ms),speed\n# time in s, speed in rad/s",
    ] {
        let import = open(Gim, &format!("{above}\n0,0\n500,30")).unwrap();
        assert_eq!(pairs(&import.draft), [(0.0, 0.0), (0.5, 30.0)], "{above}");
    }
    assert_eq!(open(Gim, "time (days),speed\nZeit,Drehzahl\n0,0\n1,30"), Err(FileError::Unclear));
}

#[test]
fn a_unit_in_the_cells_is_the_columns_and_a_bare_number_among_them_is_refused() {
    let outline = &file("time,position\n0,0\n1,90°").outlines()[0];
    assert_eq!(outline.clear_selection(Gim.channels()).unwrap().unwrap().unit, ColumnUnit::Degree);
    assert_eq!(
        open(Gim, "time,position\n0,0\n1,2°\n2,3"),
        Err(FileError::UnitMissing(4, "3".into()))
    );
}

#[test]
fn titles_from_chinese_japanese_and_korean_windows_are_legible() {
    for (bytes, titles) in [
        (&b"\xCA\xB1\xBC\xE4,\xCE\xBB\xD6\xC3"[..], ["时间", "位置"]),
        (b"\x8E\x9E\x8A\xD4 (s),\x89\xF1\x93\x5D\x90\x94 (rpm)", ["時間 (s)", "回転数 (rpm)"]),
        (b"\xBD\xC3\xB0\xA3 (s),\xBC\xD3\xB5\xB5 (rpm)", ["시간 (s)", "속도 (rpm)"]),
    ] {
        let file = RunFile::from_text(&[bytes, b"\r\n0,0\r\n1,5\r\n"].concat()).unwrap();
        assert_eq!(file.outlines()[0].titles, titles);
    }
}

#[test]
fn units_in_windows_1252_are_understood_whatever_the_detector_makes_of_them() {
    for (family, titles, unit) in [
        (Sls, &b"time (s),signal (\xB5s)"[..], ColumnUnit::Microsecond),
        (
            Sls,
            b"Time (s),ESC signal (\xB5s),Servo 1 (\xB5s),Torque (N\xB7m)",
            ColumnUnit::Microsecond,
        ),
        (Gim, b"time (\xB5s),torque (N\xB7m)", ColumnUnit::NewtonMetre),
        (Gim, b"time,position (\xB0)", ColumnUnit::Degree),
    ] {
        let file = RunFile::from_text(&[titles, b"\r\n0,0\r\n1,5\r\n"].concat()).unwrap();
        assert_eq!(
            file.outlines()[0].clear_selection(family.channels()).unwrap().unwrap().unit,
            unit
        );
    }
}

#[test]
fn a_unit_in_a_title_wins_over_an_earlier_choice() {
    let earlier = Selection {
        time: 0,
        time_unit: ColumnUnit::Minute,
        setpoint: 1,
        channel: Channel::Speed,
        unit: ColumnUnit::RadianPerSecond,
        is_log: true,
    };
    let reapplied =
        |titles: &str| file(&format!("{titles}\n0,0\n1,19.1")).outlines()[0].reapply(earlier);
    let as_titled = Selection { time_unit: ColumnUnit::Second, unit: ColumnUnit::Rpm, ..earlier };
    assert_eq!(reapplied("t (s),n (rpm)"), Some(as_titled));
    assert_eq!(reapplied("t,n"), Some(earlier));
    assert_eq!(reapplied("t,n (deg)"), None);
}

#[test]
fn a_unit_may_start_with_a_digit() {
    let import = open(Gim, "Zeit;Drehzahl\ns;1/min\n0;0\n1 min;30").unwrap();
    assert_eq!(pairs(&import.draft), [(0.0, 0.0), (60.0, 30.0)]);
}

#[test]
fn a_plans_other_columns_do_not_say_what_a_comma_means() {
    let outcome = open(Gim, "Zeit;Drehzahl;Abschnitt\n0;0;1.1\n5;2,500;1.2");
    assert_eq!(outcome, Err(FileError::AmbiguousNumber(3, "2,500".into())));
}

#[test]
fn other_kinds_of_file_are_no_tables_and_an_empty_column_is_named() {
    for text in [
        "{\"plan\":[0,1000,1,1200]}",
        "<!doctype html>\n<path d=\"\n0,1,2,3",
        "MBRC\0\n0,1,2\n1,2,3",
    ] {
        assert_eq!(RunFile::from_text(text.as_bytes()).err(), Some(FileError::NoTable), "{text}");
    }
    assert!(open(Sls, "{draft}\ntime,signal\n0,1000\n1,1200").is_ok());
    let log = file(THRUST_STAND);
    let servo = pick(&log, Sls, 2).selection().unwrap();
    assert_eq!(log.import(0, servo, &RowChoice::default()), Err(FileError::EmptyColumn));
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn any_two_columns_of_any_table_give_a_sound_plan_or_an_error(
        text in "((time|pos|µ|\\(s\\)|#|İ|event|-| |[,;\t]|\"){0,8}\n){0,2}([0-9]{1,2}([.:][0-9]{1,3})?[,;\t][-0-9e]{1,4},?\n){0,5}",
        columns in [0..3_usize, 0..3_usize],
    ) {
        let Ok(file) = RunFile::from_text(text.as_bytes()) else { return Ok(()) };
        let outline = &file.outlines()[0];
        let [time, setpoint] = columns.map(|column| column % outline.titles.len());
        let picks = Picks::default().with_time(outline, time).with_setpoint(outline, setpoint, &[Channel::Torque]);
        let picked = Picks { time_unit: Some(ColumnUnit::Second), ..picks }.selection();
        for selection in [picked, outline.clear_selection(Gim.channels()).ok().flatten()].into_iter().flatten() {
            prop_assert!(file.import(0, selection, &RowChoice::default()).ok().is_none_or(|import| import.draft.plan(None).is_ok()));
        }
    }
}
