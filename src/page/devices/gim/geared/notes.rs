//! What the user has to know about the bus and its drivers.

use leptos::prelude::*;
use motorbench_link::geared::{Action, Command};
use motorbench_text::describe::{Tone, geared as describe};
use motorbench_text::t;

use crate::page::devices::gim::actuator::Actuator;
use crate::page::devices::gim::bus::Bus;
use crate::page::state::Connections;
use crate::page::widgets::{Button, Note, NoteWhile};

/// A new card would push the others about, so it waits until nothing is armed.
fn list_heard_drivers(bus: Bus) {
    let connections: Connections = expect_context();
    let unlisted = Memo::new(move |_| Some(bus.geared.read().as_ref()?.unlisted.clone()));
    Effect::new(move || {
        if unlisted.get().is_some_and(|heard| !heard.is_empty()) && !connections.any_armed() {
            bus.connection.command(Command::ListHeard.into());
        }
    });
}

#[component]
pub fn Notes(bus: Bus) -> impl IntoView {
    list_heard_drivers(bus);
    let shared = move || bus.geared.read().as_ref()?.is_shared.then(describe::shared_bus);
    let source = Signal::derive(move || bus.connection.setup.source([]));
    view! {
        <NoteWhile tone=Tone::Danger source says=shared />
        <For each=move || bus.connection.devices() key=|device| *device let:device>
            <DriverNotes actuator=Actuator::of(device) />
        </For>
    }
}

#[component]
fn DriverNotes(actuator: Actuator) -> impl IntoView {
    let device = actuator.device;
    let source = Signal::derive(move || device.connection.setup.source([device.address]));
    let status = device.connection.status;
    let silence = Memo::new(move |_| {
        let is_silent = device.is_silent() && !device.connection.port.is_replay();
        match (status.addresses.read().len(), status.health.read().failure) {
            (2.., _) => Some(t!("event-fell-silent")),
            // Nothing is sent to a node without a heartbeat, so no request fails.
            (_, None) => Some(t!("odrive-no-heartbeat")),
            _ => None,
        }
        .filter(|_| is_silent)
    });
    let unreachable = move || {
        let says = silence.get()?;
        Some(view! {
            <Note tone=Tone::Warning says source=source.get()>
                <Show when=move || { status.addresses.read().len() > 1 }>
                    <Button
                        label=t!("common-remove")
                        on_press=move || actuator.ask(Action::Forget)
                    />
                </Show>
            </Note>
        })
    };
    let calibrating =
        move || actuator.is_calibrating().then(|| t!("geared-calibration-runs").into());
    let doubt = move || describe::ratio_doubt(actuator.driver.read().as_ref()?).map(Into::into);
    view! {
        {unreachable}
        <NoteWhile tone=Tone::Warning source says=doubt />
        <NoteWhile tone=Tone::Warning source says=calibrating />
        <NoteWhile tone=Tone::Warning source says=actuator.torque_hint() />
    }
}
