//! Opens test runs from `.xlsx` and `.ods` workbooks.
//!
//! It is a crate of its own because calamine is large, and the page loads it only on demand.
//!
//! ```
//! let workbook = std::fs::read("../../tests/fixtures/run.xlsx")?;
//! let file = motorbench_workbook::open(&workbook).unwrap();
//! assert_eq!(file.outlines()[0].sheet.as_deref(), Some("Plan"));
//! # Ok::<(), std::io::Error>(())
//! ```

mod text;

use std::io::Cursor;

use calamine::{Data, Ods, OdsError, Reader, SheetType, SheetVisible, Xlsx};
use motorbench_runs::{FileError, LARGEST_FILE, LARGEST_WORKBOOK, RunFile};
use text::SheetText;
use zip::ZipArchive;

type Bytes<'a> = Cursor<&'a [u8]>;

/// Opens a workbook or a text file, as its content says.
pub fn open(bytes: &[u8]) -> Result<RunFile, FileError> {
    let is_workbook = matches!(bytes, [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..]);
    if bytes.len() > LARGEST_FILE || !is_workbook {
        return RunFile::from_text(bytes);
    } else if !bytes.starts_with(b"PK") {
        return Err(FileError::WorkbookOldOrLocked);
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    // The archive's reader refuses a part that is larger than it says.
    let sizes = (0..archive.len())
        .map(|part| Ok(u128::from(archive.by_index_raw(part).map_err(damaged)?.size())));
    if sizes.sum::<Result<u128, FileError>>()? > LARGEST_WORKBOOK as u128 {
        return Err(FileError::WorkbookTooLarge);
    }
    let is_ods = archive.index_for_name("content.xml").is_some();
    RunFile::from_sheets(if is_ods { read_ods(bytes)? } else { read_xlsx(bytes)? })
}

fn damaged(_: impl std::error::Error) -> FileError {
    FileError::WorkbookDamaged
}

/// Reads each sheet that a spreadsheet would show. Together they must keep to the limit.
fn read_sheets<'a, W: Reader<Bytes<'a>>>(
    mut workbook: W,
    read: impl Fn(&mut W, &str, &mut SheetText) -> Result<(), FileError>,
) -> Result<Vec<(String, String)>, FileError> {
    let (mut sheets, mut room) = (Vec::new(), LARGEST_WORKBOOK);
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible {
            let mut text = SheetText::new(room);
            read(&mut workbook, &sheet.name, &mut text)?;
            let text = text.finish();
            room = room.saturating_sub(text.len());
            sheets.push((sheet.name, text));
        }
    }
    Ok(sheets)
}

fn read_xlsx(bytes: &[u8]) -> Result<Vec<(String, String)>, FileError> {
    read_sheets(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?, |workbook, name, text| {
        // Cell by cell, because two cells far apart would make a range of billions.
        let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            text.put(cell.pos, &cell.value.into(), cell.formula.is_some())?;
        }
        Ok(())
    })
}

fn read_ods(bytes: &[u8]) -> Result<Vec<(String, String)>, FileError> {
    let workbook = Ods::new(Cursor::new(bytes)).map_err(|error| match error {
        OdsError::Password => FileError::WorkbookOldOrLocked,
        OdsError::CellLimitExceeded { .. } => FileError::WorkbookTooLarge,
        other => damaged(other),
    })?;
    read_sheets(workbook, |workbook, name, text| {
        let values = workbook.worksheet_range(name).map_err(damaged)?;
        let formulas = workbook.worksheet_formula(name).map_err(damaged)?;
        let corners = [values.start(), values.end(), formulas.start(), formulas.end()];
        let (rows, columns) = corners
            .into_iter()
            .flatten()
            .fold((0, 0), |(rows, columns), (row, column)| (rows.max(row), columns.max(column)));
        if u64::from(rows) * u64::from(columns) > LARGEST_WORKBOOK as u64 {
            return Err(FileError::WorkbookTooLarge);
        }
        for place in (0..=rows).flat_map(|row| (0..=columns).map(move |column| (row, column))) {
            // A formula that can give "" has no stored value when it does.
            let needs_value = formulas
                .get_value(place)
                .is_some_and(|formula| !formula.is_empty() && !formula.contains("\"\""));
            text.put(place, values.get_value(place).unwrap_or(&Data::Empty), needs_value)?;
        }
        Ok(())
    })
}
