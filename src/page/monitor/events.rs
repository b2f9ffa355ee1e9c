use leptos::prelude::*;
use motorbench_text::{describe, t};

use crate::page::state::{Connection, Device, Event};
use crate::page::widgets::{Card, time_of_day};

/// What has happened on a port, newest first.
#[component]
pub fn Events(connection: Connection) -> impl IntoView {
    let row = move |event: Event| {
        let source = event.address.filter(|_| connection.setup.is_bus()).map(|address| {
            view! { <b>{untrack(|| Device { connection, address }.title())} ": "</b> }
        });
        let (text, tone) = describe::notice(&event.notice);
        view! {
            <li class=tone.class()>
                <time>{time_of_day(event.wall_ms)}</time>
                <span>{source} {text}</span>
            </li>
        }
    };
    view! {
        <Card title=t!("event-title") class="events">
            <ol tabindex="0" aria-label=t!("event-title")>
                <For each=move || connection.events.all.get() key=|event| event.id children=row />
            </ol>
        </Card>
    }
}
