//! What only a GIM can be asked.

use serde::{Deserialize, Serialize};

use super::{Calibration, Gain, Indicator, Setting};
use crate::Address;
use crate::driver::FamilyCommand;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Command {
    /// Probes every ID from 1 to `last`. The page asks the user before it sends this.
    Scan {
        last: Address,
    },
    CancelScan,
    To(Address, Action),
}

/// The page asks the user before it sends `Calibrate`, `Write`, or an `Order` that lasts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    Calibrate(Calibration),
    SetGain(Gain, u32),
    Write(Vec<Setting>),
    Order(Order),
    Reload,
    PollFast(Indicator, bool),
    /// Probes again for a driver that was left in its updater or in the MIT protocol.
    LookAgain,
    /// Stops asking a driver that does not answer.
    Forget,
}

/// A command without data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Order {
    AcknowledgeFaults,
    Refresh,
    Reset,
    EnterUpdater,
}

impl FamilyCommand for Command {
    /// A scan does not count, because it can move a look-alike.
    fn is_harmless(&self) -> bool {
        matches!(self, Self::To(_, Action::Reload | Action::PollFast(..) | Action::Forget))
    }
}
