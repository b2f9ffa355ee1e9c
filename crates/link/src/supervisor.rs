//! All ports together, and the rules that depend on the page.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::port::{Port, Timing};
use crate::run::Plan;
use crate::time::millis;
use crate::{
    Address, Command, Guard, Handover, Instant, JournalEntry, Pause, PortAction, PortId, Profile,
    Refusal, Report, Snapshot, StopReason,
};

const PAGE_SILENCE_LIMIT: Duration = millis(2000);
/// A hidden page cannot keep the computer awake, and systems can be set to sleep after a minute.
const HIDDEN_DRIVING_LIMIT: Duration = millis(60_000);
/// Nobody reads digits faster, and drawing them takes processor time from the ports. Events and
/// the results of commands are reported at once.
const REPORT_INTERVAL: Duration = millis(100);
/// Whoever asks for the highest rate wants the processor for the ports.
const HURRIED_REPORT_INTERVAL: Duration = millis(250);
const HIDDEN_REPORT_INTERVAL: Duration = millis(500);

/// A plan, and the controller that is to follow it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Assignment {
    pub port: PortId,
    pub address: Address,
    pub plan: Plan,
}

/// What the page says to the supervisor.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Intent {
    StopAll,
    LeavePage,
    /// The page has taken the last [`Report`], so it is alive and wants the next.
    Acknowledge,
    SetHidden(bool),
    KeepDrivingInBackground(bool),
    Command(PortId, Command),
    Configure(PortId, Profile),
    /// Searches a port whose device does not answer.
    Detect(PortId),
    Disconnect(PortId),
    /// Replaces the port's guards.
    Guard(PortId, Vec<Guard>),
    /// Starts all of these on one clock, or none. A port takes part in one run at a time.
    StartRun(Vec<Assignment>),
    /// Ends the run in which this port takes part, on all its ports.
    EndRun(PortId),
    /// From now on, whatever could move or change a device is refused.
    WatchOnly,
}

/// After any `handle_*` call, and at [`poll_deadline`](Self::poll_deadline), drain
/// [`poll_action`](Self::poll_action) and then call [`poll_report`](Self::poll_report).
#[derive(Default)]
pub struct Supervisor {
    ports: Vec<Port>,
    hidden_since: Option<Instant>,
    keep_driving: bool,
    watch_only: bool,
    called_at: Instant,
    reported_at: Instant,
    acknowledged_at: Instant,
    awaits_acknowledgement: bool,
    runs_started: u32,
}

impl Supervisor {
    /// Starts to watch a port that is open at the profile's baud rate.
    pub fn handle_port_opened(
        &mut self,
        now: Instant,
        id: PortId,
        profile: Profile,
        handover: Option<&Handover>,
    ) {
        self.acknowledged_at = if self.ports.is_empty() { now } else { self.acknowledged_at };
        self.ports.push(Port::new(now, id, profile, handover));
    }

    pub fn is_empty(&self) -> bool {
        self.ports.is_empty()
    }

    pub fn snapshots(&self) -> Vec<Snapshot> {
        self.ports.iter().map(Port::snapshot).collect()
    }

    /// What has happened since the last call, whether or not the page has been told.
    pub fn take_journal(&mut self) -> Vec<(PortId, JournalEntry)> {
        self.ports.iter_mut().flat_map(Port::take_journal).collect()
    }

    pub fn has_port(&self, id: PortId) -> bool {
        self.ports.iter().any(|port| port.id == id)
    }

    /// A port that was lost, or was to be reopened, is open at `baud_rate`.
    pub fn handle_port_ready(&mut self, now: Instant, id: PortId, baud_rate: u32) {
        self.with_port(id, |port| port.handle_port_ready(now, baud_rate));
    }

    pub fn handle_bytes(&mut self, now: Instant, id: PortId, bytes: &[u8]) {
        self.with_port(id, |port| port.handle_bytes(now, bytes));
    }

    pub fn handle_port_lost(&mut self, now: Instant, id: PortId) {
        self.with_port(id, |port| port.handle_port_lost(now));
    }

    pub fn handle_intent(&mut self, now: Instant, intent: Intent) {
        // A page that wakes from a hang must find the motors stopped, whichever event comes first.
        self.enforce_page_rules(now);
        match intent {
            Intent::StopAll => self.stop_all(now, StopReason::User),
            Intent::LeavePage => self.stop_all(now, StopReason::LeavingPage),
            Intent::Acknowledge => {
                self.acknowledged_at = now;
                self.awaits_acknowledgement = false;
            }
            Intent::SetHidden(hidden) => {
                self.hidden_since = hidden.then(|| self.hidden_since.unwrap_or(now))
            }
            Intent::KeepDrivingInBackground(keep) => self.keep_driving = keep,
            Intent::WatchOnly => self.watch_only = true,
            Intent::Command(id, command) if self.watch_only && !command.is_harmless() => {
                self.with_port(id, |port| port.refuse(now, Refusal::WatchOnly))
            }
            Intent::Command(id, command) => {
                self.with_port(id, |port| port.handle_command(now, command))
            }
            Intent::Configure(id, profile) => {
                self.with_port(id, |port| port.configure(now, profile))
            }
            Intent::Detect(id) => self.with_port(id, |port| port.detect(now)),
            Intent::Disconnect(id) => self.with_port(id, |port| port.close(now)),
            Intent::Guard(id, guards) => self.with_port(id, |port| port.set_guards(guards)),
            Intent::StartRun(assignments) => _ = self.start_run(now, assignments),
            Intent::EndRun(id) => self.with_port(id, |port| port.cancel_run(now)),
        }
        self.spread_endings(now);
    }

    fn start_run(&mut self, now: Instant, mut assignments: Vec<Assignment>) -> Option<()> {
        if assignments.iter().any(|assignment| !self.has_port(assignment.port)) {
            self.with_port(
                assignments.iter().map(|it| it.port).find(|id| self.has_port(*id))?,
                |port| port.refuse(now, Refusal::NotAnswering),
            );
            return None;
        }
        let mut prepared = Vec::new();
        for port in &mut self.ports {
            let own = assignments.extract_if(.., |assignment| assignment.port == port.id);
            let plans = Vec::from_iter(own.map(|own| (own.address, own.plan)));
            if !plans.is_empty() {
                prepared.push((port.prepare_run(now, plans)?, port));
            }
        }
        self.runs_started = self.runs_started.wrapping_add(1);
        let timing = Timing::new(now, self.runs_started, prepared.iter().flat_map(|it| &it.0));
        prepared.into_iter().for_each(|(tracks, port)| port.begin_run(timing, tracks));
        Some(())
    }

    /// The motors on a test stand are often coupled, so a guard stops them all. A run ends on all
    /// its ports together.
    fn spread_endings(&mut self, now: Instant) {
        while let Some(reason) = self.ports.iter_mut().find_map(Port::take_general_stop) {
            self.stop_all(now, reason);
        }
        while let Some(cause) = self.ports.iter_mut().find_map(Port::take_run_break) {
            self.ports.iter_mut().for_each(|port| port.follow_break(now, cause.clone()));
        }
    }

    pub fn poll_action(&mut self, now: Instant) -> Option<PortAction> {
        self.enforce_page_rules(now);
        self.check_guards(now);
        self.spread_endings(now);
        let action = self.ports.iter_mut().find_map(|port| port.poll_action(now));
        // A port may have ended a run at its turn, and then have had nothing to send.
        action.or_else(|| {
            self.ports.iter().any(Port::has_run_break).then(|| self.poll_action(now))?
        })
    }

    pub fn poll_report(&mut self, now: Instant) -> Option<Report> {
        self.report_due().filter(|due| *due <= now)?;
        Some(self.take_report(now))
    }

    /// A report ahead of its time, for a caller that has nothing to draw.
    pub fn take_report(&mut self, now: Instant) -> Report {
        self.reported_at = now;
        self.awaits_acknowledgement = true;
        let ports = self.ports.iter_mut().map(|port| port.take_report(now)).collect();
        self.ports.retain(|port| !port.is_done());
        Report { at: now, ports }
    }

    /// When to poll again if nothing happens meanwhile.
    pub fn poll_deadline(&self, now: Instant) -> Option<Instant> {
        let page_limit =
            Some(self.acknowledged_at + PAGE_SILENCE_LIMIT).filter(|limit| now < *limit);
        let ports = self.ports.iter().filter_map(Port::poll_deadline);
        ports.chain(self.report_due()).chain(page_limit).min()
    }

    fn report_due(&self) -> Option<Instant> {
        if self.awaits_acknowledgement || self.ports.is_empty() {
            None
        } else if self.ports.iter().any(Port::has_news) {
            Some(self.reported_at)
        } else if self.hidden_since.is_some() {
            Some(self.reported_at + HIDDEN_REPORT_INTERVAL)
        } else if self.ports.iter().any(Port::is_hurried) {
            Some(self.reported_at + HURRIED_REPORT_INTERVAL)
        } else {
            Some(self.reported_at + REPORT_INTERVAL)
        }
    }

    fn enforce_page_rules(&mut self, now: Instant) {
        // While anything is armed, the supervisor is called many times a second.
        if now.since(std::mem::replace(&mut self.called_at, now)) >= PAGE_SILENCE_LIMIT {
            self.stop_all(now, StopReason::Slept);
        } else if now.since(self.acknowledged_at) >= PAGE_SILENCE_LIMIT {
            self.stop_all(now, StopReason::PageSilent);
        }
        let pause = match self.hidden_since {
            Some(_) if !self.keep_driving => Some(Pause::Hidden),
            Some(since) if now.since(since) >= HIDDEN_DRIVING_LIMIT => Some(Pause::HiddenForLong),
            _ => None,
        };
        self.ports.iter_mut().for_each(|port| port.set_pause(now, pause));
    }

    fn check_guards(&mut self, now: Instant) {
        for index in 0..self.ports.len() {
            if self.ports[index].has_guards() {
                let mut others = self.ports.iter().enumerate().filter(|(other, _)| *other != index);
                let are_others_armed = others.any(|(_, port)| port.is_armed());
                self.ports[index].guard_others(now, are_others_armed);
            }
        }
        if self.ports.iter().any(|port| port.is_run_over(now)) {
            self.ports.iter_mut().for_each(|port| port.conclude_guards(now));
        }
    }

    /// Disarms every controller. Only [`StopReason::User`] also stops those that are not armed.
    pub fn stop_all(&mut self, now: Instant, reason: StopReason) {
        for port in &mut self.ports {
            port.stop(now, reason);
        }
    }

    fn with_port(&mut self, id: PortId, act: impl FnOnce(&mut Port)) {
        if let Some(port) = self.ports.iter_mut().find(|port| port.id == id) {
            act(port);
        }
    }
}
