//! From what happens at a motor to the findings.
#![cfg(test)]

mod bench;
mod ports;
mod rules;
mod scenes;
mod sessions;
mod stored;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn seeded() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}
