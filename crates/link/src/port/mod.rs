//! One port: its driver, its search, its run and its guards.

mod backlog;
mod running;
mod runs_and_guards;
mod searching;
mod track;
mod turns;

use std::collections::VecDeque;

pub(crate) use self::running::Timing;
use self::running::{Break, Run};
use self::turns::Turns;
use crate::driver::{Context, push_bounded};
use crate::families::AnyDriver;
use crate::run::Demand;
use crate::search::Search;
use crate::{
    Address, Command, DriveState, Entry, Handover, Instant, JournalEntry, Limit, Notice, Pause,
    Phase, PortAction, PortId, PortReport, Profile, Rate, Refusal, SearchState, Snapshot,
    StopReason, Verb,
};

pub(crate) struct Port {
    pub id: PortId,
    profile: Profile,
    /// While the profile asks for detection, the driver is only a guess and gets no turn.
    driver: Box<dyn AnyDriver>,
    cx: Context,
    turns: Turns,
    baud_rate: u32,
    /// The port is being opened at another baud rate.
    is_reopening: bool,
    phase: Phase,
    has_asked_to_close: bool,
    /// While a search runs, it has the line.
    search: Option<Search>,
    search_outcome: Option<SearchState>,
    /// If the chosen device never answers, one search looks for another.
    may_look_around: bool,
    /// If the chosen device is silent while a relative of it is heard, one more search looks for that.
    may_identify_again: bool,
    /// The page waits to see what its command did.
    commanded: bool,
    run: Option<Run>,
    /// The early end of a run, which the other ports have yet to follow.
    run_break: Option<Break>,
    /// A guard demands that everything stops.
    owed_stop: Option<StopReason>,
    /// A stop that this port has made, and that the others are to follow.
    general_stop: Option<StopReason>,
    are_others_armed: bool,
    entries: VecDeque<Entry>,
    journal: VecDeque<JournalEntry>,
}

impl Port {
    pub fn new(now: Instant, id: PortId, profile: Profile, handover: Option<&Handover>) -> Self {
        let mut port = Self {
            id,
            profile,
            driver: profile.driver(now),
            cx: Context { now, rate: profile.rate, ..Context::default() },
            turns: Turns::new(now),
            baud_rate: profile.baud_rate(),
            is_reopening: false,
            phase: Phase::Open,
            has_asked_to_close: false,
            search: None,
            search_outcome: None,
            may_look_around: !profile.family.descriptor().has_look_alikes && handover.is_none(),
            may_identify_again: profile.identifies,
            commanded: false,
            run: None,
            run_break: None,
            owed_stop: None,
            general_stop: None,
            are_others_armed: false,
            entries: VecDeque::new(),
            journal: VecDeque::new(),
        };
        if profile.identifies || profile.detect.is_some() {
            port.begin_detection();
        }
        if let Some(Handover { controllers, detail }) = handover.filter(|_| port.has_device()) {
            port.driver.inherit_any(&mut port.cx, controllers, detail.clone());
        }
        port
    }

    /// Whether the caller has been told to close the port.
    pub fn is_done(&self) -> bool {
        self.has_asked_to_close
    }

    fn has_adapter(&self) -> bool {
        matches!(self.phase, Phase::Open | Phase::Closing)
    }

    fn has_device(&self) -> bool {
        self.profile.detect.is_none()
    }

    /// Call it before anything changes, so that the time is booked to what the line did meanwhile.
    fn advance_to(&mut self, now: Instant) {
        let before = std::mem::replace(&mut self.cx.now, now);
        self.turns.note_wait(before, now, self.poll_deadline().unwrap_or(now));
    }

    pub fn handle_bytes(&mut self, now: Instant, bytes: &[u8]) {
        if !self.has_adapter() || self.is_reopening {
            return;
        }
        self.advance_to(now);
        if let Some(search) = &mut self.search {
            search.handle_bytes(bytes);
            if search.baud_rate().is_none() {
                self.end_search();
            }
        } else if self.has_device() {
            self.turns.handle_bytes(&mut *self.driver, &mut self.cx, bytes);
            self.note_success();
            self.check_run_and_guards();
        }
    }

    pub fn handle_command(&mut self, now: Instant, command: Command) {
        self.advance_to(now);
        self.commanded = true;
        self.check_run_and_guards();
        if self.running().iter().any(|address| command.steers(*address)) {
            self.cancel_run(now);
        }
        let outcome = match command {
            _ if !self.has_device() => Err(Refusal::NotAnswering),
            // The page sends these unasked, so they must not end a search or be refused after an unplug.
            Command::To(address, verb @ (Verb::Limit(Limit::Throttle(_)) | Verb::Place(_))) => {
                self.obey(address, verb)
            }
            _ if self.phase != Phase::Open => Err(Refusal::NotAnswering),
            command => {
                self.yield_to_user();
                match command {
                    Command::To(address, verb) => self.obey(address, verb),
                    Command::Find(addresses) => self.driver.find(&mut self.cx, addresses),
                    own => self.driver.execute_any(&mut self.cx, own),
                }
            }
        };
        if let Err(refusal) = outcome {
            self.refuse(now, refusal);
        }
    }

    fn obey(&mut self, address: Address, verb: Verb) -> Result<(), Refusal> {
        let channels = self.profile.family.channels();
        let controllers = self.driver.controllers();
        let state = controllers.iter().find(|state| state.address == address);
        let drive = state.ok_or(Refusal::NotAnswering)?.drive;
        match &verb {
            // Before its limits, which would otherwise reach the running motor.
            Verb::Arm(_) if drive == DriveState::Armed => return Err(Refusal::WhileArmed),
            Verb::Arm(arming) => {
                arming.check(channels)?;
                for limit in &arming.limits {
                    self.driver.obey(&mut self.cx, address, Verb::Limit(*limit))?;
                }
            }
            Verb::Set { channel, .. } | Verb::Switch(channel) if !channels.contains(channel) => {
                return Err(Refusal::Unsupported);
            }
            _ => {}
        }
        self.driver.obey(&mut self.cx, address, verb)
    }

    pub fn refuse(&mut self, now: Instant, refusal: Refusal) {
        self.advance_to(now);
        self.cx.notify(None, Notice::Refused(refusal));
    }

    /// Changes how replies are read and how often they are asked for. What is on the port stays.
    pub fn configure(&mut self, now: Instant, profile: Profile) {
        self.profile = profile.with_line_of(self.profile);
        self.advance_to(now);
        self.cx.rate = profile.rate;
        self.driver.set_profile(self.profile);
    }

    pub fn stop(&mut self, now: Instant, reason: StopReason) {
        self.advance_to(now);
        if self.has_adapter() && self.has_device() {
            if matches!(reason, StopReason::User | StopReason::Disconnecting) {
                self.yield_to_user();
            }
            self.driver.stop(&mut self.cx, reason);
            self.check_run_and_guards();
        } else if self.phase == Phase::Lost && self.has_device() && reason == StopReason::User {
            // The stop cannot be sent, so it raises the alarm and is owed until the adapter is back.
            self.driver.stop(&mut self.cx, reason);
            self.driver.handle_port_lost(&mut self.cx);
        }
    }

    pub fn set_pause(&mut self, now: Instant, pause: Option<Pause>) {
        let has_effect = pause.is_some() || self.driver.is_paused();
        if has_effect && self.has_adapter() && self.has_device() {
            self.advance_to(now);
            self.driver.set_pause(&mut self.cx, pause);
            self.check_run_and_guards();
        }
    }

    pub fn close(&mut self, now: Instant) {
        self.stop(now, StopReason::Disconnecting);
        let may_owe_stop = self.has_adapter() && self.has_device();
        self.phase = if may_owe_stop { Phase::Closing } else { Phase::Closed };
    }

    pub fn handle_port_lost(&mut self, now: Instant) {
        if !self.has_adapter() {
            return;
        }
        self.advance_to(now);
        self.cx.notify(None, Notice::PortLost);
        self.turns.meter.gaps.handle_port_lost();
        self.driver.handle_port_lost(&mut self.cx);
        self.check_run_and_guards();
        self.turns.clear(now);
        self.search = None;
        self.phase = if self.phase == Phase::Closing { Phase::Closed } else { Phase::Lost };
    }

    /// The port is open at `baud_rate`, after a change of that or after it was lost.
    pub fn handle_port_ready(&mut self, now: Instant, baud_rate: u32) {
        self.advance_to(now);
        self.baud_rate = baud_rate;
        self.is_reopening = false;
        self.turns.clear(now);
        if self.phase == Phase::Lost {
            self.phase = Phase::Open;
            self.cx.notify(None, Notice::PortBack);
            self.driver.handle_port_back(&mut self.cx);
            if !self.has_device() {
                self.detect(now);
            }
        }
    }

    /// The next thing to do with the port, if something is due.
    pub fn poll_action(&mut self, now: Instant) -> Option<PortAction> {
        self.advance_to(now);
        let action = if self.frees_line() { self.use_line() } else { None };
        action.or_else(|| {
            let must_close = self.phase == Phase::Closed && !self.has_asked_to_close;
            self.has_asked_to_close |= must_close;
            must_close.then_some(PortAction::Close(self.id))
        })
    }

    /// Gives up on requests whose patience has run out. Returns whether the line is free.
    fn frees_line(&mut self) -> bool {
        if !self.has_adapter() || self.is_reopening {
            return false;
        }
        let is_free = match &mut self.search {
            Some(search) => search.time_out(self.cx.now),
            None => self.turns.time_out(&mut *self.driver, &mut self.cx),
        };
        self.note_success();
        is_free
    }

    fn use_line(&mut self) -> Option<PortAction> {
        // Closing a port can discard what was just written, so it waits for the replies.
        if self.phase == Phase::Closing
            && self.driver.controllers().iter().all(|state| state.drive != DriveState::Stopping)
            && !self.driver.is_tidying()
        {
            self.phase = Phase::Closed;
            return None;
        }
        if self.may_look_around && self.has_device() {
            self.look_around();
        }
        if self.may_identify_again && self.driver.hears_other_family() && self.is_abandoned() {
            self.may_identify_again = false;
            self.begin_detection();
        }
        let of_probe = self.search.as_ref().and_then(Search::baud_rate);
        if of_probe.is_none() {
            self.end_search();
        }
        let baud_rate = of_probe.or(self.has_device().then(|| self.profile.baud_rate()))?;
        if baud_rate != self.baud_rate {
            self.is_reopening = true;
            return Some(PortAction::Reopen(self.id, baud_rate));
        }
        let frame = match &mut self.search {
            Some(search) => search.begin_probe(self.cx.now)?,
            None => self.take_turn()?,
        };
        let begins_stop = std::mem::take(&mut self.cx.stop_is_new);
        if begins_stop && self.driver.most_in_flight() > 1 {
            self.turns.backlog.note_hasty_stop(self.cx.now);
        }
        let discards_queued = self.turns.backlog.note_frame(self.cx.now, begins_stop);
        Some(PortAction::Write { port: self.id, frame, discards_queued })
    }

    fn take_turn(&mut self) -> Option<Vec<u8>> {
        self.check_run_and_guards();
        self.advance_run();
        self.turns.take(&mut *self.driver, &mut self.cx, self.run.as_ref().map(Run::due))
    }

    pub fn poll_deadline(&self) -> Option<Instant> {
        match &self.search {
            _ if !self.has_adapter() || self.is_reopening => None,
            Some(search) => search.deadline().or(Some(self.cx.now)),
            None => self.turns.deadline(&*self.driver).filter(|_| self.has_device()),
        }
    }

    pub fn is_hurried(&self) -> bool {
        self.profile.rate == Rate::MAX
    }

    pub fn has_news(&self) -> bool {
        let has_entries = !self.entries.is_empty() || !self.cx.announcements.is_empty();
        self.commanded || has_entries || self.phase == Phase::Closed
    }

    /// Hands what has been announced to the page's queue and to the recorder's.
    fn file_announcements(&mut self) {
        for (at, address, announcement) in self.cx.announcements.drain(..) {
            let Some(notice) = Notice::announced_as(&*announcement) else { continue };
            let entry = Entry { at, address, notice };
            push_bounded(&mut self.journal, JournalEntry::Event(entry.clone()));
            push_bounded(&mut self.entries, entry);
        }
    }

    fn note_run_setpoint(&mut self, demand: Demand) {
        self.file_announcements();
        push_bounded(&mut self.journal, JournalEntry::RunSetpoint(demand));
    }

    pub fn take_journal(&mut self) -> impl Iterator<Item = (PortId, JournalEntry)> {
        self.file_announcements();
        self.journal.drain(..).map(|entry| (self.id, entry))
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            port: self.id,
            profile: self.profile,
            health: self.turns.meter.health(),
            controllers: if self.has_device() { self.driver.controllers() } else { Vec::new() },
            detail: self.driver.any_detail(),
            running: self.running(),
        }
    }

    pub fn take_report(&mut self, now: Instant) -> PortReport {
        self.commanded = false;
        self.turns.meter.update_rates(now);
        self.file_announcements();
        let Snapshot { port, profile, health, controllers, detail, running } = self.snapshot();
        let search = self.search.as_ref().map(|search| SearchState::Running(search.progress()));
        PortReport {
            port,
            phase: self.phase,
            profile,
            search: search.or(self.search_outcome),
            health,
            controllers,
            detail,
            running,
            samples: self.cx.samples.drain(..).collect(),
            entries: self.entries.drain(..).collect(),
        }
    }
}
