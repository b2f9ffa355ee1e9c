//! Turn-taking on one port.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use crate::driver::{Context, Driver, Outcome, Turn};
use crate::health::HealthMeter;
use crate::{
    Command, DriveState, Failure, Instant, Notice, PortId, PortReport, Profile, Refusal, StopReason,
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

enum Line {
    Free { next_turn: Instant },
    Asking(Exchange),
    Telling { until: Instant },
}

struct Exchange {
    frame: Vec<u8>,
    sent_at: Instant,
    deadline: Instant,
    /// How many bytes have come back, while all of them equal those sent.
    echoed: Option<usize>,
}

pub(crate) struct Link {
    driver: Box<dyn Driver>,
    cx: Context,
    line: Line,
    meter: HealthMeter,
    phase: Phase,
    /// The page waits to see what its command did.
    commanded: bool,
}

impl Link {
    pub fn new(now: Instant, profile: Profile) -> Self {
        Self {
            driver: profile.driver(now),
            cx: Context { now, profile, samples: VecDeque::new(), entries: VecDeque::new() },
            line: Line::Free { next_turn: now },
            meter: HealthMeter::new(now),
            phase: Phase::Open,
            commanded: false,
        }
    }

    pub fn phase(&self) -> Phase {
        self.phase
    }

    fn has_port(&self) -> bool {
        matches!(self.phase, Phase::Open | Phase::Closing)
    }

    pub fn handle_bytes(&mut self, now: Instant, bytes: &[u8]) {
        if !self.has_port() {
            return;
        }
        self.cx.now = now;
        if let Line::Asking(Exchange { frame, echoed, .. }) = &mut self.line {
            *echoed = echoed
                .filter(|&count| frame[count..].starts_with(bytes))
                .map(|count| count + bytes.len());
        }
        if let Some(outcome) = self.driver.handle_bytes(&mut self.cx, bytes) {
            self.end_exchange(Some(outcome));
        }
    }

    pub fn handle_command(&mut self, now: Instant, command: Command) {
        (self.cx.now, self.commanded) = (now, true);
        let outcome = match self.phase {
            Phase::Open => self.driver.handle_command(&mut self.cx, command),
            _ => Err(Refusal::NotAnswering),
        };
        if let Err(refusal) = outcome {
            self.cx.notify(None, Notice::Refused(refusal));
        }
    }

    /// Changes how replies are read and how often they are asked for. What is on the port stays.
    pub fn configure(&mut self, profile: Profile) {
        let Profile { family, via, .. } = self.cx.profile;
        self.cx.profile = Profile { family, via, ..profile };
    }

    pub fn stop(&mut self, now: Instant, reason: StopReason) {
        self.cx.now = now;
        if self.has_port() {
            self.driver.stop(&mut self.cx, reason);
        }
    }

    pub fn close(&mut self, now: Instant) {
        self.stop(now, StopReason::Disconnecting);
        self.phase = if self.has_port() { Phase::Closing } else { Phase::Closed };
    }

    pub fn handle_port_lost(&mut self, now: Instant) {
        if !self.has_port() {
            return;
        }
        self.cx.now = now;
        self.cx.notify(None, Notice::PortLost);
        self.driver.handle_port_lost(&mut self.cx);
        self.line = Line::Free { next_turn: now };
        self.phase = if self.phase == Phase::Closing { Phase::Closed } else { Phase::Lost };
    }

    /// The next frame to write, if the line is free and one is due.
    pub fn poll_transmit(&mut self, now: Instant) -> Option<Vec<u8>> {
        if !self.has_port() {
            return None;
        }
        self.cx.now = now;
        match &self.line {
            Line::Telling { until } if now < *until => return None,
            Line::Asking(exchange) if now < exchange.deadline => return None,
            Line::Asking(exchange) => {
                let only_echo = exchange.echoed == Some(exchange.frame.len());
                let outcome = self.driver.handle_timeout(&mut self.cx);
                let named = |failure| if only_echo { Failure::Echo } else { failure };
                self.end_exchange(outcome.map(|outcome| outcome.map_err(named)));
            }
            _ => {}
        }
        // Closing a port can discard what was just written, so it waits for the replies.
        if self.phase == Phase::Closing
            && self.driver.controllers().iter().all(|c| c.drive != DriveState::Stopping)
        {
            self.phase = Phase::Closed;
            return None;
        }
        match self.driver.next_turn(&mut self.cx) {
            Turn::Ask { frame, patience } => {
                let exchange = Exchange {
                    frame: frame.clone(),
                    sent_at: now,
                    deadline: now + patience,
                    echoed: Some(0),
                };
                self.line = Line::Asking(exchange);
                Some(frame)
            }
            Turn::Tell { frame, pause } => {
                self.line = Line::Telling { until: now + pause };
                Some(frame)
            }
            Turn::IdleUntil(next_turn) => {
                self.line = Line::Free { next_turn };
                None
            }
        }
    }

    fn end_exchange(&mut self, outcome: Option<Outcome>) {
        let free = Line::Free { next_turn: self.cx.now };
        if let Line::Asking(exchange) = std::mem::replace(&mut self.line, free)
            && let Some(outcome) = outcome
        {
            self.meter.record(outcome, self.cx.now.since(exchange.sent_at));
        }
    }

    pub fn poll_deadline(&self) -> Option<Instant> {
        self.has_port().then_some(match &self.line {
            Line::Free { next_turn } | Line::Telling { until: next_turn } => *next_turn,
            Line::Asking(exchange) => exchange.deadline,
        })
    }

    pub fn has_news(&self) -> bool {
        self.commanded || !self.cx.entries.is_empty() || self.phase == Phase::Closed
    }

    pub fn take_report(&mut self, now: Instant, port: PortId) -> PortReport {
        self.commanded = false;
        self.meter.update_rates(now);
        PortReport {
            port,
            phase: self.phase,
            health: self.meter.health,
            controllers: self.driver.controllers(),
            detail: self.driver.detail(),
            samples: self.cx.samples.drain(..).collect(),
            entries: self.cx.entries.drain(..).collect(),
        }
    }
}
