use motorbench_link::gim::{
    Absent, Contact, Content, Gain, Item, Mode, Notice, Order, ResultCode, Via, WriteState,
};

use super::{Tone, write_outcome};
use crate::number::with_unit;
use crate::text::{self, gim as t};
use crate::{backup, number};

pub fn via(via: Via) -> &'static str {
    match via {
        Via::Rs485 => t::via_rs485(),
        Via::Slcan => t::via_slcan(),
        Via::UsbCan => t::via_usbcan(),
    }
}

pub fn mode(mode: Mode) -> &'static str {
    match mode {
        Mode::Speed => t::speed(),
        Mode::Position => t::position(),
        Mode::Torque => t::torque(),
    }
}

pub fn item(item: Item) -> &'static str {
    text::lookup(&format!("item.{}.label", item.name())).unwrap_or(item.name())
}

pub fn item_help(item: Item) -> Option<&'static str> {
    text::lookup(&format!("item.{}.help", item.name()))
}

pub fn items(items: &[Item]) -> String {
    items.iter().copied().map(item).collect::<Vec<_>>().join(", ")
}

pub fn gain(gain: Gain) -> &'static str {
    text::label("gain", gain.default_item().name())
}

pub fn value(item: Item, value: f64) -> String {
    with_unit(&backup::digits(item, value).replace('-', "−"), item.unit())
}

pub fn result(code: ResultCode) -> String {
    let meaning = text::lookup(&format!("result.{}", code.0)).unwrap_or(t::result_unknown());
    t::result(meaning, format!("{:#04x}", code.0))
}

/// Why a register has no value. `None` if it has one.
pub fn lack(content: Option<Content>) -> Option<String> {
    Some(match content {
        Some(Content::Value(_)) => return None,
        None => t::reading().into(),
        Some(Content::NotANumber) => t::not_a_number().into(),
        Some(Content::Unreadable) => t::unreadable().into(),
        Some(Content::Declined(code)) if code.is_unsupported() => t::unsupported().into(),
        Some(Content::Declined(code)) => result(code),
    })
}

pub fn contact(contact: Contact) -> Option<String> {
    Some(match contact {
        Contact::Verified | Contact::Seeking(None) => return None,
        Contact::Seeking(Some(Absent::Declines(code))) => t::declines_probe(result(code)),
        Contact::Seeking(Some(Absent::NamesOtherId)) => t::names_other_id().into(),
        Contact::Seeking(Some(Absent::Claimed)) => t::claimed().into(),
        Contact::InUpdater => t::in_updater().into(),
        Contact::InMitProtocol => t::in_mit().into(),
    })
}

pub fn write_state(item: Item, state: WriteState) -> (String, Tone) {
    match state {
        WriteState::Waiting => (t::write_waiting().into(), Tone::Plain),
        WriteState::Sent => (t::write_sent().into(), Tone::Warning),
        WriteState::Verified => (t::write_verified().into(), Tone::Plain),
        WriteState::Declined(code) => (t::write_declined(result(code)), Tone::Danger),
        WriteState::Differs(read) => (t::write_differs(value(item, read)), Tone::Danger),
        WriteState::NotSent => (t::write_not_sent().into(), Tone::Warning),
    }
}

pub fn order(order: Order) -> &'static str {
    match order {
        Order::AcknowledgeFaults => t::acknowledge(),
        Order::Refresh => t::refresh(),
        Order::Reset => t::reset(),
        Order::EnterUpdater => t::updater(),
    }
}

pub fn bitrate(per_second: u32) -> String {
    number::format(f64::from(per_second) / 1000.0, 0)
}

pub(super) fn notice(notice: Notice) -> (String, Tone) {
    let message = match notice {
        Notice::ScanDone { found: 0 } => t::scan_empty().into(),
        Notice::ScanDone { found } => return (t::scan_done(found), Tone::Plain),
        Notice::Moved { from } => return (t::moved(from), Tone::Plain),
        Notice::Ordered(Order::EnterUpdater, motorbench_link::WriteOutcome::Done) => {
            t::in_updater().into()
        }
        Notice::Ordered(ordered, outcome) => return write_outcome(order(ordered), outcome),
        Notice::WritesDone { verified, total } if verified == total => {
            return (t::writes_done(total), Tone::Plain);
        }
        Notice::WritesDone { verified, total } => t::writes_incomplete(verified, total),
        Notice::ForeignTraffic => t::foreign_traffic().into(),
        Notice::OldFirmware => t::old_firmware_refusal().into(),
        Notice::LeftAlone => t::left_alone().into(),
        Notice::Declined(code) => t::declined(result(code)),
        Notice::PositionUnclear => t::position_unclear().into(),
        Notice::Unrated(unrated) => t::unrated(mode(unrated)),
        Notice::IdTaken(id) => t::id_taken(id),
        Notice::GainDiffers(differing) => t::gain_differs(gain(differing)),
    };
    (message, Tone::Warning)
}
