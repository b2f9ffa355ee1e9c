//! Preparing a run.

use motorbench::describe::run as describe;
use motorbench::number::Range;
use motorbench::runs::{Draft, LARGEST_FILE};
use motorbench::text::run as t;
use motorbench_link::Family;

use super::kept::{KeepRun, KeptRuns};
use super::progress::Preview;
use super::rows::Rows;
use super::start::Start;
use super::template::TemplateForm;
use crate::ui::lean::prelude::*;
use crate::ui::model::{App, Connection, NamedDraft, Stored};
use crate::ui::widgets::{Card, Confirm, Fold, NumberField, OpenFile, choice};

#[component]
pub fn RunCard(connection: Connection, family: Family) -> AnyView {
    let (app, run) = (App::get(), connection.run);
    let is_running = Memo::new(move || run.in_progress().is_some());
    let has_draft = Memo::new(move || run.draft.read().is_some());
    // While this is shown the previous run cannot start, or it might be taken for the refused one.
    let refusal = RwSignal::new(None::<String>);
    let refused_cells = RwSignal::new(0);
    let open = Callback::new(move |(file, bytes): (String, Option<Vec<u8>>)| {
        let read = |bytes: Vec<u8>| {
            Draft::from_file(&bytes, family.channels())
                .map_err(|error| describe::file_error(&error, family.channels()))
        };
        match bytes.map_or(Err(t::unreadable().into()), read) {
            Ok(draft) => {
                refusal.set(None);
                run.open(file.strip_suffix(".csv").unwrap_or(&file).into(), draft);
            }
            Err(cause) => refusal.set(Some(t::not_opened(file, cause))),
        }
    });
    let refused = move |text: String| {
        view! {
            <p class="note danger">
                {text} " "
                {move || has_draft.get().then(|| view! { <button on:click=move |_| refusal.set(None)>{t::keep_previous()}</button> })}
            </p>
        }
    };
    let addresses = connection.addresses();
    let controllers = move || {
        let options: Vec<_> =
            addresses.read().iter().map(|address| (*address, address.to_string())).collect();
        (options.len() > 1).then(|| {
            choice(
                t::controller(),
                options,
                move || connection.run_address(),
                is_running.into(),
                move |address| run.address.set(Some(address)),
            )
        })
    };
    let kept = Stored::open(true).following_other_tabs();
    view! {
        <Card title=t::title() class="runs">
            <div class="toolbar">
                <OpenFile label=t::open() limit=LARGEST_FILE disabled=Memo::new(move || app.any_armed()) on_open=open />
                <p class="hint">{move || if app.any_armed() { t::open_disarmed() } else { t::lead() }}</p>
            </div>
            {controllers}
            <fieldset class="stack" disabled=is_running>
                <Fold title=t::from_template()>
                    <TemplateForm connection family on_made=move || refusal.set(None) />
                </Fold>
                <KeptRuns kept family on_open=open />
            </fieldset>
            <div role="alert">{move || refusal.get().map(refused)}</div>
            <SetAside connection family is_running />
            <Show when=move || has_draft.get()>
                <Preview connection />
                <Start connection is_held_back=Memo::new(move || refusal.read().is_some()) refused_cells />
                <fieldset class="stack" disabled=is_running>
                    <div class="row">
                        <NumberField
                            label=t::settling()
                            range=Range::continuous(0.0, 3600.0, 0.1, "s")
                            value=Memo::new(move || Some(run.settling_seconds.get()))
                            on_apply=move |seconds: f64| run.settling_seconds.set(seconds)
                        />
                        <KeepRun connection kept />
                    </div>
                    <Fold title=t::edit()>
                        <Rows draft=run.draft refused=refused_cells />
                    </Fold>
                </fieldset>
            </Show>
        </Card>
    }
}

#[component]
fn SetAside(connection: Connection, family: Family, is_running: Memo<bool>) -> AnyView {
    let run = connection.run;
    let note = move |edited: NamedDraft| {
        let (text, edited) = (t::set_aside(edited.name.clone()), StoredValue::new(edited));
        view! {
            <div class="note plain toolbar">
                <span>{text}</span>
                <button disabled=is_running on:click=move |_| run.bring_back(edited.get_value())>{t::bring_back()}</button>
                <Confirm
                    label=t::discard()
                    confirm=t::discard_confirm()
                    consequence=t::discard_consequence()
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
