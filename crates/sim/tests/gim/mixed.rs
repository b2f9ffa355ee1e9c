//! What one protocol's frames do to another, and what the drivers' memory shows of it.

use motorbench_sim::Driver::{Gdz, Gim, Mit, Odrive};
use motorbench_sim::{Mishap, Model};

use crate::host::{Host, assert_near, hex, last_at};

const PROBE: &str = "84 00 12 00 00 00 07 FF";
const PADDED_PROBE: &str = "84 00 12 00 00 00 00 00";

#[test]
fn harmless_probes_and_time_leave_the_memory_alone() {
    for driver in [Gim, Mit, Gdz, Odrive] {
        let mut host = Host::on_can(&[(driver, 1)], 500);
        host.simulator.vary(1);
        host.provoke(Mishap::HangingLoad, true);
        let before = host.memory();
        host.send(0x101, "A0");
        host.send(1, PROBE);
        host.request(0x37);
        host.wait(3000);
        assert_eq!(host.memory(), before);

        let mut host = Host::on_rs485(&[(driver, 1)]);
        let before = host.memory();
        host.write(&hex(&format!("AE 00 01 0A 00 9A B8 01 00 08 09 {PROBE}")));
        assert_eq!(host.memory(), before);
    }
    assert_eq!(Host::new(Model::Sls).memory(), "");
}

#[test]
fn frames_of_another_protocol_change_it() {
    for (driver, at, id, data) in [
        (Gdz, 1, 1, "B1 00 00 00 00 00 00 00"),
        (Gdz, 1, 1, "B2 00 00 00 00 00 00 00"),
        (Gdz, 1, 1, "C4 00 7F F0 00 00 07 FF"),
        (Gim, 1, 1, "A1"),
        (Gim, 1, 1, "C1 10 27 00 00"),
        (Gim, 1, 1, "81 00 7F F0 00 00 07 FF"),
        (Gim, 1, 1, "91 00 7F F0 00 00 07 FF"),
        (Mit, 2, 2, "01 00 00 00 00 00 00 00"),
        (Odrive, 0, 0x02, PROBE),
        (Odrive, 0, 0x06, PROBE),
        (Odrive, 0, 0x0D, PROBE),
        (Odrive, 0, 0x16, PROBE),
        (Odrive, 0, 0x1E, PROBE),
        (Odrive, 0, 0x1F, PROBE),
    ] {
        let mut host = Host::on_can(&[(driver, at)], 500);
        let before = host.memory();
        host.send(id, data);
        host.wait(2000);
        assert_ne!(host.memory(), before, "{driver:?} {id:X} {data}");
    }
}

#[test]
fn an_mit_driver_takes_any_frame_for_a_command() {
    let mut host = Host::on_can(&[(Mit, 1)], 1000);
    assert_eq!(host.send(1, PROBE), [(0, hex("01 85 1E 7F F7 FF"))]);
    host.wait(1000);
    assert_eq!(host.position(1), 0.5);
    host.send(1, "8A 3C 7F F0 51 33 37 FF");
    host.wait(2000);
    assert_near(host.position(1), 1.0, 0.01);
    assert!(host.memory().contains("Kp 9.89, Kd 1.000"));

    // The gains are left over from the frame before.
    assert_eq!(host.send(1, "A0").len(), 1);
    host.wait(2000);
    assert_near(host.position(1), 3.15, 0.01);
    assert_eq!(host.write(b"r0010\r")[..9], *b"z\rt000601");

    host.send(1, "FF FF FF FF FF FF FF FD");
    host.send(1, PADDED_PROBE);
    assert_eq!(host.rpm(1), 0.0);
    assert!(host.memory().contains("torque -18.000"));
    assert_eq!(host.send(1, "FF FF FF FF FF FF FF FE")[0].1[1..3], hex("7F FF"));
    host.send(1, "FF FF FF FF FF FF FF FC");
    assert!(host.rpm(1) < -10.0);
}

#[test]
fn three_letters_act_in_the_serial_menu() {
    for byte in 0..=255 {
        let mut host = Host::on_rs485(&[(Mit, 1)]);
        let before = host.memory();
        host.write(&[byte]);
        assert_eq!(host.memory() != before, b"mcz".contains(&byte));
    }
}

#[test]
fn a_gims_reply_is_a_broadcast_to_a_gdz() {
    let mut host = Host::on_can(&[(Gim, 1), (Gdz, 2)], 500);
    host.send(1, "B1 00 00 00 00 00 00 00");
    assert_eq!(last_at(2, host.send(0x102, "A3")), Some(hex("A3 00 00 00 00 00 00")));
}

#[test]
fn the_heartbeat_of_node_0_drives_an_mit_motor_even_without_a_host() {
    let mut host = Host::on_can(&[(Odrive, 0), (Mit, 1)], 500).open(1000);
    assert_eq!(host.listen(500), []);
    assert!(host.rpm(1).abs() > 10.0);
}

#[test]
fn drivers_that_answer_each_other_come_to_an_end() {
    let mut host = Host::on_can(&[(Gdz, 1), (Gdz, 1)], 500);
    assert!((3..20).contains(&host.send(0x101, "A0").len()));
    assert_eq!(host.listen(1000), []);
}
