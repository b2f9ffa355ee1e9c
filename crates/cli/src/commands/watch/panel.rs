//! The readings as a table that is redrawn in place.

use motorbench_link::{Reading, Value};
use motorbench_text::{describe, t};

use super::row::Row;

/// More readings than this get a second column, so that a terminal of 24 lines holds them.
const TALLEST: usize = 18;

pub fn lines(row: &Row, is_answering: bool) -> Vec<String> {
    let cell = |(reading, value): (Reading, Option<Value>)| {
        let value = value.filter(|_| is_answering).map(|value| describe::value(reading, value));
        (describe::reading(reading), value.unwrap_or_else(|| "–".into()))
    };
    let cells: Vec<_> = row.values().map(cell).collect();
    let height = if cells.len() > TALLEST { cells.len().div_ceil(2) } else { cells.len() };
    let mut lines = vec![String::new(); height];
    for column in cells.chunks(height.max(1)) {
        let width = column.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
        for (line, (name, value)) in lines.iter_mut().zip(column) {
            *line += &format!("{name:width$} {value:>11}   ");
        }
    }
    let faults = row.faults.iter().map(|fault| describe::fault(fault, "title"));
    lines.push(match Vec::from_iter(faults).join(", ") {
        _ if !is_answering => t!("event-fell-silent").into(),
        faults if faults.is_empty() => t!("cli-no-faults").into(),
        faults => t!("cli-faults", faults),
    });
    lines
}
