//! What is inside the envelopes, in postcard's encoding. Add variants only at the end.

use serde::{Deserialize, Serialize};

use crate::envelope::PeerId;

/// All that a viewer can say. It is numbers, and reaches nothing but the [`Sharer`](crate::Sharer).
#[derive(Serialize, Deserialize)]
pub(crate) struct Hello {
    pub question: u64,
    /// The sharer and the stamp of its last answer, which show that this is no replay.
    pub echo: Option<(PeerId, u64)>,
    /// The number of the first chunk that the viewer has missed.
    pub wanted: Option<u64>,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum News {
    /// `end` is the number of the next chunk that will be recorded.
    Answer {
        viewer: PeerId,
        question: u64,
        stamp: u64,
        end: u64,
        is_full: bool,
    },
    /// With `is_oldest`, whatever came before `first` is gone.
    Chunks {
        first: u64,
        is_oldest: bool,
        end: u64,
        chunks: Vec<Vec<u8>>,
    },
    Farewell,
    /// A piece of a message that is too long to be sent at once.
    Part {
        is_first: bool,
        is_last: bool,
        bytes: Vec<u8>,
    },
    /// The sharer has none of the chunks from `from` until before `to`.
    Gone {
        from: u64,
        to: u64,
    },
}

pub(crate) fn encode(message: &impl Serialize) -> Option<Vec<u8>> {
    postcard::to_allocvec(message).ok()
}
