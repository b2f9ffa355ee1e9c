//! A recording from a file, shown through connections that have no port.

use std::time::Duration;

use gloo_timers::future::TimeoutFuture;
use leptos::task::spawn_local;
use motorbench::recording::format::{self, LARGEST_FILE};
use motorbench::recording::{Moment, Note, Row, Said, Span, Tape, report};
use motorbench::text::recording as t;
use motorbench::trend;
use motorbench_link::short;
use motorbench_link::{Heard, Instant, PortId, Profile, Sample};
use web_sys::Blob;

use super::{App, Connection, Pane, Recording};
use crate::ui::lean::prelude::*;

const SLICE: usize = 4 << 20;
/// How long the page works before it lets the user in.
const WORK_MS: f64 = 40.0;

#[derive(Clone, Copy)]
pub struct Replay {
    pub name: StoredValue<String>,
    pub recording: Recording,
    pub connections: RwSignal<Vec<Connection>>,
    /// The moment that the panels show.
    pub cursor: RwSignal<Instant>,
    owner: StoredValue<Owner>,
}

/// Calls `step` until it returns `None`, pausing so that the page stays responsive. Each call
/// returns the share that is done.
pub async fn work_through(progress: RwSignal<Option<f64>>, mut step: impl FnMut() -> Option<f64>) {
    let mut pause_at = js_sys::Date::now() + WORK_MS;
    while let Some(done) = step() {
        if js_sys::Date::now() >= pause_at {
            progress.set(Some(done));
            TimeoutFuture::new(0).await;
            pause_at = js_sys::Date::now() + WORK_MS;
        }
    }
    progress.set(None);
}

async fn read(
    file: &Blob,
    size: usize,
    progress: RwSignal<Option<f64>>,
) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::with_capacity(size);
    for start in (0..size).step_by(SLICE) {
        let slice = file.slice_with_f64_and_f64(start as f64, size.min(start + SLICE) as f64);
        let buffer = slice
            .map_err(|_| t::unreadable())?
            .array_buffer()
            .await
            .map_err(|_| t::unreadable())?;
        bytes.extend(js_sys::Uint8Array::new(&buffer).to_vec());
        progress.set(Some(0.0));
    }
    Ok(bytes)
}

async fn load(file: &Blob, progress: RwSignal<Option<f64>>) -> Result<Tape, String> {
    if file.size() > LARGEST_FILE as f64 {
        return Err(t::too_large(LARGEST_FILE >> 20));
    }
    let size = file.size() as usize;
    let start = read(file, size.min(64), progress).await?;
    let is_html = start.iter().take(8).any(|byte| *byte == b'<');
    if !is_html {
        format::check_header(&start)?;
    }
    let bytes = read(file, size, progress).await?;
    let mut tape = Tape::open(if is_html {
        report::recording_in(&bytes).ok_or(t::foreign())?
    } else {
        bytes
    })?;
    work_through(progress, || tape.advance().then(|| tape.progress())).await;
    if tape.ports.is_empty() { Err(t::empty().into()) } else { Ok(tape) }
}

impl App {
    pub fn open_recording(self, name: String, file: Blob) {
        if self.opening.get_untracked().is_some() {
            return;
        }
        // A replay would hide the live panels.
        if untrack(|| self.any_armed()) {
            return self.recording_problem.set(Some(t::while_armed().into()));
        }
        self.close_replay();
        self.opening.set(Some(0.0));
        spawn_local(async move {
            let loaded = load(&file, self.opening).await;
            self.opening.set(None);
            match loaded {
                Ok(_) if untrack(|| self.any_armed()) => {
                    self.recording_problem.set(Some(t::while_armed().into()))
                }
                Ok(tape) => {
                    self.replay.set(Some(Replay::new(self, name, tape)));
                    self.pane.set(Some(Pane::Charts));
                    window().scroll_to_with_x_and_y(0.0, 0.0);
                }
                Err(problem) => self.recording_problem.set(Some(t::not_opened(name, problem))),
            }
        });
    }

    pub fn close_replay(self) {
        self.recording_problem.set(None);
        if let Some(replay) = self.replay.get_untracked() {
            self.replay.set(None);
            self.pane.set(None);
            // The next file needs the memory now; the signals go once their view has.
            replay.recording.work(|tape| *tape = Tape::live());
            let owner = replay.owner.get_value();
            set_timeout(move || owner.cleanup(), Duration::from_secs(1));
        }
    }
}

impl Replay {
    fn new(app: App, name: String, tape: Tape) -> Self {
        let owner = Owner::new();
        owner.with(|| {
            let cursor = tape.last_reading_at.unwrap_or(tape.span.unwrap_or_default().to);
            let connections = tape
                .ports
                .iter()
                .map(|(port, log)| Connection::for_replay(app, PortId(*port), log))
                .collect();
            let replay = Self {
                name: StoredValue::new(name),
                recording: Recording::new(tape),
                connections: RwSignal::new(connections),
                cursor: RwSignal::new(cursor),
                owner: StoredValue::new(owner.clone()),
            };
            replay.follow(app);
            replay
        })
    }

    fn follow(self, app: App) {
        // What the recording says at the cursor. A form that differs holds a correction.
        let recorded = StoredValue::new(short::Map::<u32, Profile>::default());
        let shown_until = StoredValue::new(None::<Instant>);
        Effect::new(move || {
            let cursor = self.cursor.get();
            self.recording.watch(|tape| {
                untrack(|| self.show(tape, shown_until.get_value(), cursor, recorded))
            });
            shown_until.set_value(Some(cursor));
        });
        for connection in self.connections.get_untracked() {
            Effect::new(move || {
                let wanted = connection.form.read().profile;
                let Some(was) = recorded
                    .read_value()
                    .get(&connection.port.0)
                    .copied()
                    .filter(|was| *was != wanted)
                else {
                    return;
                };
                recorded.write_value().insert(connection.port.0, wanted);
                self.recording.work(|tape| {
                    tape.correct(connection.port, |corrections| {
                        corrections.voltage_class = wanted
                            .voltage_class
                            .filter(|_| was.voltage_class != wanted.voltage_class)
                            .or(corrections.voltage_class);
                        corrections.sensors = (was.sensors != wanted.sensors)
                            .then_some(wanted.sensors)
                            .or(corrections.sensors);
                        corrections.float_order = (was.float_order != wanted.float_order)
                            .then_some(wanted.float_order)
                            .or(corrections.float_order);
                    })
                });
                spawn_local(async move {
                    work_through(app.opening, || {
                        self.recording.work(|tape| tape.advance().then(|| tape.progress()))?
                    })
                    .await;
                    shown_until.set_value(None);
                    self.recording.change(|_| {});
                });
            });
        }
    }

    /// Brings the panels to `cursor`. If they show a moment shortly before, only the rest is decoded.
    fn show(
        self,
        tape: &Tape,
        shown_until: Option<Instant>,
        cursor: Instant,
        recorded: StoredValue<short::Map<u32, Profile>>,
    ) {
        let earliest = cursor.shifted(-trend::SPAN.as_secs_f64());
        let resumed = shown_until.filter(|until| (earliest..=cursor).contains(until));
        let mut ports = short::Map::<u32, (Option<_>, Vec<Sample>)>::default();
        tape.replay(Span { from: resumed.unwrap_or(earliest), to: cursor }, &mut |moment| {
            match moment {
                Moment::Note(_, port, Note::Port(note)) => {
                    ports.get_or_insert_with(port.0, Default::default).0 = Some(*note)
                }
                Moment::Row(
                    Row {
                        at,
                        port,
                        said: Said::Reply(Some(Heard::Readings { address, values, .. })),
                        ..
                    },
                    expires,
                ) => {
                    ports.get_or_insert_with(port.0, Default::default).1.push(Sample {
                        address,
                        at,
                        expires,
                        values,
                    });
                }
                _ => {}
            }
        });
        for connection in self.connections.get_untracked() {
            let (note, samples) = ports.remove(&connection.port.0).unwrap_or_default();
            connection.show_recorded(tape, cursor, note, samples, resumed.is_none());
            recorded
                .write_value()
                .insert(connection.port.0, connection.form.get_untracked().profile);
        }
    }

    /// The first fault after the cursor, or else the first of all.
    pub fn next_fault(self) -> Option<Instant> {
        let cursor = self.cursor.get();
        self.recording.watch(|tape| {
            let mut faults =
                tape.marks.iter().filter(|mark| mark.raised_fault().is_some()).map(|mark| mark.at);
            faults.clone().find(|at| *at > cursor).or_else(|| faults.next())
        })
    }
}
