//! All of one recording. The page holds its end, and the browser's storage holds what came before.

use std::cell::{Ref, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use gloo_timers::future::TimeoutFuture;
use leptos::prelude::*;
use motorbench_link::{Instant, PortId};
use motorbench_recording::format::{self, Piece};
use motorbench_recording::{Corrections, Recording};

use super::signals::{Pace, work_through};
use crate::store::recordings::Reader;

const WAIT_MS: u32 = 50;

/// How much of a recording is in the browser's storage.
#[derive(Clone, Default, PartialEq)]
pub struct Storing {
    /// Its stored recordings, in order. A long one has several.
    pub ids: Vec<String>,
    /// The storage takes nothing at present.
    pub is_refused: bool,
    /// The storage lacks a part for good.
    pub has_lost: bool,
    /// Nothing more will be added to it.
    pub is_over: bool,
    /// It is being copied from memory, to take the place of these stored recordings, if any.
    pub copy_replaces: Option<Vec<String>>,
}

impl Storing {
    pub fn is_incomplete(&self) -> bool {
        self.is_refused || self.has_lost
    }
}

/// A copy keeps the recording alive, so that a file can be finished after the page has moved on.
#[derive(Clone)]
pub struct Tape {
    recording: Rc<RefCell<Recording>>,
    pub storing: ArcRwSignal<Storing>,
}

impl PartialEq for Tape {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.recording, &other.recording)
    }
}

impl Tape {
    pub(super) fn new(recording: Recording) -> Self {
        Self { recording: Rc::new(RefCell::new(recording)), storing: ArcRwSignal::default() }
    }

    /// Tells it from every other tape that exists.
    pub fn key(&self) -> usize {
        Rc::as_ptr(&self.recording).addr()
    }

    pub fn recording(&self) -> Ref<'_, Recording> {
        self.recording.borrow()
    }

    pub(super) fn change<T>(&self, edit: impl FnOnce(&mut Recording) -> T) -> T {
        edit(&mut self.recording.borrow_mut())
    }

    /// Decodes all of it again, with other settings for one port. The remarks change at once.
    pub(super) fn correct(
        &self,
        port: PortId,
        edit: impl FnOnce(&mut Corrections),
        progress: RwSignal<Option<f64>>,
    ) -> impl Future<Output = ()> + 'static {
        let is_trimmed = self.recording().is_trimmed();
        self.change(|recording| match is_trimmed {
            true => edit(recording.remarks.corrections.entry(port.0).or_default()),
            false => recording.correct(port, edit),
        });
        let tape = self.clone();
        async move {
            if is_trimmed {
                progress.set(Some(0.0));
                tape.decode_with_stored(progress).await;
            }
            let advance = |it: &mut Recording| it.advance().then(|| it.progress());
            work_through(progress, || tape.change(advance)).await;
        }
    }

    async fn decode_with_stored(&self, progress: RwSignal<Option<f64>>) {
        let mut fresh = Recording::live_with(self.recording().remarks.clone());
        self.unwind(Some(progress), &mut |piece| fresh.append(piece.bytes())).await;
        self.change(|recording| {
            // A later correction brings its own result.
            if recording.remarks.corrections == fresh.remarks.corrections {
                fresh.remarks.note = std::mem::take(&mut recording.remarks.note);
                *recording = fresh;
            }
        });
    }

    /// Waits while a correction has it decoded afresh.
    pub async fn decoded(&self) {
        while self.recording().progress() < 1.0 {
            TimeoutFuture::new(WAIT_MS).await;
        }
    }

    /// Hands over every piece in order, in pauses that keep the page responsive. Nothing is awaited
    /// after the last, so the recording's next chunk is the one that follows it.
    pub async fn unwind(
        &self,
        progress: Option<RwSignal<Option<f64>>>,
        take: &mut dyn FnMut(Piece),
    ) {
        let mut pace = Pace::new(progress);
        let mut next = self.unwind_stored(&mut pace, take).await;
        loop {
            self.decoded().await;
            let share = {
                let recording = self.recording();
                let kept = recording.kept_chunks();
                if next >= kept.end {
                    return;
                } else if next < kept.start {
                    take(Piece::Gap);
                    next = kept.start;
                }
                recording.pieces_at(next).for_each(&mut *take);
                next as f64 / kept.end as f64
            };
            next += 1;
            pace.rest(share).await;
        }
    }

    /// Hands over what the page has dropped. Returns the number of the chunk that follows that, or 0
    /// if the storage does not reach so far.
    async fn unwind_stored(&self, pace: &mut Pace, take: &mut dyn FnMut(Piece<'_>)) -> usize {
        if !self.recording().is_trimmed() {
            return 0;
        }
        let mut ids = VecDeque::from(self.storing.read_untracked().ids.clone());
        let mut chunks = 0;
        while let Some(mut reader) = ids.pop_front().map(Reader::new) {
            let chunks_before = chunks;
            loop {
                let bytes = match reader.next().await {
                    Ok(Some(bytes)) => bytes,
                    Ok(None) if chunks > chunks_before => break,
                    _ => break take(Piece::Gap),
                };
                for piece in format::pieces(&bytes) {
                    self.decoded().await;
                    let (first, starts_at, count) = self.kept();
                    if piece.chunk().is_some_and(|chunk| chunk.start() >= starts_at) {
                        return first;
                    }
                    take(piece);
                    chunks += 1;
                    pace.rest(chunks as f64 / count as f64).await;
                }
            }
        }
        0
    }

    /// The number and the start of the first chunk that the page holds, and the count of all.
    fn kept(&self) -> (usize, Instant, usize) {
        let recording = self.recording();
        let numbers = recording.kept_chunks();
        (numbers.start, recording.kept_span().unwrap_or_default().from, numbers.end)
    }
}
