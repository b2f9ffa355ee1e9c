//! Why a run has ended.

use serde::{Deserialize, Serialize};

use super::Channel;
use crate::{Fault, Instant, Refusal};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum EndReason {
    Completed,
    /// The user ended the run, or took over with a setpoint of their own.
    ByUser,
    /// The controller was disarmed.
    Stopped,
    /// A fault took the power from the motor.
    Fault(Fault),
    /// A limit has changed, so that a setpoint no longer fits.
    Refused(Refusal),
    /// The shaft stayed off the plan. The values are in the channel's unit.
    NotFollowing {
        channel: Channel,
        planned: f64,
        measured: f64,
    },
    /// The motor stood still although the plan gave it throttle.
    StoodStill,
    /// Another controller could not go on, and this one has come to rest.
    WithOthers,
}

/// What a shaft has failed to do, and when that was last so.
pub(crate) struct Shortfall {
    pub at: Instant,
    pub reason: EndReason,
}
