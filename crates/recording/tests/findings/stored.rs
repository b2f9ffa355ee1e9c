use motorbench_recording::Note;

/// It has every variant that a note can hold. Add a line for each new one.
const NOTES: &str = include_str!("../../../../tests/fixtures/recording-notes-v1.jsonl");

#[test]
fn every_note_of_version_1_opens_whole_and_is_written_as_it_was() {
    for line in NOTES.lines() {
        let note: Note = serde_json::from_str(line).expect(line);
        assert_eq!(serde_json::to_string(&note).unwrap(), line);
    }
}
