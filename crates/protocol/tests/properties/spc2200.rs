use motorbench_protocol::spc2200::{Decoder, Received};
use proptest::prelude::*;

use crate::{noise, seeded, sum};

fn reply() -> impl Strategy<Value = Vec<u8>> {
    (230..=245u8, 0..4u8, [0..=200u8, 0..=200, 0..=1, 0..=15, 1..=200, 0..=200, 0..=200, 0..=200])
        .prop_map(|(address, command, data)| {
            let mut frame = [&[address, command][..], &data].concat();
            frame.push(sum(&frame) & 0x7F);
            frame
        })
}

fn decode(bytes: &[u8]) -> Vec<Received> {
    let mut decoder = Decoder::default();
    bytes.iter().filter_map(|byte| decoder.push(*byte)).collect()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_reply_is_found_after_any_noise(before in noise(&[230, 245, 0, 1], 200), frame in reply()) {
        let found = decode(&[before, frame.clone()].concat());
        prop_assert!(matches!(found.last(), Some(Received::Reply(reply)) if reply.actual_step.get() == frame[3]));
    }

    /// The check byte has seven bits, so it cannot see the eighth.
    #[test]
    fn damage_to_the_low_seven_bits_is_always_noticed(mut frame in reply(), at in 0..11usize, flip in 1..128u8) {
        frame[at] ^= flip;
        prop_assert!(!matches!(decode(&frame)[..], [Received::Reply(_)]));
    }
}
