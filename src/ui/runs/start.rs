//! Starting the run that is shown, and what to know before.

use motorbench::describe::run as describe;
use motorbench::runs::Departure;
use motorbench::text::run as t;
use motorbench_link::run::Channel;
use motorbench_link::{Detail, DriveState};

use super::progress::{LastEnding, Progress};
use crate::ui::lean::prelude::*;
use crate::ui::model::Connection;
use crate::ui::widgets::Confirm;

#[component]
pub fn Start(
    connection: Connection,
    is_held_back: Memo<bool>,
    /// How many cells of the table show an entry that is not in the plan.
    refused_cells: RwSignal<usize>,
) -> AnyView {
    let run = connection.run;
    let channel = Memo::new(move || Some(run.draft.read().as_ref()?.channel));
    let reach = Memo::new(move || {
        connection.detail.read().as_ref()?.reach(connection.run_address()?, channel.get()?)
    });
    let plan = Memo::new(move || {
        let draft = run.draft.read();
        let draft = draft.as_ref()?;
        Some(
            draft
                .plan(reach.get())
                .map_err(|(row, flaw)| describe::flaw(row, flaw, draft.channel.unit())),
        )
    });
    let flaw = Memo::new(move || plan.read().as_ref()?.as_ref().err().cloned());
    let obstacle = Memo::new(move || {
        if run.is_outdated.get() {
            return Some(t::outdated());
        } else if refused_cells.get() > 0 {
            return Some(t::refused_cell());
        }
        let state = connection.run_address().and_then(|address| connection.controller(address));
        let Some(state) = state.filter(|state| state.drive == DriveState::Armed) else {
            return Some(t::arm_first());
        };
        let followed =
            connection.detail.read().as_ref().and_then(|detail| detail.channel(state.address));
        (followed != channel.get()).then(t::other_mode)
    });
    let is_running = Memo::new(move || run.in_progress().is_some());
    // A position's rest moves with the run, and a note that came and went would move End run.
    let rest = RwSignal::new(None::<f64>);
    let present_rest = Memo::new(move || connection.rest_of(channel.get()?));
    Effect::new(move || {
        if !is_running.get() {
            rest.set(present_rest.get());
        }
    });
    let departure =
        Memo::new(move || Departure::of(plan.read().as_ref()?.as_ref().ok()?, rest.get()?));
    let needs_asking = move |()| departure.get().is_some_and(Departure::needs_asking);
    let question = Memo::new(move || {
        departure.get().map_or_else(|| t::ready().into(), describe::departure_question)
    });
    let is_reversed = Memo::new(move || {
        let Some(Detail::Sinus(detail)) = &*connection.detail.read() else { return false };
        channel.get() != Some(Channel::Signal) && detail.panel.is_some_and(|panel| panel.reverse)
    });
    let remarks = Memo::new(move || {
        let mut remarks = departure.get().map(describe::departure).unwrap_or_default();
        remarks.extend(is_reversed.get().then(|| t::reversed().into()));
        Some(remarks.join(" ")).filter(|remarks| !remarks.is_empty())
    });
    let start = move || {
        if let (Some(address), Some(Ok(plan))) = untrack(|| (connection.run_address(), plan.get()))
        {
            connection.start_run(address, untrack(|| super::kept::name_of(connection)), plan);
        }
    };
    let hint = move || {
        let ready = if needs_asking(()) { t::asks_first() } else { t::ready() };
        view! {
            <p class="hint">{obstacle.get().unwrap_or(ready)}</p>
            {run.is_outdated.get().then(|| view! { <button on:click=move |_| run.is_outdated.set(false)>{t::keep_previous()}</button> })}
        }
    };
    view! {
        <div role="alert">{move || flaw.get().map(|flaw| view! { <p class="note danger">{flaw}</p> })}</div>
        <div class="toolbar">
            <Confirm
                label=t::start()
                primary=true
                confirm=t::start_anyway()
                consequence=question
                is_at_stake=Callback::new(needs_asking)
                disabled=Memo::new(move || is_running.get() || is_held_back.get() || obstacle.read().is_some() || flaw.read().is_some())
                on_confirm=start
            />
            <button disabled=move || !is_running.get() on:click=move |_| connection.end_run()>{t::end()}</button>
            <Show when=move || is_running.get() fallback=move || hint.into_child()>
                <Progress connection />
            </Show>
        </div>
        <div role="status" class="remarks">{move || remarks.get().map(|remarks| view! { <p class="note warning">{remarks}</p> })}</div>
        <LastEnding connection />
    }
}
