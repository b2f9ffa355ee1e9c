//! What a recording holds, and why one does not open.

use motorbench_link::{Address, PortId};
use motorbench_recording::format::LARGEST_FILE;
use motorbench_recording::{FileError, Gap, Note, Recording};

use super::evidence::Clock;
use super::run::amount;
use super::{Tone, device, notice};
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

/// Names a port of a recording, or one controller on it.
pub fn place(recording: &Recording, port: PortId, address: Option<Address>) -> String {
    let Some(log) = recording.ports.get(&port.0) else { return String::new() };
    let device = log.note.device.map_or(t!("port-unknown-device"), device);
    let address =
        address.filter(|_| log.note.profile().is_some_and(|profile| profile.addresses().is_some()));
    let name = address.map_or_else(
        || device.into(),
        |address| {
            t!(
                "alarm-on-bus",
                device = log.note.name(address).unwrap_or(device),
                addresses = address
            )
        },
    );
    if recording.ports.len() > 1 {
        t!("port-on-port", device = name, number = log.number)
    } else {
        name
    }
}

/// What a recording lacks, and where.
pub fn gap(gap: &Gap, time: Clock) -> String {
    match (gap.after, gap.before) {
        (Some(after), Some(before)) if gap.bytes == 0 => {
            t!("live-gap", after = time(after), before = time(before), count = 1)
        }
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
