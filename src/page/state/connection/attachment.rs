//! A connection's tie to its adapter and to the worker, both of which can be lost.

use leptos::prelude::*;
use motorbench_link::{DriveState, Handover, Phase, Presence};
use motorbench_options::Complaint;

use super::status::Status;
use crate::page::model::adapter::{Adapter, Missing};
use crate::page::state::signals::set_if_changed;
use crate::worker::message::OpenError;

/// What stands between the user and an open port.
#[derive(Clone, PartialEq)]
pub enum ConnectError {
    /// A parameter of the link.
    Ignored(Complaint),
    NoSerial,
    NothingChosen,
    /// In the browser's words.
    Forbidden(String),
    Open(OpenError),
}

#[derive(Clone, Copy)]
pub struct Attachment {
    /// `None` for a demo.
    pub adapter: RwSignal<Option<Adapter>>,
    /// Adapters that may be its own, after that was lost.
    pub candidates: RwSignal<Vec<Adapter>>,
    /// Why the port could not be opened again.
    pub problem: RwSignal<Option<ConnectError>>,
    /// What the next worker needs to know, after a crash.
    pub(in crate::page::state) handover: StoredValue<Option<Handover>>,
    has_lost_worker: StoredValue<bool>,
    /// The keys of all adapters that were plugged in while its own was.
    bystanders: StoredValue<Vec<u32>>,
    status: Status,
}

impl Attachment {
    pub(super) fn new(status: Status) -> Self {
        Self {
            adapter: RwSignal::default(),
            candidates: RwSignal::default(),
            problem: RwSignal::default(),
            handover: StoredValue::default(),
            has_lost_worker: StoredValue::new(false),
            bystanders: StoredValue::default(),
            status,
        }
    }

    /// `listed` are all that are plugged in now.
    pub fn attach(self, adapter: Option<Adapter>, listed: &[Adapter]) {
        set_if_changed(self.adapter, adapter);
        self.bystanders.set_value(listed.iter().map(|other| other.key).collect());
    }

    /// `None` for a demo.
    pub fn missing(self) -> Option<Missing> {
        Some(Missing {
            adapter: self.adapter.try_get_untracked()??,
            bystanders: self.bystanders.get_value(),
        })
    }

    /// Whether its worker has crashed, and the next has not taken it over yet.
    pub fn has_lost_worker(self) -> bool {
        self.has_lost_worker.get_value()
    }

    pub(in crate::page::state) fn lose_worker(self) {
        if self.has_lost_worker() {
            return;
        }
        self.has_lost_worker.set_value(true);
        let Status { phase, detail, controllers, .. } = self.status;
        let detail = detail.get_untracked().filter(|_| phase.get_untracked() != Phase::Lost);
        self.handover.set_value(
            detail.map(|detail| Handover { controllers: controllers.get_untracked(), detail }),
        );
        phase.set(Phase::Lost);
        for state in controllers.write().iter_mut() {
            state.presence = Presence::Silent;
            if state.drive > DriveState::Stopped {
                state.drive = DriveState::StopUnconfirmed;
            }
        }
    }

    pub(super) fn resume(self) {
        self.has_lost_worker.set_value(false);
        self.handover.set_value(None);
        self.candidates.set(Vec::new());
        self.problem.set(None);
        self.status.phase.set(Phase::Open);
    }
}
