//! Opening a run from a file.

use leptos::html::Input;
use leptos::prelude::*;
use motorbench_link::Family;
use motorbench_runs::{Draft, FileError, LARGEST_FILE};
use motorbench_text::describe::{Tone, run as describe};
use motorbench_text::t;
use web_sys::File;

use crate::page::drive::while_any_armed;
use crate::page::state::{Connection, Navigation, Tab};
use crate::page::widgets::{Button, Note, PickFile, read_start};

#[derive(Clone)]
struct Refusal {
    file: String,
    /// `None` if it could not be read at all.
    cause: Option<FileError>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct RunFile {
    refusal: RwSignal<Option<Refusal>>,
    input: NodeRef<Input>,
}

impl RunFile {
    pub fn of(connection: Connection) -> Self {
        connection.edits.common()
    }

    /// Meanwhile the previous run cannot start, or it might be taken for the refused one.
    pub fn is_refused(self) -> bool {
        self.refusal.read().is_some()
    }

    pub fn forget_refusal(self) {
        self.refusal.set(None);
    }
}

pub(super) fn open(connection: Connection, family: Family, file: String, bytes: Option<Vec<u8>>) {
    let draft = bytes
        .ok_or(None)
        .and_then(|bytes| Draft::from_file(&bytes, family.channels()).map_err(Some));
    let refusal = match draft {
        Ok(draft) => {
            connection.preparation.open(file.strip_suffix(".csv").unwrap_or(&file).into(), draft);
            None
        }
        Err(cause) => Some(Refusal { file, cause }),
    };
    RunFile::of(connection).refusal.set(refusal);
}

/// It is in the page on every tab, because scripts use it. People press [`OpenRun`].
#[component]
pub fn RunInput(connection: Connection, family: Family) -> impl IntoView {
    let navigation: Navigation = expect_context();
    let on_read = Callback::new(move |(file, bytes)| {
        open(connection, family, file, bytes);
        navigation.choose_port(connection);
        navigation.show(Tab::Test);
    });
    view! {
        <div hidden>
            <PickFile
                label=t!("run-open")
                hindrance=while_any_armed()
                input=RunFile::of(connection).input
                on_pick=Callback::new(move |file: File| read_start(file, LARGEST_FILE, on_read))
            />
        </div>
    }
}

#[component]
pub(super) fn OpenRun(connection: Connection) -> impl IntoView {
    let input = RunFile::of(connection).input;
    let pick = move || input.get_untracked().iter().for_each(|input| input.click());
    view! { <Button label=t!("run-open") hindrance=while_any_armed() on_press=pick /> }
}

#[component]
pub(super) fn RefusalNote(connection: Connection, family: Family) -> impl IntoView {
    let run_file = RunFile::of(connection);
    let note = move |Refusal { file, cause }| {
        let cause = cause.map_or(t!("run-unreadable").into(), |cause| {
            describe::file_error(&cause, family.channels())
        });
        view! {
            <Note tone=Tone::Warning says=t!("run-not-opened", file, cause)>
                <Show when=move || connection.preparation.draft.read().is_some()>
                    <Button
                        label=t!("run-keep-previous")
                        on_press=move || run_file.forget_refusal()
                    />
                </Show>
            </Note>
        }
    };
    move || run_file.refusal.get().map(note)
}
