//! From files and recordings to plans, and from measurements to stored results.
#![cfg(test)]

mod briefing;
mod columns;
mod draft;
mod joints;
mod long_logs;
mod parts;
mod results;
mod slips;
mod stretch;
mod times;

use motorbench_link::Family;
use motorbench_runs::{Draft, FileError, Import, RowChoice, RunFile};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn seeded() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(256)
    }
}

fn pairs(draft: &Draft) -> Vec<(f64, f64)> {
    draft.points().iter().map(|point| (point.seconds, point.value)).collect()
}

/// Opens a file as the page does when it asks nothing.
fn open(family: Family, text: &str) -> Result<Import, FileError> {
    let file = RunFile::from_text(text.as_bytes())?;
    let selection = file.outlines()[0].clear_selection(family.channels())?;
    file.import(0, selection.ok_or(FileError::Unclear)?, &RowChoice::default())
}
