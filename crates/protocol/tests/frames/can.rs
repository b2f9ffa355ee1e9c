use motorbench_protocol::can::*;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::hex;

const DATA: [u8; 8] = [0x94, 0x00, 0x00, 0xF0, 0x41, 0x64, 0xAA, 0x55];

fn id(number: u16) -> StandardId {
    StandardId::new(number).unwrap()
}

#[test]
fn slcan_is_set_up_and_sends_in_ascii() {
    let codes =
        Bitrate::ALL.iter().map(|rate| slcan::set_up(*rate).map(|line| line.to_vec()).concat());
    let expected = ["3", "4", "5", "6", "8"].map(|code| format!("C\rS{code}\rO\r").into_bytes());
    assert_eq!(codes.collect::<Vec<_>>(), expected);
    assert_eq!(*slcan::encode(id(0x7AB), DATA), *b"t7AB8940000F04164AA55\r");
}

#[test]
fn slcan_tolerates_what_adapters_and_other_nodes_send() {
    let stream = "\rz\r\x07V1013\rF00\rt0008940000f04164aa55\rt0008940000F04164AA55EA5F\r\nt12320102\r\
        T1FFFFFFF80102030405060708BEEF\rr1238\rR000000010\rt00089400\rt8000\rt000894t0010\r";
    let mut decoder = slcan::Decoder::default();
    let found: Vec<_> = stream.bytes().filter_map(|byte| decoder.push(byte)).collect();
    use Received::*;
    let reply = Full(id(0), DATA);
    assert_eq!(
        found,
        [
            AdapterError,
            reply,
            reply,
            Short(id(0x123)),
            Other,
            Other,
            Other,
            Damaged,
            Damaged,
            Short(id(1))
        ]
    );
}

#[test]
fn usbcan_is_set_up_and_sends_in_binary() {
    assert_eq!(
        *usbcan::set_up(Bitrate::K500),
        hex("AA 55 12 03 01 00 00 00 00 00 00 00 00 00 01 00 00 00 00 17")
    );
    let codes: Vec<_> = Bitrate::ALL.iter().map(|rate| usbcan::set_up(*rate)[3]).collect();
    assert_eq!(codes, [8, 7, 5, 3, 1]);
    assert_eq!(*usbcan::encode(id(0x7AB), DATA), hex("AA C8 AB 07 94 00 00 F0 41 64 AA 55 55"));
}

#[test]
fn usbcan_tolerates_what_adapters_and_other_nodes_send() {
    let stream = hex("AA 55 04 01 02 00 00 00 00 00 00 00 00 00 00 00 00 00 00 07 \
        AA E2 01 02 03 04 AA C8 55   AA D8 23 01 55   AA D1 23 01 00 55   AA C1 23 01 55 55 \
        AA AA C8 00 00 94   AA C8 00 00 94 00 00 F0 41 64 AA 55 55");
    let mut decoder = usbcan::Decoder::default();
    let found: Vec<_> = stream.into_iter().filter_map(|byte| decoder.push(byte)).collect();
    use Received::*;
    assert_eq!(found, [Other, Other, Other, Short(id(0x123)), Full(id(0), DATA)]);
}

#[test]
fn both_adapters_tell_the_shape_of_a_frame() {
    let expected =
        [Some(Shape::Standard(6)), Some(Shape::Extended), None, Some(Shape::Standard(8))];

    let lines = "t0006018000800800\rT0200010020102\rR000000010\rt00180000000001000000\r";
    let mut decoder = slcan::Decoder::default();
    let shapes = lines.bytes().filter_map(|byte| decoder.push(byte).map(|_| decoder.shape()));
    assert_eq!(shapes.collect::<Vec<_>>(), expected);

    let frames = hex("AA C6 00 00 01 80 00 80 08 00 55   AA E2 00 01 00 02 01 02 55 \
        AA F0 01 00 00 00 55   AA C8 01 00 00 00 00 00 01 00 00 00 55");
    let mut decoder = usbcan::Decoder::default();
    let shapes = frames.iter().filter_map(|byte| decoder.push(*byte).map(|_| decoder.shape()));
    assert_eq!(shapes.collect::<Vec<_>>(), expected);
}
