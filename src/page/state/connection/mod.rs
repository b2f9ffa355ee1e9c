//! One port, as the worker last reported it. Each part is a store of its own.

mod attachment;
mod events;
mod port;
mod preparation;
mod protection;
mod recorded;
mod runner;
mod runs;
mod setup;
mod status;
mod values;

use std::hash::{Hash, Hasher};

use attachment::Attachment;
pub use attachment::ConnectError;
pub use events::Event;
use events::EventLog;
use leptos::prelude::*;
use motorbench_link::actuator::JointState;
use motorbench_link::{Command, ControllerState, Instant, Intent, Notice, PortReport};
use motorbench_options::Form;
use motorbench_text::describe::DeviceName;
pub use port::{Origin, Port};
pub use preparation::Preparation;
use protection::Protection;
use runner::Runner;
pub(super) use runner::StoppingTrip;
pub use runs::start_run;
use setup::Setup;
use status::Status;
pub use values::LatestValue;
use values::LiveValues;

use super::device::Device;
use super::edits::Edits;
use super::persistence::Persistence;
use super::recordings::Recordings;
use super::results::Results;
use super::signals::dispose_after_view;
use super::storage::Stored;
use super::timeline::Timeline;
use crate::page::model::documents::{Document, Guards};
use crate::worker::message::ToWorker;

/// What all connections have in common.
#[derive(Clone, Copy)]
pub struct Shared {
    pub has_several: Memo<bool>,
    pub persistence: Persistence,
    pub guards: Stored<Guards>,
    pub results: Results,
    pub recordings: Recordings,
}

#[derive(Clone, Copy)]
pub struct Connection {
    pub port: Port,
    pub setup: Setup,
    pub status: Status,
    pub values: LiveValues,
    pub events: EventLog,
    pub attachment: Attachment,
    pub protection: Protection,
    pub runner: Runner,
    pub edits: Edits,
    /// The recording that it is part of.
    pub timeline: Timeline,
    pub persistence: Persistence,
    owner: StoredValue<Owner>,
}

impl PartialEq for Connection {
    fn eq(&self, other: &Self) -> bool {
        self.owner == other.owner
    }
}

impl Eq for Connection {}

impl Hash for Connection {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.owner.hash(state);
    }
}

impl Connection {
    pub(super) fn new(shared: Shared, port: Port, form: Form, timeline: Timeline) -> Self {
        let owner = Owner::new();
        owner.with(|| {
            let setup = Setup::new(port, form, shared.has_several);
            let status = Status::new();
            let connection = Self {
                port,
                setup,
                status,
                values: LiveValues::new(status, !port.is_replay()),
                events: EventLog::default(),
                attachment: Attachment::new(status),
                protection: Protection::new(port, setup, shared.guards, shared.persistence),
                runner: Runner::new(port, shared.results),
                edits: Edits::new(owner.clone()),
                timeline,
                persistence: shared.persistence,
                owner: StoredValue::new(owner.clone()),
            };
            Effect::new(move || connection.protection.recall_throttle_limit());
            Effect::new(move || port.intend(Intent::Configure(port.id, setup.form.read().profile)));
            Effect::new(move || connection.describe_to_recorder());
            Effect::new(move || connection.protection.send_to_worker());
            connection
        })
    }

    pub(super) fn dispose(self) {
        dispose_after_view(self.owner.get_value());
    }

    /// Tells the recorder what only the page knows.
    fn describe_to_recorder(self) {
        let adapter = self.attachment.adapter.get().and_then(|adapter| adapter.usb);
        self.port.send(ToWorker::Describe {
            port: self.port.id,
            adapter,
            names: self.setup.names.get(),
        });
    }

    /// Its port is open again, perhaps in another worker.
    pub(super) fn resume(self) {
        self.attachment.resume();
        self.values.expect_reports();
        self.describe_to_recorder();
        self.protection.send_to_worker();
    }

    /// There are none until the family is known.
    pub fn devices(self) -> Vec<Device> {
        let addresses = self.setup.family.get().map(|_| self.status.addresses.get());
        addresses
            .into_iter()
            .flatten()
            .map(|address| Device { connection: self, address })
            .collect()
    }

    /// Like [`Stored::open`], for state that lives with the connection and not with a view.
    pub fn stored<T: Document + Send + Sync + 'static>(self, lasting: bool) -> Stored<T> {
        Stored::reporting_to(self.persistence, lasting)
    }

    pub fn command(self, command: Command) {
        self.events.clear_feedback();
        self.port.intend(Intent::Command(self.port.id, command));
    }

    /// The controller that the tabs show while this port is chosen.
    pub fn chosen_device(self) -> Option<Device> {
        Some(Device { connection: self, address: self.status.chosen_address.get()? })
    }

    /// Names the controllers that are `meant`, if there are any.
    pub fn name_of(self, meant: impl Fn(&ControllerState) -> bool) -> Option<DeviceName> {
        let controllers = self.status.controllers.read();
        let addresses: Vec<_> =
            controllers.iter().filter(|state| meant(state)).map(|state| state.address).collect();
        (!addresses.is_empty()).then(|| self.setup.name_at(addresses))
    }

    /// `trips` are those of the guards on all ports.
    pub(super) fn take_report(
        self,
        mut report: PortReport,
        trips: &[StoppingTrip],
        at: Instant,
        wall_ms: f64,
    ) {
        self.runner.follow(&report, trips);
        self.setup.adopt(&report);
        self.values.note_report(at, wall_ms);
        self.values.take(std::mem::take(&mut report.samples));
        for entry in std::mem::take(&mut report.entries) {
            if matches!(entry.notice, Notice::Detected(_)) {
                // The device that was found starts without a throttle limit.
                untrack(|| self.protection.send_to_worker());
            }
            if let (Some(from), Some(to)) = (entry.notice.moved_from(), entry.address) {
                self.edits.move_to(from, to);
                self.status.follow_move(from, to);
            }
            self.events.log(wall_ms - at.since(entry.at).as_secs_f64() * 1000.0, entry);
        }
        untrack(|| self.follow_placements(&report));
        self.status.take_report(report);
    }

    /// Extremes from before a joint has got another zero or direction count from the old one.
    fn follow_placements(self, report: &PortReport) {
        let frame =
            |it: JointState| (it.placement.zero, it.placement.offset, it.placement.is_reversed);
        for (address, joint) in report.detail.joints() {
            if (Device { connection: self, address }).joint_state().map(frame) != Some(frame(joint))
            {
                self.values.reset_extremes_of(|own| own == address);
            }
        }
    }
}
