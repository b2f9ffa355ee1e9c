//! The browser's tab.
//!
//! Chromium's Memory Saver can end a hidden tab without any event, and so without a stop.

use gloo_timers::callback::Interval;
use leptos::prelude::*;
use motorbench_link::DriveState;
use motorbench_text::{describe, t};
use web_sys::Storage;

use super::connections::Connections;
use super::preferences::Preferences;

/// Names the devices that may be moving. A tab's session storage outlasts its discarding.
const MOVING_KEY: &str = "motorbench.moving";
const BLINK_MS: u32 = 1000;

#[derive(Clone, PartialEq)]
pub enum Discarded {
    AtRest,
    /// With the names of the devices.
    WhileMoving(String),
}

fn session() -> Option<Storage> {
    window().session_storage().ok()?
}

/// Whether this tab was discarded before it was loaded.
fn recall() -> Option<Discarded> {
    let was_discarded = js_sys::Reflect::get(&document(), &"wasDiscarded".into()).ok()?;
    let moving = session().and_then(|session| session.get_item(MOVING_KEY).ok()?);
    was_discarded.is_truthy().then(|| moving.map_or(Discarded::AtRest, Discarded::WhileMoving))
}

#[derive(Clone, Copy)]
pub struct BrowserTab {
    /// The browser ended this tab before it was loaded, until the user has seen that.
    pub discarded: RwSignal<Option<Discarded>>,
    /// Esc reaches the page.
    pub has_keyboard: RwSignal<bool>,
    pub(super) is_hidden: RwSignal<bool>,
}

impl BrowserTab {
    pub(super) fn new(connections: Connections, preferences: Preferences) -> Self {
        let tab = Self {
            discarded: RwSignal::new(recall()),
            has_keyboard: RwSignal::new(document().has_focus().unwrap_or(true)),
            is_hidden: RwSignal::new(document().hidden()),
        };
        note_what_moves(connections);
        show_state_in_title(connections, preferences, tab.is_hidden);
        tab
    }
}

fn note_what_moves(connections: Connections) {
    let moving = Memo::new(move |_| {
        let all = connections.all.read();
        let names = all.iter().filter_map(|connection| {
            connection.name_of(|state| state.believed_drive() > DriveState::Stopped)
        });
        names.map(|name| name.to_string()).collect::<Vec<_>>().join(", ")
    });
    Effect::new(move || {
        let moving = moving.get();
        // Without session storage, the note afterwards merely says less.
        drop(session().map(|session| match moving.as_str() {
            "" => session.remove_item(MOVING_KEY),
            names => session.set_item(MOVING_KEY, names),
        }));
    });
}

/// Chromium spares a hidden tab whose title changes.
fn show_state_in_title(connections: Connections, preferences: Preferences, hidden: RwSignal<bool>) {
    let drive = Memo::new(move |_| connections.gravest_drive());
    let (is_lit, blinker) = (RwSignal::new(true), StoredValue::new_local(None::<Interval>));
    Effect::new(move || {
        // An SLS or SLR that is held at rest would go back to its receiver, so that counts too.
        let is_needed = hidden.get() && drive.get() != DriveState::Watching;
        let blink = move || is_lit.update(|is_lit| *is_lit = !*is_lit);
        is_lit.set(!is_needed);
        blinker.set_value(is_needed.then(|| Interval::new(BLINK_MS, blink)));
    });
    Effect::new(move || {
        preferences.language.track();
        let (name, state) = (t!("app-name"), describe::drive_state(drive.get()).0);
        let mark = if is_lit.get() { '●' } else { '○' };
        let is_quiet = drive.get() <= DriveState::Stopped && is_lit.get();
        document().set_title(&if is_quiet {
            name.into()
        } else {
            format!("{mark} {state} – {name}")
        });
    });
}
