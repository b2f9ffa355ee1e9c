use motorbench_protocol::OutOfRange;
use motorbench_protocol::spc2200::*;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::hex;

/// Address 3, set 101, actual 75, left, Imax and fan, 37 °C, byte 7 is 42, type 22, version 13.
const REPLY: &str = "E9 00 65 4B 01 09 57 2A 16 0D 47";

fn at(address: u8) -> Address {
    Address::new(address).unwrap()
}

fn settings(values: [f64; 10]) -> Settings {
    let pairs = Setting::all().zip(values);
    pairs.fold(Settings::default(), |all, (setting, value)| all.with(setting, value).unwrap())
}

const LOWEST: [f64; 10] = [0.2, 0.0, 0.0, 0.0, 2.0, 0.0, 16.0, 16.0, 0.0, 0.0];
const HIGHEST: [f64; 10] = [10.0, 20.0, 70.0, 20.0, 14.0, 14.0, 100.0, 100.0, 200.0, 200.0];

fn decode(bytes: &str) -> Vec<Received> {
    let mut decoder = Decoder::default();
    hex(bytes).into_iter().filter_map(|byte| decoder.push(byte)).collect()
}

#[test]
fn requests_are_the_documented_bytes_and_their_echo_is_no_reply() {
    let half = Step::from_percent(50.0).unwrap();
    for (request, bytes) in [
        (Request::Status(at(0)), "E6 00 00 00 00 00 00 00 00 00 66"),
        (Request::Status(at(15)), "F5 00 00 00 00 00 00 00 00 00 75"),
        (Request::Stop(at(5)), "EB 02 00 00 00 00 00 00 00 00 6D"),
        (Request::Synchronise, "E6 7E 00 00 00 00 00 00 00 00 64"),
        (Request::EmergencyStop, "E6 7F 00 00 00 00 00 00 00 00 65"),
        (Request::Setup(at(0), Settings::default()), "E6 01 05 0A 5A 00 00 00 00 00 50"),
        (Request::Setup(at(3), settings(LOWEST)), "E9 01 02 00 32 00 00 00 00 00 1E"),
        (Request::Setup(at(3), settings(HIGHEST)), "E9 01 64 C8 78 14 00 00 00 00 22"),
        (
            Request::Drive(at(0), Settings::default(), half, Direction::Right),
            "E6 03 28 00 32 64 03 03 64 00 11",
        ),
        (
            Request::Drive(at(3), settings(LOWEST), Step::MIN, Direction::Right),
            "E9 03 14 00 10 10 00 00 00 00 20",
        ),
        (
            Request::Drive(at(3), settings(HIGHEST), Step::MAX, Direction::Left),
            "E9 03 8C 8C 64 64 C8 C8 C8 01 25",
        ),
    ] {
        assert_eq!(*request.encode(), hex(bytes), "{request:?}");
        assert_eq!(decode(bytes), [Received::Echo], "{request:?}");
    }
}

#[test]
fn values_beyond_the_makers_ranges_are_refused() {
    for ((setting, min), max) in Setting::all().zip(LOWEST).zip(HIGHEST) {
        for value in [min - 0.01, max + 0.01, f64::NAN] {
            assert_eq!(Settings::default().with(setting, value), Err(OutOfRange { min, max }));
        }
    }
    assert_eq!(Step::from_percent(100.5), Err(OutOfRange { min: 0.0, max: 100.0 }));
}

#[test]
fn a_reply_gives_every_field() {
    let [Received::Reply(reply)] = decode(REPLY)[..] else { panic!() };
    assert_eq!((reply.address, reply.direction), (at(3), Direction::Left));
    assert_eq!((reply.set_step.percent(), reply.actual_step.percent()), (50.5, 37.5));
    assert!(reply.short_circuit && reply.fan_running);
    assert!(!reply.switched_off_by_short_circuit && !reply.overheated);
    assert_eq!(reply.temperature, Some(37.0));
    assert_eq!((reply.byte_7, reply.device_type, reply.software_version), (42, 22, 13));
    assert!(Request::Status(at(3)).is_answered_by(&reply));
    assert!(!Request::Status(at(2)).is_answered_by(&reply));
    assert!(!Request::Stop(at(3)).is_answered_by(&reply));

    let [Received::Reply(reply)] = decode("E6 02 00 00 00 06 28 00 01 01 18")[..] else { panic!() };
    assert!(reply.switched_off_by_short_circuit && reply.overheated);
    assert_eq!(reply.temperature, Some(-10.0));
}

#[test]
fn a_stump_does_not_swallow_the_next_frame() {
    assert_eq!(decode(&format!("00 E6 00 65 {REPLY}")), decode(REPLY));
}

#[test]
fn a_step_above_200_is_damage_even_with_a_good_check_byte() {
    assert_eq!(decode("E6 00 C9 00 00 00 4B 00 01 01 7C"), [Received::Damaged]);
}
