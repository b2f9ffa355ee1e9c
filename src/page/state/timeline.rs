//! A recording and the part of it that is being looked at, live or from a file.

use std::time::Duration;

use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_link::Instant;
use motorbench_recording::{History, Recording, Source, Span};

use super::recordings::Recordings;
use super::tape::Tape;
use crate::store::recordings;

/// Up to this many bytes are decoded afresh for a closer look. Beyond, the overview is fine enough.
const DETAIL_BYTES: usize = 3 << 20;
const USUAL_WINDOW: Duration = Duration::from_secs(30);
/// How many seconds are shown before and after a moment that is pointed at.
const AROUND_POINTER: [f64; 2] = [10.0, 5.0];
const SHORTEST_WINDOW_SECONDS: f64 = 0.1;
const LONGEST_WINDOW_SECONDS: f64 = 30.0 * 24.0 * 3600.0;

#[derive(Clone, Copy, PartialEq)]
pub enum ChartRange {
    /// This much, up to now.
    Following(Duration),
    Fixed(Span),
    Whole,
}

#[derive(Clone, Copy)]
pub struct Timeline {
    tape: RwSignal<Tape, LocalStorage>,
    /// Fires when the note changes. The charts need not follow that.
    note_changed: Trigger,
    /// What was last decoded for a closer look. Several charts may want the same.
    close_up: StoredValue<Option<(Span, History)>>,
    pub range: RwSignal<ChartRange>,
    /// The moment that a replay shows. `None` for a live recording.
    pub cursor: Option<RwSignal<Instant>>,
    /// A finding's moment, which a chart without a cursor marks.
    pub pointer: RwSignal<Option<Instant>>,
    /// What the chart has yet to add to its traces for that.
    pub asked_for: StoredValue<Vec<Source>>,
}

impl Timeline {
    pub(super) fn live() -> Self {
        let range = RwSignal::new(ChartRange::Following(USUAL_WINDOW));
        Self {
            tape: RwSignal::new_local(Tape::new(Recording::live())),
            note_changed: Trigger::new(),
            close_up: StoredValue::default(),
            range,
            cursor: None,
            pointer: RwSignal::default(),
            asked_for: StoredValue::default(),
        }
    }

    pub(super) fn replay(tape: Tape, cursor: RwSignal<Instant>) -> Self {
        let timeline = Self { cursor: Some(cursor), ..Self::live() };
        timeline.tape.set(tape);
        timeline.range.set(ChartRange::Whole);
        timeline
    }

    /// Runs again whenever the recording changes.
    pub fn watch<T>(self, look: impl FnOnce(&Recording) -> T) -> T {
        look(&self.tape.read().recording())
    }

    /// `None` once the recording has been closed.
    pub fn peek<T>(self, look: impl FnOnce(&Recording) -> T) -> Option<T> {
        self.tape().map(|tape| look(&tape.recording()))
    }

    /// `None` once the recording has been closed.
    pub fn tape(self) -> Option<Tape> {
        self.tape.try_get_untracked()
    }

    /// What happened, in the user's words.
    pub fn note(self) -> String {
        self.note_changed.track();
        self.peek(|recording| recording.remarks.note.clone()).unwrap_or_default()
    }

    /// Takes over a note that another tab has stored for the same recording.
    pub(super) fn refresh_note(self) {
        let (Some(tape), known) = (self.tape(), untrack(|| self.note())) else { return };
        let storing = tape.storing.get_untracked();
        let Some(id) = storing.ids.last().filter(|_| !storing.is_incomplete()).cloned() else {
            return;
        };
        spawn_local(async move {
            let stored = recordings::entry(&id).await.map(|entry| entry.remarks.note);
            if let Some(note) = stored.filter(|_| tape.recording().remarks.note == known) {
                tape.change(|recording| recording.remarks.note = note);
                self.note_changed.notify();
            }
        });
    }

    pub fn set_note(self, recordings: Recordings, note: String) {
        let Some(tape) = self.tape() else { return };
        tape.change(|recording| recording.remarks.note.clone_from(&note));
        recordings.store_remarks(&tape, move |remarks| remarks.note.clone_from(&note));
        self.note_changed.notify();
    }

    pub(super) fn wake_view(self) {
        self.tape.notify();
    }

    /// Changes the recording without waking the view.
    pub(super) fn work<T>(self, edit: impl FnOnce(&mut Recording) -> T) -> Option<T> {
        self.close_up.set_value(None);
        self.tape().map(|tape| tape.change(edit))
    }

    pub(super) fn start_afresh(self) {
        self.close_up.set_value(None);
        self.tape.set(Tape::new(Recording::live()));
        self.note_changed.notify();
        self.pointer.set(None);
        self.range.set(ChartRange::Following(USUAL_WINDOW));
    }

    /// Points to draw for each source, as [`History::points`] gives them. It follows the
    /// recording, unless a live chart is paused. A replay can be corrected.
    pub fn points(self, span: Span, sources: &[Source], columns: usize) -> Vec<Vec<f64>> {
        if self.cursor.is_some() || !matches!(self.range.get(), ChartRange::Fixed(_)) {
            self.tape.track();
        }
        let thin = |recording: &Recording| {
            let mut close_up = self.close_up.write_value();
            let history = finest_history(recording, span, &mut close_up);
            sources.iter().map(|source| history.points(*source, span, columns)).collect()
        };
        self.peek(thin).unwrap_or_default()
    }

    pub fn visible(self) -> Span {
        let all = || self.watch(|recording| recording.span.unwrap_or_default());
        match self.range.get() {
            ChartRange::Fixed(span) => span,
            ChartRange::Whole => all(),
            ChartRange::Following(length) => {
                // The window has its full length from the start, and fills from the left.
                let from = all().to.shifted(-length.as_secs_f64()).max(all().from);
                Span { from, to: from.shifted(length.as_secs_f64()) }
            }
        }
    }

    /// Brings this moment and these readings into the chart. A live chart pauses there.
    pub fn point_at(self, at: Instant, sources: Vec<Source>) {
        let all = self.peek(|recording| recording.span).flatten().unwrap_or_default();
        let (from, to) = (at.shifted(-AROUND_POINTER[0]), at.shifted(AROUND_POINTER[1]));
        self.range.set(ChartRange::Fixed(Span { from: from.max(all.from), to: to.min(all.to) }));
        self.asked_for.set_value(sources);
        match self.cursor {
            Some(cursor) => cursor.set(at),
            None => self.pointer.set(Some(at)),
        }
    }

    /// Shows everything, or the latest part again. A replay has no latest part to follow.
    pub fn toggle_whole(self) {
        let follows = self.cursor.is_none() && self.range.get_untracked() == ChartRange::Whole;
        self.range.set(if follows {
            ChartRange::Following(USUAL_WINDOW)
        } else {
            ChartRange::Whole
        });
    }

    /// Moves the window's ends to these shares of it. A live window that is only zoomed stays live.
    pub fn reframe(self, from: f64, to: f64) {
        let (visible, all) = untrack(|| {
            (self.visible(), self.watch(|recording| recording.span.unwrap_or_default()))
        });
        let seconds = visible.length().as_secs_f64();
        let length = ((to - from) * seconds).clamp(SHORTEST_WINDOW_SECONDS, LONGEST_WINDOW_SECONDS);
        let start = visible.from.shifted(from * seconds).min(all.to.shifted(-length)).max(all.from);
        self.range.set(match self.range.get_untracked() {
            ChartRange::Following(_) if from + to == 1.0 => {
                ChartRange::Following(Duration::from_secs_f64(length))
            }
            _ => ChartRange::Fixed(Span { from: start, to: start.shifted(length).min(all.to) }),
        });
    }
}

fn finest_history<'a>(
    recording: &'a Recording,
    span: Span,
    close_up: &'a mut Option<(Span, History)>,
) -> &'a History {
    let is_recent = recording.span.is_some_and(|all| all.to.since(span.from) < History::RECENT);
    if let Some(recent) = recording.recent.as_ref().filter(|_| is_recent) {
        return recent;
    }
    let is_kept = recording.kept_span().is_some_and(|kept| kept.from <= span.from);
    if recording.span == Some(span) || !is_kept || recording.size_of(span) > DETAIL_BYTES {
        return &recording.whole;
    }
    close_up.take_if(|(decoded, _)| *decoded != span);
    &close_up.get_or_insert_with(|| (span, recording.detail(span))).1
}
