use motorbench_protocol::sinus::{Reply, ReplyBuffer};
use motorbench_protocol::{slr, sls};
use proptest::prelude::*;

use crate::{noise, seeded, sum};

const TELLING: &[u8] = &[0x3F, 0x41, 0x22, 0x53, 0x03, 0x81, 0xFF];

fn status(counters: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Vec<u8>> {
    counters.prop_flat_map(|counter| prop::collection::vec(any::<u8>(), counter - 3)).prop_map(
        |data| {
            let mut frame = [&[0x3F, data.len() as u8 + 3, 0x53][..], &data].concat();
            frame.push(sum(&frame));
            frame
        },
    )
}

fn sls_buffer() -> ReplyBuffer {
    ReplyBuffer::new(sls::Request::Status.expected_reply())
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn whatever_is_accepted_from_noise_is_an_intact_status(bytes in noise(TELLING, 1500), piece in 1..700usize) {
        let mut buffer = sls_buffer();
        for piece in bytes.chunks(piece) {
            buffer.extend(piece);
        }
        if let Ok(Reply::Accepted(frame)) = buffer.finish() {
            prop_assert_eq!(sum(&frame[..frame.len() - 1]), frame[frame.len() - 1]);
            prop_assert!(sls::Status::decode(frame).is_ok());
        }
    }

    #[test]
    fn a_status_is_found_between_noise(before in noise(&[0x3F, 0xFF], 600), frame in status(65..=255), after in noise(&[0x3F], 40)) {
        let mut buffer = sls_buffer();
        buffer.extend(&before);
        buffer.extend(&frame);
        buffer.extend(&after);
        prop_assert_eq!(buffer.finish(), Ok(Reply::Accepted(&frame)));
    }

    #[test]
    fn one_damaged_byte_is_always_noticed(mut frame in status(65..=65), at in 0..66usize, flip in 1..=255u8) {
        frame[at] ^= flip;
        let mut buffer = sls_buffer();
        buffer.extend(&frame);
        prop_assert!(buffer.finish().is_err());
        prop_assert!(sls::Status::decode(&frame).is_err());
    }

    #[test]
    fn any_intact_slr_status_gives_finite_numbers_or_none(frame in status(34..=64), beta: u16, r25: u32) {
        let status = slr::Status::decode(&frame).unwrap();
        let floats = status.measurements(slr::FloatOrder::MostSignificantFirst);
        let ntc = slr::Sensor::Ntc { beta, r25 }.celsius(status.temperature_raw).ok();
        for value in [floats.link_voltage, floats.battery_current, floats.speed, ntc] {
            prop_assert!(value.is_none_or(f64::is_finite));
        }
    }

    #[test]
    fn any_intact_sls_status_gives_finite_numbers(frame in status(65..=255)) {
        let status = sls::Status::decode(&frame).unwrap();
        let voltage = status.link_voltage(sls::VoltageClass::V60);
        for value in [status.temperature, status.speed, status.current_q, status.speed_limit, voltage] {
            prop_assert!(value.is_finite());
        }
    }
}
