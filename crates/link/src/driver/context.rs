use std::any::Any;
use std::collections::VecDeque;
use std::time::Duration;

use crate::guard::Guards;
use crate::time::millis;
use crate::{Address, Instant, Rate, Reading, Sample, Value};

/// While the page takes nothing, the oldest samples and entries go.
const QUEUE_LIMIT: usize = 1024;
/// How late the next sample may be before the last counts as stale.
const STALE_MARGIN: Duration = millis(400);

/// The longest time between two polls of a controller that we drive or guard.
pub(crate) const KEEPALIVE: Duration = millis(40);

/// A type that the list of families can turn into a `Notice`. That enum names every family, so a
/// driver cannot use it.
pub(crate) trait Announcement: Any + Send {}

/// The time, the user's poll rate and guards, and the way out to the page.
#[derive(Default)]
pub(crate) struct Context {
    pub now: Instant,
    pub rate: Rate,
    pub samples: VecDeque<Sample>,
    pub announcements: VecDeque<(Instant, Option<Address>, Box<dyn Announcement>)>,
    pub guards: Guards,
    /// A stop has become due since the last frame.
    pub stop_is_new: bool,
    /// A motor is armed on this port or another. It is kept up to date only while there are guards.
    pub is_anything_armed: bool,
}

impl Context {
    /// The time between two polls. The user's rate slows nothing down that protects a motor.
    pub fn interval(&self, address: Address, is_in_charge: bool) -> Duration {
        let polling = self.rate.interval();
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

    /// Without an address, the notice concerns the whole port.
    pub fn notify(&mut self, address: Option<Address>, notice: impl Announcement) {
        push_bounded(&mut self.announcements, (self.now, address, Box::new(notice)));
    }
}

pub(crate) fn push_bounded<T>(queue: &mut VecDeque<T>, item: T) {
    if queue.len() == QUEUE_LIMIT {
        queue.pop_front();
    }
    queue.push_back(item);
}
