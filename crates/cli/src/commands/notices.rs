//! Which of a connection's events are worth a message.

use motorbench_host::Event;
use motorbench_link::{Notice, Role, Severity};
use motorbench_text::describe::{self, Tone};
use motorbench_text::t;

/// Stops, refusals, guards and the end of a run are left out, because the command ends with those.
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
            let how =
                if fault.severity == Severity::SwitchedOff { t!("cli-clear-faults") } else { "" };
            Some(format!("{text}. {cause} {remedy} {how}").trim_end().into())
        }
        Notice::FaultCleared(_) => Some(text),
        Notice::StopUnconfirmed
        | Notice::StillMoving
        | Notice::GuardTripped(_)
        | Notice::RunEnded(_)
        | Notice::Refused(_)
        | Notice::PortLost
        | Notice::FellSilent => None,
        _ if notice.role() == Some(Role::CauseOfStop) => None,
        _ => (tone != Tone::Plain).then_some(text),
    }
}
