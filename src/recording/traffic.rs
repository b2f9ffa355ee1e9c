//! Frames in words.

use motorbench_link::gim::{Register, Request, reading_of};
use motorbench_link::sinus::{Control, Order, Reset, Write};
use motorbench_link::{Asked, Failure, Heard, Reading, Value};

use super::{Row, Said};
use crate::describe::{self, gim};
use crate::number::{self, with_unit};
use crate::text::{self, traffic as t};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter {
    All,
    Sent,
    Received,
    /// Whatever is sent and is no mere read.
    Commands,
    Errors,
}

impl Filter {
    pub const ALL: [Self; 5] =
        [Self::All, Self::Sent, Self::Received, Self::Commands, Self::Errors];

    pub fn label(self) -> &'static str {
        [t::all(), t::sent(), t::received(), t::commands(), t::errors()][self as usize]
    }

    pub fn passes(self, row: &Row) -> bool {
        match (self, &row.said) {
            (Self::All, _) | (Self::Sent, Said::Request(_)) | (Self::Received, Said::Reply(_)) => {
                true
            }
            (Self::Commands, Said::Request(asked)) => !is_read(*asked),
            (Self::Errors, Said::Reply(heard)) => {
                matches!(heard, Some(Heard::Failed(_) | Heard::Declined(_)))
            }
            _ => false,
        }
    }
}

fn is_read(asked: Asked) -> bool {
    use Request::{Faults, Indicator, Retrieve, RetrieveGain, Version};
    matches!(
        asked,
        Asked::Other
            | Asked::Sinus(Order::Status)
            | Asked::Spc2200 { command: 0, .. }
            | Asked::Gim(_, Retrieve(_) | RetrieveGain(_) | Version | Faults | Indicator(_))
    )
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}

pub fn value(reading: Reading, value: Value) -> String {
    match value {
        Ok(value) => with_unit(&number::format(value, reading.decimals()), reading.unit()),
        Err(absence) => describe::absence(absence),
    }
}

pub fn register(register: Register) -> &'static str {
    match register {
        Register::Version => t::version(),
        Register::Item(item) => gim::item(item),
        Register::Gain(gain) => gim::gain(gain),
    }
}

pub fn register_value(register: Register, value: f64) -> String {
    if let Register::Item(item) = register {
        gim::value(item, value)
    } else {
        number::localise(value.to_string())
    }
}

pub fn meaning(said: &Said) -> String {
    match said {
        Said::Request(Asked::Other) => t::other().into(),
        Said::Request(Asked::Sinus(order)) => sinus_order(*order),
        Said::Request(Asked::Spc2200 { command: 126, .. }) => text::spc2200::synchronise().into(),
        Said::Request(Asked::Spc2200 { command: 127, .. }) => t::emergency_stop().into(),
        Said::Request(Asked::Spc2200 { address, command: 3, step }) => {
            t::to(address, t::drive(step))
        }
        Said::Request(Asked::Spc2200 { address, command, .. }) => t::to(
            address,
            [t::status(), text::spc2200::setup(), t::stop()]
                .get(usize::from(*command))
                .unwrap_or(&"?"),
        ),
        Said::Request(Asked::Gim(id, request)) => t::to(id, gim_request(*request)),
        Said::Reply(None) => t::unasked().into(),
        Said::Reply(Some(heard)) => reply(heard),
    }
}

fn reply(heard: &Heard) -> String {
    match heard {
        Heard::Readings { values, faults, .. } if values.is_empty() && faults.is_empty() => {
            t::no_fault().into()
        }
        Heard::Readings { values, faults, .. } => {
            let values = values.iter().map(|(reading, shown)| {
                format!("{} {}", describe::reading(*reading), value(*reading, *shown))
            });
            faults
                .iter()
                .map(|fault| fault.code.clone())
                .chain(values)
                .collect::<Vec<_>>()
                .join(", ")
        }
        Heard::Register { register: read, value, .. } => {
            format!(
                "{} = {}",
                register(*read),
                value.map_or_else(|| "–".into(), |value| register_value(*read, value))
            )
        }
        Heard::Acknowledgement => t::acknowledged().into(),
        Heard::Declined(code) => text::gim::declined(gim::result(*code)),
        Heard::Failed(Failure::Silence) => t::no_reply().into(),
        Heard::Failed(Failure::Echo) => t::only_echo().into(),
        Heard::Failed(Failure::Noise) => t::garbage().into(),
        Heard::Failed(Failure::Damaged) => t::damaged().into(),
        Heard::Failed(Failure::Nack | Failure::Adapter) => t::rejected().into(),
        Heard::Failed(Failure::TooShort { .. } | Failure::TooLong { .. }) => {
            t::wrong_length().into()
        }
    }
}

fn sinus_order(order: Order) -> String {
    match order {
        Order::Status => t::status().into(),
        Order::Take(Control::Servo(signal)) => t::servo(signal.get()),
        Order::Take(Control::Panel(panel)) => {
            let switches = [
                (panel.reverse, text::sinus::reverse()),
                (panel.parking_brake, text::sinus::brake()),
            ];
            let state = if panel.running { text::sinus::start() } else { t::stop() };
            let set: Vec<_> = [state]
                .into_iter()
                .chain(switches.iter().filter(|switch| switch.0).map(|switch| switch.1))
                .collect();
            t::panel(set.join(", "), number::format(panel.speed.share_of(100.0), 1))
        }
        Order::Release(_) => text::sinus::release().into(),
        Order::Write(Write::Offset(offset)) => text::sinus::offset_of(offset.get()),
        Order::Write(Write::Reset(Reset::ClearErrors)) => text::sinus::clear_errors().into(),
        Order::Write(Write::Reset(Reset::Reboot)) => text::sinus::reboot().into(),
    }
}

fn gim_request(request: Request) -> String {
    match request {
        Request::Modify(setting) => {
            t::write(gim::item(setting.item()), gim::value(setting.item(), setting.value()))
        }
        Request::ModifyGain(gain, value) => t::write(gim::gain(gain), value),
        Request::Retrieve(item) => t::read(gim::item(item)),
        Request::RetrieveGain(gain) => t::read(gim::gain(gain)),
        Request::Indicator(indicator) => t::read(describe::reading(reading_of(indicator))),
        Request::Version => t::read(t::version()),
        Request::Faults => t::read(text::faults::title()),
        Request::Control(mode, target, duration) => {
            t::control(gim::mode(mode), target, crate::text::unit(mode.unit()), duration.get())
        }
        Request::StartMotor => t::start_motor().into(),
        Request::StopMotor => text::gim::stop().into(),
        Request::StopControl => t::stop_control().into(),
        Request::AcknowledgeFaults => text::gim::acknowledge().into(),
        Request::ResetConfiguration => text::gim::reset().into(),
        Request::RefreshConfiguration => text::gim::refresh().into(),
        Request::Calibrate(_) => text::gim::calibration().into(),
        Request::EnterUpdater => text::gim::updater().into(),
        _ => t::other().into(),
    }
}
