//! Why a port has no device, and what the user can do about it.

use leptos::prelude::*;
use motorbench_link::{DriveState, Phase, Progress, SearchState, Silence};
use motorbench_text::describe::Tone;
use motorbench_text::diagnosis::{self, Topic};
use motorbench_text::t;

use crate::page::model::adapter::Adapter;
use crate::page::start::explain;
use crate::page::state::{Connection, Connections, Recovery};
use crate::page::widgets::{Button, Note, NoteWhile, ProgressBar};

fn search_progress(connection: Connection) -> Memo<Option<Progress>> {
    Memo::new(move |_| match connection.status.search.get()? {
        SearchState::Running(progress) => Some(progress),
        _ => None,
    })
}

/// It stands where the key readings will be.
#[component]
pub fn NoDevice(connection: Connection) -> impl IntoView {
    let connections: Connections = expect_context();
    let progress = search_progress(connection);
    view! {
        <div class="no-device">
            <Show
                when=move || progress.read().is_some()
                fallback=|| view! { <strong>{t!("port-no-device")}</strong> }
            >
                <strong>{t!("port-detecting")}</strong>
                <p class="hint">{t!("port-detecting-hint")}</p>
                <div class="toolbar">
                    <ProgressBar label=t!("port-detecting") progress />
                    <Button
                        label=t!("common-cancel")
                        ignores_fields=true
                        on_press=move || connections.disconnect(connection)
                    />
                </div>
            </Show>
        </div>
    }
}

#[component]
pub fn PortTrouble(connection: Connection) -> impl IntoView {
    view! {
        <Show
            when=move || connection.status.phase.get() == Phase::Lost
            fallback=move || view! { <LineTrouble connection /> }
        >
            <Unplugged connection />
        </Show>
    }
}

#[component]
fn LineTrouble(connection: Connection) -> impl IntoView {
    let profile = Memo::new(move |_| connection.setup.form.read().profile);
    let progress = search_progress(connection);
    let problem = Memo::new(move |_| {
        let status = connection.status;
        let silence =
            Silence::of(status.search.get(), &status.controllers.read(), &status.health.read())?;
        let remedy = match silence {
            Silence::OtherDevice(_) => t!("port-use-other"),
            Silence::Unusable(_) => t!("port-search-again"),
            // The family's own notes say more.
            _ if status.detail.read().as_ref().is_some_and(|it| it.explains_silence()) => {
                return None;
            }
            Silence::Failure(_) if profile.get().is_on_can() => t!("port-search-again"),
            Silence::Failure(_) => t!("port-search"),
        };
        Some((diagnosis::silence(silence, &profile.get()), remedy))
    });
    let can_search = Memo::new(move |_| {
        connection.port.demo().is_none()
            && connection.status.drive.get() == DriveState::Watching
            && progress.read().is_none()
    });
    move || {
        let (says, remedy) = problem.get()?;
        Some(view! {
            <Note says tone=Tone::Danger source=connection.setup.source([])>
                <Show when=move || can_search.get()>
                    <Button label=remedy on_press=move || connection.port.detect() />
                </Show>
                <ProgressBar label=t!("port-detecting") progress />
            </Note>
        })
    }
}

#[component]
fn Unplugged(connection: Connection) -> impl IntoView {
    let recovery: Recovery = expect_context();
    let message = move || match (
        connection.attachment.has_lost_worker(),
        connection.attachment.candidates.read().is_empty(),
    ) {
        (true, _) => t!("port-reopening"),
        (_, true) => t!("port-unplugged"),
        (_, false) => t!("port-which-one"),
    };
    let offer = move |adapter: Adapter| {
        view! {
            <button on:click=move |_| {
                recovery.reconnect(connection, Some(adapter))
            }>{t!("port-it-is", adapter = adapter.name())}</button>
        }
    };
    let note = move || {
        view! {
            <Note
                says=Topic::Unplugged.problem(message())
                tone=Tone::Danger
                source=connection.setup.source([])
            >
                {connection
                    .attachment
                    .candidates
                    .get_untracked()
                    .into_iter()
                    .map(offer)
                    .collect_view()}
                <Button
                    label=t!("port-choose")
                    on_press=move || recovery.reconnect(connection, None)
                />
            </Note>
        }
    };
    let problem = move || connection.attachment.problem.get().map(explain);
    view! {
        {note}
        <NoteWhile tone=Tone::Warning says=problem />
    }
}
