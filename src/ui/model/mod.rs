//! The page's state. Components read it and call its methods.

mod adapters;
mod connect;
mod connection;
mod discarding;
mod guard;
mod language;
mod locks;
mod offline;
mod persistence;
mod recording;
mod recover;
mod replay;
mod results;
mod storage;
mod worker;

pub use connect::Source;
pub use connection::{Connection, Event, NamedDraft, Shown};
pub use discarding::Discarded;
use motorbench::adapter::Adapter;
use motorbench::bridge::ToWorker;
use motorbench::diagnosis::Problem;
use motorbench::form::Form;
use motorbench::recording::Tape;
use motorbench::sheet::Dialect;
use motorbench::stored::Guards;
use motorbench::text::Language;
use motorbench_link::{ControllerState, DriveState, Intent, Phase, Report};
use offline::Offline;
use persistence::Persistence;
pub use recording::{Recording, Window};
pub use replay::{Replay, work_through};
pub use results::{Results, Trial};
pub use storage::Stored;
use web_sys::UrlSearchParams;

use crate::ui::lean::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Pane {
    Charts,
    Traffic,
    Export,
}

/// A pointer, because hundreds of closures hold a copy.
#[derive(Clone, Copy)]
pub struct App(&'static AppState);

impl std::ops::Deref for App {
    type Target = AppState;

    fn deref(&self) -> &AppState {
        self.0
    }
}

pub struct AppState {
    /// The form on the first screen.
    pub form: RwSignal<Form>,
    pub language: RwSignal<Language>,
    pub offline: Offline,
    /// What the user has written for the support report.
    pub report_note: RwSignal<String>,
    /// Why the last attempt to connect failed, or what was wrong with the link.
    pub problems: RwSignal<Vec<Problem>>,
    pub connecting: RwSignal<bool>,
    pub connections: RwSignal<Vec<Connection>>,
    pub has_several: Memo<bool>,
    /// The form is open for a further port.
    pub adding: RwSignal<bool>,
    /// Granted and plugged in.
    adapters: RwSignal<Vec<Adapter>>,
    /// How often the worker has crashed.
    pub crashes: RwSignal<u32>,
    /// Of the ports that are connected.
    live: Recording,
    undrawn_chunks: StoredValue<usize>,
    /// Its ID in the browser's storage.
    pub stored_recording: RwSignal<Option<String>>,
    pub storing_fails: RwSignal<bool>,
    pub replay: RwSignal<Option<Replay>>,
    /// The share of a file that has been read.
    pub opening: RwSignal<Option<f64>>,
    pub recording_problem: RwSignal<Option<String>>,
    pub pane: RwSignal<Option<Pane>>,
    pub dialect: RwSignal<Dialect>,
    pub guards: Stored<Guards>,
    pub results: Results,
    /// Edited runs that were replaced, or whose port was disconnected.
    runs_set_aside: RwSignal<Vec<NamedDraft>>,
    pub keep_driving: RwSignal<bool>,
    /// Devices that were disconnected without a confirmed stop, until the user has seen that.
    pub abandoned: RwSignal<Vec<String>>,
    /// The browser ended this tab before it was loaded, until the user has seen that.
    pub discarded: RwSignal<Option<Discarded>>,
    /// Esc reaches the page.
    pub has_keyboard: RwSignal<bool>,
    pub persistence: Persistence,
    /// The worker does not start, or keeps crashing.
    pub worker_problem: RwSignal<Option<&'static str>>,
}

impl App {
    pub fn start() -> Self {
        let (language, mut form) = (language::start(), Form::default());
        form.profile.sensors = storage::read().unwrap_or_default();
        let complaints = fill_from_link(&mut form);
        let (connections, persistence) = (RwSignal::new(Vec::new()), Persistence::default());
        let app = AppState {
            form: RwSignal::new(form),
            language: RwSignal::new(language),
            offline: Offline::watch(),
            report_note: RwSignal::default(),
            problems: RwSignal::new(complaints),
            connecting: RwSignal::new(false),
            connections,
            has_several: Memo::new(move || connections.read().len() > 1),
            adding: RwSignal::new(false),
            adapters: RwSignal::default(),
            crashes: RwSignal::new(0),
            live: Recording::new(Tape::live()),
            undrawn_chunks: StoredValue::new(0),
            stored_recording: RwSignal::default(),
            storing_fails: RwSignal::new(false),
            replay: RwSignal::default(),
            opening: RwSignal::default(),
            recording_problem: RwSignal::default(),
            pane: RwSignal::default(),
            keep_driving: RwSignal::new(false),
            abandoned: RwSignal::default(),
            discarded: RwSignal::new(discarding::recall()),
            has_keyboard: RwSignal::new(document().has_focus().unwrap_or(true)),
            persistence,
            dialect: RwSignal::default(),
            guards: Stored::reporting_to(persistence, true),
            results: Results::default(),
            runs_set_aside: RwSignal::default(),
            worker_problem: RwSignal::default(),
        };
        let app = Self(Box::leak(Box::new(app)));
        provide_context(app);
        worker::start(app);
        guard::watch(app);
        app.announce_adapters();
        app.look_for_adapters();
        app
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn shown_recording(self) -> Recording {
        self.replay.get().map_or(self.live, |replay| replay.recording)
    }

    pub fn stop_all(self) {
        intend(Intent::StopAll);
    }

    pub fn disconnect(self, connection: Connection) {
        intend(Intent::Disconnect(connection.port));
        // No worker knows this one, so no report will close it.
        if connection.is_orphan() {
            self.forget(connection);
        }
    }

    pub fn set_keep_driving(self, keep: bool) {
        self.keep_driving.set(keep);
        intend(Intent::KeepDrivingInBackground(keep));
    }

    pub fn any_armed(self) -> bool {
        self.connections.read().iter().any(|connection| connection.is_armed.get())
    }

    pub fn gravest_drive(self) -> DriveState {
        let connections = self.connections.read();
        let states = connections.iter().map(|connection| connection.drive.get());
        states.max().unwrap_or(DriveState::Watching)
    }

    fn take_report(self, report: Report, wall_ms: f64) {
        intend(Intent::Acknowledge);
        self.draw_chunks();
        for port in report.ports {
            let found =
                self.connections.read_untracked().iter().copied().find(|c| c.port == port.port);
            let Some(connection) = found else { continue };
            let closed = port.phase == Phase::Closed;
            connection.take_report(port, report.at, wall_ms);
            if closed {
                self.forget(connection);
            }
        }
    }

    fn take_chunk(self, chunk: &[u8]) {
        self.live.work(|tape| tape.append(chunk));
        *self.undrawn_chunks.write_value() += 1;
    }

    /// Charts and traffic share a picture with the readings. They are not drawn in a hidden tab, and
    /// less often at the highest rate.
    fn draw_chunks(self) {
        let is_hurried = self.connections.read_untracked().iter().any(|c| c.is_hurried());
        let enough = if is_hurried { 2 } else { 1 };
        if self.undrawn_chunks.get_value() >= enough && !document().hidden() {
            self.undrawn_chunks.set_value(0);
            self.live.change(|_| {});
        }
    }

    fn keep_alarm(self, connection: Connection) {
        let is_unsafe = |state: &ControllerState| {
            state.drive == DriveState::StopUnconfirmed || state.still_moving
        };
        self.abandoned.write().extend(untrack(|| connection.naming(is_unsafe)));
    }

    fn forget(self, connection: Connection) {
        self.keep_alarm(connection);
        connection.abandon_run();
        connection.run.set_edits_aside();
        self.connections.write().retain(|other| other.port != connection.port);
        connection.dispose();
    }

    /// Lets values go stale by the page's own clock, and notices a worker that no longer reports.
    fn check_worker(self) {
        let connections = self.connections.get_untracked();
        let unreported = connections
            .iter()
            .filter(|connection| !connection.advance_clock() && !connection.is_orphan());
        if unreported.count() > 0 {
            self.replace_worker();
        } else if !self.lost().is_empty() && self.worker_problem.read_untracked().is_none() {
            self.look_for_adapters();
        }
    }
}

/// Returns what was wrong with the link.
fn fill_from_link(form: &mut Form) -> Vec<Problem> {
    let query =
        UrlSearchParams::new_with_str(&window().location().search().unwrap_or_default()).ok();
    form.fill(|name| query.as_ref()?.get(name)).into_iter().map(Problem::from).collect()
}

fn intend(intent: Intent) {
    worker::send(&ToWorker::Intent(intent));
}

/// Reports repeat the whole state; only what differs should wake the view.
fn set_if_changed<T: PartialEq + 'static>(signal: RwSignal<T>, value: T) {
    if *signal.read_untracked() != value {
        signal.set(value);
    }
}
