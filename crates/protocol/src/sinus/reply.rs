use super::{RESET_TAG, STATUS_TAG};
use crate::frame::sum;

const SYNC: u8 = b'?';
const NACK: [u8; 4] = [SYNC, 3, b'?', 0x81];
/// The longest frame that a one-byte counter allows, twice: a broken one and a good one.
const CAPACITY: usize = 512;

/// The shape of the reply to a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Expected {
    tag: u8,
    min_counter: u8,
    max_counter: u8,
}

impl Expected {
    pub(crate) const RESET: Self = Self { tag: RESET_TAG, min_counter: 3, max_counter: u8::MAX };

    pub(crate) const fn status(min_counter: u8, max_counter: u8) -> Self {
        Self { tag: STATUS_TAG, min_counter, max_counter }
    }

    /// Checks a whole frame, for callers that did not get it from a [`ReplyBuffer`].
    pub(crate) fn check(self, frame: &[u8]) -> Result<(), ReplyError> {
        match Candidate::at(frame, self.tag) {
            Some(Candidate::Intact(found)) if found.len() == frame.len() => {
                self.check_length(found)
            }
            Some(_) => Err(ReplyError::Damaged),
            None if frame.is_empty() => Err(ReplyError::Silence),
            None => Err(ReplyError::Noise),
        }
    }

    fn check_length(self, frame: &[u8]) -> Result<(), ReplyError> {
        let (length, counter) = (frame.len(), frame[1]);
        if counter < self.min_counter {
            Err(ReplyError::TooShort { length, needed: usize::from(self.min_counter) + 1 })
        } else if counter > self.max_counter {
            Err(ReplyError::TooLong { length })
        } else {
            Ok(())
        }
    }

    fn fits(self, header: &[u8]) -> bool {
        matches!(*header, [SYNC, counter, tag, ..]
            if tag == self.tag && (self.min_counter..=self.max_counter).contains(&counter))
    }
}

/// A controller's answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reply<'a> {
    /// The whole frame, from sync byte to checksum. It is intact and fits the request.
    Accepted(&'a [u8]),
    /// The controller did not understand the request.
    Nack,
}

/// Why the received bytes hold no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReplyError {
    /// Not one byte arrived.
    #[error("no reply; check the power and the cable")]
    Silence,
    /// Bytes arrived, but no reply began among them.
    #[error("no reply among the received bytes; check the baud rate and the wiring")]
    Noise,
    /// A reply began, but was cut off or failed its checksum.
    #[error("the reply is cut off or fails its checksum; check the cable")]
    Damaged,
    /// An intact reply that lacks documented fields.
    #[error("the reply has {length} bytes but needs {needed}; is this another controller family?")]
    TooShort {
        /// Bytes in the frame.
        length: usize,
        /// Bytes in the shortest frame that would do.
        needed: usize,
    },
    /// An intact reply as long as that of another request or controller family.
    #[error(
        "a reply of {length} bytes does not fit the request; is this another controller family?"
    )]
    TooLong {
        /// Bytes in the frame.
        length: usize,
    },
}

/// What starts with the sync byte and the right tag.
enum Candidate<'a> {
    Incomplete,
    BadChecksum,
    Intact(&'a [u8]),
}

impl<'a> Candidate<'a> {
    fn at(bytes: &'a [u8], tag: u8) -> Option<Self> {
        let &[SYNC, counter @ 3..=255, found_tag, ..] = bytes else { return None };
        let end = usize::from(counter);
        (found_tag == tag).then(|| match bytes.get(end) {
            None => Self::Incomplete,
            Some(&checksum) if checksum == sum(&bytes[..end]) => Self::Intact(&bytes[..=end]),
            Some(_) => Self::BadChecksum,
        })
    }
}

/// Finds the reply to one request among the bytes that arrive after it.
///
/// Make a new buffer for each request. The sync byte also occurs in data, and the checksum passes
/// one random frame in 256, so only a frame whose tag and length fit the request counts.
#[derive(Clone, Debug)]
pub struct ReplyBuffer {
    expected: Expected,
    bytes: [u8; CAPACITY],
    len: usize,
    /// The first byte is where the reply is expected.
    starts_with_reply: bool,
}

impl ReplyBuffer {
    /// An empty buffer. An intact reply at its start counts at once, whatever its data hold.
    pub fn new(expected: Expected) -> Self {
        Self { expected, bytes: [0; CAPACITY], len: 0, starts_with_reply: true }
    }

    /// An empty buffer for a request that follows an unanswered one, whose stump may come first.
    /// A reply whose data look like the start of another counts only in [`finish`](Self::finish).
    pub fn after_missed_reply(expected: Expected) -> Self {
        Self { starts_with_reply: false, ..Self::new(expected) }
    }

    /// Adds received bytes. Only the newest 512 are kept.
    pub fn extend(&mut self, received: &[u8]) {
        self.starts_with_reply &= self.len + received.len() <= CAPACITY;
        let received = &received[received.len().saturating_sub(CAPACITY)..];
        let excess = (self.len + received.len()).saturating_sub(CAPACITY);
        self.bytes.copy_within(excess..self.len, 0);
        self.len -= excess;
        self.bytes[self.len..][..received.len()].copy_from_slice(received);
        self.len += received.len();
    }

    /// The reply, as soon as further bytes cannot change it.
    pub fn reply(&self) -> Option<Reply<'_>> {
        self.search(false)
    }

    /// The verdict once you have stopped waiting.
    ///
    /// # Errors
    /// If the bytes hold no reply.
    pub fn finish(&self) -> Result<Reply<'_>, ReplyError> {
        if let Some(reply) = self.search(true) {
            return Ok(reply);
        }
        let mut error = if self.len == 0 { ReplyError::Silence } else { ReplyError::Noise };
        for tail in tails(&self.bytes[..self.len]) {
            match Candidate::at(tail, self.expected.tag) {
                // An intact frame within a damaged one is chance.
                Some(Candidate::Intact(frame)) if error == ReplyError::Noise => {
                    self.expected.check_length(frame)?;
                }
                Some(_) => error = ReplyError::Damaged,
                None => {}
            }
        }
        Err(error)
    }

    fn search(&self, finished: bool) -> Option<Reply<'_>> {
        let mut within_frame = false;
        let mut nack = None;
        for tail in tails(&self.bytes[..self.len]) {
            // The four bytes of a NACK may be data of a status that is still arriving.
            if tail.starts_with(&NACK) && (finished || !within_frame) {
                nack = Some(Reply::Nack);
            }
            match Candidate::at(tail, self.expected.tag) {
                Some(Candidate::Intact(frame)) if self.expected.fits(frame) => {
                    let is_in_place = self.starts_with_reply && tail.len() == self.len;
                    match self.rival(tail, frame) {
                        Some(Candidate::Intact(_)) => {}
                        Some(Candidate::Incomplete) if !finished && !is_in_place => return None,
                        _ => return Some(Reply::Accepted(frame)),
                    }
                }
                Some(Candidate::Incomplete) => within_frame = true,
                _ => {}
            }
        }
        nack
    }

    /// A frame that starts inside `frame`, with the same header. The stump of a reply and the start
    /// of the next pass the checksum together once in 256 times; this is how that is noticed.
    fn rival<'a>(&self, tail: &'a [u8], frame: &[u8]) -> Option<Candidate<'a>> {
        let start = (1..frame.len()).find(|&start| tail[start..].starts_with(&frame[..3]))?;
        Candidate::at(&tail[start..], self.expected.tag)
    }
}

fn tails(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    (0..bytes.len()).map(|start| &bytes[start..]).filter(|tail| tail[0] == SYNC)
}
