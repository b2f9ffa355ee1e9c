//! Permanent writes: what will change, the question, and what became of each.

use motorbench::backup;
use motorbench::describe::gim as describe;
use motorbench::text::{self, gim as t};
use motorbench_link::gim::{Action, Bitrate, Item, Setting, WriteState};

use super::unit::Unit;
use crate::ui::lean::prelude::*;
use crate::ui::widgets::Confirm;

#[component]
pub fn Change(unit: Unit, setting: Setting) -> AnyView {
    let item = setting.item();
    let old = move || unit.value(item).map_or_else(|| "–".into(), |old| describe::value(item, old));
    view! { <span class="change">{old} " → " <strong>{describe::value(item, setting.value())}</strong></span> }
}

/// The sentence that says what the automatic backup will hold.
pub fn backup_promise(unit: Unit) -> String {
    match unit.state.read().as_ref().map(backup::unread) {
        Some(unread) if !unread.is_empty() => t::backup_first_without(describe::items(&unread)),
        _ => t::backup_first().into(),
    }
}

fn warning(setting: &Setting) -> Option<&'static str> {
    let is_known_rate =
        Bitrate::ALL.iter().any(|rate| f64::from(rate.per_second()) == setting.value() * 100_000.0);
    Some(match setting.item() {
        Item::CanId => t::warn_id(),
        Item::HostId => t::warn_host_id(),
        Item::CanBitrate if is_known_rate => t::warn_bitrate(),
        Item::CanBitrate => t::warn_odd_bitrate(),
        Item::CanProtocol if setting.value() != 0.0 => t::warn_mit(),
        Item::ZeroPosition => t::warn_zero(),
        item if item.needs_reboot() => t::warn_reboot(),
        _ => return None,
    })
}

#[component]
pub fn WriteButton(unit: Unit, label: &'static str, settings: Memo<Vec<Setting>>) -> AnyView {
    let consequence = Memo::new(move || {
        let settings = settings.get();
        let named = |setting: &Setting| {
            format!(
                "{} = {}",
                describe::item(setting.item()),
                describe::value(setting.item(), setting.value())
            )
        };
        let list = settings.iter().map(named).collect::<Vec<_>>().join("; ");
        let warnings = settings.iter().filter_map(warning).map(String::from);
        let sentences: Vec<_> = [t::write_consequence(unit.id, list)]
            .into_iter()
            .chain(warnings)
            .chain([backup_promise(unit)])
            .collect();
        if settings.is_empty() { String::new() } else { sentences.join(" ") }
    });
    let write = move || unit.act_after_backup(Action::Write(settings.get_untracked()));
    view! {
        <Confirm label confirm=t::write_confirm() consequence disabled=unit.cannot_write on_confirm=write />
        <span class="hint">{move || unit.bus.connection.is_armed.get().then(text::refusal::while_armed)}</span>
    }
}

#[component]
pub fn WriteReport(unit: Unit) -> AnyView {
    let writes = unit.watch(|state| Some(state.writes.clone()).filter(|writes| !writes.is_empty()));
    let remaining = Memo::new(move || {
        let is_open = |(setting, state): &(Setting, WriteState)| {
            *state != WriteState::Verified && unit.value(setting.item()) != Some(setting.value())
        };
        writes
            .get()
            .into_iter()
            .flatten()
            .filter(is_open)
            .map(|(setting, _)| setting)
            .collect::<Vec<_>>()
    });
    let row = |(setting, state): (Setting, WriteState)| {
        let (outcome, tone) = describe::write_state(setting.item(), state);
        view! {
            <li class=tone.class()>
                <span>{describe::item(setting.item())}</span>
                <span>{describe::value(setting.item(), setting.value())}</span>
                <span class="outcome">{outcome}</span>
            </li>
        }
    };
    view! {
        <Show when=move || writes.read().is_some()>
            <h3>{t::last_write()}</h3>
            <ul class="changes" aria-label=t::last_write()>{move || writes.get().into_iter().flatten().map(row).collect::<Vec<_>>()}</ul>
            <Show when=move || !remaining.read().is_empty()>
                <div class="buttons"><WriteButton unit label=t::resume() settings=remaining /></div>
            </Show>
        </Show>
    }
}
