//! Excel's workbooks. calamine reads the cells, but tells neither what is hidden nor whether the
//! formulas were ever calculated.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{Data, Reader, SheetType, SheetVisible, Xlsx};
use motorbench_runs::{FileError, Sheet};

use crate::format::CellFormat;
use crate::text::{SheetText, UNSOLVED, iso_date, one_cell};
use crate::xml::{attribute, elements, flag, number};
use crate::{Zip, damaged};

/// Stands for the ID of the workbook's own part, which is known only by its type.
const DOCUMENT: &str = "";

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// What the workbook's own part says.
#[derive(Default)]
struct WorkbookPart {
    /// The part of each sheet, by the sheet's name.
    parts: BTreeMap<String, String>,
    /// A library that writes workbooks stores 0 for each formula, and asks for them to be calculated.
    is_unsolved: bool,
}

/// The parts that `part` refers to, by their IDs. The archive itself is the part without a name.
fn relations(archive: &mut Zip, part: &str) -> Result<BTreeMap<String, String>, FileError> {
    let (folder, name) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
    let mut targets = BTreeMap::new();
    elements(archive, &format!("{folder}_rels/{name}.rels"), |_, element| {
        let is_document =
            attribute(element, "Type").is_some_and(|kind| kind.ends_with("/officeDocument"));
        let id = if is_document { Some(DOCUMENT.into()) } else { attribute(element, "Id") };
        if let (Some(id), Some(target)) = (id, attribute(element, "Target")) {
            let path =
                target.strip_prefix('/').map_or_else(|| format!("{folder}{target}"), Into::into);
            targets.insert(id.into_owned(), path);
        }
    })?;
    Ok(targets)
}

impl WorkbookPart {
    fn read(archive: &mut Zip) -> Result<Self, FileError> {
        let part = relations(archive, "")?.remove(DOCUMENT).ok_or(FileError::WorkbookDamaged)?;
        let targets = relations(archive, &part)?;
        let mut contents = Self::default();
        elements(archive, &part, |name, element| match name {
            "sheet" => {
                let part = attribute(element, "id").and_then(|id| targets.get(&*id)).cloned();
                contents.parts.extend(attribute(element, "name").map(String::from).zip(part));
            }
            "calcPr" => {
                contents.is_unsolved = flag(element, "fullCalcOnLoad") == Some(true)
                    || flag(element, "calcCompleted") == Some(false)
                    || flag(element, "calcOnSave") == Some(false)
                        && attribute(element, "calcMode").as_deref() == Some("manual");
            }
            _ => {}
        })?;
        Ok(contents)
    }
}

/// A sheet that has nothing yet but its hidden rows and columns.
fn hidden(archive: &mut Zip, part: &str) -> Result<Sheet, FileError> {
    let mut rows = Vec::new();
    let mut columns = Vec::new();
    let mut row = 0_usize;
    elements(archive, part, |name, element| {
        let is_hidden =
            |size| flag(element, "hidden") == Some(true) || number(element, size) == Some(0.0);
        if name == "row" {
            row = number(element, "r").unwrap_or(row.saturating_add(1));
            rows.extend(is_hidden("ht").then(|| row..row.saturating_add(1)));
        } else if name == "col" && is_hidden("width") {
            let [first, last] = ["min", "max"].map(|end| number(element, end).unwrap_or(0_usize));
            columns.push(first.saturating_sub(1)..last);
        }
    })?;
    Ok(Sheet {
        hidden_rows: rows.into_iter().collect(),
        hidden_columns: columns.into_iter().collect(),
        ..Sheet::default()
    })
}

fn written(value: &Data, format: &CellFormat) -> String {
    match value {
        Data::Float(number) => format.number(*number),
        Data::Int(number) => format.number(*number as f64),
        // A time without a date counts in days, and passes 1 at midnight.
        Data::DateTime(time) if time.is_duration() || time.as_f64() < 2.0 => {
            format.time(time.as_f64() * 86_400.0)
        }
        Data::DateTime(time) => {
            let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}.{milli:03}")
        }
        Data::DateTimeIso(date) => iso_date(date),
        other => other.to_string(),
    }
}

fn fill(
    text: &mut SheetText,
    workbook: &mut Workbook,
    name: &str,
    is_unsolved: bool,
) -> Result<(), FileError> {
    // calamine gives a cell with its style or with its formula, so the styles take a pass of their own.
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let stored = cells.styles().iter().map(|style| style.number_format.as_ref());
    let read = stored.map(|stored| Some(CellFormat::of_code(&stored?.format_code)));
    let formats: Vec<_> = read.map(Option::unwrap_or_default).collect();
    let mut styled = Vec::new();
    if formats.iter().any(|format| *format != CellFormat::Plain) {
        while let Some((row, column, style)) = cells.next_style_id().map_err(damaged)? {
            let format = formats.get(style).filter(|format| **format != CellFormat::Plain);
            styled.extend(format.map(|format| ((row, column), format)));
        }
    }
    drop(cells);

    // The sheet is read cell by cell, because two cells far apart would make a range of billions.
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut styled = styled.into_iter().peekable();
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        let own = styled.next_if(|(place, _)| *place == cell.pos);
        let format = own.map_or(&CellFormat::Plain, |(_, format)| format);
        let value = Data::from(cell.value);
        match cell.formula.is_some() && (is_unsolved || value == Data::Empty) {
            true => text.put(cell.pos, UNSOLVED)?,
            false => text.put(cell.pos, &one_cell(&written(&value, format)))?,
        }
    }
    Ok(())
}

/// The sheets that a spreadsheet would show.
pub fn sheets(bytes: &[u8], archive: &mut Zip) -> Result<Vec<Sheet>, FileError> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let contents = WorkbookPart::read(archive)?;
    let mut sheets = Vec::new();
    let mut used = 0;
    for calamine::Sheet { name, typ, visible } in workbook.sheets_metadata().to_vec() {
        if typ == SheetType::WorkSheet && visible == SheetVisible::Visible {
            let mut text = SheetText::after(used);
            fill(&mut text, &mut workbook, &name, contents.is_unsolved)?;
            let text = text.finish();
            used += text.len();
            let part = contents.parts.get(&name).ok_or(FileError::WorkbookDamaged)?;
            sheets.push(Sheet { name, text, ..hidden(archive, part)? });
        }
    }
    Ok(sheets)
}
