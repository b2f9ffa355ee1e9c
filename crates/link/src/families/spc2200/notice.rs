use serde::{Deserialize, Serialize};

use crate::driver::FamilyNotice;
use crate::{Address, Role, WriteOutcome};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Notice {
    ScanDone {
        found: usize,
    },
    Synchronised,
    SetupSent(WriteOutcome),
    /// Arming was refused: with `armed` controllers the bus needs a time-out of `needed` seconds,
    /// and the controller at `address` has a shorter one.
    TimeoutTooShort {
        address: Address,
        armed: usize,
        needed: f64,
    },
    /// Nothing was sent, because the lower pulse frequency is above the upper one.
    FrequenciesCrossed,
}

impl FamilyNotice for Notice {
    fn role(&self) -> Role {
        if *self == Self::FrequenciesCrossed { Role::BadInput } else { Role::Feedback }
    }
}
