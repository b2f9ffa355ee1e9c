use motorbench::describe::gim as describe;
use motorbench::number::{self, Range};
use motorbench::text::{self, gim as t};
use motorbench_link::Reading;
use motorbench_link::gim::{Action, Activity, Millis, Mode};

use super::limits::LimitFields;
use super::unit::{Angle, Unit};
use crate::ui::lean::prelude::*;
use crate::ui::monitor::{ArmButton, KeepDriving, StopNote};
use crate::ui::widgets::{Card, NumberField, Setpoint, choice};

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
pub fn Drive(unit: Unit) -> AnyView {
    let (connection, address) = (unit.bus.connection, unit.id);
    let activity = unit.watch(|state| state.activity);
    let driven = Memo::new(move || match activity.get()? {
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
    let mode = Memo::new(move || driven.get().unwrap_or(chosen.get()));
    let choose = move |mode| match driven.get_untracked() {
        Some(_) => unit.act(Action::SwitchMode(mode)),
        None => chosen.set(mode),
    };
    let ramp: RwSignal<Ramp> = connection.edits(address);
    let ready = unit.watch(|state| state.ready.then_some(()));
    let feedback = unit.watch(|state| state.feedback);
    let last_reply = move || {
        let feedback = feedback.get()?;
        let torque = feedback.torque.map_or_else(|| "–".into(), |torque| number::format(torque, 2));
        let [speed, position, temperature] =
            [(feedback.speed, 1), (feedback.position, 3), (feedback.temperature, 0)]
                .map(|(value, decimals)| number::format(value, decimals));
        Some(t::feedback(speed, position, torque, temperature))
    };
    view! {
        <Card title=text::drive::title() class="drive second">
            {choice(
                t::mode(),
                [Mode::Speed, Mode::Position, Mode::Torque].map(|mode| (mode, describe::mode(mode).into())).into(),
                move || Some(mode.get()),
                false.into(),
                choose,
            )}
            <div class="buttons">
                <ArmButton
                    connection
                    address
                    waiting=Memo::new(move || ready.read().is_none())
                    on_arm=move || unit.act(Action::Arm(chosen.get_untracked()))
                />
                <button disabled=move || driven.read().is_none() on:click=move |_| unit.act(Action::Halt)>{t::halt()}</button>
                <button on:click=move |_| unit.act(Action::Stop)>{t::stop()}</button>
            </div>
            {move || view! { <Target unit mode=mode.get() ramp /> }}
            <div class="row">
                <NumberField
                    label=t::duration()
                    range=Range::continuous(0.0, f64::from(Millis::MAX.get()) / 1000.0, 0.01, "s")
                    value=Memo::new(move || Some(ramp.get().seconds))
                    on_apply=move |seconds: f64| ramp.set(Ramp { seconds })
                    acts=Memo::new(move || driven.read().is_some())
                />
                {choice(
                    t::angle(),
                    vec![(Angle::Degrees, t::degrees().into()), (Angle::Radians, t::radians().into()), (Angle::Turns, t::turns().into())],
                    move || Some(unit.bus.angle.get()),
                    false.into(),
                    move |angle| unit.bus.angle.set(angle),
                )}
            </div>
            <StopNote connection address />
            <Show when=move || matches!(activity.get(), Some(Activity::Calibrating(_)))>
                <p class="note warning">{t::calibrating()}</p>
            </Show>
            <p class="hint">{t::no_watchdog()}</p>
            <KeepDriving />
            <LimitFields unit />
            <p class="hint">{last_reply}</p>
        </Card>
    }
}

#[component]
fn Target(unit: Unit, mode: Mode, ramp: RwSignal<Ramp>) -> AnyView {
    let driving = unit.watch(move |state| match state.activity? {
        Activity::Driving { mode: driven, target, origin } if driven == mode => {
            Some((target?, origin))
        }
        _ => None,
    });
    let limits = unit.watch(|state| Some(state.limits));
    let scale =
        move || if mode == Mode::Position { unit.bus.angle.get().per_radian() } else { 1.0 };
    let range = Memo::new(move || {
        let origin = driving.get().and_then(|(_, origin)| origin).or(Some(0.0));
        let [min, max] =
            limits.get().and_then(|limits| limits.targets(mode, origin)).unwrap_or_default();
        match mode {
            Mode::Speed => Range::continuous(min, max, 0.1, "rpm"),
            Mode::Torque => Range::continuous(min, max, 0.01, "N·m"),
            Mode::Position => unit.bus.angle.get().range([min, max]),
        }
    });
    let rest = Memo::new(move || match mode {
        Mode::Position => Some(driving.get()?.1? * scale()),
        _ => Some(0.0),
    });
    let apply = move |value: f64| {
        if let Ok(duration) = Millis::nearest(ramp.get_untracked().seconds * 1000.0) {
            unit.act(Action::SetTarget { mode, target: value / untrack(scale), duration });
        }
    };
    let hint = move || match mode {
        Mode::Speed | Mode::Torque => None,
        Mode::Position => {
            let position = unit.bus.connection.live(unit.id, Reading::Position)? * scale();
            Some(t::position_hint(number::with_unit(
                &range.get().format(position),
                range.get().unit,
            )))
        }
    };
    let (label, slider) = match mode {
        Mode::Speed => (t::target_speed(), t::speed_slider()),
        Mode::Position => (t::target_position(), t::position_slider()),
        Mode::Torque => (t::target_torque(), t::torque_slider()),
    };
    view! {
        <Setpoint
            label
            slider
            range
            rest
            value=Memo::new(move || driving.get().map(|(target, _)| target * scale()))
            on_apply=apply
            disabled=Memo::new(move || driving.read().is_none())
        />
        <p class="hint">{Memo::new(hint)}</p>
        {(mode == Mode::Torque).then(|| view! { <p class="note warning">{t::torque_hint()}</p> })}
    }
}
