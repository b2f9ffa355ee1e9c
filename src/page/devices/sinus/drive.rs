//! Arming, the servo signal, and handing the motor back.

use leptos::either::Either;
use leptos::prelude::*;
use motorbench_link::run::Channel;
use motorbench_link::sinus::{Command, Mode, ServoSignal};
use motorbench_text::form::signal_range;
use motorbench_text::t;

use super::Sinus;
use super::control_panel::{PanelExtras, PanelSpeed, StartAndHalt};
use super::idle::{IdleField, IdleQuestion};
use super::throttle_limit::ThrottleLimitField;
use crate::page::drive::{
    ArmAndStop, Situation, follow_run_channel, unless_answering, unless_armed, while_armed,
};
use crate::page::widgets::{Choice, Confirm, Hindrance, InnerScope, Setpoint};

const IDLE_BAND_MICROS: u16 = 20;

#[component]
pub fn Drive(sinus: Sinus, has_other_question: Memo<bool>) -> impl IntoView {
    let Sinus { device, mode, missed_idle, .. } = sinus;
    let form = sinus.connection.setup.form;
    follow_run_channel(device, mode, |channel| match channel {
        Channel::Signal => Mode::Servo,
        _ => Mode::Panel,
    });
    let arm = move || match (mode.get_untracked(), form.read_untracked().idle) {
        (Mode::Panel, _) => sinus.command(Command::ArmPanel),
        (Mode::Servo, Some(idle)) => sinus.command(Command::ArmServo { idle }),
        (Mode::Servo, None) => missed_idle.set(true),
    };
    let is_doubted = Memo::new(move |_| {
        sinus.detail.get().is_some_and(|detail| {
            detail.held == Some(Mode::Servo)
                && detail.doubted_idle.is_some_and(|idle| detail.idle == Some(idle))
        })
    });
    let situation = move || {
        String::from(match sinus.detail.get().and_then(|detail| detail.held) {
            // The usual words promise that a stop stops the motor, which a wrong idle signal does not.
            _ if is_doubted.get() => t!("sinus-idle-doubted-short"),
            _ if missed_idle.get() && sinus.wants_idle() => t!("sinus-idle-first"),
            None => t!("sinus-watching"),
            Some(_) if device.is_armed() => t!("sinus-armed"),
            Some(_) => t!("sinus-holding"),
        })
    };
    let is_servo = Memo::new(move |_| mode.get() == Mode::Servo);
    let beside_arm = move || match is_servo.get() {
        true => Either::Left(view! { <IdleField form hindrance=while_armed(device) /> }),
        false => Either::Right(view! { <StartAndHalt sinus /> }),
    };
    let setpoint = move || match is_servo.get() {
        true => Either::Left(view! { <ServoSetpoint sinus /> }),
        false => Either::Right(view! { <PanelSpeed sinus /> }),
    };
    view! {
        <div class="actions">
            <ArmAndStop
                device
                on_arm=arm
                on_stop=move || sinus.command(Command::Stop)
                cannot_stop=Hindrance::when(move || !device.is_armed(), t!("why-nothing-to-stop"))
            />
            {beside_arm}
        </div>
        {setpoint}
        <Situation device usual=situation warns=is_doubted />
        <IdleQuestion sinus has_other_question />
    }
}

#[component]
pub fn More(sinus: Sinus) -> impl IntoView {
    let Sinus { device, mode, .. } = sinus;
    let allowed = Memo::new(move |_| match mode.get() {
        Mode::Servo => sinus.signals(),
        Mode::Panel => sinus.speeds(),
    });
    view! {
        <Choice
            label=t!("drive-mode")
            options=vec![
                (Mode::Servo, t!("sinus-mode-servo").into()),
                (Mode::Panel, t!("sinus-mode-panel").into()),
            ]
            chosen=move || Some(mode.get())
            on_choose=move |chosen| mode.set(chosen)
            hindrance=while_armed(device)
        />
        <ThrottleLimitField sinus allowed />
        <Show when=move || mode.get() == Mode::Panel>
            <PanelExtras sinus />
        </Show>
        <div class="buttons">
            <Release sinus />
        </div>
    }
}

/// It asks first if the receiver was giving throttle when the page took the motor.
#[component]
fn Release(sinus: Sinus) -> impl IntoView {
    let connection = sinus.connection;
    let throttle = Memo::new(move |_| {
        let (signal, idle) =
            (sinus.detail.get()?.receiver_throttle?.get(), connection.setup.form.read().idle);
        // At the idle signal the motor was only coasting.
        idle.is_none_or(|idle| idle.get().abs_diff(signal) > IDLE_BAND_MICROS).then_some(signal)
    });
    let is_free = move || sinus.detail.get().is_none_or(|detail| detail.held.is_none());
    let hindrance = Hindrance::when(is_free, t!("why-not-held")).or(unless_answering(sinus.device));
    view! {
        <Confirm
            label=t!("sinus-release") ignores_fields=true
            confirm=t!("sinus-release-anyway")
            consequence=Memo::new(move |_| {
                t!("sinus-release-question", width = throttle.get().unwrap_or_default())
            })
            is_at_stake=Callback::new(move |()| throttle.get().is_some())
            hindrance
            on_confirm=move || sinus.command(Command::Release)
        />
    }
}

#[component]
fn ServoSetpoint(sinus: Sinus) -> impl IntoView {
    let form = sinus.connection.setup.form;
    let set_signal = move |width: f64| {
        if let Ok(signal) = ServoSignal::nearest(width) {
            sinus.command(Command::SetSignal(signal));
        }
    };
    view! {
        <InnerScope name="setpoint">
            <Setpoint
                label=t!("sinus-signal")
                slider=t!("sinus-signal-slider")
                range=Memo::new(move |_| sinus.signals().unwrap_or(signal_range()))
                rest=Memo::new(move |_| form.read().idle.map(|idle| f64::from(idle.get())))
                value=Memo::new(move |_| {
                    sinus.detail.get()?.signal.map(|signal| f64::from(signal.get()))
                })
                on_apply=set_signal
                hindrance=unless_armed(sinus.device)
            />
        </InnerScope>
    }
}
