//! One port, as the worker last reported it.

mod attachment;
mod guarding;
mod preparing;
mod recorded;
mod running;

use std::any::Any;
use std::collections::VecDeque;
use std::time::Duration;

use motorbench::adapter::Adapter;
use motorbench::bridge::ToWorker;
use motorbench::describe::{self, Tone};
use motorbench::diagnosis::Problem;
use motorbench::form::Form;
use motorbench::stored::{Guards, Limits};
use motorbench::text;
use motorbench::trend::Trend;
use motorbench_link::short;
use motorbench_link::{
    Address, Command, ControllerState, Detail, DriveState, Entry, Family, Health, Instant, Intent,
    Legacy, Notice, Phase, PortId, PortReport, Presence, Reading, Sample, SearchState, Value, gim,
};
use motorbench_sim::{Mishap, Model};
pub use preparing::NamedDraft;
use running::Runner;

use super::{App, Stored, set_if_changed, worker};
use crate::ui::lean::prelude::*;

const EVENTS_KEPT: usize = 500;
/// Clock checks in a row without a report, after which the worker counts as dead. Counting them
/// instead of time keeps a page that was itself blocked from blaming the worker.
const MISSED_CHECKS_LIMIT: u32 = 6;

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Port,
    Demo(Model),
    Replay,
}

/// A reading as the page shows it.
#[derive(Clone, Copy, PartialEq)]
pub struct Shown {
    pub value: Value,
    pub stale: bool,
    /// The lowest and highest value since the last reset. A replay has none.
    pub extremes: Option<[f64; 2]>,
}

#[derive(Clone, PartialEq)]
pub struct Event {
    pub id: u64,
    pub wall_ms: f64,
    pub address: Option<Address>,
    notice: Notice,
}

impl Event {
    pub fn text(&self) -> String {
        describe::notice(&self.notice).0
    }

    pub fn tone(&self) -> Tone {
        describe::notice(&self.notice).1
    }
}

struct Series {
    value: Value,
    expires: Instant,
    extremes: Option<[f64; 2]>,
    trend: Trend,
}

#[derive(Clone, Copy)]
struct LastReport {
    at: Instant,
    wall_ms: f64,
    checks_since: u32,
}

/// A pointer, like [`App`]. Its few hundred bytes are never freed, but what its signals hold is.
#[derive(Clone, Copy)]
pub struct Connection(&'static ConnectionState);

impl std::ops::Deref for Connection {
    type Target = ConnectionState;

    fn deref(&self) -> &ConnectionState {
        self.0
    }
}

pub struct ConnectionState {
    pub port: PortId,
    /// What the user calls the port, from 1.
    pub number: usize,
    /// `None` for a demo.
    pub adapter: RwSignal<Option<Adapter>>,
    /// Adapters that may be its own, after that was lost.
    pub candidates: RwSignal<Vec<Adapter>>,
    pub reopening_problem: RwSignal<Option<Problem>>,
    /// `None` until it has been detected.
    pub family: Memo<Option<Family>>,
    pub search: RwSignal<Option<SearchState>>,
    /// What the next worker needs to know, after a crash.
    pub(super) legacy: StoredValue<Option<Legacy>>,
    is_orphan: StoredValue<bool>,
    bystanders: StoredValue<Vec<u32>>,
    has_siblings: Memo<bool>,
    pub demo: Option<Model>,
    pub is_replay: bool,
    /// What the user calls the controllers on a bus.
    pub names: RwSignal<Vec<(Address, String)>>,
    pub form: RwSignal<Form>,
    pub phase: RwSignal<Phase>,
    pub health: RwSignal<Health>,
    pub controllers: RwSignal<Vec<ControllerState>>,
    /// The gravest drive state among the controllers.
    pub drive: Memo<DriveState>,
    /// One is armed, even if another's state is graver.
    pub is_armed: Memo<bool>,
    pub detail: RwSignal<Option<Detail>>,
    /// Newest first.
    pub events: RwSignal<VecDeque<Event>>,
    /// What became of the user's last command, if there is something to say.
    pub feedback: RwSignal<Option<Event>>,
    /// The worker's clock. It moves with every report, and wakes whatever shows readings.
    pub now: RwSignal<Instant>,
    pub run: Runner,
    guards: Stored<Guards>,
    limits: Stored<Limits>,
    /// The latest trips of guards, until the user has seen them.
    pub trips: RwSignal<Vec<(motorbench_link::Guard, Event)>>,
    series: StoredValue<short::Map<(Address, Reading), Series>>,
    last_report: StoredValue<LastReport>,
    edits: StoredValue<Vec<(Address, Box<dyn Any>)>>,
    owner: StoredValue<Owner>,
}

impl Connection {
    pub(super) fn new(app: App, port: PortId, number: usize, form: Form, origin: Origin) -> Self {
        let (owner, is_replay) = (Owner::new(), origin == Origin::Replay);
        let demo = if let Origin::Demo(model) = origin { Some(model) } else { None };
        let connection = owner.with(|| {
            let form = RwSignal::new(form);
            let controllers = RwSignal::new(Vec::<ControllerState>::new());
            let gravest = move || controllers.read().iter().map(|state| state.drive).max();
            let last_report =
                LastReport { at: Instant::ORIGIN, wall_ms: js_sys::Date::now(), checks_since: 0 };
            ConnectionState {
                port,
                number,
                adapter: RwSignal::default(),
                candidates: RwSignal::default(),
                reopening_problem: RwSignal::default(),
                family: Memo::new(move || form.read().device()),
                search: RwSignal::default(),
                legacy: StoredValue::default(),
                is_orphan: StoredValue::new(false),
                bystanders: StoredValue::default(),
                has_siblings: app.has_several,
                demo,
                form,
                phase: RwSignal::new(Phase::Open),
                health: RwSignal::default(),
                controllers,
                drive: Memo::new(move || gravest().unwrap_or(DriveState::Watching)),
                is_armed: Memo::new(move || {
                    controllers.read().iter().any(|state| state.drive == DriveState::Armed)
                }),
                detail: RwSignal::default(),
                events: RwSignal::default(),
                feedback: RwSignal::default(),
                now: RwSignal::default(),
                series: StoredValue::default(),
                edits: StoredValue::default(),
                last_report: StoredValue::new(last_report),
                owner: StoredValue::new(owner.clone()),
                is_replay,
                names: RwSignal::default(),
                run: Runner::new(app.results, app.runs_set_aside),
                guards: app.guards,
                limits: Stored::reporting_to(app.persistence, true),
                trips: RwSignal::default(),
            }
        });
        let connection = Self(Box::leak(Box::new(connection)));
        owner.with(|| {
            Effect::new(move || connection.recall_throttle_limit());
            Effect::new(move || {
                connection
                    .send(ToWorker::Intent(Intent::Configure(port, connection.form.read().profile)))
            });
            Effect::new(move || connection.describe());
            Effect::new(move || connection.send_guards());
        });
        connection
    }

    /// Frees the signals, once the view that reads them is gone.
    pub(super) fn dispose(self) {
        let owner = self.owner.get_value();
        set_timeout(move || owner.cleanup(), Duration::from_secs(1));
    }

    /// What the user has entered in a panel for a controller, one of each type. It outlasts the
    /// panel's view, so anything that shapes a later command belongs here.
    pub fn edits<T: Default + 'static>(self, address: Address) -> RwSignal<T> {
        let mut edits = self.edits.write_value();
        let known = edits
            .iter()
            .filter(|(other, _)| *other == address)
            .find_map(|(_, edit)| edit.downcast_ref().copied());
        known.unwrap_or_else(|| {
            let new: RwSignal<T> = self.owner.read_value().with(RwSignal::default);
            edits.push((address, Box::new(new)));
            new
        })
    }

    /// A controller that gets a new address keeps its edits.
    fn move_edits(self, from: Address, to: Option<Address>) {
        let Some(to) = to.filter(|to| *to != from) else { return };
        let mut edits = self.edits.write_value();
        edits.retain(|(address, _)| *address != to);
        for (address, _) in edits.iter_mut().filter(|(address, _)| *address == from) {
            *address = to;
        }
    }

    pub fn device_name(self) -> &'static str {
        self.family
            .get()
            .map_or(text::port::unknown_device(), |family| text::label("device", family.name()))
    }

    /// Tells it from the other connections, if there are any.
    pub fn qualify(self, name: &str) -> String {
        if self.has_siblings.get() { text::port::on_port(name, self.number) } else { name.into() }
    }

    pub fn anchor(self) -> String {
        format!("port-{}", self.number)
    }

    pub fn runs_anchor(self) -> String {
        format!("runs-{}", self.number)
    }

    /// The only way from a connection to the worker, and closed to a replay.
    fn send(self, message: ToWorker) {
        if !self.is_replay {
            worker::send(&message);
        }
    }

    /// Tells the recorder what only the page knows.
    pub(super) fn describe(self) {
        let adapter = self.adapter.get().and_then(|adapter| adapter.usb);
        self.send(ToWorker::Describe { port: self.port, adapter, names: self.names.get() });
    }

    /// Whether what is learnt here is worth remembering.
    pub fn is_real(self) -> bool {
        self.demo.is_none() && !self.is_replay
    }

    /// Whoever asks for the highest rate wants the processor for the port, not for drawing.
    pub fn is_hurried(self) -> bool {
        self.form.read_untracked().profile.rate == motorbench_link::Rate::MAX
    }

    pub fn reset_extremes(self) {
        self.series.write_value().values_mut().for_each(|series| series.extremes = None);
    }

    pub fn command(self, command: Command) {
        set_if_changed(self.feedback, None);
        self.send(ToWorker::Intent(Intent::Command(self.port, command)));
    }

    pub fn detect(self) {
        self.send(ToWorker::Intent(Intent::Detect(self.port)));
    }

    pub fn provoke(self, mishap: Mishap, active: bool) {
        self.send(ToWorker::Provoke { port: self.port, mishap, active });
    }

    pub fn controller(self, address: Address) -> Option<ControllerState> {
        self.controllers.read().iter().find(|state| state.address == address).cloned()
    }

    pub fn addresses(self) -> Memo<Vec<Address>> {
        Memo::new(move || self.controllers.read().iter().map(|state| state.address).collect())
    }

    pub fn is_answering(self, address: Address) -> bool {
        self.controllers
            .read()
            .iter()
            .any(|state| state.address == address && state.presence == Presence::Answering)
    }

    /// `None` until the reading has first been reported.
    pub fn reading(self, address: Address, reading: Reading) -> Option<Shown> {
        let (now, answering) = (self.now.get(), self.is_answering(address));
        let series = self.series.read_value();
        series.get(&(address, reading)).map(|series| Shown {
            value: series.value,
            extremes: series.extremes.filter(|_| !self.is_replay),
            stale: !answering || series.expires < now,
        })
    }

    /// Those that have been reported so far, by any controller.
    pub fn readings(self) -> Vec<Reading> {
        self.now.track();
        let series = self.series.read_value();
        Reading::ALL
            .iter()
            .copied()
            .filter(|reading| series.keys().any(|(_, known)| known == reading))
            .collect()
    }

    /// The reading's number, unless it is stale or has none.
    pub fn live(self, address: Address, reading: Reading) -> Option<f64> {
        self.reading(address, reading).filter(|shown| !shown.stale)?.value.ok()
    }

    pub fn with_trend<T>(
        self,
        address: Address,
        reading: Reading,
        read: impl FnOnce(&Trend) -> Option<T>,
    ) -> Option<T> {
        read(&self.series.read_value().get(&(address, reading))?.trend)
    }

    /// Why the user must cut the power, if so.
    pub fn alarm(self) -> Option<String> {
        let unconfirmed = self.naming(|state| state.drive == DriveState::StopUnconfirmed);
        let moving = || self.naming(|state| state.still_moving).map(text::alarm::still_moving);
        unconfirmed.map(text::alarm::stop_unconfirmed).or_else(moving)
    }

    /// Names the controllers that are `meant`, if there are any.
    pub(super) fn naming(self, meant: impl Fn(&ControllerState) -> bool) -> Option<String> {
        let controllers = self.controllers.read();
        let meant = controllers.iter().filter(|state| meant(state));
        let addresses: Vec<_> = meant.map(|state| state.address.to_string()).collect();
        (!addresses.is_empty()).then(|| match self.form.read_untracked().profile.addresses() {
            Some(_) => self.qualify(&text::alarm::on_bus(self.device_name(), addresses.join(", "))),
            None => self.qualify(self.device_name()),
        })
    }

    pub(super) fn take_report(self, report: PortReport, at: Instant, wall_ms: f64) {
        self.last_report.set_value(LastReport { at, wall_ms, checks_since: 0 });
        self.now.set(at);
        self.follow_run(&report);
        let mut form = self.form.get_untracked();
        if let Some(device) = report.device {
            (form.profile.family, form.profile.id, form.profile.detect) =
                (device.family, device.id, None);
        }
        set_if_changed(self.form, form);
        set_if_changed(self.search, report.search);
        set_if_changed(self.phase, report.phase);
        set_if_changed(self.health, report.health);
        set_if_changed(self.controllers, report.controllers);
        set_if_changed(self.detail, Some(report.detail));
        self.take_samples(report.samples);
        for entry in report.entries {
            self.log(wall_ms - at.since(entry.at).as_secs_f64() * 1000.0, &entry);
        }
    }

    fn take_samples(self, samples: Vec<Sample>) {
        let mut all_series = self.series.write_value();
        for sample in samples {
            for (reading, value) in sample.values {
                let fresh = || Series {
                    value,
                    expires: sample.expires,
                    extremes: None,
                    trend: Trend::default(),
                };
                let series = all_series.get_or_insert_with((sample.address, reading), fresh);
                (series.value, series.expires) = (value, sample.expires);
                if let Ok(value) = value {
                    let [min, max] = series.extremes.unwrap_or([value; 2]);
                    series.extremes = Some([min.min(value), max.max(value)]);
                }
                series.trend.push(sample.at, sample.expires, value.ok());
            }
        }
    }

    fn log(self, wall_ms: f64, entry: &Entry) {
        let mut events = self.events.write();
        let id = events.front().map_or(0, |newest| newest.id + 1);
        let event = Event { id, wall_ms, address: entry.address, notice: entry.notice.clone() };
        if entry.notice.is_feedback() {
            self.feedback.set(Some(event.clone()));
        }
        match entry.notice {
            Notice::GuardTripped(trip) => self.show_trip(trip.guard, event.clone()),
            Notice::Armed => self.trips.write().retain(|(guard, _)| !guard.stops),
            Notice::Gim(gim::Notice::Moved { from }) => self.move_edits(from, entry.address),
            _ => {}
        }
        events.push_front(event);
        events.truncate(EVENTS_KEPT);
    }

    /// Moves [`Self::now`] on. Returns whether the worker still reports.
    pub(super) fn advance_clock(self) -> bool {
        let last = self.last_report.get_value();
        self.last_report
            .set_value(LastReport { checks_since: last.checks_since.saturating_add(1), ..last });
        // While reports come they move the clock, and this would only cost another picture.
        if last.checks_since > 0 {
            self.now
                .set(last.at + Duration::from_millis((js_sys::Date::now() - last.wall_ms) as u64));
        }
        last.checks_since < MISSED_CHECKS_LIMIT
    }
}
