//! What only an SPC2200 can be asked.

use serde::{Deserialize, Serialize};

use super::{Direction, Settings};
use crate::Address;
use crate::driver::FamilyCommand;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Command {
    Scan,
    Synchronise,
    To(Address, Action),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    SetDirection(Direction),
    /// Changes the Drive values while armed. The Setup values stay as they were sent.
    SetDriveValues(Settings),
    /// The page asks the user before it sends this.
    SendSetup(Settings),
    DismissShortCircuit,
    /// Stops polling a controller that does not answer.
    Forget,
}

impl FamilyCommand for Command {
    fn is_harmless(&self) -> bool {
        matches!(self, Self::Scan | Self::To(_, Action::Forget))
    }

    fn steers(&self, address: Address) -> bool {
        matches!(self, Self::To(to, Action::SetDirection(_)) if *to == address)
    }
}
