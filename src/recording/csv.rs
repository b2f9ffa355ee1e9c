//! Readings and events as a table for spreadsheets.

use std::time::{Duration, UNIX_EPOCH};

use motorbench_link::short;
use motorbench_link::{Address, Heard, Instant, PortId, Reading};

use super::{Moment, Note, PortNote, Row, Said, Span, Tape};
use crate::describe;
use crate::sheet::Dialect;

/// Decoding a slice takes a run-up, so they should not be much shorter.
const SLICE: Duration = Duration::from_secs(20);
/// The last second of the year 9999.
const LATEST_MS: f64 = 253_402_300_799_000.0;

/// As `2026-12-21 09:30:00`.
pub fn utc(wall_ms: f64) -> String {
    let time = UNIX_EPOCH + Duration::from_millis(wall_ms.clamp(0.0, LATEST_MS) as u64);
    humantime::format_rfc3339_seconds(time).to_string().replace('T', " ").replace('Z', "")
}

/// Yields the file in pieces, so that the page can breathe between them.
pub struct Export {
    dialect: Dialect,
    span: Span,
    readings: Vec<Reading>,
    /// `None` before the header.
    next: Option<Instant>,
}

impl Export {
    pub fn new(tape: &Tape, span: Span, dialect: Dialect) -> Self {
        let sources = tape.whole.sources();
        let occurs = |reading: &Reading| sources.iter().any(|source| source.reading == *reading);
        let readings = Reading::ALL.iter().copied().filter(occurs).collect();
        Self { dialect, span, readings, next: None }
    }

    pub fn progress(&self) -> f64 {
        self.next.map_or(0.0, |next| {
            next.since(self.span.from).div_duration_f64(self.span.length() + SLICE)
        })
    }

    pub fn next_piece(&mut self, tape: &Tape) -> Option<String> {
        let Some(from) = self.next else {
            self.next = Some(self.span.from);
            let readings = self
                .readings
                .iter()
                .map(|reading| format!("{} ({})", reading.name(), reading.unit()));
            let before =
                ["time (s)", "clock (UTC)", "port", "device", "address", "name"].map(String::from);
            let columns: Vec<_> = before
                .into_iter()
                .chain(readings)
                .chain(["faults".into(), "event".into()])
                .collect();
            return Some(self.dialect.header(&columns));
        };
        let slice = Some(Span { from, to: self.span.to.min(from + SLICE) })
            .filter(|slice| slice.from <= slice.to)?;
        self.next = Some(slice.to + Duration::from_micros(1));
        let (mut piece, mut ports) = (String::new(), short::Map::default());
        tape.replay(slice, &mut |moment| {
            let (at, port, address, values, event) = match moment {
                Moment::Note(_, port, Note::Port(note)) => {
                    return ports.insert(port.0, *note);
                }
                Moment::Note(at, port, ref note) => {
                    (at, port, note.address(), Vec::new(), describe::note(note).0)
                }
                Moment::Row(
                    Row {
                        at,
                        port,
                        said: Said::Reply(Some(Heard::Readings { address, values, .. })),
                        ..
                    },
                    _,
                ) if !values.is_empty() => (at, port, Some(address), values, String::new()),
                Moment::Row(..) => return,
            };
            let numbers = self
                .readings
                .iter()
                .map(|wanted| values.iter().find(|(reading, _)| reading == wanted)?.1.ok());
            self.write_row(
                &mut piece,
                tape,
                (at, port, address),
                ports.get(&port.0),
                numbers,
                &event,
            );
        });
        Some(piece)
    }

    fn write_row(
        &self,
        out: &mut String,
        tape: &Tape,
        (at, port, address): (Instant, PortId, Option<Address>),
        note: Option<&PortNote>,
        numbers: impl Iterator<Item = Option<f64>>,
        event: &str,
    ) {
        let seconds = at.since(tape.span.unwrap_or_default().from).as_secs_f64();
        let controller = note
            .and_then(|note| note.controllers.iter().find(|state| Some(state.address) == address));
        let faults: Vec<_> = controller
            .iter()
            .flat_map(|state| &state.faults)
            .map(|fault| fault.code.as_str())
            .collect();
        self.dialect.number(out, Some(format_args!("{seconds:.4}")));
        self.dialect.text(out, &utc(tape.wall_ms(at)));
        self.dialect.number(out, tape.ports.get(&port.0).map(|log| log.number));
        self.dialect
            .text(out, note.and_then(|note| note.device).map_or("", |family| family.name()));
        self.dialect.number(out, address);
        self.dialect.text(
            out,
            note.zip(address).and_then(|(note, address)| note.name(address)).unwrap_or_default(),
        );
        // No device gives more digits than a 32-bit float has.
        numbers.for_each(|number| self.dialect.number(out, number.map(|number| number as f32)));
        self.dialect.text(out, &faults.join(" "));
        self.dialect.text(out, event);
        self.dialect.end_row(out);
    }
}
