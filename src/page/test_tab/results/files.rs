//! Saving, opening and deleting results.

use leptos::prelude::*;
use motorbench_runs::{
    LARGEST_RESULTS_FILE, MOST_RESULTS_IN_FILE, ResultsError, read_results, write_results,
};
use motorbench_text::describe::{Tone, results};
use motorbench_text::t;

use super::Ticks;
use crate::page::drive::while_any_armed;
use crate::page::state::Results;
use crate::page::widgets::{
    Button, Confirm, Hindrance, Note, OpenFile, Unread, download, local_time,
};

type Message = (String, Tone);

fn save(all: Results, numbers: &[u32]) -> Option<Message> {
    let text = all.with_runs(numbers, |runs| {
        write_results(
            &runs.iter().map(|(label, outcome)| (*label, Some(*outcome))).collect::<Vec<_>>(),
        )
    });
    // A file that could not be opened again would be no backup.
    if text.len() > LARGEST_RESULTS_FILE || numbers.len() > MOST_RESULTS_IN_FILE {
        return Some((results::error(ResultsError::TooLarge), Tone::Warning));
    }
    let date = local_time(js_sys::Date::now()).replace(':', "").replace(' ', "-");
    download(&t!("results-saved-name", date), &text);
    None
}

/// Returns the numbers of the file's results, and how many of them are new here.
fn open(all: Results, text: &str) -> Result<(Vec<u32>, usize), ResultsError> {
    let whole = read_results(text)?.into_iter().map(|(label, outcome)| Some((label, outcome?)));
    let whole: Vec<_> = whole.collect::<Option<_>>().ok_or(ResultsError::Damaged)?;
    let (numbers, are_new): (Vec<_>, Vec<_>) =
        whole.into_iter().map(|(label, outcome)| all.adopt(label, outcome)).unzip();
    Ok((numbers, are_new.into_iter().filter(|is_new| *is_new).count()))
}

/// `children` follow the buttons.
#[component]
pub(super) fn Actions(ticks: Ticks, children: Children) -> impl IntoView {
    /// More at once would make a chart that nobody can read.
    const MOST_TICKED_ON_OPENING: usize = 6;

    let (all, numbers) = (expect_context::<Results>(), ticks.numbers);
    let message = RwSignal::new(None::<Message>);
    let on_open = Callback::new(move |(file, text): (String, Result<String, Unread>)| {
        let opened = text.map_err(|unread| match unread {
            Unread::TooLarge => results::error(ResultsError::TooLarge),
            Unread::Unreadable => t!("run-unreadable").into(),
        });
        message.set(Some(match opened.and_then(|text| open(all, &text).map_err(results::error)) {
            Ok((numbers, new)) => {
                let known = numbers.len() - new;
                ticks.wanted.set(numbers.into_iter().rev().take(MOST_TICKED_ON_OPENING).collect());
                (t!("results-opened", new, known), Tone::Plain)
            }
            Err(cause) => (t!("run-not-opened", file, cause), Tone::Warning),
        }));
    });
    let ticked = move || numbers.get().into_iter().filter_map(move |number| all.listed(number));
    let unready = Hindrance::when(move || numbers.read().is_empty(), t!("results-none-ticked"))
        .or_when(
            move || ticked().any(|listed| listed.keeping.is_running()),
            t!("results-still-running"),
        );
    let lacks_some =
        move || all.with_runs(&numbers.read(), |runs| runs.len()) < numbers.read().len();
    let consequence = Memo::new(move |_| {
        let names: Vec<_> = ticked().map(|listed| results::name(&listed.label)).collect();
        t!("results-delete-consequence", names = names.join(", "))
    });
    let note = move |(says, tone): Message| view! { <Note tone says on_close=move || message.set(None) /> };
    view! {
        <div class="toolbar">
            <Button
                label=t!("results-save")
                hindrance=unready.or_when(lacks_some, t!("results-not-loaded"))
                on_press=move || message.set(untrack(|| save(all, &numbers.get())))
            />
            <OpenFile
                label=t!("results-open")
                limit=LARGEST_RESULTS_FILE
                hindrance=while_any_armed()
                on_open
            />
            <Confirm
                label=t!("results-delete")
                confirm=t!("common-delete-confirm")
                consequence
                hindrance=unready
                on_confirm=move || all.delete(numbers.get_untracked())
            />
            {children()}
        </div>
        <div role="status">{move || message.get().map(note)}</div>
    }
}
