//! The support report, with its preview.

use leptos::prelude::*;
use motorbench_export::report;
use motorbench_text::t;

use super::files::name_of;
use crate::page::state::{Edits, Timeline};
use crate::page::widgets::{Card, download};
use crate::site;

const LONGEST_NOTE: u32 = 5000;

#[derive(Clone, Copy, Default)]
struct ReportDraft {
    note: RwSignal<String>,
    /// Wakes the preview.
    refresh: Trigger,
}

fn findings(timeline: Timeline) -> String {
    let browser = window().navigator().user_agent().unwrap_or_default();
    timeline
        .peek(|recording| report::findings(recording, &site::version(), &browser))
        .unwrap_or_default()
}

/// `page` are the page's edits, which hold the user's note.
pub fn save_report(timeline: Timeline, page: Edits) {
    let ReportDraft { note, refresh } = page.common();
    let content = report::introduction(&note.read_untracked()) + &findings(timeline);
    timeline.peek(|recording| {
        download(&name_of(recording, "html"), &report::file(recording, &content))
    });
    // An older preview could deny a fault that the saved file names.
    refresh.notify();
}

#[component]
pub fn Report(timeline: Timeline) -> impl IntoView {
    let page: Edits = expect_context();
    let ReportDraft { note, refresh } = page.common();
    let introduction = move || report::introduction(&note.read());
    let findings = move || {
        refresh.track();
        // Scripts must not find each finding twice.
        findings(timeline).replace("<section data-finding=", "<section data-kind=")
    };
    view! {
        <Card title=t!("report-title")>
            <label class="stack">
                {t!("report-note")}
                <textarea
                    rows="3"
                    maxlength=LONGEST_NOTE
                    prop:value=note
                    on:input=move |event| note.set(event_target_value(&event))
                />
            </label>
            <div class="toolbar">
                <button class="primary" on:click=move |_| save_report(timeline, page)>
                    {t!("report-save-this")}
                </button>
                <button on:click=move |_| refresh.notify()>{t!("report-update")}</button>
                <p class="hint">{t!("report-preview")}</p>
            </div>
            // Both are built from escaped text.
            <div class="report preview" tabindex="0" role="group" aria-label=t!("report-title")>
                <div inner_html=introduction />
                <div inner_html=findings />
            </div>
        </Card>
    }
}
