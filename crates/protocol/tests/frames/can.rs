use motorbench_protocol::can::*;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::hex;

const DATA: [u8; 8] = [0x94, 0x00, 0x00, 0xF0, 0x41, 0x64, 0xAA, 0x55];

fn standard(number: u16) -> Id {
    Id::Standard(StandardId::new(number).unwrap())
}

fn extended(number: u32) -> Id {
    Id::Extended(ExtendedId::new(number).unwrap())
}

fn data(id: Id, data: &[u8]) -> CanFrame {
    CanFrame::new(id, data).unwrap()
}

fn remote(id: Id, length: u8) -> CanFrame {
    CanFrame::remote(id, length).unwrap()
}

#[test]
fn slcan_is_set_up_in_ascii() {
    let codes =
        Bitrate::ALL.iter().map(|rate| slcan::set_up(*rate).map(|line| line.to_vec()).concat());
    let expected = ["3", "4", "5", "6", "8"].map(|code| format!("C\rS{code}\rO\r").into_bytes());
    assert_eq!(codes.collect::<Vec<_>>(), expected);
}

#[test]
fn slcan_tolerates_what_adapters_and_other_nodes_send() {
    let stream = "\rz\r\x07V1013\rF00\rt0008940000f04164aa55\rt0008940000F04164AA55EA5F\r\nt12320102\r\
        T1FFFFFFF80102030405060708BEEF\rr1238\rR000000010\rd12320102\rt00089400\rt8000\rt000894t0010\r";
    let mut decoder = slcan::Decoder::default();
    let found: Vec<_> = stream.bytes().filter_map(|byte| decoder.push(byte)).collect();
    use Received::*;
    let reply = Frame(data(standard(0), &DATA));
    assert_eq!(
        found,
        [
            AdapterError,
            reply,
            reply,
            Frame(data(standard(0x123), &[1, 2])),
            Frame(data(extended(0x1FFF_FFFF), &[1, 2, 3, 4, 5, 6, 7, 8])),
            Frame(remote(standard(0x123), 8)),
            Frame(remote(extended(1), 0)),
            Unreadable,
            Damaged,
            Damaged,
            Frame(data(standard(1), &[]))
        ]
    );
}

#[test]
fn usbcan_is_set_up_in_binary() {
    assert_eq!(
        *usbcan::set_up(Bitrate::K500),
        hex("AA 55 12 03 01 00 00 00 00 00 00 00 00 00 01 00 00 00 00 17")
    );
    let codes: Vec<_> = Bitrate::ALL.iter().map(|rate| usbcan::set_up(*rate)[3]).collect();
    assert_eq!(codes, [8, 7, 5, 3, 1]);
}

#[test]
fn usbcan_tolerates_what_adapters_and_other_nodes_send() {
    let stream = hex("AA 55 04 01 02 00 00 00 00 00 00 00 00 00 00 00 00 00 00 07 \
        AA E2 01 02 03 04 AA C8 55   AA D8 23 01 55   AA D1 23 01 00 55   AA C1 23 01 55 55 \
        AA AA C8 00 00 94   AA C8 00 00 94 00 00 F0 41 64 AA 55 55");
    let mut decoder = usbcan::Decoder::default();
    let found: Vec<_> = stream.into_iter().filter_map(|byte| decoder.push(byte)).collect();
    use Received::*;
    assert_eq!(
        found,
        [
            Frame(data(extended(0x0403_0201), &[0xAA, 0xC8])),
            Frame(remote(standard(0x123), 8)),
            Frame(remote(standard(0x123), 1)),
            Frame(data(standard(0x123), &[0x55])),
            Frame(data(standard(0), &DATA))
        ]
    );
}

#[test]
fn both_adapters_send_every_kind_of_frame() {
    let frames = [
        (data(standard(0x7AB), &DATA), "t7AB8940000F04164AA55", "C8 AB 07 94 00 00 F0 41 64 AA 55"),
        (data(standard(0x27), &[]), "t0270", "C0 27 00"),
        (remote(standard(0x29), 8), "r0298", "D8 29 00"),
        (data(extended(0x0200_0100), &[1, 2]), "T0200010020102", "E2 00 01 00 02 01 02"),
        (remote(extended(1), 0), "R000000010", "F0 01 00 00 00"),
    ];
    for (frame, line, bytes) in frames {
        assert_eq!(*slcan::encode(frame), *format!("{line}\r").as_bytes());
        assert_eq!(*usbcan::encode(frame), hex(&format!("AA {bytes} 55")));
    }
    assert_eq!([CanFrame::new(standard(1), &[0; 9]), CanFrame::remote(standard(1), 9)], [None; 2]);
}
