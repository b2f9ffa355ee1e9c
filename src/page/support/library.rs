//! The recordings in this browser.

use js_sys::Array;
use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_export::file_name;
use motorbench_text::{number, t};
use web_sys::Blob;

use super::files::stored_file;
use super::storage::PersistenceHint;
use crate::page::state::{Connections, Recordings, ReplayProblem, Replays};
use crate::page::widgets::{
    Button, Card, Checkbox, Confirm, Hindrance, download_parts, local_time,
};
use crate::store::recordings::Entry;

const LISTED_AT_FIRST: usize = 4;
/// Thousands of rows would make the page slow.
const LISTED_AT_ONCE: usize = 50;

#[component]
pub fn Library() -> impl IntoView {
    let recordings: Recordings = expect_context();
    recordings.refresh();
    let shown = RwSignal::new(LISTED_AT_FIRST);
    let ids = move || {
        let entries = recordings.entries.read();
        Vec::from_iter(entries.iter().take(shown.get()).map(|entry| entry.id.clone()))
    };
    view! {
        <Card title=t!("recording-title") class="recordings">
            <ul class="listing">
                <For each=ids key=String::clone let:id>
                    <Row id />
                </For>
            </ul>
            <div class="toolbar">
                <Show when=move || { recordings.entries.read().len() > shown.get() }>
                    <button on:click=move |_| {
                        *shown.write() += LISTED_AT_ONCE
                    }>{t!("recording-show-older")}</button>
                </Show>
            </div>
            <p class="hint">{t!("recording-library-hint")}</p>
            <PersistenceHint />
        </Card>
    }
}

fn title(entry: &Entry) -> String {
    t!(
        "recording-entry",
        time = local_time(entry.started),
        devices = &entry.title,
        minutes = number::format((entry.ended - entry.started) / 60_000.0, 1),
        size = (entry.bytes / 1024.0).ceil()
    )
}

#[component]
fn Row(id: String) -> impl IntoView {
    let connections: Connections = expect_context();
    let recordings: Recordings = expect_context();
    let replays: Replays = expect_context();
    let id = StoredValue::new(id);
    let entry = Memo::new(move |_| {
        let (entries, id) = (recordings.entries.read(), id.read_value());
        entries.iter().find(|entry| entry.id == *id).cloned().unwrap_or_default()
    });
    let is_fetching = RwSignal::new(false);
    let fetch = move |then: fn(Replays, String, Blob, String)| {
        let entry = entry.get_untracked();
        let is_in_progress = untrack(|| recordings.is_in_progress(&entry.id));
        is_fetching.set(true);
        spawn_local(async move {
            match stored_file(&entry.id, is_in_progress).await {
                Ok(file) => then(replays, file_name(entry.started, "mbrec"), file, entry.id),
                Err(_) => replays.problem.set(Some(ReplayProblem::Unreadable)),
            }
            is_fetching.try_set(false);
        });
    };
    let open = move || fetch(|replays, name, file, id| replays.open(name, file, Some(id)));
    let save = move || fetch(|_, name, file, _| download_parts(&name, &Array::of1(&file)));
    let busy = Hindrance::when(move || is_fetching.get(), t!("why-busy"));
    let in_progress = move || recordings.is_in_progress(&id.read_value());
    view! {
        <li class="buttons">
            <span>
                {move || title(&entry.read())}
                <span class="hint remark">{move || entry.read().remarks.note.clone()}</span>
            </span>
            <Checkbox
                label=t!("recording-keep")
                checked=Memo::new(move |_| entry.read().keep)
                on_change=move |keep: bool| recordings.keep(id.get_value(), keep)
            />
            <Button
                label=t!("recording-replay")
                hindrance=busy.or_when(move || connections.any_armed(), t!("recording-while-armed"))
                on_press=open
            />
            <Button label=t!("common-save") ignores_fields=true hindrance=busy on_press=save />
            <Confirm
                label=t!("common-delete")
                confirm=t!("common-delete-confirm")
                consequence=t!("recording-delete-consequence")
                hindrance=Hindrance::when(in_progress, t!("recording-in-progress"))
                on_confirm=move || recordings.delete(vec![id.get_value()])
            />
        </li>
    }
}
