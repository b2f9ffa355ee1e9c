//! Reads a run from a file: a plan that someone wrote, or the log of a test.

mod cell;
mod import;
mod selection;
mod table;
mod title;
mod unit;

pub use import::{ExportedDevice, Import};
use motorbench_link::run::{Channel, Flaw};
use motorbench_notation::decode;
pub use selection::{Picks, Selection};
use serde::{Deserialize, Serialize};
pub use table::Outline;
use table::Table;
pub use unit::ColumnUnit;

use crate::Draft;

pub const LARGEST_FILE: usize = 20 << 20;
/// Of those that have a setpoint.
pub const MOST_ROWS: usize = 200_000;
/// In bytes, once a workbook is unpacked.
pub const LARGEST_WORKBOOK: usize = 100 << 20;

/// A number is that of the row, and a text is the cell.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum FileError {
    TooLarge,
    TooManyRows,
    /// This many rows are left when those that change nothing are dropped.
    TooManyCorners(usize),
    WorkbookTooLarge,
    /// Or it is some other kind of archive.
    WorkbookDamaged,
    /// Excel's format before 2007, in which it also wraps a workbook that has a password.
    WorkbookOldOrLocked,
    NoTable,
    /// Someone has to choose the sheet or the columns.
    Unclear,
    /// The setpoints are for another kind of device.
    OtherChannel(Channel),
    SeveralDevices(Vec<ExportedDevice>),
    /// Every row's cell for the setpoint is empty.
    EmptyColumn,
    UnclosedQuote(usize),
    TooManyCells(usize),
    Missing(usize),
    /// A formula whose value the file does not hold.
    Formula(usize),
    NotANumber(usize, String),
    AmbiguousNumber(usize, String),
    AmbiguousTime(usize, String),
    Flawed(usize, Flaw),
}

/// The tables in a file. There is at least one.
pub struct RunFile(Vec<Table>);

impl RunFile {
    pub fn from_text(bytes: &[u8]) -> Result<Self, FileError> {
        if bytes.len() > LARGEST_FILE {
            return Err(FileError::TooLarge);
        }
        Self::of(Table::find(decode(bytes), None).into_iter().collect())
    }

    /// Takes each sheet's name, and its cells as text with tabs between them.
    pub fn from_sheets(sheets: Vec<(String, String)>) -> Result<Self, FileError> {
        Self::of(
            sheets.into_iter().filter_map(|(name, text)| Table::find(text, Some(name))).collect(),
        )
    }

    fn of(tables: Vec<Table>) -> Result<Self, FileError> {
        if tables.is_empty() { Err(FileError::NoTable) } else { Ok(Self(tables)) }
    }

    pub fn outlines(&self) -> Vec<Outline> {
        self.0.iter().map(|table| table.outline.clone()).collect()
    }

    /// `table` is an index into the outlines. `device` is needed for an export of several devices.
    pub fn import(
        &self,
        table: usize,
        selection: Selection,
        device: Option<ExportedDevice>,
    ) -> Result<Import, FileError> {
        self.0.get(table).ok_or(FileError::NoTable)?.import(selection, device)
    }
}

impl Draft {
    /// From a text file whose columns leave no doubt. `channels` are those of the device.
    pub fn from_file(bytes: &[u8], channels: &[Channel]) -> Result<Self, FileError> {
        let file = RunFile::from_text(bytes)?;
        let selection = file.0[0].outline.clear_selection(channels)?.ok_or(FileError::Unclear)?;
        Ok(file.import(0, selection, None)?.draft)
    }
}
