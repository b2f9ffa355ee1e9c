use motorbench_link::WriteOutcome;

use super::Tone;
use crate::t;

pub(super) fn write_outcome(what: &str, outcome: WriteOutcome) -> (String, Tone) {
    match outcome {
        WriteOutcome::Done => (t!("write-done", what), Tone::Plain),
        WriteOutcome::Rejected => (t!("write-rejected", what), Tone::Warning),
        WriteOutcome::Unknown => (t!("write-unknown", what), Tone::Warning),
        WriteOutcome::NotSent => (t!("write-not-sent", what), Tone::Warning),
    }
}
