//! The settings that were last read during a recording.

use leptos::prelude::*;
use motorbench_backup::Backup;
use motorbench_link::configuration::Item;
use motorbench_link::{Family, Register, gim};
use motorbench_recording::Recording;
use motorbench_text::{describe, t};

use super::actuator::Actuator;
use super::backup_file::save;
use super::geared::GearSetting;
use super::items::groups;
use crate::page::state::Device;
use crate::page::widgets::{Button, Card, Fact, Hindrance, iso_time};

fn recorded(device: Device, register: Register) -> Option<f64> {
    let look = |recording: &Recording| {
        let log = recording.ports.get(&device.connection.port.id.0)?;
        log.registers.get(&(device.address, register)).copied()
    };
    device.connection.timeline.watch(look)
}

fn firmware(device: Device) -> Option<u32> {
    recorded(device, gim::Register::Version.into()).map(|version| version as u32)
}

fn backup(Actuator { device, family, .. }: Actuator) -> Backup {
    let end =
        |recording: &Recording| iso_time(recording.wall_ms(recording.span.unwrap_or_default().to));
    let value = |item: Item| Some((item, recorded(device, item.register())?));
    Backup {
        family,
        saved: device.connection.timeline.peek(end).unwrap_or_default(),
        firmware: firmware(device),
        values: Item::all(family).into_iter().filter_map(value).collect(),
    }
}

#[component]
pub fn RecordedSettings(actuator: Actuator) -> impl IntoView {
    let Actuator { device, family, .. } = actuator;
    let gear = (family != Family::Gim).then(|| {
        view! {
            <Card title=t!("gim-section-gear")>
                <GearSetting actuator />
            </Card>
        }
    });
    let has_items = !Item::all(family).is_empty();
    view! {
        {gear}
        {has_items.then(|| view! { <Registers actuator device family /> })}
    }
}

#[component]
fn Registers(actuator: Actuator, device: Device, family: Family) -> impl IntoView {
    let fact = move |register: Register| {
        let value = Signal::derive(move || {
            recorded(device, register).map(|value| describe::register_value(register, value))
        });
        view! { <Fact label=describe::register_name(register) value /> }
    };
    let items = groups(family).into_iter();
    let items =
        items.map(|(title, items)| (title, items.into_iter().map(Item::register).collect()));
    let gains = gim::Gain::ALL.iter().map(|gain| gim::Register::Gain(*gain).into()).collect();
    let gains = (family == Family::Gim).then(|| (t!("gim-gains"), gains));
    let group = move |(title, registers): (&'static str, Vec<Register>)| {
        view! {
            <h3>{title}</h3>
            <dl class="figures tiles">{registers.into_iter().map(fact).collect_view()}</dl>
        }
    };
    view! {
        <Card title=t!("gim-recorded") class="whole">
            <div class="toolbar">
                <Button
                    label=t!("backup-save")
                    hindrance=Hindrance::when(
                        move || backup(actuator).values.is_empty(),
                        t!("why-not-recorded"),
                    )
                    on_press=move || save(&backup(actuator))
                />
                <p class="hint">{t!("gim-recorded-hint")}</p>
                <span class="hint">
                    {move || firmware(device).map(|version| describe::firmware(family, version))}
                </span>
            </div>
            {items.chain(gains).map(group).collect_view()}
        </Card>
    }
}
