//! The live view's protocol, in virtual time. The browser tests add the cipher and a real broker.
#![cfg(test)]

mod addresses;
mod client;
mod peers;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn seeded() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}
