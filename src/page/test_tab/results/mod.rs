//! All the results that the browser keeps, and the comparison of those that are ticked.

mod comparison;
mod details;
mod files;

use comparison::Comparison;
use leptos::prelude::*;
use motorbench_link::Family;
use motorbench_runs::Label;
use motorbench_text::describe::{Tone, results};
use motorbench_text::t;

use crate::page::settings::DialectChoice;
use crate::page::state::{Device, Edits, Keeping, Results};
use crate::page::support::PersistenceHint;
use crate::page::widgets::{Button, Checkbox, Fold, NoteWhile, local_time};

pub(super) const ANCHOR: &str = "results";
/// The list grows by so many at a time, because thousands of rows would make the page slow.
const ROWS_AT_ONCE: usize = 50;

/// Which results the list shows.
#[derive(Clone, Copy)]
struct Narrowing {
    search: RwSignal<String>,
    shown: RwSignal<usize>,
}

impl Narrowing {
    fn new() -> Self {
        Self { search: RwSignal::default(), shown: RwSignal::new(ROWS_AT_ONCE) }
    }
}

/// `wanted` is in lower case.
fn mentions(label: &Label, wanted: &str) -> bool {
    let texts = [&label.name, &label.note, &label.device];
    texts.iter().any(|text| text.to_lowercase().contains(wanted))
        || wanted.parse() == Ok(label.number)
}

#[derive(Clone, Copy)]
struct Ticks {
    /// One that has been deleted may still be among them.
    wanted: RwSignal<Vec<u32>>,
    /// Lowest first.
    numbers: Memo<Vec<u32>>,
}

impl Ticks {
    fn of_page() -> Self {
        let all: Results = expect_context();
        expect_context::<Edits>().common_or(|| {
            let wanted = RwSignal::new(Vec::new());
            let numbers: Memo<Vec<_>> = Memo::new(move |_| {
                let mut numbers = wanted.get();
                numbers.retain(|number| all.listed(*number).is_some());
                numbers.sort_unstable();
                numbers.dedup();
                numbers
            });
            // A new run is shown with the one before it. The joints of one run have their own charts.
            Effect::new(move || {
                let Some(latest) = all.latest_run.get() else { return };
                let list = all.list.read_untracked();
                let mut labels = list
                    .iter()
                    .rev()
                    .map(|listed| &listed.label)
                    .skip_while(|it| it.number > latest);
                wanted.set(match [labels.next(), labels.next()] {
                    [Some(own), Some(before)] if own.started == before.started => Vec::new(),
                    both => both.into_iter().flatten().map(|label| label.number).collect(),
                });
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
        let is_refused = all.list.read().iter().any(|listed| listed.keeping.is_refused());
        is_refused.then(|| t!("results-no-storage").into())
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
    let Narrowing { search, shown } = expect_context::<Edits>().common_or(Narrowing::new);
    let matching = Memo::new(move |_| {
        let (list, wanted) = (all.list.read(), search.read().trim().to_lowercase());
        let labels = list.iter().rev().map(|listed| &listed.label);
        let found = labels.filter(|label| wanted.is_empty() || mentions(label, &wanted));
        found.map(|label| label.number).take(shown.get() + 1).collect::<Vec<_>>()
    });
    let newest_first = move || matching.get().into_iter().take(shown.get());
    let count = move || {
        let count = all.list.read().iter().filter(|listed| listed.keeping.is_stored()).count();
        t!("results-count", count = count + all.unreadable.get())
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
            <Show when=move || {
                all.list.read().len() > ROWS_AT_ONCE || !search.read().is_empty()
            }>
                <label class="field grow">
                    <span>{t!("results-search")}</span>
                    <input
                        class="text"
                        prop:value=search
                        on:input=move |event| {
                            search.set(event_target_value(&event));
                            shown.set(ROWS_AT_ONCE);
                        }
                    />
                </label>
            </Show>
            <ul class="kept-results" aria-label=t!("results-runs")>
                <For each=newest_first key=|number| *number let:number>
                    <Entry number ticks />
                </For>
            </ul>
            <p class="hint">
                {move || {
                    let finds_none = matching.read().is_empty() && !search.read().is_empty();
                    finds_none.then(|| t!("results-none-found"))
                }}
            </p>
            <Show when=move || { matching.read().len() > shown.get() }>
                <div class="toolbar">
                    <Button
                        label=t!("results-show-older")
                        on_press=move || *shown.write() += ROWS_AT_ONCE
                    />
                </div>
            </Show>
            <PersistenceHint />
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
        let name = listed
            .get()
            .map(|listed| results::name_with_status(&listed.label, listed.keeping.is_running()));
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
