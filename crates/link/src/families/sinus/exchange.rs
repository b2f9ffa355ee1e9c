//! One request, and the wait for the reply that belongs to it.

use std::time::Duration;

use motorbench_protocol::sinus::{Expected, Reply, ReplyBuffer};

use super::Asked;
use crate::driver::{Arrivals, Unanswered};
use crate::time::millis;
use crate::{Failure, Instant};

/// Covers the longest possible reply (22 ms) and an FTDI adapter's latency timer (16 ms).
pub(super) const PATIENCE: Duration = millis(60);
/// Late replies are as far apart as their requests were.
const FOLLOWER_WAIT: Duration = millis(70);
/// The next keepalive must leave well before the controller's 300 ms are over.
const LONGEST_WAIT: Duration = millis(200);

/// The accepted frame.
pub(super) type Answer = Result<Vec<u8>, Failure>;

pub(super) struct Exchange {
    pub request: Asked,
    pub sent_at: Instant,
    expected: Expected,
    buffer: ReplyBuffer,
    arrivals: Arrivals<Answer>,
}

fn answer(reply: Reply) -> Answer {
    match reply {
        Reply::Accepted(frame) => Ok(frame.into()),
        Reply::Nack => Err(Failure::Nack),
    }
}

fn buffer(expected: Expected, arrivals: &Arrivals<Answer>) -> ReplyBuffer {
    if arrivals.may_be_late() {
        ReplyBuffer::after_missed_reply(expected)
    } else {
        ReplyBuffer::new(expected)
    }
}

impl Exchange {
    pub fn new(
        now: Instant,
        request: Asked,
        expected: Expected,
        unanswered: &mut Unanswered<Expected>,
    ) -> Self {
        let arrivals = unanswered.expect(&expected, now);
        Self { request, sent_at: now, expected, buffer: buffer(expected, &arrivals), arrivals }
    }

    pub fn handle_bytes(&mut self, now: Instant, mut bytes: &[u8]) -> Option<Answer> {
        // Several replies may come in one piece, so it is taken apart while one can be late.
        while !bytes.is_empty() {
            let (piece, rest) =
                bytes.split_at(if self.arrivals.may_be_late() { 1 } else { bytes.len() });
            bytes = rest;
            self.buffer.extend(piece);
            if let Some(reply) = self.buffer.reply().map(answer) {
                self.buffer = buffer(self.expected, &self.arrivals);
                if let Some(certain) = self.arrivals.offer(reply, now) {
                    return Some(certain);
                }
            }
        }
        None
    }

    pub fn note_outcome(&self, answer: &Answer, unanswered: &mut Unanswered<Expected>) {
        match answer {
            Err(Failure::Silence | Failure::Noise) => unanswered.add(self.expected, self.sent_at),
            Err(Failure::Damaged) => {}
            _ => unanswered.clear(),
        }
    }

    /// `None` unless a reply is being held back, to see whether another follows.
    pub fn extended_deadline(&self) -> Option<Instant> {
        Some((self.arrivals.held_since()? + FOLLOWER_WAIT).min(self.sent_at + LONGEST_WAIT))
    }

    /// A held reply counts only if the whole wait passed without a sign of another.
    pub fn finish(&mut self, now: Instant) -> Answer {
        let has_waited =
            self.arrivals.held_since().is_some_and(|since| now >= since + FOLLOWER_WAIT);
        match self.buffer.finish().map(answer).map_err(Failure::from) {
            Err(Failure::Silence | Failure::Noise) if has_waited => {
                self.arrivals.finish().unwrap_or(Err(Failure::Silence))
            }
            outcome => outcome?,
        }
    }
}
