//! The user's bounds on readings.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::time::millis;
use crate::{Absence, Address, Instant, Reading, Sample, Value};

/// How long a new guard waits for the first value of its reading.
const FIRST_VALUE: Duration = millis(1500);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Bound {
    Minimum,
    Maximum,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Guard {
    /// `None` guards every controller on the port.
    pub address: Option<Address>,
    pub reading: Reading,
    pub bound: Bound,
    pub limit: f64,
    /// For how long the reading may stay beyond the limit.
    pub hold_ms: u32,
    /// A guard that does not stop only warns.
    pub stops: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trip {
    pub guard: Guard,
    /// `None` if the reading is stale or has no number.
    pub value: Option<f64>,
    /// A run has ended before the hold time was over.
    #[serde(default)]
    pub ends_run: bool,
}

impl Guard {
    fn is_broken_by(&self, value: f64) -> bool {
        match self.bound {
            Bound::Minimum => value < self.limit,
            Bound::Maximum => value > self.limit,
        }
    }
}

/// What a guard's check depends on, beside its reading.
#[derive(Clone, Copy, Default)]
pub(crate) struct Situation {
    /// The guarded controller is armed.
    pub is_armed: bool,
    /// The guarded controller may only be watched, while another drives the same shaft.
    pub is_anything_armed: bool,
    /// The guarded controller is silent, unplugged or being disconnected.
    pub is_lost: bool,
}

/// One guard on one controller.
struct Watch {
    guard: Guard,
    address: Address,
    /// The newest number, and when it came.
    latest: Option<(f64, Instant)>,
    expires: Instant,
    beyond_since: Option<Instant>,
    /// A guard trips once, until the reading is good again or something is armed again.
    has_tripped: bool,
    before: Situation,
}

impl Watch {
    fn check(&mut self, now: Instant, situation: Situation) -> Option<Trip> {
        let Situation { is_armed, is_anything_armed, is_lost } = situation;
        let before = std::mem::replace(&mut self.before, situation);
        if (is_armed && !before.is_armed) || (is_anything_armed && !before.is_anything_armed) {
            // The hold time counts from arming, which gives a motor time to reach a minimum.
            self.beyond_since = self.beyond_since.map(|_| now);
            self.has_tripped = false;
        }
        let hold = millis(self.guard.hold_ms.into());
        let is_stale = is_lost || self.expires <= now;
        let held =
            self.latest.zip(self.beyond_since).filter(|((_, at), since)| at.since(*since) >= hold);
        let is_due = if is_stale {
            is_anything_armed
        } else {
            held.is_some() && (is_anything_armed || !self.guard.stops)
        };
        if !is_stale && self.beyond_since.is_none() {
            self.has_tripped = false;
        }
        let value = held.filter(|_| !is_stale).map(|((value, _), _)| value);
        (is_due && !std::mem::replace(&mut self.has_tripped, true)).then_some(Trip {
            guard: self.guard,
            value,
            ends_run: false,
        })
    }

    fn conclude(&mut self) -> Option<Trip> {
        let value = self.latest.zip(self.beyond_since).map(|((value, _), _)| value)?;
        let trip = Trip { guard: self.guard, value: Some(value), ends_run: true };
        (!std::mem::replace(&mut self.has_tripped, true)).then_some(trip)
    }

    /// The number that `values` have for the guarded reading, or why they have none.
    fn value_in(&self, values: &[(Reading, Value)]) -> Option<Value> {
        let (_, value) = values.iter().find(|(reading, _)| *reading == self.guard.reading)?;
        // No current flows in a motor that is off, so that is no lost reading.
        Some(if *value == Err(Absence::MotorOff) { Ok(0.0) } else { *value })
    }
}

#[derive(Default)]
pub(crate) struct Guards {
    guards: Vec<Guard>,
    watches: Vec<Watch>,
}

impl Guards {
    /// Guards that stay keep their hold times running.
    pub fn set(&mut self, guards: Vec<Guard>) {
        self.watches.retain(|watch| guards.contains(&watch.guard));
        self.guards = guards;
    }

    pub fn is_empty(&self) -> bool {
        self.guards.is_empty()
    }

    fn on(&self, address: Address) -> impl Iterator<Item = &Guard> {
        self.guards.iter().filter(move |guard| guard.address.is_none_or(|only| only == address))
    }

    pub fn covers(&self, address: Address) -> bool {
        self.on(address).next().is_some()
    }

    pub fn watches(&self, address: Address, reading: Reading) -> bool {
        self.on(address).any(|guard| guard.reading == reading)
    }

    fn cover(&mut self, now: Instant, address: Address) {
        let is_new = |guard: &&Guard| {
            !self.watches.iter().any(|watch| watch.address == address && watch.guard == **guard)
        };
        let new: Vec<_> = self.on(address).filter(is_new).copied().collect();
        self.watches.extend(new.into_iter().map(|guard| Watch {
            guard,
            address,
            latest: None,
            expires: now + FIRST_VALUE,
            beyond_since: None,
            has_tripped: false,
            before: Situation::default(),
        }));
    }

    /// Whether these values would take a reading out of its bounds.
    pub fn is_newly_broken_by(&self, address: Address, values: &[(Reading, Value)]) -> bool {
        self.watches.iter().any(|watch| {
            let value = watch.value_in(values).and_then(Result::ok);
            watch.address == address
                && watch.beyond_since.is_none()
                && value.is_some_and(|value| watch.guard.is_broken_by(value))
        })
    }

    /// The guards whose readings are out of bounds now, when a run has come to its end.
    pub fn conclude(&mut self) -> Vec<(Address, Trip)> {
        let trip = |watch: &mut Watch| Some((watch.address, watch.conclude()?));
        self.watches.iter_mut().filter_map(trip).collect()
    }

    pub fn observe(&mut self, sample: &Sample) {
        self.cover(sample.at, sample.address);
        for watch in self.watches.iter_mut().filter(|watch| watch.address == sample.address) {
            match watch.value_in(&sample.values) {
                Some(Ok(value)) => {
                    watch.latest = Some((value, sample.at));
                    watch.expires = sample.expires;
                    let is_beyond = watch.guard.is_broken_by(value);
                    watch.beyond_since = is_beyond.then(|| watch.beyond_since.unwrap_or(sample.at));
                }
                Some(_) if watch.latest.is_none() => watch.expires = sample.at,
                _ => {}
            }
        }
    }

    /// The guards on this controller that trip now.
    pub fn check(&mut self, now: Instant, address: Address, situation: Situation) -> Vec<Trip> {
        self.cover(now, address);
        let watches = self.watches.iter_mut().filter(|watch| watch.address == address);
        watches.filter_map(|watch| watch.check(now, situation)).collect()
    }
}
