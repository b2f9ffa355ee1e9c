use motorbench_backup::digits;
use motorbench_link::actuator::Mode;
use motorbench_link::gim::{
    Absent, Contact, Content, Detail, Gain, Item, Mistake, Notice, Order, OtherProtocol, Register,
    Request, ResultCode, Setting, WriteState, reading_of,
};
use motorbench_link::{Address, Bitrate, Pause, Via};

use crate::describe::run::amount;
use crate::describe::write::write_outcome;
use crate::describe::{Tone, reading};
use crate::diagnosis::{Problem, Topic};
use crate::number::{self, with_unit};
use crate::{label, lookup, t};

pub fn via(via: Via) -> &'static str {
    match via {
        Via::Rs485 => t!("gim-via-rs485"),
        Via::Slcan => t!("gim-via-slcan"),
        Via::UsbCan => t!("gim-via-usbcan"),
    }
}

pub fn mode(mode: Mode) -> &'static str {
    match mode {
        Mode::Speed => t!("gim-speed"),
        Mode::Position => t!("gim-position"),
        Mode::Torque => t!("gim-torque"),
    }
}

pub fn item(item: Item) -> &'static str {
    lookup(&format!("item-{}", item.name())).unwrap_or(item.name())
}

pub fn item_help(item: Item) -> Option<&'static str> {
    lookup(&format!("item-{}.help", item.name()))
}

pub fn items(items: &[Item]) -> String {
    items.iter().copied().map(item).collect::<Vec<_>>().join(", ")
}

pub fn gain(gain: Gain) -> &'static str {
    label("gain", gain.default_item().name())
}

pub fn value(item: Item, value: f64) -> String {
    with_unit(&digits(item, value).replace('-', "−"), item.unit())
}

pub fn result(code: ResultCode) -> String {
    let meaning = lookup(&format!("result-{}", code.0)).unwrap_or(t!("gim-result-unknown"));
    t!("gim-result", meaning, code = format!("{:#04x}", code.0))
}

pub(super) fn declined(code: u8) -> String {
    t!("gim-declined", result = result(ResultCode(code)))
}

pub fn other_protocol(protocol: OtherProtocol) -> Problem {
    Topic::OtherProtocol.problem(label("protocol", protocol.name()))
}

pub(super) fn silence(bus: &Detail) -> Option<Problem> {
    let protocol = bus.other_protocols.first().copied().map(other_protocol);
    protocol.or_else(|| contact(bus.actuators.first()?.contact).map(Problem::from))
}

/// Why a register has no value. `None` if it has one.
pub fn lack(content: Option<Content>) -> Option<String> {
    Some(match content {
        Some(Content::Value(_)) => return None,
        None => t!("gim-reading").into(),
        Some(Content::NotANumber) => t!("gim-not-a-number").into(),
        Some(Content::Unreadable) => t!("gim-unreadable").into(),
        Some(Content::Declined(code)) if code.is_unsupported() => t!("gim-unsupported").into(),
        Some(Content::Declined(code)) => result(code),
    })
}

pub fn contact(contact: Contact) -> Option<String> {
    Some(match contact {
        Contact::Verified | Contact::Seeking(None) => return None,
        Contact::Seeking(Some(Absent::Declines(code))) => {
            t!("gim-declines-probe", result = result(code))
        }
        Contact::Seeking(Some(Absent::NamesOtherId)) => t!("gim-names-other-id").into(),
        Contact::Seeking(Some(Absent::Claimed)) => t!("gim-claimed").into(),
        Contact::InUpdater => t!("gim-in-updater").into(),
        Contact::InMitProtocol => t!("gim-in-mit").into(),
    })
}

fn warning(setting: &Setting) -> Option<&'static str> {
    let is_known_rate =
        Bitrate::ALL.iter().any(|rate| f64::from(rate.per_second()) == setting.value() * 100_000.0);
    Some(match setting.item() {
        Item::CanId => t!("gim-warn-id"),
        Item::HostId => t!("gim-warn-host-id"),
        Item::CanBitrate if is_known_rate => t!("gim-warn-bitrate"),
        Item::CanBitrate => t!("gim-warn-odd-bitrate"),
        Item::CanProtocol if setting.value() != 0.0 => t!("gim-warn-mit"),
        Item::ZeroPosition => t!("gim-warn-zero"),
        item if item.needs_reboot() => t!("gim-warn-reboot"),
        _ => return None,
    })
}

/// What to know before these settings are written for good. The automatic backup will lack `unread`.
pub fn write_consequence(id: Address, settings: &[Setting], unread: &[Item]) -> String {
    let named = |setting: &Setting| {
        format!("{} = {}", item(setting.item()), value(setting.item(), setting.value()))
    };
    let list = settings.iter().map(named).collect::<Vec<_>>().join("; ");
    let warnings = settings.iter().filter_map(warning).map(String::from);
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

pub fn order(order: Order) -> &'static str {
    match order {
        Order::AcknowledgeFaults => t!("faults-clear"),
        Order::Refresh => t!("gim-refresh"),
        Order::Reset => t!("gim-reset"),
        Order::EnterUpdater => t!("gim-updater"),
    }
}

pub fn bitrate(per_second: u32) -> String {
    number::format(f64::from(per_second) / 1000.0, 0)
}

pub(super) fn notice(notice: Notice) -> (String, Tone) {
    let message = match notice {
        Notice::ScanDone { found: 0 } => t!("gim-scan-empty").into(),
        Notice::ScanDone { found } => return (t!("gim-scan-done", count = found), Tone::Plain),
        Notice::Moved { from } => return (t!("gim-moved", from), Tone::Plain),
        Notice::Ordered(Order::EnterUpdater, motorbench_link::WriteOutcome::Done) => {
            t!("gim-in-updater").into()
        }
        Notice::Ordered(ordered, outcome) => return write_outcome(order(ordered), outcome),
        Notice::WritesDone { verified, total } if verified == total => {
            return (t!("gim-writes-done", total), Tone::Plain);
        }
        Notice::WritesDone { verified, total } => t!("gim-writes-incomplete", verified, total),
        Notice::ForeignTraffic => t!("gim-foreign-traffic").into(),
        Notice::OldFirmware => t!("gim-old-firmware-refusal").into(),
        Notice::LeftAlone => t!("gim-left-alone").into(),
        Notice::Declined(code) => declined(code.0),
        Notice::PositionUnclear => t!("gim-position-unclear").into(),
        Notice::Unrated(unrated) => t!("gim-unrated", mode = mode(unrated)),
        Notice::IdTaken(id) => t!("gim-id-taken", id),
        Notice::ItemOutOfRange(refused, range) => {
            t!("gim-item-out-of-range", item = item(refused), min = range.min, max = range.max)
        }
        Notice::ThresholdsCrossed { under, over } => t!("gim-thresholds-crossed", under, over),
        Notice::Misheard(Mistake::Reset) => return (t!("gim-misheard-reset").into(), Tone::Danger),
        Notice::Misheard(Mistake::Setting) => {
            return (t!("gim-misheard-setting").into(), Tone::Danger);
        }
        Notice::Misheard(Mistake::Calibration) => {
            return (t!("gim-misheard-calibration").into(), Tone::Danger);
        }
        Notice::Misheard(mistake) => t!("gim-misheard", command = mistaken_command(mistake)),
        Notice::TargetRepeated => t!("gim-target-repeated").into(),
        Notice::Holding(Pause::Hidden) => t!("gim-holding-hidden").into(),
        Notice::Holding(Pause::HiddenForLong) => t!("gim-holding-hidden-for-long").into(),
        Notice::GainDiffers(differing) => t!("gim-gain-differs", gain = gain(differing)),
    };
    (message, Tone::Warning)
}

fn mistaken_command(mistake: Mistake) -> &'static str {
    match mistake {
        Mistake::Start => t!("traffic-start-motor"),
        Mistake::Stop => t!("traffic-stop-motor"),
        Mistake::Acknowledgement => t!("faults-clear"),
        Mistake::Calibration | Mistake::UnknownCalibration => t!("gim-calibration"),
        Mistake::Reset | Mistake::Setting => t!("gim-mistaken-setting"),
        Mistake::Target => t!("gim-mistaken-target"),
    }
}

/// In hexadecimal, as the maker names versions.
pub fn firmware(version: u32) -> String {
    t!("gim-firmware", version = format!("{version:#04x}"))
}

pub fn register(register: Register) -> &'static str {
    match register {
        Register::Version => t!("traffic-version"),
        Register::Item(item) => self::item(item),
        Register::Gain(gain) => self::gain(gain),
    }
}

pub fn register_value(register: Register, value: f64) -> String {
    if let Register::Item(item) = register {
        self::value(item, value)
    } else {
        number::localise(value.to_string())
    }
}

pub(super) fn request(request: Request) -> String {
    match request {
        Request::Modify(setting) => {
            t!(
                "traffic-write",
                what = self::item(setting.item()),
                value = self::value(setting.item(), setting.value())
            )
        }
        Request::ModifyGain(gain, value) => t!("traffic-write", what = self::gain(gain), value),
        Request::Retrieve(item) => t!("traffic-read", what = self::item(item)),
        Request::RetrieveGain(gain) => t!("traffic-read", what = self::gain(gain)),
        Request::Indicator(indicator) => t!("traffic-read", what = reading(reading_of(indicator))),
        Request::Version => t!("traffic-read", what = t!("traffic-version")),
        Request::Faults => t!("traffic-read", what = t!("faults-title")),
        Request::Control(mode, target, duration) => {
            let mode = Mode::from(mode);
            t!(
                "traffic-control",
                mode = self::mode(mode),
                target = amount(target.into(), mode.channel().unit()),
                duration = duration.get()
            )
        }
        Request::StartMotor => t!("traffic-start-motor").into(),
        Request::StopMotor => t!("traffic-stop-motor").into(),
        Request::StopControl => t!("traffic-stop-control").into(),
        Request::AcknowledgeFaults => t!("faults-clear").into(),
        Request::ResetConfiguration => t!("gim-reset").into(),
        Request::RefreshConfiguration => t!("gim-refresh").into(),
        Request::Calibrate(_) => t!("gim-calibration").into(),
        Request::EnterUpdater => t!("gim-updater").into(),
        _ => t!("traffic-other").into(),
    }
}
