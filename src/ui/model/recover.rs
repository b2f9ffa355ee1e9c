//! Getting ports back after an adapter was unplugged or the worker crashed.

use std::cell::Cell;

use leptos::task::spawn_local;
use motorbench::adapter::{Adapter, Return};
use motorbench::bridge::{Opening, ToWorker};
use motorbench::{diagnosis, text};
use motorbench_link::{Instant, Intent, Phase};

use super::{App, Connection, adapters, connect, intend, locks, set_if_changed, worker};
use crate::ui::lean::prelude::*;

/// A worker that crashes more often than this will not get better.
const RESTARTS: u32 = 5;

thread_local! {
    static IS_LOOKING: Cell<bool> = const { Cell::new(false) };
}

impl App {
    pub(super) async fn refresh_adapters(self) -> Vec<Adapter> {
        let listed = adapters::list().await;
        set_if_changed(self.adapters, listed.clone());
        for connection in self.connections.get_untracked() {
            let own = connection.adapter.get_untracked().map(|adapter| adapter.key);
            if let Some(adapter) = listed.iter().find(|adapter| Some(adapter.key) == own) {
                connection.attach(Some(*adapter), &listed);
            }
        }
        listed
    }

    fn adapters_in_use(self) -> Vec<Adapter> {
        let connections = self.connections.read();
        let open = connections.iter().filter(|connection| connection.phase.get() != Phase::Lost);
        open.filter_map(|connection| connection.adapter.get()).collect()
    }

    pub fn free_adapters(self) -> Vec<Adapter> {
        let in_use = self.adapters_in_use();
        let is_free = |adapter: &Adapter| in_use.iter().all(|other| other.key != adapter.key);
        self.adapters.get().into_iter().filter(is_free).collect()
    }

    pub(super) fn announce_adapters(self) {
        let in_use = Memo::new(move || self.adapters_in_use());
        Effect::new(move || {
            locks::hold(in_use.get().into_iter().map(Adapter::lock_name).collect())
        });
    }

    /// Reconnects each lost port whose adapter is certainly back, and lists the rest's candidates.
    pub(super) fn look_for_adapters(self) {
        if IS_LOOKING.replace(true) {
            return;
        }
        spawn_local(async move {
            self.refresh_adapters().await;
            for connection in self.lost() {
                let all: Vec<_> = self.lost().into_iter().filter_map(Connection::missing).collect();
                match connection
                    .missing()
                    .map(|missing| missing.find(&all, &untrack(|| self.free_adapters())))
                {
                    None => self.reopen(connection, None).await,
                    Some(Return::Certain(adapter)) => {
                        self.reopen(connection, Some(adapter.key)).await
                    }
                    Some(Return::Possible(candidates)) => {
                        set_if_changed(connection.candidates, candidates)
                    }
                }
            }
            IS_LOOKING.set(false);
        });
    }

    pub(super) fn lost(self) -> Vec<Connection> {
        let connections = self.connections.get_untracked().into_iter();
        connections.filter(|connection| connection.phase.get_untracked() == Phase::Lost).collect()
    }

    /// The user says which adapter a lost port is on now. `None` shows the browser's chooser.
    pub fn reconnect(self, connection: Connection, adapter: Option<Adapter>) {
        spawn_local(async move {
            let key = match adapter {
                Some(adapter) => Ok(adapter.key),
                None => connect::choose_port().await,
            };
            match key {
                Ok(key) => self.reopen(connection, Some(key)).await,
                Err(problem) => connection.reopening_problem.set(Some(problem)),
            }
        });
    }

    async fn reopen(self, connection: Connection, key: Option<u32>) {
        if !self.lost().iter().any(|lost| lost.port == connection.port) {
            return;
        }
        let is_orphan = connection.is_orphan();
        // On another adapter there may be another device, which must get nothing but reads.
        let is_same = connection.adapter.get_untracked().map(|adapter| adapter.key) == key;
        let legacy = connection.legacy.get_value().filter(|_| is_same);
        let is_forgotten = is_orphan && legacy.is_none();
        let profile = connection.form.get_untracked().profile;
        let opened = self
            .open(key, Opening { port: connection.port, demo: connection.demo, profile, legacy })
            .await;
        let is_wanted =
            self.connections.read_untracked().iter().any(|other| other.port == connection.port);
        match opened {
            Ok(_) if !is_wanted => intend(Intent::Disconnect(connection.port)),
            Ok(adapter) => {
                if is_forgotten {
                    self.keep_alarm(connection);
                }
                connection.attach(adapter, &self.adapters.get_untracked());
                connection.resume();
                connection.describe();
                connection.send_guards();
            }
            Err(error) if is_wanted => {
                set_if_changed(connection.reopening_problem, Some(diagnosis::open_error(&error)))
            }
            Err(_) => {}
        }
    }

    /// Ending the old worker frees its ports. The new one opens them again and sends the stops.
    pub(super) fn replace_worker(self) {
        self.crashes.update(|count| *count += 1);
        let connections = self.connections.get_untracked();
        for connection in &connections {
            connection.orphan();
            connection.abandon_run();
        }
        if self.crashes.get_untracked() > RESTARTS {
            return worker::fail(self, text::alarm::worker_given_up());
        }
        worker::start(self);
        let latest = connections.iter().map(|connection| connection.now.get_untracked()).max();
        worker::send(&ToWorker::AdvanceClock(
            latest.unwrap_or_default().shifted(1.0).since(Instant::ORIGIN),
        ));
        intend(Intent::SetHidden(document().hidden()));
        intend(Intent::KeepDrivingInBackground(self.keep_driving.get_untracked()));
        self.look_for_adapters();
    }
}
