//! Keeps a worker running, and gets ports back after an adapter was unplugged or the worker
//! crashed.

use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_link::{Instant, Intent, StopReason};

use super::adapters::{self, Adapters};
use super::connection::{ConnectError, Connection};
use super::connections::Connections;
use super::live_recording::LiveRecording;
use super::signals::set_if_changed;
use super::worker::{self, WorkerEvent, WorkerProblem, intend};
use crate::page::model::adapter::{Adapter, Return};
use crate::worker::message::{Opening, ToWorker};

/// A worker that crashes more often than this will not get better.
const RESTARTS: u32 = 5;

#[derive(Clone, Copy)]
pub struct Recovery {
    /// How often the worker has crashed.
    pub crashes: RwSignal<u32>,
    pub worker_problem: RwSignal<Option<WorkerProblem>>,
    is_looking: StoredValue<bool>,
    connections: Connections,
    adapters: Adapters,
    live: LiveRecording,
}

impl Recovery {
    pub(super) fn new(connections: Connections, adapters: Adapters, live: LiveRecording) -> Self {
        Self {
            crashes: RwSignal::new(0),
            worker_problem: RwSignal::default(),
            is_looking: StoredValue::new(false),
            connections,
            adapters,
            live,
        }
    }

    pub(super) fn start(self) {
        self.start_worker();
        self.look_for_adapters();
    }

    fn start_worker(self) {
        worker::start(move |event| match event {
            WorkerEvent::Report { report, wall_ms } => {
                intend(Intent::Acknowledge);
                self.live.draw(self.connections.any_hurried());
                self.connections.take_report(report, wall_ms);
            }
            WorkerEvent::Chunk(chunk) => self.live.take_chunk(&chunk),
            WorkerEvent::Archived(id, progress) => self.live.take_progress(&id, progress),
            WorkerEvent::Crashed => self.replace_worker(),
            WorkerEvent::Failed(problem) => self.give_up(problem),
        });
    }

    fn give_up(self, problem: WorkerProblem) {
        worker::end();
        self.worker_problem.set(Some(problem));
    }

    /// Lets values go stale by the page's own clock, and notices a worker that no longer reports.
    pub(super) fn check_worker(self) {
        let mut is_dead = false;
        for connection in self.connections.all.get_untracked() {
            let is_reported = connection.values.advance_clock();
            is_dead |= !is_reported && !connection.attachment.has_lost_worker();
        }
        if is_dead {
            self.replace_worker();
        } else if !self.connections.lost().is_empty()
            && self.worker_problem.read_untracked().is_none()
        {
            self.look_for_adapters();
        }
    }

    /// Ending the old worker frees its ports. The new one opens them again and sends the stops.
    fn replace_worker(self) {
        self.crashes.update(|count| *count += 1);
        let connections = self.connections.all.get_untracked();
        for connection in &connections {
            connection.attachment.lose_worker();
            connection.runner.abandon(StopReason::WorkerCrashed);
        }
        if self.crashes.get_untracked() > RESTARTS {
            return self.give_up(WorkerProblem::KeepsCrashing);
        }
        self.start_worker();
        let latest =
            connections.iter().map(|connection| connection.values.now.get_untracked()).max();
        worker::send(&ToWorker::AdvanceClock(
            latest.unwrap_or_default().shifted(1.0).since(Instant::ORIGIN),
        ));
        intend(Intent::SetHidden(document().hidden()));
        intend(Intent::KeepDrivingInBackground(self.connections.keep_driving.get_untracked()));
        self.look_for_adapters();
    }

    /// Reconnects each lost port whose adapter is certainly back, and lists the rest's candidates.
    pub(super) fn look_for_adapters(self) {
        if self.is_looking.get_value() {
            return;
        }
        self.is_looking.set_value(true);
        spawn_local(async move {
            self.adapters.refresh().await;
            for connection in self.connections.lost() {
                let lost = self.connections.lost();
                let all: Vec<_> =
                    lost.iter().filter_map(|other| other.attachment.missing()).collect();
                let free = untrack(|| self.adapters.free());
                match connection.attachment.missing().map(|missing| missing.find(&all, &free)) {
                    None => self.reopen(connection, None).await,
                    Some(Return::Certain(adapter)) => {
                        self.reopen(connection, Some(adapter.key)).await
                    }
                    Some(Return::Possible(candidates)) => {
                        set_if_changed(connection.attachment.candidates, candidates)
                    }
                }
            }
            self.is_looking.set_value(false);
        });
    }

    /// The user says which adapter a lost port is on now. `None` shows the browser's chooser.
    pub fn reconnect(self, connection: Connection, adapter: Option<Adapter>) {
        spawn_local(async move {
            let key = match adapter {
                Some(adapter) => Ok(adapter.key),
                None => adapters::choose_port().await,
            };
            match key {
                Ok(key) => self.reopen(connection, Some(key)).await,
                Err(problem) => connection.attachment.problem.set(Some(problem)),
            }
        });
    }

    async fn reopen(self, connection: Connection, key: Option<u32>) {
        let Connection { port, attachment, .. } = connection;
        if !self.connections.lost().iter().any(|lost| lost.port.id == port.id) {
            return;
        }
        // On another adapter there may be another device, which must get nothing but reads.
        let is_same = attachment.adapter.get_untracked().map(|adapter| adapter.key) == key;
        let handover = attachment.handover.get_value().filter(|_| is_same);
        let is_forgotten = attachment.has_lost_worker() && handover.is_none();
        let profile = connection.setup.form.get_untracked().profile;
        let opening =
            Opening { port: port.id, number: port.number, demo: port.demo(), profile, handover };
        let opened = self.adapters.open(key, opening).await;
        let is_wanted = self.connections.find(port.id).is_some();
        match opened {
            Ok(_) if !is_wanted => intend(Intent::Disconnect(port.id)),
            Ok(adapter) => {
                if is_forgotten {
                    self.connections.keep_alarm(connection);
                }
                attachment.attach(adapter, &self.adapters.listed.get_untracked());
                connection.resume();
            }
            Err(error) if is_wanted => {
                set_if_changed(attachment.problem, Some(ConnectError::Open(error)))
            }
            Err(_) => {}
        }
    }
}
