//! The guards of one port. The worker checks them.

use motorbench::bridge::ToWorker;
use motorbench::stored::Guards;
use motorbench_link::short;
use motorbench_link::{Guard, Intent};

use super::{Connection, Event};
use crate::ui::lean::prelude::*;

/// More would cover the page. The event list has them all.
const TRIPS_SHOWN: usize = 3;

impl Connection {
    fn guard_owner(self) -> Option<String> {
        Some(Guards::owner(self.family.get()?, self.demo.is_some()))
    }

    pub fn guards(self) -> Vec<Guard> {
        self.guard_owner()
            .map(|owner| self.guards.with(|guards| guards.of(&owner)))
            .unwrap_or_default()
    }

    pub fn set_guard(self, guard: Guard, is_wanted: bool) {
        let Some(entry) = untrack(|| self.guard_owner()).map(|owner| (owner, guard)) else {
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
