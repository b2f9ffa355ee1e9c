//! What the engine's thread tells the program's.

use std::collections::{BTreeMap, VecDeque};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use motorbench_link::{
    Address, ControllerState, DriveState, Entry, Fault, Handover, Instant, Knowledge, Notice,
    Phase, PortReport, Reading, Sample, Unattended, Value,
};

use crate::Event;
use crate::backstop::BackstopProcess;
use crate::event::Queue;

/// While the program waits, it answers the watchdog this often.
const ANSWER_INTERVAL: Duration = Duration::from_millis(20);
/// The engine reports many times a second, even on a silent line.
const HUNG_AFTER: Duration = Duration::from_secs(2);
/// An older report cannot say what is fresh, because its time has stood still since.
const REPORT_LIFE: Duration = Duration::from_millis(200);
/// More than lie between the cause of a stop and its confirmation, even on a full bus.
const RECENT_ENTRIES: usize = 256;

/// When the port is opened again after its adapter was unplugged.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reopening {
    /// Nothing would show that a later adapter is the same one.
    Never,
    ForMissedStop,
    Always,
}

/// The connection as it was last reported.
pub(crate) struct View {
    pub at: Instant,
    /// Without its samples and entries.
    pub port: PortReport,
    /// Each with the moment at which it goes stale.
    pub values: BTreeMap<(Address, Reading), (Value, Instant)>,
    /// The controller that the program has chosen in place of the options' own.
    pub selected: Option<Address>,
    /// The further controllers whose readings and events the program has asked for.
    taken_on: Vec<Address>,
    pub recent: VecDeque<Entry>,
    pub events: Queue,
    /// The engine has ended, so nothing will change any more.
    pub is_final: bool,
    /// From arming until the stop is confirmed.
    pub backstop: Option<BackstopProcess>,
    reopening: Reopening,
    reported: std::time::Instant,
    /// For how long the program has waited in vain for a report.
    awaited: Duration,
    /// Each controller's, as of its last sample.
    faults: BTreeMap<Option<Address>, Vec<Fault>>,
}

impl View {
    /// `None` until detection has found one.
    pub fn controller(&self) -> Option<&ControllerState> {
        let all = &self.port.controllers;
        all.iter()
            .find(|it| Some(it.address) == self.selected.or(self.port.profile.id))
            .or(all.first())
    }

    pub fn take_on(&mut self, addresses: &[Address]) {
        let own = self.address();
        self.taken_on.extend(addresses.iter().chain([&own]));
        self.taken_on.sort_unstable();
        self.taken_on.dedup();
    }

    pub fn has_taken_on(&self, address: Address) -> bool {
        address == self.address() || self.taken_on.contains(&address)
    }

    pub fn is_any(&self, drive: DriveState) -> bool {
        self.port.controllers.iter().any(|state| state.drive == drive)
    }

    /// Whether all of this controller's settings have been read.
    pub fn is_read(&self, address: Address) -> bool {
        self.port.detail.knowledge(address) == Knowledge::Complete
    }

    pub fn address(&self) -> Address {
        self.controller().map_or(0, |controller| controller.address)
    }

    /// That of the controller, unless another still owes its stop.
    pub fn drive(&self) -> DriveState {
        let urgent = [DriveState::Armed, DriveState::StopUnconfirmed, DriveState::Stopping];
        let own = self.controller().map_or(DriveState::Watching, |controller| controller.drive);
        urgent.into_iter().find(|drive| self.is_any(*drive)).unwrap_or(own)
    }

    /// The engine has ended, or hangs in a call to the system.
    pub fn is_abandoned(&self) -> bool {
        self.is_final || self.awaited >= HUNG_AFTER
    }

    /// Neither armed, nor waiting for a stop that is not overdue yet.
    pub fn has_settled(&self) -> bool {
        !matches!(self.drive(), DriveState::Armed | DriveState::Stopping)
    }

    /// A controller that obeys its receiver once no frames come needs no later stop, whose idle
    /// signal could be throttle to another controller.
    pub fn has_receiver(&self) -> bool {
        self.port
            .device()
            .is_some_and(|it| it.family.descriptor().unattended == Unattended::ObeysReceiver)
    }

    pub fn handover(&self) -> Handover {
        Handover { controllers: self.port.controllers.clone(), detail: self.port.detail.clone() }
    }

    pub fn has_lost_backstop(&self) -> bool {
        self.backstop.as_ref().is_some_and(BackstopProcess::has_ended)
    }

    fn is_unplugged(&self) -> bool {
        self.port.phase == Phase::Lost && !self.is_final
    }

    /// The adapter is gone, and a stop will be sent if it comes back.
    pub fn has_missed_stop(&self) -> bool {
        self.is_unplugged()
            && self.reopening != Reopening::Never
            && self.drive() == DriveState::StopUnconfirmed
            && !self.has_receiver()
    }

    /// The adapter is gone, and readings will go on if it comes back.
    pub fn is_reconnecting(&self) -> bool {
        self.is_unplugged() && self.reopening == Reopening::Always
    }

    pub fn fresh(&self, address: Address, reading: Reading) -> Option<Value> {
        let (value, expires) = self.values.get(&(address, reading))?;
        (self.at < *expires && self.reported.elapsed() < REPORT_LIFE).then_some(*value)
    }

    fn take_report(&mut self, at: Instant, mut port: PortReport) {
        let (mut samples, mut entries) =
            (std::mem::take(&mut port.samples), std::mem::take(&mut port.entries));
        let moves = entries.iter().filter_map(|it| it.notice.moved_from().zip(it.address));
        if let Some((_, to)) = moves.into_iter().find(|(from, _)| *from == self.address()) {
            self.selected = Some(to);
        }
        let (earlier, present) = (self.port.detail.bearings(), port.detail.bearings());
        self.at = at;
        self.port = port;
        self.awaited = Duration::ZERO;
        self.reported = std::time::Instant::now();
        let is_other = |address: Address| {
            !self.has_taken_on(address)
                && self.port.controllers.iter().any(|it| it.address == address)
        };
        samples.retain(|sample| !is_other(sample.address));
        entries.retain(|entry| !entry.address.is_some_and(is_other));
        let mut entries = VecDeque::from(entries);
        for sample in samples {
            let earlier = entries.partition_point(|entry| entry.at < sample.at);
            entries.drain(..earlier).for_each(|entry| self.take_entry(entry));
            // A sample goes before the notices that it causes, but already has their faults.
            let caused = entries.iter().take_while(|entry| entry.at == sample.at);
            caused.for_each(|entry| self.follow_faults(entry));
            self.take_sample(sample);
        }
        entries.into_iter().for_each(|entry| self.take_entry(entry));
        // What was read before a joint got another zero or direction counts from the old one.
        let is_kept = |bearing| earlier.contains(bearing) && present.contains(bearing);
        for (id, _) in earlier.iter().chain(&present).filter(|bearing| !is_kept(bearing)) {
            let own = [Reading::Position, Reading::Speed, Reading::Torque];
            own.into_iter().for_each(|reading| _ = self.values.remove(&(*id, reading)));
        }
    }

    fn follow_faults(&mut self, entry: &Entry) {
        let faults = self.faults.entry(entry.address).or_default();
        match &entry.notice {
            Notice::FaultRaised(fault) if !faults.contains(fault) => faults.push(fault.clone()),
            Notice::FaultCleared(fault) => faults.retain(|other| other != fault),
            _ => {}
        }
    }

    fn take_sample(&mut self, sample: Sample) {
        for (reading, value) in &sample.values {
            self.values.insert((sample.address, *reading), (*value, sample.expires));
        }
        let faults = self.faults.get(&Some(sample.address)).cloned().unwrap_or_default();
        self.events.push(Event::Sample(sample, faults));
    }

    fn take_entry(&mut self, entry: Entry) {
        self.follow_faults(&entry);
        if self.recent.len() == RECENT_ENTRIES {
            self.recent.pop_front();
        }
        self.recent.push_back(entry.clone());
        self.events.push(Event::Notice(entry));
    }
}

pub(crate) struct Shared {
    /// The program's own code never runs under this lock, so it cannot hold the engine up.
    view: Mutex<View>,
    changed: Condvar,
    has_answered: AtomicBool,
    pub interrupt: Arc<AtomicBool>,
}

impl Shared {
    pub fn new(port: PortReport, reopening: Reopening, interrupt: Arc<AtomicBool>) -> Self {
        let view = View {
            at: Instant::ORIGIN,
            port,
            values: BTreeMap::new(),
            recent: VecDeque::new(),
            events: Queue::default(),
            is_final: false,
            backstop: None,
            reopening,
            reported: std::time::Instant::now(),
            awaited: Duration::ZERO,
            selected: None,
            taken_on: Vec::new(),
            faults: BTreeMap::new(),
        };
        Self { view: view.into(), changed: Condvar::new(), has_answered: true.into(), interrupt }
    }

    /// A stop must go through whatever has panicked before.
    pub fn lock(&self) -> MutexGuard<'_, View> {
        self.view.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn change(&self, change: impl FnOnce(&mut View)) {
        change(&mut self.lock());
        self.changed.notify_all();
    }

    pub fn publish(&self, at: Instant, port: PortReport) {
        self.change(|view| view.take_report(at, port));
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::SeqCst)
    }

    /// Whether the program has called since the last look.
    pub fn take_answer(&self) -> bool {
        self.has_answered.swap(false, Ordering::SeqCst)
    }

    /// For the program's thread: it also answers the watchdog.
    pub fn look(&self) -> MutexGuard<'_, View> {
        self.has_answered.store(true, Ordering::SeqCst);
        self.lock()
    }

    /// Waits until `find` finds something. `None` after `patience`, or if the view is abandoned.
    pub fn wait_for<T>(
        &self,
        patience: Duration,
        mut find: impl FnMut(&mut View) -> Option<T>,
    ) -> Option<T> {
        let (began, mut view) = (std::time::Instant::now(), self.look());
        // An engine that hangs may come back, so each call gives it one more chance.
        let mut is_over = view.is_final;
        loop {
            let (found, left) = (find(&mut view), patience.saturating_sub(began.elapsed()));
            if found.is_some() || left.is_zero() || is_over {
                return found;
            }
            let turn = left.min(ANSWER_INTERVAL);
            let (woken, wait) =
                self.changed.wait_timeout(view, turn).unwrap_or_else(PoisonError::into_inner);
            view = woken;
            // By turns and not by the clock, which also runs while the whole process is frozen.
            view.awaited += if wait.timed_out() { turn } else { Duration::ZERO };
            is_over = view.is_abandoned();
            self.has_answered.store(true, Ordering::SeqCst);
        }
    }
}
