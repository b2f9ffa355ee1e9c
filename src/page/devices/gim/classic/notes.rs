//! What the user has to know about the bus and its drivers.

use leptos::prelude::*;
use motorbench_link::Reading;
use motorbench_link::gim::{Action, Contact};
use motorbench_text::describe::{Tone, gim as describe};
use motorbench_text::diagnosis::Topic;
use motorbench_text::t;

use crate::page::devices::gim::actuator::Actuator;
use crate::page::devices::gim::bus::Bus;
use crate::page::widgets::{Button, Note, NoteWhile};

/// What firmware 0x21 is known to report, whatever the supply.
const STUCK_VOLTS: f64 = 2.55;

#[component]
pub fn Notes(bus: Bus) -> impl IntoView {
    let heard = Memo::new(move |_| Some(bus.classic.read().as_ref()?.other_protocols.clone()));
    let other_protocol = move |protocol| {
        let (says, source) = (describe::other_protocol(protocol), bus.connection.setup.source([]));
        view! { <Note tone=Tone::Warning says source /> }
    };
    view! {
        {move || heard.get().into_iter().flatten().map(other_protocol).collect_view()}
        <For each=move || bus.connection.devices() key=|device| *device let:device>
            <DriverNotes actuator=Actuator::of(device) />
        </For>
    }
}

#[component]
fn DriverNotes(actuator: Actuator) -> impl IntoView {
    let device = actuator.device;
    let source = Signal::derive(move || device.connection.setup.source([device.address]));
    let contact = actuator.watch(|state| Some(state.contact));
    let has_company = Memo::new(move |_| device.connection.status.addresses.read().len() > 1);
    let is_silent = Memo::new(move |_| device.is_silent() && !device.connection.port.is_replay());
    let unreachable = move || {
        let was_left = matches!(contact.get(), Some(Contact::InUpdater | Contact::InMitProtocol));
        let silence =
            (is_silent.get() && has_company.get()).then(|| t!("event-fell-silent").into());
        let says = contact.get().and_then(describe::contact).or(silence)?;
        Some(view! {
            <Note tone=Tone::Warning says source=source.get()>
                <Show when=move || was_left>
                    <Button
                        label=t!("gim-look-again")
                        on_press=move || actuator.act(Action::LookAgain)
                    />
                </Show>
                <Show when=move || was_left || is_silent.get()>
                    <Button
                        label=t!("common-remove")
                        on_press=move || actuator.act(Action::Forget)
                    />
                </Show>
            </Note>
        })
    };
    let calibrating = move || actuator.is_calibrating().then(|| t!("gim-calibrating").into());
    let old = move || {
        actuator.has_old_firmware().then(|| Topic::OtherProtocol.problem(t!("gim-old-firmware")))
    };
    let stuck = move || {
        let volts = device.connection.values.live(device.address, Reading::Voltage)?;
        ((volts - STUCK_VOLTS).abs() < 0.005).then(|| t!("gim-stuck-voltage").into())
    };
    view! {
        {unreachable}
        <NoteWhile tone=Tone::Warning source says=calibrating />
        <NoteWhile tone=Tone::Warning source says=actuator.torque_hint() />
        <NoteWhile tone=Tone::Warning source says=old />
        <NoteWhile tone=Tone::Plain source says=stuck />
    }
}
