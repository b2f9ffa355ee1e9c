//! What has gone wrong with storing and opening.

use leptos::prelude::*;
use motorbench_text::describe::{self, Tone};
use motorbench_text::t;

use crate::page::state::{Persistence, ReplayProblem, Replays, StorageProblem};
use crate::page::support::{RoomNotes, Saving};
use crate::page::widgets::Note;

#[component]
pub fn StorageNotes() -> impl IntoView {
    let Persistence { problem, .. } = expect_context();
    let note = move |cause| {
        let says = match cause {
            StorageProblem::Unavailable => t!("storage-unavailable"),
            StorageProblem::Newer => t!("storage-newer"),
            StorageProblem::Damaged => t!("storage-damaged"),
        };
        view! { <Note tone=Tone::Warning says on_close=move || problem.set(None) /> }
    };
    view! { <div role="alert">{move || problem.get().map(note)}</div> }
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
            <RoomNotes />
            {move || replays.problem.get().map(words).map(note)}
        </div>
        <Working label=t!("recording-opening") progress=replays.progress />
        <Working label=t!("recording-saving") progress=Saving::of_page().progress />
    }
}
