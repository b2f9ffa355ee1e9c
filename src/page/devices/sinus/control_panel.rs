use leptos::either::Either;
use leptos::prelude::*;
use motorbench_link::Unit;
use motorbench_link::sinus::{Command, PanelChange, PanelScale, PanelState, Ramp};
use motorbench_text::number::Range;
use motorbench_text::t;

use super::Sinus;
use crate::page::widgets::{Confirm, NumberField, Setpoint};

#[component]
pub fn ControlPanel(sinus: Sinus, armed: Memo<bool>) -> impl IntoView {
    let state = Memo::new(move |_| sinus.detail.get()?.panel);
    let flag =
        move |pick: fn(PanelState) -> bool| Memo::new(move |_| state.get().is_some_and(pick));
    let value = move |pick: fn(PanelState) -> f64| Memo::new(move |_| state.get().map(pick));
    let currents = move |limit: fn(PanelScale) -> f64| {
        Memo::new(move |_| match state.get().map(|state| state.scale) {
            Some(scale) if scale.in_percent => {
                Range::continuous(0.0, limit(scale), 0.1, Unit::Percent)
            }
            scale => Range::continuous(0.0, scale.map_or(0.0, limit), 0.1, Unit::Ampere),
        })
    };
    let change = move |change: PanelChange| sinus.command(Command::Panel(change));
    let set = move |make: fn(f64) -> PanelChange| move |value: f64| change(make(value));

    let (running, reverse, brake) =
        (flag(|state| state.running), flag(|state| state.reverse), flag(|state| state.brake));
    let turning = Memo::new(move |_| sinus.detail.get().is_none_or(|detail| detail.turning));
    let unknown = Memo::new(move |_| state.read().is_none());
    let disarmed = Memo::new(move |_| !armed.get());
    let locked = Memo::new(move |_| disarmed.get() || running.get());

    let ramp = move |label: &'static str,
                     pick: fn(PanelState) -> f64,
                     make: fn(Ramp) -> PanelChange| {
        let apply =
            move |rate: f64| Ramp::nearest(rate).into_iter().for_each(|ramp| change(make(ramp)));
        let range = Range::whole(Ramp::MIN.get(), Ramp::MAX.get(), Unit::None);
        let value = value(pick);
        view! { <NumberField label range value on_apply=apply disabled=unknown acts=true /> }
    };
    let needs_asking = Memo::new(move |_| turning.get() && !brake.get());
    let brake_control = move || match needs_asking.get() {
        true => Either::Left(view! {
            <Confirm
                label=t!("sinus-brake")
                confirm=t!("sinus-brake-confirm")
                consequence=t!("sinus-brake-consequence")
                disabled=locked
                on_confirm=move || change(PanelChange::BrakeWhileTurning)
            />
        }),
        false => Either::Right(view! {
            <button
                aria-pressed=move || brake.get().to_string()
                disabled=locked
                on:click=move |_| change(PanelChange::Brake(!brake.get_untracked()))
            >
                {t!("sinus-brake")}
            </button>
        }),
    };
    view! {
        <Setpoint
            label=t!("sinus-speed")
            slider=t!("sinus-speed-slider")
            range=Memo::new(move |_| sinus.speeds().unwrap_or(Range::whole(0, 0, Unit::Rpm)))
            rest=Some(0.0)
            value=value(|state| state.speed)
            on_apply=set(PanelChange::Speed)
            disabled=disarmed
        />
        <div class="buttons">
            <button
                disabled=move || locked.get() || brake.get()
                on:click=move |_| change(PanelChange::Run(true))
            >
                {t!("sinus-start")}
            </button>
            <button
                disabled=move || !running.get()
                on:click=move |_| change(PanelChange::Run(false))
            >
                {t!("sinus-stop")}
            </button>
            <button
                aria-pressed=move || reverse.get().to_string()
                disabled=move || locked.get() || turning.get()
                on:click=move |_| change(PanelChange::Reverse(!reverse.get_untracked()))
            >
                {t!("sinus-reverse")}
            </button>
            {brake_control}
        </div>
        <Setpoint
            label=t!("sinus-motor-current")
            slider=t!("sinus-motor-current-slider")
            range=currents(|scale| scale.motor_current)
            rest=None
            value=value(|state| state.motor_current)
            on_apply=set(PanelChange::MotorCurrent)
            disabled=unknown
        />
        <Setpoint
            label=t!("sinus-regen-current")
            slider=t!("sinus-regen-current-slider")
            range=currents(|scale| scale.regen_current)
            rest=None
            value=value(|state| state.regen_current)
            on_apply=set(PanelChange::RegenCurrent)
            disabled=unknown
        />
        <div class="pairs">
            {ramp(
                t!("sinus-acceleration"),
                |state| state.acceleration.get().into(),
                PanelChange::Acceleration,
            )}
            {ramp(
                t!("sinus-deceleration"),
                |state| state.deceleration.get().into(),
                PanelChange::Deceleration,
            )}
        </div>
        <p class="hint">
            {move || {
                state
                    .get()
                    .is_some_and(|state| state.scale.in_percent)
                    .then(|| t!("sinus-panel-percent"))
            }} " " {t!("sinus-panel-hint")}
        </p>
    }
}
