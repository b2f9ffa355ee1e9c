use leptos::prelude::*;
use motorbench_link::gim::{Action, Activity, Millis, Mode};
use motorbench_link::{Reading, Unit};
use motorbench_text::describe::gim as describe;
use motorbench_text::number::{self, Range};
use motorbench_text::t;

use super::actuator::{Actuator, Angle};
use super::limits::LimitFields;
use crate::page::drive::{ArmButton, KeepDriving, StopNote};
use crate::page::widgets::{Card, Choice, NumberField, Setpoint};

/// How long the next change of target takes.
#[derive(Clone, Copy)]
struct Ramp {
    seconds: f64,
}

impl Default for Ramp {
    fn default() -> Self {
        Self { seconds: 0.5 }
    }
}

#[component]
pub fn Drive(actuator: Actuator) -> impl IntoView {
    let (connection, address) = (actuator.bus.connection, actuator.id);
    let activity = actuator.watch(|state| state.activity);
    let driven = Memo::new(move |_| match activity.get()? {
        Activity::Driving { mode, .. } => Some(mode),
        Activity::Calibrating(_) => None,
    });
    let chosen = RwSignal::new(Mode::Speed);
    Effect::new(move || chosen.set(driven.get().unwrap_or(chosen.get_untracked())));
    connection.follow_run_channel(
        address,
        move || driven.read().is_none(),
        move |channel| chosen.set(channel.gim_mode()),
    );
    let mode = Memo::new(move |_| driven.get().unwrap_or(chosen.get()));
    let choose = move |mode| match driven.get_untracked() {
        Some(_) => actuator.act(Action::SwitchMode(mode)),
        None => chosen.set(mode),
    };
    let ramp: RwSignal<Ramp> = connection.edits.of(address);
    let ready = actuator.watch(|state| state.ready.then_some(()));
    let feedback = actuator.watch(|state| state.feedback);
    let last_reply = move || {
        let feedback = feedback.get()?;
        let torque = feedback.torque.map_or_else(|| "–".into(), |torque| number::format(torque, 2));
        let [speed, position, temperature] =
            [(feedback.speed, 1), (feedback.position, 3), (feedback.temperature, 0)]
                .map(|(value, decimals)| number::format(value, decimals));
        Some(t!("gim-feedback", speed, position, torque, temperature))
    };
    view! {
        <Card title=t!("drive-title") class="drive second">
            <Choice
                label=t!("gim-mode")
                options=[Mode::Speed, Mode::Position, Mode::Torque]
                    .map(|mode| (mode, describe::mode(mode).into()))
                    .into()
                chosen=move || Some(mode.get())
                on_choose=choose
            />
            <div class="buttons">
                <ArmButton
                    status=connection.status
                    address
                    waiting=Memo::new(move |_| ready.read().is_none())
                    on_arm=move || actuator.act(Action::Arm(chosen.get_untracked()))
                />
                <button
                    disabled=move || driven.read().is_none()
                    on:click=move |_| actuator.act(Action::Halt)
                >
                    {t!("gim-halt")}
                </button>
                <button on:click=move |_| actuator.act(Action::Stop)>{t!("gim-stop")}</button>
            </div>
            {move || view! { <Target actuator mode=mode.get() ramp /> }}
            <div class="row">
                <NumberField
                    label=t!("gim-duration")
                    range=Range::continuous(
                        0.0,
                        f64::from(Millis::MAX.get()) / 1000.0,
                        0.01,
                        Unit::Second,
                    )
                    value=Memo::new(move |_| Some(ramp.get().seconds))
                    on_apply=move |seconds: f64| ramp.set(Ramp { seconds })
                    acts=Memo::new(move |_| driven.read().is_some())
                />
                <Choice
                    label=t!("gim-angle")
                    options=vec![
                        (Angle::Degrees, t!("gim-degrees").into()),
                        (Angle::Radians, t!("gim-radians").into()),
                        (Angle::Turns, t!("gim-turns").into()),
                    ]
                    chosen=move || Some(actuator.bus.angle.get())
                    on_choose=move |angle| actuator.bus.angle.set(angle)
                />
            </div>
            <StopNote status=connection.status address />
            <Show when=move || matches!(activity.get(), Some(Activity::Calibrating(_)))>
                <p class="note warning">{t!("gim-calibrating")}</p>
            </Show>
            <p class="hint">{t!("gim-no-watchdog")}</p>
            <KeepDriving />
            <LimitFields actuator />
            <p class="hint">{last_reply}</p>
        </Card>
    }
}

#[component]
fn Target(actuator: Actuator, mode: Mode, ramp: RwSignal<Ramp>) -> impl IntoView {
    let driving = actuator.watch(move |state| match state.activity? {
        Activity::Driving { mode: driven, target, origin } if driven == mode => {
            Some((target?, origin))
        }
        _ => None,
    });
    let limits = actuator.watch(|state| Some(state.limits));
    let scale =
        move || if mode == Mode::Position { actuator.bus.angle.get().per_radian() } else { 1.0 };
    let range = Memo::new(move |_| {
        let origin = driving.get().and_then(|(_, origin)| origin).or(Some(0.0));
        let [min, max] =
            limits.get().and_then(|limits| limits.targets(mode, origin)).unwrap_or_default();
        match mode {
            Mode::Speed => Range::continuous(min, max, 0.1, Unit::Rpm),
            Mode::Torque => Range::continuous(min, max, 0.01, Unit::NewtonMetre),
            Mode::Position => actuator.bus.angle.get().range([min, max]),
        }
    });
    let rest = Memo::new(move |_| match mode {
        Mode::Position => Some(driving.get()?.1? * scale()),
        _ => Some(0.0),
    });
    let apply = move |value: f64| {
        if let Ok(duration) = Millis::nearest(ramp.get_untracked().seconds * 1000.0) {
            actuator.act(Action::SetTarget { mode, target: value / untrack(scale), duration });
        }
    };
    let hint = move || match mode {
        Mode::Speed | Mode::Torque => None,
        Mode::Position => {
            let position =
                actuator.bus.connection.values.live(actuator.id, Reading::Position)? * scale();
            Some(t!(
                "gim-position-hint",
                position = number::with_unit(&range.get().format(position), range.get().unit,)
            ))
        }
    };
    let (label, slider) = match mode {
        Mode::Speed => (t!("gim-target-speed"), t!("gim-speed-slider")),
        Mode::Position => (t!("gim-target-position"), t!("gim-position-slider")),
        Mode::Torque => (t!("gim-target-torque"), t!("gim-torque-slider")),
    };
    view! {
        <Setpoint
            label
            slider
            range
            rest
            value=Memo::new(move |_| driving.get().map(|(target, _)| target * scale()))
            on_apply=apply
            disabled=Memo::new(move |_| driving.read().is_none())
        />
        <p class="hint">{Memo::new(move |_| hint())}</p>
        {(mode == Mode::Torque)
            .then(|| view! { <p class="note warning">{t!("gim-torque-hint")}</p> })}
    }
}
