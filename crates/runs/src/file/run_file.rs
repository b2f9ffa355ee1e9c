use motorbench_link::run::Channel;
use motorbench_notation::decode;
use serde::{Deserialize, Serialize};

use super::choice::{HiddenRows, RowChoice};
use super::error::FileError;
use super::import::{Import, import};
use super::joints::{JointLayout, JointsImport, import_joints};
use super::selection::Selection;
use super::sheet::Sheet;
use super::slips::why_no_table;
use super::table::{FileTable, Outline};
use crate::draft::Draft;

pub const LARGEST_FILE: usize = 20 << 20;
/// The most bytes that a workbook may have once it is unpacked.
pub const LARGEST_WORKBOOK: usize = 100 << 20;

/// The arguments of an import, for a [`RunFile`] that is in another thread or worker.
#[derive(Serialize, Deserialize)]
pub enum Question {
    Run(Selection, RowChoice),
    Joints(JointLayout, Option<HiddenRows>),
}

/// The tables in a file. There is at least one.
pub struct RunFile(Vec<FileTable>);

impl RunFile {
    pub fn from_text(bytes: &[u8]) -> Result<Self, FileError> {
        if bytes.len() > LARGEST_FILE {
            return Err(FileError::TooLarge);
        }
        let text = decode(bytes);
        let table = FileTable::in_text(&text).ok_or_else(|| why_no_table(&text))?;
        Ok(Self(vec![table]))
    }

    pub fn from_sheets(sheets: Vec<Sheet>) -> Result<Self, FileError> {
        let tables: Vec<_> = sheets.into_iter().filter_map(FileTable::in_sheet).collect();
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
        import(self.0.get(table).ok_or(FileError::NoTable)?, selection, rows)
    }

    /// The layout must come from the same outline.
    pub fn import_joints(
        &self,
        table: usize,
        layout: &JointLayout,
        hidden: Option<HiddenRows>,
    ) -> Result<JointsImport, FileError> {
        import_joints(self.0.get(table).ok_or(FileError::NoTable)?, layout, hidden)
    }
}

impl Draft {
    /// Reads a text file whose columns leave no doubt. `channels` are those of the device.
    pub fn from_file(bytes: &[u8], channels: &[Channel]) -> Result<Self, FileError> {
        let file = RunFile::from_text(bytes)?;
        let selection = file.0[0].outline.clear_selection(channels)?.ok_or(FileError::Unclear)?;
        Ok(file.import(0, selection, &RowChoice::default())?.draft)
    }
}
