//! The recording of the ports that are connected.

use leptos::prelude::*;

use super::connections::Connections;
use super::live_view::Sharing;
use super::recordings::Recordings;
use super::timeline::Timeline;
use crate::store::Progress;

#[derive(Clone, Copy)]
pub struct LiveRecording {
    pub timeline: Timeline,
    recordings: Recordings,
    undrawn_chunks: StoredValue<usize>,
    sharing: Sharing,
}

impl LiveRecording {
    pub(super) fn new(connections: Connections, recordings: Recordings, sharing: Sharing) -> Self {
        let timeline = Timeline::live();
        // A worker that has crashed does not say that the recording has ended.
        Effect::new(move || {
            let tape = timeline.tape().filter(|_| connections.is_empty());
            let begun = tape.filter(|tape| !tape.storing.read_untracked().ids.is_empty());
            begun.iter().for_each(|tape| recordings.end(tape));
        });
        Self { timeline, recordings, undrawn_chunks: StoredValue::new(0), sharing }
    }

    pub(super) fn take_chunk(self, chunk: &[u8]) {
        self.timeline.work(|recording| recording.append(chunk));
        self.timeline.peek(|recording| self.sharing.offer(chunk, recording));
        *self.undrawn_chunks.write_value() += 1;
    }

    pub(super) fn take_progress(self, id: &str, progress: Progress) {
        if let Some(tape) = self.timeline.tape() {
            self.recordings.take_progress(&tape, id, progress);
        }
    }

    /// Charts and traffic share a picture with the readings. They are not drawn in a hidden tab,
    /// and less often at the highest rate.
    pub(super) fn draw(self, is_hurried: bool) {
        let enough = if is_hurried { 2 } else { 1 };
        if self.undrawn_chunks.get_value() >= enough && !document().hidden() {
            self.undrawn_chunks.set_value(0);
            self.timeline.wake_view();
        }
    }
}
