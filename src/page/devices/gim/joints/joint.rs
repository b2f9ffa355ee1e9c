//! One joint's name, zero, direction and limits.

use std::f64::consts::TAU;

use leptos::prelude::*;
use motorbench_backup::setup::Joint;
use motorbench_link::actuator::Placement;
use motorbench_link::{Family, Reading, Unit, Verb};
use motorbench_text::describe::{self, Tone};
use motorbench_text::number::Range;
use motorbench_text::t;
use motorbench_text::units::Conversion;

use super::name::NameField;
use super::pose::StandsAt;
use crate::page::devices::gim::actuator::Actuator;
use crate::page::drive::{unless_idle, while_armed};
use crate::page::widgets::{
    Button, Checkbox, Confirm, Hindrance, NoteWhile, NumberField, revealed,
};

/// A field shows fewer digits for a wider range.
fn angles() -> Range {
    Conversion::field_range(-100.0 * TAU, 100.0 * TAU, 0.001, Unit::Radian)
}

#[derive(Clone, Copy)]
struct Editor {
    actuator: Actuator,
    joint: Memo<Option<Joint>>,
    /// Why the last change was not made.
    refusal: RwSignal<Option<String>>,
}

impl Editor {
    fn placement(self) -> Placement {
        self.joint.read().as_ref().map(|joint| joint.placement).unwrap_or_default()
    }

    fn change(self, edit: impl FnOnce(&mut Joint)) {
        let misfit = self.actuator.machine.change(self.actuator.device, edit).err();
        self.refusal.set(misfit.as_ref().map(describe::joint::misfit));
    }

    fn place(self, edit: impl FnOnce(Placement) -> Placement) {
        match edit(untrack(|| self.placement())).check() {
            Ok(placement) => self.change(|joint| joint.placement = placement),
            Err(refusal) => self.refusal.set(Some(describe::refusal(refusal))),
        }
    }

    fn unless_steady(self) -> Hindrance {
        let actuator = self.actuator;
        let is_steady = actuator.watch_joint(|joint| Some(joint.is_steady));
        unless_idle(actuator.device)
            .or_when(move || actuator.lacks_gear_ratio(), t!("why-no-gear-ratio"))
            .or_when(move || is_steady.get() != Some(true), t!("why-unsteady"))
    }
}

#[component]
pub fn JointSettings(actuator: Actuator) -> impl IntoView {
    let Actuator { machine, device, .. } = actuator;
    let joint = Memo::new(move |_| machine.joint(device));
    let editor = Editor { actuator, joint, refusal: RwSignal::default() };
    let name = Memo::new(move |_| joint.get().map(|joint| joint.name).unwrap_or_default());
    let rename = move |event| {
        let name = event_target_value(&event).trim().to_owned();
        editor.change(|joint| joint.name = name);
    };
    let has_lost_pose = actuator.watch_joint(|joint| Some(joint.has_lost_pose));
    let reckoning = actuator.watch_joint(|joint| Some(joint.reckoning));
    let zero = move || editor.placement().under(reckoning.get().unwrap_or_default()).zero;
    let twin = || view! { <p class="note warning">{t!("joint-id-on-other-port")}</p> };
    view! {
        <Show when=move || joint.read().is_some() fallback=twin>
            <Show when=move || has_lost_pose.get() == Some(true)>
                <StandsAt device range=angles() />
            </Show>
            <div class="row">
                <NameField value=name on:change=rename />
                <fieldset
                    class="row"
                    disabled=move || device.is_armed()
                    title=move || device.is_armed().then(|| t!("why-armed"))
                >
                    <Checkbox
                        label=t!("joint-reversed")
                        checked=Signal::derive(move || editor.placement().is_reversed)
                        on_change=move |is_reversed: bool| {
                            editor.place(|it| it.directed(is_reversed))
                        }
                    />
                </fieldset>
            </div>
            <div class="toolbar">
                <ZeroHere editor />
                <p class="hint">{move || describe::joint::zero(zero())}</p>
            </div>
            <div class="row joint-limits">
                <Bound editor is_lowest=true />
                <Bound editor is_lowest=false />
            </div>
            <div role="alert" node_ref=revealed(move || editor.refusal.read().is_some())>
                <NoteWhile tone=Tone::Warning says=move || editor.refusal.get().map(Into::into) />
            </div>
            <p class="hint">{t!("joint-limits-hint")}</p>
        </Show>
    }
}

#[component]
fn ZeroHere(editor: Editor) -> impl IntoView {
    let actuator @ Actuator { device, family, .. } = editor.actuator;
    let zero = move || {
        if family == Family::Gim {
            actuator.take_backup();
        }
        device.tell(Verb::Zero);
    };
    view! {
        <Confirm
            label=t!("joint-zero")
            confirm=t!("joint-zero-confirm")
            consequence=Memo::new(move |_| describe::joint::zero_consequence(
                family,
                editor.placement(),
            ))
            hindrance=actuator.cannot_write().or(editor.unless_steady())
            on_confirm=zero
        />
    }
}

#[component]
fn Bound(editor: Editor, is_lowest: bool) -> impl IntoView {
    let device = editor.actuator.device;
    let (label, take, remove) = match is_lowest {
        true => (t!("joint-lowest"), t!("joint-lowest-here"), t!("joint-lowest-remove")),
        false => (t!("joint-highest"), t!("joint-highest-here"), t!("joint-highest-remove")),
    };
    let value = Memo::new(move |_| {
        let Placement { lowest, highest, .. } = editor.placement();
        if is_lowest { lowest } else { highest }
    });
    let set = move |limit: Option<f64>| {
        editor.place(|placement| match is_lowest {
            true => Placement { lowest: limit, ..placement },
            false => Placement { highest: limit, ..placement },
        })
    };
    let position = move || device.connection.values.live(device.address, Reading::Position);
    view! {
        <div class="buttons">
            <NumberField
                label
                range=angles()
                value
                on_apply=move |limit: f64| set(Some(limit))
                hindrance=while_armed(device)
            />
            <Button
                label=take
                hindrance=editor
                    .unless_steady()
                    .or_when(move || position().is_none(), t!("why-no-position"))
                on_press=move || untrack(position).into_iter().for_each(|here| set(Some(here)))
            />
            <Button
                class="quiet"
                label=remove
                hindrance=while_armed(device)
                    .or_when(move || value.read().is_none(), t!("why-no-limit"))
                on_press=move || set(None)
            />
        </div>
    }
}
