//! The line under the key readings. Its height never changes.

use leptos::prelude::*;
use motorbench_link::Fault;
use motorbench_text::{describe, t};

use super::faults::{ANCHOR, explanation, summary};
use crate::page::state::{Device, Navigation, Tab};
use crate::page::widgets::{Button, element, focus};

/// It holds every fault, for scripts. The style sheet shows the gravest, and the others' codes.
#[component]
pub fn FaultLine(device: Device, is_chosen: Memo<bool>) -> impl IntoView {
    let navigation: Navigation = expect_context();
    let faults = Memo::new(move |_| device.faults());
    let is_stale = Memo::new(move |_| !device.is_answering());
    let item = move |fault: Fault| {
        view! {
            <li
                class=describe::severity(fault.severity).1.class()
                data-fault=fault.code.clone()
                data-stale=move || is_stale.get().then_some("")
            >
                {explanation(&fault)}
            </li>
        }
    };
    let explain = move || {
        navigation.show(Tab::Monitor);
        request_animation_frame(|| {
            focus(ANCHOR);
            element(ANCHOR).iter().for_each(|card| card.scroll_into_view());
        });
    };
    let summary = summary(device, faults);
    view! {
        <div class="fault-line" hidden=move || !is_chosen.get()>
            <div aria-live="polite">
                <ul>
                    <For each=move || faults.get() key=Fault::clone children=item />
                </ul>
                <p class="hint">{move || summary.get().filter(|_| faults.read().is_empty())}</p>
            </div>
            <Show when=move || !faults.read().is_empty()>
                <Button label=t!("faults-why") ignores_fields=true on_press=explain />
            </Show>
            <Show when=move || is_chosen.get()>
                <GraverElsewhere own=faults />
            </Show>
        </div>
    }
}

/// With many devices, the chip that has the gravest fault may be scrolled out of sight.
#[component]
fn GraverElsewhere(own: Memo<Vec<Fault>>) -> impl IntoView {
    let navigation: Navigation = expect_context();
    let gravest = Memo::new(move |_| {
        let own = own.read().first().map(|fault| fault.severity);
        let with_fault = |device: Device| Some((device, device.faults().into_iter().next()?));
        let others = navigation.devices().into_iter().filter_map(with_fault);
        others
            .filter(|(_, fault)| Some(fault.severity) > own)
            .max_by_key(|(_, fault)| fault.severity)
    });
    let offer = move |(device, fault): (Device, Fault)| {
        let (name, title) =
            (device.connection.setup.name_at([device.address]), describe::fault(&fault, "title"));
        view! {
            <button
                class=format!("elsewhere {}", describe::severity(fault.severity).1.class())
                on:click=move |_| navigation.choose(device)
            >
                {t!("faults-elsewhere", device = name.to_string(), title)}
            </button>
        }
    };
    view! { <span role="status">{move || gravest.get().map(offer)}</span> }
}
