//! The engineer's end of a live view.

use std::collections::VecDeque;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::envelope::{Header, PeerId};
use crate::message::{Hello, News, encode};
use crate::parts::Joiner;
use crate::splice::Splice;

/// Values are stale once no chunk has come for this long.
pub const LONGEST_PAUSE: Duration = Duration::from_secs(1);
const HELLO_INTERVAL: Duration = Duration::from_secs(1);
/// Values are stale while a question and its answer take longer than this.
const LONGEST_DELAY: Duration = Duration::from_secs(2);
const SILENCE: Duration = Duration::from_secs(3);
const QUESTIONS_KEPT: usize = 30;
/// While this many bytes wait to be taken, chunks are left with the sharer and asked for later.
const MOST_ARRIVED: usize = 2 << 20;

/// What a viewer knows about the other end. Only with `Live` are the values current.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reception {
    /// Nobody shares under this secret yet.
    #[default]
    Waiting,
    /// The sharer has all the viewers that it takes.
    Full,
    CatchingUp {
        percent: u8,
    },
    Live,
    Late {
        seconds: u16,
    },
    /// The sharer answers, but records nothing.
    NoData,
    Silent,
    Ended,
}

/// The sharer that is being followed.
struct FollowedSharer {
    last: Header,
    joiner: Joiner,
    heard_at: Duration,
    stamp: u64,
    delay: Duration,
    is_full: bool,
    has_ended: bool,
    /// The numbers of the chunk that the viewer needs next, and of the next that will be recorded.
    next: u64,
    end: u64,
    /// Where `next` stood when the viewer fell behind.
    behind_since: u64,
    chunk_at: Duration,
}

pub struct Viewer {
    id: PeerId,
    next_question: u64,
    /// The questions that have no answer yet, with the time of asking.
    questions: VecDeque<(u64, Duration)>,
    hello_due: Duration,
    sharer: Option<FollowedSharer>,
    splice: Splice,
    arrived: Vec<u8>,
    rejected: u32,
}

impl Viewer {
    pub fn new(id: PeerId) -> Self {
        Self {
            id,
            next_question: 0,
            questions: VecDeque::new(),
            hello_due: Duration::ZERO,
            sharer: None,
            splice: Splice::default(),
            arrived: Vec::new(),
            rejected: 0,
        }
    }

    /// A message could not be decrypted, so it was altered or forged.
    pub fn handle_forgery(&mut self) {
        self.rejected = self.rejected.saturating_add(1);
    }

    /// How many messages were altered, forged or replayed.
    pub fn rejected(&self) -> u32 {
        self.rejected
    }

    /// Takes a message that has been decrypted.
    pub fn handle_message(&mut self, now: Duration, header: Header, message: &[u8]) {
        let Ok(news) = postcard::from_bytes(message) else { return };
        match self.sharer.as_ref().map(|sharer| sharer.last) {
            Some(last) if last.sender == header.sender && last.counter < header.counter => {}
            Some(last) if last.sender == header.sender => return self.handle_forgery(),
            _ if self.welcomes(now, &news) => {
                self.sharer = Some(FollowedSharer::new(header));
                self.hello_due = now;
                self.splice.change_sharer();
            }
            _ => return,
        }
        let Some(sharer) = &mut self.sharer else { return };
        let follows = sharer.last.counter.checked_add(1) == Some(header.counter);
        sharer.last = header;
        sharer.heard_at = now;
        let Some(news) = sharer.joiner.take(news, follows) else { return };
        let was_behind = sharer.is_behind();
        let was_next = sharer.next;
        match news {
            News::Answer { viewer, question, stamp, end, is_full } => {
                sharer.stamp = stamp;
                // An answer can overtake the newest chunk, which is then not missing.
                sharer.end = sharer.end.max(end.saturating_sub(1));
                let asked = self.questions.iter().position(|(number, _)| *number == question);
                if let Some(asked) = asked.filter(|_| viewer == self.id) {
                    sharer.delay = now.saturating_sub(self.questions[asked].1);
                    sharer.is_full = is_full;
                    self.questions.drain(..=asked);
                }
            }
            News::Chunks { first, is_oldest, end, chunks } => {
                sharer.end = end;
                if is_oldest && first > sharer.next {
                    sharer.next = first;
                    sharer.behind_since = first;
                    self.splice.skip();
                }
                let known = sharer.next.checked_sub(first).and_then(|known| known.try_into().ok());
                let known = known.filter(|_| self.arrived.len() < MOST_ARRIVED);
                for chunk in chunks.iter().skip(known.unwrap_or(usize::MAX)) {
                    self.splice.add(chunk, &mut self.arrived);
                    sharer.next = sharer.next.saturating_add(1);
                    sharer.chunk_at = now;
                }
            }
            News::Gone { from, to } if (from..to).contains(&sharer.next) => {
                sharer.next = to;
                sharer.behind_since = to;
                self.splice.skip();
            }
            News::Farewell => sharer.has_ended = true,
            News::Gone { .. } | News::Part { .. } => {}
        }
        if !was_behind {
            sharer.behind_since = sharer.next;
        }
        if sharer.is_behind() && (!was_behind || sharer.next != was_next) {
            self.hello_due = now;
        }
    }

    /// Whether to follow the unknown sharer that sent `news`. It must answer a question that is
    /// still open, which no replay of an earlier session can.
    fn welcomes(&self, now: Duration, news: &News) -> bool {
        let is_needed = self.sharer.as_ref().is_none_or(|sharer| sharer.is_gone(now));
        let News::Answer { viewer, question, .. } = news else { return false };
        is_needed && *viewer == self.id && self.questions.iter().any(|(open, _)| open == question)
    }

    /// The next message to seal and send. Call it only while the line has room.
    pub fn poll_message(&mut self, now: Duration) -> Option<Vec<u8>> {
        if now < self.hello_due {
            return None;
        }
        let question = self.next_question;
        self.next_question = question + 1;
        self.hello_due = now + HELLO_INTERVAL;
        if self.questions.len() == QUESTIONS_KEPT {
            self.questions.pop_front();
        }
        self.questions.push_back((question, now));
        let sharer = self.sharer.as_ref();
        let echo = sharer.map(|sharer| (sharer.last.sender, sharer.stamp));
        let wanted = sharer.filter(|sharer| sharer.is_behind()).map(|sharer| sharer.next);
        encode(&Hello { question, echo, wanted })
    }

    /// What has arrived since the last call, to be appended to a recording.
    pub fn take_arrived(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.arrived)
    }

    pub fn reception(&self, now: Duration) -> Reception {
        let Some(sharer) = &self.sharer else { return Reception::Waiting };
        let waited = self.questions.front().map(|(_, asked)| now.saturating_sub(*asked));
        let delay = sharer.delay.max(waited.unwrap_or_default());
        if sharer.has_ended {
            Reception::Ended
        } else if sharer.is_gone(now) {
            Reception::Silent
        } else if sharer.is_full {
            Reception::Full
        } else if sharer.is_behind() {
            let left = (sharer.end - sharer.next) as f64;
            let done = sharer.next.saturating_sub(sharer.behind_since) as f64;
            Reception::CatchingUp { percent: (100.0 * done / (done + left)) as u8 }
        } else if now > sharer.chunk_at + LONGEST_PAUSE {
            let is_answering = sharer.heard_at > sharer.chunk_at + LONGEST_PAUSE;
            if is_answering { Reception::NoData } else { Reception::Silent }
        } else if delay > LONGEST_DELAY {
            Reception::Late { seconds: delay.as_secs().try_into().unwrap_or(u16::MAX) }
        } else {
            Reception::Live
        }
    }
}

impl FollowedSharer {
    fn new(first: Header) -> Self {
        Self {
            last: first,
            joiner: Joiner::default(),
            heard_at: Duration::ZERO,
            stamp: 0,
            delay: Duration::ZERO,
            is_full: false,
            has_ended: false,
            next: 0,
            end: 0,
            behind_since: 0,
            chunk_at: Duration::ZERO,
        }
    }

    fn is_behind(&self) -> bool {
        self.next < self.end
    }

    fn is_gone(&self, now: Duration) -> bool {
        self.has_ended || now > self.heard_at + SILENCE
    }
}
