use motorbench_link::{Notice, Refusal};

use super::{Tone, device, families, fault, joint, run, severity, stop_reason};
use crate::t;

pub fn refusal(refusal: Refusal) -> String {
    match refusal {
        Refusal::NotArmed => t!("refusal-not-armed").into(),
        Refusal::WhileArmed => t!("refusal-while-armed").into(),
        Refusal::NotAnswering => t!("refusal-not-answering").into(),
        Refusal::SwitchedOff => t!("refusal-switched-off").into(),
        Refusal::StopUnconfirmed => t!("refusal-stop-unconfirmed").into(),
        Refusal::Busy => t!("refusal-busy").into(),
        Refusal::StillTurning => t!("refusal-still-turning").into(),
        Refusal::BrakeIsOn => t!("refusal-brake-is-on").into(),
        Refusal::BeyondLimit => t!("refusal-beyond-limit").into(),
        Refusal::Unsupported => t!("refusal-unsupported").into(),
        Refusal::OtherMode => t!("refusal-other-mode").into(),
        Refusal::WatchOnly => t!("refusal-watch-only").into(),
        Refusal::CutOff => t!("refusal-cut-off").into(),
        Refusal::Unsteady => t!("refusal-unsteady").into(),
        Refusal::Paused => t!("refusal-paused").into(),
        Refusal::NeedsIdle => t!("sinus-idle-first").into(),
        Refusal::NeedsGearRatio => t!("refusal-needs-gear-ratio").into(),
        Refusal::SharedBus => t!("refusal-shared-bus").into(),
        Refusal::PoseUnknown => t!("refusal-pose-unknown").into(),
        Refusal::ZeroVoid => t!("joint-zero-void").into(),
        Refusal::OnlyPosition => t!("refusal-only-position").into(),
        Refusal::LimitsCrossed => t!("refusal-limits-crossed").into(),
        Refusal::OutOfRange(range) => t!("number-out-of-range", min = range.min, max = range.max),
    }
}

pub fn notice(notice: &Notice) -> (String, Tone) {
    match notice {
        Notice::Answering => (t!("event-answering").into(), Tone::Plain),
        Notice::FellSilent => (t!("event-fell-silent").into(), Tone::Danger),
        Notice::PortBack => (t!("event-port-back").into(), Tone::Plain),
        Notice::NotHeard(id) => (t!("event-not-heard", id = *id), Tone::Warning),
        Notice::Detected(family) => (t!("event-detected", device = device(*family)), Tone::Plain),
        Notice::PortLost => (t!("event-port-lost").into(), Tone::Danger),
        Notice::FaultRaised(raised) => (
            t!("event-fault-raised", title = fault(raised, "title"), code = &raised.code),
            severity(raised.severity).1,
        ),
        Notice::FaultCleared(cleared) => (
            t!("event-fault-cleared", title = fault(cleared, "title"), code = &cleared.code),
            Tone::Plain,
        ),
        Notice::Armed => (t!("event-armed").into(), Tone::Plain),
        Notice::Stopping(reason) => (stop_reason(*reason).into(), Tone::Plain),
        Notice::StopConfirmed => (t!("event-stop-confirmed").into(), Tone::Plain),
        Notice::StopUnconfirmed => (t!("event-stop-unconfirmed").into(), Tone::Danger),
        Notice::StillMoving => (t!("event-still-moving").into(), Tone::Danger),
        Notice::Refused(cause) => (refusal(*cause), Tone::Warning),
        Notice::LeadingIn { .. } => (t!("run-leading-in").into(), Tone::Plain),
        Notice::Joint(notice) => joint::notice(*notice),
        Notice::RunStarted => (t!("run-started").into(), Tone::Plain),
        Notice::RunEnded(ending) => run::ending(ending),
        Notice::GuardTripped(trip) => run::trip(*trip),
        of_family => families::notice(of_family),
    }
}
