use motorbench_protocol::gim::*;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::{assert_near, hex};

fn read(request: Request, reply: &str) -> Option<Result<Answer, ResultCode>> {
    request.read_reply(hex(reply).try_into().unwrap())
}

fn modify(item: Item, value: f64) -> Request {
    Request::Modify(Setting::new(item, value).unwrap())
}

fn control(mode: Mode, target: f32, millis: u32) -> Request {
    Request::Control(mode, target, Millis::new(millis).unwrap())
}

#[test]
fn requests_are_the_documented_bytes() {
    for (request, bytes) in [
        (Request::ResetConfiguration, "81 00 00 00 00 00 00 00"),
        (Request::RefreshConfiguration, "82 00 00 00 00 00 00 00"),
        (modify(Item::PwmFrequency, 100_000.0), "83 00 07 00 A0 86 01 00"),
        (modify(Item::ZeroPosition, -2.0), "83 00 14 00 FE FF FF FF"),
        (modify(Item::TorqueConstant, 0.1), "83 01 03 00 CD CC CC 3D"),
        (Request::Retrieve(Item::HostId), "84 00 13 00 00 00 00 00"),
        (Request::PROBE, "84 00 12 00 00 00 07 FF"),
        (Request::StartMotor, "91 00 00 00 00 00 00 00"),
        (Request::StopMotor, "92 00 00 00 00 00 07 FF"),
        (control(Mode::Torque, -1.5, 0x01_0203), "93 00 00 C0 BF 03 02 01"),
        // From a capture in the maker's SDK.
        (control(Mode::Speed, 30.0, 100), "94 00 00 F0 41 64 00 00"),
        (control(Mode::Position, 3.25, 0xFF_FFFF), "95 00 00 50 40 FF FF FF"),
        (Request::StopControl, "97 00 00 00 00 00 07 FF"),
        (Request::ModifyGain(Gain::FluxKi, 0xF102_0304), "A1 08 00 00 04 03 02 F1"),
        (Request::RetrieveGain(Gain::PositionKd), "A2 06 00 00 00 00 00 00"),
        (Request::Version, "B1 00 00 00 00 00 00 00"),
        (Request::Faults, "B2 00 00 00 00 00 00 00"),
        (Request::AcknowledgeFaults, "B3 00 00 00 00 00 00 00"),
        (Request::Indicator(Indicator::CurrentQ), "B4 09 00 00 00 00 00 00"),
        (Request::Indicator(Indicator::Position), "B4 13 00 00 00 00 00 00"),
        (Request::Indicator(Indicator::OutputPower), "B4 15 00 00 00 00 00 00"),
        (Request::Calibrate(Calibration::Encoder), "B5 01 00 00 00 00 00 00"),
        (Request::EnterUpdater, "C1 00 00 00 00 00 00 00"),
    ] {
        assert_eq!(request.payload(), *hex(bytes), "{request:?}");
        assert_eq!(Request::decode(hex(bytes).try_into().unwrap()), Some(request));
    }
}

#[test]
fn the_probe_and_the_stops_are_recognised_with_zeros_at_their_end_too() {
    for (bytes, request) in [
        ("84 00 12 00 00 00 00 00", Some(Request::PROBE)),
        ("92 00 00 00 00 00 00 00", Some(Request::StopMotor)),
        ("97 00 00 00 00 00 00 00", Some(Request::StopControl)),
        ("97 01 00 00 00 00 00 00", None),
    ] {
        assert_eq!(Request::decode(hex(bytes).try_into().unwrap()), request);
    }
}

#[test]
fn consent_under_another_code_names_what_was_carried_out() {
    let poll = Request::Indicator;
    for (request, reply, mistake) in [
        (Request::StartMotor, "81 00 00 00 00 00 00 00", Some(Mistake::Reset)),
        (Request::StartMotor, "81 01 00 00 00 00 00 00", None),
        (Request::StartMotor, "91 00 00 00 00 00 00 00", None),
        (Request::StartMotor, "B1 00 00 00 21 00 00 00", None),
        (Request::Version, "91 00 00 00 00 00 00 00", Some(Mistake::Start)),
        (Request::Version, "A1 00 00 00 00 00 00 00", Some(Mistake::Setting)),
        (Request::Faults, "92 00 00 00 00 00 00 00", Some(Mistake::Stop)),
        (Request::Faults, "B3 00 00 00 00 00 00 00", Some(Mistake::Acknowledgement)),
        (poll(Indicator::BusVoltage), "B5 00 00 00 00 00 00 00", Some(Mistake::Calibration)),
        (poll(Indicator::Speed), "B5 14 00 00 00 00 00 00", Some(Mistake::UnknownCalibration)),
        (poll(Indicator::Speed), "94 00 18 C8 7F 7F F7 FF", Some(Mistake::Target)),
        (control(Mode::Torque, 0.0, 0), "83 00 00 00 00 00 00 00", Some(Mistake::Setting)),
        // These two are the right replies, with a damaged code.
        (poll(Indicator::Speed), "94 14 00 00 00 00 F0 41", None),
        (control(Mode::Torque, 0.0, 0), "83 00 18 C8 7F 7F F7 FF", None),
    ] {
        assert_eq!(request.read_mistake(hex(reply).try_into().unwrap()), mistake, "{reply}");
    }
}

#[test]
fn every_item_has_its_documented_type_and_id() {
    let ids = |kind: u8| -> Vec<u8> {
        let payloads = Item::ALL.iter().map(|item| Request::Retrieve(*item).payload());
        payloads.filter(|payload| payload[1] == kind).map(|payload| payload[2]).collect()
    };
    assert_eq!(
        ids(0),
        hex("00 01 02 06 07 08 09 0C 0D 0E 0F 10 11 12 13 14 15 16 17 18 19 1A 1C 20")
    );
    assert_eq!(ids(1), hex("00 01 02 03 04 05"));
    let defaults = Gain::ALL.iter().map(|gain| Request::Retrieve(gain.default_item()).payload()[2]);
    assert_eq!(defaults.collect::<Vec<_>>(), hex("08 09 0C 0D 0E 0F 10 19 1A"));
}

#[test]
fn values_are_little_endian_in_their_own_type() {
    for (request, reply, value) in [
        (Request::Retrieve(Item::SpeedKp), "84 00 0C 00 01 02 03 04", Some(67_305_985.0)),
        (Request::Retrieve(Item::ZeroPosition), "84 00 14 00 FE FF FF FF", Some(-2.0)),
        (Request::Retrieve(Item::Resistance), "84 01 00 00 00 00 20 3F", Some(0.625)),
        (Request::RetrieveGain(Gain::SpeedKp), "A2 02 00 77 FF FF FF FF", Some(4_294_967_295.0)),
        (Request::Version, "B1 00 77 77 21 00 00 00", Some(33.0)),
        (Request::Indicator(Indicator::Speed), "B4 14 00 77 00 00 F0 C1", Some(-30.0)),
        (Request::Indicator(Indicator::Speed), "B4 14 00 00 00 00 C0 7F", None),
    ] {
        assert_eq!(read(request, reply), Some(Ok(Answer::Value(value))), "{reply}");
    }
    assert_eq!(read(Request::Faults, "B2 00 42 77 77 77 77 77"), Some(Ok(Answer::Faults(0x42))));
}

#[test]
fn the_result_code_is_in_byte_1_2_or_3() {
    for (request, reply, code) in [
        (Request::StartMotor, "91 01 00 00 00 00 00 00", 1),
        (control(Mode::Speed, 0.0, 0), "94 07 19 FF 7F 7F F7 FF", 7),
        (Request::ModifyGain(Gain::SpeedKi, 1), "A1 03 05 00 00 00 00 00", 5),
        (Request::Calibrate(Calibration::Encoder), "B4 01 02 00 00 00 00 00", 2),
        (Request::Calibrate(Calibration::Encoder), "B5 01 0B 00 00 00 00 00", 11),
        (modify(Item::Inductance, 0.5), "83 01 01 04 00 00 00 00", 4),
    ] {
        assert_eq!(read(request, reply), Some(Err(ResultCode(code))), "{reply}");
    }
}

#[test]
fn a_reply_about_something_else_is_none() {
    assert_eq!(read(Request::Retrieve(Item::PolePairs), "84 01 00 00 00 00 20 3F"), None);
    assert_eq!(read(Request::Indicator(Indicator::Speed), "B4 13 00 00 00 00 00 00"), None);
    assert_eq!(read(Request::StopMotor, "97 00 00 00 00 00 00 00"), None);
}

#[test]
fn feedback_is_unpacked() {
    // Position 0xC000, speed 0x9AB, torque 0x7CD.
    let reply = read(control(Mode::Torque, 0.0, 0), "93 00 F6 00 C0 9A B7 CD");
    let Some(Ok(Answer::Feedback(feedback))) = reply else { panic!("{reply:?}") };
    assert_eq!(feedback.temperature, -10.0);
    assert_near(feedback.position, 6.2503);
    assert_near(feedback.speed, 129.598);
    assert_near(feedback.current, -5.5495);
}

#[test]
fn the_serial_header_is_id_type_length_and_xor() {
    assert_eq!(
        *serial::encode(0x2A, Request::PROBE.payload()),
        hex("2A 00 08 22 84 00 12 00 00 00 07 FF")
    );
    let stream = hex("FF 01 00 08 08   01 01 00 00   00 01 08 09 01 00 08 09 00 00 00 00 \
        00 00 08 08 84 00 12 00 01 00 00 00");
    let mut decoder = serial::Decoder::default();
    let found: Vec<_> = stream.into_iter().filter_map(|byte| decoder.push(byte)).collect();
    use serial::Received::*;
    assert_eq!(found, [LinkError, LinkError, Data(0, [0x84, 0, 0x12, 0, 1, 0, 0, 0])]);
}
