//! The SinusLeistungsSteller SLS, SLSi and cSLSi. [`sinus`] describes the line.

use crate::Frame;
use crate::range::ranged;
use crate::sinus::{self, Control, Expected, Faults, ReplyError, Reset, Signal, temperature};

pub(crate) const STATUS_COUNTER: u8 = 65;
const STATUS: Expected = Expected::status(STATUS_COUNTER, u8::MAX);

ranged! {
    /// µs that the controller adds to the servo signal. It is stored permanently and cannot be
    /// read back. That it travels in two's complement is *unconfirmed*.
    ServoOffset(i8), -127..=127
}

/// What a host can ask of an SLS. All but [`Reset`](Self::Reset) are answered with a [`Status`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Request {
    /// Only reads.
    Status,
    /// Drives the motor.
    Take(Control),
    /// Ends a [`Take`](Self::Take) of the same kind, and hands the motor to the receiver.
    Release(Control),
    /// Writes to permanent memory.
    StoreOffset(ServoOffset),
    /// Clears errors or reboots.
    Reset(Reset),
}

impl Request {
    /// The bytes to send.
    pub fn encode(self) -> Frame {
        match self {
            Self::Status => sinus::request(sinus::STATUS_TAG, &[]),
            Self::Take(control) => control.take(),
            Self::Release(control) => control.release(),
            Self::StoreOffset(offset) => {
                sinus::request(sinus::STATUS_TAG, &[2, offset.0.cast_unsigned()])
            }
            Self::Reset(reset) => reset.encode(),
        }
    }

    /// What to wait for, with a [`ReplyBuffer`](sinus::ReplyBuffer).
    pub fn expected_reply(self) -> Expected {
        match self {
            Self::Reset(_) => Expected::RESET,
            _ => STATUS,
        }
    }
}

/// The controller's nominal voltage. It scales the link voltage, and is not part of any frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum VoltageClass {
    /// 24 V
    V24,
    /// 42 V
    V42,
    /// 60 V
    V60,
}

impl VoltageClass {
    /// All classes, lowest first.
    pub const ALL: [Self; 3] = [Self::V24, Self::V42, Self::V60];

    /// The voltage on the type plate.
    pub fn nominal(self) -> u8 {
        match self {
            Self::V24 => 24,
            Self::V42 => 42,
            Self::V60 => 60,
        }
    }

    fn full_scale(self) -> f64 {
        match self {
            Self::V24 => 27.78,
            Self::V42 => 46.67,
            Self::V60 => 66.11,
        }
    }
}

/// Everything an SLS reports. Currents are in A (rms), speeds in rpm, temperatures in °C.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Status {
    /// Of the power module.
    pub temperature: f64,
    /// Of the capacitors. `None` for a raw 0, which we take as "not fitted" (*unconfirmed*).
    pub capacitor_temperature: Option<f64>,
    /// The current that makes torque.
    pub current_q: f64,
    /// The current along the field.
    pub current_d: f64,
    /// The sign gives the direction.
    pub speed: f64,
    /// The servo signal.
    pub signal: Signal,
    /// `T_F`, `U_F` and `C_F`.
    pub faults: Faults,
    /// How much power is left.
    pub derating: Derating,
    /// The configured speed limit.
    pub speed_limit: f64,
    /// The configured motor current limit.
    pub motor_current_limit: f64,
    /// The configured regeneration current limit.
    pub regen_current_limit: f64,
    /// The highest current that can be configured.
    pub max_current: f64,
    /// The highest speed that can be configured.
    pub max_speed: f64,
    link_voltage_raw: u16,
}

/// Power available in %, by cause. `None` where the register exceeds its documented range.
///
/// The maker's names and descriptions of the two voltage registers contradict each other. We follow
/// the names (*unconfirmed*).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Derating {
    /// `Tmax_DR`
    pub temperature: Option<f64>,
    /// `Umin_DR`
    pub undervoltage: Option<f64>,
    /// `Umax_DR`
    pub overvoltage: Option<f64>,
}

impl Status {
    /// Decodes a whole frame. What later firmware appends is ignored.
    ///
    /// # Errors
    /// If the frame is not an intact status.
    pub fn decode(frame: &[u8]) -> Result<Self, ReplyError> {
        STATUS.check(frame)?;
        let word = |at: usize| u16::from_le_bytes([frame[at], frame[at + 1]]);
        // These two alone have their high byte first.
        let max_current = f64::from(word(19).swap_bytes()) / 10.0;
        let max_speed = f64::from(word(21).swap_bytes());
        let current = |at: usize| signed(word(at)) * max_current / 4095.0;
        let speed = |at: usize| signed(word(at)) * max_speed / 10922.0;
        let available =
            |at: usize| (frame[at] <= 0x40).then(|| f64::from(frame[at]) / 64.0 * 100.0);
        Ok(Self {
            temperature: temperature::kty_2k0(frame[3]),
            capacitor_temperature: (frame[60] != 0).then(|| temperature::kty_2k0(frame[60])),
            current_q: current(6),
            current_d: current(42),
            speed: speed(8),
            signal: Signal::decode(word(26), word(26) & 0x8000 != 0),
            faults: Faults { bytes: [frame[10], frame[11], frame[12]], reports_overcurrent: false },
            derating: Derating {
                temperature: available(16),
                undervoltage: available(17),
                overvoltage: available(18),
            },
            speed_limit: speed(28),
            motor_current_limit: current(30),
            regen_current_limit: current(32),
            max_current,
            max_speed,
            link_voltage_raw: word(4),
        })
    }

    /// The DC link voltage in V.
    pub fn link_voltage(&self, class: VoltageClass) -> f64 {
        f64::from(self.link_voltage_raw) * class.full_scale() / 1023.0
    }
}

/// The maker says only that bit 15 is the sign. Within full scale, sign and magnitude does not
/// overlap with two's complement, so both are accepted (*unconfirmed*).
fn signed(word: u16) -> f64 {
    f64::from(match word {
        0x8000..=0xBFFF => -(word & 0x7FFF).cast_signed(),
        _ => word.cast_signed(),
    })
}
