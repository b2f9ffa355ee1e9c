//! A recording from a file, and the moment of it that is shown.

use leptos::prelude::*;
use motorbench_link::Instant;

use super::panels::Panels;
use crate::page::state::connection::Shared;
use crate::page::state::signals::dispose_after_view;
use crate::page::state::tape::Tape;
use crate::page::state::timeline::Timeline;

#[derive(Clone, Copy)]
pub struct Replay {
    pub name: StoredValue<String>,
    pub timeline: Timeline,
    pub panels: Panels,
    /// The moment that the panels show.
    pub cursor: RwSignal<Instant>,
    pub is_playing: RwSignal<bool>,
    /// As a multiple of real time.
    pub speed: RwSignal<f64>,
    owner: StoredValue<Owner>,
}

impl Replay {
    /// `progress` shows how far decoding has come after a correction.
    pub(super) fn new(
        shared: Shared,
        name: String,
        tape: Tape,
        progress: RwSignal<Option<f64>>,
    ) -> Self {
        let owner = Owner::new();
        owner.with(|| {
            let end = tape.recording().span.unwrap_or_default().to;
            let end = tape.recording().last_reading_at.unwrap_or(end);
            let cursor = RwSignal::new(end);
            let timeline = Timeline::replay(tape, cursor);
            let panels = Panels::new(shared, timeline, progress);
            Effect::new(move || panels.show(|_| cursor.get()));
            Self {
                name: StoredValue::new(name),
                timeline,
                panels,
                cursor,
                is_playing: RwSignal::new(false),
                speed: RwSignal::new(1.0),
                owner: StoredValue::new(owner.clone()),
            }
        })
    }

    pub(super) fn dispose(self) {
        dispose_after_view(self.owner.get_value());
    }

    /// The first fault after the cursor, or else the first of all.
    pub fn next_fault(self) -> Option<Instant> {
        let cursor = self.cursor.get();
        self.timeline.watch(|recording| {
            let mut faults = recording
                .marks
                .iter()
                .filter(|mark| mark.raised_fault().is_some())
                .map(|mark| mark.at);
            faults.clone().find(|at| *at > cursor).or_else(|| faults.next())
        })
    }
}
