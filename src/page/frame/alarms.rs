//! What must be seen wherever the page is scrolled.

use leptos::prelude::*;
use motorbench_link::{DriveState, Guard};
use motorbench_text::{describe, t};

use crate::page::state::{
    Connection, Connections, Discarded, Event, Persistence, Recovery, Tab, WorkerProblem,
};
use crate::page::widgets::time_of_day;

/// Why the user must cut the power, if so.
fn alarm(connection: Connection) -> Option<String> {
    if let Some(name) = connection.name_of(|state| state.drive == DriveState::StopUnconfirmed) {
        return Some(t!("alarm-stop-unconfirmed", device = name.to_string()));
    }
    let name = connection.name_of(|state| state.still_moving)?;
    Some(t!("alarm-still-moving", device = name.to_string()))
}

fn worker_alarm(problem: WorkerProblem) -> &'static str {
    match problem {
        WorkerProblem::NotLoaded => t!("connect-no-worker"),
        WorkerProblem::OtherBuild => t!("connect-other-build"),
        WorkerProblem::KeepsCrashing => t!("alarm-worker-given-up"),
    }
}

#[component]
pub fn Alarms() -> impl IntoView {
    let connections: Connections = expect_context();
    let recovery: Recovery = expect_context();
    let tab: Tab = expect_context();
    let lasting = Memo::new(move |_| {
        let alarms = connections.all.get().into_iter().filter_map(alarm);
        alarms
            .chain(recovery.worker_problem.get().map(|problem| worker_alarm(problem).into()))
            .collect::<Vec<_>>()
    });
    let abandoned = move || {
        let names: Vec<_> = connections.abandoned.read().iter().map(ToString::to_string).collect();
        let devices = names.join(", ");
        (!devices.is_empty()).then(|| {
            view! {
                <p class="alarm">
                    {t!("alarm-abandoned", devices)}
                    <button on:click=move |_| {
                        connections.abandoned.write().clear()
                    }>{t!("alarm-dismiss")}</button>
                </p>
            }
        })
    };
    let seen = RwSignal::new(0);
    let restarted = move || {
        (recovery.crashes.get() > seen.get() && recovery.worker_problem.read().is_none()).then(
            || {
                view! {
                    <p class="note warning banner">
                        {t!("alarm-worker-restarted")}
                        <button on:click=move |_| {
                            seen.set(recovery.crashes.get_untracked())
                        }>{t!("common-close")}</button>
                    </p>
                }
            },
        )
    };
    let discarded = move || {
        let (class, message, dismiss) = match tab.discarded.get()? {
            Discarded::AtRest => {
                ("note warning banner", t!("alarm-discarded").into(), t!("common-close"))
            }
            Discarded::WhileMoving(devices) => {
                ("alarm", t!("alarm-discarded-moving", devices), t!("alarm-dismiss"))
            }
        };
        Some(view! {
            <p class=class>
                {message} <button on:click=move |_| tab.discarded.set(None)>{dismiss}</button>
            </p>
        })
    };
    view! {
        <div role="alert">
            {discarded} {restarted}
            {move || {
                lasting
                    .get()
                    .into_iter()
                    .map(|alarm| view! { <p class="alarm">{alarm}</p> })
                    .collect_view()
            }} {abandoned}
            <For
                each=move || connections.all.get()
                key=|connection| connection.port.id
                let:connection
            >
                <Trips connection />
            </For>
        </div>
    }
}

/// The banners of guards that have tripped.
#[component]
fn Trips(connection: Connection) -> impl IntoView {
    let Connection { setup, events, .. } = connection;
    let banner = move |(_, event): (Guard, Event)| {
        let (text, tone) = describe::notice(&event.notice);
        let source = untrack(|| setup.name_at(event.address)).to_string();
        view! {
            <p class=format!("note banner {}", tone.class())>
                <span>
                    <time>{time_of_day(event.wall_ms)}</time>
                    " "
                    <b>{source}</b>
                    ": "
                    {text}
                </span>
                <button on:click=move |_| {
                    events.dismiss_trip(event.id)
                }>{t!("common-close")}</button>
            </p>
        }
    };
    view! { <For each=move || events.trips.get() key=|(_, event)| event.id children=banner /> }
}

/// It lies over the page, so that nothing moves under the pointer that comes back.
#[component]
pub fn KeyboardWarning() -> impl IntoView {
    let connections: Connections = expect_context();
    let tab: Tab = expect_context();
    view! {
        <div role="alert">
            <Show when=move || connections.any_armed() && !tab.has_keyboard.get()>
                <p class="unfocused">{t!("alarm-no-keyboard")}</p>
            </Show>
        </div>
    }
}

#[component]
pub fn StorageNote() -> impl IntoView {
    let connections: Connections = expect_context();
    let Persistence { is_denied, .. } = expect_context();
    let is_shown = RwSignal::new(false);
    // It moves the page, so it waits until nothing is armed.
    Effect::new(move || {
        is_shown.set(is_denied.get() && (is_shown.get_untracked() || !connections.any_armed()))
    });
    view! {
        <div role="status">
            <Show when=move || is_shown.get()>
                <p class="note plain banner">
                    {t!("storage-not-persistent")}
                    <button on:click=move |_| {
                        is_denied.set(false)
                    }>{t!("storage-understood")}</button>
                </p>
            </Show>
        </div>
    }
}
