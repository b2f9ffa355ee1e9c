//! Preparing a run.

use leptos::html::Section;
use leptos::prelude::*;
use motorbench_link::{Family, Unit};
use motorbench_text::number::Range;
use motorbench_text::t;

use super::file::{self, OpenRun, RefusalNote, RunFile};
use super::kept::{KeepRun, KeptRuns};
use super::progress::{LastEnding, Preview};
use super::rows::Rows;
use super::start::{Readiness, RunNotes, StartAndEnd};
use super::template::TemplateForm;
use crate::page::state::{Connection, Connections, NamedDraft, Preparation, Stored};
use crate::page::widgets::{Button, Confirm, Fold, Hindrance, NumberField};

#[derive(Clone, Copy)]
struct Folds {
    template: RwSignal<bool>,
    table: RwSignal<bool>,
}

impl Default for Folds {
    fn default() -> Self {
        Self { template: RwSignal::new(true), table: RwSignal::new(false) }
    }
}

#[component]
pub fn RunCard(connection: Connection, family: Family) -> impl IntoView {
    let Connection { preparation: run, runner, .. } = connection;
    let (folds, run_file) = (connection.edits.common::<Folds>(), RunFile::of(connection));
    let while_running = Hindrance::when(move || runner.in_progress().is_some(), t!("why-running"));
    let refused_cells = RwSignal::new(0);
    let readiness = Readiness::new(connection, refused_cells);
    let kept = Stored::open(true).following_other_tabs();
    let load = Callback::new(move |(name, bytes)| file::open(connection, family, name, bytes));
    let card = NodeRef::<Section>::new();
    // What came of opening a file shows at the top, and so does Start run. While armed, scrolling
    // could bring that button under a second click.
    let connections: Connections = expect_context();
    let show_top =
        move || card.get().filter(|_| !connections.any_armed()).map(|card| card.scroll_into_view());
    Effect::watch(move || run_file.is_refused(), move |_, _, _| untrack(show_top), false);
    view! {
        <section class="card runs" node_ref=card aria-label=t!("run-title")>
            <StartAndEnd readiness />
            <div class="split">
                // Its height is fixed. A note takes its room from the figure, and moves no control.
                <div class="plan">
                    <div role="alert">
                        <RefusalNote connection family />
                    </div>
                    <RunNotes readiness />
                    <LastEnding connection />
                    <Show
                        when=move || run.draft.read().is_some()
                        fallback=|| view! { <p class="placeholder">{t!("run-lead")}</p> }
                    >
                        <Preview connection />
                    </Show>
                </div>
                <fieldset
                    class="stack"
                    disabled=move || while_running.applies()
                    title=move || while_running.reason()
                >
                    <Fold title=t!("run-from-template") open=folds.template>
                        <TemplateForm connection family on_made=move || run_file.forget_refusal() />
                    </Fold>
                    <div class="row">
                        <OpenRun connection />
                        <NumberField
                            label=t!("run-settling")
                            range=Range::continuous(0.0, 3600.0, 0.1, Unit::Second)
                            value=Memo::new(move |_| Some(run.settling_seconds.get()))
                            on_apply=move |seconds: f64| run.settling_seconds.set(seconds)
                        />
                    </div>
                    <Show when=move || run.draft.read().is_some()>
                        <div class="row">
                            <KeepRun run kept />
                        </div>
                        <Fold title=t!("run-edit") open=folds.table>
                            <Rows draft=run.draft refused=refused_cells />
                        </Fold>
                    </Show>
                    <KeptRuns kept family on_open=load />
                    <SetAside run family />
                </fieldset>
            </div>
        </section>
    }
}

#[component]
fn SetAside(run: Preparation, family: Family) -> impl IntoView {
    let note = move |edited: NamedDraft| {
        let (text, edited) =
            (t!("run-set-aside", name = edited.name.clone()), StoredValue::new(edited));
        view! {
            <div class="note plain toolbar">
                <span>{text}</span>
                <Button
                    label=t!("run-bring-back")
                    on_press=move || run.bring_back(edited.get_value())
                />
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
