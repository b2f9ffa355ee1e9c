use leptos::prelude::*;
use motorbench_link::Address;
use motorbench_text::{describe, t};

use crate::page::state::{Event, EventLog};
use crate::page::widgets::{Card, time_of_day};

/// What has happened, newest first. `source` names a controller, where a port has several.
#[component]
pub fn Events(
    log: EventLog,
    #[prop(optional)] source: Option<Callback<Address, String>>,
) -> impl IntoView {
    let row = move |event: Event| {
        let source = source.zip(event.address).map(|(name, address)| {
            view! {
                <b>{name.run(address)}</b>
                ": "
            }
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
                <For each=move || log.all.get() key=|event| event.id children=row />
            </ol>
        </Card>
    }
}
