//! What surrounds every screen.

mod bar;
mod start;

use leptos::prelude::*;
use motorbench::text;

use super::devices;
use super::model::{App, Connection};

#[component]
pub fn Shell() -> impl IntoView {
    let app = App::start();
    let dashboard = |connection: Connection| {
        (devices::panel(connection.form.get_untracked().profile.family).dashboard)(connection)
    };
    view! {
        <header>
            <bar::Bar />
            <Alarms />
        </header>
        <main>
            <div role="alert">{move || app.storage_problem.get().map(|problem| view! { <p class="note warning">{problem}</p> })}</div>
            <Show when=move || app.connections.read().is_empty()>
                <start::Start />
            </Show>
            <For each=move || app.connections.get() key=|connection| connection.port children=dashboard />
        </main>
        <footer>
            <p><strong>{text::app::no_emergency_stop()}</strong> " " {text::app::untried()}</p>
        </footer>
    }
}

#[component]
fn Alarms() -> impl IntoView {
    let app = App::get();
    let lasting = Memo::new(move |_| {
        let connections = app.connections.read();
        let alarms = connections.iter().filter_map(|connection| connection.alarm());
        alarms.chain(app.worker_problem.get().map(String::from)).collect::<Vec<_>>()
    });
    let abandoned = move || {
        let devices = app.abandoned.read().join(", ");
        (!devices.is_empty()).then(|| {
            view! {
                <p class="alarm">
                    {text::alarm::abandoned(devices)}
                    <button on:click=move |_| app.abandoned.write().clear()>{text::alarm::dismiss()}</button>
                </p>
            }
        })
    };
    view! {
        <div role="alert">
            {move || lasting.get().into_iter().map(|alarm| view! { <p class="alarm">{alarm}</p> }).collect_view()}
            {abandoned}
        </div>
    }
}
