//! One port: what is wrong with it, and the dashboard of its device.

use leptos::prelude::*;
use motorbench_link::{Phase, Presence};
use motorbench_text::{describe, t};

use super::bar::PortStatus;
use super::trouble::{Trouble, Unplugged};
use crate::page::devices;
use crate::page::model::documents::Answers;
use crate::page::state::{Connection, Connections, Stored};
use crate::page::test::Runs;

/// Built afresh only when the family changes.
fn dashboard(connection: Connection) -> Option<AnyView> {
    connection
        .setup
        .family
        .get()
        .map(|family| untrack(|| (devices::views(family).dashboard)(connection)))
}

#[component]
pub fn LivePort(connection: Connection) -> impl IntoView {
    let connections: Connections = expect_context();
    remember_answers(connection);
    view! {
        <section
            class="stack port"
            id=connection.port.anchor()
            aria-label=t!("port-title", number = connection.port.number)
        >
            <Show when=move || connections.has_several.get()>
                <PortStatus connection />
            </Show>
            <Show
                when=move || connection.status.phase.get() == Phase::Lost
                fallback=move || view! { <Trouble connection /> }
            >
                <Unplugged connection />
            </Show>
            {move || dashboard(connection)}
            {move || {
                connection.setup.family.get().map(|family| view! { <Runs connection family /> })
            }}
        </section>
    }
}

#[component]
pub fn RecordedPort(connection: Connection) -> impl IntoView {
    let title =
        connection.timeline.peek(|recording| describe::place(recording, connection.port.id, None));
    let was_demo = connection.timeline.peek(|recording| {
        recording.ports.get(&connection.port.id.0).is_some_and(|log| log.note.demo)
    });
    let state = move || describe::drive_state(connection.status.drive.get());
    view! {
        <section
            class="stack port replay"
            aria-label=t!("port-title", number = connection.port.number)
        >
            <div class="status">
                <strong>{title}</strong>
                {(was_demo == Some(true))
                    .then(|| view! { <span class="badge demo">{t!("demo-badge")}</span> })}
                <span class=move || {
                    format!("badge drive-state {}", state().1.class())
                }>{move || state().0}</span>
            </div>
            {move || dashboard(connection)}
        </section>
    }
}

fn remember_answers(connection: Connection) {
    let answers = Stored::<Answers>::open(connection.port.demo().is_none());
    let answering = Memo::new(move |_| {
        let controllers = connection.status.controllers.read();
        controllers
            .iter()
            .find(|state| state.presence == Presence::Answering)
            .map(|state| state.address)
    });
    Effect::new(move || {
        if let Some(address) = answering.get() {
            let form = connection.setup.form.get();
            untrack(|| answers.change(|answers| answers.learn(&form, address)));
        }
    });
}
