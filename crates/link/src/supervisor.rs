//! All ports together, and the rules that depend on the page.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::link::Link;
use crate::run::{Demand, Plan};
use crate::time::millis;
use crate::{
    Address, Command, ControllerState, Detail, Entry, Found, Guard, Health, Instant, Pause, Phase,
    Profile, Refusal, Sample, SearchState, StopReason,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct PortId(pub u32);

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
    /// A port has one run at a time.
    StartRun(PortId, Address, Plan),
    EndRun(PortId),
    /// From now on, whatever could move or change a device is refused.
    WatchOnly,
}

#[derive(Debug, PartialEq, Eq)]
pub enum PortAction {
    /// Write these bytes in one call. Ask [`Supervisor::take_discard`] first.
    Write(PortId, Vec<u8>),
    /// Close the port, open it at this baud rate, and call [`Supervisor::handle_port_ready`].
    Reopen(PortId, u32),
    Close(PortId),
}

/// What the supervisor says to the page. It doubles as the question whether the page is alive: the
/// next is sent only after [`Intent::Acknowledge`], so a hung page builds no queue.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub at: Instant,
    pub ports: Vec<PortReport>,
}

/// A port's present state, and its samples and entries since the last report.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PortReport {
    pub port: PortId,
    pub phase: Phase,
    /// `None` until detection has found one.
    pub device: Option<Found>,
    pub search: Option<SearchState>,
    pub health: Health,
    pub controllers: Vec<ControllerState>,
    pub detail: Detail,
    /// The controller that follows a run.
    pub running: Option<Address>,
    pub samples: Vec<Sample>,
    pub entries: Vec<Entry>,
}

/// A port as it is now, for the recorder.
pub struct Snapshot {
    pub port: PortId,
    pub profile: Profile,
    pub health: Health,
    pub controllers: Vec<ControllerState>,
    pub detail: Detail,
    pub running: Option<Address>,
}

/// What a worker last reported of a port, for the one that replaces it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Handover {
    pub controllers: Vec<ControllerState>,
    pub detail: Detail,
}

struct Port {
    link: Link,
    close_requested: bool,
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
        self.ports
            .push(Port { link: Link::new(now, id, profile, handover), close_requested: false });
    }

    pub fn is_empty(&self) -> bool {
        self.ports.is_empty()
    }

    pub fn snapshots(&self) -> Vec<Snapshot> {
        self.ports.iter().map(|port| port.link.snapshot()).collect()
    }

    /// The entries since the last call, whether or not the page has taken them.
    pub fn take_journal(&mut self) -> Vec<(PortId, Entry)> {
        self.ports.iter_mut().flat_map(|port| port.link.take_journal()).collect()
    }

    /// What runs have set since the last call: each jump and level, and now and then a ramp's value.
    pub fn take_run_setpoints(&mut self) -> Vec<(PortId, Demand)> {
        self.ports.iter_mut().flat_map(|port| port.link.take_run_setpoints()).collect()
    }

    pub fn has_port(&self, id: PortId) -> bool {
        self.ports.iter().any(|port| port.link.id == id)
    }

    /// A port that was lost, or was to be reopened, is open at `baud_rate`.
    pub fn handle_port_ready(&mut self, now: Instant, port: PortId, baud_rate: u32) {
        self.with_link(port, |link| link.handle_port_ready(now, baud_rate));
    }

    pub fn handle_bytes(&mut self, now: Instant, port: PortId, bytes: &[u8]) {
        self.with_link(port, |link| link.handle_bytes(now, bytes));
    }

    pub fn handle_port_lost(&mut self, now: Instant, port: PortId) {
        self.with_link(port, |link| link.handle_port_lost(now));
    }

    pub fn handle_intent(&mut self, now: Instant, intent: Intent) {
        // A page that wakes from a hang must find the motors stopped, whichever event comes first.
        self.enforce_page_rules(now);
        match intent {
            Intent::StopAll => self.stop_all(now, StopReason::User),
            Intent::LeavePage => self.stop_all(now, StopReason::LeavingPage),
            Intent::Acknowledge => {
                (self.acknowledged_at, self.awaits_acknowledgement) = (now, false)
            }
            Intent::SetHidden(hidden) => {
                self.hidden_since = hidden.then(|| self.hidden_since.unwrap_or(now))
            }
            Intent::KeepDrivingInBackground(keep) => self.keep_driving = keep,
            Intent::WatchOnly => self.watch_only = true,
            Intent::Command(port, command)
                if self.watch_only && !command.of_family().is_harmless() =>
            {
                self.with_link(port, |link| link.refuse(now, Refusal::WatchOnly))
            }
            Intent::Command(port, command) => {
                self.with_link(port, |link| link.handle_command(now, command))
            }
            Intent::Configure(port, profile) => {
                self.with_link(port, |link| link.configure(now, profile))
            }
            Intent::Detect(port) => self.with_link(port, |link| link.detect(now)),
            Intent::Disconnect(port) => self.with_link(port, |link| link.close(now)),
            Intent::Guard(port, guards) => self.with_link(port, |link| link.set_guards(guards)),
            Intent::StartRun(port, address, plan) => {
                self.with_link(port, |link| link.start_run(now, address, plan))
            }
            Intent::EndRun(port) => self.with_link(port, |link| link.cancel_run(now)),
        }
    }

    pub fn poll_action(&mut self, now: Instant) -> Option<PortAction> {
        self.enforce_page_rules(now);
        self.check_guards(now);
        // The motors on a test stand are often coupled, so a guard stops them all.
        while let Some(reason) =
            self.ports.iter_mut().find_map(|port| port.link.take_general_stop())
        {
            self.stop_all(now, reason);
        }
        self.ports.iter_mut().find_map(|port| {
            if let Some(action) = port.link.poll_action(now) {
                return Some(action);
            }
            let close = port.link.phase() == Phase::Closed
                && !std::mem::replace(&mut port.close_requested, true);
            close.then_some(PortAction::Close(port.link.id))
        })
    }

    /// Whether to throw away what still waits in the port, before the [`PortAction::Write`] that
    /// has just come. Otherwise a stalled port would play old setpoints out ahead of a stop.
    pub fn take_discard(&mut self, id: PortId) -> bool {
        self.ports.iter_mut().any(|port| port.link.id == id && port.link.take_discard())
    }

    pub fn poll_report(&mut self, now: Instant) -> Option<Report> {
        self.report_due().filter(|due| *due <= now)?;
        Some(self.take_report(now))
    }

    /// A report ahead of its time, for a caller that has nothing to draw.
    pub fn take_report(&mut self, now: Instant) -> Report {
        (self.reported_at, self.awaits_acknowledgement) = (now, true);
        let ports = self.ports.iter_mut().map(|port| port.link.take_report(now)).collect();
        self.ports.retain(|port| !port.close_requested);
        Report { at: now, ports }
    }

    /// When to poll again if nothing happens meanwhile.
    pub fn poll_deadline(&self, now: Instant) -> Option<Instant> {
        let page_limit =
            Some(self.acknowledged_at + PAGE_SILENCE_LIMIT).filter(|limit| now < *limit);
        let links = self.ports.iter().filter_map(|port| port.link.poll_deadline());
        links.chain(self.report_due()).chain(page_limit).min()
    }

    fn report_due(&self) -> Option<Instant> {
        if self.awaits_acknowledgement || self.ports.is_empty() {
            None
        } else if self.ports.iter().any(|port| port.link.has_news()) {
            Some(self.reported_at)
        } else if self.hidden_since.is_some() {
            Some(self.reported_at + HIDDEN_REPORT_INTERVAL)
        } else if self.ports.iter().any(|port| port.link.is_hurried()) {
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
        self.ports.iter_mut().for_each(|port| port.link.set_pause(now, pause));
    }

    fn check_guards(&mut self, now: Instant) {
        for index in 0..self.ports.len() {
            if self.ports[index].link.has_guards() {
                let mut others = self.ports.iter().enumerate().filter(|(other, _)| *other != index);
                let are_others_armed = others.any(|(_, port)| port.link.is_armed());
                self.ports[index].link.guard_others(now, are_others_armed);
            }
        }
        if self.ports.iter().any(|port| port.link.is_run_over(now)) {
            self.ports.iter_mut().for_each(|port| port.link.conclude_guards(now));
        }
    }

    /// Disarms every controller. Only [`StopReason::User`] also stops those that are not armed.
    pub fn stop_all(&mut self, now: Instant, reason: StopReason) {
        for port in &mut self.ports {
            port.link.stop(now, reason);
        }
    }

    fn with_link(&mut self, id: PortId, act: impl FnOnce(&mut Link)) {
        if let Some(port) = self.ports.iter_mut().find(|port| port.link.id == id) {
            act(&mut port.link);
        }
    }
}
