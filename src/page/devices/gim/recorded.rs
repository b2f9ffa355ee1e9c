//! The settings that were last read during a recording.

use leptos::prelude::*;
use motorbench_backup::Backup;
use motorbench_link::gim::{Gain, Item, Register};
use motorbench_recording::Recording;
use motorbench_text::describe::gim as describe;
use motorbench_text::t;

use super::backup_file::save;
use super::items::groups;
use crate::page::state::Device;
use crate::page::widgets::{Button, Card, Fact, Hindrance, iso_time};

fn recorded(device: Device, register: Register) -> Option<f64> {
    let look = |recording: &Recording| {
        let log = recording.ports.get(&device.connection.port.id.0)?;
        log.registers.get(&(device.address, register.into())).copied()
    };
    device.connection.timeline.watch(look)
}

fn backup(device: Device) -> Backup {
    let end =
        |recording: &Recording| iso_time(recording.wall_ms(recording.span.unwrap_or_default().to));
    let value = |item: &Item| Some((*item, recorded(device, Register::Item(*item))?));
    Backup {
        saved: device.connection.timeline.peek(end).unwrap_or_default(),
        firmware: recorded(device, Register::Version).map(|version| version as u32),
        values: Item::ALL.iter().filter_map(value).collect(),
    }
}

#[component]
pub fn RecordedSettings(device: Device) -> impl IntoView {
    let fact = move |register: Register| {
        let value = Signal::derive(move || {
            recorded(device, register).map(|value| describe::register_value(register, value))
        });
        view! { <Fact label=describe::register(register) value /> }
    };
    let items =
        groups().map(|(title, items)| (title, items.iter().copied().map(Register::Item).collect()));
    let gains = (t!("gim-gains"), Gain::ALL.iter().copied().map(Register::Gain).collect());
    let group = move |(title, registers): (&'static str, Vec<Register>)| {
        view! {
            <h3>{title}</h3>
            <dl class="figures tiles">{registers.into_iter().map(fact).collect_view()}</dl>
        }
    };
    let firmware = move || Some(describe::firmware(recorded(device, Register::Version)? as u32));
    view! {
        <Card title=t!("gim-recorded") class="whole">
            <div class="toolbar">
                <Button
                    label=t!("backup-save")
                    hindrance=Hindrance::when(
                        move || backup(device).values.is_empty(),
                        t!("why-not-recorded"),
                    )
                    on_press=move || save(&backup(device))
                />
                <p class="hint">{t!("gim-recorded-hint")}</p>
                <span class="hint">{firmware}</span>
            </div>
            {items.into_iter().chain([gains]).map(group).collect_view()}
        </Card>
    }
}
