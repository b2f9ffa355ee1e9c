//! Which of a connection's events are worth a message.

use motorbench_host::Event;
use motorbench_link::Notice;
use motorbench_text::describe::{self, Tone};
use motorbench_text::t;

/// Stops, refusals and the end of a run are left out, because the command ends with those.
pub fn message(event: &Event) -> Option<String> {
    let notice = match event {
        Event::Notice(entry) => &entry.notice,
        Event::Missed(count) => return Some(t!("cli-missed", count)),
        Event::RecordingFailed(error) => return Some(error.to_string()),
        _ => return None,
    };
    let (text, tone) = describe::notice(notice);
    match notice {
        Notice::FaultRaised(fault) => {
            let [cause, remedy] = ["cause", "remedy"].map(|part| describe::fault(fault, part));
            Some(format!("{text}. {cause} {remedy}"))
        }
        Notice::FaultCleared(_) => Some(text),
        Notice::GuardTripped(trip) => (!trip.guard.stops).then_some(text),
        Notice::RunEnded(_) | Notice::Refused(_) | Notice::PortLost | Notice::FellSilent => None,
        _ => (tone != Tone::Plain).then_some(text),
    }
}
