//! What has gone wrong with storing and opening.

use leptos::prelude::*;
use motorbench_text::{describe, t};

use crate::page::state::{LiveRecording, Persistence, ReplayProblem, Replays, StorageProblem};

fn warning(text: impl Into<String>) -> impl IntoView {
    view! { <p class="note warning">{text.into()}</p> }
}

#[component]
pub fn StorageProblemNote() -> impl IntoView {
    let Persistence { problem, .. } = expect_context();
    let words = |problem| match problem {
        StorageProblem::Unavailable => t!("storage-unavailable"),
        StorageProblem::Newer => t!("storage-newer"),
        StorageProblem::Damaged => t!("storage-damaged"),
    };
    view! { <div role="alert">{move || problem.get().map(words).map(warning)}</div> }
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
    view! {
        <div role="alert">
            {move || live.storing_fails.get().then(|| warning(t!("recording-not-stored")))}
            {move || replays.problem.get().map(words).map(warning)}
        </div>
        <Show when=move || replays.progress.read().is_some()>
            <label class="card toolbar opening">
                {t!("recording-opening")} <progress value=move || replays.progress.get() />
            </label>
        </Show>
    }
}
