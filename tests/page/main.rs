//! The page's logic that needs no browser.
#![cfg(test)]
#![cfg(not(target_arch = "wasm32"))]

mod backup;
mod connection;
mod departure;
mod form;
mod number;
mod recording;
mod results;
mod run_files;
mod short;
mod slider;
mod stored;
mod text;
mod trend;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn seeded() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(1024)
    }
}
