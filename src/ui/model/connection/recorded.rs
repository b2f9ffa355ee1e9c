//! A connection that shows a recording. It has no port, and tells the worker nothing.

use motorbench::form::Form;
use motorbench::recording::{Mark, Note, PortLog, PortNote, Tape};
use motorbench_link::{Instant, PortId, Presence, Sample};

use super::{Connection, EVENTS_KEPT, Event};
use crate::ui::model::{App, set_if_changed};

impl Connection {
    pub fn for_replay(app: App, port: PortId, log: &PortLog) -> Self {
        let mut form = Form { sensors_confirmed: true, ..Form::default() };
        form.profile = log.note.profile().unwrap_or(form.profile);
        Self::new(app, port, log.number, form, super::Origin::Replay)
    }

    /// `note` is `None` where the port was not connected.
    pub fn show_recorded(
        self,
        tape: &Tape,
        at: Instant,
        note: Option<PortNote>,
        samples: Vec<Sample>,
        is_jump: bool,
    ) {
        if is_jump {
            self.series.write_value().clear();
        }
        self.take_samples(samples);
        self.now.set(at);
        let event = |(id, mark): (usize, &Mark)| match &mark.note {
            Note::Event { address, notice } if mark.port == self.port && mark.at <= at => {
                Some(Event {
                    id: id as u64,
                    wall_ms: tape.wall_ms(mark.at),
                    address: *address,
                    notice: notice.clone(),
                })
            }
            _ => None,
        };
        let events = tape.marks.iter().enumerate().rev().filter_map(event).take(EVENTS_KEPT);
        set_if_changed(self.events, events.collect());
        let Some(note) = note else {
            return self
                .controllers
                .write()
                .iter_mut()
                .for_each(|state| state.presence = Presence::Awaited);
        };
        let form = self.form.get_untracked();
        set_if_changed(self.form, Form { profile: note.profile().unwrap_or(form.profile), ..form });
        set_if_changed(self.health, note.health);
        set_if_changed(self.controllers, note.controllers);
        set_if_changed(self.names, note.names);
    }
}
