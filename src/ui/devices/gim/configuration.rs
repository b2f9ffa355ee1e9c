use std::f64::consts::TAU;

use motorbench::describe::gim as describe;
use motorbench::number::{self, Range};
use motorbench::text::gim as t;
use motorbench_link::gim::Item::{self, *};
use motorbench_link::gim::{Action, Register, Setting, cuts_link};

use super::unit::Unit;
use super::writes::{Change, WriteButton, WriteReport};
use crate::ui::lean::prelude::*;
use crate::ui::widgets::NumberField;

#[rustfmt::skip]
fn groups() -> [(&'static str, &'static [Item]); 6] {
    [
        (t::group_motor(), &[PolePairs, RatedCurrent, RatedVoltage, MaxSpeed, Resistance, Inductance, BackEmf, TorqueConstant]),
        (t::group_shaft(), &[GearRatio, ZeroPosition, PowerOffPosition]),
        (t::group_protection(), &[Overvoltage, Undervoltage, Overtemperature]),
        (t::group_gains(), &[CurrentKp, CurrentKi, SpeedKp, SpeedKi, PositionKp, PositionKi, PositionKd, FluxKp, FluxKi]),
        (t::group_board(), &[PwmFrequency, ShuntResistance, AmplifierGain]),
        (t::group_link(), &[CanId, HostId, CanBitrate, CanProtocol]),
    ]
}

#[component]
pub fn Configuration(unit: Unit) -> AnyView {
    let staged = Memo::new(move || Vec::from_iter(unit.staged.read().values().copied()));
    let group = move |(title, items): (&'static str, &'static [Item])| {
        view! {
            <h3>{title}</h3>
            <div class="tiles wide">{items.iter().map(|&item| view! { <ItemField unit item /> }).collect::<Vec<_>>()}</div>
        }
    };
    view! {
        <div class="toolbar">
            <button disabled=move || !unit.bus.connection.is_answering(unit.id) on:click=move |_| unit.act(Action::Reload)>{t::reload()}</button>
            <p class="hint">{t::configuration_hint()}</p>
        </div>
        <WriteReport unit />
        {groups().map(group)}
        <Show when=move || !staged.read().is_empty()>
            <div class="staged">
                <h3>{t::staged()}</h3>
                <ul class="changes">
                    {move || staged.get().into_iter().map(|setting| view! { <li><span>{describe::item(setting.item())}</span><Change unit setting /></li> }).collect::<Vec<_>>()}
                </ul>
                <div class="buttons">
                    <WriteButton unit label=t::write() settings=staged />
                    <button on:click=move |_| unit.staged.write().clear()>{t::discard()}</button>
                </div>
            </div>
        </Show>
    }
}

#[component]
fn ItemField(unit: Unit, item: Item) -> AnyView {
    let [min, max] = item.limits();
    let range = if item.is_float() {
        Range::float(min, max, item.unit())
    } else {
        Range::whole(min, max, item.unit())
    };
    let content = unit.watch(move |state| state.content(Register::Item(item)));
    let staged = Memo::new(move || unit.staged.read().get(&item).map(|setting| setting.value()));
    let value = Memo::new(move || staged.get().or(content.get()?.value()));
    let marks = [
        (!item.is_writable(), t::read_only()),
        (item.needs_reboot(), t::after_reboot()),
        (cuts_link(item), t::cuts_link()),
    ];
    let mark = marks
        .into_iter()
        .find(|(applies, _)| *applies)
        .map(|(_, mark)| view! { <span class="badge plain">{mark}</span> " " });
    let in_radians = move || {
        // Old firmware may count otherwise.
        let is_angle =
            matches!(item, ZeroPosition | PowerOffPosition) && !unit.has_old_firmware.get();
        let counts = value.get().filter(|_| is_angle)?;
        Some(t::in_radians(number::format(counts * TAU / 65536.0, 3)))
    };
    view! {
        <div class="item" class:edited=move || staged.read().is_some()>
            <NumberField
                label=describe::item(item)
                range
                value
                on_apply=move |value: f64| Setting::new(item, value).into_iter().for_each(|setting| unit.stage(setting))
                disabled=Memo::new(move || !item.is_writable() || !content.get().is_some_and(|content| content.can_be_replaced()))
            />
            {move || describe::lack(content.get()).map(|lack| view! { <p class="lack">{lack}</p> })}
            <p class="hint">{mark} {describe::item_help(item)} " " {in_radians}</p>
        </div>
    }
}
