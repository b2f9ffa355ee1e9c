//! The readings as a CSV file.

use js_sys::Array;
use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_export::ReadingsCsv;
use motorbench_notation::sheet::Dialect;
use motorbench_recording::Recording;
use motorbench_text::t;
use web_sys::Blob;

use super::files::name_of;
use crate::page::settings::DialectChoice;
use crate::page::state::{Edits, Preferences, Timeline, work_through};
use crate::page::widgets::{Card, Choice, download_parts};

/// What Export CSV writes.
#[derive(Clone, Copy)]
pub struct CsvExport {
    only_visible: RwSignal<bool>,
    dialect: RwSignal<Dialect>,
    pub progress: RwSignal<Option<f64>>,
}

impl CsvExport {
    pub fn of_page() -> Self {
        let Preferences { dialect, .. } = expect_context();
        let new =
            || Self { only_visible: RwSignal::default(), dialect, progress: RwSignal::default() };
        expect_context::<Edits>().common_or(new)
    }

    pub fn export(self, timeline: Timeline) {
        let Self { only_visible, dialect, progress } = self;
        let visible = Some(untrack(|| timeline.visible())).filter(|_| only_visible.get_untracked());
        let begin = |recording: &Recording| {
            let span = visible.or(recording.kept_span()).unwrap_or_default();
            (name_of(recording, "csv"), ReadingsCsv::new(recording, span, dialect.get_untracked()))
        };
        let Some((name, mut export)) = timeline.peek(begin) else { return };
        progress.set(Some(0.0));
        spawn_local(async move {
            let (parts, mut is_whole) = (Array::new(), false);
            work_through(progress, || {
                let piece = timeline
                    .peek(|recording| recording.span.map(|_| export.next_piece(recording)))??;
                is_whole = piece.is_none();
                // As a blob, it need not stay in the page's memory.
                parts.push(&Blob::new_with_str_sequence(&Array::of1(&piece?.into())).ok()?.into());
                Some(export.progress())
            })
            .await;
            if is_whole {
                download_parts(&name, &parts);
            }
        });
    }
}

#[component]
pub fn CsvOptions(timeline: Timeline) -> impl IntoView {
    let CsvExport { only_visible, .. } = CsvExport::of_page();
    let is_trimmed = Memo::new(move |_| timeline.watch(|recording| recording.is_trimmed));
    view! {
        <Card title=t!("export-title")>
            <Choice
                label=t!("export-range")
                options=vec![
                    (false, t!("export-whole").into()),
                    (true, t!("export-visible").into()),
                ]
                chosen=move || Some(only_visible.get())
                on_choose=move |chosen| only_visible.set(chosen)
            />
            <DialectChoice />
            <p class="hint">{move || is_trimmed.get().then(|| t!("export-trimmed"))}</p>
        </Card>
    }
}
