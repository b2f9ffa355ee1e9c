//! Saving a backup, comparing one with the driver, and restoring from it.

use leptos::either::Either;
use leptos::prelude::*;
use motorbench_backup::{self as backup, Backup, BackupError, Comparison};
use motorbench_link::configuration::{Item, Setting};
use motorbench_text::describe::{Tone, backup_error, configuration as describe};
use motorbench_text::t;

use super::actuator::Actuator;
use super::backup_file::{OpenBackup, Opened, save};
use super::restore_all::{RestoreAll, RestoredAll};
use super::writes::{Change, WriteButton, WriteReport};
use crate::page::model::documents::AutomaticBackups;
use crate::page::widgets::{Button, Checkbox, Hindrance, NoteWhile, download, local_time};

/// The backup that is being compared with the driver.
#[derive(Clone, Copy, Default)]
struct Restoring {
    opened: RwSignal<Option<Opened>>,
    /// The items whose tick the user has changed.
    toggled: RwSignal<Vec<Item>>,
}

impl Restoring {
    fn open(self, opened: Opened) {
        self.toggled.set(Vec::new());
        self.opened.set(Some(opened));
    }
}

#[component]
pub fn Backups(actuator: Actuator) -> impl IntoView {
    let restoring: Restoring = actuator.device.edits();
    let incomplete = move || {
        let unread = backup::unread(actuator.configuration.read().as_ref().filter(|it| !it.busy)?);
        (!unread.is_empty())
            .then(|| t!("backup-incomplete", items = describe::items(&unread)).into())
    };
    let is_unread = move || {
        actuator.is_busy()
            || actuator
                .configuration
                .read()
                .as_ref()
                .is_none_or(|it| it.contents.values().all(|content| content.value().is_none()))
    };
    let automatic = move |file: String| {
        let backup = Backup::parse(&file).ok().filter(|it| it.family == actuator.family)?;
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
                on_press=move || actuator.bus.backup(actuator.device.address).iter().for_each(save)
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
        <RestoredAll actuator />
        <WriteReport actuator />
        <h3>{t!("backup-automatic")}</h3>
        <p class="hint">{t!("backup-automatic-hint", count = AutomaticBackups::KEPT)}</p>
        <ul class="listing">{move || files.get().into_iter().map(automatic).collect_view()}</ul>
    }
}

#[component]
fn Restore(actuator: Actuator, name: String, backup: Result<Backup, BackupError>) -> impl IntoView {
    let to_all = backup.clone().ok().map(|backup| view! { <RestoreAll actuator backup /> });
    let comparison = Memo::new(move |_| {
        let driver = actuator.configuration.get()?;
        Some(backup.clone().and_then(|backup| backup.compare(&driver)))
    });
    let Restoring { opened, toggled } = actuator.device.edits();
    let chosen = Memo::new(move |_| {
        comparison.get().and_then(Result::ok).unwrap_or_default().to_write(&toggled.read())
    });
    let row = move |setting: Setting| {
        let item = setting.item();
        let choose = move |chosen: bool| {
            let mut toggled = toggled.write();
            toggled.retain(|other| *other != item);
            toggled.extend((chosen == item.is_individual()).then_some(item));
        };
        view! {
            <li>
                <Checkbox
                    label=describe::item(item)
                    checked=Memo::new(move |_| chosen.read().contains(&setting))
                    on_change=choose
                />
                <Change actuator setting />
                <span class="hint">{item.is_individual().then(|| t!("backup-individual"))}</span>
            </li>
        }
    };
    let outcome = move |comparison: Result<Comparison, BackupError>| match comparison {
        Err(problem) => Either::Left(view! {
            <p class="note warning" role="alert">
                {backup_error(&problem)}
                " "
                {t!("backup-nothing-written")}
            </p>
        }),
        Ok(comparison) => {
            let (heading, remarks) = motorbench_text::describe::comparison(&comparison);
            Either::Right(view! {
                <p>{heading}</p>
                <ul class="changes" aria-label=t!("backup-differences")>
                    {comparison.differences.into_iter().map(row).collect_view()}
                </ul>
                <p class="hint">{remarks.join(" ")}</p>
            })
        }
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
            {to_all}
        </div>
    }
}
