//! What a recording holds, and why one does not open.

use motorbench_recording::format::LARGEST_FILE;
use motorbench_recording::{FileError, Gap, Note, Recording, Span};

use super::evidence::Clock;
use super::run::amount;
use super::{Tone, notice};
use crate::t;

pub fn note(note: &Note) -> (String, Tone) {
    match note {
        Note::Event { notice: event, .. } => notice(event),
        Note::Setpoint { value, unit, .. } => {
            (t!("recording-setpoint", value = amount(*value, *unit)), Tone::Plain)
        }
        Note::Port(_) | Note::Registers { .. } => (String::new(), Tone::Plain),
    }
}

fn when(gap: &Gap, time: Clock) -> String {
    match (gap.after.map(time), gap.before.map(time)) {
        (Some(after), Some(before)) => t!("recording-between", after, before),
        (None, Some(before)) => t!("recording-before", before),
        (after, None) => t!("recording-after", after = after.unwrap_or_default()),
    }
}

/// Which times the findings are about, and which they are not.
pub(super) fn coverage(recording: &Recording, time: Clock) -> String {
    const GAPS_NAMED: usize = 5;
    let Some(Span { from, to }) = recording.span else { return String::new() };
    let gaps = recording.gaps.iter().take(GAPS_NAMED).map(|gap| when(gap, time));
    let mut gaps: Vec<_> = gaps.collect();
    if let Some(count @ 1..) = recording.gaps.len().checked_sub(GAPS_NAMED) {
        gaps.push(t!("finding-further-gaps", count));
    }
    let checked = t!("finding-period", from = time(from), to = time(to));
    match gaps.is_empty() {
        true => checked,
        false => format!("{checked} {}", t!("finding-not-checked", when = gaps.join("; "))),
    }
}

/// What a recording lacks, and where.
pub fn gap(gap: &Gap, time: Clock) -> String {
    match (gap.after, gap.before) {
        _ if gap.bytes == 0 => t!("recording-lacks", when = when(gap, time)),
        (Some(after), Some(before)) => {
            t!("recording-damaged", bytes = gap.bytes, after = time(after), before = time(before))
        }
        (None, Some(before)) => {
            t!("recording-damaged-start", bytes = gap.bytes, before = time(before))
        }
        (after, None) => {
            t!("recording-cut-off", after = after.map(time).unwrap_or_default(), bytes = gap.bytes)
        }
    }
}

pub fn recording_error(error: &FileError) -> String {
    match error {
        FileError::Unreadable => t!("recording-unreadable").into(),
        FileError::TooLarge => t!("recording-too-large", limit = LARGEST_FILE >> 20),
        FileError::Foreign => t!("recording-foreign").into(),
        FileError::Newer(version) => t!("recording-newer", version),
        FileError::Empty => t!("recording-empty").into(),
    }
}
