//! What a driver answers, on either kind of line.

use super::{Block, Item, Record, TURN};
use crate::frame::field;

/// What the firmware says about itself. The maker does not say how to read the numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Version {
    /// Of the firmware.
    pub application: u16,
    /// The code of the board.
    pub hardware: u16,
    /// Only RS485 tells it.
    pub serial_number: Option<[u8; 12]>,
}

impl Version {
    pub(super) fn decode(data: &[u8]) -> Option<Self> {
        Some(Self {
            application: u16::from_le_bytes(field(data, 2)?),
            hardware: u16::from_le_bytes(field(data, 4)?),
            serial_number: field(data, 10),
        })
    }
}

/// What the driver controls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// The motor has no power.
    Off,
    /// A voltage.
    Voltage,
    /// Iq.
    Current,
    /// The speed.
    Speed,
    /// The position.
    Position,
    /// A mode that the manual does not have.
    Other(u8),
}

/// The supply and the state.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Status {
    /// In V.
    pub voltage: f64,
    /// From the supply, in A.
    pub bus_current: f64,
    /// In °C.
    pub temperature: f64,
    /// What the driver controls.
    pub mode: Mode,
    /// Bit 0 is the voltage, 1 the current, 2 the temperature, 3 the encoder, 5 the link, 6 the
    /// hardware and 7 the software.
    pub faults: u8,
}

impl Status {
    /// On RS485 one more byte stands between the mode and the faults.
    pub(super) fn decode(data: &[u8]) -> Option<Self> {
        let &[volts_low, volts_high, amps_low, amps_high, celsius, mode, .., faults] = data else {
            return None;
        };
        let modes = [Mode::Off, Mode::Voltage, Mode::Current, Mode::Speed, Mode::Position];
        Some(Self {
            voltage: f64::from(u16::from_le_bytes([volts_low, volts_high])) / 100.0,
            // The manual has no sign here, but 328 A or more can only be a current that flows back.
            bus_current: f64::from(i16::from_le_bytes([amps_low, amps_high])) / 100.0,
            temperature: celsius.into(),
            mode: modes.get(usize::from(mode)).copied().unwrap_or(Mode::Other(mode)),
            faults,
        })
    }
}

/// On RS485 a reply has all of these, and on CAN one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Measurement {
    /// The angle in turns, over all turns since the driver was switched on.
    pub turns: Option<f64>,
    /// In rpm.
    pub speed: Option<f64>,
    /// Iq, in A.
    pub current: Option<f64>,
    /// The supply and the state.
    pub status: Option<Status>,
}

fn scaled(data: &[u8], at: usize, per_unit: f64) -> Option<f64> {
    Some(f64::from(i32::from_le_bytes(field(data, at)?)) / per_unit)
}

pub(super) fn turns(data: &[u8], at: usize) -> Option<f64> {
    scaled(data, at, TURN)
}

pub(super) fn rpm(data: &[u8], at: usize) -> Option<f64> {
    scaled(data, at, 100.0)
}

pub(super) fn amperes(data: &[u8], at: usize) -> Option<f64> {
    scaled(data, at, 1000.0)
}

/// What a driver has sent.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Reply {
    /// The versions.
    Version(Version),
    /// The answer to a reading, a target or [`Request::Off`](super::Request::Off).
    Measured(Measurement),
    /// A whole block.
    Record(Record),
    /// One item on CAN. `None` is no number.
    Item(Item, Option<f64>),
    /// What CAN has of the motor's data.
    Motor(Record),
    /// Any other acknowledgement.
    Done,
}

impl Reply {
    /// The settings in it. From protocol 3.09 on, CAN has neither the pole pairs nor the ratio.
    pub fn values(self) -> impl Iterator<Item = (Item, Option<f64>)> {
        Item::ALL.iter().filter_map(move |&item| match self {
            Self::Record(record) if item.block() == record.block() => {
                Some((item, record.value(item)))
            }
            Self::Motor(record) if item.block() == Block::Motor => {
                let value = record.value(item);
                (item == Item::TorqueConstant || value != Some(0.0)).then_some((item, value))
            }
            Self::Item(read, value) if read == item => Some((item, value)),
            _ => None,
        })
    }
}
