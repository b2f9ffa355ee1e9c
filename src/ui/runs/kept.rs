//! Runs in the browser's storage, and as files.

use motorbench::runs::Draft;
use motorbench::sheet::Dialect;
use motorbench::stored::TestRuns;
use motorbench::text::run as t;
use motorbench_link::Family;

use crate::ui::lean::prelude::*;
use crate::ui::model::{App, Connection, Stored};
use crate::ui::widgets::{Confirm, download};

pub fn name_of(connection: Connection) -> String {
    Some(connection.run.name.read().trim())
        .filter(|name| !name.is_empty())
        .unwrap_or(t::unnamed())
        .into()
}

#[component]
pub fn KeepRun(connection: Connection, kept: Stored<TestRuns>) -> AnyView {
    let (app, run) = (App::get(), connection.run);
    // One that could not be opened again is not worth keeping.
    let file = move |dialect: Dialect| {
        run.draft
            .read()
            .as_ref()
            .filter(|draft| draft.plan(None).is_ok())
            .map(|draft| draft.to_csv(dialect))
    };
    let own = Memo::new(move || file(Dialect::Standard));
    let namesake =
        Memo::new(move || kept.with(|runs| runs.files.get(&name_of(connection)).cloned()));
    let would_replace = move |()| {
        kept.refresh();
        namesake.get().is_some_and(|text| Some(text) != own.get())
    };
    let keep = move || {
        let (name, text) = untrack(|| (name_of(connection), own.get()));
        kept.change(|runs| runs.files.extend(text.map(|text| (name, text))));
    };
    let save = move |_| {
        untrack(|| {
            file(app.dialect.get())
                .iter()
                .for_each(|text| download(&format!("{}.csv", name_of(connection)), text))
        })
    };
    view! {
        <label class="field grow">
            <span>{t::name()}</span>
            <input class="text" maxlength="60" prop:value=run.name on:input=move |event| run.name.set(event_target_value(&event)) />
        </label>
        <Confirm
            label=t::keep()
            confirm=t::replace()
            consequence=Memo::new(move || t::replace_consequence(name_of(connection)))
            is_at_stake=Callback::new(would_replace)
            disabled=Memo::new(move || own.read().is_none() || own.get() == namesake.get())
            on_confirm=keep
        />
        <button disabled=move || own.read().is_none() on:click=save>{t::save()}</button>
    }
}

#[component]
pub fn KeptRuns(
    kept: Stored<TestRuns>,
    family: Family,
    on_open: Callback<(String, Option<Vec<u8>>)>,
) -> AnyView {
    let names = Memo::new(move || {
        kept.with(|runs| {
            let fitting = runs
                .files
                .iter()
                .filter(|(_, text)| Draft::from_file(text.as_bytes(), family.channels()).is_ok());
            fitting.map(|(name, _)| name.clone()).collect::<Vec<_>>()
        })
    });
    let row = move |name: String| {
        let name = StoredValue::new(name);
        let bytes = move || {
            kept.with(|runs| runs.files.get(&*name.read_value()).cloned().map(String::into_bytes))
        };
        view! {
            <li class="buttons">
                <span>{name.get_value()}</span>
                <button on:click=move |_| on_open.run((name.get_value(), untrack(bytes)))>{t::load()}</button>
                <Confirm
                    label=t::forget()
                    confirm=t::forget_confirm()
                    consequence=t::forget_consequence(name.get_value())
                    on_confirm=move || _ = kept.change(|runs| drop(runs.files.remove(&name.get_value())))
                />
            </li>
        }
    };
    view! {
        <Show when=move || !names.read().is_empty()>
            <h3>{t::kept()}</h3>
            <ul class="listing">{move || names.get().into_iter().map(row).collect::<Vec<_>>()}</ul>
        </Show>
    }
}
