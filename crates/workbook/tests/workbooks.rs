//! The fixtures were saved by LibreOffice 7.4. Unusual workbooks are put together here.
#![cfg(test)]

use std::io::{Cursor, Read, Write};

use motorbench_link::Family;
use motorbench_runs::{ColumnUnit, FileError, LARGEST_WORKBOOK, Picks};
use motorbench_workbook::open;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

/// A table at B4 below title rows, with formulas. One more sheet has only words, and one is hidden.
const XLSX: &[u8] = include_bytes!("../../../tests/fixtures/run.xlsx");
const ODS: &[u8] = include_bytes!("../../../tests/fixtures/run.ods");
const SHEETS: [&[u8]; 2] = [
    include_bytes!("../../../tests/fixtures/run-sheets.xlsx"),
    include_bytes!("../../../tests/fixtures/run-sheets.ods"),
];
const FIRST_SHEET: &str = "xl/worksheets/sheet1.xml";

fn rows(workbook: &[u8], table: usize) -> Result<Vec<(usize, f64, f64)>, FileError> {
    let file = open(workbook)?;
    let selection = file.outlines()[table].clear_selection(Family::Sls.channels())?;
    let draft = file.import(table, selection.ok_or(FileError::Unclear)?, None)?.draft;
    Ok(draft.rows.iter().map(|row| (row.number, row.point.seconds, row.point.value)).collect())
}

fn edited(workbook: &[u8], part: &str, edit: impl Fn(String) -> String) -> Vec<u8> {
    let mut old = ZipArchive::new(Cursor::new(workbook)).unwrap();
    let mut new = ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..old.len() {
        let mut file = old.by_index(index).unwrap();
        if file.name_raw() == part.as_bytes() {
            let mut text = String::new();
            file.read_to_string(&mut text).unwrap();
            new.start_file(
                part,
                SimpleFileOptions::default().compression_method(CompressionMethod::Deflated),
            )
            .unwrap();
            new.write_all(edit(text).as_bytes()).unwrap();
        } else {
            drop(file);
            new.raw_copy_file(old.by_index_raw(index).unwrap()).unwrap();
        }
    }
    new.finish().unwrap().into_inner()
}

/// Changes the size that the archive's directory gives for a part.
fn claiming(mut workbook: Vec<u8>, part: &str, size: usize) -> Vec<u8> {
    let name = workbook.windows(part.len()).rposition(|window| window == part.as_bytes()).unwrap();
    workbook[name - 22..name - 18].copy_from_slice(&(size as u32).to_le_bytes());
    workbook
}

#[test]
fn a_table_below_title_rows_gives_its_formulas_values_and_its_rows_numbers() {
    for workbook in [XLSX, ODS] {
        assert_eq!(open(workbook).unwrap().outlines().len(), 1);
        let expected =
            [(5, 0.0, 1000.0), (6, 0.125, 1200.0), (7, 0.125, 1400.0), (8, 2.004, 1000.0)];
        assert_eq!(rows(workbook, 0), Ok(expected.into()));
    }
}

#[test]
fn cells_of_times_errors_and_percentages_keep_their_meaning() {
    for workbook in SHEETS {
        let file = open(workbook).unwrap();
        let outlines = file.outlines();
        let names: Vec<_> = outlines.iter().flat_map(|outline| &outline.sheet).collect();
        assert_eq!(names, ["Time of day", "Timestamp", "Error", "Percent"]);
        for table in [0, 1] {
            assert_eq!(
                rows(workbook, table),
                Ok(vec![(2, 0.0, 1000.0), (3, 0.5, 1200.0), (4, 1.5, 1000.0)])
            );
        }
        assert_eq!(rows(workbook, 2), Err(FileError::NotANumber(3, "#DIV/0!".into())));

        // It shows 20 %, and holds 0.2.
        let (percent, channels) = (&outlines[3], Family::Spc2200.channels());
        assert_eq!(percent.clear_selection(channels), Ok(None));
        let picks = Picks {
            unit: Some(ColumnUnit::Fraction),
            ..Picks::new(percent).with_setpoint(percent, 1, channels)
        };
        assert_eq!(
            file.import(3, picks.selection().unwrap(), None).unwrap().draft.points()[1].value,
            20.0
        );
    }
}

#[test]
fn a_formula_without_a_stored_value_does_not_drop_its_row() {
    let unsolved =
        edited(XLSX, FIRST_SHEET, |xml| xml.replace("<v>0.125</v>", "").replace("<v>1200</v>", ""));
    assert_eq!(rows(&unsolved, 0), Err(FileError::Formula(6)));
}

#[test]
fn text_that_could_be_two_numbers_is_not_settled_by_real_numbers() {
    let typed = edited(XLSX, "xl/sharedStrings.xml", |xml| xml.replace(">1000<", ">1,000<"));
    assert_eq!(rows(&typed, 0), Err(FileError::AmbiguousNumber(8, "1,000".into())));
}

#[test]
fn a_workbook_that_unpacks_beyond_the_limit_is_refused_even_if_it_says_otherwise() {
    assert_eq!(
        rows(&claiming(XLSX.into(), FIRST_SHEET, LARGEST_WORKBOOK), 0),
        Err(FileError::WorkbookTooLarge)
    );
    let padded = edited(XLSX, FIRST_SHEET, |xml| {
        xml.replace("<sheetData>", &format!("<sheetData>{}", " ".repeat(1 << 20)))
    });
    assert!(rows(&padded, 0).is_ok());
    assert_eq!(rows(&claiming(padded, FIRST_SHEET, 4000), 0), Err(FileError::WorkbookDamaged));
}

#[test]
fn a_stray_cell_in_the_last_corner_costs_nothing() {
    let stray = r#"<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>"#;
    assert_eq!(
        rows(&edited(XLSX, FIRST_SHEET, |xml| xml.replace("</sheetData>", stray)), 0),
        rows(XLSX, 0)
    );
}

#[test]
fn other_kinds_of_file_are_named() {
    assert_eq!(rows(b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", 0), Err(FileError::WorkbookOldOrLocked));
    assert_eq!(rows(&XLSX[..XLSX.len() / 2], 0), Err(FileError::WorkbookDamaged));
    assert_eq!(
        rows(b"time,signal\n0,1000\n1,1200", 0),
        Ok(vec![(2, 0.0, 1000.0), (3, 1.0, 1200.0)])
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(200) })]

    #[test]
    fn a_damaged_sheet_gives_an_error_or_rows_in_order(is_ods: bool, place: prop::sample::Index, insertion in "[-0-9A-Z<>/\".e]{0,4}") {
        let (workbook, part, start) = if is_ods { (ODS, "content.xml", "<table:table ") } else { (XLSX, FIRST_SHEET, "<sheetData>") };
        let damaged = edited(workbook, part, |xml| {
            let start = xml.find(start).unwrap();
            let at = (start + place.index(xml.len() - start)..).find(|at| xml.is_char_boundary(*at)).unwrap();
            [&xml[..at], &insertion, &xml[at..]].concat()
        });
        prop_assert!(rows(&damaged, 0).unwrap_or_default().is_sorted_by_key(|(_, seconds, _)| *seconds));
    }
}
