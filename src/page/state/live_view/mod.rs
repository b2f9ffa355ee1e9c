//! Sharing a recording live, and watching one.

mod line;
mod links;
mod relays;
mod sharing;
mod watching;

use leptos::prelude::*;
pub use links::{Invitation, link_to};
pub use relays::Relays;
pub use sharing::{Share, Sharing};
pub use watching::Watching;

use super::connections::Connections;

/// Why there is no live view.
#[derive(Clone, Copy, PartialEq)]
pub enum LiveProblem {
    /// The link's code is cut off or altered.
    BadCode,
    /// A link to watch was opened where a port is connected.
    WhileConnected,
    /// The browser offers no cryptography without HTTPS.
    Insecure,
    WorkerFailed,
}

/// A link that differs only in its fragment does not load the page again by itself.
pub(super) fn follow_address(
    connections: Connections,
    sharing: Sharing,
    watching: Option<Watching>,
) {
    sharing.follow_address();
    let watched = watching.map(|watching| watching.secret);
    drop(window_event_listener_untyped("hashchange", move |_| {
        let wanted = Invitation::Watch.in_address();
        let is_other_page = (wanted.is_some() && wanted != watched)
            || (watched.is_some() && Invitation::Share.in_address().is_some());
        if !is_other_page {
            sharing.follow_address();
            match (watched.flatten(), sharing.invitation.get_untracked()) {
                (Some(secret), _) => Invitation::Watch.keep(secret),
                (None, Some(secret)) => Invitation::Share.keep(secret),
                (None, None) => {}
            }
        } else if untrack(|| connections.is_empty()) {
            drop(window().location().reload());
        } else {
            sharing.problem.set(Some(LiveProblem::WhileConnected));
        }
    }));
    for farewell in ["beforeunload", "pagehide"] {
        drop(window_event_listener_untyped(farewell, move |_| sharing.stop()));
    }
}
