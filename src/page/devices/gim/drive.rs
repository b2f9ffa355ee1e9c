use leptos::prelude::*;
use motorbench_link::Unit;
use motorbench_link::gim::{Action, Activity, Millis, Mode};
use motorbench_link::run::Channel;
use motorbench_text::describe::gim as describe;
use motorbench_text::number::Range;
use motorbench_text::t;
use motorbench_text::units::Conversion;

use super::actuator::Actuator;
use super::limits::{OtherLimits, SpeedLimit};
use crate::page::drive::{ArmAndStop, Situation, follow_run_channel, unless_armed};
use crate::page::widgets::{Button, Choice, Gate, InnerScope, NumberField, Setpoint};

#[derive(Clone, Copy)]
struct Choices {
    /// The mode in which Arm arms.
    mode: RwSignal<Mode>,
    /// How long the next change of target takes.
    seconds: RwSignal<f64>,
}

impl Default for Choices {
    fn default() -> Self {
        Self { mode: RwSignal::new(Mode::Speed), seconds: RwSignal::new(0.5) }
    }
}

impl Actuator {
    fn choices(self) -> Choices {
        self.device.edits()
    }

    fn driven_mode(self) -> Option<Mode> {
        match self.state.read().as_ref()?.activity? {
            Activity::Driving { mode, .. } => Some(mode),
            Activity::Calibrating(_) => None,
        }
    }

    /// The one that it is driven in, or else the one that Arm would take.
    pub fn mode(self) -> Memo<Mode> {
        let chosen = self.choices().mode;
        Memo::new(move |_| self.driven_mode().unwrap_or(chosen.get()))
    }

    pub fn is_calibrating(self) -> bool {
        let activity = self.state.read().as_ref().and_then(|state| state.activity);
        matches!(activity, Some(Activity::Calibrating(_)))
    }
}

#[component]
pub fn Drive(actuator: Actuator) -> impl IntoView {
    let (device, chosen, mode) = (actuator.device, actuator.choices().mode, actuator.mode());
    // After a stop, Arm takes the mode that was driven last.
    Effect::new(move || chosen.set(mode.get()));
    follow_run_channel(device, chosen, Channel::gim_mode);
    actuator.recall_limits_when_rated();
    let is_ready = actuator.watch(|state| Some(state.ready));
    let situation = move || {
        String::from(match actuator.is_calibrating() {
            true => t!("gim-calibrating-short"),
            false => t!("gim-no-watchdog"),
        })
    };
    view! {
        <div class="actions">
            <ArmAndStop
                device
                is_unready=Signal::derive(move || is_ready.get() != Some(true))
                on_arm=move || actuator.act(Action::Arm(chosen.get_untracked()))
                on_stop=move || actuator.act(Action::Stop)
            />
            <Button
                label=t!("drive-halt")
                ignores_fields=true
                hindrance=unless_armed(device)
                    .or_when(move || actuator.is_calibrating(), t!("gim-calibrating-short"))
                on_press=move || actuator.act(Action::Halt)
            />
            <SpeedLimit actuator />
        </div>
        {move || view! { <Target actuator mode=mode.get() /> }}
        <Situation device usual=situation warns=true />
    }
}

#[component]
fn Target(actuator: Actuator, mode: Mode) -> impl IntoView {
    let driving = actuator.watch(move |state| match state.activity? {
        Activity::Driving { mode: driven, target, origin } if driven == mode => {
            Some((target?, origin))
        }
        _ => None,
    });
    let (label, slider, step, unit) = match mode {
        Mode::Speed => (t!("gim-target-speed"), t!("gim-speed-slider"), 0.1, Unit::Rpm),
        Mode::Position => {
            (t!("gim-target-position"), t!("gim-position-slider"), 0.001, Unit::Radian)
        }
        Mode::Torque => (t!("gim-target-torque"), t!("gim-torque-slider"), 0.01, Unit::NewtonMetre),
    };
    let limits = actuator.watch(|state| Some(state.limits));
    let range = Memo::new(move |_| {
        let origin = driving.get().and_then(|(_, origin)| origin).or(Some(0.0));
        let [min, max] =
            limits.get().and_then(|limits| limits.targets(mode, origin)).unwrap_or_default();
        Conversion::field_range(min, max, step, unit)
    });
    let rest = Memo::new(move |_| match mode {
        Mode::Position => driving.get()?.1,
        _ => Some(0.0),
    });
    let seconds = actuator.choices().seconds;
    let apply = move |target: f64| {
        if let Ok(duration) = Millis::nearest(seconds.get_untracked() * 1000.0) {
            actuator.act(Action::SetTarget { mode, target, duration });
        }
    };
    view! {
        <InnerScope name="setpoint">
            <Setpoint
                label
                slider
                range
                rest
                value=Memo::new(move |_| driving.get().map(|(target, _)| target))
                on_apply=apply
                hindrance=unless_armed(actuator.device)
                    .or_when(move || driving.read().is_none(), t!("why-busy"))
            />
        </InnerScope>
    }
}

#[component]
pub fn More(actuator: Actuator) -> impl IntoView {
    let (Choices { mode: chosen, seconds }, mode) = (actuator.choices(), actuator.mode());
    let gate = Gate::here();
    let choose = move |mode| match untrack(|| actuator.driven_mode()) {
        Some(_) if gate.lets_pass() => actuator.act(Action::SwitchMode(mode)),
        Some(_) => {}
        None => chosen.set(mode),
    };
    let modes = [Mode::Speed, Mode::Position, Mode::Torque];
    view! {
        <Choice
            label=t!("drive-mode")
            options=modes.map(|mode| (mode, describe::mode(mode).into())).into()
            chosen=move || Some(mode.get())
            on_choose=choose
        />
        <div class="explained">
            <NumberField
                label=t!("gim-duration")
                range=Range::continuous(
                    0.0,
                    f64::from(Millis::MAX.get()) / 1000.0,
                    0.01,
                    Unit::Second,
                )
                value=Memo::new(move |_| Some(seconds.get()))
                on_apply=move |new: f64| seconds.set(new)
                acts=Signal::derive(move || actuator.device.is_armed())
            />
            <p class="hint">{t!("gim-duration-hint")}</p>
        </div>
        <OtherLimits actuator />
        <p class="hint">{t!("gim-halt-hint")}</p>
    }
}
