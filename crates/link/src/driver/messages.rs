//! What shared code asks of a family's own commands, notices and requests.

use super::Announcement;
use crate::Address;
use crate::run::Demand;

pub trait FamilyCommand {
    /// Whether the command only reads, so that a page that may only watch can send it.
    fn is_harmless(&self) -> bool;
    /// Whether the command says how this controller is to move, which ends a run.
    fn steers(&self, _address: Address) -> bool {
        false
    }
}

/// How much a controller has told about itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Knowledge {
    Lacking,
    /// Limits can be set, and the controller can be armed.
    Enough,
    /// All of its settings have been read, so that its conditions are complete.
    Complete,
}

/// What a family's notice means to whoever drives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Something went wrong and has been put right, so it is only logged.
    PutRight,
    /// A state has begun, which the family's detail shows for as long as it lasts.
    State,
    /// The cause of a stop that follows at once.
    CauseOfStop,
    /// The answer to a command.
    Feedback,
    /// The answer to a command whose values cannot be used.
    BadInput,
}

pub(crate) trait FamilyNotice: Announcement {
    fn role(&self) -> Role;
    /// The address that a controller had before, if the notice says that it has moved to another.
    fn moved_from(&self) -> Option<Address> {
        None
    }
}

/// What a recorded frame from the host means.
pub(crate) trait FamilyAsked {
    fn address(&self) -> Address;
    /// Whether the request leaves the controller as it is.
    fn is_read(&self) -> bool;
    /// The setpoint that the request carries.
    fn demand(&self) -> Option<Demand>;
    /// Whether the controller may be silent for a while afterwards, because it restarts.
    fn may_restart(&self) -> bool {
        false
    }
}
