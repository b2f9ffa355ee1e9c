use serde::{Deserialize, Serialize};

use super::{Write, WrongIdle};
use crate::driver::FamilyNotice;
use crate::{Role, ServoSignal, WriteOutcome};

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

impl FamilyNotice for Notice {
    fn role(&self) -> Role {
        match self {
            Self::IdleDoubted(_) => Role::State,
            Self::IdleGivenUp(_) => Role::CauseOfStop,
            Self::IdleContradicted { .. } => Role::BadInput,
            _ => Role::Feedback,
        }
    }
}
