use std::time::Duration;

use motorbench_export::report;
use motorbench_link::{Instant, Reading, VoltageClass};
use motorbench_recording::Recording;
use motorbench_recording::format::{ChunkWriter, GAP_MARK, HEADER, Kind, Record};

use crate::recording::{SLS, V1, finish, open, peak};

fn report_of(recording: &Recording) -> String {
    report::of(recording, "1").unwrap()
}

fn replay(html: &str) -> Recording {
    finish(report::recording_in(html).unwrap())
}

#[test]
fn a_report_gives_its_recording_back() {
    let html = report_of(&open(V1));
    assert!(html.contains("holds the whole recording") && !html.contains("Not checked"));
    assert_eq!(replay(&html).file(), V1);
    assert_eq!(replay(&html[..html.len() - 5001]).gaps.len(), 1);
}

#[test]
fn a_gims_position_and_torque_are_charted() {
    let html = report_of(&open(V1));
    assert!(html.contains("<figcaption>Position: ") && html.contains("<figcaption>Torque: "));
}

#[test]
fn the_note_and_a_correction_stay_with_the_recording() {
    let note = "</script><script type=\"application/x-motorbench-recording\"> & Grüße";
    let mut recording = open(V1);
    recording.remarks.note = note.into();
    recording.correct(SLS, |corrections| corrections.voltage_class = Some(VoltageClass::V24));
    let again = replay(&report_of(&replay(&report_of(&finish(recording)))));
    assert_eq!((again.remarks.note.as_str(), again.gaps.len()), (note, 0));
    assert_eq!(again.span, open(V1).span);
    assert!((peak(&again, SLS, 0, Reading::Voltage) - 21.724).abs() < 0.001);
}

#[test]
fn remarks_of_version_1_open_whole() {
    let recording = open(include_bytes!("../../../../tests/fixtures/recording-remarks-v1.mbrec"));
    assert_eq!(recording.remarks.note, "Propeller 12×6");
    assert_eq!(recording.remarks.corrections[&0].float_order, Some(None));
    assert_eq!((recording.ports[&0].number, recording.gaps.len()), (2, 0));
    assert!((peak(&recording, SLS, 0, Reading::Voltage) - 21.724).abs() < 0.001);
}

#[test]
fn a_note_that_is_only_in_the_reports_text_is_taken_over() {
    let html = include_str!("../../../../tests/fixtures/report-v1.html");
    assert_eq!(replay(html).remarks.note, "");
    let note = "<b>\"hot\"</b> &lt; it's";
    let noted = html.replace("<p class=\"said\"></p>", &report::introduction(note));
    assert_eq!(replay(&noted).remarks.note, note);
}

#[test]
fn text_from_outside_stays_text() {
    let mut recording = open(V1);
    recording.remarks.note = "<b>".into();
    let findings = report::findings(&recording, &recording, "<b>", "<b>");
    let html: String = report::file(&recording, &findings).collect();
    assert_eq!(html.matches("&lt;b&gt;").count(), 3);
    assert!(html.ends_with("</script></body></html>\n"));
}

#[test]
fn a_report_names_what_its_recording_lacks() {
    let mut file = [HEADER, GAP_MARK, &V1[HEADER.len()..]].concat();
    file[V1.len() / 2] ^= 1;
    let html = report_of(&open(&file));
    assert!(html.contains("Not checked, because the recording lacks it: before "));
    assert!(html.contains("; between ") && html.contains("holds only the stretches"));
    assert_eq!(replay(&html).covered(), open(&file).covered());
}

#[test]
fn the_time_that_the_computer_slept_counts_as_not_checked() {
    let woke = open(V1).span.unwrap().to + Duration::from_secs(600);
    let html = report_of(&open(&[V1, &ChunkWriter::new(woke, 0, true).seal()].concat()));
    assert!(html.contains("Not checked, because the recording lacks it: between "));
}

#[test]
fn a_long_recording_keeps_its_early_findings_with_their_times() {
    let short = open(V1);
    let mut file = V1.to_vec();
    let end = short.span.unwrap().to;
    for second in 1..1000 {
        let at = end + Duration::from_secs(second);
        let mut chunk = ChunkWriter::new(at, short.wall_ms(at) as u64, true);
        chunk.push(Record { at, port: SLS, kind: Kind::Received, bytes: &[0; 25_000] });
        file.extend(chunk.seal());
    }
    let long = open(&file);
    let held = replay(&report_of(&long));
    let times = |recording: &Recording| -> Vec<(Instant, f64)> {
        recording.findings.list().iter().map(|it| (it.at, recording.wall_ms(it.at))).collect()
    };
    assert!(!times(&long).is_empty());
    assert_eq!((times(&held), held.span), (times(&long), long.span));
    assert_eq!(held.gaps.len(), 1);
    assert!((15 << 20..=16 << 20).contains(&held.file().len()));
}
