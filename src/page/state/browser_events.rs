//! Tells the worker what only the page can notice: Esc, a hidden tab, and leaving.

use gloo_timers::callback::Interval;
use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_link::Intent;
use wasm_bindgen::prelude::*;
use web_sys::{KeyboardEvent, WakeLock, WakeLockSentinel, WakeLockType};

use super::browser_tab::BrowserTab;
use super::connections::Connections;
use super::recovery::Recovery;
use super::replay::Replays;
use super::worker::intend;
use crate::site::browser;

/// How long a closing page stays alive so that the worker can send the stops.
const FAREWELL_MS: f64 = 250.0;
const CLOCK_MS: u32 = 250;

pub fn watch(connections: Connections, recovery: Recovery, replays: Replays, tab: BrowserTab) {
    listen("keydown", move |event| {
        if event
            .dyn_ref::<KeyboardEvent>()
            .is_some_and(|key| key.key() == "Escape" && !key.repeat())
        {
            connections.stop_all();
        }
    });

    let report_visibility = move || {
        tab.is_hidden.set(document().hidden());
        intend(Intent::SetHidden(document().hidden()));
    };
    report_visibility();
    listen("visibilitychange", move |_| report_visibility());

    for (name, has_keyboard) in [("focus", true), ("blur", false)] {
        listen(name, move |event| {
            if event.target().is_some_and(|target| target.has_type::<web_sys::Window>()) {
                tab.has_keyboard.set(has_keyboard);
            }
        });
    }

    let armed = Memo::new(move |_| connections.any_armed());
    // A tab that is discarded or frozen gets no `beforeunload`.
    for farewell in ["beforeunload", "pagehide", "freeze"] {
        listen(farewell, move |_| {
            intend(Intent::LeavePage);
            let until = js_sys::Date::now() + if armed.get_untracked() { FAREWELL_MS } else { 0.0 };
            while js_sys::Date::now() < until {}
        });
    }

    // The stops have gone out by now, because the question blocks the page.
    listen("beforeunload", move |event| {
        if connections.shared.get_value().persistence.would_lose_work() {
            event.prevent_default();
        }
    });

    if let Some(serial) = browser::serial() {
        let on_change =
            Closure::<dyn Fn()>::new(move || recovery.look_for_adapters()).into_js_value();
        serial.set_onconnect(Some(on_change.unchecked_ref()));
        serial.set_ondisconnect(Some(on_change.unchecked_ref()));
    }

    // Left to itself, the browser would leave this page to show a dropped file.
    listen("dragover", |event| event.prevent_default());
    listen("drop", move |event| {
        let dropped = event.unchecked_ref::<web_sys::DragEvent>().data_transfer();
        if let Some(file) = dropped.and_then(|dropped| dropped.files()?.get(0)) {
            event.prevent_default();
            replays.open(file.name(), file.into(), None);
        }
    });

    // The browser drops the lock when the tab is hidden, so it is taken again on return.
    keep_screen_on(Memo::new(move |_| armed.get() && !tab.is_hidden.get()));
    Interval::new(CLOCK_MS, move || recovery.check_worker()).forget();
}

/// Listens in the capture phase, so that nothing on the page can swallow the event.
pub(super) fn listen(name: &str, handler: impl Fn(web_sys::Event) + 'static) {
    let handler = Closure::<dyn Fn(web_sys::Event)>::new(handler).into_js_value();
    if let Err(error) =
        window().add_event_listener_with_callback_and_bool(name, handler.unchecked_ref(), true)
    {
        web_sys::console::error_1(&error);
    }
}

fn keep_screen_on(wanted: Memo<bool>) {
    let held = StoredValue::new_local(None::<WakeLockSentinel>);
    Effect::new(move || {
        let wake_lock = browser::optional::<WakeLock>(&window().navigator(), "wakeLock")
            .filter(|_| wanted.get());
        spawn_local(async move {
            let taken = match wake_lock {
                Some(wake_lock) => wake_lock.request(WakeLockType::Screen).await.ok(),
                None => None,
            };
            let mut spare = Vec::from_iter(std::mem::replace(&mut *held.write_value(), taken));
            if !wanted.get_untracked() {
                spare.extend(held.write_value().take());
            }
            for lock in spare {
                drop(lock.release().await);
            }
        });
    });
}
