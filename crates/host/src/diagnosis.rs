//! Errors in the page's words, each with its remedy.

use std::io::{self, Write};

use motorbench_link::run::EndReason;
use motorbench_link::{
    Absence, Detail, DriveState, Entry, Failure, Found, Notice, OutOfRange, Phase, Presence,
    Profile, Reading, Refusal, SearchState, StopReason,
};
use motorbench_link::{gim, sinus, spc2200};
use motorbench_text::describe::{self, Tone};
use motorbench_text::diagnosis::{self, Problem, System, Topic};
use motorbench_text::t;

use crate::shared::View;
use crate::{Error, ErrorKind, ports};

const SYSTEM: System = match () {
    () if cfg!(windows) => System::Windows,
    () if cfg!(target_os = "macos") => System::Mac,
    () if cfg!(target_os = "linux") => System::Linux,
    () => System::Other,
};

fn sentences<'a>(all: impl IntoIterator<Item = Option<&'a str>>) -> String {
    Vec::from_iter(all.into_iter().flatten()).join(" ")
}

fn no_device(Problem { text, topic }: Problem) -> Error {
    let remedy = topic.and_then(|topic| topic.remedy(SYSTEM));
    Error::new(ErrorKind::NoDevice, sentences([Some(text.as_str()), remedy]))
}

pub(crate) fn interrupted() -> Error {
    Error::new(ErrorKind::Interrupted, t!("host-interrupted"))
}

pub(crate) fn abandoned(view: &View) -> Error {
    Error::new(ErrorKind::Other, if view.is_final { t!("host-crashed") } else { t!("host-hangs") })
}

pub(crate) fn other_device(found: Found) -> Error {
    no_device(diagnosis::other_device(found))
}

/// For where no error can be returned.
pub(crate) fn shout(alarm: &Error) {
    _ = writeln!(io::stderr(), "{alarm}");
}

pub(crate) fn no_value(reading: Reading, absence: Absence) -> Error {
    let (reading, absence) = (describe::reading(reading), describe::absence(absence));
    Error::new(ErrorKind::Input, t!("host-no-value", reading, absence))
}

pub(crate) fn will_not_open(path: &str, error: &serialport::Error) -> Error {
    use serialport::ErrorKind::{Io, NoDevice};
    no_device(match error.kind() {
        // Windows gives one answer for a port that is missing and one that is taken.
        NoDevice if SYSTEM == System::Windows && ports::find(path).is_none() => {
            t!("host-port-missing", path).into()
        }
        NoDevice if SYSTEM == System::Linux => t!("host-port-busy-linux", path).into(),
        NoDevice => Topic::WillNotOpen.problem(t!("host-port-busy", path)),
        Io(io::ErrorKind::NotFound) => t!("host-port-missing", path).into(),
        Io(io::ErrorKind::PermissionDenied) => t!("host-port-forbidden", path).into(),
        _ => t!("host-port-unusable", path, reason = error.description).into(),
    })
}

/// Why nothing answers. `None` while something does, or may yet.
pub(crate) fn silence(view: &View, profile: &Profile) -> Option<Error> {
    let failure = view.port.health.failure.unwrap_or(Failure::Silence);
    Some(no_device(match view.port.search {
        _ if view.is_reconnecting() => t!("host-reconnecting").into(),
        _ if view.port.phase == Phase::Lost => t!("host-unplugged").into(),
        _ if view.is_abandoned() => return Some(abandoned(view)),
        Some(SearchState::Running(_)) => return None,
        Some(SearchState::Other(found)) => diagnosis::other_device(found),
        Some(SearchState::Nothing(failure)) if view.port.device.is_none() => {
            gim_silence(view).unwrap_or(diagnosis::line_failure(failure, profile))
        }
        _ if view.controller()?.presence != Presence::Silent => return None,
        _ => gim_silence(view).unwrap_or(diagnosis::line_failure(failure, profile)),
    }))
}

fn gim_silence(view: &View) -> Option<Problem> {
    let Detail::Gim(detail) = &view.port.detail else { return None };
    let contact = || describe::gim::contact(detail.actuator(view.address())?.contact);
    let protocol = detail.other_protocols.first().copied().map(diagnosis::other_protocol);
    protocol.or_else(|| contact().map(Problem::from))
}

/// The objection among the entries that a command has caused, if there is one.
pub(crate) fn objection(entries: &[Entry]) -> Option<Error> {
    entries.iter().find_map(|entry| match &entry.notice {
        Notice::Refused(refusal) => Some(refused(*refusal)),
        Notice::Sinus(sinus::Notice::LeftAlone) => {
            Some(Error::new(ErrorKind::Other, t!("host-left-alone")))
        }
        notice @ (Notice::Sinus(sinus::Notice::IdleContradicted { .. })
        | Notice::Spc2200(spc2200::Notice::FrequenciesCrossed)
        | Notice::Gim(
            gim::Notice::ItemOutOfRange(..) | gim::Notice::ThresholdsCrossed { .. },
        )) => Some(Error::new(ErrorKind::Input, describe::notice(notice).0)),
        notice => {
            let (text, tone) = describe::notice(notice);
            (notice.is_feedback() && tone != Tone::Plain)
                .then(|| Error::new(ErrorKind::Other, text))
        }
    })
}

pub(crate) fn refused(refusal: Refusal) -> Error {
    let kind = match refusal {
        Refusal::OutOfRange(OutOfRange { min, max }) => {
            // Rounded inwards, so that both ends are taken.
            let (min, max) = ((min * 1e4).ceil() / 1e4, (max * 1e4).floor() / 1e4);
            return Error::new(ErrorKind::Input, t!("number-out-of-range", min, max));
        }
        Refusal::BeyondLimit | Refusal::Unsupported | Refusal::OtherMode => ErrorKind::Input,
        Refusal::NotAnswering => ErrorKind::NoDevice,
        Refusal::SwitchedOff => return Error::new(ErrorKind::Fault, t!("host-switched-off")),
        Refusal::CutOff => ErrorKind::Fault,
        Refusal::StopUnconfirmed => ErrorKind::StopUnconfirmed,
        _ => ErrorKind::Other,
    };
    Error::new(kind, describe::notice(&Notice::Refused(refusal)).0)
}

/// The alarm, if a stop is overdue or can no longer be confirmed, or the motor turns on after it.
pub(crate) fn alarm(view: &View) -> Option<Error> {
    let device = describe::device(view.port.device?.family);
    let message = match view.drive() {
        DriveState::StopUnconfirmed => t!("alarm-stop-unconfirmed", device),
        _ if view.is_abandoned() && !view.has_settled() => t!("alarm-stop-unconfirmed", device),
        _ if view.controller()?.still_moving => t!("alarm-still-moving", device),
        _ => return None,
    };
    Some(Error::new(ErrorKind::StopUnconfirmed, message))
}

/// Why a motor that was armed no longer is. `None` while it still is.
pub(crate) fn disarming(view: &View) -> Option<Error> {
    if view.drive() == DriveState::Armed && !view.is_abandoned() {
        return None;
    }
    let reason = view.controller().and_then(|controller| controller.stop_reason);
    let kind = match reason {
        Some(StopReason::ByProgram) if view.has_lost_backstop() => {
            return alarm(view).or(Some(Error::new(ErrorKind::Other, t!("host-backstop-ended"))));
        }
        Some(StopReason::ByProgram) => return alarm(view).or(Some(interrupted())),
        Some(StopReason::LinkLost) => ErrorKind::NoDevice,
        None | Some(StopReason::ProgramSilent | StopReason::Slept | StopReason::WorkerCrashed) => {
            ErrorKind::Other
        }
        Some(_) => ErrorKind::Fault,
    };
    let (alarm, cause) = (alarm(view).map(|alarm| alarm.to_string()), cause(view));
    let reason = match (reason, cause) {
        (None, _) => Some(abandoned(view).to_string()),
        // The cause says it all.
        (Some(StopReason::Guard), Some(Notice::GuardTripped(_)))
        | (Some(StopReason::NotFollowing), Some(Notice::RunEnded(_)))
        | (Some(StopReason::WrongIdle), Some(_)) => None,
        // Beside the alarm, nothing may say that the motor has stopped.
        (Some(StopReason::LinkLost), None) if alarm.is_some() => {
            Some(t!("event-fell-silent").into())
        }
        (Some(_), _) if alarm.is_some() => None,
        (Some(reason), _) => Some(describe::stop_reason(reason).into()),
    };
    let cause = cause.map(|cause| describe::notice(cause).0.trim_end_matches('.').to_owned() + ".");
    let kind = if alarm.is_some() { ErrorKind::StopUnconfirmed } else { kind };
    Some(Error::new(kind, sentences([alarm.as_deref(), cause.as_deref(), reason.as_deref()])))
}

/// What the stop's reason does not name: the guard, the fault, or the controller's complaint.
fn cause(view: &View) -> Option<&Notice> {
    let notices = view.recent.iter().rev().map(|entry| &entry.notice);
    let mut since_arming = notices.take_while(|notice| **notice != Notice::Armed);
    since_arming.find(|notice| match notice {
        Notice::GuardTripped(trip) => trip.guard.stops,
        Notice::FaultRaised(fault) => describe::severity(fault.severity).1 == Tone::Danger,
        Notice::RunEnded(EndReason::NotFollowing { .. } | EndReason::StoodStill) => true,
        // The others are only logged, and have been put right.
        Notice::Gim(_) => notice.is_feedback(),
        Notice::PortLost | Notice::Sinus(_) => true,
        _ => false,
    })
}
