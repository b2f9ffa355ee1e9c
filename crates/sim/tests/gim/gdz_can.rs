use motorbench_sim::{Mishap, Model, Quirk};

use crate::host::{Host, assert_near, float, hex, integer};

fn bus() -> Host {
    Host::new(Model::GdzSlcan).open(1000)
}

fn ask(host: &mut Host, request: &str) -> Vec<u8> {
    let [(1, reply)] = &host.send(0x101, request)[..] else { panic!("no reply to {request}") };
    reply.clone()
}

#[test]
fn the_manuals_frames_do_what_it_says() {
    let mut host = bus();
    assert_eq!(ask(&mut host, "AF"), hex("AF 00"));
    assert_eq!(ask(&mut host, "CF"), hex("CF 60 09 01 00 1A 00 00"));
    assert_eq!(ask(&mut host, "A3"), hex("A3 BE 28 BE 28 00 00"));
    ask(&mut host, "C0 E8 03 00 00");
    assert_eq!(ask(&mut host, "C0 E8 03 00 00"), hex("C0 E8 03 00 00"));
    ask(&mut host, "C1 10 27 00 00");
    host.wait(1000);
    assert_eq!(ask(&mut host, "C1 10 27 00 00"), hex("C1 10 27 00 00"));
    assert_near(host.rpm(1), 12.5, 0.01);
    let motor = ask(&mut host, "B0");
    assert_eq!((motor[1], motor[6], motor.len()), (14, 8, 7));
    assert_near(float(&motor, 2), 0.1, 1e-6);
}

#[test]
fn the_speed_in_a4_wraps() {
    let mut host = bus();
    ask(&mut host, "C1 40 9C 00 00");
    host.wait(1000);
    let brief = ask(&mut host, "A4");
    assert_eq!(i16::from_le_bytes([brief[4], brief[5]]), -25_536);
}

#[test]
fn the_top_current_holds_a_blocked_shaft() {
    let mut host = bus();
    host.provoke(Mishap::BlockedShaft, true);
    assert_eq!(ask(&mut host, "B3 DC 05 00 00"), hex("B3 DC 05 00 00"));
    ask(&mut host, "C1 10 27 00 00");
    host.wait(1000);
    assert_near(integer(&ask(&mut host, "A1"), 1), 1500.0, 50.0);
}

#[test]
fn all_obey_0_and_answer_ff() {
    let mut host = bus();
    assert_eq!(host.send(0xFF, "AF"), [(1, hex("AF 00")), (2, hex("AF 00"))]);
    assert_eq!(host.send(0, "C1 10 27 00 00"), []);
    assert!(host.rpm(1) > 0.0 && host.rpm(2) > 0.0);
}

#[test]
fn an_mit_frame_runs_at_once() {
    for id in [0x401, 0x501, 0x400] {
        let mut host = bus();
        host.send(id, "84 00 12 00 00 00 00 00");
        assert!(host.rpm(1) < -10.0);
        assert_eq!(ask(&mut host, "F1")[6], 1);
    }
    assert_eq!(ask(&mut bus(), "F0"), hex("F0 BB 03 94 11 08 07"));
}

#[test]
fn a_stored_address_acts_after_a_reboot() {
    let mut host = bus();
    assert_eq!(ask(&mut host, "BA 05"), hex("BA 05"));
    assert_eq!(ask(&mut host, "BA"), hex("BA 05"));
    assert_eq!(host.send(0x101, "00 FF 00 FF 00 FF 00 FF"), []);
    assert_eq!(host.send(0x105, "AF"), []);
    host.wait(1000);
    assert_eq!(host.send(0x105, "AF"), [(5, hex("AF 00"))]);
}

#[test]
fn a_fault_is_reported_unasked_every_200_ms() {
    let mut host = bus();
    host.provoke(Mishap::ShortCircuit, true);
    assert_eq!(host.listen(1000), vec![(1, hex("AE 60 09 01 00 1A 00 02")); 5]);
    host.provoke(Mishap::ShortCircuit, false);
    host.wait(10);
    assert_eq!(ask(&mut host, "AF"), hex("AF 00"));
    assert_eq!(host.simulator.next_reply_at(), None);
}

#[test]
fn the_link_timeout_turns_the_motor_off_without_a_word() {
    let mut host = bus();
    ask(&mut host, "CD 01 2C 01 00");
    ask(&mut host, "C1 10 27 00 00");
    assert_eq!(host.listen(1000), []);
    assert_eq!(ask(&mut host, "AE")[6..], [0, 0x20]);
}

#[test]
fn an_old_one_knows_less() {
    let mut host = bus().with(Quirk::OldGdz);
    assert_eq!([host.send(0x101, "A0"), host.send(1, "A4"), host.send(1, "BA")].concat(), []);
    host.provoke(Mishap::ShortCircuit, true);
    assert_eq!(host.listen(1000), []);
    assert_eq!(host.send(1, "AF"), [(1, hex("AF 02"))]);
}
