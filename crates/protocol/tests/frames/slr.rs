use motorbench_protocol::sinus::*;
use motorbench_protocol::slr::*;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::{assert_near, hex, patched, summed};

/// TP 100, TExt 128, signal 1500, 25.2 V, 24.9 V, 12.5 A, Iq -30.25, Id 1.5, 4321 rpm.
const STATUS: &str = "3F 22 53 64 80 00 00 00 DC F5 41 C9 99 9A 41 C7 33 33 41 48 00 00 C1 F2 00 00 \
    3F C0 00 00 45 87 08 00 23";
const SWAPPED: &str = "3F 22 53 64 80 00 00 00 DC F5 9A 99 C9 41 33 33 C7 41 00 00 48 41 00 00 F2 C1 \
    00 00 C0 3F 00 08 87 45 23";

fn take_1500() -> Request {
    Request::Take(Control::Servo(ServoSignal::new(1500).unwrap()))
}

#[test]
fn requests_are_the_documented_bytes() {
    assert_eq!(*Request::Status.encode(), hex("21 04 53 07 7F"));
    assert_eq!(*take_1500().encode(), hex("21 07 53 01 AA DC 05 07"));
    assert_eq!(*Request::Reset(Reset::Reboot).encode(), hex("21 04 52 80 F7"));
}

#[test]
fn a_status_reads_the_same_in_either_float_order() {
    for (frame, order) in
        [(STATUS, FloatOrder::MostSignificantFirst), (SWAPPED, FloatOrder::LeastSignificantFirst)]
    {
        let status = Status::decode(&hex(frame)).unwrap();
        assert_eq!((status.temperature_raw, status.external_temperature_raw), (100, 128));
        assert_eq!(status.signal, Signal::Valid(1500));
        let floats = status.measurements(order);
        assert_near(floats.battery_voltage.unwrap(), 25.2);
        assert_near(floats.link_voltage.unwrap(), 24.9);
        assert_eq!(
            [floats.battery_current, floats.current_q, floats.current_d, floats.speed],
            [12.5, -30.25, 1.5, 4321.0].map(Some)
        );
    }
}

#[test]
fn nan_and_infinity_are_no_value() {
    let status = Status::decode(&patched(STATUS, 18, &hex("7F C0 00 00 FF 80 00 00"))).unwrap();
    let floats = status.measurements(FloatOrder::MostSignificantFirst);
    assert_eq!((floats.battery_current, floats.current_q), (None, None));
}

#[test]
fn bit_6_is_hardware_overcurrent() {
    let status = Status::decode(&patched(STATUS, 5, &[0x20, 0x08, 0x42])).unwrap();
    let codes: Vec<_> = status.faults.iter().map(|fault| fault.to_string()).collect();
    assert_eq!(codes, ["LMT", "SO_UV", "HW_F"]);
    assert!(status.faults.two_phase_pwm());
}

#[test]
fn each_sensor_follows_its_formula() {
    let ntc = Sensor::Ntc { beta: 3435, r25: 10_000 };
    for (sensor, raw, celsius) in [
        (Sensor::Kty1a, 100, 32.128),
        (Sensor::Kty1a, 128, 46.669),
        (Sensor::Kty1b, 0, -8.117),
        (Sensor::Kty1b, 128, 68.311),
        (Sensor::Kty1b, 255, 150.891),
        (ntc, 100, 59.412),
        (ntc, 128, 45.656),
    ] {
        assert_near(sensor.celsius(raw).unwrap(), celsius);
    }
    assert_eq!(ntc.celsius(0), Err(SensorError::Shorted));
    assert_eq!(ntc.celsius(255), Err(SensorError::Open));
    assert_eq!(Sensor::Ntc { beta: 500, r25: 100_000 }.celsius(10), Err(SensorError::Impossible));
}

#[test]
fn a_longer_status_is_accepted_but_not_one_of_an_sls() {
    let longer = summed([&[0x3F, 0x24][..], &hex(STATUS)[2..34], &[1, 2]].concat());
    assert_eq!(Status::decode(&longer), Status::decode(&hex(STATUS)));
    assert_eq!(Status::decode(&hex(crate::sls::STATUS)), Err(ReplyError::TooLong { length: 66 }));
}

#[test]
fn an_override_is_acknowledged_by_six_bytes_and_not_by_a_late_status() {
    let acknowledgement = hex("3F 05 53 DC 05 78");
    let mut buffer = ReplyBuffer::new(take_1500().expected_reply());
    buffer.extend(&hex(STATUS));
    assert_eq!(buffer.reply(), None);
    buffer.extend(&acknowledgement);
    assert_eq!(buffer.reply(), Some(Reply::Accepted(&acknowledgement)));
}
