//! SteadyWin GIM actuators, protocol revision 2.2.
//!
//! Requests and replies are eight bytes, carried by [`can`](crate::can) or by [`serial`]. A reply
//! may bear the host's ID and not the driver's, so keep one request in flight per bus.
//!
//! **A GIM has no watchdog: it keeps moving when the host is gone.**
//!
//! **Other SteadyWin motors give these bytes other meanings.** On some, [`Request::Version`] moves
//! the origin for good. Send only [`Request::PROBE`] until its answer names the ID that you asked.

mod item;
mod mistake;
mod reply;
mod runtime;
pub mod serial;

pub use item::{Item, Setting};
pub use mistake::Mistake;
pub use reply::{Answer, Feedback, ResultCode};
pub use runtime::{Gain, Indicator};

use crate::range::ranged;

/// What a frame carries, on any transport.
pub type Payload = [u8; 8];

/// The end of the probe and of the stops, which may reach a driver that has not been identified.
/// Here these bytes are unused. In the MIT protocol they are no torque, and zeros would be full
/// negative torque.
const NO_MIT_TORQUE: [u8; 4] = [0, 0, 0x07, 0xFF];

ranged! {
    /// The maker's "execution time" of a control command, in ms. That it is the time in which the
    /// target is reached is *unconfirmed*.
    Millis(u32), 0..=16_777_215
}

/// What a control command sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// In N·m.
    Torque = 0x93,
    /// In rpm.
    Speed = 0x94,
    /// In rad.
    Position = 0x95,
}

/// Both kinds turn the shaft.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Calibration {
    /// Finds the order of the motor's phases.
    PhaseOrder = 0,
    /// Aligns the encoder.
    Encoder = 1,
}

/// What a host can ask of a driver. PTS control is missing on purpose: no driver supports it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Request {
    /// Sets all configuration items to their defaults.
    ResetConfiguration,
    /// Applies the items that were modified.
    RefreshConfiguration,
    /// Writes to permanent memory.
    Modify(Setting),
    /// Reads a configuration item.
    Retrieve(Item),
    /// Powers the motor.
    StartMotor,
    /// Takes the power off, so the shaft no longer holds its load.
    StopMotor,
    /// Moves to a target, in the mode's unit. Answered with [`Feedback`].
    Control(Mode, f32, Millis),
    /// Ends the control command that is under way.
    StopControl,
    /// Changes a gain until the next restart. Firmware before revision 2.1 expects a float here.
    ModifyGain(Gain, u32),
    /// Reads a runtime gain.
    RetrieveGain(Gain),
    /// Reads the firmware version.
    Version,
    /// Reads the fault bits.
    Faults,
    /// Clears the faults. Until then a driver may decline everything else.
    AcknowledgeFaults,
    /// Reads a measured value.
    Indicator(Indicator),
    /// Turns the shaft.
    Calibrate(Calibration),
    /// Enters the firmware updater, whose transfer is not documented. There is no reply.
    EnterUpdater,
}

impl Request {
    /// The one request that is safe to send to an unknown device.
    pub const PROBE: Self = Self::Retrieve(Item::CanId);

    /// The request that gives these bytes, for reading a recorded conversation. The probe and the
    /// stops may also end with zeros.
    pub fn decode(payload: Payload) -> Option<Self> {
        let [command, first, second, third, data @ ..] = payload;
        let item = || {
            Item::ALL.iter().copied().find(|item| item.after(command) == [command, first, second])
        };
        let gain = || Gain::ALL.get(usize::from(first)).copied();
        let control = |mode| {
            let duration = Millis(u32::from_le_bytes([data[1], data[2], data[3], 0]));
            Self::Control(mode, f32::from_le_bytes([first, second, third, data[0]]), duration)
        };
        let request = match command {
            0x81 => Self::ResetConfiguration,
            0x82 => Self::RefreshConfiguration,
            0x83 => Self::Modify(Setting::new(item()?, item()?.decode(data)?).ok()?),
            0x84 => Self::Retrieve(item()?),
            0x91 => Self::StartMotor,
            0x92 => Self::StopMotor,
            0x93 => control(Mode::Torque),
            0x94 => control(Mode::Speed),
            0x95 => control(Mode::Position),
            0x97 => Self::StopControl,
            0xA1 => Self::ModifyGain(gain()?, u32::from_le_bytes(data)),
            0xA2 => Self::RetrieveGain(gain()?),
            0xB1 => Self::Version,
            0xB2 => Self::Faults,
            0xB3 => Self::AcknowledgeFaults,
            0xB4 => Self::Indicator(*Indicator::ALL.get(usize::from(first))?),
            0xB5 if first == 0 => Self::Calibrate(Calibration::PhaseOrder),
            0xB5 => Self::Calibrate(Calibration::Encoder),
            _ => Self::EnterUpdater,
        };
        let expected = request.payload();
        let ends_with_zeros =
            matches!(request, Self::PROBE | Self::StopMotor | Self::StopControl) && data == [0; 4];
        (expected == payload || (ends_with_zeros && expected[..4] == payload[..4]))
            .then_some(request)
    }

    /// The eight bytes to send.
    pub fn payload(self) -> Payload {
        let with = |[a, b, c]: [u8; 3], [d0, d1, d2, d3]: [u8; 4]| [a, b, c, 0, d0, d1, d2, d3];
        let plain = |command: u8, id: u8| with([command, id, 0], [0; 4]);
        match self {
            Self::ResetConfiguration => plain(0x81, 0),
            Self::RefreshConfiguration => plain(0x82, 0),
            Self::Modify(setting) => with(setting.item().after(0x83), setting.bytes()),
            Self::PROBE => with(Item::CanId.after(0x84), NO_MIT_TORQUE),
            Self::Retrieve(item) => with(item.after(0x84), [0; 4]),
            Self::StartMotor => plain(0x91, 0),
            Self::StopMotor => with([0x92, 0, 0], NO_MIT_TORQUE),
            Self::Control(mode, target, duration) => {
                let ([t0, t1, t2, t3], [d0, d1, d2, _]) =
                    (target.to_le_bytes(), duration.0.to_le_bytes());
                [mode as u8, t0, t1, t2, t3, d0, d1, d2]
            }
            Self::StopControl => with([0x97, 0, 0], NO_MIT_TORQUE),
            Self::ModifyGain(gain, value) => with([0xA1, gain as u8, 0], value.to_le_bytes()),
            Self::RetrieveGain(gain) => plain(0xA2, gain as u8),
            Self::Version => plain(0xB1, 0),
            Self::Faults => plain(0xB2, 0),
            Self::AcknowledgeFaults => plain(0xB3, 0),
            Self::Indicator(indicator) => plain(0xB4, indicator as u8),
            Self::Calibrate(kind) => plain(0xB5, kind as u8),
            Self::EnterUpdater => plain(0xC1, 0),
        }
    }
}
