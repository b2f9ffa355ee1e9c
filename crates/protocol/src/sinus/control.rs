use super::{RESET_TAG, STATUS_TAG, request};
use crate::{Frame, OutOfRange, range::ranged};

ranged! {
    /// A servo pulse width in µs.
    ///
    /// Which width stops the motor depends on the controller's set-up and cannot be read: about
    /// 1000 µs one-way, but about 1500 µs when reversing, where 1000 µs is full reverse.
    ServoSignal(u16), 800..=2200
}

ranged! {
    /// A share of a limit that is configured in the controller. The maximum is the whole limit.
    Level(u16), 0..=1023
}

ranged! {
    /// A rate of acceleration or deceleration. The maker gives no unit.
    Ramp(u8), 1..=255
}

impl Level {
    /// The level nearest to `value`, where `limit` is the configured limit in the same unit.
    ///
    /// # Errors
    /// If `value` is negative or above `limit`.
    pub fn of_limit(value: f64, limit: f64) -> Result<Self, OutOfRange> {
        let value = OutOfRange::check(value, 0.0, limit)?;
        if value == 0.0 {
            return Ok(Self::MIN);
        }
        Self::nearest(value / limit * f64::from(Self::MAX.0))
    }

    /// This level's share of `limit`.
    pub fn share_of(self, limit: f64) -> f64 {
        f64::from(self.0) / f64::from(Self::MAX.0) * limit
    }
}

/// The setpoints of the control panel, a paid firmware option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ControlPanel {
    /// Start (`true`) or stop.
    pub running: bool,
    /// The direction bit. Which way the shaft turns also depends on the wiring.
    pub reverse: bool,
    /// Shorts the three phases, which brakes a turning motor abruptly.
    pub parking_brake: bool,
    /// Share of the speed limit.
    pub speed: Level,
    /// Share of the motor current limit.
    pub motor_current: Level,
    /// Share of the regeneration current limit.
    pub regen_current: Level,
    /// How quickly the speed rises.
    pub acceleration: Ramp,
    /// How quickly the speed falls.
    pub deceleration: Ramp,
}

/// Takes the motor from the receiver. Repeat it within [`CONTROL_LAPSE`](super::CONTROL_LAPSE).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// Replaces the receiver's pulse.
    Servo(ServoSignal),
    /// Sets speed and currents directly.
    Panel(ControlPanel),
}

impl Control {
    pub(crate) fn take(self) -> Frame {
        self.encode(0xAA)
    }

    pub(crate) fn release(self) -> Frame {
        self.encode(0x00)
    }

    fn encode(self, active: u8) -> Frame {
        let data = match self {
            Self::Servo(signal) => Frame::new(&[1, active]).with(&signal.0.to_le_bytes()),
            Self::Panel(panel) => {
                let switches = u8::from(panel.reverse) << 2
                    | u8::from(panel.running) << 1
                    | u8::from(panel.parking_brake);
                Frame::new(&[3, active, switches])
                    .with(&panel.speed.0.to_le_bytes())
                    .with(&panel.motor_current.0.to_le_bytes())
                    .with(&panel.regen_current.0.to_le_bytes())
                    .with(&[panel.acceleration.0, panel.deceleration.0])
            }
        };
        request(STATUS_TAG, &data)
    }
}

/// What a reset request does. After either, the motor can start again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Reset {
    /// Clears all errors, a failsafe included.
    ClearErrors,
    /// Restarts the firmware.
    Reboot,
}

impl Reset {
    pub(crate) fn encode(self) -> Frame {
        let action = match self {
            Self::ClearErrors => 0x10,
            Self::Reboot => 0x80,
        };
        request(RESET_TAG, &[action])
    }
}
