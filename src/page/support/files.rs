//! Opening and saving recordings.

use leptos::prelude::*;
use motorbench_export::file_name;
use motorbench_recording::Remarks;
use motorbench_recording::format::{LARGEST_PART, Piece};
use motorbench_text::t;
use web_sys::{Blob, File};

use super::saving::{Saving, Spool};
use crate::page::drive::while_any_armed;
use crate::page::state::{Replays, Tape, Timeline};
use crate::page::widgets::{Icon, PickFile};
use crate::store::Unavailable;
use crate::store::recordings::{self, Reader};

/// Fetches a recording from the browser's storage.
pub(super) async fn stored_file(id: &str, is_in_progress: bool) -> Result<Blob, Unavailable> {
    let entry = recordings::entry(id).await.ok_or(Unavailable)?;
    let (mut reader, mut file) = (Reader::new(entry.id), Spool::default());
    let first = reader.next().await?.ok_or(Unavailable)?;
    file.push(&entry.remarks.file_start(&first));
    file.push(&first);
    while let Some(bytes) = reader.next().await? {
        file.push(&bytes);
    }
    if entry.is_open && !is_in_progress {
        file.push(Piece::Gap.bytes());
    }
    Ok(Blob::new_with_blob_sequence(&file.into_parts())?)
}

/// The files of one recording. One that is too long to be opened goes on in another.
struct Files {
    remarks: Remarks,
    /// The name and the content of the file that is being written.
    current: Option<(String, Spool)>,
    starts_with_gap: bool,
}

impl Files {
    fn take(&mut self, piece: Piece) {
        match (piece, &mut self.current) {
            (Piece::Chunk(chunk), Some((_, file)))
                if file.size() >= LARGEST_PART && chunk.is_keyframe() =>
            {
                self.finish();
                self.take(piece);
            }
            (_, Some((_, file))) => file.push(piece.bytes()),
            (Piece::Gap, None) => self.starts_with_gap = true,
            (Piece::Chunk(chunk), None) => {
                let mut file = Spool::default();
                file.push(&self.remarks.file_start(chunk.0));
                if std::mem::take(&mut self.starts_with_gap) {
                    file.push(Piece::Gap.bytes());
                }
                file.push(chunk.0);
                self.current = Some((file_name(chunk.wall_ms(), "mbrec"), file));
            }
        }
    }

    fn finish(&mut self) {
        self.current.take().into_iter().for_each(|(name, file)| file.download(&name));
    }
}

pub(super) async fn save_tape(tape: &Tape, saving: Saving) {
    let remarks = tape.recording().remarks.clone();
    let mut files = Files { remarks, current: None, starts_with_gap: false };
    tape.unwind(Some(saving.progress), &mut |piece| files.take(piece)).await;
    files.finish();
}

pub fn save_recording(timeline: Timeline, saving: Saving) {
    saving.start_on(timeline, async move |tape| save_tape(&tape, saving).await);
}

#[component]
pub fn OpenRecording() -> impl IntoView {
    let replays: Replays = expect_context();
    let hindrance =
        while_any_armed().or_when(move || replays.progress.read().is_some(), t!("why-busy"));
    let on_pick = Callback::new(move |file: File| replays.open(file.name(), file.into(), None));
    view! { <PickFile class="tool" icon=Icon::Open label=t!("recording-open") hindrance on_pick /> }
}
