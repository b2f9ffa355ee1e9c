//! The readings as a CSV file.

use leptos::prelude::*;
use motorbench_export::ReadingsCsv;
use motorbench_text::t;

use super::saving::{Saving, Spool, name_of};
use crate::page::settings::DialectChoice;
use crate::page::state::{Edits, Preferences, Timeline};
use crate::page::widgets::{Card, Choice, with_byte_order_mark};

/// What Export CSV writes.
#[derive(Clone, Copy)]
pub struct CsvExport {
    only_visible: RwSignal<bool>,
    preferences: Preferences,
    saving: Saving,
}

impl CsvExport {
    pub fn of_page() -> Self {
        let (preferences, saving) = (expect_context(), Saving::of_page());
        let new = || Self { only_visible: RwSignal::default(), preferences, saving };
        expect_context::<Edits>().common_or(new)
    }

    pub fn export(self, timeline: Timeline) {
        let Self { only_visible, preferences, saving } = self;
        let span = untrack(|| only_visible.get().then(|| timeline.visible()));
        saving.start_on(timeline, async move |tape| {
            let mut export = ReadingsCsv::new(&tape.recording(), span, preferences.dialect());
            let mut file = Spool::default();
            file.push(with_byte_order_mark(&export.take_text()).as_bytes());
            tape.unwind(Some(saving.progress), &mut |piece| {
                export.take(piece);
                file.push(export.take_text().as_bytes());
            })
            .await;
            export.end();
            file.push(export.take_text().as_bytes());
            file.download(&name_of(&tape.recording(), "csv"));
        });
    }
}

#[component]
pub fn CsvOptions() -> impl IntoView {
    let CsvExport { only_visible, .. } = CsvExport::of_page();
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
        </Card>
    }
}
