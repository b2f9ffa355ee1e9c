//! The fixtures were saved by LibreOffice 7.4. Unusual workbooks are put together here.
#![cfg(test)]

use std::io::{Cursor, Read, Write};

use motorbench_link::Family;
use motorbench_runs::{FileError, HiddenRows, LARGEST_WORKBOOK, RowChoice};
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
const CONTENT: &str = "content.xml";
const ODS_ROW: &str = r#"<table:table-row table:style-name="ro1">"#;
const FIRST_SHEET: &str = "xl/worksheets/sheet1.xml";

fn rows(workbook: &[u8], table: usize) -> Result<Vec<(usize, f64, f64)>, FileError> {
    let file = open(workbook)?;
    let selection = file.outlines()[table].clear_selection(Family::Sls.channels())?;
    let draft =
        file.import(table, selection.ok_or(FileError::Unclear)?, &RowChoice::default())?.draft;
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

        // The cell shows 20 %, and holds 0.2.
        let percent = outlines[3].clear_selection(Family::Spc2200.channels()).unwrap().unwrap();
        let import = file.import(3, percent, &RowChoice::default()).unwrap();
        assert_eq!(import.draft.points()[1].value, 20.0);
    }
}

#[test]
fn a_formula_without_a_stored_value_does_not_drop_its_row() {
    let unsolved =
        edited(XLSX, FIRST_SHEET, |xml| xml.replace("<v>0.125</v>", "").replace("<v>1200</v>", ""));
    assert_eq!(rows(&unsolved, 0), Err(FileError::Formula(6)));
}

#[test]
fn formulas_that_were_never_calculated_are_refused_whatever_is_stored_for_them() {
    for asks in [r#"fullCalcOnLoad="1""#, r#"calcMode="manual" calcOnSave="0""#] {
        let unsolved = edited(XLSX, "xl/workbook.xml", |xml| {
            xml.replace("<calcPr", &format!("<calcPr {asks}"))
        });
        assert_eq!(rows(&unsolved, 0), Err(FileError::Formula(6)));
    }
    let unsolved = edited(ODS, CONTENT, |xml| xml.replace("<text:p>1400</text:p>", ""));
    assert_eq!(rows(&unsolved, 0), Err(FileError::Formula(7)));
}

#[test]
fn hidden_rows_are_named_and_then_left_out_or_used() {
    let first_of_two =
        format!("{ODS_ROW}<table:table-cell/><table:table-cell table:formula=\"of:=[.B5]");
    let ods = |how: &str| {
        let hidden = first_of_two.replacen('>', &format!(r#" table:visibility="{how}">"#), 1);
        edited(ODS, CONTENT, |xml| xml.replace(&first_of_two, &hidden))
    };
    let xlsx = |how: &str| {
        edited(XLSX, FIRST_SHEET, |xml| {
            xml.replace(r#"<row r="6""#, &format!(r#"<row {how} r="6""#))
        })
    };
    for workbook in [xlsx(r#"hidden="1""#), xlsx(r#"ht="0""#), ods("collapse"), ods("filter")] {
        assert_eq!(rows(&workbook, 0), Err(FileError::HiddenRows { count: 1, first: vec![6] }));
        let file = open(&workbook).unwrap();
        let selection =
            file.outlines()[0].clear_selection(Family::Sls.channels()).unwrap().unwrap();
        let numbers = [HiddenRows::Skip, HiddenRows::Use].map(|hidden| {
            let import = file.import(0, selection, &RowChoice { hidden: Some(hidden), part: None });
            import.unwrap().draft.rows.iter().map(|row| row.number).collect::<Vec<_>>()
        });
        assert_eq!(numbers, [vec![5, 7, 8], vec![5, 6, 7, 8]]);
    }
}

#[test]
fn a_hidden_column_is_not_taken_unasked() {
    for column in [1, 2] {
        let hidden = format!(
            r#"<cols><col min="{0}" max="{0}" hidden="true"/></cols><sheetData>"#,
            column + 1
        );
        let xlsx = edited(XLSX, FIRST_SHEET, |xml| xml.replace("<sheetData>", &hidden));
        let hidden = format!(
            r#"<table:table-column table:number-columns-repeated="{column}"/>
               <table:table-column table:visibility="collapse"/><table:table-column "#
        );
        let ods = edited(ODS, CONTENT, |xml| xml.replacen("<table:table-column ", &hidden, 1));
        for workbook in [xlsx, ods] {
            assert_eq!(open(&workbook).unwrap().outlines()[0].hidden_columns, [column]);
            assert_eq!(rows(&workbook, 0), Err(FileError::Unclear));
        }
    }
}

#[test]
fn a_cell_counts_in_the_unit_that_it_shows() {
    let xlsx =
        edited(SHEETS[0], "xl/styles.xml", |xml| xml.replace(r#""0%""#, r#""0.0&quot; ms&quot;""#));
    assert_eq!(open(&xlsx).unwrap().outlines()[3].first_rows[1][1], "0.2 ms");
    let ods = edited(ODS, CONTENT, |xml| xml.replace("<text:p>2.004<", "<text:p>2<text:s/>min<"));
    assert_eq!(rows(&ods, 0).unwrap()[3], (8, 120.24, 1000.0));
}

#[test]
fn a_time_that_shows_as_hours_and_minutes_is_refused_as_in_a_text() {
    let xlsx =
        edited(SHEETS[0], "xl/styles.xml", |xml| xml.replace(r#""hh:mm:ss.000""#, r#""h:mm""#));
    let xlsx = edited(&xlsx, FIRST_SHEET, |xml| xml.replacen("<v>0.99999", "<v>0.062500000", 1));
    let ods = edited(SHEETS[1], CONTENT, |xml| {
        xml.replace("PT23H59M59.5S", "PT01H30M00S").replace(">23:59:59.500<", ">01:30<")
    });
    for workbook in [xlsx, ods] {
        assert_eq!(rows(&workbook, 0), Err(FileError::AmbiguousTime(2, "1:30".into())));
    }
}

#[test]
fn a_comment_on_a_cell_is_not_its_text() {
    let comment = "<office:annotation><text:p>Was 9</text:p></office:annotation><text:p>1000<";
    assert_eq!(
        rows(&edited(ODS, CONTENT, |xml| xml.replace("<text:p>1000<", comment)), 0),
        rows(ODS, 0)
    );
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
    let stray = r#"<table:table-row><table:table-cell table:number-columns-repeated="16383"/>
        <table:table-cell office:value="1"/></table:table-row></table:table>"#;
    assert_eq!(
        rows(&edited(ODS, CONTENT, |xml| xml.replace("</table:table>", stray)), 0),
        rows(ODS, 0)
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
        let (workbook, part, start) = if is_ods { (ODS, CONTENT, "<table:table ") } else { (XLSX, FIRST_SHEET, "<sheetData>") };
        let damaged = edited(workbook, part, |xml| {
            let start = xml.find(start).unwrap();
            let at = (start + place.index(xml.len() - start)..).find(|at| xml.is_char_boundary(*at)).unwrap();
            [&xml[..at], &insertion, &xml[at..]].concat()
        });
        prop_assert!(rows(&damaged, 0).unwrap_or_default().is_sorted_by_key(|(_, seconds, _)| *seconds));
    }
}
