//! Runs in the browser's storage, and as files.

use leptos::prelude::*;
use motorbench_link::Family;
use motorbench_notation::sheet::Dialect;
use motorbench_runs::{Draft, Label};
use motorbench_text::t;

use crate::page::model::documents::TestRuns;
use crate::page::state::{Preferences, Preparation, Stored};
use crate::page::widgets::{Button, Confirm, Fold, Hindrance, download, with_byte_order_mark};

#[component]
pub fn KeepRun(run: Preparation, kept: Stored<TestRuns>) -> impl IntoView {
    let preferences: Preferences = expect_context();
    // One that could not be opened again is not worth keeping.
    let file = move |dialect: Dialect| {
        run.draft
            .read()
            .as_ref()
            .filter(|draft| draft.plan(None).is_ok())
            .map(|draft| draft.to_csv(dialect))
    };
    let own = Memo::new(move |_| file(Dialect::Standard));
    let flawed = Hindrance::when(move || own.read().is_none(), t!("run-flawed"));
    let namesake = Memo::new(move |_| kept.with(|runs| runs.files.get(&run.title()).cloned()));
    let would_replace = move |()| {
        kept.refresh();
        namesake.get().is_some_and(|text| Some(text) != own.get())
    };
    let keep = move || {
        let (name, Some(text)) = untrack(|| (run.title(), own.get())) else { return };
        let is_stored = kept.change(|runs| {
            runs.skips.insert(name.clone(), run.settling_seconds.get_untracked());
            runs.files.insert(name, text);
        });
        if is_stored {
            run.note_kept();
        }
    };
    let is_kept = Memo::new(move |_| {
        let skip = kept.with(|runs| runs.skips.get(&run.title()).copied());
        own.get() == namesake.get() && skip == Some(run.settling_seconds.get()) && !kept.is_ahead()
    });
    let save = move || {
        untrack(|| {
            if let Some(text) = file(preferences.dialect()) {
                download(&format!("{}.csv", run.title()), &with_byte_order_mark(&text));
            }
        })
    };
    view! {
        <label class="field grow">
            <span>{t!("run-name")}</span>
            <input
                class="text"
                maxlength=Label::LONGEST_NAME
                prop:value=run.name
                on:input=move |event| run.name.set(event_target_value(&event))
            />
        </label>
        <Confirm
            label=t!("run-keep")
            confirm=t!("run-replace")
            consequence=Memo::new(move |_| t!("run-replace-consequence", name = run.title()))
            is_at_stake=Callback::new(would_replace)
            hindrance=flawed.or_when(move || is_kept.get(), t!("why-kept"))
            on_confirm=keep
        />
        <Button label=t!("run-save") hindrance=flawed on_press=save />
    }
}

#[component]
pub fn KeptRuns(
    kept: Stored<TestRuns>,
    family: Family,
    open: RwSignal<bool>,
    on_load: Callback<(String, Draft, Option<f64>)>,
) -> impl IntoView {
    let names = Memo::new(move |_| {
        kept.with(|runs| {
            let fitting = runs
                .files
                .iter()
                .filter(|(_, text)| Draft::from_kept(text, family.channels()).is_some());
            fitting.map(|(name, _)| name.clone()).collect::<Vec<_>>()
        })
    });
    let row = move |name: String| {
        let name = StoredValue::new(name);
        let load = move || {
            let text = untrack(|| kept.with(|runs| runs.files.get(&*name.read_value()).cloned()));
            let draft = text.and_then(|text| Draft::from_kept(&text, family.channels()));
            let skip = untrack(|| kept.with(|runs| runs.skips.get(&*name.read_value()).copied()));
            draft.into_iter().for_each(|draft| on_load.run((name.get_value(), draft, skip)));
        };
        view! {
            <li class="buttons">
                <span>{name.get_value()}</span>
                <Button label=t!("common-load") on_press=load />
                <Confirm
                    label=t!("common-delete")
                    confirm=t!("common-delete-confirm")
                    consequence=t!("run-forget-consequence", name = name.get_value())
                    on_confirm=move || {
                        _ = kept
                            .change(|runs| {
                                runs.files.remove(&name.get_value());
                                runs.skips.remove(&name.get_value());
                            });
                    }
                />
            </li>
        }
    };
    view! {
        <Show when=move || !names.read().is_empty()>
            <Fold title=t!("run-kept") open>
                <ul class="listing">{move || names.get().into_iter().map(row).collect_view()}</ul>
            </Fold>
        </Show>
    }
}
