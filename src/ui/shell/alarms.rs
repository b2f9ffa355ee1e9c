//! What must be seen wherever the page is scrolled.

use motorbench::text;

use crate::ui::lean::prelude::*;
use crate::ui::model::{App, Discarded};
use crate::ui::runs::Trips;

#[component]
pub fn Alarms() -> AnyView {
    let app = App::get();
    let lasting = Memo::new(move || {
        let connections = app.connections.read();
        let alarms = connections.iter().filter_map(|connection| connection.alarm());
        alarms.chain(app.worker_problem.get().map(String::from)).collect::<Vec<_>>()
    });
    let abandoned = move || {
        let devices = app.abandoned.read().join(", ");
        (!devices.is_empty()).then(|| {
            view! {
                <p class="alarm">
                    {text::alarm::abandoned(devices)}
                    <button on:click=move |_| app.abandoned.write().clear()>{text::alarm::dismiss()}</button>
                </p>
            }
        })
    };
    let seen = RwSignal::new(0);
    let restarted = move || {
        (app.crashes.get() > seen.get() && app.worker_problem.read().is_none()).then(|| {
            view! {
                <p class="note warning banner">
                    {text::alarm::worker_restarted()}
                    <button on:click=move |_| seen.set(app.crashes.get_untracked())>{text::common::close()}</button>
                </p>
            }
        })
    };
    let discarded = move || {
        let (class, message, dismiss) = match app.discarded.get()? {
            Discarded::AtRest => {
                ("note warning banner", text::alarm::discarded().into(), text::common::close())
            }
            Discarded::WhileMoving(devices) => {
                ("alarm", text::alarm::discarded_moving(devices), text::alarm::dismiss())
            }
        };
        Some(
            view! { <p class=class>{message} <button on:click=move |_| app.discarded.set(None)>{dismiss}</button></p> },
        )
    };
    view! {
        <div role="alert">
            {discarded}
            {restarted}
            {move || lasting.get().into_iter().map(|alarm| view! { <p class="alarm">{alarm}</p> }).collect::<Vec<_>>()}
            {abandoned}
            <For each=move || app.connections.get() key=|connection| connection.port let:connection>
                <Trips connection />
            </For>
        </div>
    }
}

/// It lies over the page, so that nothing moves under the pointer that comes back.
#[component]
pub fn KeyboardWarning() -> AnyView {
    let app = App::get();
    view! {
        <div role="alert">
            <Show when=move || app.any_armed() && !app.has_keyboard.get()>
                <p class="unfocused">{text::alarm::no_keyboard()}</p>
            </Show>
        </div>
    }
}

#[component]
pub fn StorageNote() -> AnyView {
    let (app, is_shown) = (App::get(), RwSignal::new(false));
    let is_denied = app.persistence.is_denied;
    // It moves the page, so it waits until nothing is armed.
    Effect::new(move || {
        is_shown.set(is_denied.get() && (is_shown.get_untracked() || !app.any_armed()))
    });
    view! {
        <div role="status">
            <Show when=move || is_shown.get()>
                <p class="note plain banner">
                    {text::storage::not_persistent()}
                    <button on:click=move |_| is_denied.set(false)>{text::storage::understood()}</button>
                </p>
            </Show>
        </div>
    }
}
