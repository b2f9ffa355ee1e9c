//! What every device's drive controls have in common.

use motorbench::describe::{self, Tone};
use motorbench::text;
use motorbench_link::{Address, DriveState, Presence, StopReason};

use crate::ui::lean::prelude::*;
use crate::ui::model::{App, Connection};
use crate::ui::widgets::Checkbox;

#[component]
pub fn ArmButton(
    connection: Connection,
    #[prop(optional)] address: Address,
    /// The driver needs more than an answer before it can be armed.
    #[prop(optional, into)]
    waiting: Signal<bool>,
    #[prop(into)] on_arm: Callback<()>,
) -> AnyView {
    let is_idle = move || {
        let drive = connection.controller(address).map(|state| state.drive);
        connection.is_answering(address)
            && matches!(drive, Some(DriveState::Watching | DriveState::Stopped))
    };
    view! { <button class="arm" disabled=move || !is_idle() || waiting.get() on:click=move |_| on_arm.run(())>{text::drive::arm()}</button> }
}

/// Says why the motor was stopped, when the user did not do it.
#[component]
pub fn StopNote(connection: Connection, #[prop(optional)] address: Address) -> AnyView {
    let reason = Memo::new(move || {
        let reason = connection.controller(address)?.stop_reason;
        reason.filter(|reason| {
            !matches!(reason, StopReason::User | StopReason::Single | StopReason::Releasing)
        })
    });
    view! {
        <div role="status">
            {move || reason.get().map(|reason| view! { <p class="note warning">{describe::stop_reason(reason)}</p> })}
        </div>
    }
}

/// What became of the last command. It floats, because the command may be anywhere on the page.
#[component]
pub fn Feedback(connection: Connection) -> AnyView {
    let app = App::get();
    (move || {
        connection.feedback.get().map(|event| {
            view! {
                <p class=format!("note {}", event.tone().class())>
                    <span>{app.has_several.get().then(|| view! { <b>{connection.qualify(connection.device_name())}</b> ": " })} {event.text()}</span>
                    <button on:click=move |_| connection.feedback.set(None)>{text::common::close()}</button>
                </p>
            }
        })
    }).into_child()
}

#[component]
pub fn KeepDriving() -> AnyView {
    let app = App::get();
    view! {
        <Checkbox
            label=text::drive::keep_driving()
            checked=app.keep_driving
            on_change=move |keep: bool| app.set_keep_driving(keep)
        />
    }
}

/// One controller's state on a bus. Silence goes before everything but an unconfirmed stop.
#[component]
pub fn StateBadge(connection: Connection, address: Address) -> AnyView {
    let state = Memo::new(move || {
        match connection.controller(address).map(|state| (state.presence, state.drive)) {
            Some((_, drive @ DriveState::StopUnconfirmed) | (Presence::Answering, drive)) => {
                describe::drive_state(drive)
            }
            Some((Presence::Silent, _)) => (text::bar::silent(), Tone::Danger),
            _ => (text::bar::waiting(), Tone::Plain),
        }
    });
    view! { <span class=move || format!("badge drive-state {}", state.get().1.class())>{move || state.get().0}</span> }
}
