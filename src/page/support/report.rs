//! The support report, with its preview.

use leptos::prelude::*;
use motorbench_export::report::{self, Excerpt};
use motorbench_recording::Recording;
use motorbench_text::t;

use super::saving::{Saving, Spool, name_of};
use crate::page::state::{Edits, Pace, Recordings, Timeline};
use crate::page::widgets::{Button, Card};
use crate::site;

const LONGEST_NOTE: u32 = 5000;

/// Saves reports, and wakes their preview.
#[derive(Clone, Copy)]
pub struct Reporting {
    saving: Saving,
    refresh: Trigger,
}

fn findings(recording: &Recording, held: &Recording) -> String {
    let browser = window().navigator().user_agent().unwrap_or_default();
    report::findings(recording, held, &site::version(), &browser)
}

impl Reporting {
    pub fn of_page() -> Self {
        let saving = Saving::of_page();
        expect_context::<Edits>().common_or(|| Self { saving, refresh: Trigger::new() })
    }

    pub fn save(self, timeline: Timeline) {
        let progress = Some(self.saving.progress);
        self.saving.start_on(timeline, async move |tape| {
            let mut excerpt = Excerpt::new(&tape.recording());
            tape.unwind(progress, &mut |piece| excerpt.take(piece)).await;
            let Ok(mut held) = Recording::open(excerpt.finish()) else { return };
            let mut pace = Pace::new(progress);
            while held.advance() {
                pace.rest(held.progress()).await;
            }
            tape.decoded().await;
            let (mut file, findings) = (Spool::default(), findings(&tape.recording(), &held));
            for part in report::file(&held, &findings) {
                file.push(part.as_bytes());
                pace.rest(1.0).await;
            }
            file.download(&name_of(&tape.recording(), "html"));
            // An older preview could deny a fault that the saved file names.
            self.refresh.notify();
        });
    }
}

#[component]
pub fn Report(timeline: Timeline) -> impl IntoView {
    let recordings: Recordings = expect_context();
    let reporting @ Reporting { saving, refresh } = Reporting::of_page();
    let note = Memo::new(move |_| timeline.note());
    let introduction = move || report::introduction(&note.read());
    let findings = move || {
        refresh.track();
        // Scripts must not find each finding twice.
        let findings = timeline.peek(|recording| findings(recording, recording));
        findings.unwrap_or_default().replace("<section data-finding=", "<section data-kind=")
    };
    view! {
        <Card title=t!("report-title")>
            <label class="stack">
                {t!("report-note")}
                <textarea
                    rows="3"
                    maxlength=LONGEST_NOTE
                    prop:value=note
                    on:input=move |event| timeline.set_note(recordings, event_target_value(&event))
                />
            </label>
            <div class="toolbar">
                <Button
                    class="primary"
                    label=t!("report-save-this")
                    ignores_fields=true
                    hindrance=saving.hindrance(move || timeline)
                    on_press=move || reporting.save(timeline)
                />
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
