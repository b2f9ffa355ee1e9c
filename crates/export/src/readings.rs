//! Readings and events as a table for spreadsheets.

use std::collections::BTreeMap;
use std::time::Duration;

use motorbench_link::{Address, Heard, Instant, PortId, Reading};
use motorbench_notation::sheet::Dialect;
use motorbench_recording::{Moment, Note, PortNote, Recording, Row, Said, Span};
use motorbench_text::describe;
use motorbench_text::units::unconverted;

use crate::utc;

/// Decoding a slice takes a run-up, so they should not be much shorter.
const SLICE: Duration = Duration::from_secs(20);

/// Yields the file in pieces, so that a page can breathe between them.
pub struct ReadingsCsv {
    dialect: Dialect,
    span: Span,
    readings: Vec<Reading>,
    /// `None` before the header.
    next: Option<Instant>,
}

impl ReadingsCsv {
    pub fn new(recording: &Recording, span: Span, dialect: Dialect) -> Self {
        let sources = recording.whole.sources();
        let occurs = |reading: &Reading| sources.iter().any(|source| source.reading == *reading);
        let readings = Reading::ALL.iter().copied().filter(occurs).collect();
        Self { dialect, span, readings, next: None }
    }

    pub fn progress(&self) -> f64 {
        self.next.map_or(0.0, |next| {
            next.since(self.span.from).div_duration_f64(self.span.length() + SLICE)
        })
    }

    pub fn next_piece(&mut self, recording: &Recording) -> Option<String> {
        unconverted(|| self.write_piece(recording))
    }

    fn write_piece(&mut self, recording: &Recording) -> Option<String> {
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
        let (mut piece, mut ports) = (String::new(), BTreeMap::new());
        recording.replay(slice, &mut |moment| {
            let (at, port, address, values, event) = match moment {
                Moment::Note(_, port, Note::Port(note)) => {
                    ports.insert(port.0, *note);
                    return;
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
                recording,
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
        recording: &Recording,
        (at, port, address): (Instant, PortId, Option<Address>),
        note: Option<&PortNote>,
        numbers: impl Iterator<Item = Option<f64>>,
        event: &str,
    ) {
        let seconds = at.since(recording.span.unwrap_or_default().from).as_secs_f64();
        let controller = note
            .and_then(|note| note.controllers.iter().find(|state| Some(state.address) == address));
        let faults: Vec<_> = controller
            .iter()
            .flat_map(|state| &state.faults)
            .map(|fault| fault.code.as_str())
            .collect();
        self.dialect.number(out, Some(format_args!("{seconds:.4}")));
        self.dialect.text(out, &utc(recording.wall_ms(at)));
        self.dialect.number(out, recording.ports.get(&port.0).map(|log| log.number));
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
