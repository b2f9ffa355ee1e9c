//! Numbered chunks, for viewers that come late or miss some.

use std::collections::VecDeque;
use std::time::Duration;

use motorbench_recording::Span;
use motorbench_recording::format::{self, Chunk};

use crate::message::News;

/// How far back a viewer can see everything.
pub const HISTORY: Duration = Duration::from_secs(600);
const MOST_BYTES: usize = 16 << 20;
/// About so many bytes from before [`HISTORY`] are worth sending, to show earlier findings.
pub const EARLIER_BYTES: usize = 4 << 20;
/// A batch is small enough not to hold up the live chunks on a slow line.
const BATCH_BYTES: usize = 64 << 10;

type NumberedChunk = (u64, Vec<u8>);

#[derive(Default)]
pub(crate) struct ChunkBacklog {
    recent: VecDeque<NumberedChunk>,
    recent_bytes: usize,
    /// The chunks that are no longer recent, and lie in one of the stretches.
    earlier: Vec<NumberedChunk>,
    earlier_bytes: usize,
    stretches: Vec<Span>,
    end: u64,
}

fn lies_in(stretches: &[Span], chunk: &[u8]) -> bool {
    stretches.iter().any(|stretch| stretch.contains(Chunk(chunk).start()))
}

impl ChunkBacklog {
    /// The number that the next chunk will get.
    pub fn end(&self) -> u64 {
        self.end
    }

    /// Leaves a number unused, by which viewers know that something is missing.
    pub fn skip(&mut self) {
        self.end += 1;
    }

    pub fn keep_stretches(&mut self, stretches: Vec<Span>) {
        self.earlier.retain(|(_, chunk)| lies_in(&stretches, chunk));
        self.earlier_bytes = self.earlier.iter().map(|(_, chunk)| chunk.len()).sum();
        self.stretches = stretches;
    }

    /// The oldest recent chunk is always a keyframe, because decoding can begin only there.
    pub fn push(&mut self, chunk: Vec<u8>) {
        if format::chunk_at(&chunk, 0) != Some(0..chunk.len()) {
            return;
        }
        let newest = Chunk(&chunk).start();
        self.recent_bytes += chunk.len();
        self.recent.push_back((self.end, chunk));
        self.end += 1;
        while let Some((number, bytes)) = self.recent.pop_front() {
            let oldest = Chunk(&bytes);
            let is_recent = newest.since(oldest.start()) <= HISTORY;
            if oldest.is_keyframe() && is_recent && self.recent_bytes <= MOST_BYTES {
                return self.recent.push_front((number, bytes));
            }
            self.recent_bytes -= bytes.len();
            if lies_in(&self.stretches, &bytes) && self.earlier_bytes < 2 * EARLIER_BYTES {
                self.earlier_bytes += bytes.len();
                self.earlier.push((number, bytes));
            }
        }
    }

    fn all(&self) -> impl DoubleEndedIterator<Item = &NumberedChunk> {
        self.earlier.iter().chain(&self.recent)
    }

    /// Whether it takes more than one batch to get from this number to the end.
    pub fn is_far_back(&self, from: u64) -> bool {
        let mut size = 0;
        self.all().rev().take_while(|(number, _)| *number >= from).any(|(_, chunk)| {
            size += chunk.len();
            size > BATCH_BYTES
        })
    }

    /// The news for a viewer that lacks chunk `from`. `None` if there is nothing from there on.
    pub fn batch(&self, from: u64) -> Option<News> {
        let (first, _) = *self.all().find(|(number, _)| *number >= from)?;
        let before = self.all().rfind(|(number, _)| *number < first);
        if let Some((last, _)) = before.filter(|_| first > from) {
            return Some(News::Gone { from: last + 1, to: first });
        }
        let later = self.all().skip_while(|(number, _)| *number < first).zip(first..);
        let mut size = 0;
        let fits = |((number, chunk), expected): &(&NumberedChunk, u64)| {
            size += chunk.len();
            *number == first || (number == expected && size <= BATCH_BYTES)
        };
        let chunks = later.take_while(fits).map(|((_, chunk), _)| chunk.clone()).collect();
        Some(News::Chunks { first, is_oldest: before.is_none(), end: self.end, chunks })
    }
}
