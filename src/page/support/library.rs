//! The recordings in this browser.

use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_export::file_name;
use motorbench_text::{number, t};
use serde::Deserialize;

use super::files::{save_stored, with_stored};
use crate::page::state::{Connections, LiveRecording, Persistence, Replays};
use crate::page::widgets::{Button, Card, Checkbox, Confirm, Hindrance, local_time};
use crate::worker::store;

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

#[component]
pub fn Library() -> impl IntoView {
    let live: LiveRecording = expect_context();
    let connections: Connections = expect_context();
    let replays: Replays = expect_context();
    let persistence: Persistence = expect_context();
    let (entries, shows_all) = (RwSignal::new(Vec::<Entry>::new()), RwSignal::new(false));
    let refresh = move || async move {
        let listed = store::list()
            .await
            .ok()
            .and_then(|json| serde_json::from_slice(json.as_string()?.as_bytes()).ok());
        let mut listed: Vec<Entry> = listed.unwrap_or_default();
        listed.reverse();
        listed.sort_by(|one, other| other.started.total_cmp(&one.started));
        entries.try_set(listed);
    };
    // The last write of a recording can end after its connection has. While one is being written
    // the list keeps still, because its buttons would come and go under the hand.
    Effect::new(move |earlier: Option<()>| {
        live.stored_as.track();
        if earlier.is_none() || connections.is_empty() {
            spawn_local(refresh());
        }
    });
    let hindrance = Hindrance::when(move || connections.any_armed(), t!("recording-while-armed"));
    let row = move |entry: Entry| {
        let minutes = number::format((entry.ended - entry.started) / 60_000.0, 1);
        let title = t!(
            "recording-entry",
            time = local_time(entry.started),
            devices = &entry.title,
            minutes,
            size = (entry.bytes / 1024.0).ceil()
        );
        let (id, name) =
            (StoredValue::new(entry.id), StoredValue::new(file_name(entry.started, "mbrec")));
        let open = move || {
            let name = name.get_value();
            with_stored(replays, id.get_value(), move |file| replays.open(name, file));
        };
        let keep = move |keep: bool| {
            let id = id.get_value();
            if keep {
                persistence.request();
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
                <Checkbox label=t!("recording-keep") checked=entry.keep on_change=keep />
                <Button label=t!("recording-replay") hindrance on_press=open />
                <button on:click=move |_| save_stored(
                    replays,
                    id.get_value(),
                    name.get_value(),
                )>{t!("common-save")}</button>
                <Confirm
                    label=t!("common-delete")
                    confirm=t!("common-delete-confirm")
                    consequence=t!("recording-delete-consequence")
                    on_confirm=delete
                />
            </li>
        }
    };
    let listed = move || {
        entries.get().into_iter().take(if shows_all.get() { usize::MAX } else { LISTED_AT_FIRST })
    };
    view! {
        <Card title=t!("recording-title") class="recordings">
            <ul class="listing">{move || listed().map(row).collect_view()}</ul>
            <div class="toolbar">
                <Show when=move || { !shows_all.get() && entries.read().len() > LISTED_AT_FIRST }>
                    <button on:click=move |_| {
                        shows_all.set(true)
                    }>{t!("recording-show-all")}</button>
                </Show>
            </div>
            <p class="hint">{t!("recording-library-hint")}</p>
        </Card>
    }
}
