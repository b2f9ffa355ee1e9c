//! Unless a test says otherwise, the frames are the examples in the maker's two manuals.

use motorbench_protocol::can::CanFrame;
use motorbench_protocol::gdz::can::Addressing;
use motorbench_protocol::gdz::*;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::{assert_near, hex};

const STATE: &str =
    "AC 00 01 0B 16 27 39 27 39 19 00 1E C8 00 00 19 00 00 00 94 0C 04 00 24 03 01 00 3B DD";

fn replies(text: &str) -> Vec<serial::Packet<Reply>> {
    let mut decoder = serial::Decoder::default();
    hex(text).into_iter().filter_map(|byte| decoder.push(byte)).collect()
}

fn measured(text: &str) -> Measurement {
    let Reply::Measured(measurement) = replies(text)[0].content else { panic!() };
    measurement
}

fn on_can(text: &str) -> Reply {
    can::decode_reply(CanFrame::standard(1, &hex(text)).unwrap()).unwrap().2
}

fn slope(value: u32) -> Slope {
    Slope::new(value).unwrap()
}

#[test]
fn requests_on_rs485() {
    for (request, frame) in [
        (Request::Version, "AE 00 01 0A 00 9A B8"),
        (Request::Status, "AE 00 01 0B 00 9B 28"),
        (Request::ClearFaults, "AE 00 01 0F 00 99 E8"),
        (Request::Follow(Target::Position(16384)), "AE 00 01 22 04 00 40 00 00 58 C1"),
        (Request::Off, "AE 00 01 2F 00 80 28"),
    ] {
        assert_eq!(*serial::encode(0, Address::DEFAULT, request).unwrap(), *hex(frame));
        assert_eq!(serial::decode_request(&hex(frame)).unwrap().content, request);
    }
}

#[test]
fn a_target_differs_from_the_manuals_only_in_that_its_ramp_is_never_0() {
    for (target, example) in [
        (Target::Current(1000, slope(0x0201)), "AE 00 01 20 08 E8 03 00 00 00 00 00 00 CB 7C"),
        (Target::Speed(10_000, slope(0x0201)), "AE 00 01 21 08 10 27 00 00 00 00 00 00 F0 59"),
    ] {
        let frame = serial::encode(0, Address::DEFAULT, Request::Follow(target)).unwrap();
        assert_eq!((&frame[..9], &frame[9..13]), (&hex(example)[..9], &[1, 2, 0, 0][..]));
        assert_eq!(serial::decode_request(&hex(example)), None);
    }
    assert!(Slope::new(0).is_err());
}

#[test]
fn neither_a_move_by_a_distance_nor_a_frame_to_all_drivers_is_a_request() {
    assert_eq!(serial::decode_request(&hex("AE 00 01 23 04 00 10 00 00 59 01")), None);
    assert!(Address::new(0).is_err() && Address::new(255).is_err());
}

#[test]
fn the_state_on_rs485() {
    let state = measured(STATE);
    assert_near(state.turns.unwrap() * 360.0, 36321.482);
    assert_eq!((state.speed, state.current), (Some(512.3), Some(0.025)));
    let (voltage, bus_current, temperature, faults) = (32.2, 0.04, 36.0, 0);
    let status = Status { voltage, bus_current, temperature, mode: Mode::Speed, faults };
    assert_eq!(state.status, Some(status));

    let at_rest = measured(
        "AC 00 01 20 16 8B 12 8B 92 5C 00 00 00 00 00 A3 FF FF FF 7D 09 01 00 2C 02 01 00 43 D3",
    );
    assert_eq!((at_rest.speed, at_rest.current), (Some(0.0), Some(-0.093)));
    assert_eq!(at_rest.status.unwrap().mode, Mode::Current);

    let off = measured(
        "AC 00 01 2F 16 9B 3C 9B BC E5 04 00 00 00 00 00 00 00 00 7D 09 01 00 2E 00 00 00 1A 6A",
    );
    let Status { voltage, temperature, mode, .. } = off.status.unwrap();
    assert_eq!((voltage, temperature, mode), (24.29, 46.0, Mode::Off));
}

#[test]
fn a_reply_is_found_behind_its_echo_and_a_false_start() {
    let found = replies("AE 00 01 0F 00 99 E8 AC 00 01 0B 16 AC 00 01 0F 01 00 28 18");
    assert_eq!(
        Vec::from_iter(found.iter().map(|it| (it.command, it.content))),
        [(15, Reply::Done)]
    );
}

/// These frames are laid out by the manual's tables. Their CRCs are from Python's `crcmod`.
#[test]
fn every_setting_has_its_place_and_a_write_changes_nothing_else() {
    let blocks: [(&str, &[f64]); 3] = [
        (
            "AC 00 01 12 1E 47 49 4D 36 30 31 30 2D 38 00 00 00 00 00 00 00 0E 00 00 \
             80 3E 00 00 00 3E 00 00 00 3F 08 78 02",
            &[14.0, 0.25, 0.125, 0.5, 8.0],
        ),
        (
            "AC 00 01 14 18 00 00 A0 41 00 00 00 3F E0 93 04 00 00 00 80 3E 00 00 00 \
             40 10 27 00 00 7A C5",
            &[20.0, 0.5, 3000.0, 0.25, 2.0, 10.0],
        ),
        (
            "AC 00 01 10 1A 5F 14 00 00 FF 07 03 08 FC 07 03 01 00 0A 07 02 04 00 42 \
             0E 05 F5 05 06 5A 09 F2 71",
            &[3.0, 1.0, 0.0, 10.0, 7.0, 2.0, 4.0, 0.0, 36.5, 5.0, 15.25, 6.0, 90.0, 9.0],
        ),
    ];
    for (frame, values) in blocks {
        let read = replies(frame)[0].content.values().map(|(_, value)| value.unwrap());
        assert_eq!(Vec::from_iter(read), values);
    }
    let Reply::Record(settings) = replies(blocks[2].0)[0].content else { panic!() };
    let changed = settings.with(Setting::new(Item::MaxVoltage, 48.0).unwrap());
    let frame = serial::encode(0, Address::DEFAULT, Request::Store(changed)).unwrap();
    assert_eq!(
        *frame,
        *hex("AE 00 01 11 10 03 01 00 0A 07 02 04 00 C0 12 05 F5 05 06 5A 09 A7 B8")
    );
}

#[test]
fn requests_on_can_have_exactly_their_length() {
    let gain = Setting::new(Item::SpeedKp, 0.5).unwrap();
    for (request, data) in [
        (Request::Version, "A0"),
        (Request::ClearFaults, "AF"),
        (Request::ZeroHere, "B1"),
        (Request::Follow(Target::Current(1000, Slope::MAX)), "C0 E8 03 00 00"),
        (Request::Follow(Target::Speed(10_000, Slope::MAX)), "C1 10 27 00 00"),
        (Request::Off, "CF"),
        // The rest is laid out by the manual's tables.
        (Request::Follow(Target::Position(-16384)), "C2 00 C0 FF FF"),
        (Request::TopSpeed(slope(10_000)), "B2 10 27 00 00"),
        (Request::CurrentRamp(slope(1000)), "B4 E8 03 00 00"),
        (Request::SpeedRamp(slope(10_000)), "B5 10 27 00 00"),
        (Request::ReadItem(Item::PositionKp), "B6"),
        (Request::SetItem(gain), "B8 00 00 00 3F"),
        (Request::Restart, "00 FF 00 FF 00 FF 00 FF"),
    ] {
        for (addressing, id) in [(Addressing::Offset, 0x101), (Addressing::Plain, 1)] {
            let frame = CanFrame::standard(id, &hex(data)).unwrap();
            assert_eq!(can::encode(addressing, Address::DEFAULT, request), Some(frame));
            assert_eq!(can::decode_request(frame), Some((Address::DEFAULT, request)));
        }
    }
}

#[test]
fn replies_on_can() {
    let only = |measurement| Reply::Measured(measurement);
    let nothing = Measurement::default();
    assert_eq!(on_can("AF 00"), Reply::Done);
    assert_eq!(on_can("C0 F5 03 00 00"), only(Measurement { current: Some(1.013), ..nothing }));
    assert_eq!(on_can("C1 38 27 00 00"), only(Measurement { speed: Some(100.4), ..nothing }));
    let (voltage, bus_current, temperature, faults) = (24.28, 0.01, 38.0, 0);
    let status = Some(Status { voltage, bus_current, temperature, mode: Mode::Off, faults });
    assert_eq!(on_can("CF 7C 09 01 00 26 00 00"), only(Measurement { status, ..nothing }));
    // Laid out by the manual's tables: the angle within a turn comes before the whole one.
    assert_eq!(on_can("A3 00 10 00 50 00 00"), only(Measurement { turns: Some(1.25), ..nothing }));
    let motor = Vec::from_iter(on_can("B0 0E 00 00 00 3F 08").values());
    let items = [(Item::PolePairs, 14.0), (Item::TorqueConstant, 0.5), (Item::GearRatio, 8.0)];
    assert_eq!(motor, items.map(|(item, value)| (item, Some(value))));
}

/// The manuals have no example, so these are put together from their tables.
#[test]
fn zero_here_has_no_data_and_is_answered_with_the_offset() {
    let request = serial::encode(0, Address::DEFAULT, Request::ZeroHere).unwrap();
    assert_eq!(*request, *hex("AE 00 01 1D 00 95 48"));
    assert_eq!(replies("AC 00 01 1D 02 34 12 7B AB")[0].content, Reply::Done);
    assert_eq!(on_can("B1 34 12"), Reply::Done);
}
