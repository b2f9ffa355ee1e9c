//! Recordings and results, all the way to the files that are made from them.
#![cfg(test)]

mod recording;
mod released;
mod report;
mod results;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn seeded() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(1024)
    }
}
