//! Saving a backup, comparing one with the driver, and restoring from it.

use motorbench::backup::{self, Backup, Comparison, LARGEST_FILE};
use motorbench::describe::gim as describe;
use motorbench::stored::AutomaticBackups;
use motorbench::text::backup as t;
use motorbench_link::gim::{Item, Setting, cuts_link};

use super::unit::Unit;
use super::writes::{Change, WriteButton, WriteReport};
use crate::ui::lean::prelude::*;
use crate::ui::model::App;
use crate::ui::monitor::local_time;
use crate::ui::widgets::{Checkbox, OpenFile, download};

#[component]
pub fn Backups(unit: Unit) -> AnyView {
    let app = App::get();
    let unread = unit.watch(|state| {
        Some(backup::unread(state)).filter(|unread| !unread.is_empty() && !state.busy)
    });
    let is_read =
        unit.watch(|state| (!state.busy && state.value(Item::CanId).is_some()).then_some(()));
    let save = move |_| {
        unit.backup()
            .into_iter()
            .for_each(|backup| download(&backup.file_name(), &backup.to_text()))
    };
    let open = Callback::new(move |(name, bytes): (String, Option<Vec<u8>>)| {
        let backup = bytes.ok_or(t::unreadable().into()).and_then(|bytes| Backup::parse(&bytes));
        unit.opened.set(Some((name, backup)));
    });
    let automatic = move |file: String| {
        let backup = Backup::parse(file.as_bytes()).ok()?;
        let (name, title) = (
            backup.file_name(),
            t::automatic_title(
                backup.id().unwrap_or_default(),
                local_time(js_sys::Date::parse(&backup.saved)),
            ),
        );
        let opened = (title.clone(), Ok(backup));
        Some(view! {
            <li class="buttons">
                <span>{title}</span>
                <button on:click=move |_| unit.opened.set(Some(opened.clone()))>{t::compare()}</button>
                <button on:click=move |_| download(&name, &file)>{t::download()}</button>
            </li>
        })
    };
    let files = Memo::new(move || unit.bus.backups.with(|backups| backups.files.clone()));
    view! {
        <div class="toolbar">
            <button disabled=move || is_read.read().is_none() on:click=save>{t::save()}</button>
            <OpenFile label=t::open() limit=LARGEST_FILE disabled=Memo::new(move || app.any_armed()) on_open=open />
        </div>
        {move || unread.get().map(|unread| view! { <p class="note warning">{t::incomplete(describe::items(&unread))}</p> })}
        {move || unit.opened.get().map(|(name, backup)| view! { <Restore unit name backup /> })}
        <WriteReport unit />
        <h3>{t::automatic()}</h3>
        <p class="hint">{t::automatic_hint(AutomaticBackups::KEPT)}</p>
        <ul class="listing">{move || files.get().into_iter().map(automatic).collect::<Vec<_>>()}</ul>
    }
}

/// What belongs to one actuator or one bus is restored only when it is chosen.
fn is_individual(item: Item) -> bool {
    cuts_link(item) || item == Item::ZeroPosition
}

#[component]
fn Restore(unit: Unit, name: String, backup: Result<Backup, String>) -> AnyView {
    let comparison =
        unit.watch(move |state| Some(backup.clone().and_then(|backup| backup.compare(state))));
    let left_out = RwSignal::new(Vec::from_iter(
        Item::ALL.iter().copied().filter(|item| is_individual(*item)),
    ));
    let chosen = Memo::new(move || {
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
                <Checkbox label=describe::item(item) checked=Memo::new(move || !left_out.read().contains(&item)) on_change=choose />
                <Change unit setting />
                <span class="hint">{is_individual(item).then(t::individual)}</span>
            </li>
        }
    };
    let listed = |items: &[Item], say: fn(String) -> String| {
        (!items.is_empty()).then(|| say(describe::items(items)))
    };
    let outcome = move |comparison: Result<Comparison, String>| match comparison {
        Err(problem) => {
            view! { <p class="note danger" role="alert">{problem} " " {t::nothing_written()}</p> }
        }
        Ok(Comparison { differences, unsupported, absent }) => view! {
            <p>{if differences.is_empty() { t::identical() } else { t::differences() }}</p>
            <ul class="changes" aria-label=t::differences()>{differences.into_iter().map(row).collect::<Vec<_>>()}</ul>
            <p class="hint">{listed(&unsupported, t::unsupported)} " " {listed(&absent, t::absent)}</p>
        },
    };
    view! {
        <div class="heading">
            <strong class="name">{name}</strong>
            <button class="quiet" on:click=move |_| unit.opened.set(None)>{t::close()}</button>
        </div>
        {move || comparison.get().map(outcome)}
        <div class="buttons"><WriteButton unit label=t::restore() settings=chosen /></div>
    }
}
