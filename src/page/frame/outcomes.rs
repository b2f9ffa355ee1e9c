//! What became of a command, which guard has tripped, and why something was stopped.

use leptos::prelude::*;
use motorbench_link::{Address, DriveState, Guard, StopReason};
use motorbench_text::describe::{self, Tone};
use motorbench_text::t;

use crate::page::state::{Connection, Connections, Edits, Event};
use crate::page::widgets::{Note, time_of_day};

#[component]
pub fn Feedback(connection: Connection) -> impl IntoView {
    let Connection { setup, events, .. } = connection;
    let note = move |event: Event| {
        let ((says, tone), source) = (describe::notice(&event.notice), setup.source(event.address));
        view! { <Note tone says source on_close=move || events.clear_feedback() /> }
    };
    move || events.feedback.get().map(note)
}

#[derive(Clone, Copy, PartialEq)]
struct Stop {
    connection: Connection,
    address: Address,
    reason: StopReason,
}

/// The stops on a port that the user did not ask for, and that have no message of their own.
fn unexplained_stops(connection: Connection) -> Vec<Stop> {
    let is_news = |reason: &StopReason| {
        use StopReason::{Releasing, Single, User, WorkerCrashed, WrongIdle};
        !matches!(reason, User | Single | Releasing | WrongIdle | WorkerCrashed)
    };
    let controllers = connection.status.controllers.read();
    // "Stopped because" would contradict the alarm.
    let stopped = controllers.iter().filter(|state| state.drive != DriveState::StopUnconfirmed);
    Vec::from_iter(stopped.filter_map(|state| {
        Some(Stop {
            connection,
            address: state.address,
            reason: state.stop_reason.filter(is_news)?,
        })
    }))
}

/// Names the controllers, unless there is only one that it could be.
fn source(stops: &[Stop]) -> Option<String> {
    let ports = stops.chunk_by(|first, second| first.connection == second.connection);
    let names = ports
        .filter_map(|stops| stops[0].connection.setup.source(stops.iter().map(|it| it.address)));
    names.reduce(|names, name| format!("{names}; {name}"))
}

/// Stops that the user has been told of.
#[derive(Clone, Copy, Default)]
struct SeenStops(RwSignal<Vec<Stop>>);

/// One note for each tripped guard and each other reason, however many motors it has stopped.
#[component]
pub fn StopNotes() -> impl IntoView {
    let connections = expect_context::<Connections>().all;
    let SeenStops(seen) = expect_context::<Edits>().common();
    let stops = Memo::new(move |_| {
        Vec::from_iter(connections.get().into_iter().flat_map(unexplained_stops))
    });
    Effect::new(move || {
        let stops = stops.get();
        seen.write().retain(|stop| stops.contains(stop));
    });
    let see = move |reason: StopReason| {
        seen.write().extend(stops.get_untracked().into_iter().filter(|stop| stop.reason == reason))
    };
    // A trip's note goes with its port. The guard's stops on the other ports then need their own.
    let shows_trip = Memo::new(move |_| {
        let mut trips = connections.get().into_iter().flat_map(|it| it.events.trips.get());
        trips.any(|(guard, _)| guard.stops)
    });
    let notes = move || {
        let mut unseen = stops.get();
        let is_told = |stop: &Stop| stop.reason == StopReason::Guard && shows_trip.get();
        unseen.retain(|stop| !seen.read().contains(stop) && !is_told(stop));
        let mut notes = Vec::new();
        while let Some(&Stop { reason, .. }) = unseen.first() {
            let alike: Vec<_> = unseen.extract_if(.., |stop| stop.reason == reason).collect();
            let says = describe::stop_reason(reason);
            notes.push(view! { <Note tone=Tone::Warning says source=source(&alike) on_close=move || see(reason) /> });
        }
        notes
    };
    view! {
        <For each=move || connections.get() key=|connection| *connection let:connection>
            <Trips connection on_stop_seen=move || see(StopReason::Guard) />
        </For>
        {notes}
    }
}

#[component]
fn Trips(connection: Connection, #[prop(into)] on_stop_seen: Callback<()>) -> impl IntoView {
    let Connection { setup, events, .. } = connection;
    let note = move |(guard, Event { id, wall_ms, address, notice }): (Guard, Event)| {
        let (trip, tone) = describe::notice(&notice);
        let says = if guard.stops { t!("guard-disarmed", trip) } else { trip };
        let source =
            Some(format!("{} {}", time_of_day(wall_ms), untrack(|| setup.name_at(address))));
        let close = move || {
            if guard.stops {
                on_stop_seen.run(());
            }
            events.dismiss_trip(id);
        };
        view! { <Note tone says source on_close=close class:trip=true /> }
    };
    view! { <For each=move || events.trips.get() key=|(_, event)| event.id children=note /> }
}
