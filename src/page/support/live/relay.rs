//! The field for the broker.

use leptos::prelude::*;
use motorbench_live::Relay;
use motorbench_text::t;

use super::states;
use crate::page::state::Relays;
use crate::page::widgets::Hindrance;

pub(super) fn without_relay(relays: Relays) -> Hindrance {
    Hindrance::when(move || relays.relay().is_none(), t!("why-no-relay"))
}

/// What is wrong with the address, if it is known and is no good one.
pub(super) fn relay_problem(relays: Relays) -> Option<&'static str> {
    match relays.address.read().as_ref()?.trim() {
        "" => Some(t!("live-no-relay")),
        address => Relay::parse(address).err().map(states::relay_error),
    }
}

#[component]
pub fn RelayField() -> impl IntoView {
    let relays: Relays = expect_context();
    relays.look_up();
    view! {
        <label class="stack">
            {t!("live-relay")}
            <input
                type="text"
                class="text"
                autocomplete="off"
                spellcheck="false"
                placeholder="wss://"
                prop:value=move || relays.address.get().unwrap_or_default()
                on:input=move |event| relays.address.set(Some(event_target_value(&event)))
            />
        </label>
        <p role="status">{move || relay_problem(relays)}</p>
    }
}
