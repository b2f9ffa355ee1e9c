//! What comes out of the supervisor.

use serde::{Deserialize, Serialize};

use crate::run::Demand;
use crate::{
    Address, ControllerState, Detail, Failure, Found, Health, Instant, Notice, Presence, Profile,
    Sample, SearchState, Unusable,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct PortId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Phase {
    Open,
    /// The port stays open until the stops are confirmed or overdue.
    Closing,
    Closed,
    /// The adapter is gone.
    Lost,
}

#[derive(Debug, PartialEq, Eq)]
pub enum PortAction {
    /// Write the frame in one call.
    Write {
        port: PortId,
        frame: Vec<u8>,
        /// First throw away what still waits in the port. Otherwise a stalled port would play old
        /// setpoints out ahead of a stop.
        discards_queued: bool,
    },
    /// Close the port, open it at this baud rate, and call `handle_port_ready`.
    Reopen(PortId, u32),
    Close(PortId),
}

/// What the supervisor says to the page. It doubles as the question whether the page is alive: the
/// next is sent only after `Intent::Acknowledge`, so a hung page builds no queue.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub at: Instant,
    pub ports: Vec<PortReport>,
}

/// A port's present state, and its samples and entries since the last report.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PortReport {
    pub port: PortId,
    pub phase: Phase,
    /// With all that detection has found.
    pub profile: Profile,
    pub search: Option<SearchState>,
    pub health: Health,
    pub controllers: Vec<ControllerState>,
    pub detail: Detail,
    /// The controllers that follow a run.
    pub running: Vec<Address>,
    pub samples: Vec<Sample>,
    pub entries: Vec<Entry>,
}

impl PortReport {
    /// `None` until detection has found a device.
    pub fn device(&self) -> Option<Found> {
        self.profile.device()
    }
}

/// A port as it is now, for the recorder.
pub struct Snapshot {
    pub port: PortId,
    pub profile: Profile,
    pub health: Health,
    pub controllers: Vec<ControllerState>,
    pub detail: Detail,
    pub running: Vec<Address>,
}

/// What a worker last reported of a port, for the one that replaces it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Handover {
    pub controllers: Vec<ControllerState>,
    pub detail: Detail,
}

/// A line in the event list.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub at: Instant,
    /// `None` if the notice concerns the whole port.
    pub address: Option<Address>,
    pub notice: Notice,
}

/// What the recorder takes down beside the bytes. It does not wait for the page.
pub enum JournalEntry {
    Event(Entry),
    /// A run's jump or level, and now and then the value of a ramp.
    RunSetpoint(Demand),
}

/// Why nothing answers on a port.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Silence {
    /// The chosen device is silent, but this one answers.
    OtherDevice(Found),
    /// Nothing is sent, because of what a search has heard.
    Unusable(Unusable),
    Failure(Failure),
}

impl Silence {
    /// Whether a device may be there that is sold as one of ours, but speaks another protocol.
    pub fn may_be_look_alike(self, profile: &Profile) -> bool {
        matches!(self, Self::Failure(Failure::Silence | Failure::Echo))
            && (profile.detect.is_some() || profile.family.descriptor().has_look_alikes)
    }

    /// `None` while something answers, or may yet. Until detection is done there are no controllers.
    pub fn of(
        search: Option<SearchState>,
        controllers: &[ControllerState],
        health: &Health,
    ) -> Option<Self> {
        let is_silent = |state: &ControllerState| state.presence == Presence::Silent;
        match (search, controllers) {
            (Some(SearchState::Other(found)), _) => Some(Self::OtherDevice(found)),
            (Some(SearchState::Unusable(why)), _) => Some(Self::Unusable(why)),
            (Some(SearchState::Nothing(failure)), []) => Some(Self::Failure(failure)),
            (_, []) => None,
            _ => health.failure.filter(|_| controllers.iter().all(is_silent)).map(Self::Failure),
        }
    }
}
