//! Readings and events as a table for spreadsheets.

use std::collections::BTreeMap;
use std::time::Duration;

use motorbench_link::{Address, Heard, Instant, PortId, Reading};
use motorbench_notation::sheet::Dialect;
use motorbench_recording::format::{Chunk, LONGEST_PAUSE, Piece};
use motorbench_recording::{Gap, Moment, Note, Player, PortNote, Recording, Row, Said, Span};
use motorbench_text::describe;
use motorbench_text::units::unconverted;

use crate::{utc, utc_time_of_day};

/// Longer than the time from one keyframe to the next.
const KEYFRAME_WAIT: Duration = Duration::from_secs(2);

/// Takes a recording piece by piece, so its memory does not grow with the recording's length.
pub struct ReadingsCsv {
    player: Player,
    table: Table,
    /// A piece was missing since the last chunk.
    is_in_gap: bool,
}

/// One row of the file.
struct Entry {
    at: Instant,
    port: Option<PortId>,
    address: Option<Address>,
    /// By column. An event has none.
    numbers: Vec<Option<f64>>,
    event: String,
}

/// A chunk's start, on the recording's clock and as the time of day.
#[derive(Clone, Copy, Default)]
struct Stamp {
    at: Instant,
    wall_ms: f64,
}

impl Stamp {
    fn wall_ms(self, at: Instant) -> f64 {
        self.wall_ms + (at.since(self.at).as_secs_f64() - self.at.since(at).as_secs_f64()) * 1000.0
    }
}

struct Table {
    dialect: Dialect,
    span: Option<Span>,
    readings: Vec<Reading>,
    port_numbers: BTreeMap<u32, usize>,
    notes: BTreeMap<u32, PortNote>,
    /// From the first chunk's start to the last thing that happened.
    seen: Option<Span>,
    stamp: Stamp,
    /// The rows of the present moment. They wait for the note with the faults that they brought.
    waiting: Vec<Entry>,
    text: String,
}

impl ReadingsCsv {
    /// `recording` gives the columns and the corrections. Without a `span`, everything is written.
    pub fn new(recording: &Recording, span: Option<Span>, dialect: Dialect) -> Self {
        let sources = recording.whole.sources();
        let occurs = |reading: &Reading| sources.iter().any(|source| source.reading == *reading);
        let readings: Vec<_> = Reading::ALL.iter().copied().filter(occurs).collect();
        let before = ["time (s)", "clock (UTC)", "port", "device", "address", "name"];
        let titles = readings.iter().map(|it| format!("{} ({})", it.name(), it.unit()));
        let after = ["faults", "event"].map(String::from);
        let titles: Vec<_> =
            before.map(String::from).into_iter().chain(titles).chain(after).collect();
        let table = Table {
            dialect,
            span,
            readings,
            port_numbers: recording.ports.iter().map(|(port, log)| (*port, log.number)).collect(),
            notes: BTreeMap::new(),
            seen: None,
            stamp: Stamp::default(),
            waiting: Vec::new(),
            text: dialect.header(&titles),
        };
        Self { player: Player::new(recording.remarks.corrections.clone()), table, is_in_gap: false }
    }

    /// The whole file, in parts, of a recording that is all in memory.
    pub fn of(recording: &Recording, dialect: Dialect) -> impl Iterator<Item = String> {
        let mut export = Self::new(recording, None, dialect);
        let pieces = recording.pieces().map(Some).chain([None]);
        pieces.map(move |piece| {
            match piece {
                Some(piece) => export.take(piece),
                None => export.end(),
            }
            export.take_text()
        })
    }

    pub fn take(&mut self, piece: Piece) {
        let Piece::Chunk(chunk) = piece else {
            self.player.forget();
            self.is_in_gap = true;
            return;
        };
        unconverted(|| {
            self.table.begin(chunk, std::mem::take(&mut self.is_in_gap));
            let is_needed = |span: Span| {
                chunk.start() <= span.to
                    && span.from.since(chunk.start()) <= Player::RUN_UP + KEYFRAME_WAIT
            };
            if self.table.span.is_none_or(is_needed) {
                self.player.play(chunk, &mut |moment| self.table.take(moment));
            }
            self.table.write_waiting();
        });
    }

    /// Call it after the last piece.
    pub fn end(&mut self) {
        if self.is_in_gap {
            self.table.note_gap(self.table.seen.map(|seen| seen.to), None);
        }
    }

    /// What has been written since the last call.
    pub fn take_text(&mut self) -> String {
        std::mem::take(&mut self.table.text)
    }
}

impl Table {
    fn begin(&mut self, chunk: Chunk, follows_gap: bool) {
        let stamp = Stamp { at: chunk.start(), wall_ms: chunk.wall_ms() };
        if follows_gap {
            self.note_gap(self.seen.map(|seen| seen.to), Some(stamp));
        } else if self.seen.is_some() && stamp.at.since(self.stamp.at) > LONGEST_PAUSE {
            self.note_gap(Some(self.stamp.at), Some(stamp));
        }
        self.stamp = stamp;
        self.seen.get_or_insert(Span { from: stamp.at, to: stamp.at }).to = stamp.at;
    }

    /// Writes a row that says what is missing. `next` is the chunk after the gap.
    fn note_gap(&mut self, after: Option<Instant>, next: Option<Stamp>) {
        let gap = Gap { bytes: 0, after, before: next.map(|it| it.at) };
        let Some(at) = gap.before.or(gap.after) else { return };
        let earlier = self.stamp;
        self.stamp = next.unwrap_or(earlier);
        let stamp = |moment| if Some(moment) == gap.before { self.stamp } else { earlier };
        let event = describe::gap(&gap, &|moment| utc_time_of_day(stamp(moment).wall_ms(moment)));
        let overlaps = |span: Span| span.from <= at && gap.after.unwrap_or(at) <= span.to;
        if self.span.is_none_or(overlaps) {
            self.write(&Entry { at, port: None, address: None, numbers: Vec::new(), event });
        }
    }

    fn take(&mut self, moment: Moment) {
        let (Moment::Row(Row { at, port, .. }, _) | Moment::Note(at, port, _)) = moment;
        if self.waiting.last().is_some_and(|entry| entry.at < at) {
            self.write_waiting();
        }
        self.seen.iter_mut().for_each(|seen| seen.to = seen.to.max(at));
        let (address, numbers, event) = match moment {
            Moment::Note(.., Note::Port(note)) => return drop(self.notes.insert(port.0, *note)),
            Moment::Note(.., note) => (note.address(), Vec::new(), describe::note(&note).0),
            Moment::Row(Row { said, .. }, _) => {
                let Said::Reply(Some(Heard::Readings { address, values, .. })) = said else {
                    return;
                };
                let number = |wanted| values.iter().find(|(it, _)| it == wanted)?.1.ok();
                (Some(address), self.readings.iter().map(number).collect(), String::new())
            }
        };
        let says_something = !event.is_empty() || numbers.iter().any(Option::is_some);
        if says_something && self.span.is_none_or(|span| span.contains(at)) {
            self.waiting.push(Entry { at, port: Some(port), address, numbers, event });
        }
    }

    fn write_waiting(&mut self) {
        std::mem::take(&mut self.waiting).iter().for_each(|entry| self.write(entry));
    }

    fn write(&mut self, Entry { at, port, address, numbers, event }: &Entry) {
        let (dialect, out) = (self.dialect, &mut self.text);
        let seconds = self.seen.map_or(0.0, |seen| at.since(seen.from).as_secs_f64());
        let note = port.and_then(|port| self.notes.get(&port.0));
        let controllers = note.into_iter().flat_map(|note| &note.controllers);
        let own = controllers.filter(|state| Some(state.address) == *address);
        let faults: Vec<_> = own.flat_map(|it| &it.faults).map(|it| it.code.as_str()).collect();
        let name = note.zip(*address).and_then(|(note, address)| note.name(address));
        dialect.number(out, Some(format_args!("{seconds:.4}")));
        dialect.text(out, &utc(self.stamp.wall_ms(*at)));
        dialect.number(out, port.and_then(|port| self.port_numbers.get(&port.0)));
        dialect.text(out, note.and_then(|note| note.device).map_or("", |family| family.name()));
        dialect.number(out, *address);
        dialect.text(out, name.unwrap_or_default());
        for column in 0..self.readings.len() {
            // No device gives more digits than a 32-bit float has.
            dialect.number(out, numbers.get(column).copied().flatten().map(|number| number as f32));
        }
        dialect.text(out, &faults.join(" "));
        dialect.text(out, event);
        dialect.end_row(out);
    }
}
