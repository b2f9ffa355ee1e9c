//! A recording, shown through connections that have no port. Replays and live views use it.

use std::collections::BTreeMap;

use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_link::actuator::GearRatio;
use motorbench_link::{Address, Heard, Instant, PortId, Profile, Sample};
use motorbench_recording::{Corrections, Moment, Note, PortNote, Recording, Row, Said, Span};

use crate::page::state::connection::{Connection, Shared};
use crate::page::state::timeline::Timeline;

/// After a jump, the panels show what was last heard within this many seconds.
const LOOK_BACK_SECONDS: f64 = 30.0;

#[derive(Clone, Copy)]
pub struct Panels {
    pub timeline: Timeline,
    pub connections: RwSignal<Vec<Connection>>,
    shown_until: StoredValue<Option<Instant>>,
    /// What the recording says of each port at that moment. A form that differs holds a correction.
    recorded: StoredValue<BTreeMap<u32, Correctable>>,
    progress: RwSignal<Option<f64>>,
    shared: StoredValue<Shared>,
    owner: StoredValue<Owner>,
}

/// What the user can put right in a replay.
type Correctable = (Profile, Vec<(Address, GearRatio)>);

fn correctable(connection: Connection) -> Correctable {
    (connection.setup.form.read().profile, connection.setup.gear_ratios.get())
}

fn note_changes(corrections: &mut Corrections, (was, ratios): Correctable, wanted: Correctable) {
    let (wanted, wanted_ratios) = wanted;
    for changed in wanted_ratios.into_iter().filter(|it| !ratios.contains(it)) {
        corrections.gear_ratios.retain(|(address, _)| *address != changed.0);
        corrections.gear_ratios.push(changed);
    }
    if was.voltage_class != wanted.voltage_class {
        corrections.voltage_class = wanted.voltage_class.or(corrections.voltage_class);
    }
    if was.sensors != wanted.sensors {
        corrections.sensors = Some(wanted.sensors);
    }
    if was.float_order != wanted.float_order {
        corrections.float_order = Some(wanted.float_order);
    }
}

impl Panels {
    /// `progress` shows how far decoding has come after a correction.
    pub(in crate::page::state) fn new(
        shared: Shared,
        timeline: Timeline,
        progress: RwSignal<Option<f64>>,
    ) -> Self {
        let panels = Self {
            timeline,
            connections: RwSignal::default(),
            shown_until: StoredValue::new(None),
            recorded: StoredValue::default(),
            progress,
            shared: StoredValue::new(shared),
            owner: StoredValue::new(Owner::new()),
        };
        timeline.peek(|recording| panels.connect_new_ports(recording));
        panels
    }

    fn connect_new_ports(self, recording: &Recording) {
        for (id, log) in &recording.ports {
            if self.connections.read_untracked().iter().all(|known| known.port.id.0 != *id) {
                self.owner.get_value().with(|| {
                    let has_several = Memo::new(move |_| self.connections.read().len() > 1);
                    let shared = Shared { has_several, ..self.shared.get_value() };
                    let connection =
                        Connection::for_replay(shared, PortId(*id), log, self.timeline);
                    Effect::new(move || self.correct(connection));
                    self.connections.write().push(connection);
                });
            }
        }
    }

    /// Shows the moment that `choose` picks. An effect that calls this follows the recording.
    pub(in crate::page::state) fn show(self, choose: impl FnOnce(&Recording) -> Instant) {
        self.timeline.watch(|recording| {
            let at = choose(recording);
            untrack(|| self.bring_to(recording, at))
        });
    }

    /// Marks all values as stale, until the next [`show`](Self::show).
    pub(in crate::page::state) fn suspend(self) {
        self.connections.get_untracked().into_iter().for_each(Connection::show_absent);
    }

    /// Decodes everything again if the user has changed a setting of this port.
    fn correct(self, connection: Connection) {
        let (id, wanted) = (connection.port.id, correctable(connection));
        let was = self.recorded.read_value().get(&id.0).cloned();
        let Some(was) = was.filter(|was| *was != wanted) else { return };
        self.recorded.write_value().insert(id.0, wanted.clone());
        let Some(tape) = self.timeline.tape() else { return };
        let decoding = tape.correct(id, |it| note_changes(it, was, wanted), self.progress);
        let corrections = tape.recording().remarks.corrections.clone();
        let recordings = self.shared.get_value().recordings;
        recordings
            .store_remarks(&tape, move |remarks| remarks.corrections.clone_from(&corrections));
        // It goes on if the replay is closed, because a file may be waiting for it.
        spawn_local(async move {
            decoding.await;
            if self.timeline.work(|_| ()).is_some() {
                self.shown_until.set_value(None);
                self.timeline.wake_view();
            }
        });
    }

    /// Brings the panels to `cursor`. If they show a moment shortly before, only the rest is
    /// decoded.
    fn bring_to(self, recording: &Recording, cursor: Instant) {
        self.connect_new_ports(recording);
        let earliest = cursor.shifted(-LOOK_BACK_SECONDS);
        let resumed =
            self.shown_until.get_value().filter(|until| (earliest..=cursor).contains(until));
        let mut notes = BTreeMap::<u32, PortNote>::new();
        let mut samples = BTreeMap::<u32, Vec<Sample>>::new();
        recording.replay(Span { from: resumed.unwrap_or(earliest), to: cursor }, &mut |moment| {
            match moment {
                Moment::Note(at, port, Note::Port(note)) if recording.note_holds(at, cursor) => {
                    notes.insert(port.0, *note);
                }
                Moment::Row(Row { at, port, said, .. }, expires) => {
                    if let Said::Reply(Some(Heard::Readings { address, values, .. })) = said {
                        samples.entry(port.0).or_default().push(Sample {
                            address,
                            at,
                            expires,
                            values,
                        });
                    }
                }
                Moment::Note(..) => {}
            }
        });
        for connection in self.connections.get_untracked() {
            let id = connection.port.id.0;
            let samples = samples.remove(&id).unwrap_or_default();
            connection.show_recorded(
                recording,
                cursor,
                notes.remove(&id),
                samples,
                resumed.is_none(),
            );
            self.recorded.write_value().insert(id, untrack(|| correctable(connection)));
        }
        self.shown_until.set_value(Some(cursor));
    }
}
