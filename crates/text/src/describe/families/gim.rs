use motorbench_link::actuator::Mode;
use motorbench_link::configuration::Item::Gim;
use motorbench_link::gim::{
    Absent, Contact, Detail, Gain, Item, Mistake, Notice, Order, OtherProtocol, Register, Request,
    ResultCode, reading_of,
};
use motorbench_link::{Pause, Via};

use crate::describe::configuration::{self, result};
use crate::describe::run::amount;
use crate::describe::write::write_outcome;
use crate::describe::{Tone, reading};
use crate::diagnosis::{Problem, Topic};
use crate::{label, number, t};

pub fn via(via: Via) -> &'static str {
    match via {
        Via::Rs485 => t!("gim-via-rs485"),
        Via::Slcan => t!("gim-via-slcan"),
        Via::UsbCan => t!("gim-via-usbcan"),
        Via::SocketCan => t!("gim-via-socketcan"),
    }
}

pub fn mode(mode: Mode) -> &'static str {
    match mode {
        Mode::Speed => t!("gim-speed"),
        Mode::Position => t!("gim-position"),
        Mode::Torque => t!("gim-torque"),
    }
}

fn item(item: Item) -> &'static str {
    configuration::item(Gim(item))
}

fn value(item: Item, value: f64) -> String {
    configuration::value(Gim(item), value)
}

pub fn gain(gain: Gain) -> &'static str {
    label("gain", gain.default_item().name())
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

pub(super) fn scan_done(count: usize) -> (String, Tone) {
    match count {
        0 => (t!("gim-scan-empty").into(), Tone::Warning),
        _ => (t!("gim-scan-done", count), Tone::Plain),
    }
}

pub(super) fn holding(pause: Pause) -> &'static str {
    match pause {
        Pause::Hidden => t!("gim-holding-hidden"),
        Pause::HiddenForLong => t!("gim-holding-hidden-for-long"),
    }
}

pub(super) fn notice(notice: Notice) -> (String, Tone) {
    let message = match notice {
        Notice::ScanDone { found } => return scan_done(found),
        Notice::Moved { from } => return (t!("gim-moved", from), Tone::Plain),
        Notice::Ordered(Order::EnterUpdater, motorbench_link::WriteOutcome::Done) => {
            t!("gim-in-updater").into()
        }
        Notice::Ordered(ordered, outcome) => return write_outcome(order(ordered), outcome),
        Notice::WritesDone { verified, total } => {
            return configuration::writes_done(verified, total);
        }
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
        Notice::Holding(pause) => holding(pause).into(),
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

pub(super) fn register(register: Register) -> &'static str {
    match register {
        Register::Version => t!("traffic-version"),
        Register::Item(item) => self::item(item),
        Register::Gain(gain) => self::gain(gain),
    }
}

pub(super) fn register_value(register: Register, value: f64) -> String {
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
