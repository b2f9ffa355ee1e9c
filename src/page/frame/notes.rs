//! What has gone wrong with storing and opening.

use leptos::prelude::*;
use motorbench_text::describe::{self, Tone};
use motorbench_text::t;

use crate::page::state::{LiveRecording, Persistence, ReplayProblem, Replays, StorageProblem};
use crate::page::support::CsvExport;
use crate::page::widgets::{Button, Note, NoteWhile};

#[component]
pub fn StorageNotes() -> impl IntoView {
    let Persistence { problem, is_denied, .. } = expect_context();
    let note = move |cause| {
        let says = match cause {
            StorageProblem::Unavailable => t!("storage-unavailable"),
            StorageProblem::Newer => t!("storage-newer"),
            StorageProblem::Damaged => t!("storage-damaged"),
        };
        view! { <Note tone=Tone::Warning says on_close=move || problem.set(None) /> }
    };
    view! {
        <div role="alert">{move || problem.get().map(note)}</div>
        <div role="status">
            <Show when=move || is_denied.get()>
                <Note tone=Tone::Plain says=t!("storage-not-persistent")>
                    <Button label=t!("storage-understood") on_press=move || is_denied.set(false) />
                </Note>
            </Show>
        </div>
    }
}

#[component]
fn Working(label: &'static str, progress: RwSignal<Option<f64>>) -> impl IntoView {
    view! {
        <Show when=move || progress.read().is_some()>
            <label class="note plain opening">
                {label} <progress value=move || progress.get() />
            </label>
        </Show>
    }
}

#[component]
pub fn RecordingNotes() -> impl IntoView {
    let live: LiveRecording = expect_context();
    let replays: Replays = expect_context();
    let words = |problem| match problem {
        ReplayProblem::WhileArmed => t!("recording-while-armed").into(),
        ReplayProblem::Unreadable => t!("recording-unreadable").into(),
        ReplayProblem::NotOpened { name, cause } => {
            t!("recording-not-opened", name, problem = describe::recording_error(&cause))
        }
    };
    let note = move |says: String| view! { <Note tone=Tone::Warning says on_close=move || replays.problem.set(None) /> };
    view! {
        <div role="alert">
            <NoteWhile
                tone=Tone::Warning
                says=move || live.storing_fails.get().then(|| t!("recording-not-stored").into())
            />
            {move || replays.problem.get().map(words).map(note)}
        </div>
        <Working label=t!("recording-opening") progress=replays.progress />
        <Working label=t!("export-csv") progress=CsvExport::of_page().progress />
    }
}
