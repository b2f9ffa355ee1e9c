//! A recording, shown through connections that have no port.

use std::collections::BTreeMap;

use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_link::{Heard, Instant, PortId, Profile, Sample};
use motorbench_recording::{
    Corrections, Moment, Note, PortLog, PortNote, Recording, Row, Said, Span,
};

use crate::page::state::connection::{Connection, Shared};
use crate::page::state::signals::{dispose_after_view, work_through};
use crate::page::state::timeline::Timeline;

/// After a jump, the panels show what was last heard within this many seconds.
const LOOK_BACK_SECONDS: f64 = 30.0;

#[derive(Clone, Copy)]
pub struct Replay {
    pub name: StoredValue<String>,
    pub timeline: Timeline,
    pub connections: StoredValue<Vec<Connection>>,
    /// The moment that the panels show.
    pub cursor: RwSignal<Instant>,
    pub is_playing: RwSignal<bool>,
    /// As a multiple of real time.
    pub speed: RwSignal<f64>,
    shown_until: StoredValue<Option<Instant>>,
    /// What the recording says of each port at the cursor. A form that differs holds a correction.
    recorded: StoredValue<BTreeMap<u32, Profile>>,
    owner: StoredValue<Owner>,
}

fn note_changes(corrections: &mut Corrections, was: Profile, wanted: Profile) {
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

impl Replay {
    /// `progress` shows how far decoding has come after a correction.
    pub(super) fn new(
        shared: Shared,
        name: String,
        recording: Recording,
        progress: RwSignal<Option<f64>>,
    ) -> Self {
        let owner = Owner::new();
        owner.with(|| {
            let end = recording.last_reading_at.unwrap_or(recording.span.unwrap_or_default().to);
            let (cursor, ports) = (RwSignal::new(end), recording.ports.clone());
            let timeline = Timeline::replay(recording, cursor);
            let connect = |(id, log): (&u32, &PortLog)| {
                Connection::for_replay(shared, PortId(*id), log, timeline)
            };
            let replay = Self {
                name: StoredValue::new(name),
                timeline,
                connections: StoredValue::new(ports.iter().map(connect).collect()),
                cursor,
                is_playing: RwSignal::new(false),
                speed: RwSignal::new(1.0),
                shown_until: StoredValue::new(None),
                recorded: StoredValue::default(),
                owner: StoredValue::new(owner.clone()),
            };
            Effect::new(move || {
                let at = cursor.get();
                timeline.watch(|recording| untrack(|| replay.show(recording, at)));
            });
            for connection in replay.connections.get_value() {
                Effect::new(move || replay.correct(connection, progress));
            }
            replay
        })
    }

    pub(super) fn dispose(self) {
        // The next file needs the memory now.
        self.timeline.work(|recording| *recording = Recording::live());
        dispose_after_view(self.owner.get_value());
    }

    /// Decodes everything again if the user has changed a setting of this port.
    fn correct(self, connection: Connection, progress: RwSignal<Option<f64>>) {
        let (id, wanted) = (connection.port.id, connection.setup.form.read().profile);
        let was = self.recorded.read_value().get(&id.0).copied();
        let Some(was) = was.filter(|was| *was != wanted) else { return };
        self.recorded.write_value().insert(id.0, wanted);
        self.timeline.work(|recording| {
            recording.correct(id, |corrections| note_changes(corrections, was, wanted))
        });
        spawn_local(async move {
            let advance =
                |recording: &mut Recording| recording.advance().then(|| recording.progress());
            work_through(progress, || self.timeline.work(advance)?).await;
            self.shown_until.set_value(None);
            self.timeline.wake_view();
        });
    }

    /// Brings the panels to `cursor`. If they show a moment shortly before, only the rest is
    /// decoded.
    fn show(self, recording: &Recording, cursor: Instant) {
        let earliest = cursor.shifted(-LOOK_BACK_SECONDS);
        let resumed =
            self.shown_until.get_value().filter(|until| (earliest..=cursor).contains(until));
        let mut notes = BTreeMap::<u32, PortNote>::new();
        let mut samples = BTreeMap::<u32, Vec<Sample>>::new();
        recording.replay(Span { from: resumed.unwrap_or(earliest), to: cursor }, &mut |moment| {
            match moment {
                Moment::Note(_, port, Note::Port(note)) => drop(notes.insert(port.0, *note)),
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
        for connection in self.connections.get_value() {
            let id = connection.port.id.0;
            let samples = samples.remove(&id).unwrap_or_default();
            connection.show_recorded(
                recording,
                cursor,
                notes.remove(&id),
                samples,
                resumed.is_none(),
            );
            self.recorded.write_value().insert(id, connection.setup.form.get_untracked().profile);
        }
        self.shown_until.set_value(Some(cursor));
    }

    /// The first fault after the cursor, or else the first of all.
    pub fn next_fault(self) -> Option<Instant> {
        let cursor = self.cursor.get();
        self.timeline.watch(|recording| {
            let mut faults = recording
                .marks
                .iter()
                .filter(|mark| mark.raised_fault().is_some())
                .map(|mark| mark.at);
            faults.clone().find(|at| *at > cursor).or_else(|| faults.next())
        })
    }
}
