//! Arming, and the servo signal.

use leptos::either::Either;
use leptos::prelude::*;
use motorbench_link::run::Channel;
use motorbench_link::sinus::Mode;
use motorbench_link::{Arming, Limit, Verb};
use motorbench_options::signal_range;
use motorbench_text::{describe, t};

use super::Sinus;
use super::control_panel::{PanelExtras, PanelSpeed, StartAndHalt};
use super::hand_back::Release;
use super::idle::{IdleInUse, IdleQuestion};
use super::throttle_limit::ThrottleLimitField;
use crate::page::drive::{ArmAndStop, Situation, follow_run_channel, unless_armed, while_armed};
use crate::page::widgets::{Choice, Hindrance, InnerScope, Setpoint};

fn mode_for(channel: Channel) -> Mode {
    if channel == Channel::Signal { Mode::Servo } else { Mode::Panel }
}

impl Sinus {
    pub(super) fn idle_doubt(self) -> Option<String> {
        let idle = self.connection.setup.form.read().idle?;
        Some(describe::run::idle_doubt(idle, self.detail.get()?.standstills.contradict(idle)?))
    }

    pub(super) fn arm(self, channel: Channel, trusts_idle: bool) {
        if self.mode.get() != mode_for(channel) {
            self.mode.set(mode_for(channel));
        }
        let limits = vec![Limit::Throttle(self.throttle_limit.get().percent())];
        let idle = self.connection.setup.form.read().idle;
        self.device.tell(Verb::Arm(Arming { channel, idle, trusts_idle, limits }));
    }
}

#[component]
pub fn Drive(sinus: Sinus, has_other_question: Memo<bool>) -> impl IntoView {
    let Sinus { device, mode, missed_idle, .. } = sinus;
    let form = sinus.connection.setup.form;
    follow_run_channel(device, mode, mode_for);
    let doubt = Memo::new(move |_| sinus.idle_doubt().filter(|_| mode.get() == Mode::Servo));
    let arm = move || {
        let channel = match mode.get() {
            Mode::Servo if sinus.wants_idle() => return missed_idle.set(true),
            Mode::Servo => Some(Channel::Signal),
            Mode::Panel => sinus.panel_channel(),
        };
        channel.into_iter().for_each(|channel| sinus.arm(channel, doubt.read().is_some()));
    };
    let is_doubted = Memo::new(move |_| {
        sinus.detail.get().is_some_and(|detail| {
            detail.held == Some(Mode::Servo)
                && detail.doubted_idle.is_some_and(|idle| detail.idle == Some(idle))
        })
    });
    // The switch is under More, which may be folded away.
    let is_reversed = Memo::new(move |_| {
        let panel = sinus.detail.get().and_then(|detail| detail.panel);
        mode.get() == Mode::Panel && panel.is_some_and(|panel| panel.reverse)
    });
    let situation = move || {
        let detail = sinus.detail.get();
        let other_idle =
            detail.and_then(|it| it.idle).filter(|idle| form.read().idle != Some(*idle));
        let words = match (detail.and_then(|detail| detail.held), other_idle) {
            // The usual words promise that a stop stops the motor, which a wrong idle signal does not.
            _ if is_doubted.get() => t!("sinus-idle-doubted-short"),
            _ if missed_idle.get() && sinus.wants_idle() => t!("sinus-idle-first"),
            (_, Some(idle)) => return t!("sinus-holding-other", width = idle.get()),
            (None, _) if is_reversed.get() => t!("sinus-reversed-watching"),
            (Some(_), _) if is_reversed.get() && device.is_armed() => t!("sinus-reversed-armed"),
            (Some(_), _) if is_reversed.get() => t!("sinus-reversed-holding"),
            (None, _) => t!("sinus-watching"),
            (Some(_), _) if device.is_armed() => t!("sinus-armed"),
            (Some(_), _) => t!("sinus-holding"),
        };
        words.into()
    };
    let is_servo = Memo::new(move |_| mode.get() == Mode::Servo);
    let beside_arm = move || match is_servo.get() {
        true => Either::Left(view! { <IdleInUse sinus /> }),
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
                doubt
                on_arm=move || untrack(arm)
                on_stop=move || device.tell(Verb::Stop)
                cannot_stop=Hindrance::when(move || !device.is_armed(), t!("why-nothing-to-stop"))
            />
            {beside_arm}
        </div>
        {setpoint}
        <Situation
            device
            usual=situation
            warns=Signal::derive(move || is_doubted.get() || is_reversed.get())
        />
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

#[component]
fn ServoSetpoint(sinus: Sinus) -> impl IntoView {
    let form = sinus.connection.setup.form;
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
                on_apply=move |width: f64| sinus.device.tell(Verb::set(Channel::Signal, width))
                hindrance=unless_armed(sinus.device)
            />
        </InnerScope>
    }
}
