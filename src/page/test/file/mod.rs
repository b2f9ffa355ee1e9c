//! Opening a run from a file.

mod chooser;
mod opening;

pub(super) use chooser::Chooser;
use leptos::prelude::*;
use motorbench_link::Family;
use motorbench_text::describe::{Tone, run_file as describe};
use motorbench_text::t;
pub(super) use opening::{Opening, Stage};
use web_sys::File;

use crate::page::drive::while_any_armed;
use crate::page::state::{Connection, Navigation, ReadError, Tab};
use crate::page::widgets::{Button, Note, PickFile};

fn explain(error: &ReadError, family: Family) -> String {
    match error {
        ReadError::File(error) => describe::error(error, family.channels()),
        ReadError::Unreadable => t!("run-unreadable").into(),
        ReadError::NoReader => t!("run-file-no-reader").into(),
        ReadError::ReaderFailed => t!("run-file-reader-failed").into(),
    }
}

/// It is in the page on every tab, because scripts use it. People press [`OpenRun`].
#[component]
pub fn RunInput(connection: Connection, family: Family) -> impl IntoView {
    let navigation: Navigation = expect_context();
    let opening = Opening::of(connection);
    let on_pick = Callback::new(move |file: File| {
        opening.open(file, family);
        navigation.choose_port(connection);
        navigation.show(Tab::Test);
    });
    view! {
        <div hidden>
            <PickFile
                label=t!("run-open")
                hindrance=while_any_armed()
                input=opening.input
                on_pick
            />
        </div>
    }
}

#[component]
pub(super) fn OpenRun(connection: Connection) -> impl IntoView {
    let input = Opening::of(connection).input;
    let pick = move || input.get_untracked().iter().for_each(|input| input.click());
    view! { <Button label=t!("run-open") hindrance=while_any_armed() on_press=pick /> }
}

#[component]
pub(super) fn RefusalNote(connection: Connection, family: Family) -> impl IntoView {
    let opening = Opening::of(connection);
    move || {
        let Stage::Refused(error) = opening.stage.get() else { return None };
        let says =
            t!("run-not-opened", file = opening.file_name.get(), cause = explain(&error, family));
        Some(view! {
            <Note tone=Tone::Warning says>
                <Show when=move || !opening.outlines.read().is_empty()>
                    <Button
                        label=t!("columns-choose")
                        on_press=move || opening.choose_again(family)
                    />
                </Show>
                <Show when=move || connection.preparation.draft.read().is_some()>
                    <Button label=t!("run-keep-previous") on_press=move || opening.dismiss() />
                </Show>
            </Note>
        })
    }
}

/// Which of the file's columns the run follows, for as long as it is as the file gave it.
#[component]
pub(super) fn OpenedNote(connection: Connection, family: Family) -> impl IntoView {
    let opening = Opening::of(connection);
    let says = Memo::new(move |_| {
        let (opened, draft) = (opening.opened.read(), connection.preparation.draft.read());
        let opened =
            opened.as_ref().filter(|opened| Some(&opened.import.draft) == draft.as_ref())?;
        let mut sentences =
            Vec::from_iter(opened.is_remembered.then(|| t!("columns-remembered").into()));
        sentences.push(describe::selection(&opened.outline, opened.selection));
        sentences.extend(describe::changes(&opened.import));
        Some(sentences.join(" "))
    });
    let note = move |says: String| {
        view! {
            <Note tone=Tone::Plain says source=Some(opening.file_name.get_untracked())>
                <Button label=t!("columns-choose") on_press=move || opening.choose_again(family) />
            </Note>
        }
    };
    view! {
        <div role="status" class="opened">
            {move || says.get().map(note)}
        </div>
    }
}
