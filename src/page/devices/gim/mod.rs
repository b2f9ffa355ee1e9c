//! GIMs on a bus, whichever driver they have.

mod actuator;
mod backup_editor;
mod backup_file;
mod backups;
mod bus;
mod classic;
mod configuration;
mod drive;
mod geared;
mod items;
mod jobs;
mod joints;
mod limits;
mod options;
mod recorded;
mod remembered_limits;
mod restore_all;
mod settings;
mod writes;

use actuator::Actuator;
use bus::Bus;
use leptos::prelude::*;
use motorbench_link::Reading::{self, *};
use motorbench_link::run::Channel;
use motorbench_link::{Family, Verb};
use motorbench_options::Form;
use motorbench_text::{describe, t};

use super::descriptor::{Cabling, FamilyViews, Portrait};
use crate::page::monitor::ReadingSet;
use crate::page::state::{Connection, Device, Machine};
use crate::page::widgets::{Button, Card, Hindrance, SeparateScope};

#[rustfmt::skip]
const FURTHER: &[Reading] = &[
    Temperature, MotorTemperature, CurrentQ, CurrentD, InputPower, OutputPower,
    CurrentA, CurrentB, CurrentC, CurrentAlpha, CurrentBeta, TargetCurrentQ, TargetCurrentD,
    VoltageQ, VoltageD, VoltageAlpha, VoltageBeta, ElectricalAngle, RotorAngle,
];

pub struct Gim(pub Family);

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
        view! { <options::Options form /> }.into_any()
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
        let (key, further): (&[Reading], &[Reading]) = match self.0 {
            Family::Odrive => (
                &[Speed, Position, CurrentQ, Voltage],
                &[Temperature, TargetCurrentQ, BatteryCurrent, InputPower, RotorAngle],
            ),
            Family::Gdz => (
                &[Speed, Position, Torque, Voltage],
                &[Temperature, CurrentQ, BatteryCurrent, InputPower, RotorAngle],
            ),
            _ => (&[Speed, Position, Torque, Voltage], FURTHER),
        };
        ReadingSet { key, further, charted: &key[..3], fine: true }
    }

    fn gentle_speed(&self) -> f64 {
        20.0
    }

    fn doubts(&self) -> &'static str {
        match self.0 {
            Family::Gdz => t!("gdz-doubts"),
            Family::Odrive => t!("odrive-doubts"),
            _ => t!("gim-doubts"),
        }
    }

    fn region(&self, device: Device) -> Option<String> {
        Some(t!("gim-driver", id = device.address))
    }

    fn scan(&self, connection: Connection) -> Option<AnyView> {
        let scan = || view! { <bus::Scan bus=Bus::of(connection) family=self.0 /> }.into_any();
        (!self.0.descriptor().announces_itself).then(scan)
    }

    fn cannot_arm(&self, device: Device, channel: Channel, machine: Machine) -> Option<String> {
        drive::cannot_arm(device, channel, machine)
    }

    fn arm(&self, device: Device, channel: Channel) {
        device.tell(Verb::arm(channel));
    }

    fn row_reading(&self) -> Option<Reading> {
        Some(Position)
    }

    fn drive(&self, device: Device) -> AnyView {
        view! { <drive::Drive actuator=Actuator::of(device) /> }.into_any()
    }

    fn more(&self, device: Device) -> Option<AnyView> {
        Some(view! { <drive::More actuator=Actuator::of(device) /> }.into_any())
    }

    fn notes(&self, connection: Connection) -> AnyView {
        let bus = Bus::of(connection);
        bus.remember_place();
        let own = match self.0 {
            Family::Gim => view! { <classic::Notes bus /> }.into_any(),
            _ => view! { <geared::Notes bus /> }.into_any(),
        };
        let pose = view! { <joints::PoseNote connection /> };
        (own, pose, view! { <joints::ElsewhereNote connection /> }).into_any()
    }

    fn question(&self, device: Device) -> Option<AnyView> {
        let question =
            || view! { <geared::GearQuestion actuator=Actuator::of(device) /> }.into_any();
        (self.0 != Family::Gim).then(question)
    }

    fn about(&self, device: Device) -> Option<AnyView> {
        let actuator = Actuator::of(device);
        let identity = Memo::new(move |_| {
            describe::identity(device.connection.status.detail.read().as_ref()?, device.address)
        });
        let activity = Memo::new(move |_| actuator.driver.read().as_ref()?.activity);
        let card = view! {
            <Card title=t!("gim-kind-of-driver")>
                <p>{move || identity.get().unwrap_or_else(|| t!("gim-reading").into())}</p>
                <p class="hint">{move || activity.get().map(describe::geared::activity)}</p>
            </Card>
        };
        Some(card.into_any())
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
                on_press=move || actuator.clear_faults()
            />
        }
        .into_any()
    }

    fn tuning(&self, device: Device) -> Option<AnyView> {
        let actuator = Actuator::of(device);
        Some(match self.0 {
            Family::Gim => view! { <classic::Gains actuator /> }.into_any(),
            _ => view! { <geared::Gains actuator /> }.into_any(),
        })
    }

    fn settings(&self, device: Device) -> AnyView {
        match device.connection.port.is_replay() {
            true => {
                view! { <recorded::RecordedSettings actuator=Actuator::of(device) /> }.into_any()
            }
            false => view! { <settings::Settings actuator=Actuator::of(device) /> }.into_any(),
        }
    }
}
