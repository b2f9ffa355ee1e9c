use motorbench_link::{Intent, PortId};
use motorbench_sim::{Mishap, Model};

use crate::page::state::worker;
use crate::worker::message::ToWorker;

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Adapter,
    Demo(Model),
    /// A recording, from a file or a live view.
    Replay,
}

/// Which port a connection is, and its way to the worker.
#[derive(Clone, Copy, PartialEq)]
pub struct Port {
    pub id: PortId,
    /// What the user calls it, from 1.
    pub number: usize,
    pub origin: Origin,
}

impl Port {
    pub fn demo(self) -> Option<Model> {
        if let Origin::Demo(model) = self.origin { Some(model) } else { None }
    }

    pub fn is_replay(self) -> bool {
        self.origin == Origin::Replay
    }

    /// Whether what is learnt here is worth remembering.
    pub fn is_real(self) -> bool {
        self.origin == Origin::Adapter
    }

    /// The only way from a connection to the worker, and closed to a replay.
    pub(super) fn send(self, message: ToWorker) {
        if !self.is_replay() {
            worker::send(&message);
        }
    }

    pub(super) fn intend(self, intent: Intent) {
        self.send(ToWorker::Intent(intent));
    }

    pub fn detect(self) {
        self.intend(Intent::Detect(self.id));
    }

    pub fn provoke(self, mishap: Mishap, active: bool) {
        self.send(ToWorker::Provoke { port: self.id, mishap, active });
    }
}
