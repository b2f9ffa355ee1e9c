//! What people type and bring, and what they are told about it.
#![cfg(test)]

mod backup;
mod catalogue;
mod departure;
mod diagnosis;
mod form;
mod number;
mod run_files;
mod setup;
mod units;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn seeded() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(1024)
    }
}
