//! What only an SLS or SLR can be asked.

use serde::{Deserialize, Serialize};

use super::{Reset, ServoOffset, Switch};
use crate::driver::FamilyCommand;
use crate::{Address, ServoSignal};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Command {
    /// Corrects the signal with which a disarmed motor is held.
    SetIdle(ServoSignal),
    Switch(Switch),
    /// Hands the motor back to the receiver.
    Release,
    /// The page asks the user before it sends this.
    Write(Write),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Write {
    Offset(ServoOffset),
    Reset(Reset),
}

impl FamilyCommand for Command {
    fn is_harmless(&self) -> bool {
        false
    }

    fn steers(&self, _: Address) -> bool {
        matches!(self, Self::Switch(_))
    }
}
