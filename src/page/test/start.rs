//! Starting the run that is shown, and what to know before.

use leptos::prelude::*;
use motorbench_link::DriveState;
use motorbench_runs::Departure;
use motorbench_text::describe::run as describe;
use motorbench_text::t;

use super::progress::{LastEnding, Progress};
use crate::page::state::Connection;
use crate::page::widgets::Confirm;

#[component]
pub fn Start(
    connection: Connection,
    is_held_back: Memo<bool>,
    /// How many cells of the table show an entry that is not in the plan.
    refused_cells: RwSignal<usize>,
) -> impl IntoView {
    let Connection { preparation: run, runner, values, .. } = connection;
    let channel = Memo::new(move |_| Some(run.draft.read().as_ref()?.channel));
    let reach = Memo::new(move |_| {
        connection
            .status
            .detail
            .read()
            .as_ref()?
            .reach(connection.runner.address()?, channel.get()?)
    });
    let plan = Memo::new(move |_| {
        let draft = run.draft.read();
        let draft = draft.as_ref()?;
        Some(
            draft
                .plan(reach.get())
                .map_err(|(row, flaw)| describe::flaw(row, flaw, draft.channel.into())),
        )
    });
    let flaw = Memo::new(move |_| plan.read().as_ref()?.as_ref().err().cloned());
    let obstacle = Memo::new(move |_| {
        if run.is_outdated.get() {
            return Some(t!("run-outdated"));
        } else if refused_cells.get() > 0 {
            return Some(t!("run-refused-cell"));
        }
        let state =
            connection.runner.address().and_then(|address| connection.status.controller(address));
        let Some(state) = state.filter(|state| state.drive == DriveState::Armed) else {
            return Some(t!("run-arm-first"));
        };
        let followed = connection
            .status
            .detail
            .read()
            .as_ref()
            .and_then(|detail| detail.channel(state.address));
        (followed != channel.get()).then(|| t!("run-other-mode"))
    });
    let is_running = Memo::new(move |_| runner.in_progress().is_some());
    // A position's rest moves with the run, and a note that came and went would move End run.
    let rest = RwSignal::new(None::<f64>);
    let present_rest = Memo::new(move |_| connection.rest_of(channel.get()?));
    Effect::new(move || {
        if !is_running.get() {
            rest.set(present_rest.get());
        }
    });
    let departure =
        Memo::new(move |_| Departure::of(plan.read().as_ref()?.as_ref().ok()?, rest.get()?));
    let needs_asking = move |()| departure.get().is_some_and(Departure::needs_asking);
    let question = Memo::new(move |_| {
        departure.get().map_or_else(|| t!("run-ready").into(), describe::departure_question)
    });
    let is_reversed = Memo::new(move |_| {
        let detail = connection.status.detail.read();
        detail
            .as_ref()
            .zip(channel.get())
            .is_some_and(|(detail, channel)| detail.is_reversed(channel))
    });
    let remarks = Memo::new(move |_| {
        let mut remarks = departure.get().map(describe::departure).unwrap_or_default();
        remarks.extend(is_reversed.get().then(|| t!("run-reversed").into()));
        Some(remarks.join(" ")).filter(|remarks| !remarks.is_empty())
    });
    let start = move || {
        if let (Some(address), Some(Ok(plan))) =
            untrack(|| (connection.runner.address(), plan.get()))
        {
            connection.start_run(address, untrack(|| run.title()), plan);
        }
    };
    let hint = move || {
        let ready = if needs_asking(()) { t!("run-asks-first") } else { t!("run-ready") };
        view! {
            <p class="hint">{obstacle.get().unwrap_or(ready)}</p>
            {run
                .is_outdated
                .get()
                .then(|| {
                    view! {
                        <button on:click=move |_| {
                            run.is_outdated.set(false)
                        }>{t!("run-keep-previous")}</button>
                    }
                })}
        }
    };
    view! {
        <div role="alert">
            {move || flaw.get().map(|flaw| view! { <p class="note danger">{flaw}</p> })}
        </div>
        <div class="toolbar">
            <Confirm
                label=t!("run-start")
                primary=true
                confirm=t!("run-start-anyway")
                consequence=question
                is_at_stake=Callback::new(needs_asking)
                disabled=Memo::new(move |_| {
                    is_running.get() || is_held_back.get() || obstacle.read().is_some()
                        || flaw.read().is_some()
                })
                on_confirm=start
            />
            <button disabled=move || !is_running.get() on:click=move |_| runner.cancel()>
                {t!("run-end")}
            </button>
            <Show when=move || is_running.get() fallback=move || hint>
                <Progress runner values />
            </Show>
        </div>
        <div role="status" class="remarks">
            {move || remarks.get().map(|remarks| view! { <p class="note warning">{remarks}</p> })}
        </div>
        <LastEnding runner />
    }
}
