//! The rows of a table that have a setpoint.

use motorbench_notation::sheet::{Reader, UnclosedQuote};
use serde::{Deserialize, Serialize};

use super::parts::Labels;
use super::slips::Slips;
use super::table::Table;
use super::{FileError, MOST_ROWS, Selection, cell};

/// So many hidden rows are named by their numbers.
const NAMED_ROWS: usize = 10;

/// What becomes of the rows that a spreadsheet does not show.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum HiddenRows {
    Skip,
    Use,
}

/// A row that has a setpoint.
pub(super) struct Entry {
    pub number: usize,
    pub time: String,
    pub setpoint: String,
    /// Its cells in the columns of [`Labels`].
    pub labels: Vec<String>,
}

#[derive(Default)]
pub(super) struct Entries {
    pub rows: Vec<Entry>,
    /// The number of rows without a setpoint.
    pub skipped: usize,
    /// The number of hidden rows, whether they were used or not.
    pub hidden: usize,
}

impl Table {
    pub fn entries(
        &self,
        selection: Selection,
        labels: &Labels,
        hidden_rows: Option<HiddenRows>,
    ) -> Result<Entries, FileError> {
        let may_skip = selection.is_log || self.outline.column_named("event").is_some();
        let slips = Slips::new(self, selection);
        let mut entries = Entries::default();
        let mut first_hidden = Vec::new();
        let mut reader = Reader::new(&self.text, self.separator);
        while let Some(number) = reader.advance() {
            let number = number.map_err(|UnclosedQuote(row)| FileError::StrayQuote(row))?;
            let [time, setpoint] =
                [selection.time, selection.setpoint].map(|column| reader.cell(column));
            if slips.has_stray_quotes(number, &reader) {
                return Err(FileError::StrayQuote(number));
            } else if number <= self.outline.header_end
                || time.is_empty() && setpoint.is_empty()
                || cell::starts_comment(reader.cell(0), time.is_empty() || setpoint.is_empty())
            {
                continue;
            }
            slips.check_commas(number, &reader)?;
            if setpoint.is_empty() && may_skip {
                entries.skipped += 1;
                continue;
            } else if self.hidden_rows.contains(number) {
                entries.hidden += 1;
                first_hidden.extend((entries.hidden <= NAMED_ROWS).then_some(number));
                if hidden_rows != Some(HiddenRows::Use) {
                    continue;
                }
            }
            if entries.rows.len() == MOST_ROWS {
                return Err(FileError::TooManyRows);
            }
            let labels = labels.cells(&reader);
            entries.rows.push(Entry {
                number,
                time: time.into(),
                setpoint: setpoint.into(),
                labels,
            });
        }
        if entries.hidden > 0 && hidden_rows.is_none() {
            Err(FileError::HiddenRows { count: entries.hidden, first: first_hidden })
        } else if entries.rows.is_empty() && entries.skipped > 0 {
            Err(FileError::EmptyColumn)
        } else {
            Ok(entries)
        }
    }
}
