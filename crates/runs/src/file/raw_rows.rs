//! Collects the rows of a table that have a setpoint.

use motorbench_notation::sheet::{Reader, UnclosedQuote};

use super::cell;
use super::choice::HiddenRows;
use super::error::FileError;
use super::selection::Selection;
use super::slips::Slips;
use super::table::FileTable;

/// The most rows with a setpoint that a file may have.
pub const MOST_ROWS: usize = 200_000;
const LONGEST_LABEL: usize = 200;
/// So many hidden rows are named by their numbers.
const NAMED_ROWS: usize = 10;

/// A row that has a setpoint, before its cells are read as numbers.
pub(super) struct RawRow {
    pub number: usize,
    pub time: String,
    pub setpoint: String,
    /// The row's cells in the columns that might name a joint, wheel or device.
    pub labels: Vec<String>,
}

#[derive(Default)]
pub(super) struct RawRows {
    pub rows: Vec<RawRow>,
    /// The number of rows without a setpoint.
    pub skipped: usize,
    /// The number of hidden rows, whether they were used or not.
    pub hidden: usize,
}

impl RawRows {
    pub fn read(
        table: &FileTable,
        selection: Selection,
        label_columns: &[usize],
        hidden_rows: Option<HiddenRows>,
    ) -> Result<Self, FileError> {
        let may_skip = selection.is_log || table.outline.column_named("event").is_some();
        let slips = Slips::new(table, selection);
        let mut raw = Self::default();
        let mut first_hidden = Vec::new();
        let mut reader = Reader::new(&table.text, table.separator);
        while let Some(number) = reader.advance() {
            let number = number.map_err(|UnclosedQuote(row)| FileError::StrayQuote(row))?;
            let [time, setpoint] =
                [selection.time, selection.setpoint].map(|column| reader.cell(column));
            if slips.has_stray_quotes(number, &reader) {
                return Err(FileError::StrayQuote(number));
            } else if number <= table.outline.header_end
                || time.is_empty() && setpoint.is_empty()
                || cell::starts_comment(reader.cell(0), time.is_empty() || setpoint.is_empty())
            {
                continue;
            }
            slips.check_commas(number, &reader)?;
            if setpoint.is_empty() && may_skip {
                raw.skipped += 1;
                continue;
            } else if table.hidden_rows.contains(number) {
                raw.hidden += 1;
                first_hidden.extend((raw.hidden <= NAMED_ROWS).then_some(number));
                if hidden_rows != Some(HiddenRows::Use) {
                    continue;
                }
            }
            if raw.rows.len() == MOST_ROWS {
                return Err(FileError::TooManyRows);
            }
            let label = |column: &usize| reader.cell(*column).chars().take(LONGEST_LABEL).collect();
            let labels = label_columns.iter().map(label).collect();
            let row = RawRow { number, time: time.into(), setpoint: setpoint.into(), labels };
            raw.rows.push(row);
        }
        if raw.hidden > 0 && hidden_rows.is_none() {
            Err(FileError::HiddenRows { count: raw.hidden, first: first_hidden })
        } else if raw.rows.is_empty() && raw.skipped > 0 {
            Err(FileError::EmptyColumn)
        } else {
            Ok(raw)
        }
    }
}
