//! Tells senders that are heard again and again from a frame that was damaged on its way.

use std::time::Duration;

use crate::Instant;
use crate::time::millis;

const FRAMES_NEEDED: u8 = 4;
/// A sender that has been quiet for longer is gone.
const LONGEST_PAUSE: Duration = millis(600);
const SENDERS_KEPT: usize = 128;

pub(super) struct Regulars<Sender> {
    /// Each with its frames in a row, and the time of the last.
    senders: Vec<(Sender, u8, Instant)>,
}

impl<Sender> Default for Regulars<Sender> {
    fn default() -> Self {
        Self { senders: Vec::new() }
    }
}

impl<Sender: Copy + PartialEq> Regulars<Sender> {
    pub fn note(&mut self, now: Instant, sender: Sender) {
        self.forget_quiet(now);
        let has_room = self.senders.len() < SENDERS_KEPT;
        match self.senders.iter_mut().find(|(known, ..)| *known == sender) {
            Some((_, frames, at)) => (*frames, *at) = (frames.saturating_add(1), now),
            None => self.senders.extend(has_room.then_some((sender, 1, now))),
        }
    }

    pub fn forget_quiet(&mut self, now: Instant) {
        self.senders.retain(|(.., at)| now.since(*at) <= LONGEST_PAUSE);
    }

    pub fn all(&self) -> impl Iterator<Item = Sender> {
        self.senders.iter().filter(|(_, frames, _)| *frames >= FRAMES_NEEDED).map(|it| it.0)
    }
}
