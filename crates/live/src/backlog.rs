//! The latest chunks, numbered, for viewers that come late or miss some.

use std::collections::VecDeque;
use std::time::Duration;

use motorbench_recording::format::{self, Chunk};

use crate::message::News;

/// How far back a viewer can see.
pub const HISTORY: Duration = Duration::from_secs(600);
const MOST_BYTES: usize = 16 << 20;
/// Small enough not to hold up the live chunks on a slow line.
const BATCH_BYTES: usize = 64 << 10;

#[derive(Default)]
pub(crate) struct Backlog {
    chunks: VecDeque<Vec<u8>>,
    first: u64,
    bytes: usize,
}

impl Backlog {
    /// The number that the next chunk will get.
    pub fn end(&self) -> u64 {
        self.first + self.chunks.len() as u64
    }

    /// The oldest chunk is always a keyframe, because decoding can begin only there.
    pub fn push(&mut self, chunk: Vec<u8>) {
        if format::chunk_at(&chunk, 0) != Some(0..chunk.len()) {
            return;
        }
        let newest = Chunk(&chunk).start();
        self.bytes += chunk.len();
        self.chunks.push_back(chunk);
        while let Some(oldest) = self.chunks.front().map(|bytes| Chunk(bytes)) {
            let is_recent = newest.since(oldest.start()) <= HISTORY;
            if oldest.is_keyframe() && is_recent && self.bytes <= MOST_BYTES {
                break;
            }
            self.bytes -= oldest.0.len();
            self.first += 1;
            self.chunks.pop_front();
        }
    }

    /// Whether it takes more than one batch to get from this number to the end.
    pub fn is_far_back(&self, from: u64) -> bool {
        let count = usize::try_from(self.end().saturating_sub(from)).unwrap_or(usize::MAX);
        let mut size = 0;
        self.chunks.iter().rev().take(count).any(|chunk| {
            size += chunk.len();
            size > BATCH_BYTES
        })
    }

    /// From this number on, or from the oldest. `None` if there are none.
    pub fn batch(&self, from: u64) -> Option<News> {
        let first = from.max(self.first);
        let later = self.chunks.iter().skip(usize::try_from(first - self.first).ok()?);
        let mut size = 0;
        let fits = |chunk: &&Vec<u8>| {
            let is_first = size == 0;
            size += chunk.len();
            is_first || size <= BATCH_BYTES
        };
        let chunks: Vec<_> = later.take_while(fits).cloned().collect();
        let (is_oldest, end) = (first == self.first, self.end());
        (!chunks.is_empty()).then_some(News::Chunks { first, is_oldest, end, chunks })
    }
}
