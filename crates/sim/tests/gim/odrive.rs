use std::f64::consts::TAU;

use motorbench_sim::{Driver, Mishap, Model, Quirk};

use crate::host::{Host, assert_near, float, hex, integer, last_at};

const IDLE: u32 = 1;
pub const CLOSED_LOOP: u32 = 8;
/// Where the rotor starts, in turns.
pub const START: f64 = 0.5 * 8.0 / TAU;

pub fn bus() -> Host {
    Host::new(Model::OdriveSlcan).open(500)
}

/// This and the following talk to node 1.
pub fn words(host: &mut Host, command: u16, values: [u32; 2]) {
    host.send_bytes(0x20 | command, &values.map(u32::to_le_bytes).concat());
}

pub fn floats(host: &mut Host, command: u16, values: [f32; 2]) {
    words(host, command, values.map(f32::to_bits));
}

pub fn heartbeat(host: &mut Host) -> Option<Vec<u8>> {
    last_at(0x21, host.listen(100))
}

/// The axis error and the state.
pub fn status(host: &mut Host) -> (i32, u32) {
    let heartbeat = heartbeat(host).expect("a heartbeat");
    (integer(&heartbeat, 0), heartbeat[4].into())
}

pub fn estimate(host: &mut Host) -> [f64; 2] {
    let data = last_at(0x29, host.listen(10)).expect("an estimate");
    [0, 4].map(|at| float(&data, at))
}

pub fn endpoint(host: &mut Host, number: u16) -> Option<Vec<u8>> {
    let [low, high] = number.to_le_bytes();
    let reply = last_at(0x25, host.send_bytes(0x24, &[0, low, high, 0, 0, 0, 0, 0]))?;
    assert_eq!(reply[..4], [0, low, high, 0]);
    Some(reply[4..].into())
}

pub fn error(host: &mut Host, kind: u8) -> Option<Vec<u8>> {
    last_at(0x23, host.send_bytes(0x23, &[kind, 0, 0, 0, 0, 0, 0, 0]))
}

fn spin(host: &mut Host, turns_per_second: f32) {
    words(host, 0x0B, [2, 1]);
    floats(host, 0x0D, [turns_per_second, 0.0]);
    words(host, 0x07, [CLOSED_LOOP, 0]);
}

#[test]
fn it_talks_unasked() {
    let frames = bus().listen(1000);
    let count = |id| frames.iter().filter(|frame| frame.0 == id).count();
    assert_eq!(([0x21, 0x29, 0x41, 0x49].map(count), frames.len()), ([10, 100, 10, 100], 220));
    assert_eq!(last_at(0x21, frames), Some(hex("00 00 00 00 01 80 1C 09")));
}

#[test]
fn the_manuals_frames_do_what_it_says() {
    let mut host = bus();
    host.send(0x2B, "02 00 00 00 02 00 00 00");
    host.send(0x27, "08 00 00 00 00 00 00 00");
    host.send(0x2D, "00 00 20 41 00 00 00 00");
    host.wait(80);
    assert_near(estimate(&mut host)[1], 5.0, 0.5);
    host.wait(1000);
    assert_near(estimate(&mut host)[1], 10.0, 0.01);
    assert_near(host.rpm(1), 75.0, 0.1);
    host.send(0x2B, "03 00 00 00 03 00 00 00");
    host.send(0x2C, "CD CC 0C 40 00 00 00 00");
    host.wait(3000);
    assert_near(host.position(1), 2.2 * TAU / 8.0, 0.001);

    let volts = last_at(0x25, host.send(0x24, "00 02 00 00 00 00 00 00")).unwrap();
    assert_near(float(&volts, 4), 24.0, 0.01);
    host.send(0x24, "01 F2 00 00 00 00 14 41");
    assert_eq!(endpoint(&mut host, 242), Some(hex("00 00 14 41")));

    let mut host = Host::on_can(&[(Driver::Odrive, 5)], 500);
    host.send(0xAC, "C3 F5 48 40 E8 03 88 13");
    assert!(host.memory().contains("position: 3.140000104904175, speed: 1.0, torque: 5.0"));
}

#[test]
fn in_idle_the_estimate_is_zero_or_stale_but_the_count_is_live() {
    for is_stale in [false, true] {
        let mut host = if is_stale { bus().with(Quirk::StaleEstimate) } else { bus() };
        assert_eq!(estimate(&mut host), [0.0; 2]);
        assert_eq!(host.request(0x2A), Some(hex("00 00 00 00 BE 28 00 00")));
        spin(&mut host, 10.0);
        host.wait(1000);
        let last = estimate(&mut host);
        words(&mut host, 0x07, [IDLE, 0]);
        host.wait(2000);
        assert_eq!(estimate(&mut host), if is_stale { last } else { [0.0; 2] });
        let turns = f64::from(integer(&host.request(0x2A).unwrap(), 0)) / 16384.0;
        assert_near(turns + START, host.position(1) * 8.0 / TAU, 0.001);
    }
}

#[test]
fn closed_loop_holds_the_position_but_runs_other_old_targets() {
    let mut host = bus();
    floats(&mut host, 0x0C, [5.0, 0.0]);
    words(&mut host, 0x07, [CLOSED_LOOP, 0]);
    host.wait(1000);
    assert_near(estimate(&mut host)[0], START, 1e-6);

    for (mode, command, target) in [(2, 0x0D, 10.0), (1, 0x0E, 0.1)] {
        let mut host = bus();
        floats(&mut host, command, [target, 0.0]);
        words(&mut host, 0x0B, [mode, 1]);
        words(&mut host, 0x07, [CLOSED_LOOP, 0]);
        host.wait(1000);
        assert!(host.rpm(1) > 70.0);
    }
}

#[test]
fn a_change_to_position_mode_runs_the_stale_target() {
    let mut host = bus();
    spin(&mut host, 0.0);
    words(&mut host, 0x0B, [3, 1]);
    host.wait(2000);
    assert_near(host.position(1), 0.0, 0.001);
}

#[test]
fn the_limits_act_without_tripping_but_in_torque_mode() {
    for (speed, amps) in [(2.0, 1.0), (10.0, 3.0), (30.0, 45.0)] {
        let mut host = bus();
        floats(&mut host, 0x0F, [speed, amps]);
        words(&mut host, 0x07, [CLOSED_LOOP, 0]);
        for way in [1.0, -1.0] {
            floats(&mut host, 0x0C, [way * 1000.0, 0.0]);
            host.wait(1500);
            assert_near(estimate(&mut host)[1], f64::from(way * speed), 0.05);
        }
    }
    let mut host = bus();
    floats(&mut host, 0x0F, [10.0, 2.0]);
    floats(&mut host, 0x0E, [1.0, 0.0]);
    words(&mut host, 0x0B, [1, 1]);
    words(&mut host, 0x07, [CLOSED_LOOP, 0]);
    assert_near(float(&host.request(0x34).unwrap(), 4), 2.0, 1e-6);
    host.wait(1000);
    assert_eq!(status(&mut host), (0x200, IDLE));
    assert_eq!(error(&mut host, 3), Some(hex("01 00 00 00")));
}

#[test]
fn the_gains_scale_the_loops() {
    let mut host = bus();
    floats(&mut host, 0x1B, [0.0, 0.0]);
    spin(&mut host, 10.0);
    host.wait(500);
    assert_eq!(host.rpm(1), 0.0);
}

#[test]
fn only_targets_feed_the_timeout() {
    for has_timeout in [true, false] {
        let mut host = if has_timeout { bus() } else { bus().with(Quirk::TimeoutReadsZero) };
        host.send(0x24, "01 49 00 00 F4 01 00 00");
        assert_eq!(integer(&endpoint(&mut host, 73).unwrap(), 0), 500 * i32::from(has_timeout));
        host.wait(1000);
        spin(&mut host, 1.0);
        for _ in 0..10 {
            floats(&mut host, 0x0D, [1.0, 0.0]);
            assert_eq!(status(&mut host), (0, CLOSED_LOOP));
        }
        (0..50).for_each(|_| assert!(host.request(0x37).is_some()));
        let wanted = if has_timeout { (0x10_0000, IDLE) } else { (0, CLOSED_LOOP) };
        assert_eq!(status(&mut host), wanted);
    }
}

#[test]
fn an_error_refuses_closed_loop_until_it_is_cleared() {
    let mut host = bus();
    spin(&mut host, 1.0);
    words(&mut host, 0x02, [0, 0]);
    assert_eq!(status(&mut host), (0x4000, IDLE));
    words(&mut host, 0x07, [CLOSED_LOOP, 0]);
    assert_eq!(status(&mut host), (0x4001, IDLE));
    words(&mut host, 0x18, [0, 0]);
    words(&mut host, 0x07, [CLOSED_LOOP, 0]);
    assert_eq!(status(&mut host), (0, CLOSED_LOOP));
}

#[test]
fn each_mishap_has_its_bits() {
    for (mishap, axis, motor, system) in [
        (Mishap::FlatBattery, 0x40, 0x100_0000_u64, 2),
        (Mishap::Overvoltage, 0x40, 0x100_0000, 4),
        (Mishap::ShortCircuit, 0x40, 0x1000, 0),
        (Mishap::Overheating, 0x4_0040, 0x2_0000, 0),
        (Mishap::BrokenSensor, 0x4_0040, 0x2_0000, 0),
    ] {
        let mut host = bus();
        spin(&mut host, 1.0);
        host.provoke(mishap, true);
        host.wait(5000);
        host.provoke(mishap, false);
        host.wait(5000);
        assert_eq!(status(&mut host), (axis, IDLE), "{mishap:?}");
        assert_eq!(error(&mut host, 0), Some(motor.to_le_bytes().into()));
        assert_eq!(error(&mut host, 4), Some(vec![system, 0, 0, 0]));
        assert_eq!(endpoint(&mut host, 1), Some(vec![system, 0, 0, 0]));
    }
}

#[test]
fn calibrations_turn_and_end_in_idle() {
    for (command, shown) in [(0x07, 3), (0x10, CLOSED_LOOP)] {
        let mut host = bus();
        words(&mut host, command, [3, 0]);
        host.wait(3800);
        assert_eq!(status(&mut host), (0, shown));
        assert!(host.rpm(1).abs() > 1.0);
        host.wait(100);
        assert_eq!(status(&mut host), (0, IDLE));
    }
}

#[test]
fn only_a_save_in_idle_keeps_the_node_and_never_the_timeout() {
    let mut host = bus();
    words(&mut host, 0x06, [5, 0]);
    assert!(host.request(0x37).is_none() && host.request(0xB7).is_some());
    host.send_bytes(0xB6, &[0; 8]);
    assert!(host.listen(980).iter().all(|frame| frame.0 >> 5 == 2));
    host.wait(100);

    spin(&mut host, 0.0);
    words(&mut host, 0x1F, [0, 0]);
    assert_eq!(status(&mut host), (0, CLOSED_LOOP));
    words(&mut host, 0x07, [IDLE, 0]);
    floats(&mut host, 0x1A, [7.0, 0.0]);
    host.send(0x24, "01 49 00 00 F4 01 00 00");
    words(&mut host, 0x1F, [0, 0]);
    assert_eq!(heartbeat(&mut host), None);
    host.wait(1000);
    assert_eq!(float(&endpoint(&mut host, 291).unwrap(), 0), 7.0);
    assert_eq!(endpoint(&mut host, 73), Some(vec![0; 4]));

    words(&mut host, 0x06, [5, 0]);
    host.send_bytes(0xBF, &[0; 8]);
    host.wait(1100);
    assert!(host.request(0xB7).is_some());
}

#[test]
fn a_new_bit_rate_acts_at_once_and_can_stays_off_for_good() {
    let mut host = bus();
    host.send(0x24, "01 45 00 00 40 42 0F 00");
    assert_eq!(heartbeat(&mut host), None);
    let mut host = host.open(1000);
    assert!(heartbeat(&mut host).is_some());
    words(&mut host, 0x1E, [0, 0]);
    host.provoke(Mishap::Restart, true);
    host.wait(2000);
    assert_eq!(heartbeat(&mut host.open(500)), None);
}

#[test]
fn the_odrive_quirk_replaces_gims_on_can_by_nodes_0_and_1() {
    let mut host = Host::new(Model::GimSlcan).with(Quirk::Firmware0511).open(500);
    host.wait(1000);
    let mut host = host.with(Quirk::Odrive);
    assert_eq!(last_at(1, host.listen(100)), Some(hex("00 00 00 00 01 00 00 80")));
    spin(&mut host, 10.0);
    assert!(host.rpm(1) > 0.0 && host.rpm(0) == 0.0);
}
