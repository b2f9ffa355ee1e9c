//! Files for the support engineer.

use js_sys::{Array, Uint8Array};
use leptos::task::spawn_local;
use motorbench::recording::{Tape, csv, report};
use motorbench::sheet::Dialect;
use motorbench::text::{export as t, report as about};
use web_sys::Blob;

use super::library::{file_name, save_stored};
use crate::ui::lean::prelude::*;
use crate::ui::model::{App, Recording, work_through};
use crate::ui::widgets::{Card, choice, download, download_parts};

const LONGEST_NOTE: u32 = 5000;

fn name_of(tape: &Tape, ending: &str) -> String {
    file_name(tape.wall_ms(tape.span.unwrap_or_default().from), ending)
}

/// The page's own copy is the most complete, until it has grown too long to hold.
pub fn save_recording(app: App) {
    let stored = app.stored_recording.get_untracked();
    untrack(|| app.shown_recording()).peek(|tape| match stored.filter(|_| tape.is_trimmed) {
        Some(id) => save_stored(app, id, name_of(tape, "mbrec")),
        None => {
            download_parts(&name_of(tape, "mbrec"), &Array::of1(&Uint8Array::from(tape.file())))
        }
    });
}

#[component]
pub fn Export(recording: Recording, table: Table) -> AnyView {
    view! {
        <div class="dashboard">
            <Report recording />
            <TableOptions recording table />
        </div>
    }
}

/// What Export CSV writes.
#[derive(Clone, Copy)]
pub struct Table {
    only_visible: RwSignal<bool>,
    dialect: RwSignal<Dialect>,
    pub progress: RwSignal<Option<f64>>,
}

impl Table {
    pub fn new(app: App) -> Self {
        Self {
            only_visible: RwSignal::default(),
            dialect: app.dialect,
            progress: RwSignal::default(),
        }
    }

    pub fn export(self, recording: Recording) {
        let Self { only_visible, dialect, progress } = self;
        let visible =
            Some(untrack(|| recording.visible())).filter(|_| only_visible.get_untracked());
        let begin = |tape: &Tape| {
            let span = visible.or(tape.kept_span()).unwrap_or_default();
            (name_of(tape, "csv"), csv::Export::new(tape, span, dialect.get_untracked()))
        };
        let Some((name, mut export)) = recording.peek(begin) else { return };
        progress.set(Some(0.0));
        spawn_local(async move {
            let (parts, mut is_whole) = (Array::new(), false);
            work_through(progress, || {
                let piece = recording.peek(|tape| tape.span.map(|_| export.next_piece(tape)))??;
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

/// It holds for every CSV file that the page saves.
pub fn dialect_choice() -> AnyView {
    let dialect = App::get().dialect;
    choice(
        t::dialect(),
        vec![(Dialect::Standard, t::standard().into()), (Dialect::GermanExcel, t::german().into())],
        move || Some(dialect.get()),
        false.into(),
        move |chosen| dialect.set(chosen),
    )
}

#[component]
fn TableOptions(recording: Recording, table: Table) -> AnyView {
    let Table { only_visible, progress, .. } = table;
    let is_trimmed = Memo::new(move || recording.watch(|tape| tape.is_trimmed));
    view! {
        <Card title=t::title()>
            {choice(t::range(), vec![(false, t::whole().into()), (true, t::visible().into())], move || Some(only_visible.get()), false.into(), move |chosen| only_visible.set(chosen))}
            {dialect_choice()}
            <div class="toolbar">
                <button disabled=move || progress.read().is_some() on:click=move |_| table.export(recording)>{t::save()}</button>
            </div>
            <p class="hint">{move || is_trimmed.get().then(t::trimmed)}</p>
        </Card>
    }
}

#[component]
fn Report(recording: Recording) -> AnyView {
    let note = App::get().report_note;
    let gather = move || {
        let browser = window().navigator().user_agent().unwrap_or_default();
        recording.peek(|tape| report::findings(tape, &browser)).unwrap_or_default()
    };
    let findings = RwSignal::new(gather());
    let introduction = move || report::introduction(&note.read());
    let save = move |_| {
        // An older preview could deny a fault that the enclosed recording holds.
        findings.set(gather());
        let content = untrack(introduction) + &findings.read_untracked();
        recording.peek(|tape| download(&name_of(tape, "html"), &report::file(tape, &content)));
    };
    view! {
        <Card title=about::title()>
            <label class="stack">
                {about::note()}
                <textarea rows="3" maxlength=LONGEST_NOTE prop:value=note on:input=move |event| note.set(event_target_value(&event)) />
            </label>
            <div class="toolbar">
                <button class="primary" on:click=save>{about::save()}</button>
                <button on:click=move |_| findings.set(gather())>{about::update()}</button>
                <p class="hint">{about::preview()}</p>
            </div>
            // Both are built from escaped text.
            <div class="report preview" tabindex="0" role="group" aria-label=about::title()>
                <div inner_html=introduction />
                <div inner_html=findings />
            </div>
        </Card>
    }
}
