use motorbench::describe::{self, Tone};
use motorbench::{number, text};
use motorbench_link::{DriveState, Phase, Presence, SearchState};

use crate::ui::lean::prelude::*;
use crate::ui::model::{App, Connection};

#[component]
pub fn Bar() -> AnyView {
    let app = App::get();
    let only = Memo::new(move || {
        app.connections.read().first().map(|first| first.port).filter(|_| !app.has_several.get())
    });
    let gravest = Memo::new(move || app.gravest_drive());
    // Pressing stops at once, even if the pointer slips off. A click without a pointer is a key.
    view! {
        <div class="bar">
            <h1>{text::app::name()}</h1>
            {move || only.get().and_then(|_| app.connections.read_untracked().first().copied()).map(|connection| view! { <Status connection /> })}
            <Show when=move || app.has_several.get()>
                <div class="status">
                    <a href="#">{move || text::port::count(app.connections.read().len())}</a>
                    <State drive=gravest />
                </div>
            </Show>
            {move || app.replay.read().is_some().then(|| view! { <span class="badge demo">{text::recording::replay()}</span> })}
            <button
                class="stop"
                aria-keyshortcuts="Escape"
                on:pointerdown=move |_| app.stop_all()
                on:click=move |event| if event.detail() == 0 { app.stop_all() }
            >
                {text::bar::stop_all()}
                <kbd aria-hidden="true">{text::bar::escape()}</kbd>
            </button>
        </div>
    }
}

pub fn link_health(connection: Connection) -> (String, Tone) {
    let any =
        |presence| connection.controllers.read().iter().any(|state| state.presence == presence);
    match (connection.phase.get(), connection.health.read().polls_per_second) {
        (Phase::Lost, _) => (text::bar::unplugged().into(), Tone::Danger),
        (Phase::Closing | Phase::Closed, _) => (text::bar::closing().into(), Tone::Plain),
        _ if matches!(connection.search.get(), Some(SearchState::Running(_))) => {
            (text::bar::searching().into(), Tone::Plain)
        }
        _ if connection.family.read().is_none() => (text::bar::silent().into(), Tone::Danger),
        (_, Some(rate)) if any(Presence::Answering) => {
            (text::bar::rate(number::format(rate, 0)), Tone::Plain)
        }
        _ if any(Presence::Answering) => (text::bar::answering().into(), Tone::Plain),
        _ if any(Presence::Silent) => (text::bar::silent().into(), Tone::Danger),
        _ => (text::bar::waiting().into(), Tone::Plain),
    }
}

#[component]
fn State(drive: Memo<DriveState>) -> AnyView {
    let state = move || describe::drive_state(drive.get());
    view! { <span role="status" class=move || format!("badge state {}", state().1.class())>{move || state().0}</span> }
}

#[component]
pub fn Status(connection: Connection) -> AnyView {
    let app = App::get();
    let health = Memo::new(move || link_health(connection));
    view! {
        <div class="status">
            {move || app.has_several.get().then(|| view! { <span class="address">{connection.number.to_string()}</span> })}
            <strong>{move || connection.device_name()}</strong>
            {connection.demo.map(|_| view! { <span class="badge demo">{text::demo::badge()}</span> })}
            <span class=move || format!("health {}", health.read().1.class())>{move || health.get().0}</span>
            <State drive=connection.drive />
            <button on:click=move |_| app.disconnect(connection)>{text::bar::disconnect()}</button>
        </div>
    }
}
