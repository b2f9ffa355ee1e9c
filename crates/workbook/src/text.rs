//! A sheet as text with tabs between its cells, so that it is read as any other table.

use motorbench_runs::{FileError, LARGEST_WORKBOOK};

/// Stands for a formula without a value. Left empty, its row would silently drop out of the run.
pub const UNSOLVED: &str = "=";

#[derive(Default)]
pub struct SheetText {
    text: String,
    /// The row and the column that the text has reached, from 0.
    place: (u32, u32),
    has_cell_there: bool,
    /// The bytes of the earlier sheets, which count towards the limit too.
    used: usize,
}

/// The text without the characters that would end a cell.
pub fn one_cell(text: &str) -> String {
    text.replace(['\t', '\r', '\n', '"'], " ")
}

/// Midnight is stored as the bare date.
pub fn iso_date(date: &str) -> String {
    if date.contains(':') { date.into() } else { format!("{date} 00:00:00") }
}

impl SheetText {
    pub fn after(used: usize) -> Self {
        Self { used, ..Self::default() }
    }

    /// Cells must come row by row, and from left to right.
    pub fn put(&mut self, place: (u32, u32), cell: &str) -> Result<(), FileError> {
        if cell.is_empty() {
            return Ok(());
        } else if place < self.place || place == self.place && self.has_cell_there {
            return Err(FileError::WorkbookDamaged);
        }
        let lines = (place.0 - self.place.0) as usize;
        let tabs = (place.1 - if lines == 0 { self.place.1 } else { 0 }) as usize;
        let sizes = [self.used, self.text.len(), lines, tabs, cell.len()];
        if sizes.into_iter().fold(0, usize::saturating_add) > LARGEST_WORKBOOK {
            return Err(FileError::WorkbookTooLarge);
        }
        self.text.extend(std::iter::repeat_n('\n', lines).chain(std::iter::repeat_n('\t', tabs)));
        self.text.push_str(cell);
        self.place = place;
        self.has_cell_there = true;
        Ok(())
    }

    pub fn finish(self) -> String {
        self.text
    }
}
