//! A card for each GIM on the bus.

mod backups;
mod card;
mod configuration;
mod drive;
mod limits;
mod service;
mod tuning;
mod unit;
mod writes;

use motorbench::describe::gim as describe;
use motorbench::diagnosis;
use motorbench::form::{Form, baud_range};
use motorbench::number::Range;
use motorbench::text::{self, gim as t};
use motorbench_link::gim::{Bitrate, Command, DEFAULT_ID, Via};
use motorbench_link::{Address, Family};
use motorbench_sim::Model;
use unit::Bus;

use super::Panel;
use crate::ui::lean::prelude::*;
use crate::ui::model::{App, Connection};
use crate::ui::monitor::{AddressField, DemoCard, Events, LineCard};
use crate::ui::widgets::{Card, Confirm, NumberField, ProblemNote, ProgressBar, choice};

pub const PANEL: Panel = Panel {
    options,
    dashboard,
    demo: |form| {
        (form.profile.id, form.profile.bitrate) = (None, Bitrate::default());
        match form.profile.via {
            Via::Rs485 => Model::GimRs485,
            Via::Slcan => Model::GimSlcan,
            Via::UsbCan => Model::GimUsbCan,
        }
    },
};

const USUAL_HIGHEST_ID: Address = 32;

fn options(form: RwSignal<Form>) -> AnyView {
    let via = Memo::new(move || form.read().profile.via);
    let can_options = move || {
        let bitrates = choice(
            t::bitrate(),
            Bitrate::ALL.iter().map(|rate| (*rate, describe::bitrate(rate.per_second()))).collect(),
            move || Some(form.read().profile.bitrate),
            false.into(),
            move |bitrate| form.write().profile.bitrate = bitrate,
        );
        view! {
            {bitrates}
            <div>
                <NumberField
                    label=t::baud()
                    range=baud_range()
                    value=Memo::new(move || Some(f64::from(form.read().profile.baud_rate())))
                    on_apply=move |rate: f64| form.write().profile.adapter_baud_rate = Some(rate as u32)
                />
                <p class="hint">{t::baud_hint()}</p>
            </div>
        }
    };
    view! {
        {choice(
            t::via(),
            Via::ALL.iter().map(|via| (*via, describe::via(*via).into())).collect(),
            move || Some(via.get()),
            false.into(),
            move |via| form.write().choose(|profile| profile.via = via),
        )}
        {move || via.get().is_can().then(can_options)}
        <AddressField form label=t::id() default=DEFAULT_ID />
    }
}

fn dashboard(connection: Connection) -> AnyView {
    let bus = Bus::new(connection);
    let addresses = connection.addresses();
    // The next Connect should find a driver whose ID or bit rate was changed here.
    let reached =
        Memo::new(move || Some((*addresses.read().first()?, bus.detail.read().as_ref()?.bitrate)));
    let start_form = App::get().form;
    Effect::new(move || {
        if let Some((id, bitrate)) = reached.get().filter(|_| {
            connection.is_real() && start_form.read_untracked().device() == Some(Family::Gim)
        }) {
            start_form.update(|form| (form.profile.id, form.profile.bitrate) = (Some(id), bitrate));
        }
    });
    view! {
        <div class="stack">
            <OtherProtocols bus />
            <For each=move || addresses.get() key=|id| *id let:id>
                <card::DriverCard bus id />
            </For>
            <div class="dashboard">
                <div class="column">
                    <Events connection source=Callback::new(t::driver) />
                    <LineCard connection />
                    <p class="hint">{t::doubts()}</p>
                </div>
                <div class="column">
                    <BusCard bus />
                    <DemoCard connection />
                </div>
            </div>
        </div>
    }
}

#[component]
fn OtherProtocols(bus: Bus) -> AnyView {
    let heard = Memo::new(move || Some(bus.detail.read().as_ref()?.other_protocols.clone()));
    let note = |protocol| view! { <ProblemNote problem=diagnosis::other_protocol(protocol) tone="warning" /> };
    view! { <div role="alert">{move || heard.get().into_iter().flatten().map(note).collect::<Vec<_>>()}</div> }
}

#[component]
fn BusCard(bus: Bus) -> AnyView {
    let via = bus.connection.form.read_untracked().profile.via;
    let last = RwSignal::new(USUAL_HIGHEST_ID);
    let scan = Memo::new(move || bus.detail.read().as_ref()?.scan);
    let foreign =
        Memo::new(move || bus.detail.read().as_ref().is_some_and(|detail| detail.foreign_traffic));
    let cannot_scan =
        Memo::new(move || foreign.get() || scan.read().is_some() || bus.connection.is_armed.get());
    let transport = move || match bus.detail.read().as_ref().filter(|_| via.is_can()) {
        Some(detail) => {
            t::can_at(describe::via(via), describe::bitrate(detail.bitrate.per_second()))
        }
        None => describe::via(via).into(),
    };
    view! {
        <Card title=t::bus() class="live">
            <p>{Memo::new(transport)}</p>
            <div class="row">
                <NumberField
                    label=t::scan_last()
                    range=Range::whole(1, via.highest_id(), "")
                    value=Memo::new(move || Some(f64::from(last.get())))
                    on_apply=move |id: f64| last.set(id as Address)
                />
                <Confirm
                    label=t::scan()
                    confirm=t::scan_confirm()
                    consequence=Memo::new(move || t::scan_consequence(last.get()))
                    disabled=cannot_scan
                    on_confirm=move || bus.command(Command::Scan { last: last.get_untracked() })
                />
            </div>
            <Show when=move || scan.read().is_some()>
                <div class="toolbar">
                    <ProgressBar label=t::scanning() progress=scan />
                    <button on:click=move |_| bus.command(Command::CancelScan)>{text::common::cancel()}</button>
                </div>
            </Show>
            <p class="hint">{move || foreign.get().then(t::foreign_traffic)}</p>
        </Card>
    }
}
