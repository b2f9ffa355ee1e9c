//! A card for each GIM on the bus.

mod actuator;
mod backups;
mod card;
mod configuration;
mod drive;
mod limits;
mod service;
mod tuning;

mod writes;

use actuator::Bus;
use leptos::prelude::*;
use motorbench_link::gim::{Bitrate, Command, DEFAULT_ID, Via};
use motorbench_link::{Address, Family, Unit};
use motorbench_sim::Model;
use motorbench_text::describe::gim as describe;
use motorbench_text::form::{Form, baud_range};
use motorbench_text::number::Range;
use motorbench_text::{diagnosis, t};

use super::descriptor::FamilyViews;
use crate::page::monitor::{DemoCard, Events};
use crate::page::settings::AddressField;
use crate::page::state::{Connection, Connector};
use crate::page::support::LineCard;
use crate::page::widgets::{Card, Choice, Confirm, NumberField, ProblemNote, ProgressBar};

pub const VIEWS: FamilyViews = FamilyViews {
    options: |form| options(form).into_any(),
    dashboard: |connection| dashboard(connection).into_any(),
    demo: |form| {
        (form.profile.id, form.profile.bitrate) = (None, Bitrate::default());
        match form.profile.via {
            Via::Rs485 => Model::GimRs485,
            Via::Slcan => Model::GimSlcan,
            Via::UsbCan => Model::GimUsbCan,
        }
    },
    gentle_speed: 20.0,
};

const USUAL_HIGHEST_ID: Address = 32;

fn options(form: RwSignal<Form>) -> impl IntoView {
    let via = Memo::new(move |_| form.read().profile.via);
    let can_options = move || {
        let bitrates = view! {
            <Choice
                label=t!("gim-bitrate")
                options=Bitrate::ALL
                    .iter()
                    .map(|rate| (*rate, describe::bitrate(rate.per_second())))
                    .collect()
                chosen=move || Some(form.read().profile.bitrate)
                on_choose=move |bitrate| form.write().profile.bitrate = bitrate
            />
        };
        view! {
            {bitrates}
            <div>
                <NumberField
                    label=t!("gim-baud")
                    range=baud_range()
                    value=Memo::new(move |_| Some(f64::from(form.read().profile.baud_rate())))
                    on_apply=move |rate: f64| {
                        form.write().profile.adapter_baud_rate = Some(rate as u32);
                    }
                />
                <p class="hint">{t!("gim-baud-hint")}</p>
            </div>
        }
    };
    view! {
        <Choice
            label=t!("gim-via")
            options=Via::ALL.iter().map(|via| (*via, describe::via(*via).into())).collect()
            chosen=move || Some(via.get())
            on_choose=move |via| form.write().choose(|profile| profile.via = via)
        />
        {move || via.get().is_can().then(can_options)}
        <AddressField form label=t!("gim-id") default=DEFAULT_ID />
    }
}

fn dashboard(connection: Connection) -> impl IntoView {
    let bus = Bus::new(connection);
    let addresses = connection.status.addresses();
    // The next Connect should find a driver whose ID or bit rate was changed here.
    let reached =
        Memo::new(move |_| Some((*addresses.read().first()?, bus.detail.read().as_ref()?.bitrate)));
    let start_form = expect_context::<Connector>().form;
    Effect::new(move || {
        if let Some((id, bitrate)) = reached.get().filter(|_| {
            connection.port.is_real() && start_form.read_untracked().device() == Some(Family::Gim)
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
                    <Events log=connection.events source=Callback::new(|id| t!("gim-driver", id)) />
                    <LineCard connection />
                    <p class="hint">{t!("gim-doubts")}</p>
                </div>
                <div class="column">
                    <BusCard bus />
                    <DemoCard port=connection.port />
                </div>
            </div>
        </div>
    }
}

#[component]
fn OtherProtocols(bus: Bus) -> impl IntoView {
    let heard = Memo::new(move |_| Some(bus.detail.read().as_ref()?.other_protocols.clone()));
    let note = |protocol| {
        let problem = diagnosis::other_protocol(protocol);
        view! { <ProblemNote problem tone="warning" /> }
    };
    view! {
        <div role="alert">{move || heard.get().into_iter().flatten().map(note).collect_view()}</div>
    }
}

#[component]
fn BusCard(bus: Bus) -> impl IntoView {
    let via = bus.connection.setup.form.read_untracked().profile.via;
    let last = RwSignal::new(USUAL_HIGHEST_ID);
    let scan = Memo::new(move |_| bus.detail.read().as_ref()?.scan);
    let foreign =
        Memo::new(move |_| bus.detail.read().as_ref().is_some_and(|detail| detail.foreign_traffic));
    let cannot_scan = Memo::new(move |_| {
        foreign.get() || scan.read().is_some() || bus.connection.status.is_armed.get()
    });
    let transport = move || match bus.detail.read().as_ref().filter(|_| via.is_can()) {
        Some(detail) => {
            t!(
                "gim-can-at",
                adapter = describe::via(via),
                rate = describe::bitrate(detail.bitrate.per_second())
            )
        }
        None => describe::via(via).into(),
    };
    view! {
        <Card title=t!("gim-bus") class="live">
            <p>{Memo::new(move |_| transport())}</p>
            <div class="row">
                <NumberField
                    label=t!("gim-scan-last")
                    range=Range::whole(1, via.highest_id(), Unit::None)
                    value=Memo::new(move |_| Some(f64::from(last.get())))
                    on_apply=move |id: f64| last.set(id as Address)
                />
                <Confirm
                    label=t!("gim-scan")
                    confirm=t!("gim-scan-confirm")
                    consequence=Memo::new(move |_| t!("gim-scan-consequence", last = last.get()))
                    disabled=cannot_scan
                    on_confirm=move || {
                        bus.command(Command::Scan {
                            last: last.get_untracked(),
                        })
                    }
                />
            </div>
            <Show when=move || scan.read().is_some()>
                <div class="toolbar">
                    <ProgressBar label=t!("gim-scanning") progress=scan />
                    <button on:click=move |_| {
                        bus.command(Command::CancelScan)
                    }>{t!("common-cancel")}</button>
                </div>
            </Show>
            <p class="hint">{move || foreign.get().then(|| t!("gim-foreign-traffic"))}</p>
        </Card>
    }
}
