//! The plan beside what is measured.

use leptos::prelude::*;
use motorbench_link::Unit;
use motorbench_runs::Outcome;
use motorbench_text::describe::{self, results};
use motorbench_text::units::Conversion;
use motorbench_text::{number, t};

use super::results::ANCHOR;
use crate::page::state::{Connection, Device};
use crate::page::widgets::{Button, Curve, Fact, Figure, Graph, Note};

/// The title of the controller that had the latest run, if another one is chosen now.
fn other_device(connection: Connection) -> Option<String> {
    let address = connection.runner.latest.get()?.address;
    (connection.status.chosen_address.get() != Some(address))
        .then(|| Device { connection, address }.title())
}

#[component]
pub fn Preview(connection: Connection) -> impl IntoView {
    let (draft, runner) = (connection.preparation.draft, connection.runner);
    let drawing = Memo::new(move |_| {
        let draft = draft.read();
        let Some(draft) = draft.as_ref() else { return Figure::default() };
        let (channel, points) = (draft.channel, draft.points());
        let units = [Unit::Second, channel.into()];
        let planned = points.iter().map(|point| [point.seconds, point.value]).collect();
        let name = t!(
            "run-summary",
            rows = points.len(),
            length = number::shortest(points.last().map_or(0.0, |last| last.seconds))
        );
        let measured = runner.with_latest(|outcome| {
            let is_comparable = outcome.plan.channel() == channel
                && Unit::from(channel) == channel.reading().into();
            (is_comparable && outcome.plan.points() == points && other_device(connection).is_none())
                .then(|| {
                    Curve::new(
                        t!("run-measured").into(),
                        outcome.course(None, channel.reading()),
                        units,
                    )
                })
        });
        Figure {
            x_title: results::axis(None),
            y_title: results::title(describe::run::channel(channel), channel.into()),
            curves: [Curve::new(name, planned, units)].into_iter().chain(measured).collect(),
            dots: false,
        }
    });
    view! { <Graph figure=drawing /> }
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
                Conversion::of(plan.channel())
                    .amount(plan.value_at(*elapsed)?, plan.channel().reading().decimals()),
            )
        })
    };
    let measured = move || {
        let reading = runner.with_latest(|outcome| Some(outcome.plan.channel().response()))?;
        let value = values.live(runner.latest.get()?.address, reading)?;
        Some(Conversion::of(reading).amount(value, reading.decimals()))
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

#[component]
pub fn LastEnding(connection: Connection) -> impl IntoView {
    let runner = connection.runner;
    let ending = Memo::new(move |_| {
        runner.with_latest(|outcome| outcome.ending.as_ref().map(describe::run::ending))
    });
    let show_results =
        || document().get_element_by_id(ANCHOR).iter().for_each(|card| card.scroll_into_view());
    let note = move |(says, tone)| {
        view! {
            <Note tone says source=other_device(connection)>
                <Button label=t!("results-show") on_press=show_results />
            </Note>
        }
    };
    view! { <div role="status">{move || ending.get().map(note)}</div> }
}
