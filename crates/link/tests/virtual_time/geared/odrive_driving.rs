use motorbench_link::geared::Timeout;

use super::*;
use crate::rig::PORT;

pub const FIRMWARES: [&[Quirk]; 6] = [
    &[],
    &[Quirk::Firmware0514],
    &[Quirk::Firmware0512],
    &[Quirk::Firmware0511],
    &[Quirk::GenuineOdrive05],
    &[Quirk::GenuineOdrive06],
];

#[test]
fn each_firmware_is_told_apart_and_only_a_recent_one_has_a_temperature() {
    let steadywin = |firmware: Option<[u8; 3]>| Identity::SteadyWin {
        firmware,
        serial_number: firmware.and(Some(0x5A00_0001)),
    };
    let identities = [
        steadywin(Some([0, 6, 5])),
        steadywin(Some([0, 5, 14])),
        steadywin(None),
        Identity::Odrive05,
        Identity::Odrive05,
        Identity::Odrive06([0, 6, 10]),
    ];
    for (quirks, identity) in FIRMWARES.into_iter().zip(identities) {
        let rig = watching_with(Model::OdriveSlcan, quirks);
        assert_eq!(driver(&rig).identity, Some(identity));
        assert_eq!(rig.values[&(1, Reading::Temperature)].is_ok(), quirks.is_empty(), "{quirks:?}");
    }
}

#[test]
fn each_layout_of_the_heartbeat_shows_a_fault_and_none_without_one() {
    let codes = [
        "CURRENT_LIMIT_VIOLATION",
        "CURRENT_LIMIT_VIOLATION",
        "CURRENT_LIMIT_VIOLATION",
        "MOTOR_FAILED",
        "MOTOR_FAILED",
        "CURRENT_LIMIT_VIOLATION",
    ];
    for (quirks, code) in FIRMWARES.into_iter().zip(codes) {
        let mut rig = drive(watching_with(Model::OdriveSlcan, quirks));
        // A counter takes every value in this time.
        rig.run(26_000);
        assert_eq!(rig.controller().drive, DriveState::Armed, "{quirks:?}");
        rig.provoke(Mishap::ShortCircuit, true);
        rig.run(1000);
        assert_eq!(rig.fault_codes(), [code], "{quirks:?}");
    }
}

#[test]
fn arming_runs_no_old_target_and_jumps_to_no_stale_position() {
    for firmware in FIRMWARES {
        for is_stale in [false, true] {
            for mode in [Mode::Speed, Mode::Position] {
                let stale = Vec::from_iter(is_stale.then_some(Quirk::StaleEstimate));
                let mut rig = watching_with(Model::OdriveSlcan, &[firmware, &stale].concat());
                // A script drives at 5 turns/s, stops, and leaves a position, a speed and a torque behind.
                rig.script(
                    b"t02B80200000001000000\rt02D80000A04000000000\rt02780800000000000000\r",
                );
                rig.run(1000);
                assert!(rig.shaft(1).speed > 30.0);
                rig.script(
                    b"t02780100000000000000\rt02B80300000001000000\rt02C80000C842E803E803\r",
                );
                rig.run(8000);

                let start = position(&mut rig);
                rig.command(to(1, arm(mode)));
                assert!(rig.fastest(1, 2000) < 0.5, "{firmware:?} {is_stale} {mode:?}");
                assert_near(position(&mut rig), start, 0.002);
                assert!(driver(&rig).joint.driving.unwrap().target.is_some());
            }
        }
    }
}

#[test]
fn the_zeros_of_an_idle_driver_are_neither_a_position_nor_a_standstill() {
    for quirks in [&[][..], &[Quirk::StaleEstimate]] {
        let mut rig = drive(watching_with(Model::OdriveSlcan, quirks));
        rig.provoke(Mishap::HangingLoad, true);
        rig.samples.clear();
        act(&mut rig, Verb::Stop, 6000);
        assert_eq!(rig.values[&(1, Reading::Position)], Err(Absence::MotorOff));
        let mut values = rig.samples.iter().flat_map(|sample| &sample.values);
        assert!(!values.any(|value| *value == (Reading::Position, Ok(0.0))));
        let real = rig.shaft(1).speed;
        assert!(real < -5.0);
        assert_near(rig.value(Reading::Speed), real, 0.1 * -real);
    }
}

#[test]
fn a_motor_that_something_else_has_switched_on_is_not_taken_over() {
    let mut rig = watching(Model::OdriveSlcan);
    rig.script(b"t02780800000000000000\r");
    rig.run(500);
    let before = rig.memory();
    act(&mut rig, arm(Mode::Speed), 500);
    assert_told(&rig, geared::Notice::NotIdle);
    assert_eq!(rig.memory(), before);
}

#[test]
fn the_drivers_time_out_stops_the_motor_if_the_cable_breaks() {
    let mut rig = drive(watching(Model::OdriveSlcan));
    assert_eq!(driver(&rig).timeout, Timeout::Proven(320));
    rig.provoke(Mishap::BrokenCable, true);
    rig.run(8000);
    assert_eq!(rig.shaft(1).speed, 0.0);
    rig.provoke(Mishap::BrokenCable, false);
    rig.run(2000);
    assert_eq!(
        (rig.controller().drive, rig.fault_codes()),
        (DriveState::Stopped, vec!["CAN_BUS_FAILED"])
    );
}

#[test]
fn the_time_out_that_a_driver_had_is_put_back() {
    let mut rig = Rig::new(Model::OdriveSlcan, profile(Model::OdriveSlcan));
    rig.run(300);
    rig.script(b"t024801490000E8030000\r");
    rig.run(2000);
    let mut rig = drive(rig);
    assert!(rig.memory().contains("timeout 320,"));
    rig.intend(Intent::Disconnect(PORT));
    rig.run(1000);
    assert!(rig.closed && rig.memory().contains("timeout 1000,"), "{}", rig.memory());
}

#[test]
fn a_time_out_that_is_not_proven_is_said() {
    for quirk in [Quirk::TimeoutReadsZero, Quirk::Firmware0512, Quirk::GenuineOdrive06] {
        let rig = drive(watching_with(Model::OdriveSlcan, &[quirk]));
        assert_eq!(driver(&rig).timeout, Timeout::Lacking);
        assert_told(&rig, geared::Notice::NoTimeout);
    }
}

#[test]
fn the_current_is_limited_in_amperes_and_there_is_no_torque() {
    let mut rig = drive(watching(Model::OdriveSlcan));
    rig.assert_refused(to(1, Verb::Limit(Limit::Torque(0.5))), Refusal::Unsupported);
    rig.provoke(Mishap::BlockedShaft, true);
    for amperes in [2.0, 0.5] {
        rig.run(400);
        assert_near(rig.value(Reading::CurrentQ), amperes, 0.05);
        rig.command(to(1, Verb::Limit(Limit::Current(0.5))));
    }
    assert!(!rig.values.contains_key(&(1, Reading::Torque)));
    act(&mut rig, Verb::Stop, 1000);
    rig.assert_refused(to(1, arm(Mode::Torque)), Refusal::Unsupported);
}

#[test]
fn a_driver_that_is_heard_but_hears_nothing_does_not_stay_armed() {
    let mut rig = drive(watching_with(Model::OdriveSlcan, &[Quirk::TimeoutReadsZero]));
    rig.outbound = Box::new(|frame| frame.fill(b'\r'));
    rig.run(3000);
    assert_eq!(rig.controller().drive, DriveState::StopUnconfirmed);
}

#[test]
fn further_nodes_are_heard_without_a_scan() {
    let mut rig = watching(Model::OdriveSlcan);
    assert_eq!(bus(&rig).unlisted, [2]);
    assert!(can_frames(&rig).iter().all(|(id, _)| id >> 5 == 1));
    rig.command(geared::Command::ListHeard.into());
    rig.run(2000);
    assert!(bus(&rig).drivers[1].identity.is_some());
}

#[test]
fn stop_all_also_reaches_a_node_that_is_only_heard() {
    let mut rig = watching(Model::OdriveSlcan);
    rig.script(b"t04B80200000001000000\rt04D80000A04000000000\rt04780800000000000000\r");
    assert!(rig.fastest(2, 1000) > 30.0);
    rig.intend(Intent::StopAll);
    rig.run(8000);
    assert_eq!(rig.shaft(2).speed, 0.0);
}

#[test]
fn the_mode_is_set_only_when_it_changes_because_that_drops_a_position_target() {
    let mut rig = watching_with(Model::OdriveSlcan, &[Quirk::GenuineOdrive05]);
    act(&mut rig, arm(Mode::Position), 1500);
    rig.sent.clear();
    rig.run(2000);
    assert!(can_frames(&rig).iter().all(|(id, _)| id & 31 != 0x0B));
}

#[test]
fn one_heartbeat_with_a_damaged_state_is_no_restart_but_two_are() {
    let outcomes = [(1, None), (2, Some(StopReason::Restarted))];
    for (mut damaged, stop_reason) in outcomes {
        let mut rig = drive(watching(Model::OdriveSlcan));
        rig.line = Box::new(move |_, mut reply| {
            if reply.starts_with(b"t021") && damaged > 0 {
                damaged -= 1;
                // The state 8 becomes 9.
                reply[14] ^= 1;
            }
            vec![(0, reply)]
        });
        rig.run(2000);
        assert_eq!(rig.controller().stop_reason, stop_reason);
    }
}
