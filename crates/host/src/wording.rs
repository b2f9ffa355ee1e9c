//! Errors in the page's words, each with its remedy.

use std::fmt;
use std::io::{self, Write};

use motorbench_link::{Family, Notice, OutOfRange, Refusal, Silence, StopReason};
use motorbench_text::diagnosis::{self, Problem, System, Topic};
use motorbench_text::{describe, t};

use crate::{Alarm, Error};

const SYSTEM: System = match () {
    () if cfg!(windows) => System::Windows,
    () if cfg!(target_os = "macos") => System::Mac,
    () if cfg!(target_os = "linux") => System::Linux,
    () => System::Other,
};

/// For where no error can be returned.
pub(crate) fn shout(alarm: &Error) {
    _ = writeln!(io::stderr(), "{alarm}");
}

fn sentences(all: impl IntoIterator<Item = Option<String>>) -> String {
    Vec::from_iter(all.into_iter().flatten()).join(" ")
}

fn with_remedy(Problem { text, topic }: Problem) -> String {
    sentences([Some(text), topic.and_then(|topic| topic.remedy(SYSTEM)).map(Into::into)])
}

fn alarm(alarm: Alarm) -> String {
    match alarm {
        Alarm::Unconfirmed(family) => {
            t!("alarm-stop-unconfirmed", device = describe::device(family))
        }
        Alarm::StillMoving(family) => t!("alarm-still-moving", device = describe::device(family)),
    }
}

fn disarmed(reason: StopReason, cause: Option<&Notice>, raised: Option<Alarm>) -> String {
    let reason = match (reason, cause) {
        // The cause says it all.
        (StopReason::Guard, Some(Notice::GuardTripped(_)))
        | (StopReason::NotFollowing, Some(Notice::RunEnded(_)))
        | (StopReason::WrongIdle, Some(_)) => None,
        // Beside the alarm, nothing may say that the motor has stopped.
        (StopReason::LinkLost, None) if raised.is_some() => Some(t!("event-fell-silent")),
        _ => raised.is_none().then(|| describe::stop_reason(reason)),
    };
    let cause = cause.map(|cause| describe::notice(cause).0.trim_end_matches('.').to_owned() + ".");
    sentences([raised.map(alarm), cause, reason.map(Into::into)])
}

fn message(error: &Error) -> String {
    use Error::*;
    match error {
        Option(bad) => {
            let remedy = describe::remedy(&bad.remedy, describe::as_in_link);
            t!("host-unusable-parameter", name = &bad.name, value = &bad.value, remedy)
        }
        WatchdogTooShort(least) => t!("host-watchdog-too-short", least),
        PortMissing(path) => t!("host-port-missing", path),
        PortBusy(path) if SYSTEM == diagnosis::System::Linux => t!("host-port-busy-linux", path),
        PortBusy(path) => with_remedy(Topic::WillNotOpen.problem(t!("host-port-busy", path))),
        PortForbidden(path) => t!("host-port-forbidden", path),
        PortUnusable { path, reason } => t!("host-port-unusable", path, reason),
        Silent { silence, profile, detail } => {
            let of_family = describe::silence_of_family(detail)
                .filter(|_| matches!(silence, Silence::Failure(_)));
            with_remedy(of_family.unwrap_or_else(|| diagnosis::silence(*silence, profile)))
        }
        Unplugged { will_reconnect: true } => t!("host-reconnecting").into(),
        Unplugged { will_reconnect: false } => t!("host-unplugged").into(),
        OdriveUsbPort => t!("connect-odrive-usb").into(),
        InterfaceMissing(name) => t!("host-interface-missing", name),
        InterfaceDown(name) => t!("host-interface-down", name),
        NoSettings(Family::Odrive) => t!("host-no-odrive-settings").into(),
        NoSettings(family) => t!("host-no-settings", device = describe::device(*family)),
        IdTaken(id) => t!("gim-id-taken", id),
        NotFound(id) => t!("host-not-found", id),
        OtherDriver(family) => t!("host-other-driver", device = describe::device(*family)),
        &NoValue(reading, absence) => {
            t!(
                "host-no-value",
                reading = describe::reading(reading),
                absence = describe::absence(absence)
            )
        }
        NoSuchLimit(family) => t!("host-no-such-limit", device = describe::device(*family)),
        NoSuchChannel(family) => {
            let names =
                Vec::from_iter(family.channels().iter().map(|channel| format!("{channel:?}")));
            t!(
                "host-other-channel",
                device = describe::device(*family),
                channels = names.join(", ")
            )
        }
        LimitWouldNotHold => t!("host-panel-limits").into(),
        GuardNotANumber => t!("host-guard-not-a-number").into(),
        GuardElsewhere => t!("host-guard-elsewhere").into(),
        // The ends are rounded inwards, so that both are taken.
        Refused(Refusal::OutOfRange(OutOfRange { min, max })) => {
            t!(
                "number-out-of-range",
                min = (min * 1e4).ceil() / 1e4,
                max = (max * 1e4).floor() / 1e4
            )
        }
        Refused(Refusal::SwitchedOff) => t!("host-switched-off").into(),
        Refused(Refusal::NeedsGearRatio) => t!("host-needs-gear-ratio").into(),
        Refused(Refusal::PoseUnknown) => t!("host-pose-unknown").into(),
        Refused(Refusal::NeedsIdle) => t!("host-needs-idle").into(),
        Refused(refusal) => describe::notice(&Notice::Refused(*refusal)).0,
        Objection(notice) => describe::notice(notice).0,
        LeftAlone => t!("host-left-alone").into(),
        RunEnded(ending) => describe::run::ending(ending).0,
        Disarmed { reason, cause, alarm } => disarmed(*reason, cause.as_ref(), *alarm),
        Alarm(raised) => alarm(*raised),
        Interrupted => t!("host-interrupted").into(),
        Abandoned { has_crashed, alarm: raised } => {
            let state = if *has_crashed { t!("host-crashed") } else { t!("host-hangs") };
            sentences([raised.map(alarm), Some(state.into())])
        }
        BackstopNotStarted(reason) => {
            t!(
                "host-backstop-not-started",
                reason = reason.as_deref().unwrap_or(t!("host-backstop-not-ready"))
            )
        }
        BackstopEnded => t!("host-backstop-ended").into(),
        FileExists(path) => t!("host-file-exists", path = path.display().to_string()),
        FileNotCreated { path, reason } => {
            t!("host-file-not-created", path = path.display().to_string(), reason)
        }
        RecordingFailed { path, reason } => {
            t!("host-recording-failed", path = path.display().to_string(), reason)
        }
        System(words) => words.clone(),
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&message(self))
    }
}

/// The same words, because this is what a `main` that returns an error prints.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
