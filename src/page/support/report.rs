//! The support report, with its preview.

use leptos::prelude::*;
use motorbench_export::report;
use motorbench_text::t;

use super::files::name_of;
use crate::page::state::{Panes, Timeline};
use crate::page::widgets::{Card, download};
use crate::site;

const LONGEST_NOTE: u32 = 5000;

#[component]
pub fn Report(timeline: Timeline) -> impl IntoView {
    let note = expect_context::<Panes>().report_note;
    let gather = move || {
        let browser = window().navigator().user_agent().unwrap_or_default();
        timeline
            .peek(|recording| report::findings(recording, &site::version(), &browser))
            .unwrap_or_default()
    };
    let findings = RwSignal::new(gather());
    let introduction = move || report::introduction(&note.read());
    let save = move |_| {
        // An older preview could deny a fault that the enclosed recording holds.
        findings.set(gather());
        let content = untrack(introduction) + &findings.read_untracked();
        timeline.peek(|recording| {
            download(&name_of(recording, "html"), &report::file(recording, &content))
        });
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
                <button class="primary" on:click=save>
                    {t!("report-save")}
                </button>
                <button on:click=move |_| findings.set(gather())>{t!("report-update")}</button>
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
