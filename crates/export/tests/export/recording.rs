use std::time::Duration;

use motorbench_export::{ReadingsCsv, report};
use motorbench_link::{Instant, PortId, Reading, VoltageClass};
use motorbench_notation::sheet::Dialect;
use motorbench_recording::format::{ChunkWriter, HEADER, Kind, Record};
use motorbench_recording::{Filter, Recording, Source};
use motorbench_text::describe::traffic::meaning;
use motorbench_text::describe::{self};
use proptest::prelude::*;
use strum::VariantArray;

/// An SLS that is driven and overheats, an SLR, an SPC2200 and a GIM.
const V1: &[u8] = include_bytes!("../../../../tests/fixtures/recording-v1.mbrec");
const SLS: PortId = PortId(0);

fn finish(mut recording: Recording) -> Recording {
    while recording.advance() {}
    recording
}

fn open(file: &[u8]) -> Recording {
    finish(Recording::open(file.into()).unwrap())
}

fn peak(recording: &Recording, port: PortId, address: u16, reading: Reading) -> f64 {
    let points =
        recording.whole.points(Source { port, address, reading }, recording.span.unwrap(), 50);
    points.into_iter().filter(|point| point.is_finite()).fold(f64::MIN, f64::max)
}

fn csv(recording: &Recording) -> String {
    let mut export =
        ReadingsCsv::new(recording, recording.span.unwrap_or_default(), Dialect::Standard);
    std::iter::from_fn(|| export.next_piece(recording)).take(100).collect()
}

#[test]
fn version_1_opens_whole() {
    let recording = open(V1);
    assert_eq!((recording.gaps.len(), recording.ports.len()), (0, 4));
    assert_eq!(peak(&recording, SLS, 0, Reading::Speed), 6000.0);
    assert!((peak(&recording, PortId(1), 0, Reading::Temperature) - 59.412).abs() < 0.001);
    assert_eq!(peak(&recording, PortId(2), 0, Reading::Step), 50.0);
    assert!((peak(&recording, PortId(3), 1, Reading::Torque) - 7.4).abs() < 0.001);
    // No event or setpoint in the file may be skipped as unknown.
    let count =
        |key: &str| V1.windows(key.len()).filter(|window| *window == key.as_bytes()).count();
    assert_eq!(recording.marks.len(), count("{\"Event\"") + count("{\"Setpoint\""));
    let marks: Vec<_> = recording.marks.iter().map(|mark| describe::note(&mark.note).0).collect();
    for expected in
        ["Armed.", "Set 1500\u{a0}µs", "Fault: Running hot (LMT)", "Stop all was pressed."]
    {
        assert!(marks.contains(&expected.into()), "{marks:?}");
    }
}

#[test]
fn a_corrected_voltage_class_holds_for_the_whole_recording() {
    let mut recording = open(V1);
    recording.correct(SLS, |corrections| corrections.voltage_class = Some(VoltageClass::V24));
    assert!((peak(&finish(recording), SLS, 0, Reading::Voltage) - 21.724).abs() < 0.001);
}

#[test]
fn any_page_of_rows_equals_that_part_of_all_rows() {
    let recording = open(V1);
    for &filter in Filter::VARIANTS {
        let numbers = recording.row_numbers(filter);
        let all = recording.rows(filter, numbers.clone());
        assert_eq!(all.len() as u64, numbers.end);
        for first in numbers.clone().step_by(97) {
            let end = numbers.end.min(first + 16);
            assert_eq!(
                recording.rows(filter, first..first + 16),
                all[first as usize..end as usize]
            );
        }
    }
}

#[test]
fn damage_in_the_middle_is_a_gap_and_the_rest_stays() {
    let (whole, mut file) = (open(V1), V1.to_vec());
    file[V1.len() / 2] ^= 1;
    let recording = open(&file);
    let [gap] = recording.gaps[..] else { panic!("{:?}", recording.gaps) };
    assert!(gap.before.unwrap().since(gap.after.unwrap()) < Duration::from_millis(500));
    assert_eq!(recording.span, whole.span);
}

#[test]
fn a_live_recording_stays_bounded_and_what_is_left_opens() {
    let mut recording = Recording::live();
    for second in 0..400 {
        let at = Instant::ORIGIN + Duration::from_secs(second);
        let mut chunk = ChunkWriter::new(at, 0, true);
        chunk.push(Record { at, port: SLS, kind: Kind::Received, bytes: &[0; 100_000] });
        recording.append(&chunk.seal());
    }
    assert!(recording.is_trimmed && recording.file().len() <= 32 << 20);
    let rest = open(&recording.tail(1 << 20).concat());
    assert_eq!(
        (rest.gaps.len(), rest.span.unwrap().from.since(Instant::ORIGIN).as_secs()),
        (0, 390)
    );
}

#[test]
fn a_report_gives_its_recording_back() {
    let recording = open(V1);
    let html = report::file(
        &recording,
        &report::introduction("</script><script type=\"application/x-motorbench-recording\">"),
    );
    assert_eq!(report::recording_in(&html).unwrap(), V1);
    let cut = report::recording_in(&html[..html.len() - 5001]).unwrap();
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
        let recording = open(&file);
        let span = recording.span.unwrap_or_default();
        prop_assert!(recording.rows(Filter::All, 0..200).iter().all(|row| !meaning(&row.said).is_empty()));
        prop_assert!(recording.detail(span).sources().len() <= 1000 && csv(&recording).starts_with("time (s),"));
        prop_assert!(!report::findings(&recording, "1",  "<script>").contains("<script>"));
    }
}
