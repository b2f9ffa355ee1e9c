//! Frames that may still wait in the port.
//!
//! Browsers and operating systems accept hundreds of frames for a port that has stalled, and play
//! them out later. The only sign of that is a request without a reply.

use std::time::Duration;

use crate::Instant;
use crate::time::millis;

/// Discarding after every unanswered request would let nothing through a port that is only slow, not even a stop.
const MOST_UNANSWERED: u8 = 4;
/// A reply this long after the last time-out shows that the port has emptied.
const DRAINING_TIME: Duration = millis(500);

#[derive(Default)]
pub(super) struct Backlog {
    unanswered: u8,
    timed_out_at: Instant,
    /// Until then one request without a reply is enough, because old setpoints may lie ahead of a stop.
    wary_until: Option<Instant>,
}

impl Backlog {
    pub fn note_timeout(&mut self, now: Instant) {
        self.unanswered = self.unanswered.saturating_add(1);
        self.timed_out_at = now;
    }

    pub fn note_reply(&mut self, now: Instant) {
        if now.since(self.timed_out_at) >= DRAINING_TIME {
            self.unanswered = 0;
        }
    }

    /// A stop does not wait for what is in flight, so a stall may show only after it.
    pub fn note_hasty_stop(&mut self, now: Instant) {
        // Setpoints that get no reply may have gone in since the port was last emptied.
        self.unanswered =
            self.unanswered.max((now.since(self.timed_out_at) < DRAINING_TIME).into());
        self.wary_until = Some(now + DRAINING_TIME);
    }

    /// Notes the frame that goes now. Returns whether the port has to be emptied before it.
    pub fn note_frame(&mut self, now: Instant, begins_stop: bool) -> bool {
        let is_wary = begins_stop || self.wary_until.is_some_and(|until| now < until);
        let must_discard = self.unanswered >= if is_wary { 1 } else { MOST_UNANSWERED };
        if must_discard {
            self.unanswered = 0;
            self.wary_until = None;
        }
        must_discard
    }
}
