//! What a device family provides, and what it is given.

use std::collections::VecDeque;
use std::time::Duration;

use crate::guard::Guards;
use crate::keepalive::Purpose;
use crate::run::{Demand, Shortfall};
use crate::time::millis;
use crate::{
    Address, Command, ControllerState, Detail, Entry, Failure, Handover, Instant, Notice, Pause,
    Profile, Reading, Refusal, Sample, StopReason, Value,
};

/// While the page takes nothing, the oldest samples and entries go.
const QUEUE_LIMIT: usize = 1024;
/// How late the next sample may be before the last counts as stale.
const STALE_MARGIN: Duration = millis(400);

/// The longest time between two polls of a controller that we drive or guard.
pub(crate) const KEEPALIVE: Duration = millis(40);

/// How an exchange ended.
pub(crate) type Outcome = Result<(), Failure>;

/// What to do with a free line.
pub(crate) enum Turn {
    /// Send, and keep the line until the driver reports an outcome or `patience` runs out.
    Ask {
        frame: Vec<u8>,
        patience: Duration,
        purpose: Purpose,
    },
    /// Send what gets no reply, and keep the line for `pause`.
    Tell {
        frame: Vec<u8>,
        pause: Duration,
    },
    IdleUntil(Instant),
}

/// The conversation with one family. [`Link`](crate::link::Link) keeps one request in flight.
pub(crate) trait Driver: Send {
    /// Called whenever the line is free. A pending stop must come before anything else.
    fn next_turn(&mut self, cx: &mut Context) -> Turn;
    /// Takes all received bytes, asked for or not. Returns the outcome if they end the exchange.
    fn handle_bytes(&mut self, cx: &mut Context, bytes: &[u8]) -> Option<Outcome>;
    /// Ends the exchange whose patience ran out. `None` if that says nothing about the line.
    fn handle_timeout(&mut self, cx: &mut Context) -> Option<Outcome>;
    /// Replaces the patience of the exchange in flight.
    fn own_deadline(&self) -> Option<Instant> {
        None
    }
    /// Whether this controller still depends on [`Purpose::Keepalive`] frames.
    fn needs_keepalive(&self, address: Address) -> bool;
    fn handle_command(&mut self, cx: &mut Context, command: Command) -> Result<(), Refusal>;
    /// This controller's setpoint is not to wait for the next beat.
    fn hurry(&mut self, _address: Address) {}
    /// The user has changed the profile.
    fn handle_profile(&mut self, _cx: &mut Context) {}
    /// What this controller's shaft has last failed to do, where the readings can show that.
    fn shortfall(&self, _address: Address) -> Option<&Shortfall> {
        None
    }
    /// Called again and again, with `None` while the user can see the page.
    fn set_pause(&mut self, cx: &mut Context, pause: Option<Pause>) {
        if pause == Some(Pause::Hidden) {
            self.stop(cx, StopReason::TabHidden);
        }
    }
    /// Whether its motors are armed, but take no setpoint.
    fn is_paused(&self) -> bool {
        false
    }
    /// Nothing can be sent any more, so no stop can be confirmed.
    fn handle_port_lost(&mut self, cx: &mut Context);
    /// The adapter is back. It may lead to another device now.
    fn handle_port_back(&mut self, cx: &mut Context);
    /// Stops whatever an earlier worker may have left running.
    fn inherit(&mut self, cx: &mut Context, handover: &Handover);
    /// Disarms. May be called again and again for a reason that lasts.
    fn stop(&mut self, cx: &mut Context, reason: StopReason);
    fn controllers(&self) -> Vec<ControllerState>;
    fn detail(&self) -> Detail;
}

/// The time, the user's settings, and the way out to the page.
pub(crate) struct Context {
    pub now: Instant,
    pub profile: Profile,
    pub samples: VecDeque<Sample>,
    pub entries: VecDeque<Entry>,
    /// The same entries for the recorder, which does not wait for the page.
    pub journal: VecDeque<Entry>,
    /// Those of a run's setpoints that the recorder has yet to note.
    pub run_setpoints: VecDeque<Demand>,
    pub guards: Guards,
    /// A guard or a run demands that everything stops.
    pub must_stop: Option<StopReason>,
    /// A stop has become due since the last frame.
    pub stop_is_new: bool,
    /// On this port or another. It is kept up to date only while there are guards.
    pub is_anything_armed: bool,
}

impl Context {
    /// The time between two polls. The user's rate slows nothing down that protects a motor.
    pub fn interval(&self, address: Address, is_in_charge: bool) -> Duration {
        let polling = self.profile.rate.interval();
        let is_guarding = self.is_anything_armed && self.guards.covers(address);
        if is_in_charge || is_guarding { polling.min(KEEPALIVE) } else { polling }
    }

    /// Publishes readings that are due again after `interval`.
    pub fn sample(&mut self, address: Address, interval: Duration, values: Vec<(Reading, Value)>) {
        let expires = self.now + interval + STALE_MARGIN;
        let sample = Sample { address, at: self.now, expires, values };
        self.guards.observe(&sample);
        push_bounded(&mut self.samples, sample);
    }

    pub fn note_run_setpoint(&mut self, demand: Demand) {
        push_bounded(&mut self.run_setpoints, demand);
    }

    pub fn notify(&mut self, address: Option<Address>, notice: Notice) {
        let entry = Entry { at: self.now, address, notice };
        push_bounded(&mut self.journal, entry.clone());
        push_bounded(&mut self.entries, entry);
    }
}

fn push_bounded<T>(queue: &mut VecDeque<T>, item: T) {
    if queue.len() == QUEUE_LIMIT {
        queue.pop_front();
    }
    queue.push_back(item);
}
