//! Arming, the servo signal, and handing the motor back.

use motorbench::form::{Form, signal_range};
use motorbench::stored::Answers;
use motorbench::text::{self, sinus as t};
use motorbench_link::DriveState;
use motorbench_link::run::Channel;
use motorbench_link::sinus::{Command, Mode, ServoSignal};

use super::Sinus;
use super::control_panel::ControlPanel;
use super::throttle_limit::ThrottleLimitField;
use crate::ui::lean::prelude::*;
use crate::ui::model::Stored;
use crate::ui::monitor::{ArmButton, KeepDriving, StopNote};
use crate::ui::widgets::{Card, Confirm, NumberField, Setpoint, choice};

const IDLE_BAND_MICROS: u16 = 20;

#[component]
pub fn IdleField(form: RwSignal<Form>, #[prop(optional, into)] disabled: Signal<bool>) -> AnyView {
    view! {
        <NumberField
            label=t::idle()
            range=signal_range()
            value=Memo::new(move || form.read().idle.map(|idle| f64::from(idle.get())))
            on_apply=move |width: f64| form.write().idle = ServoSignal::nearest(width).ok()
            on_clear=move || form.write().idle = None
            disabled
        />
    }
}

#[component]
pub fn Drive(sinus: Sinus) -> AnyView {
    let connection = sinus.connection;

    let armed = Memo::new(move || connection.drive.get() == DriveState::Armed);
    let held = Memo::new(move || sinus.detail.get()?.held);
    let mode = RwSignal::new(held.get_untracked().unwrap_or(Mode::Servo));
    connection.follow_run_channel(
        0,
        move || !armed.get(),
        move |channel| mode.set(if channel == Channel::Signal { Mode::Servo } else { Mode::Panel }),
    );
    let idle_missed = RwSignal::new(false);
    let arm = move || match (mode.get_untracked(), connection.form.read_untracked().idle) {
        (Mode::Panel, _) => sinus.command(Command::ArmPanel),
        (Mode::Servo, Some(idle)) => sinus.command(Command::ArmServo { idle }),
        (Mode::Servo, None) => idle_missed.set(true),
    };
    let situation = move || match (connection.drive.get(), held.get()) {
        (_, None) => t::watching(),
        (DriveState::Armed, _) => t::armed(),
        (DriveState::Stopped, Some(Mode::Servo)) => t::holding_idle(),
        (DriveState::Stopped, Some(Mode::Panel)) => t::holding_stop(),
        _ => t::stopping(),
    };
    let doubted = Memo::new(move || {
        let idle = connection.form.read().idle.filter(|_| held.get() != Some(Mode::Panel));
        sinus.detail.get()?.doubted_idle.filter(|doubted| idle == Some(*doubted))
    });
    let controls = move || match mode.get() {
        Mode::Servo => view! { <Servo sinus armed idle_missed /> },
        Mode::Panel => view! { <ControlPanel sinus armed /> },
    };
    let allowed = Memo::new(move || match mode.get() {
        Mode::Servo => sinus.signals(),
        Mode::Panel => sinus.speeds(),
    });
    view! {
        <Card title=text::drive::title() class="drive second">
            {choice(
                t::mode(),
                vec![(Mode::Servo, t::mode_servo().into()), (Mode::Panel, t::mode_panel().into())],
                move || Some(mode.get()),
                armed.into(),
                move |chosen| mode.set(chosen),
            )}
            <div class="buttons">
                <ArmButton connection on_arm=arm />
                <Release sinus />
            </div>
            <ThrottleLimitField sinus allowed />
            {controls}
            <StopNote connection />
            <div role="alert">{move || doubted.get().map(|idle| view! { <p class="note danger">{t::idle_doubted(idle.get())}</p> })}</div>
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
fn Release(sinus: Sinus) -> AnyView {
    let connection = sinus.connection;
    let throttle = Memo::new(move || {
        let (signal, idle) =
            (sinus.detail.get()?.receiver_throttle?.get(), connection.form.read().idle);
        // At the idle signal the motor was only coasting.
        idle.is_none_or(|idle| idle.get().abs_diff(signal) > IDLE_BAND_MICROS).then_some(signal)
    });
    let is_held = move || sinus.detail.get().is_some_and(|detail| detail.held.is_some());
    view! {
        <Confirm
            label=t::release()
            confirm=t::release_anyway()
            consequence=Memo::new(move || t::release_question(throttle.get().unwrap_or_default()))
            is_at_stake=Callback::new(move |()| throttle.get().is_some())
            disabled=Memo::new(move || !is_held() || !connection.is_answering(0))
            on_confirm=move || sinus.command(Command::Release)
        />
    }
}

#[component]
fn Servo(sinus: Sinus, armed: Memo<bool>, idle_missed: RwSignal<bool>) -> AnyView {
    let form = sinus.connection.form;
    let needs_idle = Memo::new(move || form.read().idle.is_none());
    let live = Memo::new(move || {
        sinus.detail.get()?.idle_offer.filter(|_| sinus.connection.is_answering(0))
    });
    let remembered = untrack(|| Stored::<Answers>::open(false).with(|answers| answers.idle));
    let advice = move || {
        view! {
            <div class="note" class:warning=idle_missed class:plain=move || !idle_missed.get()>
                <p role="status">{move || idle_missed.get().then(t::idle_first)}</p>
                <p>{t::idle_advice()}</p>
                {remembered.map(|idle| view! { <button on:click=move |_| form.write().idle = Some(idle)>{t::idle_remembered(idle.get())}</button> " " })}
                <Show when=move || live.get().is_some()>
                    <button on:click=move |_| form.write().idle = live.get_untracked()>
                        {move || live.get().map(|live| t::idle_suggestion(live.get()))}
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
            label=t::signal()
            slider=t::signal_slider()
            range=Memo::new(move || sinus.signals().unwrap_or(signal_range()))
            rest=Memo::new(move || form.read().idle.map(|idle| f64::from(idle.get())))
            value=Memo::new(move || sinus.detail.get()?.signal.map(|signal| f64::from(signal.get())))
            on_apply=set_signal
            disabled=Memo::new(move || !armed.get())
        />
    }
}
