//! Faults, and what a controller is doing.

use motorbench_link::{DriveState, Fault, KeepaliveGap, Severity, StopReason, Unit, Wait};

use super::Tone;
use crate::number::{self, with_unit};
use crate::{lookup, t};

/// `part` is `title`, `cause` or `remedy`.
pub fn fault(fault: &Fault, part: &str) -> &'static str {
    let message = |code: &str| lookup(&format!("fault-{code}.{part}"));
    message(&fault.code).or_else(|| message("undocumented")).unwrap_or_default()
}

pub fn severity(severity: Severity) -> (&'static str, Tone) {
    match severity {
        Severity::Unknown => (t!("severity-unknown"), Tone::Warning),
        Severity::Limiting => (t!("severity-limiting"), Tone::Warning),
        Severity::Retrying => (t!("severity-retrying"), Tone::Danger),
        Severity::CutOff => (t!("severity-cut-off"), Tone::Danger),
        Severity::SwitchedOff => (t!("severity-switched-off"), Tone::Danger),
    }
}

pub fn drive_state(state: DriveState) -> (&'static str, Tone) {
    match state {
        DriveState::Watching => (t!("state-watching"), Tone::Plain),
        DriveState::Stopped => (t!("state-stopped"), Tone::Plain),
        DriveState::Stopping => (t!("state-stopping"), Tone::Warning),
        DriveState::Armed => (t!("state-armed"), Tone::Warning),
        DriveState::StopUnconfirmed => (t!("state-stop-unconfirmed"), Tone::Danger),
    }
}

pub fn stop_reason(reason: StopReason) -> &'static str {
    match reason {
        StopReason::User => t!("stop-user"),
        StopReason::Single => t!("stop-single"),
        StopReason::Disconnecting => t!("stop-disconnecting"),
        StopReason::LeavingPage => t!("stop-leaving-page"),
        StopReason::TabHidden => t!("stop-tab-hidden"),
        StopReason::PageSilent => t!("stop-page-silent"),
        StopReason::Slept => t!("stop-slept"),
        StopReason::WorkerCrashed => t!("stop-worker-crashed"),
        StopReason::LinkLost => t!("stop-link-lost"),
        StopReason::SwitchedOff => t!("stop-switched-off"),
        StopReason::Rejected => t!("stop-rejected"),
        StopReason::LimitBroken => t!("stop-limit-broken"),
        StopReason::Releasing => t!("stop-releasing"),
        StopReason::Guard => t!("stop-guard"),
        StopReason::RunFault => t!("stop-run-fault"),
        StopReason::CutOff => t!("stop-cut-off"),
        StopReason::Restarted => t!("stop-restarted"),
        StopReason::NotFollowing => t!("stop-not-following"),
        StopReason::ByProgram => t!("stop-by-program"),
        StopReason::ProgramSilent => t!("stop-program-silent"),
        StopReason::Misheard => t!("stop-misheard"),
        StopReason::WrongIdle => t!("stop-wrong-idle"),
    }
}

pub fn keepalive_gap(gap: KeepaliveGap) -> String {
    let time = with_unit(&number::format(gap.ms, 0), Unit::Millisecond);
    match gap.waited_for {
        Wait::Reply => t!("line-gap-reply", time),
        Wait::Timer => t!("line-gap-timer", time),
        Wait::Computer => t!("line-gap-computer", time),
        Wait::OtherControllers => t!("line-gap-others", time),
    }
}
