//! The plan, and the responses to it.

use leptos::prelude::*;
use motorbench_link::Unit;
use motorbench_runs::Draft;
use motorbench_text::describe::results::{self, Run};
use motorbench_text::{describe, number, t};

use super::recent::Recent;
use crate::page::state::Results;
use crate::page::widgets::{Curve, Fact, Figure, Graph};

/// Without a name, the legend gives the plan's size.
pub fn plan_figure(draft: &Draft, name: Option<&str>) -> Figure {
    let (channel, points) = (draft.channel, draft.points());
    let seconds = points.last().map_or(0.0, |last| last.seconds);
    let length = number::shortest((seconds * 100.0).round() / 100.0);
    let name = name.map_or_else(|| t!("run-summary", rows = points.len(), length), String::from);
    let points = points.iter().map(|point| [point.seconds, point.value]).collect();
    Figure {
        x_title: results::axis(None),
        y_title: results::title(describe::run::channel(channel), channel.unit()),
        reference: Some(Curve::new(name, points, [Unit::Second, channel.unit()])),
        ..Figure::default()
    }
}

/// How closely the result with this number has followed its plan.
#[component]
pub fn TrackingFacts(#[prop(into)] number: Signal<Option<u32>>) -> impl IntoView {
    let all: Results = expect_context();
    let facts = Memo::new(move |_| {
        let measured =
            number.get().and_then(|it| all.with_outcome(it, |it| results::tracking(Some(it))));
        measured.unwrap_or_else(|| results::tracking(None))
    });
    let fact = move |(index, (label, _)): (usize, (&'static str, String))| {
        view! { <Fact label value=Signal::derive(move || Some(facts.read()[index].1.clone())) /> }
    };
    view! {
        <dl class="figures tracking">
            {results::tracking(None).into_iter().enumerate().map(fact).collect_view()}
        </dl>
    }
}

/// `draft` is the prepared run. Until there is one, `preview` stands in for it.
#[component]
pub fn PlanAndResponses(
    draft: RwSignal<Option<Draft>>,
    preview: Memo<Option<Draft>>,
    recent: Recent,
) -> impl IntoView {
    let all: Results = expect_context();
    let figure = Memo::new(move |_| {
        let (draft, preview) = (draft.read(), preview.read());
        let Some(shown) = draft.as_ref().or(preview.as_ref()) else { return Figure::default() };
        let channel = shown.channel;
        let response = channel.response();
        let curves: Vec<_> = all.with_runs(&recent.numbers.read(), |runs| {
            // The response to another plan would seem to be one to this.
            let fits = |(_, outcome): &&Run| outcome.follows(shown);
            let curve = |run: &Run| {
                Curve::new(
                    results::short_legend(run.0, runs),
                    run.1.course(None, response),
                    [Unit::Second, response.unit()],
                )
            };
            runs.iter().filter(fits).map(curve).collect()
        });
        let needs_own_axis = !curves.is_empty() && channel.unit() != response.unit();
        Figure {
            right_title: needs_own_axis.then(|| results::axis(Some(response))),
            curves,
            ..plan_figure(shown, draft.is_none().then(|| t!("run-preview")))
        }
    });
    view! {
        <Show
            when=move || figure.read().reference.is_some()
            fallback=|| view! { <p class="placeholder">{t!("run-lead")}</p> }
        >
            <Graph figure />
        </Show>
    }
}
