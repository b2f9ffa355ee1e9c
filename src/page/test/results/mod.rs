//! All the results that the browser keeps, and the comparison of those that are ticked.

mod comparison;
mod details;
mod files;

use comparison::Comparison;
use leptos::prelude::*;
use motorbench_link::Family;
use motorbench_runs::MOST_RESULTS;
use motorbench_text::describe::{Tone, results};
use motorbench_text::t;

use crate::page::settings::DialectChoice;
use crate::page::state::{Device, Edits, Keeping, Results};
use crate::page::widgets::{Checkbox, Fold, NoteWhile, local_time};

pub(super) const ANCHOR: &str = "results";

#[derive(Clone, Copy)]
struct Ticks {
    /// Lowest first. One that has been deleted may still be among them.
    wanted: RwSignal<Vec<u32>>,
    numbers: Memo<Vec<u32>>,
}

impl Ticks {
    fn of_page() -> Self {
        let all: Results = expect_context();
        expect_context::<Edits>().common_or(|| {
            let wanted = RwSignal::new(Vec::new());
            let numbers: Memo<Vec<_>> = Memo::new(move |_| {
                let (list, wanted) = (all.list.read(), wanted.read());
                list.iter()
                    .map(|listed| listed.label.number)
                    .filter(|number| wanted.contains(number))
                    .collect()
            });
            // A new run is shown with the one before it.
            Effect::new(move || {
                let Some(latest) = all.latest_run.get() else { return };
                let list = all.list.read_untracked();
                let before =
                    list.iter().map(|listed| listed.label.number).rfind(|number| *number < latest);
                wanted.set(before.into_iter().chain([latest]).collect());
            });
            Effect::new(move || numbers.read().iter().for_each(|number| all.load(*number)));
            Self { wanted, numbers }
        })
    }

    fn set(self, number: u32, is_ticked: bool) {
        let mut wanted = self.wanted.write();
        wanted.retain(|other| *other != number);
        wanted.extend(is_ticked.then_some(number));
    }
}

/// Warns of results that will be lost when the page closes.
#[component]
pub(super) fn KeepingNote() -> impl IntoView {
    let all: Results = expect_context();
    let says = move || {
        let keeping = all
            .list
            .read()
            .iter()
            .map(|listed| listed.keeping)
            .find(|keeping| keeping.is_refused())?;
        Some(match keeping {
            Keeping::NoRoom => t!("results-full", most = MOST_RESULTS).into(),
            _ => t!("results-no-storage").into(),
        })
    };
    view! { <NoteWhile tone=Tone::Warning says /> }
}

/// For the first screen. It opens by itself if a run has been made since the page was loaded.
#[component]
pub fn ResultsFold() -> impl IntoView {
    #[derive(Clone, Copy, Default)]
    struct IsOpen(RwSignal<bool>);

    let IsOpen(open) = expect_context::<Edits>().common();
    if expect_context::<Results>().latest_run.read_untracked().is_some() {
        open.set(true);
    }
    view! {
        <Fold title=t!("results-of-browser") open>
            <ResultsCard target=None />
        </Fold>
    }
}

/// `target` is the device on which a result's plan could be run again.
#[component]
pub(super) fn ResultsCard(target: Option<(Device, Family)>) -> impl IntoView {
    let (all, ticks) = (expect_context::<Results>(), Ticks::of_page());
    all.refresh();
    let newest_first = Memo::new(move |_| {
        all.list.read().iter().rev().map(|listed| listed.label.number).collect::<Vec<_>>()
    });
    let count = move || {
        let count = all.list.read().iter().filter(|listed| listed.keeping.is_stored()).count();
        t!("results-count", count = count + all.unreadable.get(), most = MOST_RESULTS)
    };
    let unreadable = move || {
        let count = Some(all.unreadable.get()).filter(|count| *count > 0)?;
        Some(t!("results-unreadable", count).into())
    };
    view! {
        <section class="card results" id=ANCHOR>
            <h2>{t!("results-title")}</h2>
            <files::Actions ticks>
                <p class="hint">{count}</p>
            </files::Actions>
            <KeepingNote />
            <NoteWhile tone=Tone::Warning says=unreadable />
            <ul class="kept-results" aria-label=t!("results-runs")>
                <For each=move || newest_first.get() key=|number| *number let:number>
                    <Entry number ticks />
                </For>
            </ul>
            <Show when=move || !ticks.numbers.read().is_empty()>
                <For each=move || ticks.numbers.get() key=|number| *number let:number>
                    <details::Details number target />
                </For>
                <Comparison numbers=ticks.numbers />
                <DialectChoice />
            </Show>
        </section>
    }
}

#[component]
fn Entry(number: u32, ticks: Ticks) -> impl IntoView {
    let all: Results = expect_context();
    let listed = Memo::new(move |_| all.listed(number));
    let name = Signal::derive(move || {
        let name = listed.get().map(|listed| {
            results::name_with_status(&listed.label, listed.keeping == Keeping::Running)
        });
        name.unwrap_or_default()
    });
    let facts = move || {
        let listed = listed.get()?;
        let warning = match listed.keeping {
            Keeping::Unreadable => Some(t!("results-lost")),
            keeping => keeping.is_refused().then(|| t!("results-not-kept")),
        };
        Some(view! {
            <span>{local_time(listed.label.started)}</span>
            <span>{results::device(&listed.label)}</span>
            <span class="remark">
                {warning.map(|warning| view! { <b class="badge warning">{warning}</b> })} " "
                {listed.label.note}
            </span>
        })
    };
    view! {
        <li>
            <Checkbox
                label=name
                checked=Memo::new(move |_| ticks.numbers.read().contains(&number))
                on_change=move |is_ticked: bool| ticks.set(number, is_ticked)
            />
            {facts}
        </li>
    }
}
