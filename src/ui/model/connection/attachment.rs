//! A connection's tie to its adapter and to the worker, both of which can be lost.

use motorbench::adapter::{Adapter, Missing};
use motorbench_link::{DriveState, Legacy, Phase, Presence};

use super::Connection;
use crate::ui::model::set_if_changed;

impl Connection {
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
    pub fn is_orphan(self) -> bool {
        self.is_orphan.get_value()
    }

    pub fn orphan(self) {
        if self.is_orphan() {
            return;
        }
        self.is_orphan.set_value(true);
        let had_port = self.phase.get_untracked() != Phase::Lost;
        let detail = self.detail.get_untracked().filter(|_| had_port);
        self.legacy.set_value(
            detail.map(|detail| Legacy { controllers: self.controllers.get_untracked(), detail }),
        );
        self.phase.set(Phase::Lost);
        for state in self.controllers.write().iter_mut() {
            state.presence = Presence::Silent;
            if state.drive > DriveState::Stopped {
                state.drive = DriveState::StopUnconfirmed;
            }
        }
    }

    /// Its port is open again.
    pub fn resume(self) {
        self.is_orphan.set_value(false);
        self.legacy.set_value(None);
        self.last_report.write_value().checks_since = 0;
        self.candidates.set(Vec::new());
        self.reopening_problem.set(None);
        self.phase.set(Phase::Open);
    }
}
