//! The page's logic that needs no browser.
#![cfg(test)]
#![cfg(not(target_arch = "wasm32"))]

mod connection;
mod layers;
mod slider;
mod stored;
mod unfinished;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn seeded() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(1024)
    }
}
