#![cfg(test)]

use motorbench_notation::sheet::{Dialect, UnclosedQuote, rows};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn read(text: &str) -> Vec<String> {
    rows(text, b',')
        .flatten()
        .map(|row| format!("{}: {}", row.number, row.cells.join("|")))
        .collect()
}

#[test]
fn rows_are_numbered_as_in_a_spreadsheet() {
    let text = "\r\na,\"two\r\nlines\"\r\n\r\n\rend\nb";
    assert_eq!(read(text), ["2: a|two\nlines", "5: end", "6: b"]);
}

#[test]
fn a_quote_after_a_space_still_holds_its_cell_together() {
    assert_eq!(read(" \"a, 5\" , \"b\"\"\",\t\"c,d\", 3\" disc"), ["1: a, 5|b\"|c,d|3\" disc"]);
}

#[test]
fn an_unclosed_quote_is_named_by_its_row() {
    for text in ["a\n\nb,\"c\nd,e\n", "a\n\n\""] {
        assert_eq!(rows(text, b',').last(), Some(Err(UnclosedQuote(3))));
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn what_is_written_is_read_back(cells in prop::collection::vec("a[a,;\"\n]{0,6}µ", 1..4)) {
        let written = Dialect::Standard.header(&cells);
        let read: Vec<_> = rows(&written, b',').map(|row| row.unwrap().cells).collect();
        prop_assert_eq!(read, [cells]);
    }
}
