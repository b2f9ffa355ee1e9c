//! A chip for each device, with its state and its fault. They choose what the frame shows.

use leptos::html::Label;
use leptos::prelude::*;
use motorbench_link::DriveState;
use motorbench_text::describe::{self, Tone};
use motorbench_text::t;

use super::port::link_health;
use crate::page::state::{Connection, Device, Navigation};
use crate::page::widgets::{DeviceTitle, reveal};

/// A bus with more devices than this gets chips with only an address and a sign.
const FULL_CHIPS: usize = 3;

#[component]
pub fn Chips() -> impl IntoView {
    let navigation: Navigation = expect_context();
    view! {
        <div class="chips" role="radiogroup" aria-label=t!("port-devices")>
            <For each=move || navigation.ports.get() key=|connection| *connection let:connection>
                <PortChips connection />
            </For>
        </div>
    }
}

#[component]
fn PortChips(connection: Connection) -> impl IntoView {
    let navigation: Navigation = expect_context();
    let devices = Memo::new(move |_| connection.devices());
    let is_crowded = Memo::new(move |_| devices.read().len() > FULL_CHIPS);
    let number = move || {
        (navigation.ports.read().len() > 1).then(|| {
            view! {
                <span class="number" aria-hidden="true">
                    {connection.port.number}
                </span>
            }
        })
    };
    let without_device = move || {
        view! {
            <Chip
                title=Signal::derive(move || connection.setup.device_name().into())
                state=Memo::new(move |_| link_health(connection))
                is_chosen=Signal::derive(move || navigation.chosen_port.get() == Some(connection))
                on_choose=move || navigation.choose_port(connection)
            />
        }
    };
    view! {
        <div class="port-chips" class:crowded=is_crowded>
            {number}
            <Show when=move || !devices.read().is_empty() fallback=without_device>
                <For each=move || devices.get() key=|device| *device let:device>
                    <DeviceChip device />
                </For>
            </Show>
        </div>
    }
}

#[component]
fn DeviceChip(device: Device) -> impl IntoView {
    let navigation: Navigation = expect_context();
    let state = Memo::new(move |_| {
        let (words, tone) = device.condition();
        (words.into(), tone)
    });
    let fault = Memo::new(move |_| {
        let gravest = device.faults().into_iter().next()?;
        Some((describe::fault(&gravest, "title").into(), describe::severity(gravest.severity).1))
    });
    let sign = Memo::new(move |_| match device.drive() {
        Some(DriveState::Armed) => "▶",
        _ if state.read().1 == Tone::Danger => "✕",
        _ => "",
    });
    view! {
        <Chip
            title=Signal::derive(move || device.title())
            state
            fault
            is_chosen=Signal::derive(move || navigation.is_chosen(device))
            on_choose=move || navigation.choose(device)
        >
            <span class="short" aria-hidden="true">
                {device.address}
                <b>{sign}</b>
            </span>
        </Chip>
    }
}

/// `children` stand for the title and the state where the bus is crowded.
#[component]
fn Chip(
    title: Signal<String>,
    state: Memo<(String, Tone)>,
    #[prop(optional, into)] fault: Signal<Option<(String, Tone)>>,
    is_chosen: Signal<bool>,
    #[prop(into)] on_choose: Callback<()>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let summary = Memo::new(move |_| {
        let parts =
            [title.get(), state.get().0].into_iter().chain(fault.get().map(|(title, _)| title));
        parts.collect::<Vec<_>>().join(", ")
    });
    let mark = |(_, tone): (String, Tone)| {
        view! { <span class=format!("mark {}", tone.class())>"!" <span>{t!("port-fault")}</span></span> }
    };
    let chip = NodeRef::<Label>::new();
    let is_chosen = Memo::new(move |_| is_chosen.get());
    Effect::new(move || {
        chip.get().filter(|_| is_chosen.get()).iter().for_each(|chip| reveal(chip))
    });
    view! {
        <label node_ref=chip class=move || format!("chip {}", state.read().1.class()) title=summary>
            <input
                type="radio"
                name="device"
                aria-label=summary
                prop:checked=is_chosen
                on:click=move |_| on_choose.run(())
            />
            <strong>
                <DeviceTitle title />
            </strong>
            <span class="condition">{move || state.get().0}</span>
            {children.map(|children| children())}
            {move || fault.get().map(mark)}
        </label>
    }
}
