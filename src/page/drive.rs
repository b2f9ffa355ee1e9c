//! What every device's drive controls have in common.

use leptos::prelude::*;
use motorbench_link::{Address, DriveState, Presence, StopReason};
use motorbench_text::describe::{self, Tone};
use motorbench_text::t;

use crate::page::state::{Connections, Status};
use crate::page::widgets::Checkbox;

#[component]
pub fn ArmButton(
    status: Status,
    #[prop(optional)] address: Address,
    /// The driver needs more than an answer before it can be armed.
    #[prop(optional, into)]
    waiting: Signal<bool>,
    #[prop(into)] on_arm: Callback<()>,
) -> impl IntoView {
    let is_idle = move || {
        let drive = status.controller(address).map(|state| state.drive);
        status.is_answering(address)
            && matches!(drive, Some(DriveState::Watching | DriveState::Stopped))
    };
    view! {
        <button
            class="arm"
            disabled=move || !is_idle() || waiting.get()
            on:click=move |_| on_arm.run(())
        >
            {t!("drive-arm")}
        </button>
    }
}

/// Says why the motor was stopped, when the user did not do it.
#[component]
pub fn StopNote(status: Status, #[prop(optional)] address: Address) -> impl IntoView {
    let reason = Memo::new(move |_| {
        let reason = status.controller(address)?.stop_reason;
        reason.filter(|reason| {
            !matches!(reason, StopReason::User | StopReason::Single | StopReason::Releasing)
        })
    });
    view! {
        <div role="status">
            {move || {
                reason
                    .get()
                    .map(|reason| {
                        view! { <p class="note warning">{describe::stop_reason(reason)}</p> }
                    })
            }}
        </div>
    }
}

#[component]
pub fn KeepDriving() -> impl IntoView {
    let connections: Connections = expect_context();
    view! {
        <Checkbox
            label=t!("drive-keep-driving")
            checked=connections.keep_driving
            on_change=move |keep: bool| connections.set_keep_driving(keep)
        />
    }
}

/// One controller's state on a bus. Silence goes before everything but an unconfirmed stop.
#[component]
pub fn StateBadge(status: Status, address: Address) -> impl IntoView {
    let state = Memo::new(move |_| {
        match status.controller(address).map(|state| (state.presence, state.drive)) {
            Some((_, drive @ DriveState::StopUnconfirmed) | (Presence::Answering, drive)) => {
                describe::drive_state(drive)
            }
            Some((Presence::Silent, _)) => (t!("bar-silent"), Tone::Danger),
            _ => (t!("bar-waiting"), Tone::Plain),
        }
    });
    view! {
        <span class=move || {
            format!("badge drive-state {}", state.get().1.class())
        }>{move || state.get().0}</span>
    }
}
