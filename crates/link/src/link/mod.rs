//! Turn-taking on one port.

mod backlog;
mod runs_and_guards;
mod searching;

use std::collections::VecDeque;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use self::backlog::Backlog;
use crate::driver::{Context, Driver, Outcome, Turn};
use crate::health::HealthMeter;
use crate::keepalive::Purpose;
use crate::run::{EndReason, Run};
use crate::search::Search;
use crate::{
    Command, DriveState, Entry, Failure, Found, Handover, Instant, Notice, Pause, PortAction,
    PortId, PortReport, Profile, Refusal, SearchState, Snapshot, StopReason,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Phase {
    Open,
    /// The port stays open until the stops are confirmed or overdue.
    Closing,
    Closed,
    /// The adapter is gone.
    Lost,
}

enum LineState {
    Free {
        next_turn: Instant,
    },
    Asking(Exchange),
    Telling {
        until: Instant,
    },
    /// The port is being opened at another baud rate.
    Reopening,
    /// A search has failed, and there is no device to ask.
    Unused,
}

struct Exchange {
    frame: Vec<u8>,
    purpose: Purpose,
    sent_at: Instant,
    deadline: Instant,
    /// How many bytes have come back, while all of them equal those sent.
    echoed: Option<usize>,
}

pub(crate) struct Link {
    pub id: PortId,
    /// While the profile asks for detection, this one is only a guess and gets no turn.
    driver: Box<dyn Driver>,
    cx: Context,
    line: LineState,
    baud_rate: u32,
    meter: HealthMeter,
    phase: Phase,
    /// While it runs, it has the line.
    search: Option<Search>,
    search_outcome: Option<SearchState>,
    /// If the chosen device never answers, one search looks for another.
    may_look_around: bool,
    /// The page waits to see what its command did.
    commanded: bool,
    run: Option<Run>,
    general_stop: Option<StopReason>,
    are_others_armed: bool,
    backlog: Backlog,
}

impl Link {
    pub fn new(now: Instant, id: PortId, profile: Profile, handover: Option<&Handover>) -> Self {
        let mut link = Self {
            id,
            driver: profile.driver(now),
            cx: Context {
                now,
                profile,
                samples: VecDeque::new(),
                entries: VecDeque::new(),
                journal: VecDeque::new(),
                run_setpoints: VecDeque::new(),
                guards: Default::default(),
                must_stop: None,
                stop_is_new: false,
                is_anything_armed: false,
            },
            line: LineState::Free { next_turn: now },
            baud_rate: profile.baud_rate(),
            meter: HealthMeter::new(now),
            phase: Phase::Open,
            search: None,
            search_outcome: None,
            may_look_around: !profile.family.descriptor().has_look_alikes() && handover.is_none(),
            commanded: false,
            run: None,
            general_stop: None,
            are_others_armed: false,
            backlog: Backlog::default(),
        };
        match (profile.detect, handover) {
            (Some(likely), _) => link.search = Some(Search::new(&profile, likely, true)),
            (None, Some(handover)) => link.driver.inherit(&mut link.cx, handover),
            (None, None) => {}
        }
        link
    }

    pub fn phase(&self) -> Phase {
        self.phase
    }

    fn has_port(&self) -> bool {
        matches!(self.phase, Phase::Open | Phase::Closing)
    }

    fn has_device(&self) -> bool {
        self.cx.profile.detect.is_none()
    }

    /// Call it before anything changes, so that the time is booked to what the line did meanwhile.
    fn advance_to(&mut self, now: Instant) {
        let before = std::mem::replace(&mut self.cx.now, now);
        let in_flight = match &self.line {
            LineState::Asking(exchange) => Some(exchange.purpose),
            _ => None,
        };
        let deadline = self.poll_deadline().unwrap_or(now);
        self.meter.gaps.note_wait(before, now, deadline, in_flight);
    }

    pub fn handle_bytes(&mut self, now: Instant, bytes: &[u8]) {
        if !self.has_port() || matches!(self.line, LineState::Reopening | LineState::Unused) {
            return;
        }
        self.advance_to(now);
        if let Some(search) = &mut self.search {
            if let Some(found) = search.handle_bytes(bytes) {
                self.end_search(Some(found));
            }
            return;
        }
        if let LineState::Asking(Exchange { frame, echoed, .. }) = &mut self.line {
            *echoed = echoed
                .filter(|&count| frame[count..].starts_with(bytes))
                .map(|count| count + bytes.len());
        }
        if let Some(outcome) = self.driver.handle_bytes(&mut self.cx, bytes) {
            self.backlog.note_reply(now);
            self.end_exchange(Some(outcome));
            self.check_run_and_guards();
        }
    }

    pub fn handle_command(&mut self, now: Instant, command: Command) {
        self.advance_to(now);
        self.commanded = true;
        self.check_run_and_guards();
        let takes_over =
            self.run.as_ref().is_some_and(|run| command.of_family().steers(run.address));
        self.end_run(takes_over.then_some(EndReason::ByUser));
        let outcome = if self.phase == Phase::Open && self.has_device() {
            self.yield_to_user();
            self.driver.handle_command(&mut self.cx, command)
        } else {
            Err(Refusal::NotAnswering)
        };
        if let Err(refusal) = outcome {
            self.refuse(now, refusal);
        }
    }

    pub fn refuse(&mut self, now: Instant, refusal: Refusal) {
        self.advance_to(now);
        self.cx.notify(None, Notice::Refused(refusal));
    }

    /// Changes how replies are read and how often they are asked for. What is on the port stays.
    pub fn configure(&mut self, now: Instant, profile: Profile) {
        let Profile { family, detect, via, adapter_baud_rate, id, .. } = self.cx.profile;
        self.cx.profile = Profile { family, detect, via, adapter_baud_rate, id, ..profile };
        self.advance_to(now);
        self.driver.handle_profile(&mut self.cx);
    }

    pub fn stop(&mut self, now: Instant, reason: StopReason) {
        self.advance_to(now);
        if self.has_port() && self.has_device() {
            if matches!(reason, StopReason::User | StopReason::Disconnecting) {
                self.yield_to_user();
            }
            self.driver.stop(&mut self.cx, reason);
            self.check_run_and_guards();
        } else if self.phase == Phase::Lost && self.has_device() && reason == StopReason::User {
            // It cannot be sent, so it raises the alarm and is owed until the adapter is back.
            self.driver.stop(&mut self.cx, reason);
            self.driver.handle_port_lost(&mut self.cx);
        }
    }

    pub fn set_pause(&mut self, now: Instant, pause: Option<Pause>) {
        let has_effect = pause.is_some() || self.driver.is_paused();
        if has_effect && self.has_port() && self.has_device() {
            self.advance_to(now);
            self.driver.set_pause(&mut self.cx, pause);
            self.check_run_and_guards();
        }
    }

    pub fn close(&mut self, now: Instant) {
        self.stop(now, StopReason::Disconnecting);
        let may_owe_stop = self.has_port() && self.has_device();
        self.phase = if may_owe_stop { Phase::Closing } else { Phase::Closed };
    }

    pub fn handle_port_lost(&mut self, now: Instant) {
        if !self.has_port() {
            return;
        }
        self.advance_to(now);
        self.cx.notify(None, Notice::PortLost);
        self.meter.gaps.handle_port_lost();
        self.driver.handle_port_lost(&mut self.cx);
        self.check_run_and_guards();
        (self.line, self.search) = (LineState::Free { next_turn: now }, None);
        self.phase = if self.phase == Phase::Closing { Phase::Closed } else { Phase::Lost };
    }

    /// The port is open at `baud_rate`, after a change of that or after it was lost.
    pub fn handle_port_ready(&mut self, now: Instant, baud_rate: u32) {
        self.advance_to(now);
        self.baud_rate = baud_rate;
        self.line = LineState::Free { next_turn: now };
        if self.phase == Phase::Lost {
            self.phase = Phase::Open;
            self.cx.notify(None, Notice::PortBack);
            self.driver.handle_port_back(&mut self.cx);
            if !self.has_device() {
                self.detect(now);
            }
        }
    }

    /// The next thing to do with the port, if the line is free and something is due.
    pub fn poll_action(&mut self, now: Instant) -> Option<PortAction> {
        self.advance_to(now);
        let is_due = match self.line {
            LineState::Free { .. } => self.has_port(),
            _ => self.poll_deadline().is_some_and(|deadline| deadline <= now),
        };
        if !is_due {
            return None;
        }
        self.time_out();
        // Closing a port can discard what was just written, so it waits for the replies.
        if self.phase == Phase::Closing
            && self.driver.controllers().iter().all(|state| state.drive != DriveState::Stopping)
        {
            self.phase = Phase::Closed;
            return None;
        }
        if self.may_look_around && self.has_device() {
            self.look_around();
        }
        let probe = self.search.as_ref().and_then(Search::next_probe);
        if probe.is_none() {
            self.end_search(None);
        }
        let baud_rate =
            probe.as_ref().map_or(self.cx.profile.baud_rate(), |(baud_rate, ..)| *baud_rate);
        match probe {
            None if !self.has_device() => None,
            _ if baud_rate != self.baud_rate => {
                self.line = LineState::Reopening;
                Some(PortAction::Reopen(self.id, baud_rate))
            }
            Some((_, frame, patience)) => self.ask(frame, patience, Purpose::Search),
            None => self.take_turn(),
        }
    }

    fn take_turn(&mut self) -> Option<PortAction> {
        self.check_run_and_guards();
        self.advance_run();
        let turn = self.driver.next_turn(&mut self.cx);
        self.meter.gaps.close_where(|address| !self.driver.needs_keepalive(address));
        match turn {
            Turn::Ask { frame, patience, purpose } => self.ask(frame, patience, purpose),
            Turn::Tell { frame, pause } => {
                self.line = LineState::Telling { until: self.cx.now + pause };
                Some(self.write(frame))
            }
            Turn::IdleUntil(idle) => {
                let next_turn = self.run.as_ref().map_or(idle, |run| run.due().min(idle));
                self.line = LineState::Free { next_turn };
                None
            }
        }
    }

    fn ask(&mut self, frame: Vec<u8>, patience: Duration, purpose: Purpose) -> Option<PortAction> {
        self.meter.gaps.note_frame(purpose);
        let sent_at = self.cx.now;
        let deadline = sent_at + patience;
        self.line = LineState::Asking(Exchange {
            frame: frame.clone(),
            purpose,
            sent_at,
            deadline,
            echoed: Some(0),
        });
        (!frame.is_empty()).then(|| self.write(frame))
    }

    fn write(&mut self, frame: Vec<u8>) -> PortAction {
        self.backlog.note_frame(std::mem::take(&mut self.cx.stop_is_new));
        PortAction::Write(self.id, frame)
    }

    pub fn take_discard(&mut self) -> bool {
        self.backlog.take_discard()
    }

    fn time_out(&mut self) {
        let LineState::Asking(exchange) = &self.line else { return };
        if let Some(search) = &mut self.search {
            search.handle_timeout();
            return self.free_line();
        }
        self.backlog.note_timeout(self.cx.now);
        let only_echo = exchange.echoed == Some(exchange.frame.len());
        let named = |failure| if only_echo { Failure::Echo } else { failure };
        let outcome = self.driver.handle_timeout(&mut self.cx);
        self.end_exchange(outcome.map(|outcome| outcome.map_err(named)));
    }

    fn end_exchange(&mut self, outcome: Option<Outcome>) {
        let free = LineState::Free { next_turn: self.cx.now };
        if let LineState::Asking(exchange) = std::mem::replace(&mut self.line, free)
            && let Some(outcome) = outcome
        {
            self.meter.record(outcome, self.cx.now.since(exchange.sent_at));
        }
        if outcome == Some(Ok(())) {
            (self.may_look_around, self.search_outcome) = (false, None);
        }
    }

    pub fn poll_deadline(&self) -> Option<Instant> {
        match &self.line {
            _ if !self.has_port() => None,
            LineState::Free { next_turn: at } | LineState::Telling { until: at } => Some(*at),
            LineState::Asking(exchange) => {
                Some(self.driver.own_deadline().unwrap_or(exchange.deadline))
            }
            LineState::Reopening | LineState::Unused => None,
        }
    }

    pub fn is_hurried(&self) -> bool {
        self.cx.profile.rate == crate::Rate::MAX
    }

    pub fn has_news(&self) -> bool {
        self.commanded || !self.cx.entries.is_empty() || self.phase == Phase::Closed
    }

    pub fn take_journal(&mut self) -> impl Iterator<Item = (PortId, Entry)> {
        self.cx.journal.drain(..).map(|entry| (self.id, entry))
    }

    pub fn snapshot(&self) -> Snapshot {
        let controllers = if self.has_device() { self.driver.controllers() } else { Vec::new() };
        Snapshot {
            port: self.id,
            profile: self.cx.profile,
            health: self.meter.health(),
            controllers,
            detail: self.driver.detail(),
            running: self.run.as_ref().map(|run| run.address),
        }
    }

    pub fn take_report(&mut self, now: Instant) -> PortReport {
        self.commanded = false;
        self.meter.update_rates(now);
        let Snapshot { profile, controllers, detail, running, .. } = self.snapshot();
        PortReport {
            port: self.id,
            phase: self.phase,
            device: self.has_device().then_some(Found { family: profile.family, id: profile.id }),
            search: self
                .search
                .as_ref()
                .map(|search| SearchState::Running(search.progress()))
                .or(self.search_outcome),
            health: self.meter.health(),
            controllers,
            detail,
            running,
            samples: self.cx.samples.drain(..).collect(),
            entries: self.cx.entries.drain(..).collect(),
        }
    }
}
