//! What has happened on a port.

use std::collections::VecDeque;

use leptos::prelude::*;
use motorbench_link::{Address, Entry, Guard, Notice};

use crate::page::state::signals::set_if_changed;

pub(super) const EVENTS_KEPT: usize = 500;
/// More would cover the page. The event list has them all.
const TRIPS_SHOWN: usize = 3;

#[derive(Clone, PartialEq)]
pub struct Event {
    pub id: u64,
    pub wall_ms: f64,
    pub address: Option<Address>,
    pub notice: Notice,
}

#[derive(Clone, Copy, Default)]
pub struct EventLog {
    /// Newest first.
    pub all: RwSignal<VecDeque<Event>>,
    /// What became of the user's last command, if there is something to say.
    pub feedback: RwSignal<Option<Event>>,
    /// The latest trips of guards, until the user has seen them.
    pub trips: RwSignal<Vec<(Guard, Event)>>,
}

impl EventLog {
    pub fn clear_feedback(self) {
        set_if_changed(self.feedback, None);
    }

    pub fn dismiss_trip(self, id: u64) {
        self.trips.write().retain(|(_, event)| event.id != id);
    }

    pub(super) fn log(self, wall_ms: f64, Entry { address, notice, .. }: Entry) {
        let mut all = self.all.write();
        let id = all.front().map_or(0, |newest| newest.id + 1);
        let event = Event { id, wall_ms, address, notice };
        if event.notice.is_feedback() {
            self.feedback.set(Some(event.clone()));
        }
        match event.notice {
            Notice::GuardTripped(trip) => self.show_trip(trip.guard, event.clone()),
            Notice::Armed => self.trips.write().retain(|(guard, _)| !guard.stops),
            _ => {}
        }
        all.push_front(event);
        all.truncate(EVENTS_KEPT);
    }

    fn show_trip(self, guard: Guard, event: Event) {
        let mut trips = self.trips.write();
        trips.retain(|(other, shown)| (*other, shown.address) != (guard, event.address));
        trips.insert(0, (guard, event));
        // No warning pushes out the reason for a stop.
        trips.sort_by_key(|(guard, _)| !guard.stops);
        trips.truncate(TRIPS_SHOWN);
    }
}
