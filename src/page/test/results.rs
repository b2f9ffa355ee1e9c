//! What runs have measured, side by side.

use leptos::prelude::*;
use motorbench_export::results_csv;
use motorbench_link::{Reading, Unit};
use motorbench_runs::Outcome;
use motorbench_text::describe::{self, results};
use motorbench_text::{number, t};

use crate::page::settings::DialectChoice;
use crate::page::state::{Edits, NumberedOutcome, Preferences, Results};
use crate::page::widgets::{Checkbox, Choice, Curve, Figure, Fold, Graph, TextTable, download};

pub(super) const ANCHOR: &str = "results";

/// What the user has picked for the comparison.
#[derive(Clone, Copy, Default)]
struct Picks {
    shown: RwSignal<Vec<usize>>,
    /// The latest run that `shown` has followed.
    latest: StoredValue<Option<usize>>,
    x: RwSignal<Option<Reading>>,
    y: RwSignal<Option<Reading>>,
    is_choosing_axes: RwSignal<bool>,
}

#[component]
pub fn ResultsCard() -> impl IntoView {
    let all: Results = expect_context();
    let numbers = Memo::new(move |_| {
        all.with(|outcomes| outcomes.iter().map(|numbered| numbered.number).collect::<Vec<_>>())
    });
    // A new run is shown with the one before it, which is what tuning needs.
    let picks @ Picks { shown, latest, .. } = expect_context::<Edits>().common();
    Effect::new(move || {
        let numbers = numbers.get();
        if numbers.last().copied() != latest.get_value() {
            latest.set_value(numbers.last().copied());
            shown.set(numbers.into_iter().rev().take(2).collect());
        }
    });
    let switch = move |number: usize| {
        let name = Memo::new(move |_| {
            all.with_one(number, |outcome| results::name(number, outcome)).unwrap_or_default()
        });
        let pick = move |on: bool| {
            shown.update(|shown| {
                shown.retain(|other| *other != number);
                shown.splice(..0, on.then_some(number));
            })
        };
        view! {
            <Checkbox
                label=name
                checked=Memo::new(move |_| shown.read().contains(&number))
                on_change=pick
            />
        }
    };
    let steps = Memo::new(move |_| {
        all.with(|outcomes| {
            results::steps(
                among(outcomes, &shown.read()).map(|numbered| (numbered.number, &numbered.outcome)),
            )
        })
    });
    view! {
        <Show when=move || !numbers.read().is_empty()>
            <section class="card results" id=ANCHOR>
                <h2>{t!("results-title")}</h2>
                <div class="toolbar" role="group" aria-label=t!("results-runs")>
                    <For each=move || numbers.get() key=|number| *number children=switch />
                    <p class="hint">{t!("results-lifetime", count = Results::KEPT)}</p>
                </div>
                <Comparison picks />
                <DialectChoice />
                <Show when=move || { steps.read().len() > 1 }>
                    <TextTable label=t!("results-steps") cells=steps />
                    <p class="hint">{t!("results-steps-hint")}</p>
                </Show>
                <For each=move || shown.get() key=|number| *number let:number>
                    <Levels number />
                </For>
            </section>
        </Show>
    }
}

fn among<'a>(
    outcomes: &'a [NumberedOutcome],
    numbers: &'a [usize],
) -> impl Iterator<Item = &'a NumberedOutcome> {
    numbers.iter().filter_map(|number| outcomes.iter().find(|numbered| numbered.number == *number))
}

#[component]
fn Comparison(picks: Picks) -> impl IntoView {
    let Picks { shown, x, y: chosen_y, is_choosing_axes, .. } = picks;
    let all: Results = expect_context();
    let readings = Memo::new(move |_| {
        let found: Vec<_> = all.with(|outcomes| {
            among(outcomes, &shown.read())
                .flat_map(|numbered| numbered.outcome.readings())
                .collect()
        });
        Reading::ALL.iter().copied().filter(|reading| found.contains(reading)).collect::<Vec<_>>()
    });
    let y = Memo::new(move |_| {
        let response =
            || all.with_one(*shown.read().first()?, |outcome| outcome.plan.channel().response());
        chosen_y.get().or_else(response).unwrap_or(Reading::Speed)
    });
    let figure = Memo::new(move |_| {
        let (x, y) = (x.get(), y.get());
        let curve = |NumberedOutcome { number, outcome }: &NumberedOutcome| {
            Curve::new(
                results::name(*number, outcome),
                outcome.course(x, y),
                [x.map_or(Unit::Second, Unit::from), y.into()],
            )
        };
        let curves = all.with(|outcomes| among(outcomes, &shown.read()).map(curve).collect());
        Figure {
            x_title: results::axis(x),
            y_title: results::axis(Some(y)),
            curves,
            dots: x.is_some(),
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
                chosen=move || Some(x.get())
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

#[component]
fn Levels(number: usize) -> impl IntoView {
    let all: Results = expect_context();
    let Preferences { dialect, .. } = expect_context();
    let text = move |say: fn(usize, &Outcome) -> String| {
        Memo::new(move |_| all.with_one(number, |outcome| say(number, outcome)).unwrap_or_default())
    };
    let hint = text(|_, outcome| {
        let hint = t!("results-levels-hint", seconds = number::shortest(outcome.settling_seconds));
        match outcome.plateaus().len() {
            0 => t!("results-no-levels").into(),
            1..=results::ROWS_SHOWN => hint,
            _ => format!("{hint} {}", t!("results-more", count = results::ROWS_SHOWN)),
        }
    });
    let export = move |_| {
        let save = |outcome: &Outcome| {
            download(
                &t!("results-file-name", name = &outcome.name, number),
                &results_csv(outcome, dialect.get()),
            )
        };
        untrack(|| all.with_one(number, save));
    };
    view! {
        <TextTable
            label=text(|number, outcome| {
                t!("results-levels", name = results::name(number, outcome))
            })
            cells=Memo::new(move |_| all.with_one(number, results::levels).unwrap_or_default())
        />
        <div class="toolbar">
            <button on:click=export>{t!("results-export")}</button>
            <p class="hint">{hint}</p>
        </div>
    }
}
