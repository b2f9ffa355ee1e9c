//! Opening a run from a file.

mod chooser;
mod joints;
mod opening;
mod rows;

pub(super) use chooser::Chooser;
use leptos::html::Input;
use leptos::prelude::*;
use motorbench_link::Family;
use motorbench_text::describe::{Tone, run_file as describe};
use motorbench_text::t;
pub(super) use opening::{Opening, Stage};
use web_sys::File;

use crate::page::drive::while_any_armed;
use crate::page::state::{Connection, Device, Navigation, ReadError, Tab};
use crate::page::widgets::{Button, Note, PickFile};

fn explain(error: &ReadError, family: Family) -> String {
    match error {
        ReadError::File(error) => describe::error(error, family.channels()),
        ReadError::Unreadable => t!("run-unreadable").into(),
        ReadError::NoReader => t!("run-file-no-reader").into(),
        ReadError::ReaderFailed => t!("run-file-reader-failed").into(),
    }
}

#[derive(Clone, Copy, Default)]
struct FileInput(NodeRef<Input>);

/// It is in the page on every tab, because scripts use it. People press [`OpenRun`]. The run is
/// for the port's chosen device.
#[component]
pub fn RunInput(connection: Connection, family: Family) -> impl IntoView {
    let navigation: Navigation = expect_context();
    let FileInput(input) = connection.edits.common();
    let on_pick = Callback::new(move |file: File| {
        let Some(device) = untrack(|| connection.chosen_device()) else { return };
        Opening::of(device).open(file, family);
        navigation.choose(device);
        navigation.show(Tab::Test);
    });
    view! {
        <div hidden>
            <Show when=move || connection.chosen_device().is_some()>
                <PickFile label=t!("run-open") hindrance=while_any_armed() input on_pick />
            </Show>
        </div>
    }
}

#[component]
pub(super) fn OpenRun(connection: Connection) -> impl IntoView {
    let FileInput(input) = connection.edits.common();
    let pick = move || input.get_untracked().iter().for_each(|input| input.click());
    view! { <Button label=t!("run-open") hindrance=while_any_armed() on_press=pick /> }
}

#[component]
pub(super) fn RefusalNote(device: Device, family: Family) -> impl IntoView {
    let opening = Opening::of(device);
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
                <Show when=move || {
                    device.preparation().draft.read().is_some() || opening.joint_run.is_open()
                }>
                    <Button label=t!("run-keep-previous") on_press=move || opening.dismiss() />
                </Show>
            </Note>
        })
    }
}

/// Which of the file's columns the run follows, for as long as it is as the file gave it.
#[component]
pub(super) fn OpenedNote(device: Device, family: Family) -> impl IntoView {
    let opening = Opening::of(device);
    let says = Memo::new(move |_| {
        let (opened, draft) = (opening.opened.read(), device.preparation().draft.read());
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
