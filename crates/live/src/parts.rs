//! A long message travels in parts.
//!
//! Mosquitto 2.0.11 passes on a WebSocket message of more than 4096 bytes at only 40 kB/s. Many
//! short ones are not slowed.

use std::collections::VecDeque;

use motorbench_recording::format::LARGEST_CHUNK;

use crate::message::{News, encode};

/// A part of this size leaves room for the envelope, the topic and the headers.
const PART_BYTES: usize = 3900;
const LARGEST_WHOLE: usize = LARGEST_CHUNK + 1000;

/// The messages that carry `whole`. Nothing else may be sent between them.
pub(crate) fn cut(whole: Vec<u8>) -> VecDeque<Vec<u8>> {
    if whole.len() <= PART_BYTES {
        return [whole].into();
    }
    let last = whole.len().div_ceil(PART_BYTES) - 1;
    let part = |(place, bytes): (usize, &[u8])| {
        encode(&News::Part { is_first: place == 0, is_last: place == last, bytes: bytes.into() })
    };
    whole.chunks(PART_BYTES).enumerate().filter_map(part).collect()
}

/// The beginning of a message, if none of its parts has been lost so far.
#[derive(Default)]
pub(crate) struct Joiner(Option<Vec<u8>>);

impl Joiner {
    /// Returns whole messages. `follows` tells whether `news` came right after the last one.
    pub fn take(&mut self, news: News, follows: bool) -> Option<News> {
        let begun = self.0.take().filter(|_| follows);
        let News::Part { is_first, is_last, bytes } = news else { return Some(news) };
        let mut whole = if is_first { Vec::new() } else { begun? };
        whole.extend(bytes);
        if is_last {
            return postcard::from_bytes(&whole).ok();
        }
        self.0 = Some(whole).filter(|whole| whole.len() <= LARGEST_WHOLE);
        None
    }
}
