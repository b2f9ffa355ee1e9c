//! A driver's settings, and writing them.

use motorbench_backup::digits;
use motorbench_link::configuration::{Item, Setting};
use motorbench_link::{Address, Bitrate, Content, WriteState, gdz, gim};

use super::Tone;
use crate::number::with_unit;
use crate::{lookup, t};

fn message(item: Item, part: &str) -> Option<&'static str> {
    let family = if matches!(item, Item::Gdz(_)) { "gdz-" } else { "" };
    lookup(&format!("item-{family}{}{part}", item.name()))
}

pub fn item(item: Item) -> &'static str {
    message(item, "").unwrap_or(item.name())
}

pub fn item_help(item: Item) -> Option<&'static str> {
    message(item, ".help")
}

pub fn items(items: &[Item]) -> String {
    items.iter().copied().map(item).collect::<Vec<_>>().join(", ")
}

pub fn value(item: Item, value: f64) -> String {
    with_unit(&digits(item, value).replace('-', "−"), item.unit())
}

pub fn assignment(named: Item, number: f64) -> String {
    format!("{} = {}", item(named), value(named, number))
}

pub(super) fn result(code: gim::ResultCode) -> String {
    let meaning = lookup(&format!("result-{}", code.0)).unwrap_or(t!("gim-result-unknown"));
    t!("gim-result", meaning, code = format!("{:#04x}", code.0))
}

/// Why a register has no value, or cannot be written. `None` if all is well.
pub fn lack(content: Option<Content>) -> Option<String> {
    Some(match content {
        Some(Content::Value(_)) => return None,
        None => t!("gim-reading").into(),
        Some(Content::NotANumber) => t!("gim-not-a-number").into(),
        Some(Content::Unreadable) => t!("gim-unreadable").into(),
        Some(Content::NeedsRs485(_)) => t!("gdz-needs-rs485").into(),
        Some(Content::Declined(code)) if code.is_unsupported() => t!("gim-unsupported").into(),
        Some(Content::Declined(code)) => result(code),
    })
}

fn warning(setting: &Setting) -> Option<&'static str> {
    let is_known_rate =
        Bitrate::ALL.iter().any(|rate| f64::from(rate.per_second()) == setting.value() * 100_000.0);
    Some(match setting.item() {
        Item::Gim(gim::Item::CanId) => t!("gim-warn-id"),
        Item::Gim(gim::Item::HostId) => t!("gim-warn-host-id"),
        Item::Gim(gim::Item::CanBitrate) if is_known_rate => t!("gim-warn-bitrate"),
        Item::Gim(gim::Item::CanBitrate) => t!("gim-warn-odd-bitrate"),
        Item::Gim(gim::Item::CanProtocol) if setting.value() != 0.0 => t!("gim-warn-mit"),
        Item::Gim(gim::Item::ZeroPosition) => t!("gim-warn-zero"),
        Item::Gim(item) if item.needs_reboot() => t!("gim-warn-reboot"),
        Item::Gdz(gdz::Item::Address) => t!("gdz-warn-address"),
        Item::Gdz(gdz::Item::SerialRate | gdz::Item::CanRate) => t!("gdz-warn-rate"),
        Item::Gdz(gdz::Item::Canopen) if setting.value() != 0.0 => t!("gdz-warn-canopen"),
        Item::Gdz(item) if item.block() == gdz::Block::Loops => t!("gdz-warn-loops"),
        item @ Item::Gdz(_) if item.is_individual() && !item.cuts_link() => t!("gdz-warn-encoder"),
        _ => return None,
    })
}

/// What to know before these settings are written for good. The automatic backup will lack `unread`.
pub fn write_consequence(id: Address, settings: &[Setting], unread: &[Item]) -> String {
    let named = |setting: &Setting| assignment(setting.item(), setting.value());
    let list = settings.iter().map(named).collect::<Vec<_>>().join("; ");
    let mut warnings = Vec::from_iter(settings.iter().filter_map(warning).map(String::from));
    warnings.dedup();
    let sentences = [t!("gim-write-consequence", id, list)].into_iter().chain(warnings);
    sentences.chain([backup_promise(unread)]).collect::<Vec<_>>().join(" ")
}

/// What the automatic backup will hold.
pub fn backup_promise(unread: &[Item]) -> String {
    if unread.is_empty() {
        t!("gim-backup-first").into()
    } else {
        t!("gim-backup-first-without", items = items(unread))
    }
}

pub fn write_state(item: Item, state: WriteState) -> (String, Tone) {
    match state {
        WriteState::Waiting => (t!("gim-write-waiting").into(), Tone::Plain),
        WriteState::Sent => (t!("gim-write-sent").into(), Tone::Warning),
        WriteState::Verified => (t!("gim-write-verified").into(), Tone::Plain),
        WriteState::Declined(code) => {
            (t!("gim-write-declined", result = result(code)), Tone::Danger)
        }
        WriteState::Differs(read) => {
            (t!("gim-write-differs", value = value(item, read)), Tone::Danger)
        }
        WriteState::NotSent => (t!("gim-write-not-sent").into(), Tone::Warning),
    }
}

pub(super) fn writes_done(verified: usize, total: usize) -> (String, Tone) {
    match verified == total {
        true => (t!("gim-writes-done", total), Tone::Plain),
        false => (t!("gim-writes-incomplete", verified, total), Tone::Warning),
    }
}
