//! The customer's end of a live view.

use std::collections::VecDeque;
use std::time::Duration;

use motorbench_recording::Span;

use crate::backlog::ChunkBacklog;
use crate::budget::Budget;
use crate::envelope::{Header, PeerId};
use crate::message::{Hello, News, encode};
use crate::parts;

pub const MOST_VIEWERS: usize = 16;
/// A viewer that has not said hello for this long has gone.
const PRESENCE: Duration = Duration::from_secs(5);
/// A stamp counts for this long. After that, a replay is told without the viewer's counter.
const STAMP_LIFE: Duration = Duration::from_secs(15);
/// A batch may still be on its way for this long.
const REPEAT_AFTER: Duration = Duration::from_secs(2);
const QUEUE_LENGTH: usize = 4 * MOST_VIEWERS;
const CATCH_UP_BYTES_PER_SECOND: usize = 1 << 20;

/// The batch that a viewer last asked for, and when.
type Served = Option<(u64, Duration)>;

struct KnownViewer {
    last: Header,
    heard_at: Duration,
    served: Served,
}

/// A sharer queues no chunks for the line. What cannot be sent now, a viewer asks for later.
pub struct Sharer {
    id: PeerId,
    backlog: ChunkBacklog,
    /// The first chunk that has not been offered to everyone.
    unsent: u64,
    known: Vec<KnownViewer>,
    /// What is left of the message that is being sent.
    parts: VecDeque<Vec<u8>>,
    answers: VecDeque<News>,
    wanted: VecDeque<u64>,
    catch_up: Budget,
    has_ended: bool,
}

impl Sharer {
    pub fn new(id: PeerId) -> Self {
        Self {
            id,
            backlog: ChunkBacklog::default(),
            unsent: 0,
            known: Vec::new(),
            parts: VecDeque::new(),
            answers: VecDeque::new(),
            wanted: VecDeque::new(),
            catch_up: Budget::new(CATCH_UP_BYTES_PER_SECOND),
            has_ended: false,
        }
    }

    pub fn handle_chunk(&mut self, chunk: Vec<u8>) {
        self.backlog.push(chunk);
    }

    /// Something was recorded between the last chunk and the next, and is not handed over.
    pub fn handle_gap(&mut self) {
        self.backlog.skip();
    }

    /// Late viewers get these stretches too, however old they become.
    pub fn keep_stretches(&mut self, stretches: Vec<Span>) {
        self.backlog.keep_stretches(stretches);
    }

    /// From now on the sharer sends only its farewell.
    pub fn end(&mut self) {
        *self = Self { answers: [News::Farewell].into(), has_ended: true, ..Self::new(self.id) };
    }

    pub fn viewers(&self, now: Duration) -> usize {
        self.present(now).count()
    }

    fn present(&self, now: Duration) -> impl Iterator<Item = &KnownViewer> {
        self.known.iter().filter(move |viewer| now < viewer.heard_at + PRESENCE)
    }

    /// A viewer that is far behind throws the newest chunks away. They would only slow it down.
    fn has_live_audience(&self, now: Duration) -> bool {
        let mut batches = self.present(now).map(|viewer| viewer.served);
        batches.any(|served| !served.is_some_and(|(wanted, _)| self.backlog.is_far_back(wanted)))
    }

    /// Takes a message that has been decrypted.
    pub fn handle_message(&mut self, now: Duration, header: Header, message: &[u8]) {
        let Ok(Hello { question, echo, wanted }) = postcard::from_bytes(message) else { return };
        self.known.retain(|viewer| now <= viewer.heard_at + STAMP_LIFE);
        let index = self.known.iter().position(|viewer| viewer.last.sender == header.sender);
        let is_replayed = index.is_some_and(|at| header.counter <= self.known[at].last.counter);
        if self.has_ended || is_replayed || self.answers.len() >= QUEUE_LENGTH {
            return;
        }
        let is_present = index.is_some_and(|at| now < self.known[at].heard_at + PRESENCE);
        let is_full =
            !is_present && (self.viewers(now) >= MOST_VIEWERS || self.known.len() >= QUEUE_LENGTH);
        let stamp = now.as_millis() as u64;
        let end = self.backlog.end();
        let viewer = header.sender;
        self.answers.push_back(News::Answer { viewer, question, stamp, end, is_full });
        let is_fresh = echo.is_some_and(|(sharer, stamp)| {
            sharer == self.id && now.saturating_sub(Duration::from_millis(stamp)) <= STAMP_LIFE
        });
        if is_fresh && !is_full {
            let served = index.and_then(|at| self.known.swap_remove(at).served);
            let served = self.serve(now, wanted, served);
            self.known.push(KnownViewer { last: header, heard_at: now, served });
        }
    }

    fn serve(&mut self, now: Duration, wanted: Option<u64>, served: Served) -> Served {
        let wanted = wanted?;
        if served.is_some_and(|(batch, at)| batch == wanted && now < at + REPEAT_AFTER) {
            return served;
        }
        if !self.wanted.contains(&wanted) && self.wanted.len() < QUEUE_LENGTH {
            self.wanted.push_back(wanted);
        }
        Some((wanted, now))
    }

    /// The next message to seal and send. Call it only while the line has room.
    pub fn poll_message(&mut self, now: Duration) -> Option<Vec<u8>> {
        if self.parts.is_empty() {
            self.parts = parts::cut(self.next_news(now)?);
        }
        self.parts.pop_front()
    }

    fn next_news(&mut self, now: Duration) -> Option<Vec<u8>> {
        if let Some(answer) = self.answers.pop_front() {
            return encode(&answer);
        }
        let unsent = std::mem::replace(&mut self.unsent, self.backlog.end());
        if self.viewers(now) == 0 {
            return None;
        } else if let Some(news) =
            self.backlog.batch(unsent).filter(|_| self.has_live_audience(now))
        {
            return encode(&news);
        } else if !self.catch_up.has_any(now) {
            return None;
        }
        let batch = encode(&self.backlog.batch(self.wanted.pop_front()?)?)?;
        self.catch_up.spend(batch.len());
        Some(batch)
    }
}
