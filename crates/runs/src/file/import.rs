//! Turns two columns of a table into a run.

use motorbench_link::run::{Plan, Point};
use motorbench_notation::clock::{ClockError, Stamp};
use motorbench_notation::excerpt;
use motorbench_notation::number::{NumberError, split_unit};
use serde::{Deserialize, Serialize};

use super::cell;
use super::choice::{HiddenRows, Parts, RowChoice};
use super::error::FileError;
use super::order::{StepsBack, put_in_order};
use super::parts::LabelColumns;
use super::raw_rows::{RawRow, RawRows};
use super::selection::Selection;
use super::table::FileTable;
use super::title::StatedUnit;
use super::unit::{ColumnUnit, UnitFactors};
use crate::draft::{Draft, Row, tidy};
use crate::joints::is_same_name;
use crate::thinning::thinned;

/// A run from a file, and what was done to get it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Import {
    pub draft: Draft,
    /// The first row's time as the file has it, if the time now counts from there.
    pub counted_from: Option<String>,
    /// The number of rows without a setpoint.
    pub skipped: usize,
    /// The number of rows that lie on a straight line between others.
    pub dropped: usize,
    /// What became of the hidden rows, and how many there are.
    pub hidden: Option<(HiddenRows, usize)>,
    /// The one part whose rows were taken, if the file has several.
    pub part: Option<Parts>,
    pub steps_back: Option<StepsBack>,
    /// What the file may be calling the motor: the column's title, and labels that all rows share.
    pub names: Vec<String>,
}

impl Import {
    /// The one among `joints` that the file means, as the file spells it.
    pub fn joint(&self, joints: &[String]) -> Option<&String> {
        self.names.iter().find(|name| joints.iter().any(|joint| is_same_name(joint, name)))
    }
}

/// Reads the numbers of one column.
struct NumberColumn {
    units: UnitFactors,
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

impl NumberColumn {
    fn read(&self, row: usize, cell: &str) -> Result<f64, FileError> {
        let (digits, own_unit) = split_unit(cell);
        let unit = if own_unit.is_empty() { Some(self.unit) } else { ColumnUnit::spelt(own_unit) };
        let factor = unit.and_then(|unit| unit.factor(self.units)).ok_or(NumberError::WrongUnit);
        let number = cell::read(digits, self.decimal_mark).and_then(|number| Ok(number * factor?));
        number.map_err(|cause| bad_cell(row, cell, cause))
    }
}

/// The seconds to each row from the time in the cell `origin`, or else from the first row.
fn clock_times(raw: &[RawRow], origin: Option<&str>) -> Result<Vec<f64>, FileError> {
    let mut last = origin.and_then(|cell| Stamp::read(cell).ok());
    let mut micros = 0_i64;
    let seconds = |RawRow { number, time, .. }: &RawRow| {
        let refusal = |cause| match cause {
            ClockError::Ambiguous => FileError::AmbiguousTime(*number, excerpt(time)),
            ClockError::NotATime => bad_cell(*number, time, NumberError::NotANumber),
        };
        let stamp = Stamp::read(time).map_err(refusal)?;
        let step = stamp.since(last.replace(stamp).unwrap_or(stamp));
        micros = micros.saturating_add(step.ok_or_else(|| refusal(ClockError::NotATime))?);
        Ok(micros as f64 / 1e6)
    };
    raw.iter().map(seconds).collect()
}

fn decimal_mark(table: &FileTable, raw: &[RawRow], is_log: bool) -> Option<char> {
    let cells = || raw.iter().flat_map(|row| [row.time.as_str(), &row.setpoint]);
    // A logger writes all its columns alike. In a plan, another column may hold "1.1" as a label.
    let other_cells =
        table.outline.first_rows.iter().flatten().map(String::as_str).filter(|_| is_log);
    if table.outline.sheet.is_some() {
        // A workbook's numeric cells say nothing about how numbers were typed into its text cells.
        None
    } else if table.separator == b',' && !cells().any(|cell| cell.contains(',')) {
        Some('.')
    } else {
        cell::decimal_mark(cells()).or_else(|| cell::decimal_mark(cells().chain(other_cells)))
    }
}

pub(super) fn times(
    table: &FileTable,
    raw: &[RawRow],
    selection: Selection,
    origin: Option<&str>,
) -> Result<Vec<f64>, FileError> {
    if table.outline.is_clock(selection.time) {
        return clock_times(raw, origin);
    }
    let decimal_mark = decimal_mark(table, raw, selection.is_log);
    let times =
        NumberColumn { units: ColumnUnit::OF_TIME, unit: selection.time_unit, decimal_mark };
    raw.iter().map(|row| times.read(row.number, &row.time).map(tidy)).collect()
}

fn values(table: &FileTable, raw: &[RawRow], selection: Selection) -> Result<Vec<f64>, FileError> {
    let units = ColumnUnit::of_channel(selection.channel);
    let decimal_mark = decimal_mark(table, raw, selection.is_log);
    let setpoints = NumberColumn { units, unit: selection.unit, decimal_mark };
    let has_other_unit = |row: &RawRow| {
        let unit = cell::own_unit(&row.setpoint).filter(|unit| *unit != selection.unit);
        unit.is_some_and(|unit| unit.factor(units).is_some())
    };
    // Among 2° and 4°, a bare 3 must not pass for 3 rad.
    let needs_units = StatedUnit::Nothing == table.outline.meaning(selection.setpoint).unit
        && raw.iter().any(has_other_unit);
    let read = |RawRow { number, setpoint, .. }: &RawRow| match setpoints.read(*number, setpoint)? {
        value if needs_units && value != 0.0 && cell::own_unit(setpoint).is_none() => {
            Err(FileError::UnitMissing(*number, excerpt(setpoint)))
        }
        value => Ok(tidy(value)),
    };
    raw.iter().map(read).collect()
}

pub(super) fn ordered_rows(
    table: &FileTable,
    raw: &[RawRow],
    selection: Selection,
    origin: Option<&str>,
) -> Result<(Vec<Row>, Option<StepsBack>), FileError> {
    let seconds = times(table, raw, selection, origin)?;
    let values = values(table, raw, selection)?;
    let points = seconds.into_iter().zip(values).map(|(seconds, value)| Point { seconds, value });
    let numbers = raw.iter().map(|row| row.number);
    let mut rows = Vec::from_iter(numbers.zip(points).map(|(number, point)| Row { number, point }));
    let steps_back = put_in_order(&mut rows, table.outline.is_thrust_stands())?;
    Ok((rows, steps_back))
}

/// Lets the time count from `first`.
pub(super) fn shift(rows: &mut [Row], first: f64) {
    for row in rows {
        // Seconds since 1970 have no finer digits than microseconds.
        row.point.seconds = ((row.point.seconds - first) * 1e6).round() / 1e6;
    }
}

pub(super) fn import(
    table: &FileTable,
    selection: Selection,
    choice: &RowChoice,
) -> Result<Import, FileError> {
    if selection.time.max(selection.setpoint) >= table.outline.titles.len() {
        return Err(FileError::Unclear);
    }
    let labels = LabelColumns::new(&table.outline, selection);
    let RawRows { rows: mut raw, skipped, hidden } =
        RawRows::read(table, selection, &labels.indices(), choice.hidden)?;
    let part = match labels.indices().is_empty() {
        true => None,
        false => {
            let seconds = times(table, &raw, selection, None)?;
            labels.keep(&table.outline, &mut raw, &seconds, choice.part.as_ref())?
        }
    };
    let (mut rows, steps_back) = ordered_rows(table, &raw, selection, None)?;

    // In a plan, a late first row means a wait. In a log it means nothing.
    let first = rows.first().map_or(0.0, |row| row.point.seconds);
    let is_plan = !selection.is_log
        && skipped == 0
        && steps_back.is_none()
        && rows.len() <= Plan::MOST_POINTS
        && rows.iter().all(|row| (0.0..=Plan::LONGEST_SECONDS).contains(&row.point.seconds));
    let is_moved = !is_plan && first != 0.0;
    if is_moved {
        shift(&mut rows, first);
    }
    let draft =
        thinned(Draft { channel: selection.channel, rows }).map_err(FileError::TooManyCorners)?;
    draft.plan(None).map_err(|flawed| FileError::Flawed(flawed.row, flawed.flaw))?;
    let is_counted = is_moved || table.outline.is_clock(selection.time);
    Ok(Import {
        counted_from: raw.first().filter(|_| is_counted).map(|row| excerpt(&row.time)),
        skipped,
        dropped: raw.len() - draft.rows.len(),
        hidden: choice.hidden.filter(|_| hidden > 0).map(|choice| (choice, hidden)),
        part,
        names: [table.outline.joint_name(selection.setpoint).into()]
            .into_iter()
            .chain(labels.shared(&raw))
            .collect(),
        steps_back,
        draft,
    })
}
