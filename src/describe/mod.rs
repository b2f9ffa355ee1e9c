//! Puts what the link reports into words.

pub mod gim;
pub mod results;
pub mod run;
mod sinus;
mod spc2200;

use motorbench_link::slr::{SensorKind, SensorSetting};
use motorbench_link::{
    Absence, Address, DriveState, Fault, Notice, PortId, Reading, Refusal, Severity, StopReason,
    WriteOutcome,
};

use crate::number::{NumberError, Range, localise, with_unit};
use crate::recording::{Note, Tape};
use crate::text;

/// How much a message should stand out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Warning,
    Danger,
}

impl Tone {
    pub fn class(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Warning => "warning",
            Self::Danger => "danger",
        }
    }
}

pub fn reading(reading: Reading) -> &'static str {
    text::label("reading", reading.name())
}

pub fn absence(absence: Absence) -> String {
    use text::absence as t;
    match absence {
        Absence::NoValue => t::no_value().into(),
        Absence::NotFitted => t::not_fitted().into(),
        Absence::NeedsVoltageClass => t::needs_voltage_class().into(),
        Absence::NotReported => t::not_reported().into(),
        Absence::Unsupported => t::unsupported().into(),
        Absence::MotorOff => t::motor_off().into(),
        Absence::Declined => t::declined().into(),
        Absence::NeedsSensor => t::needs_sensor().into(),
        Absence::SensorShorted => t::sensor_shorted().into(),
        Absence::SensorOpen => t::sensor_open().into(),
        Absence::FloatOrderUnknown => t::float_order_unknown().into(),
        Absence::InvalidSignal(width) => t::invalid_signal(width),
        Absence::RawWord(word) => t::raw_word(format!("0x{word:04X}")),
    }
}

/// `part` is `title`, `cause` or `remedy`.
pub fn fault(fault: &Fault, part: &str) -> &'static str {
    let message = |code: &str| text::lookup(&format!("fault.{code}.{part}"));
    message(&fault.code).or_else(|| message("undocumented")).unwrap_or_default()
}

pub fn severity(severity: Severity) -> (&'static str, Tone) {
    use text::severity as t;
    match severity {
        Severity::Unknown => (t::unknown(), Tone::Warning),
        Severity::Limiting => (t::limiting(), Tone::Warning),
        Severity::Retrying => (t::retrying(), Tone::Danger),
        Severity::CutOff => (t::cut_off(), Tone::Danger),
        Severity::SwitchedOff => (t::switched_off(), Tone::Danger),
    }
}

pub fn drive_state(state: DriveState) -> (&'static str, Tone) {
    use text::state as t;
    match state {
        DriveState::Watching => (t::watching(), Tone::Plain),
        DriveState::Stopped => (t::stopped(), Tone::Plain),
        DriveState::Stopping => (t::stopping(), Tone::Warning),
        DriveState::Armed => (t::armed(), Tone::Warning),
        DriveState::StopUnconfirmed => (t::stop_unconfirmed(), Tone::Danger),
    }
}

pub fn stop_reason(reason: StopReason) -> &'static str {
    use text::stop as t;
    match reason {
        StopReason::User => t::user(),
        StopReason::Single => t::single(),
        StopReason::Disconnecting => t::disconnecting(),
        StopReason::LeavingPage => t::leaving_page(),
        StopReason::TabHidden => t::tab_hidden(),
        StopReason::PageSilent => t::page_silent(),
        StopReason::Slept => t::slept(),
        StopReason::WorkerCrashed => t::worker_crashed(),
        StopReason::LinkLost => t::link_lost(),
        StopReason::SwitchedOff => t::switched_off(),
        StopReason::Rejected => t::rejected(),
        StopReason::LimitBroken => t::limit_broken(),
        StopReason::Releasing => t::releasing(),
        StopReason::Guard => t::guard(),
        StopReason::RunFault => t::run_fault(),
        StopReason::CutOff => t::cut_off(),
        StopReason::Restarted => t::restarted(),
        StopReason::NotFollowing => t::not_following(),
    }
}

pub fn number_error(error: NumberError, range: &Range) -> String {
    use text::number as t;
    let (min, max) = (range.format(range.min), with_unit(&range.format(range.max), range.unit));
    match error {
        NumberError::Empty | NumberError::NotANumber => t::not_a_number(min, max),
        NumberError::Ambiguous { as_thousands, as_decimal } => {
            let decimal =
                Some(as_decimal.to_string()).filter(|text| range.parse(text) != Err(error));
            t::ambiguous(
                as_thousands,
                localise(decimal.unwrap_or_else(|| format!("{as_decimal}0"))),
            )
        }
        NumberError::WrongUnit => t::wrong_unit(min, max),
        NumberError::OutOfRange => t::out_of_range(min, max),
        NumberError::BetweenSteps => {
            t::between_steps(with_unit(&range.format(range.step), range.unit))
        }
    }
}

fn refusal(refusal: Refusal) -> String {
    use text::refusal as t;
    match refusal {
        Refusal::NotArmed => t::not_armed().into(),
        Refusal::WhileArmed => t::while_armed().into(),
        Refusal::NotAnswering => t::not_answering().into(),
        Refusal::SwitchedOff => t::switched_off().into(),
        Refusal::StopUnconfirmed => t::stop_unconfirmed().into(),
        Refusal::Busy => t::busy().into(),
        Refusal::StillTurning => t::still_turning().into(),
        Refusal::BrakeIsOn => t::brake_is_on().into(),
        Refusal::BeyondLimit => t::beyond_limit().into(),
        Refusal::Unsupported => t::unsupported().into(),
        Refusal::OtherMode => t::other_mode().into(),
        Refusal::WatchOnly => t::watch_only().into(),
        Refusal::CutOff => t::cut_off().into(),
        Refusal::Unsteady => t::unsteady().into(),
        Refusal::OutOfRange(range) => text::number::out_of_range(range.min, range.max),
    }
}

fn write_outcome(what: &str, outcome: WriteOutcome) -> (String, Tone) {
    use text::write as t;
    match outcome {
        WriteOutcome::Done => (t::done(what), Tone::Plain),
        WriteOutcome::Rejected => (t::rejected(what), Tone::Warning),
        WriteOutcome::Unknown => (t::unknown(what), Tone::Warning),
        WriteOutcome::NotSent => (t::not_sent(what), Tone::Warning),
    }
}

pub fn notice(notice: &Notice) -> (String, Tone) {
    use text::event as t;
    match notice {
        Notice::Answering => (t::answering().into(), Tone::Plain),
        Notice::FellSilent => (t::fell_silent().into(), Tone::Danger),
        Notice::PortBack => (t::port_back().into(), Tone::Plain),
        Notice::Detected(family) => {
            (t::detected(text::label("device", family.name())), Tone::Plain)
        }
        Notice::PortLost => (t::port_lost().into(), Tone::Danger),
        Notice::FaultRaised(raised) => {
            (t::fault_raised(fault(raised, "title"), &raised.code), severity(raised.severity).1)
        }
        Notice::FaultCleared(cleared) => {
            (t::fault_cleared(fault(cleared, "title"), &cleared.code), Tone::Plain)
        }
        Notice::Armed => (t::armed().into(), Tone::Plain),
        Notice::Stopping(reason) => (stop_reason(*reason).into(), Tone::Plain),
        Notice::StopConfirmed => (t::stop_confirmed().into(), Tone::Plain),
        Notice::StopUnconfirmed => (t::stop_unconfirmed().into(), Tone::Danger),
        Notice::StillMoving => (t::still_moving().into(), Tone::Danger),
        Notice::Refused(cause) => (refusal(*cause), Tone::Warning),
        Notice::RunStarted => (text::run::started().into(), Tone::Plain),
        Notice::RunEnded(ending) => run::ending(ending),
        Notice::GuardTripped(trip) => run::trip(*trip),
        Notice::Sinus(notice) => sinus::notice(*notice),
        Notice::Gim(notice) => gim::notice(*notice),
        Notice::Spc2200(notice) => spc2200::notice(*notice),
    }
}

pub fn sensor(sensor: SensorSetting) -> String {
    use text::slr as t;
    match (sensor.kind, sensor.beta.zip(sensor.r25)) {
        (SensorKind::Kty1a, _) => t::kty1a().into(),
        (SensorKind::Kty1b, _) => t::kty1b().into(),
        (SensorKind::Ntc, Some((beta, r25))) => t::ntc_with(beta, r25),
        (SensorKind::Ntc, None) => t::ntc().into(),
    }
}

pub fn note(note: &Note) -> (String, Tone) {
    match note {
        Note::Event { notice: event, .. } => notice(event),
        Note::Setpoint { value, unit, .. } => (
            text::recording::setpoint(with_unit(
                &localise(((value * 1000.0).round() / 1000.0).to_string()),
                unit,
            )),
            Tone::Plain,
        ),
        Note::Port(_) => (String::new(), Tone::Plain),
    }
}

/// Names a port of a recording, or one controller on it.
pub fn place(tape: &Tape, port: PortId, address: Option<Address>) -> String {
    let Some(log) = tape.ports.get(&port.0) else { return String::new() };
    let device = log
        .note
        .device
        .map_or(text::port::unknown_device(), |family| text::label("device", family.name()));
    let address =
        address.filter(|_| log.note.profile().is_some_and(|profile| profile.addresses().is_some()));
    let name = address.map_or_else(
        || device.into(),
        |address| text::alarm::on_bus(log.note.name(address).unwrap_or(device), address),
    );
    if tape.ports.len() > 1 { text::port::on_port(name, log.number) } else { name }
}
