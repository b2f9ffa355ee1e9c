use core::f64::consts::TAU;

use super::{Payload, Request};

/// Why a driver declined. The maker documents 1 to 7, and 11.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[error("the driver declined with result code {0:#04X}")]
pub struct ResultCode(pub u8);

impl ResultCode {
    /// Whether the firmware does not know the command or the item.
    pub fn is_unsupported(self) -> bool {
        matches!(self.0, 2 | 3 | 5)
    }
}

/// What a driver says when it has carried out a request.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Answer {
    /// The reply has no data.
    Done,
    /// An item, a gain, an indicator or the version. `None` stands for NaN or infinity.
    Value(Option<f64>),
    /// One bit for each fault.
    Faults(u8),
    /// To a control command.
    Feedback(Feedback),
}

/// The state of the shaft when a control command arrived.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Feedback {
    /// In °C: of the motor or the board, whichever is hotter.
    pub temperature: f64,
    /// In rad. It wraps at ±12.5.
    pub position: f64,
    /// In rpm, to within 0.3.
    pub speed: f64,
    /// In A. Times the driver's torque constant and gear ratio, it is the torque.
    pub current: f64,
}

impl Feedback {
    /// The distance, in rad, after which [`position`](Self::position) repeats.
    pub const WRAP: f64 = 25.0;

    fn decode([_, _, temperature, low, high, st0, st1, st2]: Payload) -> Self {
        let speed = u16::from(st0) << 4 | u16::from(st1 >> 4);
        let torque = u16::from(st1 & 15) << 8 | u16::from(st2);
        Self {
            temperature: temperature.cast_signed().into(),
            position: f64::from(u16::from_le_bytes([low, high])) * Self::WRAP / 65535.0 - 12.5,
            speed: (f64::from(speed) * 130.0 / 4095.0 - 65.0) * 60.0 / TAU,
            current: f64::from(torque) * 450.0 / 4095.0 - 225.0,
        }
    }
}

impl Request {
    /// Reads `reply`, or returns `None` if it is about another command or item.
    ///
    /// A reply can equal its request, so drop an adapter's echo first.
    pub fn read_reply(self, reply: Payload) -> Option<Result<Answer, ResultCode>> {
        // A reply repeats the start of its request, and the result code follows.
        let repeated = match self {
            Self::Modify(_) | Self::Retrieve(_) => 3,
            Self::ModifyGain(..)
            | Self::RetrieveGain(_)
            | Self::Indicator(_)
            | Self::Calibrate(_) => 2,
            Self::EnterUpdater => return None,
            _ => 1,
        };
        let sent = self.payload();
        // The maker's text has a calibration answered under the code of another command.
        let names_command = reply[0] == sent[0] || (sent[0], reply[0]) == (0xB5, 0xB4);
        if !names_command || reply[1..repeated] != sent[1..repeated] {
            return None;
        }
        let [_, _, _, _, data @ ..] = reply;
        Some(match (reply[repeated], self) {
            (code @ 1.., _) => Err(ResultCode(code)),
            (_, Self::Retrieve(item)) => Ok(Answer::Value(item.decode(data))),
            (_, Self::RetrieveGain(_) | Self::Version) => {
                Ok(Answer::Value(Some(u32::from_le_bytes(data).into())))
            }
            (_, Self::Indicator(_)) => Ok(Answer::Value(float(data))),
            (_, Self::Faults) => Ok(Answer::Faults(reply[2])),
            (_, Self::Control(..)) => Ok(Answer::Feedback(Feedback::decode(reply))),
            _ => Ok(Answer::Done),
        })
    }
}

pub(super) fn float(data: [u8; 4]) -> Option<f64> {
    Some(f64::from(f32::from_le_bytes(data))).filter(|value| value.is_finite())
}
