//! Where the run comes from: a template, a file, a table or the browser's storage.

use leptos::prelude::*;
use motorbench_link::{Family, Unit};
use motorbench_runs::{Draft, TemplateFields};
use motorbench_text::describe::Tone;
use motorbench_text::number::Range;
use motorbench_text::t;

use super::file::{OpenRun, OpenedNote, Opening};
use super::joints::{TaughtBefore, TeachButton};
use super::kept::{KeepRun, KeptRuns};
use super::rows::Rows;
use super::template::TemplateForm;
use crate::page::model::unfinished::{RunSource, UnfinishedRun};
use crate::page::state::{Device, Preparation, Stored};
use crate::page::widgets::{Fold, Hindrance, LeftOver, NoteWhile, NumberField, Offer};

#[derive(Clone, Copy, Default)]
struct Folds {
    table: RwSignal<bool>,
    kept: RwSignal<bool>,
}

#[component]
pub fn SourceCard(device: Device, family: Family, fields: Memo<TemplateFields>) -> impl IntoView {
    let run = device.preparation();
    let folds: Folds = device.edits();
    let opening = Opening::of(device);
    let while_running = Hindrance::when(move || device.is_in_run(), t!("why-running"));
    let kept = Stored::of_page(device.connection.persistence);
    let load = Callback::new(move |(name, draft, skip): (String, Draft, Option<f64>)| {
        opening.dismiss();
        run.open_with_skip(name, draft, skip);
    });
    let recorded =
        move || run.is_recorded.get().then(|| t!("run-stretch-taken", name = run.title()).into());
    view! {
        <fieldset
            class="card source"
            aria-label=t!("run-plan")
            disabled=move || while_running.applies()
            title=move || while_running.reason()
        >
            <div class="openers">
                {(family.sold_as() == Family::Gim).then(|| view! { <TeachButton /> })}
                <OpenRun connection=device.connection />
            </div>
            <Fold title=t!("run-from-template") open=run.shows_template>
                <TemplateForm device family fields on_made=move || opening.dismiss() />
            </Fold>
            <OpenedNote device family />
            <NoteWhile tone=Tone::Plain says=recorded />
            <SetAside run family opening />
            <TaughtBefore />
            <div class="folds">
                <Fold title=t!("run-edit") open=folds.table>
                    <NumberField
                        label=t!("run-settling")
                        range=Range::continuous(0.0, 3600.0, 0.1, Unit::Second)
                        value=Memo::new(move |_| Some(run.settling_seconds.get()))
                        on_apply=move |seconds: f64| run.settling_seconds.set(seconds)
                    />
                    <Show when=move || run.draft.read().is_some()>
                        <div class="row">
                            <KeepRun run kept />
                        </div>
                        <Rows draft=run.draft />
                    </Show>
                </Fold>
                <KeptRuns kept family open=folds.kept on_load=load />
            </div>
        </fieldset>
    }
}

#[component]
fn SetAside(run: Preparation, family: Family, opening: Opening) -> impl IntoView {
    let offer = move |UnfinishedRun { name, channel, source, .. }: &UnfinishedRun| {
        let (says, take) = match source {
            RunSource::Replay => (t!("run-from-replay", name), t!("run-take")),
            _ => (t!("run-set-aside", name), t!("storage-bring-back")),
        };
        family.channels().contains(channel).then(|| Offer {
            says,
            take,
            discard: t!("run-discard"),
        })
    };
    let on_take = move |unfinished| {
        opening.dismiss();
        run.bring_back(unfinished);
    };
    view! { <LeftOver shelf=run.shelf offer on_take /> }
}
