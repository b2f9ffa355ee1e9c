//! Why a port has no device, and what the user can do about it.

use leptos::prelude::*;
use motorbench_link::{DriveState, Presence, SearchState};
use motorbench_text::diagnosis::{self, Topic};
use motorbench_text::t;

use crate::page::model::adapter::Adapter;
use crate::page::start::explain;
use crate::page::state::{Connection, Connections, Recovery};
use crate::page::widgets::{ProblemNote, ProgressBar};

#[component]
pub fn Trouble(connection: Connection) -> impl IntoView {
    let connections: Connections = expect_context();
    let profile = Memo::new(move |_| connection.setup.form.read().profile);
    let progress = Memo::new(move |_| match connection.status.search.get()? {
        SearchState::Running(progress) => Some(progress),
        _ => None,
    });
    let is_detecting =
        Memo::new(move |_| connection.setup.family.read().is_none() && progress.read().is_some());
    let problem = Memo::new(move |_| {
        let controllers = connection.status.controllers.read();
        let all_silent = !controllers.is_empty()
            && controllers.iter().all(|state| state.presence == Presence::Silent);
        let is_explained = connection
            .status
            .detail
            .read()
            .as_ref()
            .is_some_and(|detail| detail.explains_silence());
        let failure = match connection.status.search.get() {
            Some(SearchState::Other(found)) => {
                return Some((diagnosis::other_device(found), t!("port-use-other")));
            }
            Some(SearchState::Nothing(failure)) if connection.setup.family.read().is_none() => {
                failure
            }
            _ => connection.status.health.read().failure.filter(|_| all_silent && !is_explained)?,
        };
        Some((diagnosis::line_failure(failure, &profile.get()), t!("port-search")))
    });
    let can_search = Memo::new(move |_| {
        let is_on_can = connection.setup.family.read().is_some() && profile.get().is_on_can();
        !is_on_can
            && connection.port.demo().is_none()
            && connection.status.drive.get() == DriveState::Watching
            && progress.read().is_none()
    });
    let note = move || {
        problem.get().map(|(problem, remedy)| {
            view! {
                <ProblemNote problem tone="danger">
                    <Show when=move || can_search.get()>
                        <button on:click=move |_| connection.port.detect()>{remedy}</button>
                    </Show>
                    <ProgressBar label=t!("port-detecting") progress />
                </ProblemNote>
            }
        })
    };
    view! {
        <div role="alert">{note}</div>
        <Show when=move || is_detecting.get()>
            <div class="card detecting">
                <strong>{t!("port-detecting")}</strong>
                <p class="hint">{t!("port-detecting-hint")}</p>
                <div class="toolbar">
                    <ProgressBar label=t!("port-detecting") progress />
                    <button on:click=move |_| {
                        connections.disconnect(connection)
                    }>{t!("common-cancel")}</button>
                </div>
            </div>
        </Show>
    }
}

#[component]
pub fn Unplugged(connection: Connection) -> impl IntoView {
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
    view! {
        <div role="alert">
            {move || {
                view! {
                    <ProblemNote problem=Topic::Unplugged.problem(message()) tone="danger">
                        {connection
                            .attachment
                            .candidates
                            .get_untracked()
                            .into_iter()
                            .map(offer)
                            .collect_view()}
                        <button on:click=move |_| {
                            recovery.reconnect(connection, None)
                        }>{t!("port-choose")}</button>
                    </ProblemNote>
                }
            }}
            {move || {
                connection
                    .attachment
                    .problem
                    .get()
                    .map(explain)
                    .map(|problem| view! { <ProblemNote problem tone="warning" /> })
            }}
        </div>
    }
}
