//! The GDZ and the ODrive-style drivers.

use motorbench_link::actuator::{GearRatio, Mode};
use motorbench_link::configuration::Item;
use motorbench_link::geared::{
    Activity, Asked, Detail, DriverState, Gain, Identity, Notice, Order, Request,
};
use motorbench_link::{Reading, WriteOutcome, gdz, odrive};

use super::gim;
use crate::describe::run::amount;
use crate::describe::write::write_outcome;
use crate::describe::{Tone, configuration, reading};
use crate::diagnosis::{Problem, Topic};
use crate::number::localise;
use crate::{label, t};

pub fn gain(gain: Gain) -> &'static str {
    label("gain", gain.name())
}

pub fn gear_ratio(ratio: GearRatio) -> String {
    localise(ratio.get().to_string())
}

/// A ratio that is too high makes the shaft turn faster than it is shown. A GDZ has one stored, which
/// holds if it counts at the rotor.
pub fn ratio_doubt(driver: &DriverState) -> Option<String> {
    let (_, stored) = driver.contents.iter().find(|(item, _)| *item == gdz::Item::GearRatio)?;
    let (given, stored) = (driver.gear_ratio?, stored.value()?);
    (stored > 1.0 && ![1.0, stored].contains(&given.get()))
        .then(|| t!("geared-ratio-doubt", ratio = gear_ratio(given), stored))
}

pub fn identity(identity: Identity) -> String {
    let dotted = |[major, minor, patch]: [u8; 3]| format!("{major}.{minor}.{patch}");
    match identity {
        Identity::Gdz(version) => t!(
            "gdz-identity",
            firmware = version.application.to_string(),
            board = version.hardware.to_string()
        ),
        Identity::SteadyWin { firmware: Some(firmware), .. } => {
            t!("odrive-steadywin", firmware = dotted(firmware))
        }
        Identity::SteadyWin { .. } => t!("odrive-steadywin-unnumbered").into(),
        Identity::Odrive06(firmware) => t!("odrive-genuine", firmware = dotted(firmware)),
        Identity::Odrive05 => t!("odrive-genuine-or-early").into(),
    }
}

pub fn activity(activity: Activity) -> String {
    match activity {
        Activity::Off => t!("geared-off").into(),
        Activity::Controlling(None) => t!("geared-on").into(),
        Activity::Controlling(Some(mode)) => t!("geared-on-in", mode = gim::mode(mode)),
        Activity::Calibrating => t!("geared-calibrating").into(),
        Activity::Homing => t!("geared-homing").into(),
        Activity::Other(number) => t!("geared-other-state", number),
    }
}

pub fn order(order: Order) -> &'static str {
    match order {
        Order::ClearFaults => t!("faults-clear"),
        Order::Calibrate => t!("geared-calibrate"),
        Order::SaveGains => t!("geared-save-gains"),
        Order::Restart => t!("geared-restart"),
        Order::Reset => t!("gim-reset"),
        Order::Renumber(_) => t!("odrive-renumber"),
    }
}

pub fn shared_bus() -> Problem {
    Topic::OtherProtocol.problem(t!("geared-shared-bus"))
}

pub(super) fn silence(bus: &Detail) -> Option<Problem> {
    bus.is_shared.then(shared_bus)
}

pub(super) fn notice(notice: Notice) -> (String, Tone) {
    let message = match notice {
        Notice::Identified(driver) => return (identity(driver) + ".", Tone::Plain),
        Notice::ScanDone { found } => return gim::scan_done(found),
        Notice::Moved { from } => return (t!("gim-moved", from), Tone::Plain),
        Notice::Ordered(ordered, WriteOutcome::Done) => {
            return (t!("geared-done", what = order(ordered)), Tone::Plain);
        }
        Notice::Ordered(ordered, outcome) => return write_outcome(order(ordered), outcome),
        Notice::WritesDone { verified, total } => {
            return configuration::writes_done(verified, total);
        }
        Notice::BrokenOff(ordered) => t!("geared-broken-off", what = order(ordered)),
        Notice::LeftAlone => t!("gim-left-alone").into(),
        Notice::Unrated(_) => t!("gdz-unrated").into(),
        Notice::NotIdle => t!("odrive-not-idle").into(),
        Notice::DidNotStart => t!("odrive-did-not-start").into(),
        Notice::PositionUnclear => t!("geared-position-unclear").into(),
        Notice::NoTimeout => t!("odrive-no-timeout").into(),
        Notice::TargetRepeated => t!("gim-target-repeated").into(),
        Notice::Holding(pause) => gim::holding(pause).into(),
        Notice::BusShared => shared_bus().text,
        Notice::GainDiffers(differing) => t!("gim-gain-differs", gain = gain(differing)),
        Notice::GainNeeded(needed) => t!("odrive-gain-needed", gain = gain(needed)),
        Notice::IdTaken(id) => t!("gim-id-taken", id),
    };
    (message, Tone::Warning)
}

fn read(what: &str) -> String {
    t!("traffic-read", what)
}

fn set(what: &str) -> String {
    t!("traffic-set", what)
}

fn block(block: gdz::Block) -> &'static str {
    match block {
        gdz::Block::Motor => t!("gim-group-motor"),
        gdz::Block::Loops => t!("gdz-group-loops"),
        gdz::Block::Settings => t!("gim-section-configuration"),
    }
}

fn of_gdz(request: gdz::Request) -> String {
    use gdz::Request::*;
    let item = |item| configuration::item(Item::Gdz(item));
    match request {
        Version => read(t!("traffic-version")),
        Status => t!("traffic-status").into(),
        Current => read(reading(Reading::CurrentQ)),
        Speed => read(reading(Reading::Speed)),
        Angle => read(reading(Reading::Position)),
        ClearFaults => order(Order::ClearFaults).into(),
        Off => t!("traffic-stop-motor").into(),
        Restart => order(Order::Restart).into(),
        Follow(_) => set(t!("traffic-target")),
        CurrentRamp(_) | SpeedRamp(_) => set(t!("traffic-ramp")),
        TopSpeed(_) => set(item(gdz::Item::TopSpeed)),
        Read(read_block) => read(block(read_block)),
        Store(record) => t!("traffic-store", what = block(record.block())),
        Apply(record) => set(block(record.block())),
        ReadItem(read_item) => read(item(read_item)),
        SetItem(setting) => t!(
            "traffic-write",
            what = item(setting.item()),
            value = configuration::value(Item::Gdz(setting.item()), setting.value())
        ),
        Calibrate => t!("gim-calibration").into(),
        Reset => order(Order::Reset).into(),
        ZeroHere => t!("joint-zero").into(),
        _ => t!("traffic-other").into(),
    }
}

fn of_odrive(request: odrive::Request) -> String {
    use odrive::Request::*;
    use odrive::{Control, Query, State};
    match request {
        Ask(Query::Version) => read(t!("traffic-version")),
        Ask(Query::Estimates) => read(reading(Reading::Speed)),
        Ask(Query::Count) => read(reading(Reading::RotorAngle)),
        Ask(Query::Current) => read(reading(Reading::CurrentQ)),
        Ask(Query::Bus) => read(reading(Reading::Voltage)),
        Errors(_) => read(t!("faults-title")),
        Read(endpoint) => t!("traffic-read-endpoint", number = endpoint.number()),
        SetTimeout(millis) => t!("traffic-timeout", millis),
        SetState(State::Idle) => t!("traffic-stop-motor").into(),
        SetState(State::ClosedLoop) => t!("traffic-start-motor").into(),
        SetState(State::Calibration) => t!("gim-calibration").into(),
        SetControl(control) => {
            let mode = if control == Control::Speed { Mode::Speed } else { Mode::Position };
            t!("traffic-write", what = t!("drive-mode"), value = gim::mode(mode))
        }
        Position(_) | Speed(_) => set(t!("traffic-target")),
        NoTorque => t!("traffic-write", what = gim::mode(Mode::Torque), value = 0),
        Limits { speed, current } => t!("traffic-limits", speed, current),
        PositionGain(_) | SpeedGains(..) => set(t!("gim-gains")),
        ClearErrors => order(Order::ClearFaults).into(),
        Restart => order(Order::Restart).into(),
        SetNode(node) => t!("traffic-write", what = t!("gim-id"), value = node.get()),
        Save => t!("traffic-store", what = t!("gim-section-configuration")),
        _ => t!("traffic-other").into(),
    }
}

pub(super) fn request(asked: Asked) -> String {
    match (asked.demand, asked.request) {
        (Some(demand), _) => t!(
            "traffic-write",
            what = reading(demand.channel.reading()),
            value = amount(demand.value, demand.channel.unit())
        ),
        (_, Request::Gdz(request)) => of_gdz(request),
        (_, Request::Odrive(request)) => of_odrive(request),
    }
}
