//! SPC2200s on a bus.

mod bus;
mod presets;
mod settings;
mod throttle;
mod unfinished;

use bus::Bus;
use leptos::prelude::*;
use motorbench_link::Reading::{SetStep, Step, Temperature};
use motorbench_link::run::Channel;
use motorbench_link::spc2200::{Action, Command, SHORT_CIRCUIT, Setting};
use motorbench_options::Form;
use motorbench_text::describe::Tone;
use motorbench_text::t;

use super::descriptor::{Cabling, FamilyViews, Portrait};
use crate::page::drive::cannot_scan;
use crate::page::monitor::ReadingSet;
use crate::page::settings::AddressField;
use crate::page::state::{Connection, Device};
use crate::page::widgets::{Button, Hindrance, NoteWhile, ProgressBar};

const LONGEST_NAME: u32 = 40;

pub struct Spc2200;

impl FamilyViews for Spc2200 {
    fn portrait(&self) -> Portrait {
        Portrait {
            kind: t!("spc2200-kind"),
            recognise: t!("spc2200-recognise"),
            adapter: t!("spc2200-adapter"),
            wiring: t!("spc2200-wiring"),
            cabling: Cabling::Bus { kind: "RS485", wires: ["A", "B"] },
        }
    }

    fn options(&self, form: RwSignal<Form>) -> AnyView {
        view! { <AddressField form label=t!("spc2200-address") default=0 /> }.into_any()
    }

    fn readings(&self) -> ReadingSet {
        ReadingSet {
            key: &[Step, SetStep, Temperature],
            further: &[],
            charted: &[Step, SetStep, Temperature],
            fine: false,
        }
    }

    fn gentle_speed(&self) -> f64 {
        0.0
    }

    fn doubts(&self) -> &'static str {
        t!("spc2200-doubts")
    }

    fn region(&self, device: Device) -> Option<String> {
        Some(t!("spc2200-at", address = device.address))
    }

    fn scan(&self, connection: Connection) -> Option<AnyView> {
        let bus = Bus::of(connection);
        let progress = Memo::new(move |_| bus.detail.read().as_ref()?.scan);
        let hindrance = cannot_scan().or_when(move || progress.read().is_some(), t!("why-busy"));
        let view = view! {
            <ProgressBar label=t!("bus-scanning") progress />
            <Button label=t!("bus-scan") hindrance on_press=move || bus.command(Command::Scan) />
        };
        Some(view.into_any())
    }

    fn arm(&self, device: Device, _: Channel) {
        throttle::arm(device);
    }

    fn drive(&self, device: Device) -> AnyView {
        view! { <throttle::Throttle device /> }.into_any()
    }

    fn notes(&self, connection: Connection) -> AnyView {
        let bus = Bus::of(connection);
        let unguarded = Memo::new(move |_| {
            connection
                .name_of(|state| bus.settings(state.address).get(Setting::CommandTimeout) == 0.0)
        });
        let source = Signal::derive(move || unguarded.get().map(|name| name.to_string()));
        let says = move || unguarded.read().is_some().then(|| t!("spc2200-watchdog-off").into());
        view! { <NoteWhile tone=Tone::Warning source says /> }.into_any()
    }

    fn clear_faults(&self, device: Device) -> AnyView {
        let bus = Bus::of(device.connection);
        let is_clear = move || device.faults().iter().all(|fault| fault.code != SHORT_CIRCUIT);
        view! {
            <Button
                label=t!("faults-clear")
                hindrance=Hindrance::when(is_clear, t!("why-no-lasting-fault"))
                on_press=move || bus.act(device.address, Action::DismissShortCircuit)
            />
        }
        .into_any()
    }

    fn settings(&self, device: Device) -> AnyView {
        (!device.connection.port.is_replay())
            .then(|| view! { <settings::Settings device /> })
            .into_any()
    }
}
