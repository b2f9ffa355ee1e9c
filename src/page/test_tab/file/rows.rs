//! Asks which rows of a file make the run.

use leptos::prelude::*;
use motorbench_link::Family;
use motorbench_runs::{HiddenRows, Part, Parts, RowChoice};
use motorbench_text::describe::{Tone, run_file as describe};
use motorbench_text::t;

use super::opening::{Answers, Opening};
use crate::page::state::ReadError;
use crate::page::widgets::{Choice, NoteWhile};

/// It stands above the columns, because it may be all that a file asks.
#[component]
pub fn RowAnswers(opening: Opening, family: Family) -> impl IntoView {
    let has_hidden = Memo::new(move |_| opening.row_questions.read().has_hidden);
    let parts = Memo::new(move |_| opening.row_questions.read().parts.clone());
    let answer =
        move |rows| opening.answer(Answers { rows, ..opening.answers.get_untracked() }, family);
    let choose_hidden = move |hidden| {
        // A filter may have hidden all parts but one.
        opening.row_questions.write().parts = None;
        answer(RowChoice { hidden: Some(hidden), part: None });
    };
    let choice_of = move |parts: Parts| {
        let named = |name: &String| (Part::Named(name.clone()), describe::part(&parts, name));
        let all = parts.title.is_some().then(|| (Part::All, t!("columns-all-rows").into()));
        let (values, names): (Vec<_>, Vec<_>) = parts.names.iter().map(named).chain(all).unzip();
        let values = StoredValue::new(values);
        let chosen = move || {
            let chosen = opening.answers.get().rows.part?;
            values.read_value().iter().position(|part| *part == chosen)
        };
        let choose = move |index: usize| {
            let part = values.read_value().get(index).cloned();
            answer(RowChoice { part, ..opening.answers.get_untracked().rows });
        };
        let options = names.into_iter().enumerate().collect();
        view! { <Choice label=t!("columns-device") options chosen on_choose=choose /> }
    };
    let question = move || match opening.trial.read().as_ref()? {
        Err(ReadError::File(error)) if error.asks_for_rows() => {
            Some(describe::error(error, family.channels()).into())
        }
        _ => None,
    };
    view! {
        <Show when=move || has_hidden.get() || parts.read().is_some()>
            <div class="split">
                <div class="row many">
                    <Show when=move || has_hidden.get()>
                        <Choice
                            label=t!("columns-hidden-rows")
                            options=vec![
                                (HiddenRows::Skip, t!("columns-hidden-skip").into()),
                                (HiddenRows::Use, t!("columns-hidden-use").into()),
                            ]
                            chosen=move || opening.answers.get().rows.hidden
                            on_choose=choose_hidden
                        />
                    </Show>
                    {move || parts.get().map(choice_of)}
                </div>
                <div role="alert">
                    <NoteWhile tone=Tone::Warning says=question />
                </div>
            </div>
        </Show>
    }
}
