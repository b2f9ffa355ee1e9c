//! The ports that are connected, and what concerns them all.

use leptos::prelude::*;
use motorbench_link::{
    ControllerState, DriveState, Intent, Notice, Phase, PortId, PortReport, Report, StopReason,
};
use motorbench_options::Form;
use motorbench_text::describe::DeviceName;

use super::connection::{Connection, Port, Shared, StoppingTrip};
use super::device::Device;
use super::machine::Machine;
use super::persistence::Persistence;
use super::recordings::Recordings;
use super::results::Results;
use super::storage::Stored;
use super::teaching::Teaching;
use super::timeline::Timeline;
use super::worker::intend;

#[derive(Clone, Copy)]
pub struct Connections {
    pub all: RwSignal<Vec<Connection>>,
    pub has_several: Memo<bool>,
    /// Motors stay armed while the tab is hidden.
    pub keep_driving: RwSignal<bool>,
    /// Devices that were disconnected without a confirmed stop, until the user has seen that.
    pub abandoned: RwSignal<Vec<DeviceName>>,
    pub(super) machine: Machine,
    pub(super) teaching: Teaching,
    pub(super) shared: StoredValue<Shared>,
}

impl Connections {
    pub(super) fn new(persistence: Persistence, results: Results, recordings: Recordings) -> Self {
        let all = RwSignal::new(Vec::new());
        let has_several = Memo::new(move |_| all.read().len() > 1);
        let shared = Shared {
            has_several,
            persistence,
            guards: Stored::reporting_to(persistence, true),
            results,
            recordings,
        };
        Self {
            all,
            has_several,
            keep_driving: RwSignal::new(false),
            abandoned: RwSignal::default(),
            machine: Machine::new(persistence, all),
            teaching: Teaching::default(),
            shared: StoredValue::new(shared),
        }
    }

    /// The lowest that no port has.
    pub(super) fn free_number(self) -> usize {
        let all = self.all.read_untracked();
        (1..).find(|number| all.iter().all(|it| it.port.number != *number)).unwrap_or_default()
    }

    pub(super) fn add(self, port: Port, form: Form, timeline: Timeline) -> Connection {
        let connection = Connection::new(self.shared.get_value(), port, form, timeline);
        self.all.write().push(connection);
        connection
    }

    pub(super) fn find(self, id: PortId) -> Option<Connection> {
        self.all.read_untracked().iter().copied().find(|connection| connection.port.id == id)
    }

    /// Those whose port is gone.
    pub(super) fn lost(self) -> Vec<Connection> {
        let all = self.all.get_untracked().into_iter();
        all.filter(|connection| connection.status.phase.get_untracked() == Phase::Lost).collect()
    }

    pub fn is_empty(self) -> bool {
        self.all.read().is_empty()
    }

    pub fn devices(self) -> Vec<Device> {
        self.all.get().into_iter().flat_map(Connection::devices).collect()
    }

    pub fn any_armed(self) -> bool {
        self.all.read().iter().any(|connection| connection.status.is_armed.get())
    }

    pub fn gravest_drive(self) -> DriveState {
        let all = self.all.read();
        let states = all.iter().map(|connection| connection.status.drive.get());
        states.max().unwrap_or(DriveState::Watching)
    }

    pub(super) fn any_hurried(self) -> bool {
        self.all.read_untracked().iter().any(|connection| connection.setup.is_hurried())
    }

    pub fn stop_all(self) {
        intend(Intent::StopAll);
    }

    pub fn set_keep_driving(self, keep: bool) {
        self.keep_driving.set(keep);
        intend(Intent::KeepDrivingInBackground(keep));
    }

    pub fn reset_extremes(self) {
        for connection in self.all.get_untracked() {
            connection.values.reset_extremes_of(|_| true);
        }
    }

    pub fn disconnect(self, connection: Connection) {
        intend(Intent::Disconnect(connection.port.id));
        // No worker knows this one, so no report will close it.
        if connection.attachment.has_lost_worker() {
            self.forget(connection);
        }
    }

    fn stopping_trips(self, ports: &[PortReport]) -> Vec<StoppingTrip> {
        let entries = ports.iter().flat_map(|it| it.entries.iter().map(|entry| (it.port, entry)));
        let trips = entries.filter_map(|(port, entry)| match entry.notice {
            Notice::GuardTripped(trip) if trip.guard.stops => {
                let device = untrack(|| Some(self.find(port)?.setup.name_at(entry.address)))?;
                let device = device.to_string();
                Some(StoppingTrip { port, address: entry.address, device, at: entry.at, trip })
            }
            _ => None,
        });
        trips.collect()
    }

    pub(super) fn take_report(self, report: Report, wall_ms: f64) {
        let trips = self.stopping_trips(&report.ports);
        for port in report.ports {
            let Some(connection) = self.find(port.port) else { continue };
            let is_closed = port.phase == Phase::Closed;
            self.machine.follow(connection, &port);
            self.teaching.follow(connection, &port, report.at);
            connection.take_report(port, &trips, report.at, wall_ms);
            if is_closed {
                self.forget(connection);
            }
        }
    }

    /// Makes its alarm, if it has one, outlast it.
    pub(super) fn keep_alarm(self, connection: Connection) {
        let is_unsafe =
            |state: &ControllerState| state.believed_drive() == DriveState::StopUnconfirmed;
        self.abandoned.write().extend(untrack(|| connection.name_of(is_unsafe)));
    }

    fn forget(self, connection: Connection) {
        self.keep_alarm(connection);
        connection.runner.abandon(StopReason::Disconnecting);
        self.all.write().retain(|other| other.port.id != connection.port.id);
        connection.dispose();
    }
}
