//! Reads a run from a file: a plan that someone wrote, or the log of a test.

mod cell;
mod entries;
mod import;
mod order;
mod parts;
mod selection;
mod sheet;
mod slips;
mod table;
mod title;
mod unit;

pub use entries::HiddenRows;
pub use import::{Import, RowChoice};
use motorbench_link::run::{Channel, Flaw};
use motorbench_notation::decode;
pub use order::StepsBack;
pub use parts::{Part, Parts};
pub use selection::{Picks, Selection};
use serde::{Deserialize, Serialize};
pub use sheet::{Hidden, Sheet};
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
    /// Someone has to choose whose rows make the run.
    SeveralParts(Parts),
    /// Someone has to say whether they are part of the run.
    HiddenRows {
        count: usize,
        /// The numbers of the first few.
        first: Vec<usize>,
    },
    /// Every row's cell for the setpoint is empty.
    EmptyColumn,
    /// A quotation mark would make one cell of what follows it.
    StrayQuote(usize),
    TooManyCells(usize),
    /// A decimal comma may have pushed a number into the column of notes.
    NumberAsNote(usize),
    /// Other setpoints have a unit in their cells, and the title has none.
    UnitMissing(usize, String),
    Missing(usize),
    /// A formula whose value the file does not hold, or has never calculated.
    Formula(usize),
    NotANumber(usize, String),
    AmbiguousNumber(usize, String),
    AmbiguousTime(usize, String),
    Flawed(usize, Flaw),
}

impl FileError {
    /// Whether a [`RowChoice`] answers it.
    pub fn asks_for_rows(&self) -> bool {
        matches!(self, Self::SeveralParts(_) | Self::HiddenRows { .. })
    }
}

/// The tables in a file. There is at least one.
pub struct RunFile(Vec<Table>);

impl RunFile {
    pub fn from_text(bytes: &[u8]) -> Result<Self, FileError> {
        if bytes.len() > LARGEST_FILE {
            return Err(FileError::TooLarge);
        }
        let text = decode(bytes);
        let table = Table::in_text(&text).ok_or_else(|| slips::why_no_table(&text))?;
        Ok(Self(vec![table]))
    }

    pub fn from_sheets(sheets: Vec<Sheet>) -> Result<Self, FileError> {
        let tables: Vec<_> = sheets.into_iter().filter_map(Table::in_sheet).collect();
        if tables.is_empty() { Err(FileError::NoTable) } else { Ok(Self(tables)) }
    }

    pub fn outlines(&self) -> Vec<Outline> {
        self.0.iter().map(|table| table.outline.clone()).collect()
    }

    /// `table` is an index into the outlines.
    pub fn import(
        &self,
        table: usize,
        selection: Selection,
        rows: &RowChoice,
    ) -> Result<Import, FileError> {
        self.0.get(table).ok_or(FileError::NoTable)?.import(selection, rows)
    }
}

impl Draft {
    /// From a text file whose columns leave no doubt. `channels` are those of the device.
    pub fn from_file(bytes: &[u8], channels: &[Channel]) -> Result<Self, FileError> {
        let file = RunFile::from_text(bytes)?;
        let selection = file.0[0].outline.clear_selection(channels)?.ok_or(FileError::Unclear)?;
        Ok(file.import(0, selection, &RowChoice::default())?.draft)
    }
}
