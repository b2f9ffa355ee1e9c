use leptos::prelude::*;
use motorbench_text::{describe, t};

use crate::page::state::{Connection, Connections, Event};

/// What became of the last command. It floats, because the command may be anywhere on the page.
#[component]
pub fn Feedback(connection: Connection) -> impl IntoView {
    let Connections { has_several, .. } = expect_context();
    let Connection { setup, events, .. } = connection;
    let note = move |event: Event| {
        let (text, tone) = describe::notice(&event.notice);
        let source = has_several.get().then(|| {
            view! {
                <b>{setup.name_at([]).to_string()}</b>
                ": "
            }
        });
        view! {
            <p class=format!("note {}", tone.class())>
                <span>{source} {text}</span>
                <button on:click=move |_| events.clear_feedback()>{t!("common-close")}</button>
            </p>
        }
    };
    move || events.feedback.get().map(note)
}
