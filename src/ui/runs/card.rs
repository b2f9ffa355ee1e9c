//! Preparing a run, and starting it.

use motorbench::describe::run as describe;
use motorbench::number::Range;
use motorbench::runs::{Draft, LARGEST_FILE};
use motorbench::text::run as t;
use motorbench_link::{DriveState, Family};

use super::kept::{KeepRun, KeptRuns};
use super::progress::{Preview, Progress};
use super::rows::Rows;
use super::template::TemplateForm;
use crate::ui::lean::prelude::*;
use crate::ui::model::{App, Connection, Stored};
use crate::ui::widgets::{Card, Fold, NumberField, OpenFile, choice};

#[component]
pub fn RunCard(connection: Connection, family: Family) -> AnyView {
    let (app, run) = (App::get(), connection.run);
    let is_running = Memo::new(move || run.in_progress().is_some());
    let has_draft = Memo::new(move || run.draft.read().is_some());
    // While this is shown the previous run cannot start, or it might be taken for the refused one.
    let refusal = RwSignal::new(None::<String>);
    let adopt = move |name: String, draft: Draft| {
        refusal.set(None);
        run.name.set(name);
        run.draft.set(Some(draft));
    };
    let open = Callback::new(move |(file, bytes): (String, Option<Vec<u8>>)| {
        let read = |bytes: Vec<u8>| {
            Draft::from_file(&bytes, family.channels())
                .map_err(|error| describe::file_error(&error, family.channels()))
        };
        match bytes.map_or(Err(t::unreadable().into()), read) {
            Ok(draft) => adopt(file.strip_suffix(".csv").unwrap_or(&file).into(), draft),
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
    let kept = Stored::open(true);
    view! {
        <Card title=t::title() class="runs">
            <div class="toolbar">
                <OpenFile label=t::open() limit=LARGEST_FILE disabled=Memo::new(move || app.any_armed()) on_open=open />
                <p class="hint">{move || if app.any_armed() { t::open_disarmed() } else { t::lead() }}</p>
            </div>
            {controllers}
            <fieldset class="stack" disabled=is_running>
                <Fold title=t::from_template()>
                    <TemplateForm connection family on_make=Callback::new(move |(name, draft)| adopt(name, draft)) />
                </Fold>
                <KeptRuns kept family on_open=open />
            </fieldset>
            <div role="alert">{move || refusal.get().map(refused)}</div>
            <Show when=move || has_draft.get()>
                <Preview connection />
                <Start connection is_held_back=Memo::new(move || refusal.read().is_some()) />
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
                        <Rows draft=run.draft />
                    </Fold>
                </fieldset>
            </Show>
        </Card>
    }
}

#[component]
fn Start(connection: Connection, is_held_back: Memo<bool>) -> AnyView {
    let run = connection.run;
    let reach = Memo::new(move || {
        connection
            .detail
            .read()
            .as_ref()?
            .reach(connection.run_address()?, run.draft.read().as_ref()?.channel)
    });
    let plan = Memo::new(move || {
        let draft = run.draft.read();
        let draft = draft.as_ref()?;
        Some(
            draft
                .plan(reach.get())
                .map_err(|(row, flaw)| describe::flaw(row, flaw, draft.channel.unit())),
        )
    });
    let flaw = Memo::new(move || plan.read().as_ref()?.as_ref().err().cloned());
    let obstacle = Memo::new(move || {
        let state = connection.run_address().and_then(|address| connection.controller(address));
        let Some(state) = state.filter(|state| state.drive == DriveState::Armed) else {
            return Some(t::arm_first());
        };
        let followed =
            connection.detail.read().as_ref().and_then(|detail| detail.channel(state.address));
        (followed != run.draft.read().as_ref().map(|draft| draft.channel)).then(t::other_mode)
    });
    let is_running = Memo::new(move || run.in_progress().is_some());
    let start = move |_| {
        if let (Some(address), Some(Ok(plan))) = untrack(|| (connection.run_address(), plan.get()))
        {
            connection.start_run(address, untrack(|| super::kept::name_of(connection)), plan);
        }
    };
    view! {
        <div role="alert">{move || flaw.get().map(|flaw| view! { <p class="note danger">{flaw}</p> })}</div>
        <div class="toolbar">
            <button
                class="primary"
                disabled=move || is_running.get() || is_held_back.get() || obstacle.read().is_some() || flaw.read().is_some()
                on:click=start
            >
                {t::start()}
            </button>
            <button disabled=move || !is_running.get() on:click=move |_| connection.end_run()>{t::end()}</button>
            <Show when=move || is_running.get() fallback=move || view! { <p class="hint">{move || obstacle.get().unwrap_or(t::ready())}</p> }>
                <Progress connection />
            </Show>
        </div>
        <super::progress::LastEnding connection />
    }
}
