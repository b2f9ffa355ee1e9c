//! OpenDocument workbooks, read as a stream. calamine would fill the whole rectangle up to the
//! farthest cell, and tells neither what is hidden nor what a cell shows.

use std::collections::BTreeSet;
use std::ops::Range;

use motorbench_runs::{FileError, Sheet};
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};

use crate::Zip;
use crate::format::CellFormat;
use crate::text::{SheetText, UNSOLVED, iso_date, one_cell};
use crate::xml::{attribute, elements, flag, number, visit};

pub const CONTENT: &str = "content.xml";
/// A spreadsheet has no more columns than this.
const MOST_COLUMNS: u32 = 16_384;

/// The seconds of a duration such as `PT14H02M11.5S`.
fn iso_seconds(duration: &str) -> Option<f64> {
    let parts = duration.strip_prefix('P')?.split_inclusive(char::is_alphabetic);
    let seconds = |part: &str| {
        let units = [('D', 86_400.0), ('H', 3600.0), ('M', 60.0), ('S', 1.0)];
        let (mark, unit) = units.into_iter().find(|(mark, _)| part.ends_with(*mark))?;
        Some(part.strip_suffix(mark)?.parse::<f64>().ok()? * unit)
    };
    parts.filter(|part| *part != "T").map(seconds).sum()
}

fn written(cell: &BytesStart, shown: &str) -> String {
    let value = number::<f64>(cell, "value");
    // A spreadsheet stores the text of each formula that it has calculated, unless that is "".
    let is_unsolved = shown.is_empty()
        && attribute(cell, "formula")
            .is_some_and(|formula| value.is_some() || !formula.contains("\"\""));
    // Beside an error such as #DIV/0! or Err:502, some spreadsheets store the value 0.
    let is_error = shown.starts_with('#') && !shown.starts_with("##") || shown.starts_with("Err:");
    if is_unsolved {
        UNSOLVED.into()
    } else if let Some(value) = value.filter(|_| !is_error) {
        let is_percentage = attribute(cell, "value-type").as_deref() == Some("percentage");
        CellFormat::of_shown_number(value, shown, is_percentage).number(value)
    } else if let Some(time) = attribute(cell, "time-value") {
        let Some(seconds) = iso_seconds(&time) else { return time.into() };
        CellFormat::of_shown_time(seconds, shown).time(seconds)
    } else if let Some(date) = attribute(cell, "date-value") {
        iso_date(&date)
    } else if shown.is_empty() {
        attribute(cell, "string-value").unwrap_or_default().into()
    } else {
        shown.into()
    }
}

/// The places from `next` on that an element fills, which moves `next` past them.
fn take_places(next: &mut u32, element: &BytesStart, repeats: &str) -> Range<u32> {
    let start = *next;
    *next = start.saturating_add(number(element, repeats).unwrap_or(1));
    start..*next
}

/// The rows or columns that an element fills, if it hides them.
fn hidden(element: &BytesStart, places: Range<u32>) -> Option<Range<usize>> {
    let is_hidden = attribute(element, "visibility")? != "visible";
    is_hidden.then_some(places.start as usize..places.end as usize)
}

/// A cell whose text is being read.
struct OpenCell {
    element: BytesStart<'static>,
    shown: String,
    /// How many elements inside the cell are open.
    depth: usize,
    /// The depth of a comment or a drawing, whose text is not the cell's.
    aside: Option<usize>,
}

impl OpenCell {
    /// Returns whether the cell has ended.
    fn take(&mut self, event: &Event) -> bool {
        match event {
            Event::Start(element) => {
                self.depth += 1;
                match element.name().as_ref() {
                    _ if self.aside.is_some() => {}
                    "text:p" | "text:s" | "text:tab" | "text:line-break" => self.shown.push(' '),
                    name if !name.starts_with("text:") => self.aside = Some(self.depth),
                    _ => {}
                }
            }
            Event::End(_) if self.depth == 0 => return true,
            Event::End(_) => {
                self.aside.take_if(|aside| *aside == self.depth);
                self.depth -= 1;
            }
            _ if self.aside.is_some() => {}
            Event::Text(text) => self.shown.push_str(text),
            Event::CData(text) => self.shown.push_str(text),
            Event::GeneralRef(name) => {
                self.shown.extend(name.resolve_char_ref().ok().flatten());
                self.shown.extend(resolve_predefined_entity(name));
            }
            _ => {}
        }
        false
    }
}

/// A sheet while it is being read.
#[derive(Default)]
struct OpenSheet {
    name: String,
    text: SheetText,
    hidden_rows: Vec<Range<usize>>,
    hidden_columns: Vec<Range<usize>>,
    declared_columns: u32,
    /// The rows that the current element stands for, from 0.
    rows: Range<u32>,
    line: SheetText,
    next_column: u32,
    cell: Option<OpenCell>,
}

impl OpenSheet {
    fn new(element: &BytesStart, used: usize) -> Self {
        let name = attribute(element, "name").unwrap_or_default().into();
        Self { name, text: SheetText::after(used), ..Self::default() }
    }

    fn start(&mut self, element: BytesStart) {
        match element.name().as_ref() {
            "table:table-column" => {
                let columns =
                    take_places(&mut self.declared_columns, &element, "number-columns-repeated");
                self.hidden_columns.extend(hidden(&element, columns));
            }
            "table:table-row" => {
                self.rows = take_places(&mut self.rows.end, &element, "number-rows-repeated");
                let numbers = self.rows.start.saturating_add(1)..self.rows.end.saturating_add(1);
                self.hidden_rows.extend(hidden(&element, numbers));
                self.next_column = 0;
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let element = element.into_owned();
                self.cell = Some(OpenCell { element, shown: String::new(), depth: 0, aside: None });
            }
            _ => {}
        }
    }

    /// Returns whether the sheet has ended.
    fn take(&mut self, event: Event) -> Result<bool, FileError> {
        if let Some(OpenCell { element, shown, .. }) = self.cell.take_if(|cell| cell.take(&event)) {
            let columns = take_places(&mut self.next_column, &element, "number-columns-repeated");
            let cell = one_cell(&written(&element, shown.trim()));
            let end = if cell.is_empty() { 0 } else { columns.end.min(MOST_COLUMNS) };
            (columns.start..end).try_for_each(|column| self.line.put((0, column), &cell))?;
            return Ok(false);
        }
        match event {
            _ if self.cell.is_some() => {}
            Event::Start(element) => self.start(element),
            Event::End(element) if element.name().as_ref() == "table:table-row" => {
                let line = std::mem::take(&mut self.line).finish();
                if !line.is_empty() {
                    self.rows.clone().try_for_each(|row| self.text.put((row, 0), &line))?;
                }
            }
            Event::End(element) => return Ok(element.name().as_ref() == "table:table"),
            _ => {}
        }
        Ok(false)
    }

    fn finish(self) -> Sheet {
        Sheet {
            name: self.name,
            text: self.text.finish(),
            hidden_rows: self.hidden_rows.into_iter().collect(),
            hidden_columns: self.hidden_columns.into_iter().collect(),
        }
    }
}

/// The sheets that a spreadsheet would show.
pub fn sheets(archive: &mut Zip) -> Result<Vec<Sheet>, FileError> {
    let mut is_locked = false;
    elements(archive, "META-INF/manifest.xml", |name, _| is_locked |= name == "encryption-data")?;
    if is_locked {
        return Err(FileError::WorkbookOldOrLocked);
    }
    let mut sheets = Vec::new();
    let mut used = 0;
    let mut style = String::new();
    let mut hiding_styles = BTreeSet::new();
    let mut current = None::<OpenSheet>;
    visit(archive, CONTENT, |event| {
        if let Some(open) = &mut current {
            if open.take(event)? {
                let sheet = current.take().map(OpenSheet::finish).unwrap_or_default();
                used += sheet.text.len();
                sheets.push(sheet);
            }
        } else if let Event::Start(element) = event {
            let text = |name| attribute(&element, name).unwrap_or_default();
            match element.name().as_ref() {
                "style:style" => style = text("name").into(),
                "style:table-properties" if flag(&element, "display") == Some(false) => {
                    hiding_styles.insert(style.clone());
                }
                "table:table" if !hiding_styles.contains(&*text("style-name")) => {
                    current = Some(OpenSheet::new(&element, used));
                }
                _ => {}
            }
        }
        Ok(())
    })?;
    if current.is_some() { Err(FileError::WorkbookDamaged) } else { Ok(sheets) }
}
