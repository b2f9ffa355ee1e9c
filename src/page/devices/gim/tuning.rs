//! What is watched and changed while the motor runs.

use leptos::prelude::*;
use motorbench_link::Reading::{self, *};
use motorbench_link::Unit;
use motorbench_link::gim::{Action, Content, Gain, Indicator, Register, Setting, reading_of};
use motorbench_text::describe::{self, gim};
use motorbench_text::number::Range;
use motorbench_text::t;

use super::actuator::Actuator;
use crate::page::monitor::{Lanes, Readings};
use crate::page::widgets::{Checkbox, NumberField};

/// Those that the card does not show anyway.
#[rustfmt::skip]
const REMAINING: &[Reading] = &[
    CurrentA, CurrentB, CurrentC, CurrentAlpha, CurrentBeta, TargetCurrentQ, TargetCurrentD,
    VoltageQ, VoltageD, VoltageAlpha, VoltageBeta, ElectricalAngle, RotorAngle,
];

#[component]
pub fn Indicators(actuator: Actuator) -> impl IntoView {
    let switch = move |&indicator: &Indicator| {
        view! {
            <Checkbox
                label=describe::reading(reading_of(indicator))
                checked=Memo::new(move |_| {
                    actuator
                        .state
                        .read()
                        .as_ref()
                        .is_some_and(|state| state.fast.contains(&indicator))
                })
                on_change=move |fast: bool| actuator.act(Action::PollFast(indicator, fast))
            />
        }
    };
    view! {
        <Readings
            values=actuator.bus.connection.values
            address=actuator.id
            readings=REMAINING
            class="small"
            fine=true
        />
        <div class="stack live">
            <h3>{t!("gim-fast")}</h3>
            <p class="hint">{t!("gim-fast-hint")}</p>
            <div class="tiles">{Indicator::ALL.iter().map(switch).collect_view()}</div>
        </div>
    }
}

/// `on_staged` should show the staged edits.
#[component]
pub fn Gains(actuator: Actuator, #[prop(into)] on_staged: Callback<()>) -> impl IntoView {
    let field = move |&gain: &Gain| {
        let content = actuator.watch(move |state| state.content(Register::Gain(gain)));
        let value = Memo::new(move |_| content.get().and_then(Content::value));
        let default = actuator.watch(move |state| state.value(gain.default_item()));
        let hint = move || match actuator.has_old_firmware.get() {
            true => Some(t!("gim-unsupported").into()),
            false => gim::lack(content.get())
                .or(default.get().map(|value| t!("gim-gain-default", value))),
        };
        view! {
            <div>
                <NumberField
                    label=gim::gain(gain)
                    range=Range::whole(0, i32::MAX, Unit::None)
                    value
                    on_apply=move |value: f64| actuator.act(Action::SetGain(gain, value as u32))
                    disabled=Memo::new(move |_| {
                        value.read().is_none()
                            || !actuator.bus.connection.status.is_answering(actuator.id)
                    })
                    acts=true
                />
                <p class="hint">{hint}</p>
            </div>
        }
    };
    let changed = actuator.watch(|state| {
        let as_default = |gain: &Gain| {
            let (item, value) =
                (gain.default_item(), state.content(Register::Gain(*gain))?.value()?);
            Setting::new(item, value)
                .ok()
                .filter(|_| state.value(item).is_some_and(|default| default != value))
        };
        Some(Gain::ALL.iter().filter_map(as_default).collect::<Vec<_>>())
            .filter(|changed| !changed.is_empty())
    });
    let stage = move |_| {
        changed.get_untracked().into_iter().flatten().for_each(|setting| actuator.stage(setting));
        on_staged.run(());
    };
    view! {
        <div class="tiles">{Gain::ALL.iter().map(field).collect_view()}</div>
        <div class="toolbar">
            <button disabled=move || changed.read().is_none() on:click=stage>
                {t!("gim-save-defaults")}
            </button>
            <p class="hint">{t!("gim-gains-hint")}</p>
        </div>
        <Lanes
            connection=actuator.bus.connection
            address=actuator.id
            readings=&[Speed, Position, Torque]
        />
    }
}
