//! Arming, the servo signal, and handing the motor back.

use leptos::either::Either;
use leptos::prelude::*;
use motorbench_link::DriveState;
use motorbench_link::run::Channel;
use motorbench_link::sinus::{Command, Mode, ServoSignal};
use motorbench_text::form::{Form, signal_range};
use motorbench_text::t;

use super::Sinus;
use super::control_panel::ControlPanel;
use super::throttle_limit::ThrottleLimitField;
use crate::page::drive::{ArmButton, KeepDriving, StopNote};
use crate::page::model::documents::Answers;
use crate::page::state::Stored;
use crate::page::widgets::{Card, Choice, Confirm, NumberField, Setpoint};

const IDLE_BAND_MICROS: u16 = 20;

#[component]
pub fn IdleField(
    form: RwSignal<Form>,
    #[prop(optional, into)] disabled: Signal<bool>,
) -> impl IntoView {
    view! {
        <NumberField
            label=t!("sinus-idle")
            range=signal_range()
            value=Memo::new(move |_| form.read().idle.map(|idle| f64::from(idle.get())))
            on_apply=move |width: f64| form.write().idle = ServoSignal::nearest(width).ok()
            on_clear=move || form.write().idle = None
            disabled
        />
    }
}

#[component]
pub fn Drive(sinus: Sinus) -> impl IntoView {
    let connection = sinus.connection;

    let armed = Memo::new(move |_| connection.status.drive.get() == DriveState::Armed);
    let held = Memo::new(move |_| sinus.detail.get()?.held);
    let mode = RwSignal::new(held.get_untracked().unwrap_or(Mode::Servo));
    connection.follow_run_channel(
        0,
        move || !armed.get(),
        move |channel| mode.set(if channel == Channel::Signal { Mode::Servo } else { Mode::Panel }),
    );
    let idle_missed = RwSignal::new(false);
    let arm = move || match (mode.get_untracked(), connection.setup.form.read_untracked().idle) {
        (Mode::Panel, _) => sinus.command(Command::ArmPanel),
        (Mode::Servo, Some(idle)) => sinus.command(Command::ArmServo { idle }),
        (Mode::Servo, None) => idle_missed.set(true),
    };
    let situation = move || match (connection.status.drive.get(), held.get()) {
        (_, None) => t!("sinus-watching"),
        (DriveState::Armed, _) => t!("sinus-armed"),
        (DriveState::Stopped, Some(Mode::Servo)) => t!("sinus-holding-idle"),
        (DriveState::Stopped, Some(Mode::Panel)) => t!("sinus-holding-stop"),
        _ => t!("sinus-stopping"),
    };
    let doubted = Memo::new(move |_| {
        let idle = connection.setup.form.read().idle.filter(|_| held.get() != Some(Mode::Panel));
        sinus.detail.get()?.doubted_idle.filter(|doubted| idle == Some(*doubted))
    });
    let controls = move || match mode.get() {
        Mode::Servo => Either::Left(view! { <Servo sinus armed idle_missed /> }),
        Mode::Panel => Either::Right(view! { <ControlPanel sinus armed /> }),
    };
    let allowed = Memo::new(move |_| match mode.get() {
        Mode::Servo => sinus.signals(),
        Mode::Panel => sinus.speeds(),
    });
    view! {
        <Card title=t!("drive-title") class="drive second">
            <Choice
                label=t!("sinus-mode")
                options=vec![
                    (Mode::Servo, t!("sinus-mode-servo").into()),
                    (Mode::Panel, t!("sinus-mode-panel").into()),
                ]
                chosen=move || Some(mode.get())
                on_choose=move |chosen| mode.set(chosen)
                disabled=armed
            />
            <div class="buttons">
                <ArmButton status=connection.status on_arm=arm />
                <Release sinus />
            </div>
            <ThrottleLimitField sinus allowed />
            {controls}
            <StopNote status=connection.status />
            <div role="alert">
                {move || {
                    doubted
                        .get()
                        .map(|idle| {
                            view! {
                                <p class="note danger">
                                    {t!("sinus-idle-doubted", width = idle.get())}
                                </p>
                            }
                        })
                }}
            </div>
            // It promises that Esc stops the motor, which a wrong idle signal does not.
            <Show when=move || doubted.get().is_none()>
                <p class="hint">{situation}</p>
            </Show>
            <KeepDriving />
        </Card>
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
    let is_held = move || sinus.detail.get().is_some_and(|detail| detail.held.is_some());
    view! {
        <Confirm
            label=t!("sinus-release")
            confirm=t!("sinus-release-anyway")
            consequence=Memo::new(move |_| {
                t!("sinus-release-question", width = throttle.get().unwrap_or_default())
            })
            is_at_stake=Callback::new(move |()| throttle.get().is_some())
            disabled=Memo::new(move |_| !is_held() || !connection.status.is_answering(0))
            on_confirm=move || sinus.command(Command::Release)
        />
    }
}

#[component]
fn Servo(sinus: Sinus, armed: Memo<bool>, idle_missed: RwSignal<bool>) -> impl IntoView {
    let form = sinus.connection.setup.form;
    let needs_idle = Memo::new(move |_| form.read().idle.is_none());
    let live = Memo::new(move |_| {
        sinus.detail.get()?.idle_offer.filter(|_| sinus.connection.status.is_answering(0))
    });
    let remembered = untrack(|| Stored::<Answers>::open(false).with(|answers| answers.idle));
    let advice = move || {
        view! {
            <div class="note" class:warning=idle_missed class:plain=move || !idle_missed.get()>
                <p role="status">{move || idle_missed.get().then(|| t!("sinus-idle-first"))}</p>
                <p>{t!("sinus-idle-advice")}</p>
                {remembered
                    .map(|idle| {
                        view! {
                            <button on:click=move |_| {
                                form.write().idle = Some(idle);
                            }>{t!("sinus-idle-remembered", width = idle.get())}</button>
                            " "
                        }
                    })}
                <Show when=move || live.get().is_some()>
                    <button on:click=move |_| {
                        form.write().idle = live.get_untracked();
                    }>
                        {move || {
                            live.get().map(|live| t!("sinus-idle-suggestion", width = live.get()))
                        }}
                    </button>
                </Show>
            </div>
        }
    };
    let set_signal = move |width: f64| {
        if let Ok(signal) = ServoSignal::nearest(width) {
            sinus.command(Command::SetSignal(signal));
        }
    };
    view! {
        <IdleField form disabled=armed />
        {move || needs_idle.get().then(advice)}
        <Setpoint
            label=t!("sinus-signal")
            slider=t!("sinus-signal-slider")
            range=Memo::new(move |_| sinus.signals().unwrap_or(signal_range()))
            rest=Memo::new(move |_| form.read().idle.map(|idle| f64::from(idle.get())))
            value=Memo::new(move |_| {
                sinus.detail.get()?.signal.map(|signal| f64::from(signal.get()))
            })
            on_apply=set_signal
            disabled=Memo::new(move |_| !armed.get())
        />
    }
}
