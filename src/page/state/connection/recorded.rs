//! A connection that shows a recording. It has no port, and tells the worker nothing.

use leptos::prelude::*;
use motorbench_link::{Instant, PortId, Presence, Sample};
use motorbench_options::Form;
use motorbench_recording::{Mark, Note, PortLog, PortNote, Recording};

use super::events::{EVENTS_KEPT, Event};
use super::port::{Origin, Port};
use super::{Connection, Shared};
use crate::page::state::signals::set_if_changed;
use crate::page::state::timeline::Timeline;

impl Connection {
    pub fn for_replay(shared: Shared, id: PortId, log: &PortLog, timeline: Timeline) -> Self {
        let mut form = Form { sensors_confirmed: true, ..Form::default() };
        form.profile = log.note.profile().unwrap_or(form.profile);
        Self::new(shared, Port { id, number: log.number, origin: Origin::Replay }, form, timeline)
    }

    /// Nothing is known of its controllers now, so their values are stale.
    pub fn show_absent(self) {
        let mut controllers = self.status.controllers.get_untracked();
        controllers.iter_mut().for_each(|state| state.presence = Presence::Awaited);
        set_if_changed(self.status.controllers, controllers);
    }

    /// The faults of a port that is not connected would pass for present ones.
    fn show_disconnected(self) {
        let mut controllers = self.status.controllers.get_untracked();
        controllers.iter_mut().for_each(|state| state.faults.clear());
        set_if_changed(self.status.controllers, controllers);
        self.show_absent();
    }

    /// `note` is `None` where the port was not connected.
    pub fn show_recorded(
        self,
        recording: &Recording,
        at: Instant,
        note: Option<PortNote>,
        samples: Vec<Sample>,
        is_jump: bool,
    ) {
        if is_jump {
            self.values.clear();
        }
        self.values.take(samples);
        self.values.now.set(at);
        let event = |(id, mark): (usize, &Mark)| match &mark.note {
            Note::Event { address, notice } if mark.port == self.port.id && mark.at <= at => {
                Some(Event {
                    id: id as u64,
                    wall_ms: recording.wall_ms(mark.at),
                    address: *address,
                    notice: notice.clone(),
                })
            }
            _ => None,
        };
        let events = recording.marks.iter().enumerate().rev().filter_map(event).take(EVENTS_KEPT);
        set_if_changed(self.events.all, events.collect());
        let is_superseded =
            recording.ports.get(&self.port.id.0).is_some_and(|log| log.is_superseded);
        set_if_changed(self.setup.is_earlier, is_superseded);
        let Some(note) = note else { return self.show_disconnected() };
        let form = self.setup.form.get_untracked();
        set_if_changed(
            self.setup.form,
            Form { profile: note.profile().unwrap_or(form.profile), ..form },
        );
        set_if_changed(self.status.health, note.health);
        set_if_changed(self.status.controllers, note.controllers);
        set_if_changed(self.setup.gear_ratios, note.gear_ratios);
        set_if_changed(self.setup.names, note.names);
    }
}
