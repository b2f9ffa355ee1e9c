//! The guards and the throttle limit of one port. The worker enforces them.

use motorbench::bridge::ToWorker;
use motorbench::stored::{self, Guards};
use motorbench_link::short;
use motorbench_link::sinus::ThrottleLimit;
use motorbench_link::{Guard, Intent};

use super::{Connection, Event};
use crate::ui::lean::prelude::*;

/// More would cover the page. The event list has them all.
const TRIPS_SHOWN: usize = 3;

impl Connection {
    fn owner_name(self) -> Option<String> {
        Some(stored::owner(self.family.get()?, self.demo.is_some()))
    }

    /// Another port's later change does not reach this one, whose motor may be running.
    pub(super) fn recall_throttle_limit(self) {
        let Some(owner) = self.owner_name().filter(|_| !self.is_replay) else { return };
        let kept = untrack(|| self.limits.with(|limits| limits.throttle.get(&owner).copied()));
        self.form.write().profile.throttle_limit = kept.unwrap_or(ThrottleLimit::FULL);
    }

    pub fn set_throttle_limit(self, limit: ThrottleLimit) {
        self.form.write().profile.throttle_limit = limit;
        let entry = untrack(|| self.owner_name()).map(|owner| (owner, limit));
        self.limits.change(|limits| limits.throttle.extend(entry));
    }

    pub fn guards(self) -> Vec<Guard> {
        self.owner_name()
            .map(|owner| self.guards.with(|guards| guards.of(&owner)))
            .unwrap_or_default()
    }

    pub fn set_guard(self, guard: Guard, is_wanted: bool) {
        let Some(entry) = untrack(|| self.owner_name()).map(|owner| (owner, guard)) else {
            return;
        };
        self.guards.change(|Guards { guards }| {
            guards.retain(|other| *other != entry);
            guards.extend(is_wanted.then_some(entry));
        });
    }

    pub(in crate::ui::model) fn send_guards(self) {
        self.send(ToWorker::Intent(Intent::Guard(self.port, self.guards())));
    }

    pub(super) fn show_trip(self, guard: Guard, event: Event) {
        let mut trips = self.trips.write();
        trips.retain(|(other, shown)| (*other, shown.address) != (guard, event.address));
        trips.insert(0, (guard, event));
        // No warning pushes out the reason for a stop.
        short::sort_by_key(&mut trips, |(guard, _)| !guard.stops);
        trips.truncate(TRIPS_SHOWN);
    }
}
