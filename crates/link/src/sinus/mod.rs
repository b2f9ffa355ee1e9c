//! What the SinusLeistungsSteller families share: taking the motor from the receiver, holding it at
//! rest, and giving it back.

mod commands;
mod descriptor;
mod dialect;
mod driver;
mod exchange;
mod idle;
mod observer;
mod observing;
mod panel;
mod stall;
mod throttle_limit;

pub(crate) use descriptor::{FRESHNESS_MARGIN, demand, is_read, probe, run_command};
pub use dialect::Order;
pub(crate) use dialect::{Dialect, Observation, signal_value};
pub(crate) use driver::SinusDriver;
pub use idle::{Standstills, WrongIdle};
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
    /// Takes the motor with the signal that the user has named as idle, unless the motor was seen
    /// standing far from that.
    ArmServo {
        idle: ServoSignal,
    },
    /// The same after the user has been told of that, and has confirmed the signal.
    ArmServoAnyway {
        idle: ServoSignal,
    },
    /// Corrects the signal with which a disarmed motor is held.
    SetIdle(ServoSignal),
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
    /// Until the motor is armed again, or gets another idle signal.
    pub wrong_idle: Option<WrongIdle>,
    pub standstills: Standstills,
    /// The motor has yet to show that it stays at rest, so setpoints wait.
    pub is_idle_on_trial: bool,
    /// The latest signal that is known to be the receiver's, if that was valid.
    pub received: Option<ServoSignal>,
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

impl Detail {
    /// The receiver's signal, if it would drive the motor once that is handed back. `idle` is what
    /// the user has named.
    pub fn receiver_throttle(&self, idle: Option<ServoSignal>) -> Option<ServoSignal> {
        self.received.filter(|signal| self.standstills.is_throttle(*signal, self.idle.or(idle)))
    }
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
    /// Nothing was sent, because the motor was seen standing far from this idle signal.
    IdleContradicted {
        idle: ServoSignal,
        stood_at: ServoSignal,
    },
    IdleGivenUp(WrongIdle),
}
