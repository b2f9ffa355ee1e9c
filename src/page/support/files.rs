//! Opening and saving recordings.

use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_export::file_name;
use motorbench_recording::Recording;
use motorbench_recording::format::HEADER;
use motorbench_text::t;
use wasm_bindgen::JsCast;
use web_sys::{Blob, File};

use crate::page::drive::while_any_armed;
use crate::page::state::{LiveRecording, ReplayProblem, Replays, Timeline};
use crate::page::widgets::{Icon, PickFile, download_parts};
use crate::worker::store;

pub(super) fn name_of(recording: &Recording, extension: &str) -> String {
    file_name(recording.wall_ms(recording.span.unwrap_or_default().from), extension)
}

/// Fetches a recording from the browser's storage.
pub(super) fn with_stored(replays: Replays, id: String, then: impl FnOnce(Blob) + 'static) {
    spawn_local(async move {
        match store::read(&id, Uint8Array::from(HEADER)).await {
            Ok(file) => then(file.unchecked_into()),
            Err(_) => replays.problem.set(Some(ReplayProblem::Unreadable)),
        }
    });
}

pub(super) fn save_stored(replays: Replays, id: String, name: String) {
    with_stored(replays, id, move |file| download_parts(&name, &Array::of1(&file)));
}

pub fn save_recording(timeline: Timeline, live: LiveRecording, replays: Replays) {
    timeline.peek(|recording| {
        let name = name_of(recording, "mbrec");
        // The page's own copy is the most complete, until it has grown too long to hold.
        match live.stored_as.get_untracked().filter(|_| recording.is_trimmed) {
            Some(id) => save_stored(replays, id, name),
            None => download_parts(&name, &Array::of1(&Uint8Array::from(recording.file()))),
        }
    });
}

#[component]
pub fn OpenRecording() -> impl IntoView {
    let replays: Replays = expect_context();
    let hindrance =
        while_any_armed().or_when(move || replays.progress.read().is_some(), t!("why-busy"));
    let on_pick = Callback::new(move |file: File| replays.open(file.name(), file.into()));
    view! { <PickFile class="tool" icon=Icon::Open label=t!("recording-open") hindrance on_pick /> }
}
