//! Why a run was stopped before its end.

use motorbench_link::{Notice, StopReason, Trip};

#[derive(Clone, Debug, PartialEq)]
pub enum Interruption {
    Stop(StopReason),
    Guard {
        trip: Trip,
        /// The name of the guarded device, unless that is the one that ran.
        device: Option<String>,
    },
    /// The result was stored while its run went on, and never again.
    Unfinished,
}

impl Interruption {
    /// What a notice about the controller that runs says of it, if anything.
    pub fn of(notice: &Notice) -> Option<Self> {
        match *notice {
            Notice::GuardTripped(trip) if trip.guard.stops => {
                Some(Self::Guard { trip, device: None })
            }
            Notice::Stopping(reason) => Some(Self::Stop(reason)),
            _ => None,
        }
    }
}
