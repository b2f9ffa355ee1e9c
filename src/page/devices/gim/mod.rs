//! GIMs on a bus.

mod actuator;
mod backup_editor;
mod backup_file;
mod backups;
mod bus;
mod configuration;
mod drive;
mod items;
mod limits;
mod notes;
mod recorded;
mod remembered_limits;
mod service;
mod settings;
mod tuning;
mod writes;

use actuator::Actuator;
use bus::Bus;
use leptos::prelude::*;
use motorbench_link::Reading::{self, *};
use motorbench_link::gim::{Action, DEFAULT_ID, Order};
use motorbench_link::{Bitrate, Via};
use motorbench_options::{Form, baud_range};
use motorbench_text::describe::gim as describe;
use motorbench_text::t;

use super::descriptor::{Cabling, FamilyViews, Portrait};
use crate::page::monitor::ReadingSet;
use crate::page::settings::AddressField;
use crate::page::state::{Connection, Device};
use crate::page::widgets::{Button, Choice, Hindrance, NumberField, SeparateScope};

#[rustfmt::skip]
const FURTHER: &[Reading] = &[
    Temperature, MotorTemperature, CurrentQ, CurrentD, InputPower, OutputPower,
    CurrentA, CurrentB, CurrentC, CurrentAlpha, CurrentBeta, TargetCurrentQ, TargetCurrentD,
    VoltageQ, VoltageD, VoltageAlpha, VoltageBeta, ElectricalAngle, RotorAngle,
];

pub struct Gim;

impl FamilyViews for Gim {
    fn portrait(&self) -> Portrait {
        Portrait {
            kind: t!("gim-kind"),
            recognise: t!("gim-recognise"),
            adapter: t!("gim-adapter"),
            wiring: t!("gim-wiring"),
            cabling: Cabling::Bus { kind: "CAN", wires: ["H", "L"] },
        }
    }

    fn options(&self, form: RwSignal<Form>) -> AnyView {
        options(form).into_any()
    }

    fn offline_button(&self) -> Option<AnyView> {
        Some(view! { <backup_editor::Open /> }.into_any())
    }

    fn offline_view(&self) -> Option<AnyView> {
        Some(
            view! {
                <SeparateScope name="backup">
                    <backup_editor::BackupEditor />
                </SeparateScope>
            }
            .into_any(),
        )
    }

    fn readings(&self) -> ReadingSet {
        ReadingSet {
            key: &[Speed, Position, Torque, Voltage],
            further: FURTHER,
            charted: &[Speed, Position, Torque],
            fine: true,
        }
    }

    fn gentle_speed(&self) -> f64 {
        20.0
    }

    fn doubts(&self) -> &'static str {
        t!("gim-doubts")
    }

    fn region(&self, device: Device) -> Option<String> {
        Some(t!("gim-driver", id = device.address))
    }

    fn scan(&self, connection: Connection) -> Option<AnyView> {
        Some(view! { <bus::Scan bus=Bus::of(connection) /> }.into_any())
    }

    fn drive(&self, device: Device) -> AnyView {
        view! { <drive::Drive actuator=Actuator::of(device) /> }.into_any()
    }

    fn more(&self, device: Device) -> Option<AnyView> {
        Some(view! { <drive::More actuator=Actuator::of(device) /> }.into_any())
    }

    fn notes(&self, connection: Connection) -> AnyView {
        view! { <notes::Notes bus=Bus::of(connection) /> }.into_any()
    }

    fn clear_faults(&self, device: Device) -> AnyView {
        let actuator = Actuator::of(device);
        view! {
            <Button
                label=t!("faults-clear")
                hindrance=Hindrance::when(
                    move || device.faults().is_empty(),
                    t!("why-no-lasting-fault"),
                )
                on_press=move || actuator.act(Action::Order(Order::AcknowledgeFaults))
            />
        }
        .into_any()
    }

    fn tuning(&self, device: Device) -> Option<AnyView> {
        Some(view! { <tuning::Gains actuator=Actuator::of(device) /> }.into_any())
    }

    fn settings(&self, device: Device) -> AnyView {
        match device.connection.port.is_replay() {
            true => view! { <recorded::RecordedSettings device /> }.into_any(),
            false => view! { <settings::Settings actuator=Actuator::of(device) /> }.into_any(),
        }
    }
}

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
