//! What runs have measured, side by side.

use motorbench::describe::{self, results};
use motorbench::number;
use motorbench::runs::Outcome;
use motorbench::runs::figure::Figure;
use motorbench::text::{self, results as t};
use motorbench_link::Reading;

use crate::ui::evidence::dialect_choice;
use crate::ui::lean::prelude::*;
use crate::ui::model::{App, Results, Trial};
use crate::ui::widgets::{Card, Checkbox, Fold, Graph, TextTable, choice, download};

#[component]
pub fn ResultsCard() -> AnyView {
    let all = App::get().results;
    let numbers = Memo::new(move || {
        all.with(|trials| trials.iter().map(|trial| trial.number).collect::<Vec<_>>())
    });
    // A new run is shown with the one before it, which is what tuning needs.
    let shown = RwSignal::new(Vec::new());
    Effect::new(move || shown.set(numbers.get().into_iter().rev().take(2).collect()));
    let switch = move |number: usize| {
        let name = Memo::new(move || {
            all.with_one(number, |outcome| results::name(number, outcome)).unwrap_or_default()
        });
        let pick = move |on: bool| {
            shown.update(|shown| {
                shown.retain(|other| *other != number);
                shown.splice(..0, on.then_some(number));
            })
        };
        view! { <Checkbox label=name checked=Memo::new(move || shown.read().contains(&number)) on_change=pick /> }
    };
    let steps = Memo::new(move || {
        all.with(|trials| {
            results::steps(among(trials, &shown.read()).map(|trial| (trial.number, &trial.outcome)))
        })
    });
    view! {
        <Show when=move || !numbers.read().is_empty()>
            <Card title=t::title() class="results">
                <div class="toolbar" role="group" aria-label=t::runs()>
                    <For each=move || numbers.get() key=|number| *number children=switch />
                    <p class="hint">{t::lifetime(Results::KEPT)}</p>
                </div>
                <Comparison shown />
                <Show when=move || { steps.read().len() > 1 }>
                    <TextTable label=t::steps() cells=steps />
                    <p class="hint">{t::steps_hint()}</p>
                </Show>
                <For each=move || shown.get() key=|number| *number let:number>
                    <Levels number />
                </For>
                {dialect_choice()}
            </Card>
        </Show>
    }
}

fn among<'a>(trials: &'a [Trial], numbers: &'a [usize]) -> impl Iterator<Item = &'a Trial> {
    numbers.iter().filter_map(|number| trials.iter().find(|trial| trial.number == *number))
}

#[component]
fn Comparison(shown: RwSignal<Vec<usize>>) -> AnyView {
    let all = App::get().results;
    let readings = Memo::new(move || {
        let found: Vec<_> = all.with(|trials| {
            among(trials, &shown.read()).flat_map(|trial| trial.outcome.readings()).collect()
        });
        Reading::ALL.iter().copied().filter(|reading| found.contains(reading)).collect::<Vec<_>>()
    });
    let (x, chosen_y) = (RwSignal::new(None::<Reading>), RwSignal::new(None::<Reading>));
    let y = Memo::new(move || {
        let response =
            || all.with_one(*shown.read().first()?, |outcome| outcome.plan.channel().response());
        chosen_y.get().or_else(response).unwrap_or(Reading::Speed)
    });
    let figure = Memo::new(move || {
        let (x, y) = (x.get(), y.get());
        let curve = |Trial { number, outcome }: &Trial| {
            (results::name(*number, outcome), outcome.course(x, y))
        };
        let curves = all.with(|trials| among(trials, &shown.read()).map(curve).collect());
        Figure::new([results::axis(x), results::axis(Some(y))], curves, x.is_some())
    });
    let axes = move || {
        let options: Vec<_> = readings
            .get()
            .into_iter()
            .map(|reading| (Some(reading), describe::reading(reading).into()))
            .collect();
        let with_time =
            [(None, text::run::time().into())].into_iter().chain(options.clone()).collect();
        [
            choice(
                t::y(),
                options,
                move || Some(Some(y.get())),
                false.into(),
                move |chosen| chosen_y.set(chosen),
            ),
            choice(
                t::x(),
                with_time,
                move || Some(x.get()),
                false.into(),
                move |chosen| x.set(chosen),
            ),
        ]
    };
    view! {
        <Graph figure />
        <Fold title=t::axes()><div class="many stack">{axes}</div></Fold>
    }
}

#[component]
fn Levels(number: usize) -> AnyView {
    let app = App::get();
    let text = move |say: fn(usize, &Outcome) -> String| {
        Memo::new(move || {
            app.results.with_one(number, |outcome| say(number, outcome)).unwrap_or_default()
        })
    };
    let hint = text(|_, outcome| {
        let hint = t::levels_hint(number::shortest(outcome.settling_seconds));
        match outcome.plateaus().len() {
            0 => t::no_levels().into(),
            1..=results::ROWS_SHOWN => hint,
            _ => format!("{hint} {}", t::more(results::ROWS_SHOWN)),
        }
    });
    let export = move |_| {
        let save = |outcome: &Outcome| {
            download(&t::file_name(&outcome.name, number), &outcome.to_csv(app.dialect.get()))
        };
        untrack(|| app.results.with_one(number, save));
    };
    view! {
        <TextTable
            label=text(|number, outcome| t::levels(results::name(number, outcome)))
            cells=Memo::new(move || app.results.with_one(number, results::levels).unwrap_or_default())
        />
        <div class="toolbar">
            <button on:click=export>{t::export()}</button>
            <p class="hint">{hint}</p>
        </div>
    }
}
