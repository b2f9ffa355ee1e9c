//! Seeded property tests of every parser.
#![cfg(test)]
#![cfg(not(target_arch = "wasm32"))]

mod geared;
mod gim;
mod sinus;
mod spc2200;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn seeded() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(512)
    }
}

/// Random bytes, rich in those that mean something to the parser.
fn noise(telling: &'static [u8], max_len: usize) -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(prop_oneof![any::<u8>(), prop::sample::select(telling)], 0..max_len)
}

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().map(|&byte| u32::from(byte)).sum::<u32>() as u8
}
