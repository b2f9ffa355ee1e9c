use std::time::Duration;

use motorbench_link::run::Channel::SpeedShare;
use motorbench_link::sinus::{ServoOffset, Switch, Write};
use motorbench_link::slr::{FloatOrder, SensorKind};
use motorbench_link::*;
use motorbench_sim::{Mishap, Model};

use crate::rig::{Line, PORT, Rig, bad_line, hex, to};
use crate::sls::{IDLE, OVERRIDE, THROTTLE, drive, switch, write};

const STATUS: &str = "21 04 53 07 7F";

type FloatBytes = fn(f32) -> [u8; 4];

fn connected(line: Line) -> Rig {
    let mut rig = Rig::new(Model::Slr, Profile::new(Family::Slr));
    rig.line = line;
    rig.run(200);
    rig
}

fn watching() -> Rig {
    connected(Box::new(|_, reply| vec![(0, reply)]))
}

/// Replaces the six floats of every status.
fn reporting(floats: [f32; 6], bytes: FloatBytes) -> Line {
    Box::new(move |_, mut reply| {
        if reply.len() == 35 {
            reply[10..34].copy_from_slice(&floats.map(bytes).concat());
            reply[34] = reply[..34].iter().fold(0, |sum, byte| sum.wrapping_add(*byte));
        }
        vec![(0, reply)]
    })
}

fn shown(rig: &Rig, reading: Reading) -> Vec<f64> {
    let values = rig.samples.iter().flat_map(|sample| &sample.values);
    let mut shown: Vec<_> =
        values.filter(|(name, _)| *name == reading).filter_map(|(_, value)| value.ok()).collect();
    shown.dedup();
    shown
}

fn float_order(rig: &Rig) -> Option<FloatOrder> {
    let Detail::Sinus(detail) = rig.report().detail else { panic!() };
    detail.float_order
}

#[test]
fn status_requests_alternate_with_the_override() {
    let mut rig = drive(watching());
    let frames = rig.frames_during(1000);
    assert!(
        frames.windows(2).all(|pair| pair.contains(&hex(STATUS)) && pair.contains(&hex(THROTTLE)))
    );
    assert_eq!(rig.longest_gap(OVERRIDE), Duration::from_millis(20));
    assert!(rig.value(Reading::Speed) > 4000.0);
    let power = rig.value(Reading::BatteryVoltage) * rig.value(Reading::BatteryCurrent);
    assert!(power > 100.0 && rig.value(Reading::InputPower) == power);
}

#[test]
fn a_stop_overtakes_the_status_request_and_readings_go_on() {
    for phase in 0..20 {
        let mut rig = drive(watching());
        rig.run(phase);
        rig.intend(Intent::StopAll);
        assert_eq!(rig.frames_during(3000)[0], hex(IDLE));
        assert_eq!(rig.controller().drive, DriveState::Stopped);
        assert!(rig.value(Reading::Speed) < 1.0);
    }
}

#[test]
fn losing_every_status_keeps_the_gap_within_100_ms_and_then_disarms() {
    let mut rig = drive(watching());
    rig.line = Box::new(|_, reply| if reply.len() == 6 { vec![(0, reply)] } else { vec![] });
    rig.run(1000);
    assert!(rig.longest_gap(OVERRIDE) <= Duration::from_millis(100));
    assert!(rig.notices.contains(&Notice::Stopping(StopReason::LinkLost)));
}

#[test]
fn a_bad_line_keeps_the_override_alive() {
    for seed in 0..10 {
        let mut rig = drive(watching());
        rig.line = bad_line(seed, 8);
        rig.run(3000);
        assert!(rig.longest_gap(OVERRIDE) <= Duration::from_millis(200));
        assert!(shown(&rig, Reading::Voltage).iter().all(|volts| (30.0..39.0).contains(volts)));
    }
}

#[test]
fn the_control_panel_is_in_percent() {
    let mut rig = watching();
    rig.command(to(0, Verb::arm(SpeedShare)));
    rig.command(to(0, Verb::set(SpeedShare, 50.0)));
    rig.command(switch(Switch::Run(true)));
    let frames = rig.frames_during(100);
    assert_eq!(frames.last(), Some(&hex("21 0E 53 03 AA 02 00 02 00 01 00 01 20 20 75")));
    let range = OutOfRange { min: 0.0, max: 100.0 };
    rig.assert_refused(to(0, Verb::set(SpeedShare, 101.0)), Refusal::OutOfRange(range));
}

#[test]
fn there_is_no_servo_offset() {
    watching().assert_refused(write(Write::Offset(ServoOffset::MAX)), Refusal::Unsupported);
}

#[test]
fn a_short_circuit_is_hardware_overcurrent() {
    let mut rig = watching();
    rig.provoke(Mishap::ShortCircuit, true);
    rig.run(100);
    assert_eq!(rig.fault_codes(), ["HW_F"]);
}

#[test]
fn no_number_ever_comes_from_the_wrong_float_order() {
    // Read backwards, this voltage is 49.9 V.
    let two_faced = f32::from_bits(0x41C7_4742);
    let orders: [(_, FloatBytes); 2] = [
        (FloatOrder::MostSignificantFirst, f32::to_be_bytes),
        (FloatOrder::LeastSignificantFirst, f32::to_le_bytes),
    ];
    for (order, bytes) in orders {
        for volts in [24.9, 48.0, two_faced, 0.3] {
            let rig = connected(reporting([25.2, volts, 12.5, -30.25, 1.5, 4321.0], bytes));
            assert_eq!(shown(&rig, Reading::Voltage), [f64::from(volts)]);
            assert_eq!(shown(&rig, Reading::Speed), [4321.0]);
            assert_eq!(float_order(&rig), Some(order));
        }
    }
}

#[test]
fn a_frame_that_contradicts_the_order_is_withheld() {
    let floats = [25.0, 24.0, 0.0, 0.0, 0.0, 0.0];
    let mut rig = connected(reporting(floats, f32::to_be_bytes));
    rig.line = reporting(floats, f32::to_le_bytes);
    rig.run(300);
    assert_eq!(shown(&rig, Reading::Voltage), [24.0]);
    assert_eq!(float_order(&rig), Some(FloatOrder::LeastSignificantFirst));
}

#[test]
fn the_user_can_force_the_order() {
    let mut rig = connected(reporting([25.0, 24.0, 0.0, 0.0, 0.0, 0.0], f32::to_be_bytes));
    let mut profile = Profile::new(Family::Slr);
    profile.float_order = Some(FloatOrder::LeastSignificantFirst);
    rig.intend(Intent::Configure(PORT, profile));
    rig.run(200);
    assert_eq!(rig.value(Reading::Voltage), f64::from(f32::from_bits(0xC041)));
    assert_eq!(float_order(&rig), Some(FloatOrder::MostSignificantFirst));
}

#[test]
fn without_a_battery_current_there_is_no_power() {
    for missing in [f32::NAN, 0.0] {
        let rig = connected(reporting([25.2, 24.9, missing, 30.0, 0.0, 4000.0], f32::to_be_bytes));
        assert_eq!(rig.values[&(0, Reading::BatteryCurrent)], Err(Absence::NotReported));
        assert_eq!(rig.values[&(0, Reading::InputPower)], Err(Absence::NotReported));
    }
}

#[test]
fn an_ntc_gives_no_temperature_until_both_its_numbers_are_known() {
    let mut rig = watching();
    let mut profile = Profile::new(Family::Slr);
    profile.sensors.external.set_beta(3435);
    assert_eq!(profile.sensors.external.kind, SensorKind::Ntc);
    rig.intend(Intent::Configure(PORT, profile));
    rig.run(200);
    assert_eq!(rig.values[&(0, Reading::ExternalTemperature)], Err(Absence::NeedsSensor));
    assert!((rig.value(Reading::Temperature) - 24.0).abs() < 0.5);
}
