//! Finds the table in a text: its separator, its titles and its first rows.

use std::cmp::Reverse;

use motorbench_notation::sheet::{self, Row};
use serde::{Deserialize, Serialize};

use super::cell;
use super::sheet::{Hidden, Sheet};
use super::spelling::compact;
use super::title::{Certainty, Quantity, StatedUnit, TitleMeaning};
use super::unit::ColumnUnit;

/// The titles must be among this many rows.
const TITLE_ROWS: usize = 100;
const FIRST_ROWS: usize = 20;
/// The titles and the first rows are looked for in this much of the text.
const START_BYTES: usize = 1 << 20;
const MOST_COLUMNS: usize = 500;
const LONGEST_CELL: usize = 80;

/// What it takes to choose a table's columns.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    /// `None` for a file that is no workbook.
    pub sheet: Option<String>,
    /// The titles are all empty if the table starts with data.
    pub titles: Vec<String>,
    /// Each row has as many cells as there are titles.
    pub first_rows: Vec<Vec<String>>,
    /// The units from a row of their own, one for each title.
    pub(super) units: Vec<String>,
    /// The indices of the columns that a spreadsheet does not show.
    pub hidden_columns: Vec<usize>,
    /// The number of the last row above the data.
    pub(super) header_end: usize,
}

impl Outline {
    /// A title without its unit: "knee" for `knee (deg)`, `knee [deg]` and `knee_deg`.
    pub(super) fn joint_name(&self, column: usize) -> &str {
        let (title, unit) = (&self.titles[column], self.meaning(column).unit);
        let is_unit = |rest: &str| ColumnUnit::spelt(rest).map(StatedUnit::Unit) == Some(unit);
        let mut ends = title.char_indices().filter(|(at, letter)| {
            "([{（".contains(*letter) || (" _-/".contains(*letter) && is_unit(&title[*at..]))
        });
        title[..ends.next().map_or(title.len(), |(at, _)| at)].trim()
    }

    pub(super) fn meaning(&self, column: usize) -> TitleMeaning {
        TitleMeaning::of(&self.titles[column], &self.units[column])
    }

    /// RCbenchmark's logs end with the column "App message", whatever they call their signal.
    pub(super) fn is_thrust_stands(&self) -> bool {
        let is_signal = |column| self.meaning(column).certainty == Certainty::ThrustStand;
        self.column_named("appmessage").is_some() || (0..self.titles.len()).any(is_signal)
    }

    /// The column's title, with the unit from the row below it.
    pub fn title(&self, column: usize) -> String {
        let [title, unit] =
            [&self.titles, &self.units].map(|row| row.get(column).map_or("", String::as_str));
        if compact(unit).is_empty() { title.into() } else { format!("{title} ({unit})") }
    }

    /// A text that all files with these titles share, however they were saved. `None` if untitled.
    pub fn signature(&self) -> Option<String> {
        let titles: Vec<_> =
            (0..self.titles.len()).map(|column| compact(&self.title(column))).collect();
        Some(titles.join(",").trim_end_matches(',').to_owned()).filter(|titles| !titles.is_empty())
    }

    pub(super) fn column_named(&self, name: &str) -> Option<usize> {
        self.titles.iter().position(|title| compact(title) == name)
    }

    /// The column's cells in the first rows, without the empty ones.
    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        let cells = self.first_rows.iter().filter_map(move |row| row.get(column));
        cells.map(String::as_str).filter(|cell| !cell.is_empty())
    }

    /// Whether the column holds times of day or timestamps, which need no unit.
    pub fn is_clock(&self, column: usize) -> bool {
        self.cells(column).next().is_some_and(cell::is_clock)
    }
}

pub(super) struct FileTable {
    pub text: String,
    pub separator: u8,
    /// How many cells the titles have.
    pub width: usize,
    pub outline: Outline,
    pub hidden_rows: Hidden,
}

/// How surely a row starts the table.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum TableStart {
    Data,
    /// Words above data: whether one is about time, and how many there are.
    Words(bool, usize),
    /// A time and a setpoint by their plain names.
    PlainTitles,
}

fn filled(row: &Row) -> impl Iterator<Item = &str> {
    row.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
}

fn is_data(row: &Row) -> bool {
    filled(row).filter(|cell| cell::is_data(cell)).count() >= 2
}

fn is_units(row: &Row) -> bool {
    !filled(row).any(cell::is_data)
        && filled(row).any(|cell| cell == "-" || ColumnUnit::spelt(cell).is_some())
}

fn content(rows: &[Row]) -> impl Iterator<Item = &Row> {
    rows.iter().filter(|row| filled(row).next().is_some() && !is_comment(row))
}

fn is_comment(row: &Row) -> bool {
    cell::starts_comment(&row.cells[0], !is_data(row))
}

fn has_plain_titles(row: &Row) -> bool {
    let meanings: Vec<_> = filled(row).map(|title| TitleMeaning::of(title, "")).collect();
    let plain = || meanings.iter().filter(|meaning| meaning.certainty >= Certainty::Plain);
    plain().any(|meaning| meaning.quantity == Quantity::Time)
        && plain().any(|meaning| meaning.channel().is_some())
}

fn start(row: &Row, below: &[Row]) -> Option<TableStart> {
    let next = content(below).find(|row| !is_units(row));
    // Some programs write their titles as a comment, but then no other titles follow.
    if is_comment(row) && next.is_some_and(|next| !filled(next).any(cell::is_data)) {
        return None;
    } else if has_plain_titles(row) {
        // Of two rows with plain titles, the upper one only describes the table.
        return (!next.is_some_and(has_plain_titles)).then_some(TableStart::PlainTitles);
    }
    let count = filled(row).count();
    if count >= 2 && !filled(row).any(cell::is_data) && next.is_some_and(is_data) {
        let is_time = |title| TitleMeaning::of(title, "").quantity == Quantity::Time;
        Some(TableStart::Words(filled(row).any(is_time), count))
    } else {
        is_data(row).then_some(TableStart::Data)
    }
}

/// Gives the columns that have no unit those of a row above the titles, such as
/// `# time in ms, speed in rad/s`.
fn adopt_units(outline: &mut Outline, above: &[Row]) {
    let mut meanings: Vec<_> =
        (0..outline.titles.len()).map(|column| outline.meaning(column)).collect();
    let descriptions = above.iter().rev().filter(|row| has_plain_titles(row));
    for said in descriptions.flat_map(filled) {
        let TitleMeaning { quantity, certainty, unit } = TitleMeaning::of(said, "");
        let spelling = match unit {
            StatedUnit::Unit(unit) if certainty == Certainty::Plain => unit.spelling(),
            StatedUnit::Unknown if certainty == Certainty::Plain => said,
            _ => continue,
        };
        for (own, below) in meanings.iter_mut().zip(&mut outline.units) {
            if own.quantity == quantity && own.unit == StatedUnit::Nothing {
                own.unit = unit;
                *below = spelling.into();
            }
        }
    }
}

/// JSON, web pages, recordings and binary files can have commas between numbers too.
fn is_other_kind(text: &str) -> bool {
    let is_binary = text.bytes().take(64).any(|byte| byte == 0);
    is_binary || ["{", "[{", "<!", "<?"].iter().any(|start| text.trim_start().starts_with(start))
}

/// The text with plain spaces, and with plain numbers for the wide ones of East Asian keyboards.
fn narrowed(text: &str) -> String {
    let narrow = |letter: char| match letter {
        '\u{a0}' => ' ',
        '－' | '．' | '０'..='９' => {
            char::from_u32(u32::from(letter) - 0xFEE0).unwrap_or(letter)
        }
        _ => letter,
    };
    let mut narrowed = String::with_capacity(text.len());
    narrowed.extend(text.chars().map(narrow));
    narrowed
}

fn first_rows(text: &str, separator: u8) -> Vec<Row> {
    let end = (0..=START_BYTES.min(text.len())).rfind(|end| text.is_char_boundary(*end));
    let shorten = |Row { number, cells }: Row| {
        let cells =
            cells.iter().take(MOST_COLUMNS).map(|cell| cell.chars().take(LONGEST_CELL).collect());
        Row { number, cells: cells.collect() }
    };
    let rows = sheet::rows(&text[..end.unwrap_or(0)], separator).flatten();
    rows.take(TITLE_ROWS + FIRST_ROWS).map(shorten).collect()
}

impl FileTable {
    pub fn in_text(text: &str) -> Option<Self> {
        // A program that took a byte-order mark for text has put its own before it.
        Self::find(narrowed(text.trim_start_matches('\u{feff}')), b"\t;,")
    }

    pub fn in_sheet(Sheet { name, text, hidden_rows, hidden_columns }: Sheet) -> Option<Self> {
        let mut table = Self { hidden_rows, ..Self::find(narrowed(&text), b"\t")? };
        table.outline.sheet = Some(name);
        let columns = 0..table.outline.titles.len();
        table.outline.hidden_columns = columns.filter(|at| hidden_columns.contains(*at)).collect();
        Some(table)
    }

    fn find(text: String, separators: &[u8]) -> Option<Self> {
        let split = |separator: &u8| (*separator, first_rows(&text, *separator));
        let splits: Vec<_> = separators.iter().map(split).collect();
        let starts = splits.iter().flat_map(|(separator, rows)| {
            let early = rows.iter().enumerate().take_while(|(_, row)| row.number <= TITLE_ROWS);
            early.filter_map(|(index, row)| {
                Some((start(row, &rows[index + 1..])?, *separator, rows.split_at(index)))
            })
        });
        // Of equally sure starts, the first counts.
        let (start, separator, (above, rows)) = starts.min_by_key(|(start, ..)| Reverse(*start))?;
        if start != TableStart::PlainTitles && is_other_kind(&text) {
            return None;
        }
        let width = rows[0].cells.len();
        let cells = |row: Option<&Row>| {
            let mut cells = row.map(|row| row.cells.clone()).unwrap_or_default();
            cells.resize(width, String::new());
            cells
        };
        let titles = rows.first().filter(|_| start != TableStart::Data);
        let mut below = content(&rows[usize::from(titles.is_some())..]).peekable();
        let units = below.next_if(|row| is_units(row));
        let mut outline = Outline {
            titles: cells(titles),
            units: cells(units),
            header_end: units.or(titles).map_or(rows[0].number - 1, |row| row.number),
            first_rows: below.take(FIRST_ROWS).map(|row| cells(Some(row))).collect(),
            ..Outline::default()
        };
        adopt_units(&mut outline, above);
        // Columns beyond the limit are ignored, and must not count as surplus cells.
        let width = if width == MOST_COLUMNS { usize::MAX } else { width };
        Some(Self { text, separator, width, outline, hidden_rows: Hidden::default() })
    }
}
