use leptos::prelude::*;
use motorbench_link::{Health, Unit};
use motorbench_text::describe::Tone;
use motorbench_text::number::{self, with_unit};
use motorbench_text::{describe, diagnosis, t};

use crate::page::state::Connection;
use crate::page::widgets::{Card, Fact, Note};

/// How well the line to the device works.
#[component]
pub fn LineCard(connection: Connection) -> impl IntoView {
    let (health, adapter) = (connection.status.health, connection.attachment.adapter);
    let fact = move |label: &'static str, value: fn(&Health) -> Option<String>| {
        view! { <Fact label value=Signal::derive(move || value(&health.read())) /> }
    };
    let round_trip = |health: &Health| {
        Some(with_unit(&number::format(health.round_trip_ms?, 1), Unit::Millisecond))
    };
    let longest_gap = Memo::new(move |_| health.read().longest_gap.map(describe::keepalive_gap));
    let slowness = Memo::new(move |_| diagnosis::slow_adapter(adapter.get()?.usb, &health.read()));
    view! {
        <Card title=t!("line-title")>
            <dl class="figures">
                {fact(t!("line-polls"), |health| Some(number::format(health.polls_per_second?, 0)))}
                {fact(t!("line-round-trip"), round_trip)}
                {fact(t!("line-timeouts"), |health| Some(health.timeouts.to_string()))}
                {fact(t!("line-damaged"), |health| Some(health.damaged.to_string()))}
                {fact(t!("line-nacks"), |health| Some(health.nacks.to_string()))}
                <Show when=move || longest_gap.read().is_some()>
                    <Fact label=t!("line-longest-gap") value=longest_gap />
                </Show>
            </dl>
            {move || slowness.get().map(|problem| view! { <Note says=problem tone=Tone::Plain /> })}
            <p class="hint">{move || adapter.get().map(|adapter| adapter.name())}</p>
        </Card>
    }
}
