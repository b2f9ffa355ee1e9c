use leptos::prelude::*;
use motorbench::describe::{self, Tone};
use motorbench::{number, text};
use motorbench_link::{Phase, Presence};

use crate::ui::model::{App, Connection};

#[component]
pub fn Bar() -> impl IntoView {
    let app = App::get();
    // Pressing stops at once, even if the pointer slips off. A click without a pointer is a key.
    view! {
        <div class="bar">
            <h1>{text::app::name()}</h1>
            <For each=move || app.connections.get() key=|connection| connection.port let:connection>
                <Status connection />
            </For>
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

fn link_health(connection: Connection) -> (String, Tone) {
    let any =
        |presence| connection.controllers.read().iter().any(|state| state.presence == presence);
    match (connection.phase.get(), connection.health.read().polls_per_second) {
        (Phase::Lost, _) => (text::bar::unplugged().into(), Tone::Danger),
        (Phase::Closing | Phase::Closed, _) => (text::bar::closing().into(), Tone::Plain),
        (_, Some(rate)) if any(Presence::Answering) => {
            (text::bar::rate(number::format(rate, 0)), Tone::Plain)
        }
        _ if any(Presence::Answering) => (text::bar::answering().into(), Tone::Plain),
        _ if any(Presence::Silent) => (text::bar::silent().into(), Tone::Danger),
        _ => (text::bar::waiting().into(), Tone::Plain),
    }
}

#[component]
fn Status(connection: Connection) -> impl IntoView {
    let health = Memo::new(move |_| link_health(connection));
    let state = move || describe::drive_state(connection.drive.get());
    view! {
        <div class="status">
            <strong>{connection.name()}</strong>
            {connection.demo.map(|_| view! { <span class="badge demo">{text::demo::badge()}</span> })}
            <span class=move || format!("health {}", health.read().1.class())>{move || health.get().0}</span>
            <span role="status" class=move || format!("badge state {}", state().1.class())>{move || state().0}</span>
            <button on:click=move |_| connection.disconnect()>{text::bar::disconnect()}</button>
        </div>
    }
}
