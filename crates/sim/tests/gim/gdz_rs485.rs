use std::f64::consts::TAU;

use motorbench_sim::{Driver, Mishap, Model};

use crate::host::{Host, assert_near, hex, integer, sealed};

/// Places in the state.
const TOTAL_ANGLE: usize = 2;
const MODE: usize = 19;
const FAULTS: usize = 21;

fn bus() -> Host {
    Host::new(Model::GdzRs485)
}

/// The data of the reply, if it is a good one.
fn ask_at(host: &mut Host, address: u8, command: u8, data: &[u8]) -> Option<Vec<u8>> {
    let reply =
        host.write(&sealed([&[0xAE, 7, address, command, data.len() as u8], data].concat()));
    let body = reply.get(..reply.len().checked_sub(2)?)?;
    let is_good = sealed(body.into()) == reply
        && body[..5] == [0xAC, 7, address, command, body.len() as u8 - 5];
    is_good.then(|| body[5..].into())
}

fn ask(host: &mut Host, command: u8, data: &[u8]) -> Vec<u8> {
    ask_at(host, 1, command, data).expect("a reply")
}

fn state(host: &mut Host) -> Vec<u8> {
    ask(host, 0x0B, &[])
}

fn reboot(host: &mut Host) {
    assert_eq!(ask_at(host, 1, 0x00, &[]), None);
    host.wait(900);
    assert_eq!(ask_at(host, 1, 0x0B, &[]), None);
    host.wait(100);
}

#[test]
fn the_manuals_frames_do_what_it_says() {
    let mut host = bus();
    // 0.5 rad at the output shaft, 24 V, 0.01 A and 26 °C.
    let at_rest =
        "AC 00 01 0B 16 BE 28 BE 28 00 00 00 00 00 00 00 00 00 00 60 09 01 00 1A 00 00 00";
    assert_eq!(host.write(&hex("AE 00 01 0B 00 9B 28")), sealed(hex(at_rest)));
    assert_eq!(host.write(&hex("AE 00 01 0F 00 99 E8")), hex("AC 00 01 0F 01 00 28 18"));
    assert_eq!(host.write(&hex("AE 00 01 0A 00 9A B8"))[..5], hex("AC 00 01 0A 16"));
    for (request, mode, place, wanted) in [
        ("AE 00 01 20 08 E8 03 00 00 00 00 00 00 CB 7C", 2, 10, 1000.0),
        ("AE 00 01 21 08 10 27 00 00 00 00 00 00 F0 59", 3, 6, 10_000.0),
        ("AE 00 01 22 04 00 40 00 00 58 C1", 4, TOTAL_ANGLE, 16_384.0),
        ("AE 00 01 23 04 00 10 00 00 59 01", 4, TOTAL_ANGLE, 20_480.0),
    ] {
        assert_eq!(host.write(&hex(request))[5 + MODE..][..3], [mode, 1, 0]);
        host.wait(3000);
        assert_near(integer(&state(&mut host), place), wanted, 10.0);
    }
    assert_near(host.position(1), 1.25 * TAU / 8.0, 0.001);
    assert_eq!(host.write(&hex("AE 00 01 2F 00 80 28"))[5 + MODE..][..3], [0, 0, 0]);
    assert_eq!(host.position(2), 0.5);
}

#[test]
fn a_bad_frame_gets_no_reply_and_does_not_hide_the_next() {
    let mut host = bus();
    assert_eq!(host.write(&hex("AE 00 01 0B 00 9B 29 AE 00 01 0B F0")), []);
    assert_eq!(ask_at(&mut host, 1, 0x21, &[0x10, 0x27, 0, 0]), None);
    assert_eq!(state(&mut host)[MODE], 0);
}

#[test]
fn all_obey_address_0_in_silence_and_collide_at_ff() {
    let mut host = bus();
    assert_eq!(ask_at(&mut host, 0, 0x21, &hex("10 27 00 00 00 00 00 00")), None);
    host.wait(500);
    assert_near(host.rpm(1).min(host.rpm(2)), 12.5, 0.1);
    assert_eq!(host.write(&hex("AE 00 00 2F 00 D1 E8")), []);
    host.wait(1000);
    assert_eq!((host.rpm(1), host.rpm(2)), (0.0, 0.0));

    assert_ne!(ask_at(&mut host, 1, 0x0A, &[]), ask_at(&mut host, 2, 0x0A, &[]));
    let (before, anyone) = (host.memory(), hex("AE 00 FF 0A 00 FB 48"));
    let garbled = host.write(&anyone);
    assert_ne!(garbled, sealed(garbled[..27].into()));
    assert_ne!(host.memory(), before);
    assert_eq!(Host::on_rs485(&[(Driver::Gdz, 9)]).write(&anyone)[..5], hex("AC 00 09 0A 16"));
}

#[test]
fn a_ramp_of_0_is_the_steepest() {
    for (ramp, rpm) in [(0_u32, 100.0), (80_000, 50.0)] {
        let mut host = bus();
        ask(&mut host, 0x21, &[80_000, ramp].map(u32::to_le_bytes).concat());
        host.wait(490);
        assert_near(host.rpm(1), rpm, 1.0);
    }
}

#[test]
fn the_loops_limit_a_move_and_last_only_if_saved() {
    let mut host = bus();
    let factory = ask(&mut host, 0x14, &[]);
    assert_eq!((integer(&factory, 8), integer(&factory, 20)), (300_000, 10_000));
    let mut slow = factory.clone();
    slow[8..12].copy_from_slice(&8000_u32.to_le_bytes());
    assert_eq!(ask(&mut host, 0x15, &slow), slow);
    ask(&mut host, 0x22, &1_000_000_i32.to_le_bytes());
    host.wait(1000);
    assert_near(host.rpm(1), 10.0, 0.1);
    assert_eq!(ask(&mut host, 0x14, &[]), slow);
    reboot(&mut host);
    assert_eq!(ask(&mut host, 0x14, &[]), factory);
    ask(&mut host, 0x16, &slow);
    reboot(&mut host);
    assert_eq!(ask(&mut host, 0x14, &[]), slow);
}

#[test]
fn a_new_address_waits_for_a_restart_and_survives_the_defaults() {
    let mut host = bus();
    let mut settings = ask(&mut host, 0x10, &[])[10..].to_vec();
    (settings[4], settings[14]) = (7, 70);
    assert_eq!(ask(&mut host, 0x11, &settings)[10..], settings);
    let mut motor = ask(&mut host, 0x12, &[]);
    motor[0] = b'X';
    ask(&mut host, 0x13, &motor);
    assert_eq!(ask(&mut host, 0x1F, &[]), []);
    assert_eq!(ask_at(&mut host, 7, 0x0B, &[]), None);
    reboot(&mut host);
    let restored = ask_at(&mut host, 7, 0x10, &[]).unwrap();
    assert_eq!((restored[14], restored[24]), (7, 90));
    assert_eq!(ask_at(&mut host, 7, 0x12, &[]), Some(motor));
}

#[test]
fn the_zero_lasts_but_the_turn_count_does_not() {
    let mut host = bus();
    assert_eq!(ask(&mut host, 0x1D, &[]), hex("BE 28"));
    ask(&mut host, 0x22, &(3 * 16_384 + 12_000_i32).to_le_bytes());
    host.wait(2000);
    host.provoke(Mishap::Restart, true);
    host.wait(1100);
    assert_near(integer(&state(&mut host), TOTAL_ANGLE), 12_000.0, 10.0);
    ask(&mut host, 0x24, &[]);
    host.wait(2000);
    assert_near(host.position(1), 0.5 + 4.0 * TAU / 8.0, 0.001);
}

#[test]
fn a_calibration_turns_both_ways_unless_it_is_aborted() {
    let mut host = bus();
    assert_eq!(ask(&mut host, 0x1E, &[])[MODE..], [1, 1, 0]);
    host.wait(1000);
    assert!(host.rpm(1) > 1.0);
    host.wait(2900);
    assert!(host.rpm(1) < -1.0);
    host.wait(100);
    assert_eq!(state(&mut host)[MODE..], [0, 0, 0]);
    ask(&mut host, 0x1E, &[]);
    assert_eq!(ask(&mut host, 0x2F, &[])[MODE..], [0, 0, 0]);
}

#[test]
fn a_fault_stays_until_it_is_cleared_and_keeps_the_motor_off() {
    let turn = hex("10 27 00 00 00 00 00 00");
    for (mishap, fault) in [
        (Mishap::FlatBattery, 1),
        (Mishap::Overvoltage, 1),
        (Mishap::ShortCircuit, 2),
        (Mishap::Overheating, 4),
        (Mishap::BrokenSensor, 4),
    ] {
        let mut host = bus();
        ask(&mut host, 0x21, &turn);
        host.provoke(mishap, true);
        host.wait(5000);
        assert_eq!(ask(&mut host, 0x0F, &[]), [fault], "{mishap:?}");
        host.provoke(mishap, false);
        host.wait(5000);
        assert_eq!(ask(&mut host, 0x21, &turn)[MODE..], [0, 0, fault]);
        assert_eq!(ask_at(&mut host, 2, 0x0B, &[]).unwrap()[FAULTS], 0);
        assert_eq!(ask(&mut host, 0x0F, &[]), [0]);
        assert_eq!(host.rpm(1), 0.0);
    }
}
