//! Saving a backup, comparing one with the driver, and restoring from it.

use leptos::either::Either;
use leptos::prelude::*;
use motorbench_backup::{self as backup, Backup, BackupError, Comparison, is_individual};
use motorbench_link::gim::{Item, Setting};
use motorbench_text::describe::{Tone, backup_error, gim as describe};
use motorbench_text::t;

use super::actuator::Actuator;
use super::backup_file::{OpenBackup, Opened, save};
use super::writes::{Change, WriteButton, WriteReport};
use crate::page::model::documents::AutomaticBackups;
use crate::page::widgets::{Button, Checkbox, Hindrance, NoteWhile, download, local_time};

/// The backup that is being compared with the driver.
#[derive(Clone, Copy, Default)]
struct Restoring {
    opened: RwSignal<Option<Opened>>,
    left_out: RwSignal<Vec<Item>>,
}

impl Restoring {
    fn open(self, opened: Opened) {
        self.left_out.set(Item::ALL.iter().copied().filter(|item| is_individual(*item)).collect());
        self.opened.set(Some(opened));
    }
}

#[component]
pub fn Backups(actuator: Actuator) -> impl IntoView {
    let restoring: Restoring = actuator.device.edits();
    let incomplete = move || {
        let unread = backup::unread(actuator.state.read().as_ref().filter(|state| !state.busy)?);
        (!unread.is_empty())
            .then(|| t!("backup-incomplete", items = describe::items(&unread)).into())
    };
    let is_unread = move || actuator.is_busy() || actuator.value(Item::CanId).is_none();
    let automatic = move |file: String| {
        let backup = Backup::parse(&file).ok()?;
        let (name, title) = (
            backup.file_name(),
            t!(
                "backup-automatic-title",
                id = backup.id().unwrap_or_default(),
                time = local_time(js_sys::Date::parse(&backup.saved))
            ),
        );
        let opened = (title.clone(), Ok(backup));
        Some(view! {
            <li class="buttons">
                <span>{title}</span>
                <Button
                    label=t!("backup-compare")
                    on_press=move || restoring.open(opened.clone())
                />
                <Button label=t!("common-save") on_press=move || download(&name, &file) />
            </li>
        })
    };
    let files = Memo::new(move |_| actuator.bus.backups.with(|backups| backups.files.clone()));
    view! {
        <div class="toolbar">
            <Button
                label=t!("backup-save")
                hindrance=Hindrance::when(is_unread, t!("why-unread"))
                on_press=move || actuator.backup().iter().for_each(save)
            />
            <OpenBackup
                label=t!("backup-open")
                on_open=Callback::new(move |opened| restoring.open(opened))
            />
            <p class="hint">{t!("backup-hint")}</p>
        </div>
        <NoteWhile tone=Tone::Warning says=incomplete />
        {move || {
            restoring.opened.get().map(|(name, backup)| view! { <Restore actuator name backup /> })
        }}
        <WriteReport actuator />
        <h3>{t!("backup-automatic")}</h3>
        <p class="hint">{t!("backup-automatic-hint", count = AutomaticBackups::KEPT)}</p>
        <ul class="listing">{move || files.get().into_iter().map(automatic).collect_view()}</ul>
    }
}

#[component]
fn Restore(actuator: Actuator, name: String, backup: Result<Backup, BackupError>) -> impl IntoView {
    let comparison =
        actuator.watch(move |state| Some(backup.clone().and_then(|backup| backup.compare(state))));
    let Restoring { opened, left_out } = actuator.device.edits();
    let chosen = Memo::new(move |_| {
        let differences = comparison.get().and_then(Result::ok).unwrap_or_default().differences;
        differences
            .into_iter()
            .filter(|setting| !left_out.read().contains(&setting.item()))
            .collect()
    });
    let row = move |setting: Setting| {
        let item = setting.item();
        let choose = move |chosen: bool| {
            let mut left_out = left_out.write();
            left_out.retain(|other| *other != item);
            left_out.extend((!chosen).then_some(item));
        };
        view! {
            <li>
                <Checkbox
                    label=describe::item(item)
                    checked=Memo::new(move |_| !left_out.read().contains(&item))
                    on_change=choose
                />
                <Change actuator setting />
                <span class="hint">{is_individual(item).then(|| t!("backup-individual"))}</span>
            </li>
        }
    };
    let listed = |items: &[Item], say: fn(String) -> String| {
        (!items.is_empty()).then(|| say(describe::items(items)))
    };
    let outcome = move |comparison: Result<Comparison, BackupError>| match comparison {
        Err(problem) => Either::Left(view! {
            <p class="note warning" role="alert">
                {backup_error(&problem)}
                " "
                {t!("backup-nothing-written")}
            </p>
        }),
        Ok(Comparison { differences, unsupported, absent }) => Either::Right(view! {
            <p>
                {if differences.is_empty() {
                    t!("backup-identical")
                } else {
                    t!("backup-differences")
                }}
            </p>
            <ul class="changes" aria-label=t!("backup-differences")>
                {differences.into_iter().map(row).collect_view()}
            </ul>
            <p class="hint">
                {listed(&unsupported, |items| t!("backup-unsupported", items))} " "
                {listed(&absent, |items| t!("backup-absent", items))}
            </p>
        }),
    };
    view! {
        <div class="heading">
            <strong class="name">{name}</strong>
            <button class="quiet" on:click=move |_| opened.set(None)>
                {t!("backup-close")}
            </button>
        </div>
        {move || comparison.get().map(outcome)}
        <div class="buttons">
            <WriteButton actuator label=t!("backup-restore") settings=chosen />
        </div>
    }
}
