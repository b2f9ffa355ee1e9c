//! The configuration items, as a driver, a backup and a recording all show them.

use std::f64::consts::TAU;

use leptos::prelude::*;
use motorbench_link::configuration::{Item, Setting};
use motorbench_link::{Family, Unit, Via, gdz, gim};
use motorbench_text::describe::configuration as describe;
use motorbench_text::number::Range;
use motorbench_text::t;
use motorbench_text::units::Conversion;

use crate::page::widgets::{Hindrance, NumberField};

const COUNTS_PER_TURN: f64 = 65536.0;

#[rustfmt::skip]
fn gim_groups() -> [(&'static str, &'static [gim::Item]); 6] {
    use gim::Item::*;
    [
        (t!("gim-group-motor"), &[PolePairs, RatedCurrent, RatedVoltage, MaxSpeed,
            Resistance, Inductance, BackEmf, TorqueConstant]),
        (t!("gim-group-shaft"), &[GearRatio, ZeroPosition, PowerOffPosition]),
        (t!("gim-group-protection"), &[Overvoltage, Undervoltage, Overtemperature]),
        (t!("gim-group-gains"), &[CurrentKp, CurrentKi, SpeedKp, SpeedKi,
            PositionKp, PositionKi, PositionKd, FluxKp, FluxKi]),
        (t!("gim-group-board"), &[PwmFrequency, ShuntResistance, AmplifierGain]),
        (t!("gim-group-link"), &[CanId, HostId, CanBitrate, CanProtocol]),
    ]
}

#[rustfmt::skip]
fn gdz_groups() -> [(&'static str, &'static [gdz::Item]); 5] {
    use gdz::Item::*;
    [
        (t!("gim-group-motor"), &[PolePairs, Resistance, Inductance, TorqueConstant, GearRatio]),
        (t!("gdz-group-loops"), &[PositionKp, PositionKi, TopSpeed, SpeedKp, SpeedKi, TopCurrent]),
        (t!("gim-group-protection"), &[MaxVoltage, VoltageTime, MaxBusCurrent, CurrentTime,
            MaxTemperature, TemperatureTime]),
        (t!("gdz-group-encoder"), &[EncoderType, EncoderReversed, SecondEncoder, SpeedFilter]),
        (t!("gim-group-link"), &[Address, SerialRate, CanRate, Canopen]),
    ]
}

pub fn groups(family: Family) -> Vec<(&'static str, Vec<Item>)> {
    fn widen<Own: Copy>(
        groups: &[(&'static str, &[Own])],
        item: fn(Own) -> Item,
    ) -> Vec<(&'static str, Vec<Item>)> {
        groups
            .iter()
            .map(|(title, own)| (*title, own.iter().copied().map(item).collect()))
            .collect()
    }
    match family {
        Family::Gim => widen(&gim_groups(), Item::Gim),
        Family::Gdz => widen(&gdz_groups(), Item::Gdz),
        _ => Vec::new(),
    }
}

#[component]
pub fn ItemGroups(family: Family, field: Callback<Item, AnyView>) -> impl IntoView {
    let group = move |(title, items): (&'static str, Vec<Item>)| {
        view! {
            <h3>{title}</h3>
            <div class="tiles wide">{items.iter().map(|item| field.run(*item)).collect_view()}</div>
        }
    };
    view! { <div class="stack">{groups(family).into_iter().map(group).collect_view()}</div> }
}

/// The field keeps the driver's unit, so this says what that is in the user's.
fn equivalent(item: Item, value: f64) -> Option<String> {
    let amount = match item {
        Item::Gim(gim::Item::ZeroPosition | gim::Item::PowerOffPosition) => {
            Conversion::of(Unit::Radian).amount(value * TAU / COUNTS_PER_TURN, 3)
        }
        _ => Some(Conversion::of(item.unit()))
            .filter(|conversion| conversion.changes_anything())?
            .amount(value, 0),
    };
    Some(t!("gim-equivalent", amount))
}

#[component]
pub fn ItemField(
    item: Item,
    value: Memo<Option<f64>>,
    #[prop(into)] is_edited: Signal<bool>,
    /// What is wrong with the value, or why there is none.
    #[prop(into)]
    lack: Signal<Option<String>>,
    /// Old firmware may count in other units.
    #[prop(optional, into)]
    is_unit_doubtful: Signal<bool>,
    #[prop(optional)] hindrance: Hindrance,
    /// The way to the driver, which bounds its IDs. A backup has none.
    #[prop(optional)]
    via: Option<Via>,
    on_edit: Callback<Setting>,
) -> impl IntoView {
    let [min, max] = item.limits(via);
    let range = if item.is_float() {
        Range::float(min, max, item.unit())
    } else {
        Range::whole(min, max, item.unit())
    };
    let marks = [
        (!item.is_writable(), t!("gim-read-only")),
        (item.needs_reboot(), t!("gim-after-reboot")),
        (item.cuts_link(), t!("gim-cuts-link")),
    ];
    let mark = marks.into_iter().find(|(applies, _)| *applies).map(|(_, mark)| {
        view! {
            <span class="badge plain">{mark}</span>
            " "
        }
    });
    let equivalent = move || equivalent(item, value.get().filter(|_| !is_unit_doubtful.get())?);
    view! {
        <div class="item" class:edited=is_edited>
            <NumberField
                label=describe::item(item)
                range
                value
                on_apply=move |value: f64| {
                    Setting::new(item, value).into_iter().for_each(|setting| on_edit.run(setting))
                }
                hindrance=hindrance.or_when(move || !item.is_writable(), t!("gim-read-only"))
            />
            {move || lack.get().map(|lack| view! { <p class="lack">{lack}</p> })}
            <p class="hint">{mark} {describe::item_help(item)} " " {equivalent}</p>
        </div>
    }
}
