//! Permanent changes: gains, a calibration, or a new node.
//!
//! Saving stores all that is in force, also the low limits and the mode that arming has set. So every
//! job restarts the driver first, then makes its change, and saves. No step is acknowledged, so only
//! the heartbeats show how far it has come.

use std::collections::VecDeque;
use std::time::Duration;

use motorbench_protocol::odrive::{Heartbeat, Request, State};

use crate::families::geared::{Notice, Order};
use crate::time::millis;
use crate::{Instant, WriteOutcome};

/// A longer gap between two heartbeats is a restart.
const RESTART_GAP: Duration = millis(250);
const RESTART_LIMIT: Duration = millis(6000);
/// By then the heartbeats show a new node or a new state.
const SHOWING_TIME: Duration = millis(450);
const START_LIMIT: Duration = millis(1500);

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Send(Request),
    AwaitRestart,
    AwaitShowing,
    AwaitCalibrating,
    AwaitIdle,
}

pub(super) struct Job {
    pub order: Order,
    steps: VecDeque<Step>,
    has_sent: bool,
    /// When the present step began.
    since: Instant,
}

impl Job {
    pub fn new(now: Instant, order: Order, changes: Vec<Request>) -> Self {
        let mut steps = VecDeque::from([Step::Send(Request::Restart), Step::AwaitRestart]);
        if !changes.is_empty() {
            steps.extend(changes.into_iter().map(Step::Send));
            steps.extend(match order {
                Order::Calibrate => &[Step::AwaitCalibrating, Step::AwaitIdle][..],
                _ => &[Step::AwaitShowing],
            });
            steps.extend([Step::Send(Request::Save), Step::AwaitRestart]);
        }
        Self { order, steps, has_sent: false, since: now }
    }

    fn advance(&mut self, now: Instant) {
        self.steps.pop_front();
        self.since = now;
    }

    pub fn take_request(&mut self, now: Instant) -> Option<Request> {
        let Some(&Step::Send(request)) = self.steps.front() else { return None };
        self.advance(now);
        self.has_sent = true;
        Some(request)
    }

    /// Until when the driver may be silent.
    pub fn restarts_until(&self) -> Option<Instant> {
        (self.steps.front() == Some(&Step::AwaitRestart)).then(|| self.since + RESTART_LIMIT)
    }

    /// `gap` is the time since the heartbeat before.
    pub fn take_heartbeat(&mut self, now: Instant, gap: Duration, heartbeat: Heartbeat) {
        let is_idle = heartbeat.state == State::Idle as u8;
        let is_done = match self.steps.front() {
            Some(Step::AwaitRestart) => {
                if gap >= RESTART_GAP {
                    self.steps[0] = Step::AwaitIdle;
                    self.since = now;
                }
                gap >= RESTART_GAP && is_idle
            }
            Some(Step::AwaitShowing) => now.since(self.since) >= SHOWING_TIME,
            Some(Step::AwaitCalibrating) => !is_idle,
            // A calibration that has failed also ends in idle, and must not be saved.
            Some(Step::AwaitIdle) if self.order == Order::Calibrate => {
                is_idle && heartbeat.errors == 0
            }
            Some(Step::AwaitIdle) => is_idle,
            Some(Step::Send(_)) | None => false,
        };
        if is_done {
            self.advance(now);
        }
    }

    /// What has become of the change if the job ends now.
    pub fn outcome(&self) -> Notice {
        match self.steps.iter().any(|step| matches!(step, Step::Send(_))) {
            true if self.has_sent => Notice::BrokenOff(self.order),
            true => Notice::Ordered(self.order, WriteOutcome::NotSent),
            false if self.steps.is_empty() => Notice::Ordered(self.order, WriteOutcome::Done),
            false => Notice::Ordered(self.order, WriteOutcome::Unknown),
        }
    }

    /// Whether it is done, or has waited in vain. A calibration may take as long as it likes.
    pub fn is_over(&self, now: Instant) -> bool {
        let waited = now.since(self.since);
        match self.steps.front() {
            None => true,
            Some(Step::AwaitIdle) if self.order == Order::Calibrate => false,
            Some(Step::AwaitRestart | Step::AwaitIdle) => waited >= RESTART_LIMIT,
            Some(_) => waited >= START_LIMIT,
        }
    }
}
