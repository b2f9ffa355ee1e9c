//! What the SinusLeistungsSteller families share: taking the motor from the receiver, holding it at
//! rest, and giving it back.

mod commands;
mod descriptor;
mod dialect;
mod driver;
mod exchange;
mod idle;
mod observer;
mod panel;
mod throttle_limit;

pub(crate) use descriptor::{FRESHNESS_MARGIN, demand, is_read, probe, run_command};
pub use dialect::Order;
pub(crate) use dialect::{Dialect, Observation, signal_value};
pub(crate) use driver::SinusDriver;
pub use motorbench_protocol::sinus::{Control, Ramp, Reset, ServoSignal};
pub use motorbench_protocol::sls::ServoOffset;
pub(crate) use observer::SinusObserver;
pub use panel::{PanelChange, PanelScale, PanelState};
use serde::{Deserialize, Serialize};
pub use throttle_limit::ThrottleLimit;

use crate::WriteOutcome;
use crate::slr::FloatOrder;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Command {
    /// Takes the motor with the signal that the user has confirmed as idle.
    ArmServo {
        idle: ServoSignal,
    },
    ArmPanel,
    SetSignal(ServoSignal),
    Panel(PanelChange),
    /// Hands the motor back to the receiver.
    Release,
    /// The page asks the user before it sends this.
    Write(Write),
    /// Disarms, and holds the motor at rest. Other ports drive on.
    Stop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Write {
    Offset(ServoOffset),
    Reset(Reset),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mode {
    Servo,
    Panel,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Detail {
    /// How we have the motor, armed or at rest. `None` while the receiver has it.
    pub held: Option<Mode>,
    /// The signal that we send.
    pub signal: Option<ServoSignal>,
    /// The signal that stops the motor, while we hold it by servo override.
    pub idle: Option<ServoSignal>,
    /// The receiver's signal, while the motor is measured to stand still at it.
    pub idle_offer: Option<ServoSignal>,
    /// An idle signal at which the motor went on turning.
    pub doubted_idle: Option<ServoSignal>,
    /// The receiver's signal when it last had the motor, if the motor turned at it.
    pub receiver_throttle: Option<ServoSignal>,
    pub throttle_limit: ThrottleLimit,
    /// A lower limit than this would stop the motor, because the setpoint would lie beyond it.
    pub throttle_in_use: Option<ThrottleLimit>,
    /// `None` until the first status gives its scale.
    pub panel: Option<PanelState>,
    pub turning: bool,
    pub two_phase_pwm: bool,
    pub offset_change: Option<OffsetChange>,
    /// The byte order that the floats themselves suggest.
    pub float_order: Option<FloatOrder>,
}

/// The offset cannot be read back, so the live signal before the write is kept for comparison.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct OffsetChange {
    pub offset: ServoOffset,
    pub signal_before: Option<u16>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Notice {
    /// Stop all found a controller that we only watch.
    LeftAlone,
    Released,
    /// The adapter was away, so the receiver has the motor.
    NotRetaken,
    /// Control panel frames fail while others are answered.
    PanelMayBeMissing,
    Wrote(Write, WriteOutcome),
    /// The motor goes on turning at this idle signal.
    IdleDoubted(ServoSignal),
}
