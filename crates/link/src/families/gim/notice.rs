use serde::{Deserialize, Serialize};

use super::{Gain, Item, Mistake, Order, ResultCode};
use crate::actuator::Mode;
use crate::driver::FamilyNotice;
use crate::{Address, OutOfRange, Pause, Role, WriteOutcome};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Notice {
    ScanDone {
        found: usize,
    },
    /// The scan was refused or cut short.
    ForeignTraffic,
    /// Stop all sent nothing to an ID that has never answered the probe.
    LeftAlone,
    Declined(ResultCode),
    /// The shaft did not come to rest, or the driver's two reports of its position disagree.
    PositionUnclear,
    /// The driver does not report what this mode's limit needs.
    Unrated(Mode),
    /// Another driver or the host has this ID.
    IdTaken(Address),
    Moved {
        from: Address,
    },
    Ordered(Order, WriteOutcome),
    WritesDone {
        verified: usize,
        total: usize,
    },
    GainDiffers(Gain),
    /// Nothing was sent, because the firmware is of protocol revision 1.8.
    OldFirmware,
    /// The driver has answered a command that we never sent.
    Misheard(Mistake),
    /// The shaft is far off its target, so that was sent again.
    TargetRepeated,
    /// The shaft was brought to rest, and holds its load.
    Holding(Pause),
    /// Nothing was written, because this item's value does not fit the transport.
    ItemOutOfRange(Item, OutOfRange),
    /// Nothing was written, because no voltage would lie between these two thresholds.
    ThresholdsCrossed {
        under: f64,
        over: f64,
    },
}

impl FamilyNotice for Notice {
    fn role(&self) -> Role {
        match self {
            Self::Misheard(Mistake::Reset | Mistake::Setting | Mistake::Calibration) => {
                Role::Feedback
            }
            // A bad line causes these again and again.
            Self::Misheard(_) | Self::TargetRepeated => Role::PutRight,
            Self::ItemOutOfRange(..) | Self::ThresholdsCrossed { .. } => Role::BadInput,
            _ => Role::Feedback,
        }
    }

    fn moved_from(&self) -> Option<Address> {
        if let Self::Moved { from } = self { Some(*from) } else { None }
    }
}
