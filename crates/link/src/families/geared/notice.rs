use serde::{Deserialize, Serialize};

use super::{Gain, Identity, Order};
use crate::actuator::Mode;
use crate::driver::{self, FamilyNotice};
use crate::{Address, Pause, Role, WriteOutcome};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Notice {
    Identified(Identity),
    ScanDone {
        found: usize,
    },
    /// Stop all sent nothing to an address at which no driver is known.
    LeftAlone,
    /// The driver does not report what this mode's limit needs.
    Unrated(Mode),
    /// Nothing was sent, because something else has switched the motor on.
    NotIdle,
    /// The driver has not switched the motor on.
    DidNotStart,
    /// The shaft did not come to rest.
    PositionUnclear,
    /// The driver has not confirmed its time-out, so nothing stops it if the link fails.
    NoTimeout,
    /// The shaft is far off its target, so that was sent again.
    TargetRepeated,
    /// The shaft was brought to rest, and holds its load.
    Holding(Pause),
    /// Another protocol or another host has turned up on the bus.
    BusShared,
    GainDiffers(Gain),
    /// Nothing was sent, because one command sets this gain too, and it is not known.
    GainNeeded(Gain),
    IdTaken(Address),
    Moved {
        from: Address,
    },
    Ordered(Order, WriteOutcome),
    /// The driver has carried this out in part, but saved nothing.
    BrokenOff(Order),
    WritesDone {
        verified: usize,
        total: usize,
    },
}

impl FamilyNotice for Notice {
    fn role(&self) -> Role {
        match self {
            Self::Identified(_) | Self::NoTimeout | Self::BusShared => Role::State,
            Self::TargetRepeated => Role::PutRight,
            _ => Role::Feedback,
        }
    }

    fn moved_from(&self) -> Option<Address> {
        if let Self::Moved { from } = self { Some(*from) } else { None }
    }
}

pub(crate) type Objection = driver::Objection<Notice>;
