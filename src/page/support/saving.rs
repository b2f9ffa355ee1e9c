//! Writes a file in pieces, so that its length costs the page neither memory nor a pause.

use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_export::file_name;
use motorbench_recording::Recording;
use motorbench_text::t;
use web_sys::Blob;

use crate::page::state::{Edits, Replays, Tape, Timeline};
use crate::page::widgets::{Hindrance, download_parts};

const PIECE_BYTES: usize = 256 << 10;
/// Joining a thousand blobs at the end would pause the page.
const BLOBS_JOINED: u32 = 32;

pub(super) fn name_of(recording: &Recording, extension: &str) -> String {
    file_name(recording.wall_ms(recording.span.unwrap_or_default().from), extension)
}

/// A file that is being written. The browser holds its blobs outside the page's memory.
#[derive(Default)]
pub(super) struct Spool {
    blobs: Array,
    piece: Vec<u8>,
    size: usize,
}

impl Spool {
    pub fn push(&mut self, bytes: &[u8]) {
        self.piece.extend(bytes);
        self.size += bytes.len();
        if self.piece.len() >= PIECE_BYTES {
            let piece = Uint8Array::from(&std::mem::take(&mut self.piece)[..]);
            let blob = Blob::new_with_u8_array_sequence(&Array::of1(&piece));
            self.blobs.push(&blob.map_or(piece.into(), Into::into));
        }
        if self.blobs.length() >= BLOBS_JOINED
            && let Ok(joined) = Blob::new_with_blob_sequence(&self.blobs)
        {
            self.blobs = Array::of1(&joined);
        }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// Byte arrays and blobs.
    pub fn into_parts(self) -> Array {
        self.blobs.push(&Uint8Array::from(&self.piece[..]));
        self.blobs
    }

    pub fn download(self, name: &str) {
        download_parts(name, &self.into_parts());
    }
}

/// The page saves one file of a recording at a time.
#[derive(Clone, Copy, Default)]
pub struct Saving {
    pub progress: RwSignal<Option<f64>>,
}

impl Saving {
    pub fn of_page() -> Self {
        expect_context::<Edits>().common()
    }

    pub fn while_busy(self) -> Hindrance {
        Hindrance::when(move || self.progress.read().is_some(), t!("why-busy"))
    }

    pub fn hindrance(self, timeline: impl Fn() -> Timeline + Send + Sync + 'static) -> Hindrance {
        let is_empty = move || timeline().watch(|recording| recording.span.is_none());
        let decoding = expect_context::<Replays>().progress;
        Hindrance::when(move || decoding.read().is_some(), t!("why-busy"))
            .or_when(is_empty, t!("recording-nothing-yet"))
            .or(self.while_busy())
    }

    pub(super) fn start(self, job: impl Future<Output = ()> + 'static) {
        if self.progress.get_untracked().is_some() {
            return;
        }
        self.progress.set(Some(0.0));
        spawn_local(async move {
            job.await;
            self.progress.set(None);
        });
    }

    /// `job` gets the timeline's recording as it is now, and keeps it if the page moves on.
    pub(super) fn start_on(self, timeline: Timeline, job: impl AsyncFnOnce(Tape) + 'static) {
        let Some(tape) = timeline.tape() else { return };
        self.start(async move {
            tape.decoded().await;
            job(tape).await
        });
    }
}
