//! Recordings that the released command made of its demos, beside what it exported from them.

use std::fs;

use crate::recording::{cells, csv, open};

/// Without the time of day, which depends on the time zone, and without rows that have no value.
fn numbers(csv: &str) -> Vec<Vec<String>> {
    let mut rows = cells(csv);
    rows.retain(|row| row[5..].iter().any(|cell| !cell.is_empty()));
    for row in &mut rows {
        row.remove(1);
    }
    rows
}

#[test]
fn every_family_and_adapter_exports_the_same_numbers() {
    for name in ["sls", "slr", "spc2200", "gim-rs485", "gim-slcan", "gim-usbcan"] {
        let path = format!("../../tests/fixtures/released/recordings/{name}");
        let then = numbers(&fs::read_to_string(format!("{path}.csv")).unwrap());
        let now = numbers(&csv(&open(&fs::read(format!("{path}.mbrec")).unwrap())));
        assert!(then.len() > 40, "{name}");
        assert_eq!(now, then, "{name}");
    }
}
