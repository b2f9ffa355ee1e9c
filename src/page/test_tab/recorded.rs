//! The Test tab of a replay, which has no motor to run anything on.

use leptos::prelude::*;
use motorbench_text::describe::Tone;
use motorbench_text::t;

use super::figure::plan_figure;
use super::kept::KeepRun;
use crate::page::state::{Device, Stored};
use crate::page::widgets::{Graph, Note};

/// The run that was made of a stretch of the recording, if any.
#[component]
pub fn RecordedRun(device: Device) -> impl IntoView {
    let run = device.preparation();
    let kept = Stored::open(true).following_other_tabs();
    let figure = Memo::new(move |_| {
        run.draft.read().as_ref().map(|draft| plan_figure(draft, None)).unwrap_or_default()
    });
    view! {
        <Show
            when=move || run.draft.read().is_some()
            fallback=|| view! { <p class="placeholder">{t!("run-not-in-replay")}</p> }
        >
            <section class="card recorded-run" aria-label=t!("run-title")>
                <Note
                    tone=Tone::Plain
                    says=t!("run-stretch-waits", name = untrack(|| run.title()))
                />
                <Graph figure />
                <div class="row">
                    <KeepRun run kept />
                </div>
            </section>
        </Show>
    }
}
