//! Opens test runs from `.xlsx` and `.ods` workbooks.
//!
//! It is a crate of its own because calamine is large, and the page loads it only on demand.
//!
//! ```
//! let workbook = std::fs::read("../../tests/fixtures/run.xlsx")?;
//! let file = motorbench_workbook::open(&workbook)?;
//! assert_eq!(file.outlines()[0].sheet.as_deref(), Some("Plan"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod format;
mod ods;
mod text;
mod xlsx;
mod xml;

use std::io::Cursor;

use motorbench_runs::{FileError, LARGEST_FILE, LARGEST_WORKBOOK, RunFile};
use zip::ZipArchive;

type Zip<'a> = ZipArchive<Cursor<&'a [u8]>>;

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
    RunFile::from_sheets(match archive.index_for_name(ods::CONTENT) {
        Some(_) => ods::sheets(&mut archive)?,
        None => xlsx::sheets(bytes, &mut archive)?,
    })
}

fn damaged(_: impl std::error::Error) -> FileError {
    FileError::WorkbookDamaged
}
