use motorbench_link::run::{Channel, Point, Reach};
use motorbench_link::{Family, Unit};
use motorbench_notation::sheet::Dialect;
use motorbench_runs::{Draft, FlawedRow, Shape, Template};
use motorbench_text::describe::run::flaw;
use motorbench_text::describe::run_file;
use proptest::prelude::*;

fn pairs(points: &[Point]) -> Vec<(f64, f64)> {
    points.iter().map(|point| (point.seconds, point.value)).collect()
}

fn open(family: Family, bytes: &[u8]) -> Result<Vec<(f64, f64)>, String> {
    let draft = Draft::from_file(bytes, family.channels());
    draft
        .map(|draft| pairs(&draft.points()))
        .map_err(|error| run_file::error(&error, family.channels()))
}

#[test]
fn a_file_gives_the_same_run_however_it_was_saved() {
    let clean = "time,signal\n0,1000\n0.5,1200\n0.5,1400\n2,1000\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{clean}").encode_utf16().flat_map(bytes).collect()
    };
    let texts = [
        clean,
        "time,signal\n０,１０００\n０．５,1200\n0.5,1400\n2,1000",
        "\u{feff}Time;Signal\r\n0;1000\r\n0,5;1200\r\n0,5;1400\r\n2;1000",
        " TIME (ms) \t Signal [µs] \r0\t1000\r500\t1200\r500\t1400\r2000\t1000\r",
        "Prop test, 3 May\n\nnote,signal,x,time\nidle,1000,,0\n,,,\n\"a, b\",1200,7,0.5\n,1400,,0.5\n,1000,,2\n\n",
        "sep=;\ntime;signal\ns;µs\n0,00;1.000,0\n0,50;1.200,0\n0,50;1.400,0\n2,00;1.000,0\n",
        "time,signal\nms,-\n0,1000\n500,1200\n500,1400\n2000,1000\n",
        "no,time,signal\n#1,0,1000\n#2,0.5,1200\n# old,0.5,1300\n#DIV/0!,0.5,1400\n#4,2,1000\n",
        "time;signal\n0;1.000\n0,5;1.200\n0,5;1.400\n2;1.000\n",
        "\"time\",\"signal\"\n\"0\",\"1000\"\n\"0,5\",\"1200\"\n\"0,5\",\"1400\"\n\"2\",\"1000\"\n",
        "time_s,signal_ms\n# warm up\n0 s,1\n500 ms,1.2\n0.5,1.4\n2,1\n",
    ];
    let others: [Vec<u8>; 3] = [
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        b"Pr\xfcfstand\nZeit;Signal (\xb5s)\n0;1000\n0,5;1200\n0,5;1400\n2;1000".to_vec(),
    ];
    for file in texts.map(Vec::from).into_iter().chain(others) {
        let expected = vec![(0.0, 1000.0), (0.5, 1200.0), (0.5, 1400.0), (2.0, 1000.0)];
        assert_eq!(open(Family::Sls, &file), Ok(expected), "{}", String::from_utf8_lossy(&file));
    }
}

#[test]
fn units_are_converted() {
    let last = |text: &str| open(Family::Gim, text.as_bytes()).unwrap()[1];
    assert_eq!(last("time (min),position (deg)\n0,0\n1.5,-180"), (90.0, -3_141_592_654.0 / 1e9));
    assert_eq!(last("time,speed (rad/s)\n0,0\n1,1"), (1.0, 9.549_296_586));
}

#[test]
fn a_bad_file_is_refused_with_its_row_and_cause() {
    for (text, message) in [
        ("", "Its first 100 rows start no table"),
        ("0,1000\n1,1200", "Choose the columns"),
        ("time,signal\n0,1000", "A run needs at least two rows"),
        ("title\n\ntime,signal\n2,1000\n\n1,1000", "Row 6: the time is earlier"),
        ("time,signal\n0,1000\n43201,1000", "Row 3: the time is out of range. Use 0 to 12 hours"),
        ("time,signal\n0,1000\n1,", "Row 3: the time or the setpoint is missing"),
        ("time,signal\n0,1000\n1,NaN", "Row 3: “NaN” is no number"),
        ("time,signal\n0,1000\n#N/A,1200\n2,1000", "Row 3: “#N/A” is no number"),
        ("time,signal\n0,1000\n#REF!,\n2,1000", "Row 3: “#REF!” is no number"),
        ("time,signal\n0,1000\n1,50 %", "Row 3: “50 %” is no number"),
        ("time;signal\n0;1000\n1;1,500", "Row 3: “1,500” could have"),
        ("time,signal\n0,1000\n0,5,1200", "Row 3: it has more cells"),
        ("time,signal,note\n0,1000,\"a\n1,1200,b", "Row 2: a quotation mark"),
        ("time,signal\n0,1000\n1,1100\n1,1200\n1,1300", "Row 5: this is a third setpoint"),
        ("time,signal\n0:00,1000\n0:05,1000", "Row 2: “0:00” could be hours and minutes"),
        ("time,signal\n0,1000\n1,=B2+200", "Row 3: the file holds a formula"),
        ("time,torque\n0,0\n1,1", "This device does not take torque"),
    ] {
        let refusal = open(Family::Sls, text.as_bytes()).unwrap_err();
        assert!(refusal.starts_with(message), "{text:?}: {refusal}");
    }
}

#[test]
fn a_setpoint_beyond_the_devices_reach_is_named_by_its_row_in_the_file() {
    let draft =
        Draft::from_file(b"Test\ntime,signal\n0,1000\n\n1,2300", &[Channel::Signal]).unwrap();
    let FlawedRow { row, flaw: cause } =
        draft.plan(Some(Reach { min: 800.0, max: 2200.0, steepest: f64::INFINITY })).unwrap_err();
    assert!(
        flaw(row, cause, Unit::Microsecond)
            .starts_with("Row 5: the setpoint is out of range. Use 800 to 2200\u{a0}µs")
    );
}

#[test]
fn templates_have_their_shapes() {
    let make = |shape, repeats| {
        pairs(&Template { shape, from: 10.0, to: 30.0, seconds: 2.0, levels: 3, repeats }.points())
    };
    assert_eq!(
        make(Shape::Staircase, 1),
        [(0.0, 10.0), (2.0, 10.0), (2.0, 20.0), (4.0, 20.0), (4.0, 30.0), (6.0, 30.0)]
    );
    assert_eq!(make(Shape::Step, 1), [(0.0, 10.0), (2.0, 10.0), (2.0, 30.0), (4.0, 30.0)]);
    assert_eq!(make(Shape::Ramp, 2), [(0.0, 10.0), (2.0, 30.0), (2.0, 10.0), (4.0, 30.0)]);
    assert_eq!(make(Shape::Hold, 2), [(0.0, 30.0), (2.0, 30.0), (4.0, 30.0)]);
    let sine = make(Shape::Sine, 2);
    assert_eq!(
        [5, 10, 20, 80].map(|index| sine[index]),
        [(0.25, 12.9289), (0.5, 20.0), (1.0, 30.0), (4.0, 10.0)]
    );
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_saved_run_opens_unchanged(rows in prop::collection::vec((1..5000u32, -3_000_000..3_000_000i32), 2..8), german: bool) {
        let mut millis = 0;
        let points = rows.iter().map(|(wait, value)| {
            millis += wait;
            Point { seconds: f64::from(millis) / 1000.0, value: f64::from(*value) / 1000.0 }
        });
        let draft = Draft::new(Channel::Torque, points.collect());
        let file = draft.to_csv(if german { Dialect::GermanExcel } else { Dialect::Standard });
        prop_assert_eq!(open(Family::Gim, file.as_bytes()), Ok(pairs(&draft.points())));
        let kept = Draft::from_kept(&draft.to_csv(Dialect::Standard), Family::Gim.channels());
        prop_assert_eq!(kept.unwrap().points(), draft.points());
    }

    #[test]
    fn whatever_opens_is_in_order_and_finite(body in "([0-9]{1,3}[,;.\t\"e µ-]{1,2}[0-9]{1,4}(e999)?\n){0,5}", tail: Vec<u8>) {
        for file in [format!("time,step\n{body}").into_bytes(), [b"time;step\n", &tail[..]].concat()] {
            if let Ok(points) = open(Family::Spc2200, &file) {
                prop_assert!(points.is_sorted_by_key(|(time, _)| *time) && points.iter().all(|(_, value)| !value.is_nan()));
            }
        }
    }
}
