//! Reads a run from a CSV file.

use motorbench_link::run::{Channel, Flaw, Plan, Point};
use motorbench_notation::number::{NumberError, split_unit};
use motorbench_notation::sheet::{self, UnclosedQuote};
use motorbench_notation::{encoding, excerpt};

use crate::column::{Column, Quantity};
use crate::{Draft, Row, cell};

pub const LARGEST_FILE: usize = 2_000_000;
/// The header must be among this many rows.
const TITLE_ROWS: usize = 100;
const LONGEST_TITLE: usize = 64;

/// Where there is a number, it is that of the row.
#[derive(Clone, Debug, PartialEq)]
pub enum FileError {
    TooLarge,
    NoHeader,
    /// The setpoints are for another kind of device.
    OtherChannel(usize, Channel),
    /// The titles of two columns that could both be meant.
    TwoColumns(usize, String, String),
    UnknownUnit(usize, String),
    UnclosedQuote(usize),
    TooManyCells(usize),
    /// The cell, and what is wrong with it.
    Cell(usize, String, NumberError),
    Flawed(usize, Flaw),
}

struct Layout {
    separator: u8,
    header: sheet::Row,
    channel: Channel,
    /// The time and the setpoint.
    columns: [Column; 2],
}

/// A spreadsheet's errors, such as `#N/A`, and labels, such as `#1`, also start with `#`. Skipping
/// their rows would silently change the run.
fn is_comment(first_cell: &str, pair: &[String; 2]) -> bool {
    first_cell.strip_prefix('#').is_some_and(|rest| {
        rest.starts_with(' ')
            || rest.contains(|c: char| c.is_lowercase()) && pair.iter().any(String::is_empty)
    })
}

impl Layout {
    fn find(text: &str, channels: &[Channel]) -> Result<Self, FileError> {
        let mut error = FileError::NoHeader;
        for separator in *b"\t;," {
            for row in
                sheet::rows(text, separator).flatten().take_while(|row| row.number <= TITLE_ROWS)
            {
                match Self::of(row, separator, channels) {
                    Err(FileError::NoHeader) => {}
                    Err(other @ FileError::OtherChannel(..)) => error = other,
                    outcome => return outcome,
                }
            }
        }
        Err(error)
    }

    fn of(header: sheet::Row, separator: u8, channels: &[Channel]) -> Result<Self, FileError> {
        let titles =
            header.cells.iter().enumerate().filter(|(_, title)| title.len() <= LONGEST_TITLE);
        let known: Vec<_> =
            titles.filter_map(|(index, title)| Column::titled(index, title)).collect();
        let setpoints = || {
            known.iter().filter_map(|column| match column.quantity {
                Quantity::Setpoint(channel) => Some(channel),
                Quantity::Time => None,
            })
        };
        let has_time = known.iter().any(|column| column.quantity == Quantity::Time);
        let any = setpoints().next().filter(|_| has_time).ok_or(FileError::NoHeader)?;
        let channel = setpoints().find(|channel| channels.contains(channel));
        let channel = channel.ok_or(FileError::OtherChannel(header.number, any))?;
        let title = |column: &Column| excerpt(&header.cells[column.index]);
        let only = |is_time: bool| {
            let mut meant = known.iter().filter(|column| match column.quantity {
                Quantity::Setpoint(channel) => !is_time && channels.contains(&channel),
                Quantity::Time => is_time,
            });
            match (meant.next().ok_or(FileError::NoHeader)?, meant.next()) {
                (first, Some(second)) => {
                    Err(FileError::TwoColumns(header.number, title(first), title(second)))
                }
                (column, _) if column.factor.is_none() => {
                    Err(FileError::UnknownUnit(header.number, title(column)))
                }
                (column, _) => Ok(*column),
            }
        };
        Ok(Self { columns: [only(true)?, only(false)?], separator, channel, header })
    }

    /// The number and the two cells of each row that holds data.
    fn rows(&self, text: &str) -> Result<Vec<(usize, [String; 2])>, FileError> {
        let mut rows = Vec::new();
        for row in sheet::rows(text, self.separator) {
            let sheet::Row { number, cells } =
                row.map_err(|UnclosedQuote(row)| FileError::UnclosedQuote(row))?;
            if number <= self.header.number {
                continue;
            }

            let pair =
                self.columns.map(|column| cells.get(column.index).cloned().unwrap_or_default());
            if is_comment(&cells[0], &pair) || pair.iter().all(String::is_empty) {
                continue;
            }
            // Decimal commas between commas would shift the columns.
            let mut surplus = cells.iter().skip(self.header.cells.len());
            if self.separator == b','
                && surplus.any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()))
            {
                return Err(FileError::TooManyCells(number));
            } else if rows.len() > Plan::MOST_POINTS {
                return Err(FileError::Flawed(number, Flaw::TooManyPoints));
            }
            rows.push((number, pair));
        }
        Ok(rows)
    }
}

impl Draft {
    /// `channels` are those of the device. Columns for others count as extra ones.
    pub fn from_file(bytes: &[u8], channels: &[Channel]) -> Result<Self, FileError> {
        if bytes.len() > LARGEST_FILE {
            return Err(FileError::TooLarge);
        }
        let text = encoding::decode(bytes);
        let layout = Layout::find(&text, channels)?;
        let (mut rows, mut columns) = (layout.rows(&text)?, layout.columns);
        // The units may have a row of their own.
        if let Some((_, first)) = rows.first()
            && let [Some(time), Some(setpoint)] = [0, 1].map(|side| match first[side].as_str() {
                "" | "-" => columns[side].factor,
                unit => columns[side].factor_of(unit),
            })
        {
            (columns[0].factor, columns[1].factor) = (Some(time), Some(setpoint));
            rows.remove(0);
        }
        let cells = || rows.iter().flat_map(|(_, pair)| pair).map(String::as_str);
        let is_plain = layout.separator == b',' && !cells().any(|cell| cell.contains(','));
        let mark = if is_plain { Some('.') } else { cell::decimal_mark(cells()) };
        let mut draft = Self { channel: layout.channel, rows: Vec::new() };
        for (number, pair) in &rows {
            let [seconds, value] = [0, 1].map(|side| {
                let (column, (digits, unit)) = (columns[side], split_unit(&pair[side]));
                let factor = if unit.is_empty() { column.factor } else { column.factor_of(unit) };
                let read = || Ok(cell::read(digits, mark)? * factor.ok_or(NumberError::WrongUnit)?);
                read().map_err(|cause| FileError::Cell(*number, excerpt(&pair[side]), cause))
            });
            // Without the rounding, 9 ms would be 0.009000000000000001 s.
            let tidy = |number: f64| (number * 1e9).round() / 1e9;
            let point = Point { seconds: tidy(seconds?), value: tidy(value?) };
            draft.rows.push(Row { number: *number, point });
        }
        draft.plan(None).map_err(|(row, flaw)| FileError::Flawed(row, flaw))?;
        Ok(draft)
    }
}
