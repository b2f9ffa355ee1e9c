//! `tests/command/test_odrive_peer.py` holds the same frames against ODrive's own DBC files.

use motorbench_protocol::can::{CanFrame, Id, StandardId};
use motorbench_protocol::odrive::*;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::hex;

fn frame(id: u16, data: &str) -> CanFrame {
    CanFrame::standard(id, &hex(data)).unwrap()
}

fn remote(id: u16) -> CanFrame {
    CanFrame::remote(Id::Standard(StandardId::new(id).unwrap()), 0).unwrap()
}

#[test]
fn requests() {
    for (request, expected) in [
        // These are examples in the manuals.
        (Request::SetState(State::ClosedLoop), frame(0x027, "08 00 00 00 00 00 00 00")),
        (Request::Speed(10.0), frame(0x02D, "00 00 20 41 00 00 00 00")),
        (Request::Position(2.2), frame(0x02C, "CD CC 0C 40 00 00 00 00")),
        (Request::Read(Endpoint::VOLTAGE), frame(0x024, "00 02 00 00 00 00 00 00")),
        // These are laid out by their tables.
        (Request::SetTimeout(500), frame(0x024, "01 49 00 00 F4 01 00 00")),
        (Request::SetState(State::Idle), frame(0x027, "01 00 00 00 00 00 00 00")),
        (Request::SetState(State::Calibration), frame(0x027, "03 00 00 00 00 00 00 00")),
        (Request::SetControl(Control::Speed), frame(0x02B, "02 00 00 00 01 00 00 00")),
        (Request::SetControl(Control::Position), frame(0x02B, "03 00 00 00 01 00 00 00")),
        (Request::NoTorque, frame(0x02E, "00 00 00 00 00 00 00 00")),
        (Request::Limits { speed: 10.0, current: 2.0 }, frame(0x02F, "00 00 20 41 00 00 00 40")),
        (Request::Errors(ErrorKind::Controller), frame(0x023, "03 00 00 00 00 00 00 00")),
        (Request::SetNode(Node::MAX), frame(0x026, "3F 00 00 00 00 00 00 00")),
        (Request::PositionGain(20.0), frame(0x03A, "00 00 A0 41 00 00 00 00")),
        (Request::SpeedGains(0.5, 2.0), frame(0x03B, "00 00 00 3F 00 00 00 40")),
        (Request::Restart, frame(0x036, "00 00 00 00 00 00 00 00")),
        (Request::ClearErrors, frame(0x038, "00 00 00 00 00 00 00 00")),
        (Request::Save, frame(0x03F, "00 00 00 00 00 00 00 00")),
        (Request::Ask(Query::Estimates), remote(0x029)),
        (Request::Ask(Query::Bus), remote(0x037)),
    ] {
        assert_eq!(request.encode(Node::DEFAULT), expected);
        assert_eq!(Request::decode(expected), Some((Node::DEFAULT, request)));
    }
    assert_eq!(Request::Position(0.0).encode(Node::new(5).unwrap()).standard_id(), Some(0x0AC));
}

/// `decode` takes whatever `encode` can make, as the test above shows for each request.
#[test]
fn what_must_never_be_sent_is_no_request() {
    for command in [0x10, 0x19, 0x1E] {
        assert_eq!(Request::decode(frame(0x20 | command, "00 00 00 00 00 00 00 00")), None);
    }
    // The manual's write to endpoint 242, which is another property in every build.
    assert_eq!(Request::decode(frame(0x024, "01 F2 00 00 00 00 14 41")), None);
    let asked = (0..32).filter(|command| Request::decode(remote(0x20 | command)).is_some());
    assert_eq!(Vec::from_iter(asked), [0x00, 0x09, 0x0A, 0x14, 0x17]);
}

#[test]
fn replies() {
    let heartbeat = Heartbeat { errors: 0x10_0000, state: 8, tail: [0x80, 0x2A, 7] };
    for (id, data, expected) in [
        (0x021, "00 00 10 00 08 80 2A 07", Reply::Heartbeat(heartbeat)),
        (0x020, "02 04 04 3A 00 06 0A 00", Reply::Version([0, 6, 10])),
        (0x023, "00 10 00 00", Reply::Errors(0x1000)),
        (0x023, "00 00 00 00 08 00 00 00", Reply::Errors(0x8_0000_0000)),
        (0x025, "00 49 00 00 F4 01 00 00", Reply::Value(Endpoint::TIMEOUT, [0xF4, 1, 0, 0])),
        (
            0x029,
            "00 00 00 3F 00 00 20 C1",
            Reply::Estimates { turns: 0.5, turns_per_second: -10.0 },
        ),
        (0x02A, "00 B0 FF FF 00 30 00 00", Reply::Count { turns: -1.25 }),
        // The count since the start is 0.1 turns off the encoder's own angle.
        (0x02A, "66 B6 FF FF 00 30 00 00", Reply::Count { turns: -1.25 }),
        (0x034, "00 00 00 40 00 00 C0 3F", Reply::Current { wanted: 2.0, measured: 1.5 }),
        (0x037, "00 00 C0 41 00 00 00 BF", Reply::Bus { voltage: 24.0, current: -0.5 }),
    ] {
        assert_eq!(Reply::decode(frame(id, data)), Some((Node::DEFAULT, expected)));
    }
    assert_eq!(Reply::decode(remote(0x029)), None);
}
