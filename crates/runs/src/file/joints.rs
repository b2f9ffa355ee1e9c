//! Reads a run for several joints: a column for each, or rows with a column of names.

use motorbench_link::run::Channel;
use motorbench_notation::excerpt;
use serde::{Deserialize, Serialize};

use super::choice::HiddenRows;
use super::error::FileError;
use super::import::{ordered_rows, shift, times};
use super::parts::LabelColumns;
use super::raw_rows::{RawRow, RawRows};
use super::selection::{Picks, Selection};
use super::table::{FileTable, Outline};
use super::title::{Certainty, Quantity, StatedUnit};
use super::unit::ColumnUnit;
use crate::draft::Draft;
use crate::joints::{JointDraft, MOST_JOINTS, is_same_name};
use crate::thinning::thinned;

/// Where a table has its joints.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum JointLayout {
    /// Each joint's name, and its column.
    Columns(Vec<(String, Selection)>),
    /// All share these columns, and another one names each row's joint.
    Rows(Selection),
}

/// A run for several joints, and what was done to get it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct JointsImport {
    pub joints: Vec<JointDraft>,
    /// The first row's time as the file has it, if the time now counts from there.
    pub counted_from: Option<String>,
    /// The number of cells without a setpoint.
    pub skipped: usize,
    /// The titles of the columns of numbers that no joint follows.
    pub left_out: Vec<String>,
}

impl Outline {
    /// The columns that could each be a joint's. A title's unit says what is set, and `picks` does
    /// for a title without one. `names` are those of the joints that are known.
    pub fn joint_columns(
        &self,
        picks: Picks,
        channels: &[Channel],
        names: &[String],
    ) -> Result<Vec<(String, Selection)>, FileError> {
        let Some((time, time_unit)) = picks.time.zip(picks.time_unit) else {
            return Ok(Vec::new());
        };
        let mut columns = Vec::new();
        for column in (0..self.titles.len()).filter(|it| *it != time) {
            let meaning = self.meaning(column);
            let name = self.joint_name(column);
            let is_known = names.iter().any(|known| is_same_name(known, name));
            let has_unit = |unit: ColumnUnit, channel: &Channel| {
                unit.factor(ColumnUnit::of_channel(*channel)).is_some()
            };
            let setpoint = match meaning.unit {
                StatedUnit::Unit(ColumnUnit::Millisecond) if !is_known => None,
                StatedUnit::Unit(unit) => {
                    channels.iter().copied().find(|it| has_unit(unit, it)).zip(Some(unit))
                }
                StatedUnit::Nothing => picks.channel.zip(picks.unit),
                StatedUnit::Unknown => None,
            };
            let is_other = meaning.certainty >= Certainty::Plain
                || matches!(meaning.quantity, Quantity::Time | Quantity::Measurement)
                || !self.has_numbers(column)
                || name.is_empty();
            match setpoint {
                _ if self.hidden_columns.contains(&column) || (is_other && !is_known) => {}
                Some((channel, unit)) => {
                    // Joints need not have their corners at the same times, so cells may be empty.
                    let selection = Selection {
                        time,
                        time_unit,
                        setpoint: column,
                        channel,
                        unit,
                        is_log: true,
                    };
                    columns.push((name.into(), selection));
                }
                // To leave it out would move the other joints without this one.
                None if is_known => return Err(FileError::JointUnit(self.title(column))),
                None => {}
            }
        }
        Ok(columns)
    }
}

/// A joint's name, its columns and its rows.
type RawJoint = (String, Selection, Vec<RawRow>);

/// Each joint's rows, and the number of cells that were skipped.
fn read(
    table: &FileTable,
    layout: &JointLayout,
    hidden: Option<HiddenRows>,
) -> Result<(Vec<RawJoint>, usize), FileError> {
    match layout {
        JointLayout::Columns(columns) if columns.len() > MOST_JOINTS => {
            Err(FileError::TooManyJoints)
        }
        JointLayout::Columns(columns) => {
            let (mut joints, mut skipped) = (Vec::new(), 0);
            for (name, selection) in columns {
                let raw =
                    RawRows::read(table, *selection, &[], hidden).map_err(|it| it.of(name))?;
                skipped += raw.skipped;
                joints.push((name.clone(), *selection, raw.rows));
            }
            Ok((joints, skipped))
        }
        JointLayout::Rows(selection) => {
            let labels = LabelColumns::new(&table.outline, *selection);
            let raw = RawRows::read(table, *selection, &labels.indices(), hidden)?;
            let seconds = times(table, &raw.rows, *selection, None)?;
            let parts = labels.split(raw.rows, &seconds)?.into_iter();
            Ok((parts.map(|(name, rows)| (name, *selection, rows)).collect(), raw.skipped))
        }
    }
}

pub(super) fn import_joints(
    table: &FileTable,
    layout: &JointLayout,
    hidden: Option<HiddenRows>,
) -> Result<JointsImport, FileError> {
    let outline = &table.outline;
    let (raw, skipped) = read(table, layout, hidden)?;
    let is_repeated = |at: &usize| raw[..*at].iter().any(|it| is_same_name(&it.0, &raw[*at].0));
    if let Some(at) = (0..raw.len()).find(is_repeated) {
        return Err(FileError::JointTwice(excerpt(&raw[at].0)));
    }
    let first_row = raw.iter().filter_map(|(.., rows)| rows.first()).min_by_key(|row| row.number);
    let first_time = &first_row.ok_or(FileError::NoTable)?.time;
    let mut courses = Vec::new();
    for (_, selection, rows) in &raw {
        courses.push(ordered_rows(table, rows, *selection, Some(first_time))?.0);
    }
    // One clock for all, so that a joint which begins late does so in the run too.
    let firsts = courses.iter().filter_map(|rows| Some(rows.first()?.point.seconds));
    let first = firsts.reduce(f64::min).unwrap_or_default();
    let mut joints = Vec::new();
    for ((name, selection, _), mut rows) in raw.iter().zip(courses) {
        shift(&mut rows, first);
        let draft = thinned(Draft { channel: selection.channel, rows })
            .map_err(|left| FileError::TooManyCorners(left).of(name))?;
        draft.plan(None).map_err(|flawed| FileError::Flawed(flawed.row, flawed.flaw).of(name))?;
        joints.push(JointDraft { name: name.clone(), draft });
    }
    let is_used =
        |column: usize| raw.iter().any(|(_, it, _)| [it.time, it.setpoint].contains(&column));
    let unused = (0..outline.titles.len()).filter(|it| !is_used(*it) && outline.has_numbers(*it));
    let is_counted = first != 0.0 || raw.iter().any(|(_, it, _)| outline.is_clock(it.time));
    Ok(JointsImport {
        joints,
        counted_from: is_counted.then(|| excerpt(first_time)),
        skipped,
        left_out: match layout {
            JointLayout::Columns(_) => unused.map(|column| outline.title(column)).collect(),
            JointLayout::Rows(_) => Vec::new(),
        },
    })
}
