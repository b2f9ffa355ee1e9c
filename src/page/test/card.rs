//! Preparing a run.

use leptos::prelude::*;
use motorbench_link::{Family, Unit};
use motorbench_runs::{Draft, LARGEST_FILE};
use motorbench_text::describe::run as describe;
use motorbench_text::number::Range;
use motorbench_text::t;

use super::kept::{KeepRun, KeptRuns};
use super::progress::Preview;
use super::rows::Rows;
use super::start::Start;
use super::template::TemplateForm;
use crate::page::state::{Connection, Connections, NamedDraft, Preparation, Stored};
use crate::page::widgets::{Card, Choice, Confirm, Fold, NumberField, OpenFile};

#[component]
pub fn RunCard(connection: Connection, family: Family) -> impl IntoView {
    let connections: Connections = expect_context();
    let Connection { preparation: run, runner, .. } = connection;
    let is_running = Memo::new(move |_| runner.in_progress().is_some());
    let has_draft = Memo::new(move |_| run.draft.read().is_some());
    // While this is shown the previous run cannot start, or it might be taken for the refused one.
    let refusal = RwSignal::new(None::<String>);
    let refused_cells = RwSignal::new(0);
    let open = Callback::new(move |(file, bytes): (String, Option<Vec<u8>>)| {
        let read = |bytes: Vec<u8>| {
            Draft::from_file(&bytes, family.channels())
                .map_err(|error| describe::file_error(&error, family.channels()))
        };
        match bytes.map_or(Err(t!("run-unreadable").into()), read) {
            Ok(draft) => {
                refusal.set(None);
                run.open(file.strip_suffix(".csv").unwrap_or(&file).into(), draft);
            }
            Err(cause) => refusal.set(Some(t!("run-not-opened", file, cause))),
        }
    });
    let refused = move |text: String| {
        view! {
            <p class="note danger">
                {text} " "
                {move || {
                    has_draft
                        .get()
                        .then(|| {
                            view! {
                                <button on:click=move |_| {
                                    refusal.set(None)
                                }>{t!("run-keep-previous")}</button>
                            }
                        })
                }}
            </p>
        }
    };
    let addresses = connection.status.addresses();
    let controllers = move || {
        let options: Vec<_> =
            addresses.read().iter().map(|address| (*address, address.to_string())).collect();
        (options.len() > 1).then(|| {
            view! {
                <Choice
                    label=t!("run-controller")
                    options
                    chosen=move || connection.runner.address()
                    on_choose=move |address| runner.chosen_address.set(Some(address))
                    disabled=is_running
                />
            }
        })
    };
    let kept = Stored::open(true).following_other_tabs();
    view! {
        <Card title=t!("run-title") class="runs">
            <div class="toolbar">
                <OpenFile
                    label=t!("run-open")
                    limit=LARGEST_FILE
                    disabled=Memo::new(move |_| connections.any_armed())
                    on_open=open
                />
                <p class="hint">
                    {move || {
                        if connections.any_armed() {
                            t!("run-open-disarmed")
                        } else {
                            t!("run-lead")
                        }
                    }}
                </p>
            </div>
            {controllers}
            <fieldset class="stack" disabled=is_running>
                <Fold title=t!("run-from-template")>
                    <TemplateForm connection family on_made=move || refusal.set(None) />
                </Fold>
                <KeptRuns kept family on_open=open />
            </fieldset>
            <div role="alert">{move || refusal.get().map(refused)}</div>
            <SetAside run family is_running />
            <Show when=move || has_draft.get()>
                <Preview draft=run.draft runner />
                <Start
                    connection
                    is_held_back=Memo::new(move |_| refusal.read().is_some())
                    refused_cells
                />
                <fieldset class="stack" disabled=is_running>
                    <div class="row">
                        <NumberField
                            label=t!("run-settling")
                            range=Range::continuous(0.0, 3600.0, 0.1, Unit::Second)
                            value=Memo::new(move |_| Some(run.settling_seconds.get()))
                            on_apply=move |seconds: f64| run.settling_seconds.set(seconds)
                        />
                        <KeepRun run kept />
                    </div>
                    <Fold title=t!("run-edit")>
                        <Rows draft=run.draft refused=refused_cells />
                    </Fold>
                </fieldset>
            </Show>
        </Card>
    }
}

#[component]
fn SetAside(run: Preparation, family: Family, is_running: Memo<bool>) -> impl IntoView {
    let note = move |edited: NamedDraft| {
        let (text, edited) =
            (t!("run-set-aside", name = edited.name.clone()), StoredValue::new(edited));
        view! {
            <div class="note plain toolbar">
                <span>{text}</span>
                <button disabled=is_running on:click=move |_| run.bring_back(edited.get_value())>
                    {t!("run-bring-back")}
                </button>
                <Confirm
                    label=t!("run-discard")
                    confirm=t!("run-discard-confirm")
                    consequence=t!("run-discard-consequence")
                    on_confirm=move || run.discard(&edited.get_value())
                />
            </div>
        }
    };
    let notes = move || {
        let fits = |edited: &NamedDraft| family.channels().contains(&edited.draft.channel);
        run.set_aside.get().into_iter().filter(fits).map(note).collect::<Vec<_>>()
    };
    view! { <div role="status">{notes}</div> }
}
