use motorbench_protocol::sinus::*;
use motorbench_protocol::sls::*;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::{assert_near, hex, patched};

/// AMPS 1000, MaxRPM 12000, TP 100, TE 80, UZK 800, Iq 819, Id -273, RPM 5461, signal 1500,
/// limits 8192, 3276 and 1638, derating 0x40, 0x20 and 0x10.
pub const STATUS: &str = "3F 41 53 64 20 03 33 03 55 15 00 00 00 00 00 00 40 20 10 03 E8 2E E0 00 \
    00 00 DC 85 00 20 CC 0C 66 06 00 00 00 00 00 00 00 00 11 81 00 00 00 00 00 00 00 00 00 00 00 00 \
    00 00 00 00 50 00 00 00 00 0A";

fn status_with(at: usize, bytes: &[u8]) -> Status {
    Status::decode(&patched(STATUS, at, bytes)).unwrap()
}

fn servo(width: u16) -> Control {
    Control::Servo(ServoSignal::new(width).unwrap())
}

#[test]
fn requests_are_the_documented_bytes() {
    let running = ControlPanel {
        running: true,
        reverse: true,
        parking_brake: false,
        speed: Level::MAX,
        motor_current: Level::new(512).unwrap(),
        regen_current: Level::new(256).unwrap(),
        acceleration: Ramp::new(10).unwrap(),
        deceleration: Ramp::MAX,
    };
    let parked = ControlPanel {
        running: false,
        reverse: false,
        parking_brake: true,
        speed: Level::MIN,
        ..running
    };
    for (request, bytes) in [
        (Request::Status, "21 03 53 77"),
        (Request::Take(servo(1500)), "21 07 53 01 AA DC 05 07"),
        (Request::Take(servo(800)), "21 07 53 01 AA 20 03 49"),
        (Request::Take(servo(2200)), "21 07 53 01 AA 98 08 C6"),
        (Request::Release(servo(1000)), "21 07 53 01 00 E8 03 67"),
        (Request::StoreOffset(ServoOffset::MIN), "21 05 53 02 81 FC"),
        (Request::StoreOffset(ServoOffset::MAX), "21 05 53 02 7F FA"),
        (Request::Reset(Reset::ClearErrors), "21 04 52 10 87"),
        (Request::Reset(Reset::Reboot), "21 04 52 80 F7"),
        (Request::Take(Control::Panel(running)), "21 0E 53 03 AA 06 FF 03 00 02 00 01 0A FF 43"),
        (Request::Release(Control::Panel(parked)), "21 0E 53 03 00 01 00 00 00 02 00 01 0A FF 92"),
    ] {
        assert_eq!(*request.encode(), hex(bytes), "{request:?}");
    }
}

#[test]
fn status_is_scaled_as_documented() {
    let status = Status::decode(&hex(STATUS)).unwrap();
    assert_near(status.temperature, 32.128);
    assert_near(status.capacitor_temperature.unwrap(), 22.141);
    assert_near(status.link_voltage(VoltageClass::V24), 21.724);
    assert_near(status.link_voltage(VoltageClass::V42), 36.497);
    assert_near(status.link_voltage(VoltageClass::V60), 51.699);
    assert_near(status.current_q, 20.0);
    assert_near(status.current_d, -6.667);
    assert_near(status.speed, 6000.0);
    assert_near(status.speed_limit, 9000.549);
    assert_near(status.motor_current_limit, 80.0);
    assert_near(status.regen_current_limit, 40.0);
    assert_near(status.max_current, 100.0);
    assert_near(status.max_speed, 12000.0);
    assert_eq!(status.signal, Signal::Valid(1500));
    assert_eq!(status.derating.temperature, Some(100.0));
    assert_eq!(status.derating.undervoltage, Some(50.0));
    assert_eq!(status.derating.overvoltage, Some(25.0));
    assert_eq!(status.faults.iter().count(), 0);
}

#[test]
fn temperature_meets_the_documented_end_points() {
    assert_near(status_with(3, &[0]).temperature, -15.482);
    assert_near(status_with(3, &[255]).temperature, 125.522);
    assert_eq!(status_with(60, &[0]).capacitor_temperature, None);
}

#[test]
fn both_sign_encodings_give_the_same_speed() {
    assert_near(status_with(8, &[0x55, 0x95]).speed, -6000.0);
    assert_near(status_with(8, &[0xAB, 0xEA]).speed, -6000.0);
    assert!(status_with(8, &[0x00, 0x80]).speed.is_sign_positive());
}

#[test]
fn doubtful_fields_are_not_passed_off_as_values() {
    assert_eq!(status_with(26, &[0x98, 0x88]).signal, Signal::Valid(2200));
    assert_eq!(status_with(26, &[0xDC, 0x05]).signal, Signal::Invalid(1500));
    assert_eq!(status_with(26, &[0x00, 0x00]).signal, Signal::Implausible(0));
    assert_eq!(status_with(26, &[0xFF, 0x8F]).signal, Signal::Implausible(0x8FFF));
    assert_eq!(status_with(16, &[0x41]).derating.temperature, None);
}

#[test]
fn every_fault_bit_has_its_code() {
    let codes = |bytes: [u8; 3]| {
        let faults = status_with(10, &bytes).faults.iter();
        faults.map(|fault| fault.to_string()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(codes([0xFF, 0, 0]), "SO_T CMT LMT T_F.4 T_F.3 T_F.2 T_F.1 T_F.0");
    assert_eq!(codes([0, 0xFF, 0]), "SO_OV CMV LMV U_F.4 SO_UV CUV LUV U_F.0");
    assert_eq!(codes([0, 0, 0xFF]), "PL_F C_F.6 ZS_F I_F OS_F LL_F FS");
    assert_eq!(codes([0x20, 0x08, 0x01]), "LMT SO_UV FS");
    assert_eq!(codes([0, 0, 0x02]), "");
    assert!(status_with(12, &[0x02]).faults.two_phase_pwm());
}

#[test]
fn faults_have_their_severity() {
    use Severity::*;
    let faults = status_with(10, &[0xE0, 0x0F, 0x81]).faults.iter();
    assert_eq!(
        faults.map(Fault::severity).collect::<Vec<_>>(),
        [
            Some(SwitchedOff),
            Some(CutOff),
            Some(Limiting),
            Some(SwitchedOff),
            Some(CutOff),
            Some(Limiting),
            None,
            Some(Retrying),
            Some(SwitchedOff),
        ]
    );
}

#[test]
fn setpoints_outside_their_range_do_not_exist() {
    assert!(ServoSignal::new(799).is_err() && ServoSignal::new(2201).is_err());
    assert!(ServoSignal::nearest(2200.4).is_err() && ServoSignal::nearest(f64::NAN).is_err());
    assert!(ServoOffset::new(-128).is_err() && Ramp::new(0).is_err());
    assert_eq!(Level::of_limit(20.0, 80.0).unwrap().get(), 256);
    assert_eq!(Level::of_limit(0.0, 0.0).unwrap().get(), 0);
    assert_eq!(Level::of_limit(80.1, 80.0).unwrap_err().max, 80.0);
}
