//! The SinusLeistungsSteller SLR and mSLR. [`sinus`] describes the line.

use crate::sinus::{self, Control, Expected, Faults, ReplyError, Reset, Signal, temperature};
use crate::{Frame, sls};

const STATUS_COUNTER: u8 = 34;
/// Later firmware may add to a status, but one as long as the SLS's is taken to come from an SLS.
const STATUS: Expected = Expected::status(STATUS_COUNTER, sls::STATUS_COUNTER - 1);
const OVERRIDE_ACKNOWLEDGEMENT: Expected = Expected::status(5, STATUS_COUNTER - 1);

/// What a host can ask of an SLR.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Request {
    /// Only reads.
    Status,
    /// Drives the motor. The control panel is answered with a [`Status`], a servo override only
    /// with an acknowledgement.
    Take(Control),
    /// Ends a [`Take`](Self::Take) of the same kind, and hands the motor to the receiver.
    Release(Control),
    /// Clears errors or reboots.
    Reset(Reset),
}

impl Request {
    /// The bytes to send.
    pub fn encode(self) -> Frame {
        match self {
            Self::Status => sinus::request(sinus::STATUS_TAG, &[7]),
            Self::Take(control) => control.take(),
            Self::Release(control) => control.release(),
            Self::Reset(reset) => reset.encode(),
        }
    }

    /// What to wait for, with a [`ReplyBuffer`](sinus::ReplyBuffer).
    pub fn expected_reply(self) -> Expected {
        match self {
            Self::Take(Control::Servo(_)) | Self::Release(Control::Servo(_)) => {
                OVERRIDE_ACKNOWLEDGEMENT
            }
            Self::Reset(_) => Expected::RESET,
            _ => STATUS,
        }
    }
}

/// The byte order of the floats in a status. We read the maker's `f4 f3 f2 f1` as most significant
/// byte first (*unconfirmed*).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum FloatOrder {
    /// Big-endian.
    MostSignificantFirst,
    /// Little-endian.
    LeastSignificantFirst,
}

/// A temperature sensor. Its type is not part of any frame; the maker's tool shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sensor {
    /// Type 1a, shown as Beta 0: a KTY in series with 2 kΩ.
    Kty1a,
    /// Type 1b, shown as Beta 1: a KTY in series with 4.7 kΩ.
    Kty1b,
    /// Type 2: an NTC in series with 4.7 kΩ.
    Ntc {
        /// In K.
        beta: u16,
        /// Ω at 25 °C.
        r25: u32,
    },
}

/// Why a sensor gives no temperature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SensorError {
    /// An NTC reads 0.
    #[error("the sensor is shorted; check its leads")]
    Shorted,
    /// An NTC reads 255.
    #[error("the sensor is open; check that it is plugged in")]
    Open,
    /// No temperature gives this reading with this Beta and R25.
    #[error("the reading does not fit the sensor; check Beta and R25")]
    Impossible,
}

impl Sensor {
    /// Converts a raw reading to °C.
    ///
    /// # Errors
    /// If the reading stands for no temperature.
    pub fn celsius(self, raw: u8) -> Result<f64, SensorError> {
        match (self, raw) {
            (Self::Kty1a, _) => Ok(temperature::kty_2k0(raw)),
            (Self::Kty1b, _) => Ok(temperature::kty_4k7(raw)),
            (Self::Ntc { .. }, 0) => Err(SensorError::Shorted),
            (Self::Ntc { .. }, 255) => Err(SensorError::Open),
            (Self::Ntc { beta, r25 }, _) => {
                temperature::ntc(raw, beta.into(), r25.into()).ok_or(SensorError::Impossible)
            }
        }
    }
}

/// Everything an SLR reports.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Status {
    /// Of the power module, for [`Sensor::celsius`].
    pub temperature_raw: u8,
    /// Of the external sensor, which only some SLRs have.
    pub external_temperature_raw: u8,
    /// `T_F`, `U_F` and `C_F`.
    pub faults: Faults,
    /// The servo signal. The SLR has no bit for its validity.
    pub signal: Signal,
    floats: [[u8; 4]; 6],
}

/// The floats of a [`Status`]. `None` stands for NaN or infinity.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measurements {
    /// In V.
    pub battery_voltage: Option<f64>,
    /// In V.
    pub link_voltage: Option<f64>,
    /// In A. Not every SLR measures it.
    pub battery_current: Option<f64>,
    /// The current that makes torque, in A.
    pub current_q: Option<f64>,
    /// The current along the field, in A.
    pub current_d: Option<f64>,
    /// In rpm.
    pub speed: Option<f64>,
}

impl Status {
    /// Decodes a whole frame. What later firmware appends is ignored.
    ///
    /// # Errors
    /// If the frame is not an intact status.
    pub fn decode(frame: &[u8]) -> Result<Self, ReplyError> {
        STATUS.check(frame)?;
        Ok(Self {
            temperature_raw: frame[3],
            external_temperature_raw: frame[4],
            faults: Faults { bytes: [frame[5], frame[6], frame[7]], reports_overcurrent: true },
            signal: Signal::decode(u16::from_le_bytes([frame[8], frame[9]]), true),
            floats: [10, 14, 18, 22, 26, 30].map(|at| [0, 1, 2, 3].map(|byte| frame[at + byte])),
        })
    }

    /// The floats, read in the given order.
    pub fn measurements(&self, order: FloatOrder) -> Measurements {
        let read = match order {
            FloatOrder::MostSignificantFirst => f32::from_be_bytes,
            FloatOrder::LeastSignificantFirst => f32::from_le_bytes,
        };
        let [battery_voltage, link_voltage, battery_current, current_q, current_d, speed] =
            self.floats.map(|bytes| Some(f64::from(read(bytes))).filter(|value| value.is_finite()));
        Measurements { battery_voltage, link_voltage, battery_current, current_q, current_d, speed }
    }
}
