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

use crate::page::state::{Connections, LiveRecording, ReplayProblem, Replays, Timeline};
use crate::page::widgets::{PickFile, download_parts};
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

#[component]
pub fn SaveRecording(timeline: Signal<Timeline>) -> impl IntoView {
    let live: LiveRecording = expect_context();
    let replays: Replays = expect_context();
    let save = move |recording: &Recording| {
        let name = name_of(recording, "mbrec");
        // The page's own copy is the most complete, until it has grown too long to hold.
        match live.stored_as.get_untracked().filter(|_| recording.is_trimmed) {
            Some(id) => save_stored(replays, id, name),
            None => download_parts(&name, &Array::of1(&Uint8Array::from(recording.file()))),
        }
    };
    view! {
        <button on:click=move |_| {
            _ = timeline.get_untracked().peek(save);
        }>{t!("recording-save")}</button>
    }
}

#[component]
pub fn OpenRecording() -> impl IntoView {
    let connections: Connections = expect_context();
    let replays: Replays = expect_context();
    let disabled = Memo::new(move |_| connections.any_armed() || replays.progress.read().is_some());
    let on_pick = Callback::new(move |file: File| replays.open(file.name(), file.into()));
    view! { <PickFile label=t!("recording-open") disabled on_pick /> }
}
