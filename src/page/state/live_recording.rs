//! The recording of the ports that are connected.

use leptos::prelude::*;

use super::live_view::Sharing;
use super::signals::set_if_changed;
use super::timeline::Timeline;

#[derive(Clone, Copy)]
pub struct LiveRecording {
    pub timeline: Timeline,
    /// Its ID in the browser's storage.
    pub stored_as: RwSignal<Option<String>>,
    pub storing_fails: RwSignal<bool>,
    undrawn_chunks: StoredValue<usize>,
    sharing: Sharing,
}

impl LiveRecording {
    pub(super) fn new(sharing: Sharing) -> Self {
        Self {
            timeline: Timeline::live(),
            stored_as: RwSignal::default(),
            storing_fails: RwSignal::new(false),
            undrawn_chunks: StoredValue::new(0),
            sharing,
        }
    }

    pub(super) fn take_chunk(self, chunk: &[u8]) {
        self.sharing.offer(chunk);
        self.timeline.work(|recording| recording.append(chunk));
        *self.undrawn_chunks.write_value() += 1;
    }

    /// The worker has written to the recording with this ID, or failed to.
    pub(super) fn note_stored(self, id: Option<String>) {
        set_if_changed(self.storing_fails, id.is_none());
        self.stored_as.set(id);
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
