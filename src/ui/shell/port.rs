//! One port: what is wrong with it, and the dashboard of its device.

use motorbench::adapter::Adapter;
use motorbench::describe;
use motorbench::diagnosis::{self, Topic};
use motorbench::stored::Answers;
use motorbench::text::{self, port as t};
use motorbench_link::{Detail, DriveState, Family, Phase, Presence, SearchState};

use super::bar::Status;
use crate::ui::devices;
use crate::ui::lean::prelude::*;
use crate::ui::model::{App, Connection, Replay, Stored};
use crate::ui::runs::Runs;
use crate::ui::widgets::{ProblemNote, ProgressBar};

/// Built afresh only when the family changes.
fn dashboard(connection: Connection) -> Option<AnyView> {
    connection.family.get().map(|family| untrack(|| (devices::panel(family).dashboard)(connection)))
}

#[component]
pub fn Port(connection: Connection) -> AnyView {
    let app = App::get();
    remember_answers(connection);
    view! {
        <section class="stack port" id=connection.anchor() aria-label=t::title(connection.number)>
            <Show when=move || app.has_several.get()>
                <Status connection />
            </Show>
            <Show when=move || connection.phase.get() == Phase::Lost fallback=move || view! { <Trouble connection /> }>
                <Unplugged connection />
            </Show>
            {move || dashboard(connection)}
            {move || connection.family.get().map(|family| view! { <Runs connection family /> })}
        </section>
    }
}

#[component]
pub fn RecordedPort(replay: Replay, connection: Connection) -> AnyView {
    let title = replay.recording.peek(|tape| describe::place(tape, connection.port, None));
    let was_demo = replay
        .recording
        .peek(|tape| tape.ports.get(&connection.port.0).is_some_and(|log| log.note.demo));
    let state = move || describe::drive_state(connection.drive.get());
    view! {
        <section class="stack port replay" aria-label=t::title(connection.number)>
            <div class="status">
                <strong>{title}</strong>
                {(was_demo == Some(true)).then(|| view! { <span class="badge demo">{text::demo::badge()}</span> })}
                <span class=move || format!("badge drive-state {}", state().1.class())>{move || state().0}</span>
            </div>
            {move || dashboard(connection)}
        </section>
    }
}

fn remember_answers(connection: Connection) {
    let answers = Stored::<Answers>::open(connection.demo.is_none());
    let answering = Memo::new(move || {
        let controllers = connection.controllers.read();
        controllers
            .iter()
            .find(|state| state.presence == Presence::Answering)
            .map(|state| state.address)
    });
    Effect::new(move || {
        if let Some(address) = answering.get() {
            let form = connection.form.get();
            untrack(|| answers.change(|answers| answers.learn(&form, address)));
        }
    });
}

#[component]
fn Trouble(connection: Connection) -> AnyView {
    let app = App::get();
    let profile = Memo::new(move || connection.form.read().profile);
    let progress = Memo::new(move || match connection.search.get()? {
        SearchState::Running(progress) => Some(progress),
        _ => None,
    });
    let is_detecting =
        Memo::new(move || connection.family.read().is_none() && progress.read().is_some());
    let problem = Memo::new(move || {
        let controllers = connection.controllers.read();
        let all_silent = !controllers.is_empty()
            && controllers.iter().all(|state| state.presence == Presence::Silent);
        let is_explained = matches!(&*connection.detail.read(), Some(Detail::Gim(detail)) if !detail.other_protocols.is_empty());
        let failure = match connection.search.get() {
            Some(SearchState::Other(found)) => {
                return Some((diagnosis::other_device(found), t::use_other()));
            }
            Some(SearchState::Nothing(failure)) if connection.family.read().is_none() => failure,
            _ => connection.health.read().failure.filter(|_| all_silent && !is_explained)?,
        };
        Some((diagnosis::line_failure(failure, &profile.get()), t::search()))
    });
    let can_search = Memo::new(move || {
        let is_on_can = connection.family.get() == Some(Family::Gim) && profile.get().via.is_can();
        !is_on_can
            && connection.demo.is_none()
            && connection.drive.get() == DriveState::Watching
            && progress.read().is_none()
    });
    let note = move || {
        problem.get().map(|(problem, remedy)| {
            view! {
                <ProblemNote problem tone="danger">
                    <Show when=move || can_search.get()>
                        <button on:click=move |_| connection.detect()>{remedy}</button>
                    </Show>
                    <ProgressBar label=t::detecting() progress />
                </ProblemNote>
            }
        })
    };
    view! {
        <div role="alert">{note}</div>
        <Show when=move || is_detecting.get()>
            <div class="card detecting">
                <strong>{t::detecting()}</strong>
                <p class="hint">{t::detecting_hint()}</p>
                <div class="toolbar">
                    <ProgressBar label=t::detecting() progress />
                    <button on:click=move |_| app.disconnect(connection)>{text::common::cancel()}</button>
                </div>
            </div>
        </Show>
    }
}

#[component]
fn Unplugged(connection: Connection) -> AnyView {
    let app = App::get();
    let message = move || match (connection.is_orphan(), connection.candidates.read().is_empty()) {
        (true, _) => t::reopening(),
        (_, true) => t::unplugged(),
        (_, false) => t::which_one(),
    };
    let offer = move |adapter: Adapter| {
        view! { <button on:click=move |_| app.reconnect(connection, Some(adapter))>{t::it_is(adapter.name())}</button> }
    };
    view! {
        <div role="alert">
            {move || view! {
                <ProblemNote problem=Topic::Unplugged.problem(message()) tone="danger">
                    {connection.candidates.get_untracked().into_iter().map(offer).collect::<Vec<_>>()}
                    <button on:click=move |_| app.reconnect(connection, None)>{t::choose()}</button>
                </ProblemNote>
            }}
            {move || connection.reopening_problem.get().map(|problem| view! { <ProblemNote problem tone="warning" /> })}
        </div>
    }
}
