//! The ticked results over each other, and side by side.

use leptos::prelude::*;
use motorbench_link::{Reading, Unit};
use motorbench_text::describe::results::{self, Run};
use motorbench_text::{describe, t};

use crate::page::state::{Edits, Results};
use crate::page::widgets::{Choice, Curve, Figure, Fold, Graph, TextTable};

#[derive(Clone, Copy, Default)]
struct Views {
    /// `None` is the time.
    x: RwSignal<Option<Reading>>,
    /// `None` is the response.
    y: RwSignal<Option<Reading>>,
    is_choosing_axes: RwSignal<bool>,
    shows_conditions: RwSignal<bool>,
}

#[component]
pub fn Comparison(numbers: Memo<Vec<u32>>) -> impl IntoView {
    let all: Results = expect_context();
    let views: Views = expect_context::<Edits>().common();
    let table = move |make: fn(&[Run]) -> Vec<Vec<String>>| {
        Memo::new(move |_| all.with_runs(&numbers.read(), make))
    };
    let (steps, conditions) = (table(results::steps), table(results::conditions));
    let levels = table(|runs| match runs {
        [(_, only)] => results::levels(only),
        _ => results::compared_levels(runs),
    });
    let levels_hint = move || match numbers.read().len() {
        _ if levels.read().len() <= 1 => t!("results-no-levels").into(),
        1 => t!("results-levels-hint", count = results::ROWS_SHOWN),
        _ => t!("results-compared-hint", count = results::ROWS_SHOWN),
    };
    let has_short_levels = move || {
        all.with_runs(&numbers.read(), |runs| {
            runs.iter().any(|(_, outcome)| outcome.skips_a_whole_level())
        })
    };
    view! {
        <Overlay numbers views />
        <Show when=move || { steps.read().len() > 1 }>
            <TextTable label=t!("results-steps") cells=steps />
            <p class="hint">{t!("results-steps-hint")}</p>
        </Show>
        <TextTable label=t!("results-compared") cells=levels />
        <p class="hint">
            {levels_hint} " " {move || has_short_levels().then(|| t!("results-short-levels"))}
        </p>
        <Fold title=t!("results-conditions") open=views.shows_conditions>
            <TextTable label=t!("results-conditions") cells=conditions />
        </Fold>
    }
}

#[component]
fn Overlay(numbers: Memo<Vec<u32>>, views: Views) -> impl IntoView {
    let Views { x, y: chosen_y, is_choosing_axes, .. } = views;
    let all: Results = expect_context();
    let readings = Memo::new(move |_| all.with_runs(&numbers.read(), results::readings));
    let measured =
        move |reading: Option<Reading>| reading.filter(|reading| readings.read().contains(reading));
    let y = Memo::new(move |_| {
        let response = || Some(all.label(*numbers.read().last()?)?.channel.response());
        measured(chosen_y.get()).or_else(response).unwrap_or(Reading::Speed)
    });
    let figure = Memo::new(move |_| {
        let (x, y) = (measured(x.get()), y.get());
        let units = [x.map_or(Unit::Second, Reading::unit), y.unit()];
        let curves = all.with_runs(&numbers.read(), |runs| {
            let curve =
                |run: &Run| Curve::new(results::legend(*run, runs), run.1.course(x, y), units);
            runs.iter().rev().map(curve).collect()
        });
        let reference = all.with_runs(&numbers.read(), |runs| {
            let plan = &runs.first()?.1.plan;
            let is_shared = runs.iter().all(|(_, outcome)| outcome.plan == *plan);
            let points = plan.points().iter().map(|point| [point.seconds, point.value]);
            (is_shared && x.is_none() && y == plan.channel().reading())
                .then(|| Curve::new(t!("run-plan").into(), points.collect(), units))
        });
        Figure {
            reference,
            x_title: results::axis(x),
            y_title: results::axis(Some(y)),
            curves,
            dots: x.is_some(),
            ..Figure::default()
        }
    });
    let axes = move || {
        let options: Vec<_> = readings
            .get()
            .into_iter()
            .map(|reading| (Some(reading), describe::reading(reading).into()))
            .collect();
        let with_time =
            [(None, t!("run-time").into())].into_iter().chain(options.clone()).collect();
        view! {
            <Choice
                label=t!("results-y")
                options
                chosen=move || Some(Some(y.get()))
                on_choose=move |chosen| chosen_y.set(chosen)
            />
            <Choice
                label=t!("results-x")
                options=with_time
                chosen=move || Some(measured(x.get()))
                on_choose=move |chosen| x.set(chosen)
            />
        }
    };
    view! {
        <Graph figure />
        <Fold title=t!("results-axes") open=is_choosing_axes>
            <div class="many stack">{axes}</div>
        </Fold>
    }
}
