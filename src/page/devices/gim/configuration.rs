use std::f64::consts::TAU;

use leptos::prelude::*;
use motorbench_link::gim::Item::{self, *};
use motorbench_link::gim::{Action, Register, Setting, cuts_link};
use motorbench_text::describe::gim as describe;
use motorbench_text::number::{self, Range};
use motorbench_text::t;

use super::actuator::Actuator;
use super::writes::{Change, WriteButton, WriteReport};
use crate::page::widgets::NumberField;

#[rustfmt::skip]
fn groups() -> [(&'static str, &'static [Item]); 6] {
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

#[component]
pub fn Configuration(actuator: Actuator) -> impl IntoView {
    let staged = Memo::new(move |_| Vec::from_iter(actuator.staged.read().values().copied()));
    let group = move |(title, items): (&'static str, &'static [Item])| {
        view! {
            <h3>{title}</h3>
            <div class="tiles wide">
                {items.iter().map(|&item| view! { <ItemField actuator item /> }).collect_view()}
            </div>
        }
    };
    view! {
        <div class="toolbar">
            <button
                disabled=move || !actuator.bus.connection.status.is_answering(actuator.id)
                on:click=move |_| actuator.act(Action::Reload)
            >
                {t!("gim-reload")}
            </button>
            <p class="hint">{t!("gim-configuration-hint")}</p>
        </div>
        <WriteReport actuator />
        {groups().map(group)}
        <Show when=move || !staged.read().is_empty()>
            <div class="staged">
                <h3>{t!("gim-staged")}</h3>
                <ul class="changes">
                    {move || {
                        staged
                            .get()
                            .into_iter()
                            .map(|setting| {
                                view! {
                                    <li>
                                        <span>{describe::item(setting.item())}</span>
                                        <Change actuator setting />
                                    </li>
                                }
                            })
                            .collect_view()
                    }}
                </ul>
                <div class="buttons">
                    <WriteButton actuator label=t!("gim-write") settings=staged />
                    <button on:click=move |_| {
                        actuator.staged.write().clear()
                    }>{t!("gim-discard")}</button>
                </div>
            </div>
        </Show>
    }
}

#[component]
fn ItemField(actuator: Actuator, item: Item) -> impl IntoView {
    let [min, max] = item.limits();
    let range = if item.is_float() {
        Range::float(min, max, item.into())
    } else {
        Range::whole(min, max, item.into())
    };
    let content = actuator.watch(move |state| state.content(Register::Item(item)));
    let staged =
        Memo::new(move |_| actuator.staged.read().get(&item).map(|setting| setting.value()));
    let value = Memo::new(move |_| staged.get().or(content.get()?.value()));
    let marks = [
        (!item.is_writable(), t!("gim-read-only")),
        (item.needs_reboot(), t!("gim-after-reboot")),
        (cuts_link(item), t!("gim-cuts-link")),
    ];
    let mark = marks.into_iter().find(|(applies, _)| *applies).map(|(_, mark)| {
        view! {
            <span class="badge plain">{mark}</span>
            " "
        }
    });
    let in_radians = move || {
        // Old firmware may count otherwise.
        let is_angle =
            matches!(item, ZeroPosition | PowerOffPosition) && !actuator.has_old_firmware.get();
        let counts = value.get().filter(|_| is_angle)?;
        Some(t!("gim-in-radians", angle = number::format(counts * TAU / 65536.0, 3)))
    };
    view! {
        <div class="item" class:edited=move || staged.read().is_some()>
            <NumberField
                label=describe::item(item)
                range
                value
                on_apply=move |value: f64| {
                    Setting::new(item, value)
                        .into_iter()
                        .for_each(|setting| actuator.stage(setting))
                }
                disabled=Memo::new(move |_| {
                    !item.is_writable()
                        || !content.get().is_some_and(|content| content.can_be_replaced())
                })
            />
            {move || describe::lack(content.get()).map(|lack| view! { <p class="lack">{lack}</p> })}
            <p class="hint">{mark} {describe::item_help(item)} " " {in_radians}</p>
        </div>
    }
}
