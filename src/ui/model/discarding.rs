//! Chromium's Memory Saver can end a hidden tab without any event, and so without a stop.

use gloo_timers::callback::Interval;
use motorbench::{describe, text};
use motorbench_link::DriveState;
use web_sys::Storage;

use super::App;
use crate::ui::lean::prelude::*;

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
pub(super) fn recall() -> Option<Discarded> {
    let was_discarded = js_sys::Reflect::get(&document(), &"wasDiscarded".into()).ok()?;
    let moving = session().and_then(|session| session.get_item(MOVING_KEY).ok()?);
    was_discarded.is_truthy().then(|| moving.map_or(Discarded::AtRest, Discarded::WhileMoving))
}

pub(super) fn prepare(app: App, hidden: RwSignal<bool>) {
    let moving = Memo::new(move || {
        let connections = app.connections.read();
        let names = connections.iter().filter_map(|connection| {
            connection.naming(|state| state.drive > DriveState::Stopped || state.still_moving)
        });
        names.collect::<Vec<_>>().join(", ")
    });
    Effect::new(move || {
        let moving = moving.get();
        // Without session storage, the note afterwards merely says less.
        drop(session().map(|session| match moving.as_str() {
            "" => session.remove_item(MOVING_KEY),
            names => session.set_item(MOVING_KEY, names),
        }));
    });

    // Chromium spares a hidden tab whose title changes.
    let drive = Memo::new(move || app.gravest_drive());
    let (is_lit, blinker) = (RwSignal::new(true), StoredValue::new(None::<Interval>));
    Effect::new(move || {
        // An SLS or SLR that is held at rest would go back to its receiver, so that counts too.
        let is_needed = hidden.get() && drive.get() != DriveState::Watching;
        let blink = move || is_lit.update(|is_lit| *is_lit = !*is_lit);
        is_lit.set(!is_needed);
        blinker.set_value(is_needed.then(|| Interval::new(BLINK_MS, blink)));
    });
    Effect::new(move || {
        app.language.track();
        let (name, state) = (text::app::name(), describe::drive_state(drive.get()).0);
        let mark = if is_lit.get() { '●' } else { '○' };
        let is_quiet = drive.get() <= DriveState::Stopped && is_lit.get();
        document().set_title(&if is_quiet {
            name.into()
        } else {
            format!("{mark} {state} – {name}")
        });
    });
}
