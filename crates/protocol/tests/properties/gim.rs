use motorbench_protocol::can::{CanFrame, ExtendedId, Id, Received, StandardId, slcan, usbcan};
use motorbench_protocol::gim::{Answer, Item, Request, Setting, serial};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{noise, seeded};

fn standard_frames() -> impl Strategy<Value = CanFrame> {
    (0..2048u16, vec(any::<u8>(), 0..=8)).prop_map(|(id, data)| {
        CanFrame::new(Id::Standard(StandardId::new(id).unwrap()), &data).unwrap()
    })
}

fn any_frames() -> impl Strategy<Value = CanFrame> {
    (standard_frames(), proptest::option::of(0..1u32 << 29), any::<bool>()).prop_map(
        |(frame, extended, is_remote)| {
            let id = extended.map_or(frame.id(), |id| Id::Extended(ExtendedId::new(id).unwrap()));
            if is_remote {
                CanFrame::remote(id, frame.length())
            } else {
                CanFrame::new(id, frame.data().unwrap())
            }
            .unwrap()
        },
    )
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn slcan_finds_a_frame_after_any_noise(before in noise(b"tT\r08F\x07", 300), frame in standard_frames()) {
        let mut decoder = slcan::Decoder::default();
        let stream = [before, slcan::encode(frame).to_vec()].concat();
        let found: Vec<_> = stream.into_iter().map(|byte| decoder.push(byte)).collect();
        prop_assert_eq!(found.last(), Some(&Some(Received::Frame(frame))));
    }

    #[test]
    fn every_frame_comes_through_both_adapters_whole(frame in any_frames()) {
        let mut slcan = slcan::Decoder::default();
        let mut usbcan = usbcan::Decoder::default();
        let as_line = slcan::encode(frame).iter().find_map(|byte| slcan.push(*byte));
        let as_bytes = usbcan::encode(frame).iter().find_map(|byte| usbcan.push(*byte));
        prop_assert_eq!([as_line, as_bytes], [Some(Received::Frame(frame)); 2]);
    }

    /// Without a checksum, a false start can swallow a frame.
    #[test]
    fn usbcan_is_in_step_again_within_three_frames(before in noise(&[0xAA, 0x55, 0xC8, 0xE8, 0xD0, 4], 300), frame in standard_frames().prop_filter("full", |frame| frame.length() == 8)) {
        let mut decoder = usbcan::Decoder::default();
        let stream = [before, usbcan::encode(frame).repeat(3)].concat();
        let found: Vec<_> = stream.into_iter().map(|byte| decoder.push(byte)).collect();
        prop_assert_eq!(found.last(), Some(&Some(Received::Frame(frame))));
    }

    #[test]
    fn the_serial_decoder_yields_only_frames_that_were_there(bytes in noise(&[0, 1, 8, 9], 600)) {
        let mut decoder = serial::Decoder::default();
        for (at, byte) in bytes.iter().enumerate() {
            if let Some(serial::Received::Data(id, payload)) = decoder.push(*byte) {
                prop_assert_eq!(&bytes[at - 11..=at], &[&[id, 0, 8, id ^ 8][..], &payload].concat()[..]);
            }
        }
    }

    #[test]
    fn no_reply_is_both_an_answer_and_a_mistake(item in prop::sample::select(Item::ALL), code in 0x80..0xC2u8, mut reply: [u8; 8], same in 1..5usize) {
        let request = Request::Retrieve(item);
        reply[..same].copy_from_slice(&request.payload()[..same]);
        reply[0] = code;
        prop_assert!(request.read_reply(reply).is_none() || request.read_mistake(reply).is_none());
    }

    #[test]
    fn a_written_value_reads_back_exactly(item in prop::sample::select(Item::ALL), share in 0.0..=1.0f64) {
        let [min, max] = item.limits();
        let setting = Setting::new(item, min + share * (max - min)).unwrap();
        let mut reply = Request::Modify(setting).payload();
        reply[0] = 0x84;
        prop_assert_eq!(Request::Retrieve(item).read_reply(reply), Some(Ok(Answer::Value(Some(setting.value())))));
    }
}
