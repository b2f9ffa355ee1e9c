use motorbench::text;
use motorbench_link::Address;

use crate::ui::lean::prelude::*;
use crate::ui::model::{Connection, Event};
use crate::ui::widgets::Card;

pub fn local_time(wall_ms: f64) -> String {
    // The Swedish format is the ISO one, without its T.
    js_sys::Date::new(&wall_ms.into()).to_locale_string("sv", &js_sys::Object::new()).into()
}

pub fn time_of_day(wall_ms: f64) -> String {
    let date = js_sys::Date::new(&wall_ms.into());
    format!(
        "{:02}:{:02}:{:02}.{:03}",
        date.get_hours(),
        date.get_minutes(),
        date.get_seconds(),
        date.get_milliseconds()
    )
}

/// What has happened, newest first. `source` names a controller, where a port has several.
#[component]
pub fn Events(
    connection: Connection,
    #[prop(optional)] source: Option<Callback<Address, String>>,
) -> AnyView {
    let row = move |event: Event| {
        let source = source
            .zip(event.address)
            .map(|(name, address)| view! { <b>{name.run(address)}</b> ": " });
        view! {
            <li class=event.tone().class()>
                <time>{time_of_day(event.wall_ms)}</time>
                <span>{source} {event.text()}</span>
            </li>
        }
    };
    view! {
        <Card title=text::event::title() class="events">
            <ol tabindex="0" aria-label=text::event::title()>
                <For each=move || connection.events.get() key=|event| event.id children=row />
            </ol>
        </Card>
    }
}
