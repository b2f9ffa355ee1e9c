//! Quotation marks and decimal commas that make a CSV file say something else than was typed.

use motorbench_notation::number::read as parse;
use motorbench_notation::sheet::Reader;

use super::cell;
use super::error::FileError;
use super::selection::Selection;
use super::table::FileTable;
use super::title::is_note;

/// A row with this many decimal points was written by a program that uses no decimal commas.
const POINTS_OF_A_LOGGER: usize = 3;

pub(super) struct Slips {
    separator: u8,
    header_end: usize,
    /// The number of cells in the row of the titles.
    width: usize,
    /// The number of titles, without the empty cells at the end of their row.
    titled: usize,
    /// The later of the columns of the time and the setpoint. A slip behind it changes nothing.
    last: usize,
    /// The next column of words, into which a decimal comma would push a number.
    words: Option<usize>,
    /// The column of words is titled as a note, and the first rows have no decimal point.
    is_doubtful_note: bool,
}

fn starts_with_digit(cell: &str) -> bool {
    cell.starts_with(|c: char| c.is_ascii_digit())
}

fn has_decimal_point(cell: &str) -> bool {
    cell.contains('.') && cell::is_data(cell)
}

/// Whether two cells could be one number that has a comma in it.
fn could_be_one(whole: &str, fraction: &str) -> bool {
    let has_own_decimals = whole.rsplit_once('.').is_some_and(|(_, rest)| rest.len() != 3);
    whole.ends_with(|c: char| c.is_ascii_digit())
        && !has_own_decimals
        && starts_with_digit(fraction)
}

/// A quotation mark above the titles can swallow the whole table.
pub(super) fn why_no_table(text: &str) -> FileError {
    let unpaired = text.lines().position(|line| line.matches('"').count() % 2 == 1);
    let stray = unpaired.filter(|_| FileTable::in_text(&text.replace('"', "")).is_some());
    stray.map_or(FileError::NoTable, |index| FileError::StrayQuote(index + 1))
}

impl Slips {
    pub fn new(table: &FileTable, selection: Selection) -> Self {
        let FileTable { outline, separator, width, .. } = table;
        let last = selection.time.max(selection.setpoint);
        let has_words = |column: &usize| {
            let is_note = is_note(&outline.titles[*column]);
            let mut cells = outline.first_rows.iter().map(|row| &row[*column]);
            cells.any(|cell| if cell.is_empty() { is_note } else { !cell::is_data(cell) })
        };
        let words = (last + 1..outline.titles.len()).find(has_words);
        let has_points = outline.first_rows.iter().flatten().any(|cell| has_decimal_point(cell));
        let last_title = outline.titles.iter().rposition(|title| !title.is_empty());
        Self {
            separator: *separator,
            header_end: outline.header_end,
            width: *width,
            titled: last_title.map_or(*width, |last| last + 1),
            last,
            words,
            is_doubtful_note: !has_points
                && words.is_some_and(|column| is_note(&outline.titles[column])),
        }
    }

    /// Ditto marks and inch marks pair up as quotation marks, and make one cell of what is between.
    pub fn has_stray_quotes(&self, number: usize, row: &Reader) -> bool {
        let separator = char::from(self.separator);
        let is_data_row = number > self.header_end && !cell::starts_comment(row.cell(0), false);
        let holds_row = |cell: &str| {
            let numbers = cell.split([separator, '\n']).filter(|piece| cell::is_data(piece.trim()));
            cell.contains('\n') && cell.contains(separator) && numbers.take(2).count() == 2
        };
        let joins_rows =
            |cell: &str| is_data_row && cell.contains('\n') && row.width() > self.width;
        let holds_cells = |cell: &str| {
            let swallowed = cell.matches(separator).count();
            is_data_row
                && swallowed > 0
                && row.width() + swallowed == self.width
                && !cell::is_data(cell)
        };
        row.has_quoted_break(self.separator)
            && (row.cells().any(|cell| holds_row(cell) || joins_rows(cell))
                || row.cells().take(self.last + 1).any(holds_cells))
    }

    fn may_have_decimal_comma(&self, row: &Reader) -> bool {
        self.separator == b','
            && (0..=self.last).any(|column| could_be_one(row.cell(column), row.cell(column + 1)))
            && row.cells().filter(|cell| has_decimal_point(cell)).count() < POINTS_OF_A_LOGGER
    }

    /// Refuses a row of the run in which a decimal comma may have split a number into two cells.
    pub fn check_commas(&self, number: usize, row: &Reader) -> Result<(), FileError> {
        let has_number_for_words = self.words.is_some_and(|words| parse(row.cell(words)).is_ok());
        let has_surplus = row.width() > self.width
            && (has_number_for_words
                || (self.titled..row.width()).any(|column| starts_with_digit(row.cell(column))));
        if has_surplus && self.may_have_decimal_comma(row) {
            Err(FileError::TooManyCells(number))
        } else if has_number_for_words && self.is_doubtful_note && self.may_have_decimal_comma(row)
        {
            Err(FileError::NumberAsNote(number))
        } else {
            Ok(())
        }
    }
}
