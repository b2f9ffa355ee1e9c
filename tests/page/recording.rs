use std::time::Duration;

use motorbench::describe;
use motorbench::recording::csv::Export;
use motorbench::recording::format::{ChunkWriter, HEADER, Kind, Record};
use motorbench::recording::traffic::{Filter, meaning};
use motorbench::recording::{Source, Tape, report};
use motorbench::sheet::Dialect;
use motorbench_link::{Instant, PortId, Reading, VoltageClass};
use proptest::prelude::*;

/// An SLS that is driven and overheats, an SLR, an SPC2200 and a GIM.
const V1: &[u8] = include_bytes!("../fixtures/recording-v1.mbrec");
const SLS: PortId = PortId(0);

fn finish(mut tape: Tape) -> Tape {
    while tape.advance() {}
    tape
}

fn open(file: &[u8]) -> Tape {
    finish(Tape::open(file.into()).unwrap())
}

fn peak(tape: &Tape, port: PortId, address: u16, reading: Reading) -> f64 {
    let points = tape.whole.points(Source { port, address, reading }, tape.span.unwrap(), 50);
    points.into_iter().filter(|point| point.is_finite()).fold(f64::MIN, f64::max)
}

fn csv(tape: &Tape) -> String {
    let mut export = Export::new(tape, tape.span.unwrap_or_default(), Dialect::Standard);
    std::iter::from_fn(|| export.next_piece(tape)).take(100).collect()
}

#[test]
fn version_1_opens_whole() {
    let tape = open(V1);
    assert_eq!((tape.gaps.len(), tape.ports.len()), (0, 4));
    assert_eq!(peak(&tape, SLS, 0, Reading::Speed), 6000.0);
    assert!((peak(&tape, PortId(1), 0, Reading::Temperature) - 59.412).abs() < 0.001);
    assert_eq!(peak(&tape, PortId(2), 0, Reading::Step), 50.0);
    assert!((peak(&tape, PortId(3), 1, Reading::Torque) - 7.4).abs() < 0.001);
    // No event or setpoint in the file may be skipped as unknown.
    let count =
        |key: &str| V1.windows(key.len()).filter(|window| *window == key.as_bytes()).count();
    assert_eq!(tape.marks.len(), count("{\"Event\"") + count("{\"Setpoint\""));
    let marks: Vec<_> = tape.marks.iter().map(|mark| describe::note(&mark.note).0).collect();
    for expected in
        ["Armed.", "Set 1500\u{a0}µs", "Fault: Running hot (LMT)", "Stop all was pressed."]
    {
        assert!(marks.contains(&expected.into()), "{marks:?}");
    }
}

#[test]
fn a_corrected_voltage_class_holds_for_the_whole_recording() {
    let mut tape = open(V1);
    tape.correct(SLS, |corrections| corrections.voltage_class = Some(VoltageClass::V24));
    assert!((peak(&finish(tape), SLS, 0, Reading::Voltage) - 21.724).abs() < 0.001);
}

#[test]
fn any_page_of_rows_equals_that_part_of_all_rows() {
    let tape = open(V1);
    for filter in Filter::ALL {
        let numbers = tape.row_numbers(filter);
        let all = tape.rows(filter, numbers.clone());
        assert_eq!(all.len() as u64, numbers.end);
        for first in numbers.clone().step_by(97) {
            let end = numbers.end.min(first + 16);
            assert_eq!(tape.rows(filter, first..first + 16), all[first as usize..end as usize]);
        }
    }
}

#[test]
fn damage_in_the_middle_is_a_gap_and_the_rest_stays() {
    let (whole, mut file) = (open(V1), V1.to_vec());
    file[V1.len() / 2] ^= 1;
    let tape = open(&file);
    let [gap] = tape.gaps[..] else { panic!("{:?}", tape.gaps) };
    assert!(gap.before.unwrap().since(gap.after.unwrap()) < Duration::from_millis(500));
    assert_eq!(tape.span, whole.span);
}

#[test]
fn a_live_tape_stays_bounded_and_what_is_left_opens() {
    let mut tape = Tape::live();
    for second in 0..400 {
        let at = Instant::ORIGIN + Duration::from_secs(second);
        let mut chunk = ChunkWriter::new(at, 0, true);
        chunk.push(Record { at, port: SLS, kind: Kind::Received, bytes: &[0; 100_000] });
        tape.append(&chunk.seal());
    }
    assert!(tape.is_trimmed && tape.file().len() <= 32 << 20);
    let rest = open(&tape.tail(1 << 20).concat());
    assert_eq!(
        (rest.gaps.len(), rest.span.unwrap().from.since(Instant::ORIGIN).as_secs()),
        (0, 390)
    );
}

#[test]
fn a_report_gives_its_recording_back() {
    let tape = open(V1);
    let html = report::file(
        &tape,
        &report::introduction("</script><script type=\"application/x-motorbench-recording\">"),
    );
    assert_eq!(report::recording_in(html.as_bytes()).unwrap(), V1);
    let cut = report::recording_in(&html.as_bytes()[..html.len() - 5001]).unwrap();
    assert_eq!(open(&cut).gaps.len(), 1);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, ..crate::seeded() })]

    /// The checksum is made to fit, so the damage reaches the decoders.
    #[test]
    fn nothing_in_an_intact_chunk_breaks_a_view(edits in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..200)) {
        let (mut file, mut at) = (V1.to_vec(), HEADER.len());
        while at < file.len() {
            let length = u32::from_le_bytes(file[at + 4..][..4].try_into().unwrap()) as usize;
            for (place, byte) in edits.iter().skip(at % 7).step_by(29) {
                file[at + 12 + place.index(length)] = *byte;
            }
            let checksum = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(&file[at + 12..][..length]);
            file[at + 8..][..4].copy_from_slice(&checksum.to_le_bytes());
            at += 12 + length;
        }
        let tape = open(&file);
        let span = tape.span.unwrap_or_default();
        prop_assert!(tape.rows(Filter::All, 0..200).iter().all(|row| !meaning(&row.said).is_empty()));
        prop_assert!(tape.detail(span).sources().len() <= 1000 && csv(&tape).starts_with("time (s),"));
        prop_assert!(!report::findings(&tape, "<script>").contains("<script>"));
    }
}
