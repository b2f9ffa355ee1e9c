//! Tells from the view what has gone wrong.

use motorbench_link::run::EndReason;
use motorbench_link::{
    Address, DriveState, Entry, Failure, Notice, Phase, Presence, Profile, Role, SearchState,
    Severity, Silence, StopReason,
};
use motorbench_text::describe::{self, Tone};

use crate::shared::View;
use crate::{Alarm, Error};

pub(crate) fn abandoned(view: &View) -> Error {
    Error::Abandoned { has_crashed: view.is_final, alarm: None }
}

/// Why nothing answers. `None` while something does, or may yet.
pub(crate) fn silence(view: &View, profile: Profile) -> Option<Error> {
    let port = &view.port;
    match port.search {
        _ if port.phase == Phase::Lost => {
            Some(Error::Unplugged { will_reconnect: view.is_reconnecting() })
        }
        _ if view.is_abandoned() => Some(abandoned(view)),
        Some(SearchState::Running(_)) => None,
        search => {
            // A GIM can be turned away without a failed exchange. Its detail then has the cause.
            let is_silent = view.controller().is_some_and(|it| it.presence == Presence::Silent);
            let silence = Silence::of(search, &port.controllers, &port.health)
                .or(is_silent.then_some(Silence::Failure(Failure::Silence)))?;
            Some(Error::Silent {
                silence,
                profile: profile.into(),
                detail: port.detail.clone().into(),
            })
        }
    }
}

/// The objection among the entries that a command has caused, if there is one.
pub(crate) fn objection<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> Option<Error> {
    let objections = entries.into_iter().filter_map(|entry| match &entry.notice {
        Notice::Refused(refusal) => Some(Error::Refused(*refusal)),
        notice if notice.taken_id().is_some() => notice.taken_id().map(Error::IdTaken),
        notice => {
            (notice.is_feedback() && is_bad_news(notice)).then(|| Error::Objection(notice.clone()))
        }
    });
    // A taken ID is the cause of the unfinished writes that are reported before it.
    objections.min_by_key(|error| !matches!(error, Error::IdTaken(_)))
}

/// The alarm, if a stop is overdue or can no longer be confirmed, or the motor turns on after it.
pub(crate) fn alarm(view: &View) -> Option<Alarm> {
    let family = view.port.device()?.family;
    if view.is_any(DriveState::StopUnconfirmed) || (view.is_abandoned() && !view.has_settled()) {
        return Some(Alarm::Unconfirmed(family));
    }
    view.port.controllers.iter().any(|it| it.still_moving).then_some(Alarm::StillMoving(family))
}

/// Why one of the motors that were armed no longer is. `None` while all still are.
pub(crate) fn disarming(view: &View, armed: &[Address]) -> Option<Error> {
    let mut states = view.port.controllers.iter().filter(|state| armed.contains(&state.address));
    let disarmed = states.find(|state| state.drive != DriveState::Armed);
    if disarmed.is_none() && !view.is_abandoned() {
        return None;
    }
    let alarm = alarm(view);
    Some(match (disarmed.and_then(|state| state.stop_reason), alarm) {
        (None, _) => Error::Abandoned { has_crashed: view.is_final, alarm },
        (Some(StopReason::ByProgram), Some(alarm)) => Error::Alarm(alarm),
        (Some(StopReason::ByProgram), None) if view.has_lost_backstop() => Error::BackstopEnded,
        (Some(StopReason::ByProgram), None) => Error::Interrupted,
        (Some(reason), _) => Error::Disarmed { reason, cause: cause(view).cloned(), alarm },
    })
}

/// What the stop's reason does not name: the guard, the fault, or the controller's complaint.
fn cause(view: &View) -> Option<&Notice> {
    let notices = view.recent.iter().rev().map(|entry| &entry.notice);
    let since_arming = notices.take_while(|notice| **notice != Notice::Armed);
    let shared = since_arming.clone().find(|notice| match notice {
        Notice::GuardTripped(trip) => trip.guard.stops,
        Notice::FaultRaised(fault) => fault.severity >= Severity::Retrying,
        Notice::RunEnded(EndReason::NotFollowing { .. } | EndReason::StoodStill) => true,
        _ => **notice == Notice::PortLost,
    });
    let is_complaint = |notice: &&Notice| {
        notice.role().is_some_and(|role| role != Role::PutRight) && is_bad_news(notice)
    };
    shared.or_else(|| since_arming.clone().find(is_complaint))
}

fn is_bad_news(notice: &Notice) -> bool {
    describe::notice(notice).1 != Tone::Plain
}
