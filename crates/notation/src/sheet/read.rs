use std::io::Cursor;

use csv::{ReaderBuilder, StringRecord};

/// Stands in a row of its own after the text. A CSV reader lets an unclosed quote swallow the rest
/// of a file without a word, and then this marker is swallowed too.
const END: &str = "end";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// Rows count from 1, as in a spreadsheet.
    pub number: usize,
    /// The cells, without the spaces around them.
    pub cells: Vec<String>,
}

/// A quotation mark that is never closed, with the number of the row in which it opens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the quotation mark in row {0} is never closed")]
pub struct UnclosedQuote(pub usize);

/// People put a space after a separator, and the reader would then take a quote for plain text.
fn close_up_quotes(text: &str, separator: char) -> String {
    let is_padding = |c: char| c != separator && matches!(c, ' ' | '\t');
    let pieces = text.split('"').enumerate().map(|(index, piece)| {
        let trimmed = piece.trim_end_matches(is_padding);
        let starts_cell = trimmed.ends_with([separator, '\n']) || index == 0 && trimmed.is_empty();
        if starts_cell { trimmed } else { piece }
    });
    pieces.collect::<Vec<_>>().join("\"")
}

/// Goes through the rows that are not empty lines, and copies no cell.
pub struct Reader {
    reader: csv::Reader<Cursor<String>>,
    record: StringRecord,
    number: usize,
}

impl Reader {
    pub fn new(text: &str, separator: u8) -> Self {
        let lines = text.replace("\r\n", "\n").replace('\r', "\n");
        let prepared = [&close_up_quotes(&lines, separator.into()), "\n", END].concat();
        let reader = ReaderBuilder::new()
            .delimiter(separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(Cursor::new(prepared));
        Self { reader, record: StringRecord::new(), number: 0 }
    }

    /// Moves to the next row, and returns its number.
    pub fn advance(&mut self) -> Option<Result<usize, UnclosedQuote>> {
        let start = self.reader.position().byte() as usize;
        // Text in memory has neither I/O nor UTF-8 errors.
        self.reader.read_record(&mut self.record).ok().filter(|is_read| *is_read)?;
        let prepared = self.reader.get_ref().get_ref();
        let empty_lines = prepared.bytes().skip(start).take_while(|byte| *byte == b'\n').count();
        self.number += empty_lines + 1;
        if self.reader.position().byte() as usize == prepared.len() {
            return (self.record.as_slice() != END).then_some(Err(UnclosedQuote(self.number)));
        }
        Some(Ok(self.number))
    }

    pub fn width(&self) -> usize {
        self.record.len()
    }

    /// Whether quotation marks have drawn a separator or a line break into one of the row's cells.
    pub fn has_quoted_break(&self, separator: u8) -> bool {
        let bytes = self.record.as_slice().as_bytes();
        bytes.contains(&separator) || bytes.contains(&b'\n')
    }

    /// The row's cells, with the spaces and line breaks around them.
    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.record.iter()
    }

    /// A cell without the spaces around it. Cells beyond the end of the row are empty.
    pub fn cell(&self, index: usize) -> &str {
        self.record.get(index).unwrap_or_default().trim()
    }
}

/// The rows that are not empty lines.
pub fn rows(text: &str, separator: u8) -> impl Iterator<Item = Result<Row, UnclosedQuote>> {
    let mut reader = Reader::new(text, separator);
    std::iter::from_fn(move || {
        Some(reader.advance()?.map(|number| Row {
            number,
            cells: (0..reader.width()).map(|index| reader.cell(index).into()).collect(),
        }))
    })
}
