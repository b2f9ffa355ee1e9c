//! The states of a live view.

use motorbench_live::{MOST_VIEWERS, Reception, RelayError, RelayState};
use motorbench_text::t;

pub fn relay_error(error: RelayError) -> &'static str {
    match error {
        RelayError::NoWebSocket => t!("live-relay-scheme"),
        RelayError::Unencrypted => t!("live-relay-unencrypted"),
        RelayError::Malformed => t!("live-relay-malformed"),
    }
}

/// `None` while the relay is open.
pub fn relay_state(state: RelayState, host: &str) -> Option<String> {
    Some(match state {
        RelayState::Open => return None,
        RelayState::Connecting => t!("live-connecting", host),
        RelayState::Refused => t!("live-refused", host),
        RelayState::Misbehaving => t!("live-misbehaving", host),
        RelayState::Unreachable => t!("live-unreachable", host),
    })
}

/// `None` while the view is live.
pub fn reception(reception: Reception) -> Option<String> {
    Some(match reception {
        Reception::Live => return None,
        Reception::Waiting => t!("live-waiting").into(),
        Reception::Full => t!("live-full", most = MOST_VIEWERS),
        Reception::CatchingUp { percent } => t!("live-catching-up", percent),
        Reception::Late { seconds } => t!("live-late", seconds),
        Reception::NoData => t!("live-no-data").into(),
        Reception::Ended => t!("live-ended").into(),
        Reception::Silent => t!("live-silent").into(),
    })
}
