//! What every device's drive card has in common.

use leptos::prelude::*;
use motorbench_link::DriveState;
use motorbench_link::run::Channel;
use motorbench_text::t;

use crate::page::state::{Connections, Device, Navigation, Tab};
use crate::page::widgets::{Button, Confirm, Gate, Hindrance};

pub fn unless_armed(device: Device) -> Hindrance {
    Hindrance::when(move || !device.is_armed(), t!("why-not-armed"))
}

pub fn while_armed(device: Device) -> Hindrance {
    Hindrance::when(move || device.is_armed(), t!("why-armed"))
}

pub fn unless_answering(device: Device) -> Hindrance {
    Hindrance::when(move || !device.is_answering(), t!("why-no-answer"))
}

/// For what needs a controller that answers, and that owes no stop.
pub fn unless_idle(device: Device) -> Hindrance {
    Hindrance::new(move || unless_idle_now(device))
}

pub fn unless_idle_now(device: Device) -> Option<&'static str> {
    match device.drive() {
        Some(DriveState::Armed) => Some(t!("why-armed")),
        _ if !device.is_answering() => Some(t!("why-no-answer")),
        drive => (drive > Some(DriveState::Stopped)).then(|| t!("why-stopping")),
    }
}

/// The system's file dialog would hide Stop all.
pub fn while_any_armed() -> Hindrance {
    let connections: Connections = expect_context();
    Hindrance::when(move || connections.any_armed(), t!("why-file-dialog"))
}

/// The cards of what a scan finds would push the others about.
pub fn cannot_scan() -> Hindrance {
    let connections: Connections = expect_context();
    Hindrance::when(move || connections.any_armed(), t!("why-any-armed"))
}

#[component]
pub fn ArmAndStop(
    device: Device,
    #[prop(into)] on_arm: Callback<()>,
    #[prop(into)] on_stop: Callback<()>,
    /// The family needs more than an answer before it can be armed.
    #[prop(optional)]
    cannot_arm: Hindrance,
    /// What the user has to confirm before arming, if anything.
    #[prop(optional, into)]
    doubt: Signal<Option<String>>,
    #[prop(optional)] cannot_stop: Hindrance,
) -> impl IntoView {
    let hindrance = Hindrance::when(move || device.is_armed(), t!("why-armed-already"))
        .or(unless_idle(device))
        .or(cannot_arm);
    view! {
        <Confirm
            class="arm"
            label=t!("drive-arm")
            confirm=t!("drive-arm-anyway")
            consequence=Signal::derive(move || doubt.get().unwrap_or_default())
            is_at_stake=Callback::new(move |()| doubt.read().is_some())
            hindrance
            on_confirm=on_arm
        />
        <Button
            class="stop"
            label=t!("drive-stop")
            ignores_fields=true
            hindrance=cannot_stop
            on_press=on_stop
        />
    }
}

/// Two lines that say what the device is doing, or why it cannot be armed. A field's error takes
/// their place, so the card never changes its height.
#[component]
pub fn Situation(
    device: Device,
    #[prop(into)] usual: Callback<(), String>,
    /// `usual` is a warning, and stays during a run.
    #[prop(optional, into)]
    warns: Signal<bool>,
) -> impl IntoView {
    let held_back = Gate::here().hindrance();
    let text = Memo::new(move |_| match device.drive() {
        Some(DriveState::Stopping | DriveState::StopUnconfirmed) => t!("drive-stopping").into(),
        _ if !device.is_answering() => t!("why-no-answer").into(),
        _ if device.is_in_run() && !warns.get() => t!("drive-running").into(),
        _ if device.is_armed() => usual.run(()),
        _ => held_back.reason().unwrap_or_else(|| usual.run(())),
    });
    view! { <p class="situation hint">{text}</p> }
}

/// Sets `mode` once for each new channel of the run that the Test tab shows for this device, as
/// soon as it is disarmed. So Arm arms in the mode that the run needs.
pub fn follow_run_channel<Mode: Copy + Send + Sync + 'static>(
    device: Device,
    mode: RwSignal<Mode>,
    mode_for: fn(Channel) -> Mode,
) {
    #[derive(Clone, Copy, Default)]
    struct Followed(StoredValue<Option<Channel>>);

    let navigation: Navigation = expect_context();
    let Followed(followed) = device.edits();
    let wanted = Memo::new(move |_| {
        let is_shown = navigation.tab.get() == Tab::Test && navigation.is_chosen(device);
        let channel = device.preparation().draft.read().as_ref()?.channel;
        (is_shown && !device.is_armed()).then_some(channel)
    });
    Effect::new(move || {
        if let Some(channel) = wanted.get().filter(|wanted| Some(*wanted) != followed.get_value()) {
            followed.set_value(Some(channel));
            mode.set(mode_for(channel));
        }
    });
}
