//! What became of a command, which guard has tripped, and why something was stopped.

use leptos::prelude::*;
use motorbench_link::{Address, DriveState, Guard, StopReason};
use motorbench_text::describe::{self, Tone};

use crate::page::state::{Connection, Event};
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

#[component]
pub fn Trips(connection: Connection) -> impl IntoView {
    let Connection { setup, events, .. } = connection;
    let note = move |(_, Event { id, wall_ms, address, notice }): (Guard, Event)| {
        let (says, tone) = describe::notice(&notice);
        let source =
            Some(format!("{} {}", time_of_day(wall_ms), untrack(|| setup.name_at(address))));
        view! { <Note tone says source on_close=move || events.dismiss_trip(id) class:trip=true /> }
    };
    view! { <For each=move || events.trips.get() key=|(_, event)| event.id children=note /> }
}

/// Stops that the user has been told of.
#[derive(Clone, Copy, Default)]
struct SeenStops(RwSignal<Vec<(Address, StopReason)>>);

/// One note for each reason that the user does not know already, however many it has stopped.
#[component]
pub fn StopNotes(connection: Connection) -> impl IntoView {
    let SeenStops(seen) = connection.edits.common();
    let stops = Memo::new(move |_| {
        let is_news = |reason: &StopReason| {
            use StopReason::{Releasing, Single, User, WrongIdle};
            // A wrong idle signal has its own note, beside the field that mends it.
            !matches!(reason, User | Single | Releasing | WrongIdle)
        };
        // "Stopped because" would contradict the alarm.
        let mut controllers = connection.status.controllers.get();
        controllers.retain(|state| state.drive != DriveState::StopUnconfirmed);
        Vec::from_iter(
            controllers
                .iter()
                .filter_map(|state| Some((state.address, state.stop_reason.filter(is_news)?))),
        )
    });
    Effect::new(move || {
        let stops = stops.get();
        seen.write().retain(|stop| stops.contains(stop));
    });
    move || {
        let mut unseen = stops.get();
        unseen.retain(|stop| !seen.read().contains(stop));
        let mut notes = Vec::new();
        while let Some(&(_, reason)) = unseen.first() {
            let alike: Vec<_> = unseen.extract_if(.., |(_, other)| *other == reason).collect();
            let source = connection.setup.source(alike.iter().map(|(address, _)| *address));
            let close = move || seen.write().extend(alike.clone());
            notes.push(view! { <Note tone=Tone::Warning says=describe::stop_reason(reason) source on_close=close /> });
        }
        notes
    }
}
