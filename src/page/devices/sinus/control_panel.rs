use leptos::either::Either;
use leptos::prelude::*;
use motorbench_link::sinus::{Command, PanelScale, PanelState, Ramp, Switch};
use motorbench_link::{Limit, Unit, Verb};
use motorbench_text::number::Range;
use motorbench_text::t;

use super::Sinus;
use crate::page::drive::unless_armed;
use crate::page::widgets::{Button, Confirm, Hindrance, NumberField, Setpoint};

impl Sinus {
    fn panel(self) -> Option<PanelState> {
        self.detail.get()?.panel
    }

    fn panel_flag(self, pick: fn(PanelState) -> bool) -> Memo<bool> {
        Memo::new(move |_| self.panel().is_some_and(pick))
    }

    fn panel_value(self, pick: fn(PanelState) -> f64) -> Memo<Option<f64>> {
        Memo::new(move |_| self.panel().map(pick))
    }

    fn set_speed(self, speed: f64) {
        self.panel_channel().inspect(|channel| self.device.tell(Verb::set(*channel, speed)));
    }

    fn limit(self, limit: Limit) {
        self.device.tell(Verb::Limit(limit));
    }

    fn switch(self, switch: Switch) {
        self.command(Command::Switch(switch));
    }

    fn unless_halted(self) -> Hindrance {
        let is_running = self.panel_flag(|state| state.running);
        unless_armed(self.device).or_when(move || is_running.get(), t!("why-started"))
    }
}

#[component]
pub fn StartAndHalt(sinus: Sinus) -> impl IntoView {
    let (is_running, is_braked) =
        (sinus.panel_flag(|state| state.running), sinus.panel_flag(|state| state.brake));
    view! {
        <Button
            label=t!("sinus-start")
            hindrance=sinus.unless_halted().or_when(move || is_braked.get(), t!("why-braked"))
            on_press=move || sinus.switch(Switch::Run(true))
        />
        <Button
            label=t!("drive-halt")
            ignores_fields=true
            hindrance=Hindrance::when(move || !is_running.get(), t!("why-not-started"))
            on_press=move || sinus.switch(Switch::Run(false))
        />
    }
}

#[component]
pub fn PanelSpeed(sinus: Sinus) -> impl IntoView {
    view! {
        <Setpoint
            label=t!("sinus-speed")
            slider=t!("sinus-speed-slider")
            range=Memo::new(move |_| sinus.speeds().unwrap_or(Range::whole(0, 0, Unit::Rpm)))
            rest=Some(0.0)
            value=sinus.panel_value(|state| state.speed)
            on_apply=move |speed: f64| sinus.set_speed(speed)
            hindrance=unless_armed(sinus.device)
        />
    }
}

#[component]
pub fn PanelExtras(sinus: Sinus) -> impl IntoView {
    let unknown = Hindrance::when(move || sinus.panel().is_none(), t!("why-no-answer"));
    let currents = move |limit: fn(PanelScale) -> f64| {
        Memo::new(move |_| match sinus.panel().map(|state| state.scale) {
            Some(scale) if scale.in_percent => {
                Range::continuous(0.0, limit(scale), 0.1, Unit::Percent)
            }
            scale => Range::continuous(0.0, scale.map_or(0.0, limit), 0.1, Unit::Ampere),
        })
    };
    let ramp = move |label: &'static str, pick: fn(PanelState) -> f64, make: fn(f64) -> Limit| {
        let apply = move |rate: f64| sinus.limit(make(rate));
        let range = Range::whole(Ramp::MIN.get(), Ramp::MAX.get(), Unit::None);
        let value = sinus.panel_value(pick);
        view! { <NumberField label range value on_apply=apply hindrance=unknown acts=true /> }
    };
    let in_percent = sinus.panel_flag(|state| state.scale.in_percent);
    view! {
        <Switches sinus />
        <Setpoint
            label=t!("sinus-motor-current")
            slider=t!("sinus-motor-current-slider")
            range=currents(|scale| scale.motor_current)
            rest=None
            value=sinus.panel_value(|state| state.motor_current)
            on_apply=move |current: f64| sinus.limit(Limit::MotorCurrent(current))
            hindrance=unknown
        />
        <Setpoint
            label=t!("sinus-regen-current")
            slider=t!("sinus-regen-current-slider")
            range=currents(|scale| scale.regen_current)
            rest=None
            value=sinus.panel_value(|state| state.regen_current)
            on_apply=move |current: f64| sinus.limit(Limit::RegenCurrent(current))
            hindrance=unknown
        />
        <div class="pairs">
            {ramp(
                t!("sinus-acceleration"),
                |state| state.acceleration.get().into(),
                Limit::Acceleration,
            )}
            {ramp(
                t!("sinus-deceleration"),
                |state| state.deceleration.get().into(),
                Limit::Deceleration,
            )}
        </div>
        <p class="hint">
            {move || in_percent.get().then(|| t!("sinus-panel-percent"))} " "
            {t!("sinus-panel-hint")}
        </p>
    }
}

#[component]
fn Switches(sinus: Sinus) -> impl IntoView {
    let (reverse, brake) =
        (sinus.panel_flag(|state| state.reverse), sinus.panel_flag(|state| state.brake));
    let turning = Memo::new(move |_| sinus.detail.get().is_none_or(|detail| detail.turning));
    let hindrance = sinus.unless_halted();
    let needs_asking = Memo::new(move |_| turning.get() && !brake.get());
    let brake_control = move || match needs_asking.get() {
        true => Either::Left(view! {
            <Confirm
                label=t!("sinus-brake")
                ignores_fields=true
                confirm=t!("sinus-brake-confirm")
                consequence=t!("sinus-brake-consequence")
                hindrance
                on_confirm=move || sinus.switch(Switch::BrakeWhileTurning)
            />
        }),
        false => Either::Right(view! {
            <Button
                label=t!("sinus-brake")
                ignores_fields=true
                pressed=brake
                hindrance
                on_press=move || sinus.switch(Switch::Brake(!brake.get_untracked()))
            />
        }),
    };
    view! {
        <div class="buttons even">
            <Button
                label=t!("sinus-reverse")
                pressed=reverse
                hindrance=hindrance.or_when(move || turning.get(), t!("why-turning"))
                on_press=move || sinus.switch(Switch::Reverse(!reverse.get_untracked()))
            />
            {brake_control}
        </div>
    }
}
