//! As much of a recording as a report can hold.

use std::collections::VecDeque;

use motorbench_link::Instant;
use motorbench_recording::format::{GAP_MARK, Piece};
use motorbench_recording::{Recording, Remarks, Span};

/// In bytes. Mail takes little more.
pub const RECORDING_LIMIT: usize = 16 << 20;
const FOR_STRETCHES: usize = RECORDING_LIMIT / 2;

/// Takes a recording piece by piece. Of one that is too long, it keeps the stretches around the
/// findings, and fills the rest of its room with the end.
pub struct Excerpt {
    stretches: Vec<Span>,
    remarks: Remarks,
    /// What has been kept of the pieces that gave way to later ones.
    earlier: Vec<u8>,
    ends_in_gap: bool,
    /// Each chunk with its start, or a gap.
    latest: VecDeque<(Option<Instant>, Vec<u8>)>,
    latest_size: usize,
}

impl Excerpt {
    pub fn new(recording: &Recording) -> Self {
        let mut stretches = recording.telling_stretches(FOR_STRETCHES);
        // With the first chunk, a replay counts its seconds from the same moment.
        stretches.extend(recording.span.map(|span| Span { from: span.from, to: span.from }));
        Self {
            stretches,
            remarks: recording.remarks.clone(),
            earlier: Vec::new(),
            ends_in_gap: false,
            latest: VecDeque::new(),
            latest_size: 0,
        }
    }

    pub fn take(&mut self, piece: Piece) {
        let start = piece.chunk().map(|chunk| chunk.start());
        self.latest.push_back((start, piece.bytes().into()));
        self.latest_size += piece.bytes().len();
        while self.earlier.len() + self.latest_size > RECORDING_LIMIT
            && let Some((start, bytes)) = self.latest.pop_front()
        {
            self.latest_size -= bytes.len();
            let tells = start.is_some_and(|at| self.stretches.iter().any(|it| it.contains(at)));
            // The stretches' size is only an estimate, so they may take some of the end's room.
            let is_kept = tells && self.earlier.len() < FOR_STRETCHES * 3 / 2;
            if is_kept || !self.ends_in_gap {
                self.earlier.extend(if is_kept { &bytes[..] } else { GAP_MARK });
            }
            self.ends_in_gap = !is_kept;
        }
    }

    /// A recording's whole file.
    pub fn finish(self) -> Vec<u8> {
        let mut file = self.earlier;
        self.latest.into_iter().for_each(|(_, bytes)| file.extend(bytes));
        file.splice(..0, self.remarks.file_start(&file));
        file
    }
}
