//! Joins what arrives into one recording, and keeps it within limits.
//!
//! A customer who reloads the page starts another recording, with its own clock and ports. The
//! viewer's goes on, so that the engineer loses nothing.

use motorbench_link::{Instant, PortId};
use motorbench_recording::format::{self, Chunk, ChunkWriter, GAP_MARK, Kind, Record};

const MOST_PORTS: usize = 32;
/// A note's limit in bytes bounds the controllers, faults and names that it can bring.
const LARGEST_NOTE: usize = 16 << 10;
/// Chunks follow each other within so many seconds, and one recording's clocks drift by less.
const TOLERANCE: f64 = 1.0;

#[derive(Clone, Copy)]
struct ChunkTime {
    /// The seconds on the sharer's clock.
    start: f64,
    wall_seconds: f64,
}

#[derive(Default)]
pub(crate) struct Splice {
    last: Option<ChunkTime>,
    /// The seconds to add to the sharer's clock to get the viewer's.
    shift: f64,
    /// The sharer's port IDs, in the order of the viewer's. Those of earlier recordings are `None`.
    ports: Vec<Option<PortId>>,
    has_other_sharer: bool,
    has_skipped: bool,
}

impl Splice {
    /// The next chunk may be of another recording.
    pub fn change_sharer(&mut self) {
        self.has_other_sharer = true;
    }

    /// The sharer has recorded something before the next chunk that it does not send.
    pub fn skip(&mut self) {
        self.has_skipped = true;
    }

    /// Appends the chunk to `recording`, unless it is damaged or already there.
    pub fn add(&mut self, chunk: &[u8], recording: &mut Vec<u8>) {
        if format::chunk_at(chunk, 0) != Some(0..chunk.len()) {
            return;
        }
        let chunk = Chunk(chunk);
        let start = chunk.start().since(Instant::ORIGIN).as_secs_f64();
        let time = ChunkTime { start, wall_seconds: chunk.wall_ms() / 1000.0 };
        if let Some(last) = self.last {
            let passed = start - last.start;
            let wall_passed = time.wall_seconds - last.wall_seconds;
            let is_another = self.has_other_sharer && (passed - wall_passed).abs() > TOLERANCE;
            if is_another {
                self.shift += wall_passed.clamp(TOLERANCE, 86_400.0) - passed;
                self.ports.fill(None);
            } else if passed <= 0.0 {
                return;
            }
            let is_interrupted = self.has_other_sharer || self.has_skipped;
            if is_another || (is_interrupted && passed > TOLERANCE) {
                recording.extend(GAP_MARK);
            }
        } else if self.has_skipped {
            recording.extend(GAP_MARK);
        }
        self.last = Some(time);
        self.has_other_sharer = false;
        self.has_skipped = false;
        recording.extend(self.rewrite(chunk));
    }

    fn rewrite(&mut self, chunk: Chunk) -> Vec<u8> {
        let start = chunk.start().shifted(self.shift);
        let wall_ms = chunk.wall_ms() as u64;
        let mut writer = ChunkWriter::new(start, wall_ms, chunk.is_keyframe());
        for record in chunk.records() {
            let is_oversized = record.kind == Kind::Note && record.bytes.len() > LARGEST_NOTE;
            if let Some(port) = self.port(record.port).filter(|_| !is_oversized) {
                writer.push(Record { at: record.at.shifted(self.shift), port, ..record });
            }
        }
        writer.seal()
    }

    fn port(&mut self, sharers: PortId) -> Option<PortId> {
        if !self.ports.contains(&Some(sharers)) && self.ports.len() < MOST_PORTS {
            self.ports.push(Some(sharers));
        }
        self.ports.iter().position(|port| *port == Some(sharers)).map(|at| PortId(at as u32))
    }
}
