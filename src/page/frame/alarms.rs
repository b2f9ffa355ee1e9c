//! The messages that come before all others.

use leptos::html::Div;
use leptos::prelude::*;
use motorbench_link::DriveState;
use motorbench_text::describe::Tone;
use motorbench_text::t;

use crate::page::state::{
    BrowserTab, Connection, Connections, Discarded, Edits, Recovery, WorkerProblem,
};
use crate::page::widgets::{Note, reveal};

#[derive(Clone, Copy, Default)]
struct SeenCrashes(RwSignal<u32>);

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
    let tab: BrowserTab = expect_context();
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
    let SeenCrashes(seen) = expect_context::<Edits>().common();
    let restarted = move || {
        let is_news =
            recovery.crashes.get() > seen.get() && recovery.worker_problem.read().is_none();
        let close = move || seen.set(recovery.crashes.get_untracked());
        is_news.then(|| view! { <Note tone=Tone::Warning says=t!("alarm-worker-restarted") on_close=close /> })
    };
    let discarded = move || {
        let dismiss = move || tab.discarded.set(None);
        Some(match tab.discarded.get()? {
            Discarded::AtRest => {
                view! { <Note tone=Tone::Warning says=t!("alarm-discarded") on_close=dismiss /> }
                    .into_any()
            }
            Discarded::WhileMoving(devices) => view! {
                <p class="alarm">
                    {t!("alarm-discarded-moving", devices)}
                    <button on:click=move |_| dismiss()>{t!("alarm-dismiss")}</button>
                </p>
            }
            .into_any(),
        })
    };
    // The strip may have been scrolled down to a lesser message.
    let frame = NodeRef::<Div>::new();
    Effect::new(move || {
        if lasting.read().len() + connections.abandoned.read().len() > 0 {
            frame.get().iter().for_each(|frame| reveal(frame));
        }
    });
    view! {
        <div role="alert" node_ref=frame>
            {move || {
                lasting
                    .get()
                    .into_iter()
                    .map(|alarm| view! { <p class="alarm">{alarm}</p> })
                    .collect_view()
            }}
            {abandoned}
            {discarded}
            {restarted}
        </div>
    }
}

#[component]
pub fn KeyboardWarning() -> impl IntoView {
    let connections: Connections = expect_context();
    let tab: BrowserTab = expect_context();
    view! {
        <div role="alert">
            <Show when=move || connections.any_armed() && !tab.has_keyboard.get()>
                <p class="unfocused">{t!("alarm-no-keyboard")}</p>
            </Show>
        </div>
    }
}
