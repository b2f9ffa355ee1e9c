use std::time::Duration;

use motorbench_export::{ReadingsCsv, report};
use motorbench_link::{Instant, PortId, Reading, VoltageClass};
use motorbench_notation::sheet::Dialect;
use motorbench_recording::format::{ChunkWriter, HEADER, Kind, Record};
use motorbench_recording::{Filter, Recording, Source, Span};
use motorbench_text::describe::traffic::meaning;
use motorbench_text::describe::{self};
use proptest::prelude::*;
use strum::VariantArray;

/// An SLS that is driven and overheats, an SLR, an SPC2200 and a GIM.
pub const V1: &[u8] = include_bytes!("../../../../tests/fixtures/recording-v1.mbrec");
pub const SLS: PortId = PortId(0);

pub fn finish(mut recording: Recording) -> Recording {
    while recording.advance() {}
    recording
}

pub fn open(file: &[u8]) -> Recording {
    finish(Recording::open(file.into()).unwrap())
}

pub fn peak(recording: &Recording, port: PortId, address: u16, reading: Reading) -> f64 {
    let points =
        recording.whole.points(Source { port, address, reading }, recording.span.unwrap(), 50);
    points.into_iter().filter(|point| point.is_finite()).fold(f64::MIN, f64::max)
}

pub fn csv(recording: &Recording) -> String {
    ReadingsCsv::of(recording, Dialect::Standard).collect()
}

pub fn cells(csv: &str) -> Vec<Vec<String>> {
    let rows = motorbench_notation::sheet::rows(csv, b',');
    rows.map(|row| row.unwrap().cells).collect()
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
    assert!(recording.is_trimmed() && recording.file().len() <= 32 << 20);
    let rest = open(recording.file());
    assert_eq!((rest.gaps.len(), rest.span), (0, recording.kept_span()));
    assert_eq!(recording.kept_chunks().end, 400);
}

#[test]
fn a_row_has_the_fault_that_its_reply_brought() {
    let rows = cells(&csv(&open(V1)));
    let [faults, event] = [2, 1].map(|back| rows[0].len() - back);
    let raised = rows.iter().position(|row| row[event] == "Fault: Running hot (LMT)").unwrap();
    let reply = &rows[raised - 1];
    assert_eq!((&reply[0], &*reply[event]), (&rows[raised][0], ""));
    assert!(reply[faults].contains("LMT"), "{reply:?}");
    let before = rows[..raised - 1].iter().rfind(|row| row[3] == "sls").unwrap();
    assert_eq!(before[faults], "");
}

#[test]
fn every_row_has_a_value_or_an_event() {
    let rows = cells(&csv(&open(V1)));
    assert!(rows.iter().filter(|row| row[3] == "gim").count() > 20);
    for row in rows {
        let (readings, event) = (&row[6..row.len() - 2], row.last().unwrap());
        assert!(readings.iter().chain([event]).any(|cell| !cell.is_empty()), "{row:?}");
    }
}

#[test]
fn a_range_has_the_same_rows_as_that_part_of_the_whole() {
    let recording = open(V1);
    let (all, whole) = (recording.span.unwrap(), cells(&csv(&recording)));
    let half = all.length().as_secs_f64() / 2.0;
    let mut export = ReadingsCsv::new(
        &recording,
        Some(Span { from: all.from.shifted(half), ..all }),
        Dialect::Standard,
    );
    recording.pieces().for_each(|piece| export.take(piece));
    let late = whole[1..].iter().filter(|row| row[0].parse::<f64>().unwrap() >= half);
    assert_eq!(cells(&export.take_text())[1..], Vec::from_iter(late.cloned()));
}

#[test]
fn an_export_has_a_row_for_each_gap() {
    let mut file = V1[..V1.len() - 10].to_vec();
    file[V1.len() / 2] ^= 1;
    let csv = csv(&open(&file));
    assert_eq!(csv.matches("The recording has nothing between").count(), 1);
    assert!(csv.lines().last().unwrap().contains("The recording has nothing after"));
}

#[test]
fn an_export_has_a_row_for_the_time_that_the_computer_slept() {
    let woke = open(V1).span.unwrap().to + Duration::from_secs(600);
    let csv = csv(&open(&[V1, &ChunkWriter::new(woke, 0, true).seal()].concat()));
    assert!(csv.lines().last().unwrap().contains("The recording has nothing between"));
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
        prop_assert!(recording.rows(Filter::All, 0..200).iter().all(|row| !meaning(row).is_empty()));
        prop_assert!(recording.detail(span).sources().len() <= 1000 && csv(&recording).starts_with("time (s),"));
        prop_assert!(!report::findings(&recording, &recording, "1",  "<script>").contains("<script>"));
    }
}
