//! The recordings in this browser, and opening one from a file.

use js_sys::{Array, Uint8Array};
use leptos::task::spawn_local;
use motorbench::recording::csv::utc;
use motorbench::recording::format::HEADER;
use motorbench::text::{self, recording as t};
use motorbench::{number, store};
use motorbench_link::short;
use serde::Deserialize;
use wasm_bindgen::JsCast;
use web_sys::{Blob, File};

use crate::ui::lean::prelude::*;
use crate::ui::model::App;
use crate::ui::monitor::local_time;
use crate::ui::widgets::{Card, Checkbox, Confirm, PickFile, download_parts};

const LISTED_AT_FIRST: usize = 4;

#[derive(Clone, PartialEq, Deserialize)]
struct Entry {
    id: String,
    started: f64,
    ended: f64,
    bytes: f64,
    title: String,
    keep: bool,
}

pub fn file_name(wall_ms: f64, ending: &str) -> String {
    format!("motorbench-{}.{ending}", utc(wall_ms).replace(':', "").replace(' ', "-"))
}

fn with_stored(app: App, id: String, then: impl FnOnce(Blob) + 'static) {
    spawn_local(async move {
        match store::read(&id, Uint8Array::from(HEADER)).await {
            Ok(file) => then(file.unchecked_into()),
            Err(_) => app.recording_problem.set(Some(t::unreadable().into())),
        }
    });
}

pub fn save_stored(app: App, id: String, name: String) {
    with_stored(app, id, move |file| download_parts(&name, &Array::of1(&file)));
}

#[component]
pub fn OpenRecording() -> AnyView {
    let app = App::get();
    let open = Callback::new(move |file: File| app.open_recording(file.name(), file.into()));
    view! { <PickFile label=t::open() disabled=Memo::new(move || app.any_armed() || app.opening.read().is_some()) on_pick=open /> }
}

#[component]
pub fn Library() -> AnyView {
    let app = App::get();
    let (entries, shows_all) = (RwSignal::new(Vec::<Entry>::new()), RwSignal::new(false));
    let refresh = move || async move {
        let listed =
            store::list().await.ok().and_then(|json| serde_json::from_str(&json.as_string()?).ok());
        let mut listed: Vec<Entry> = listed.unwrap_or_default();
        listed.reverse();
        short::sort_by_key(&mut listed, |entry| -entry.started);
        entries.set(listed);
    };
    // The last write of a recording can end after its connection has.
    Effect::new(move || app.stored_recording.with(|_| spawn_local(refresh())));
    let row = move |entry: Entry| {
        let minutes = number::format((entry.ended - entry.started) / 60_000.0, 1);
        let title = t::entry(
            local_time(entry.started),
            &entry.title,
            minutes,
            (entry.bytes / 1024.0).ceil(),
        );
        let (id, name) =
            (StoredValue::new(entry.id), StoredValue::new(file_name(entry.started, "mbrec")));
        let open = move |_| {
            let name = name.get_value();
            with_stored(app, id.get_value(), move |file| app.open_recording(name, file));
        };
        let keep = move |keep: bool| {
            let id = id.get_value();
            if keep {
                app.persistence.request();
            }
            spawn_local(async move {
                store::keep(&id, keep).await.ok();
                refresh().await;
            })
        };
        let delete = move || {
            let id = id.get_value();
            spawn_local(async move {
                store::remove(&id).await.ok();
                refresh().await;
            })
        };
        view! {
            <li class="buttons">
                <span>{title}</span>
                <Checkbox label=t::keep() checked=entry.keep on_change=keep />
                <button on:click=open>{t::replay()}</button>
                <button on:click=move |_| save_stored(app, id.get_value(), name.get_value())>{text::backup::download()}</button>
                <Confirm label=text::spc2200::delete() confirm=text::spc2200::delete_confirm() consequence=t::delete_consequence() on_confirm=delete />
            </li>
        }
    };
    let listed = move || {
        entries.get().into_iter().take(if shows_all.get() { usize::MAX } else { LISTED_AT_FIRST })
    };
    view! {
        <Card title=t::title() class="recordings">
            <ul class="listing">{move || listed().map(row).collect::<Vec<_>>()}</ul>
            <div class="toolbar">
                <OpenRecording />
                <Show when=move || { !shows_all.get() && entries.read().len() > LISTED_AT_FIRST }>
                    <button on:click=move |_| shows_all.set(true)>{t::show_all()}</button>
                </Show>
            </div>
            <p class="hint">{t::library_hint()}</p>
        </Card>
    }
}
