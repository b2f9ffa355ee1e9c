//! Replies without a sequence number, after requests that went unanswered.
//!
//! A device answers in order. So if a late reply comes first, the true one follows it, and the last
//! to arrive is the answer.

use std::time::Duration;

use crate::Instant;
use crate::time::millis;

/// A reply that has not come by then is taken to be lost.
const LATE_LIMIT: Duration = millis(500);

/// The requests of one kind whose replies may still turn up.
pub(crate) struct Unanswered<Kind> {
    requests: Vec<(Kind, Instant)>,
}

impl<Kind> Default for Unanswered<Kind> {
    fn default() -> Self {
        Self { requests: Vec::new() }
    }
}

impl<Kind: PartialEq> Unanswered<Kind> {
    pub fn add(&mut self, kind: Kind, sent_at: Instant) {
        self.requests.push((kind, sent_at));
    }

    /// A reply has come, so nothing older will.
    pub fn clear(&mut self) {
        self.requests.clear();
    }

    /// Prepares for the replies to a new request.
    pub fn expect<Reply>(&mut self, kind: &Kind, now: Instant) -> Arrivals<Reply> {
        self.requests.retain(|(_, sent_at)| now.since(*sent_at) < LATE_LIMIT);
        let late = self.requests.iter().filter(|(earlier, _)| earlier == kind).count();
        Arrivals { late, last: None }
    }
}

pub(crate) struct Arrivals<Reply> {
    late: usize,
    last: Option<(Reply, Instant)>,
}

impl<Reply> Arrivals<Reply> {
    /// Returns the reply if it cannot be a late one.
    pub fn offer(&mut self, reply: Reply, now: Instant) -> Option<Reply> {
        if self.late == 0 {
            return Some(reply);
        }
        self.late -= 1;
        self.last = Some((reply, now));
        None
    }

    pub fn may_be_late(&self) -> bool {
        self.late > 0
    }

    /// When the reply came that is being held back.
    pub fn held_since(&self) -> Option<Instant> {
        self.last.as_ref().map(|(_, at)| *at)
    }

    /// The answer, once no more replies can be expected.
    pub fn finish(&mut self) -> Option<Reply> {
        self.last.take().map(|(reply, _)| reply)
    }
}

impl<Reply> Default for Arrivals<Reply> {
    fn default() -> Self {
        Self { late: 0, last: None }
    }
}
