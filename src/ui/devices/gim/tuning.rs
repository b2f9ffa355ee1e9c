//! What is watched and changed while the motor runs.

use motorbench::describe::{self, gim};
use motorbench::number::Range;
use motorbench::text::gim as t;
use motorbench_link::Reading::{self, *};
use motorbench_link::gim::{Action, Content, Gain, Indicator, Register, Setting, reading_of};

use super::unit::Unit;
use crate::ui::lean::prelude::*;
use crate::ui::monitor::{Chart, Readings};
use crate::ui::widgets::{Checkbox, NumberField};

/// Those that the card does not show anyway.
#[rustfmt::skip]
const REMAINING: &[Reading] = &[
    CurrentA, CurrentB, CurrentC, CurrentAlpha, CurrentBeta, TargetCurrentQ, TargetCurrentD,
    VoltageQ, VoltageD, VoltageAlpha, VoltageBeta, ElectricalAngle, RotorAngle,
];

#[component]
pub fn Indicators(unit: Unit) -> AnyView {
    let switch = move |&indicator: &Indicator| {
        view! {
            <Checkbox
                label=describe::reading(reading_of(indicator))
                checked=Memo::new(move || unit.state.read().as_ref().is_some_and(|state| state.fast.contains(&indicator)))
                on_change=move |fast: bool| unit.act(Action::PollFast(indicator, fast))
            />
        }
    };
    view! {
        <Readings connection=unit.bus.connection address=unit.id readings=REMAINING class="small" fine=true />
        <div class="stack live">
            <h3>{t::fast()}</h3>
            <p class="hint">{t::fast_hint()}</p>
            <div class="tiles">{Indicator::ALL.iter().map(switch).collect::<Vec<_>>()}</div>
        </div>
    }
}

/// `on_staged` should show the staged edits.
#[component]
pub fn Gains(unit: Unit, #[prop(into)] on_staged: Callback<()>) -> AnyView {
    let field = move |&gain: &Gain| {
        let content = unit.watch(move |state| state.content(Register::Gain(gain)));
        let value = Memo::new(move || content.get().and_then(Content::value));
        let default = unit.watch(move |state| state.value(gain.default_item()));
        let hint = move || match unit.has_old_firmware.get() {
            true => Some(t::unsupported().into()),
            false => gim::lack(content.get()).or(default.get().map(t::gain_default)),
        };
        view! {
            <div>
                <NumberField
                    label=gim::gain(gain)
                    range=Range::whole(0, i32::MAX, "")
                    value
                    on_apply=move |value: f64| unit.act(Action::SetGain(gain, value as u32))
                    disabled=Memo::new(move || value.read().is_none() || !unit.bus.connection.is_answering(unit.id))
                    acts=true
                />
                <p class="hint">{hint}</p>
            </div>
        }
    };
    let changed = unit.watch(|state| {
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
        changed.get_untracked().into_iter().flatten().for_each(|setting| unit.stage(setting));
        on_staged.run(());
    };
    view! {
        <div class="tiles">{Gain::ALL.iter().map(field).collect::<Vec<_>>()}</div>
        <div class="toolbar">
            <button disabled=move || changed.read().is_none() on:click=stage>{t::save_defaults()}</button>
            <p class="hint">{t::gains_hint()}</p>
        </div>
        <Chart connection=unit.bus.connection address=unit.id readings=&[Speed, Position, Torque] />
    }
}
