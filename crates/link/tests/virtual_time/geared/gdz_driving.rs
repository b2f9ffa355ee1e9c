use super::*;

/// The command and the data of each frame.
fn requests(rig: &Rig) -> Vec<(u8, Vec<u8>)> {
    let serial = |frame: &Vec<u8>| (frame[3], frame[5..frame.len() - 2].to_vec());
    match rig.profile.via {
        Via::Rs485 => rig.sent.iter().map(|(_, frame)| serial(frame)).collect(),
        _ => can_frames(rig).into_iter().map(|(_, data)| (data[0], data[1..].into())).collect(),
    }
}

fn is_target(command: u8) -> bool {
    matches!(command, 0x20..=0x24 | 0xC0..=0xC4)
}

#[test]
fn no_target_goes_out_before_arming_or_after_a_stop() {
    for model in [Model::GdzRs485, Model::GdzSlcan] {
        let mut rig = watching(model);
        rig.assert_refused(to(1, target(Mode::Speed, 0.0)), Refusal::NotArmed);
        rig.intend(Intent::StopAll);
        rig.run(500);
        assert!(!requests(&rig).iter().any(|(command, _)| is_target(*command)));

        let mut rig = drive(rig);
        rig.command(to(1, target(Mode::Speed, 40.0)));
        rig.intend(Intent::StopAll);
        rig.sent.clear();
        rig.run(2000);
        assert!(matches!(requests(&rig)[0].0, 0x2F | 0xCF));
        assert!(!requests(&rig).iter().any(|(command, _)| is_target(*command)));
    }
}

#[test]
fn no_ramp_is_0_and_no_move_is_relative_even_if_replies_are_lost() {
    for model in [Model::GdzRs485, Model::GdzSlcan] {
        for mode in Mode::ALL {
            let mut rig = watching(model);
            let mut count = 0;
            rig.line = Box::new(move |_, reply| {
                count += 1;
                Vec::from_iter((count % 17 != 0).then_some((0, reply)))
            });
            act(&mut rig, arm(mode), 1500);
            let rest = driver(&rig).joint.driving.unwrap().target.unwrap();
            // The same target again has no way to go, and a tiny one may take an hour.
            for (step, millis) in [(0.01, 0), (0.01, 500), (0.010_001, 3_600_000), (0.0, 1)] {
                act(&mut rig, target_within(mode, rest + step, millis), 300);
            }
            let sent = requests(&rig);
            let slopes = sent.iter().filter_map(|(command, data)| match command {
                0x20 | 0x21 => Some(&data[4..]),
                0x15 => Some(&data[8..12]),
                0xB2 | 0xB4 | 0xB5 => Some(&data[..]),
                _ => None,
            });
            let slopes = Vec::from_iter(slopes);
            assert!(slopes.len() > 2 && !slopes.contains(&&[0; 4][..]), "{model:?} {mode:?}");
            assert!(!sent.iter().any(|(command, _)| matches!(command, 0x23 | 0xC3)));
        }
    }
}

#[test]
fn a_torque_is_sent_as_the_current_that_makes_it_at_the_output() {
    let mut rig = watching(Model::GdzRs485);
    rig.provoke(Mishap::BlockedShaft, true);
    act(&mut rig, arm(Mode::Torque), 500);
    act(&mut rig, target(Mode::Torque, 0.8), 1000);
    // 0.8 N·m over 8 times 0.1 N·m/A is 1000 mA.
    let (_, data) = requests(&rig).into_iter().rfind(|(command, _)| *command == 0x20).unwrap();
    assert_eq!(data[..4], [0xE8, 0x03, 0, 0]);
    assert_near(rig.value(Reading::Torque), 0.8, 0.02);
}

#[test]
fn a_runaway_in_torque_mode_is_stopped() {
    for model in GDZ {
        let mut rig = watching(model);
        act(&mut rig, arm(Mode::Torque), 500);
        act(&mut rig, target(Mode::Torque, 1.0), 8000);
        assert_eq!((rig.controller().drive, rig.shaft(1).speed), (DriveState::Stopped, 0.0));
    }
}

#[test]
fn a_scan_finds_the_others_and_a_stop_reaches_each() {
    for model in GDZ {
        let mut rig = watching(model);
        rig.command(geared::Command::Scan { last: 8 }.into());
        rig.run(2000);
        assert_told(&rig, geared::Notice::ScanDone { found: 2 });
        rig.command(to(2, Action::SetGearRatio(eight())));
        rig.command(to(2, arm(Mode::Speed)));
        rig.command(to(2, target(Mode::Speed, -20.0)));
        let mut rig = drive(rig);
        assert_near(rig.shaft(2).speed, -20.0, 1.0);
        rig.intend(Intent::StopAll);
        rig.run(8000);
        assert_eq!([rig.shaft(1).speed, rig.shaft(2).speed], [0.0; 2]);
    }
}
