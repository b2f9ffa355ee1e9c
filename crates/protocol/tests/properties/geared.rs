//! The GDZ and the ODrive-style drivers.

use motorbench_protocol::can::CanFrame;
use motorbench_protocol::{gdz, odrive};
use proptest::prelude::*;

use crate::{noise, seeded};

/// The manual's example of a state.
const STATE: [u8; 29] = [
    0xAC, 0x00, 0x01, 0x0B, 0x16, 0x27, 0x39, 0x27, 0x39, 0x19, 0x00, 0x1E, 0xC8, 0x00, 0x00, 0x19,
    0x00, 0x00, 0x00, 0x94, 0x0C, 0x04, 0x00, 0x24, 0x03, 0x01, 0x00, 0x3B, 0xDD,
];

fn replies(bytes: &[u8]) -> Vec<gdz::serial::Packet<gdz::Reply>> {
    let mut decoder = gdz::serial::Decoder::default();
    bytes.iter().filter_map(|byte| decoder.push(*byte)).collect()
}

/// Written from the definition, so that it shares nothing with the codec.
fn with_crc(mut frame: Vec<u8>) -> Vec<u8> {
    let step = |crc: u16, _| if crc & 1 == 1 { crc >> 1 ^ 0xA001 } else { crc >> 1 };
    let crc = frame.iter().fold(0xFFFF, |crc, byte| (0..8).fold(crc ^ u16::from(*byte), step));
    frame.extend(crc.to_le_bytes());
    frame
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_gdz_reply_is_found_after_any_noise(before in noise(&[0xAC, 0xAE, 0, 1, 0x0B, 0x16], 80)) {
        prop_assert_eq!(replies(&[&before[..], &STATE].concat()), replies(&STATE));
    }

    #[test]
    fn a_damaged_gdz_reply_is_none(at in 0..STATE.len(), damage in 1..=255_u8) {
        let mut frame = STATE;
        frame[at] ^= damage;
        prop_assert_eq!(replies(&frame), []);
    }

    #[test]
    fn an_intact_gdz_frame_with_any_content_is_read_or_dropped(
        command in 0..0x30_u8,
        length in prop::sample::select(&[0, 1, 4, 8, 16, 22, 24, 26, 30][..]),
        data in prop::collection::vec(any::<u8>(), 30),
    ) {
        let frame = |start| with_crc([&[start, 7, 1, command, length as u8], &data[..length]].concat());
        for reply in replies(&frame(0xAC)) {
            prop_assert_eq!((reply.sequence, reply.command), (7, command));
            prop_assert!(reply.content.values().all(|(_, value)| value.is_none_or(f64::is_finite)));
        }
        if let Some(request) = gdz::serial::decode_request(&frame(0xAE)) {
            prop_assert_eq!(gdz::serial::command(request.content), Some(command));
        }
    }

    #[test]
    fn any_can_frame_is_read_as_its_own_sender_or_dropped(
        id in prop_oneof![0..0x40_u16, 0x100..0x104_u16, 0..0x800_u16],
        data in noise(&[0, 1, 0xA0, 0xA2, 0xA3, 0xAE, 0xB0, 0xB6, 0xBA, 0xC1, 0xFF], 9),
    ) {
        let frame = CanFrame::standard(id, &data).unwrap();
        if let Some((address, command, _)) = gdz::can::decode_reply(frame) {
            prop_assert_eq!((u16::from(address.get()), command), (id & 0xFF, data[0]));
        }
        if let Some((_, request)) = gdz::can::decode_request(frame) {
            prop_assert_eq!(gdz::can::command(request), Some(data[0]));
        }
        if let Some((node, _)) = odrive::Reply::decode(frame) {
            prop_assert_eq!(u16::from(node.get()), id >> 5);
        }
        if let Some((node, request)) = odrive::Request::decode(frame) {
            prop_assert_eq!(request.encode(node), frame);
        }
    }
}
