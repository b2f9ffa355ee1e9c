//! Turns two columns of a table into a run.

use motorbench_link::run::{Flaw, Plan, Point};
use motorbench_notation::clock::{ClockError, Stamp};
use motorbench_notation::excerpt;
use motorbench_notation::number::{NumberError, split_unit};
use motorbench_notation::sheet::{Reader, UnclosedQuote};
use serde::{Deserialize, Serialize};

use super::table::Table;
use super::unit::Units;
use super::{ColumnUnit, FileError, MOST_ROWS, Selection, cell};
use crate::draft::tidy;
use crate::{Draft, Row};

/// More than four full buses have.
const MOST_DEVICES: usize = 100;

/// One device among those in the page's own CSV export.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ExportedDevice {
    pub port: u16,
    pub address: u16,
}

/// A run from a file, and what was done to get it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Import {
    pub draft: Draft,
    /// The first row's time as the file has it, if the time now counts from there.
    pub counted_from: Option<String>,
    /// Rows without a setpoint.
    pub skipped: usize,
    /// Rows that lie on a straight line between others.
    pub dropped: usize,
}

/// A row that has a setpoint.
struct Entry {
    number: usize,
    time: String,
    setpoint: String,
}

/// Reads the numbers of one column.
struct Numbers {
    units: Units,
    unit: ColumnUnit,
    decimal_mark: Option<char>,
}

fn bad_cell(row: usize, cell: &str, cause: NumberError) -> FileError {
    match cause {
        _ if cell.is_empty() => FileError::Missing(row),
        _ if cell.starts_with('=') => FileError::Formula(row),
        NumberError::Ambiguous { .. } => FileError::AmbiguousNumber(row, excerpt(cell)),
        _ => FileError::NotANumber(row, excerpt(cell)),
    }
}

impl Numbers {
    fn read(&self, row: usize, cell: &str) -> Result<f64, FileError> {
        let (digits, own_unit) = split_unit(cell);
        let unit = if own_unit.is_empty() { Some(self.unit) } else { ColumnUnit::spelt(own_unit) };
        let factor = unit.and_then(|unit| unit.factor(self.units)).ok_or(NumberError::WrongUnit);
        let number = cell::read(digits, self.decimal_mark).and_then(|number| Ok(number * factor?));
        number.map_err(|cause| bad_cell(row, cell, cause))
    }
}

/// The seconds from the first entry to each.
fn clock_times(entries: &[Entry]) -> Result<Vec<f64>, FileError> {
    let (mut last, mut micros) = (None, 0_i64);
    let seconds = |Entry { number, time, .. }: &Entry| {
        let refusal = |cause| match cause {
            ClockError::Ambiguous => FileError::AmbiguousTime(*number, excerpt(time)),
            ClockError::NotATime => bad_cell(*number, time, NumberError::NotANumber),
        };
        let stamp = Stamp::read(time).map_err(refusal)?;
        let step = stamp.since(last.replace(stamp).unwrap_or(stamp));
        micros = micros.saturating_add(step.ok_or_else(|| refusal(ClockError::NotATime))?);
        Ok(micros as f64 / 1e6)
    };
    entries.iter().map(seconds).collect()
}

impl Table {
    /// Also returns how many rows it has skipped for having no setpoint.
    fn entries(
        &self,
        selection: Selection,
        wanted: Option<ExportedDevice>,
    ) -> Result<(Vec<Entry>, usize), FileError> {
        let [event, port, address] =
            ["event", "port", "address"].map(|name| self.outline.column_named(name));
        let may_skip = selection.is_log || event.is_some();
        let (mut entries, mut skipped, mut devices) = (Vec::new(), 0, Vec::new());
        let mut reader = Reader::new(&self.text, self.separator);
        while let Some(number) = reader.advance() {
            let number = number.map_err(|UnclosedQuote(row)| FileError::UnclosedQuote(row))?;
            let [time, setpoint] =
                [selection.time, selection.setpoint].map(|column| reader.cell(column));
            if number <= self.outline.header_end
                || time.is_empty() && setpoint.is_empty()
                || cell::starts_comment(reader.cell(0), time.is_empty() || setpoint.is_empty())
            {
                continue;
            } else if setpoint.is_empty() && may_skip {
                skipped += 1;
                continue;
            }
            let number_in = |column: Option<usize>| reader.cell(event.and(column)?).parse().ok();
            let device = number_in(port)
                .zip(number_in(address))
                .map(|(port, address)| ExportedDevice { port, address });
            // Decimal commas between commas would shift the columns.
            let is_surplus = |column| reader.cell(column).starts_with(|c: char| c.is_ascii_digit());
            if wanted.is_some() && device != wanted {
                continue;
            } else if self.separator == b',' && (self.width..reader.width()).any(is_surplus) {
                return Err(FileError::TooManyCells(number));
            } else if entries.len() == MOST_ROWS {
                return Err(FileError::TooManyRows);
            }
            devices.extend(
                device.filter(|device| devices.len() < MOST_DEVICES && !devices.contains(device)),
            );
            entries.push(Entry { number, time: time.into(), setpoint: setpoint.into() });
        }
        if devices.len() > 1 {
            Err(FileError::SeveralDevices(devices))
        } else if entries.is_empty() && skipped > 0 {
            Err(FileError::EmptyColumn)
        } else {
            Ok((entries, skipped))
        }
    }

    fn decimal_mark(&self, entries: &[Entry], is_log: bool) -> Option<char> {
        let cells = || entries.iter().flat_map(|entry| [entry.time.as_str(), &entry.setpoint]);
        // A logger writes all its columns alike. In a plan, another one may hold "1.1" as a label.
        let other_cells =
            self.outline.first_rows.iter().flatten().map(String::as_str).filter(|_| is_log);
        if self.outline.sheet.is_some() {
            // Its real numbers say nothing about how text was typed into it.
            None
        } else if self.separator == b',' && !cells().any(|cell| cell.contains(',')) {
            Some('.')
        } else {
            cell::decimal_mark(cells()).or_else(|| cell::decimal_mark(cells().chain(other_cells)))
        }
    }

    pub fn import(
        &self,
        selection: Selection,
        device: Option<ExportedDevice>,
    ) -> Result<Import, FileError> {
        let (entries, skipped) = self.entries(selection, device)?;
        let decimal_mark = self.decimal_mark(&entries, selection.is_log);
        let times = Numbers { units: ColumnUnit::OF_TIME, unit: selection.time_unit, decimal_mark };
        let units = ColumnUnit::of_channel(selection.channel);
        let setpoints = Numbers { units, unit: selection.unit, decimal_mark };
        let is_clock = self.outline.is_clock(selection.time);
        let clock = if is_clock { clock_times(&entries)? } else { Vec::new() };
        let mut rows = Vec::with_capacity(entries.len());
        for (index, Entry { number, time, setpoint }) in entries.iter().enumerate() {
            let seconds = if is_clock { clock[index] } else { times.read(*number, time)? };
            let point =
                Point { seconds: tidy(seconds), value: tidy(setpoints.read(*number, setpoint)?) };
            rows.push(Row { number: *number, point });
        }
        if let Some(pair) =
            rows.windows(2).find(|pair| pair[1].point.seconds < pair[0].point.seconds)
        {
            return Err(FileError::Flawed(pair[1].number, Flaw::OutOfOrder));
        }

        // In a plan, a late first row means a wait. In a log it means nothing.
        let first = rows.first().map_or(0.0, |row| row.point.seconds);
        let is_plan = !selection.is_log
            && skipped == 0
            && rows.len() <= Plan::MOST_POINTS
            && rows.iter().all(|row| (0.0..=Plan::LONGEST_SECONDS).contains(&row.point.seconds));
        let is_moved = !is_plan && first != 0.0;
        if is_moved {
            // Seconds since 1970 have no finer digits than microseconds.
            rows.iter_mut().for_each(|row| {
                row.point.seconds = ((row.point.seconds - first) * 1e6).round() / 1e6
            });
        }
        let draft = Draft { channel: selection.channel, rows }
            .thinned()
            .map_err(FileError::TooManyCorners)?;
        draft.plan(None).map_err(|(row, flaw)| FileError::Flawed(row, flaw))?;
        let counted_from =
            entries.first().filter(|_| is_clock || is_moved).map(|entry| excerpt(&entry.time));
        Ok(Import { counted_from, skipped, dropped: entries.len() - draft.rows.len(), draft })
    }
}
