//! How far a run has come, and how it has ended.

use leptos::prelude::*;
use motorbench_link::run::EndReason;
use motorbench_runs::Outcome;
use motorbench_text::describe::{self, Tone};
use motorbench_text::units::Conversion;
use motorbench_text::{number, t};

use crate::page::state::{Connection, Device};
use crate::page::widgets::{Fact, Note};

/// The title of the controller that had the latest run, if another one is chosen now.
fn other_device(connection: Connection) -> Option<String> {
    let address = connection.runner.latest()?.address;
    (connection.status.chosen_address.get() != Some(address))
        .then(|| Device { connection, address }.title())
}

#[component]
pub fn Progress(connection: Connection) -> impl IntoView {
    let Connection { runner, values, .. } = connection;
    let times = Memo::new(move |_| {
        runner.with_latest(|outcome| Some([outcome.elapsed, outcome.plan.seconds()]))
    });
    let elapsed = move || {
        let [elapsed, length] = times.get()?.map(|seconds| number::format(seconds, 1));
        Some(t!("run-elapsed", elapsed, length))
    };
    let planned = move || {
        runner.with_latest(|Outcome { plan, elapsed, .. }| {
            Some(
                Conversion::of(plan.channel().unit())
                    .amount(plan.value_at(*elapsed)?, plan.channel().reading().decimals()),
            )
        })
    };
    let measured = move || {
        let reading = runner.with_latest(|outcome| Some(outcome.plan.channel().response()))?;
        let value = values.live(runner.latest()?.address, reading)?;
        Some(Conversion::of(reading.unit()).amount(value, reading.decimals()))
    };
    view! {
        <strong>{move || other_device(connection)}</strong>
        <progress
            aria-label=t!("run-progress")
            value=move || times.get().map(|[elapsed, length]| elapsed / length)
        />
        <dl class="figures">
            <Fact label=t!("run-time") value=Signal::derive(elapsed) />
            <Fact label=t!("run-plan") value=Signal::derive(planned) />
            <Fact label=t!("run-measured") value=Signal::derive(measured) />
        </dl>
    }
}

fn last_ending(connection: Connection, is_plain: bool) -> Memo<Option<(String, Tone)>> {
    Memo::new(move |_| {
        let ending = connection.runner.with_latest(|outcome| outcome.ending.clone())?;
        let (says, tone) = describe::run::ending(&ending);
        // A stop has its one message in the strip, unless the user made it.
        ((tone == Tone::Plain || ending == EndReason::Stopped) == is_plain).then_some((says, tone))
    })
}

#[component]
pub fn PlainEnding(connection: Connection) -> impl IntoView {
    let ending = last_ending(connection, true);
    let says = move || {
        let (says, _) = ending.get()?;
        Some(other_device(connection).map_or(says.clone(), |device| format!("{device}: {says}")))
    };
    view! { <p role="status">{says}</p> }
}

#[component]
pub fn AlarmingEnding(connection: Connection) -> impl IntoView {
    let ending = last_ending(connection, false);
    let note = move |(says, tone)| view! { <Note tone says source=other_device(connection) /> };
    view! { <div role="status">{move || ending.get().map(note)}</div> }
}
