use leptos::prelude::*;
use motorbench_link::{DriveState, Phase, Presence, SearchState};
use motorbench_text::describe::{self, Tone};
use motorbench_text::{number, t};

use crate::page::state::{Connection, Connections, Replays};

#[component]
pub fn Bar() -> impl IntoView {
    let connections: Connections = expect_context();
    let replays: Replays = expect_context();
    let only = Memo::new(move |_| match connections.all.read()[..] {
        [only] => Some(only.port.id),
        _ => None,
    });
    let only_status = move || {
        let connection = only.get().and(connections.all.read_untracked().first().copied())?;
        Some(view! { <PortStatus connection /> })
    };
    let gravest = Memo::new(move |_| connections.gravest_drive());
    // Pressing stops at once, even if the pointer slips off. A click without a pointer is a key.
    view! {
        <div class="bar">
            <h1>{t!("app-name")}</h1>
            {only_status}
            <Show when=move || connections.has_several.get()>
                <div class="status">
                    <a href="#">{move || t!("port-count", count = connections.all.read().len())}</a>
                    <State drive=gravest />
                </div>
            </Show>
            {move || {
                replays
                    .is_open()
                    .then(|| view! { <span class="badge demo">{t!("recording-replay")}</span> })
            }}
            <button
                class="stop"
                aria-keyshortcuts="Escape"
                on:pointerdown=move |_| connections.stop_all()
                on:click=move |event| {
                    if event.detail() == 0 {
                        connections.stop_all()
                    }
                }
            >
                {t!("bar-stop-all")}
                <kbd aria-hidden="true">{t!("bar-escape")}</kbd>
            </button>
        </div>
    }
}

pub fn link_health(connection: Connection) -> (String, Tone) {
    let any = |presence| {
        connection.status.controllers.read().iter().any(|state| state.presence == presence)
    };
    match (connection.status.phase.get(), connection.status.health.read().polls_per_second) {
        (Phase::Lost, _) => (t!("bar-unplugged").into(), Tone::Danger),
        (Phase::Closing | Phase::Closed, _) => (t!("bar-closing").into(), Tone::Plain),
        _ if matches!(connection.status.search.get(), Some(SearchState::Running(_))) => {
            (t!("bar-searching").into(), Tone::Plain)
        }
        _ if connection.setup.family.read().is_none() => (t!("bar-silent").into(), Tone::Danger),
        (_, Some(rate)) if any(Presence::Answering) => {
            (t!("bar-rate", rate = number::format(rate, 0)), Tone::Plain)
        }
        _ if any(Presence::Answering) => (t!("bar-answering").into(), Tone::Plain),
        _ if any(Presence::Silent) => (t!("bar-silent").into(), Tone::Danger),
        _ => (t!("bar-waiting").into(), Tone::Plain),
    }
}

#[component]
fn State(drive: Memo<DriveState>) -> impl IntoView {
    let state = move || describe::drive_state(drive.get());
    view! {
        <span role="status" class=move || format!("badge state {}", state().1.class())>
            {move || state().0}
        </span>
    }
}

#[component]
pub fn PortStatus(connection: Connection) -> impl IntoView {
    let connections: Connections = expect_context();
    let health = Memo::new(move |_| link_health(connection));
    view! {
        <div class="status">
            {move || {
                connections
                    .has_several
                    .get()
                    .then(|| {
                        view! { <span class="address">{connection.port.number.to_string()}</span> }
                    })
            }} <strong>{move || connection.setup.device_name()}</strong>
            {connection
                .port
                .demo()
                .map(|_| view! { <span class="badge demo">{t!("demo-badge")}</span> })}
            <span class=move || {
                format!("health {}", health.read().1.class())
            }>{move || health.get().0}</span> <State drive=connection.status.drive />
            <button on:click=move |_| {
                connections.disconnect(connection)
            }>{t!("bar-disconnect")}</button>
        </div>
    }
}
