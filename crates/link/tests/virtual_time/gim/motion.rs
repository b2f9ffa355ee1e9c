use super::*;

#[test]
fn arming_starts_at_rest_and_only_the_newest_target_is_sent_once() {
    let mut rig = watching();
    rig.command(to(1, arm(Mode::Speed)));
    rig.command(to(1, target(Mode::Speed, 10.0)));
    let sent = act(&mut rig, target(Mode::Speed, 30.0), 1000);
    assert_eq!(sent, [REST, START, REST, "94 00 00 F0 41 64 00 00"].map(hex));
}

#[test]
fn two_drivers_run_and_stop_on_every_transport() {
    for &via in Via::SERIAL {
        let mut rig = drive(scan(watching_on(via)));
        assert_eq!(ids(&rig), [1, 2]);
        assert!(
            [1, 2]
                .iter()
                .all(|id| (rig.values[&(*id, Reading::Speed)].unwrap() - 30.0).abs() < 0.5)
        );
        rig.intend(Intent::StopAll);
        rig.run(4000);
        assert!(rig.report().controllers.iter().all(|state| state.drive == DriveState::Stopped));
        assert!([1, 2].iter().all(|id| rig.values[&(*id, Reading::Speed)] == Ok(0.0)));
    }
}

#[test]
fn every_kind_of_stop_goes_first_and_to_all() {
    for intent in [Intent::StopAll, Intent::LeavePage, Intent::Disconnect(PORT)] {
        let mut rig = drive(scan(watching()));
        rig.command(to(2, target(Mode::Speed, 50.0)));
        rig.intend(intent);
        let frames = rig.frames_during(500);
        let first: Vec<_> = frames[..4].iter().map(|frame| (frame[0], frame[4])).collect();
        assert_eq!(first, [(1, 0x97), (2, 0x97), (1, 0x92), (2, 0x92)]);
        assert_eq!(commands(frames).len(), 4);
    }
}

#[test]
fn only_stop_all_reaches_a_driver_that_is_not_armed() {
    let mut rig = watching();
    rig.intend(Intent::SetHidden(true));
    assert!(commands(rig.frames_during(300)).is_empty());
    rig.intend(Intent::StopAll);
    assert_eq!(commands(rig.frames_during(300)), [STOP_CONTROL, STOP_MOTOR].map(hex));
}

#[test]
fn a_broken_cable_raises_the_alarm_and_the_stop_follows_when_it_is_mended() {
    let mut rig = drive(watching());
    rig.provoke(Mishap::BrokenCable, true);
    rig.run(1200);
    assert_eq!(rig.controller().drive, DriveState::StopUnconfirmed);
    rig.provoke(Mishap::BrokenCable, false);
    let sent = commands(rig.frames_during(2000));
    assert!(sent.iter().all(|payload| matches!(payload[0], 0x97 | 0x92)));
    assert_eq!((rig.controller().drive, rig.value(Reading::Speed)), (DriveState::Stopped, 0.0));
}

#[test]
fn a_declined_stop_counts_only_if_the_motor_is_off() {
    let mut rig = drive(watching());
    let running = Rc::new(Cell::new(true));
    let seen = running.clone();
    rig.line = Box::new(move |_, mut reply| {
        match reply[4..6] {
            [0x92, _] => reply[5] = 1,
            [0xB4, 0x14] if seen.get() => reply[8..].copy_from_slice(&30_f32.to_le_bytes()),
            _ => {}
        }
        vec![(0, reply)]
    });
    rig.intend(Intent::StopAll);
    rig.run(2000);
    assert_eq!(rig.controller().drive, DriveState::StopUnconfirmed);
    running.set(false);
    rig.run(300);
    assert_eq!(rig.controller().drive, DriveState::Stopped);
}

#[test]
fn a_fault_disarms_and_stays_until_it_is_acknowledged() {
    let mut rig = drive(watching());
    rig.provoke(Mishap::ShortCircuit, true);
    rig.run(300);
    rig.provoke(Mishap::ShortCircuit, false);
    assert!(commands(rig.frames_during(300)).is_empty());
    assert_eq!((rig.fault_codes(), rig.controller().drive), (vec!["0x40"], DriveState::Stopped));
    rig.assert_refused(to(1, arm(Mode::Speed)), Refusal::SwitchedOff);
    assert_eq!(
        act(&mut rig, Action::Order(Order::AcknowledgeFaults), 300),
        [hex("B3 00 00 00 00 00 00 00")]
    );
    assert_eq!(rig.fault_codes(), [""; 0]);
}

#[test]
fn position_mode_holds_a_shaft_that_has_turned_past_the_wrap() {
    let mut rig = drive(watching());
    rig.run(5000);
    rig.assert_refused(to(1, Verb::Switch(Mode::Position.channel())), Refusal::StillTurning);
    assert_eq!(act(&mut rig, Verb::Hold, 1500), [STOP_CONTROL, REST].map(hex));
    let before = rig.value(Reading::Position);
    assert!(before > 12.5);
    for mode in [Mode::Position, Mode::Torque, Mode::Speed, Mode::Position] {
        act(&mut rig, Verb::Switch(mode.channel()), 1000);
        assert_eq!(actuator(&rig).joint.driving.unwrap().mode, mode);
        assert!((rig.value(Reading::Position) - before).abs() < 0.01);
    }
}

#[test]
fn a_position_that_the_feedback_contradicts_is_never_held() {
    let mut rig = watching();
    rig.line = tampering("B4 13", |reply| reply[4..].copy_from_slice(&2_f32.to_le_bytes()));
    let sent = act(&mut rig, arm(Mode::Position), 3000);
    assert!(sent.iter().all(|payload| payload[0] != 0x95));
    assert!(was_told(&rig, gim::Notice::PositionUnclear));
    assert_eq!(rig.controller().drive, DriveState::Stopped);
}

#[test]
fn a_move_keeps_to_the_travel_and_is_stretched_for_the_speed_limit() {
    let mut rig = watching();
    assert_eq!(act(&mut rig, arm(Mode::Position), 200).pop(), Some(hex("95 00 00 00 3F 64 00 00")));
    let travel = OutOfRange { min: 0.5 - std::f64::consts::PI, max: 0.5 + std::f64::consts::PI };
    rig.assert_refused(to(1, target(Mode::Position, 3.7)), Refusal::OutOfRange(travel));
    // 3 rad at a mean of 30 rpm take 955 ms.
    assert_eq!(act(&mut rig, target(Mode::Position, 3.5), 2000), [hex("95 00 00 60 40 BB 03 00")]);
    assert!((rig.value(Reading::Position) - 3.5).abs() < 0.01);
    rig.assert_refused(to(1, target(Mode::Speed, 1.0)), Refusal::NotArmed);
}

#[test]
fn limits_stay_within_the_ratings_and_above_the_target() {
    let mut rig = drive(watching());
    rig.assert_refused(
        to(1, target(Mode::Speed, -60.5)),
        Refusal::OutOfRange(OutOfRange { min: -60.0, max: 60.0 }),
    );
    rig.assert_refused(
        to(1, Verb::Limit(Limit::Speed(301.0))),
        Refusal::OutOfRange(OutOfRange { min: 1.0, max: 300.0 }),
    );
    rig.assert_refused(to(1, Verb::Limit(Limit::Speed(20.0))), Refusal::BeyondLimit);
    assert!((actuator(&rig).joint.ratings.unwrap().torque.unwrap() - 3.5).abs() < 1e-6);

    let mut rig = rig_on(Via::Rs485, 1);
    rig.line = tampering("84 00 02", |reply| reply[4..6].copy_from_slice(&400_u16.to_le_bytes()));
    rig.run(1000);
    assert_eq!(actuator(&rig).joint.limits.speed, 40.0);
}

#[test]
fn a_runaway_in_torque_mode_is_stopped_even_at_a_slow_poll_rate() {
    let mut rig = watching();
    let mut profile = Profile::new(Family::Gim);
    profile.rate = motorbench_link::Rate::per_second(1.0).unwrap();
    rig.intend(Intent::Configure(PORT, profile));
    act(&mut rig, Action::PollFast(Indicator::Speed, false), 10);
    act(&mut rig, arm(Mode::Torque), 100);
    assert_eq!(
        act(&mut rig, target(Mode::Torque, 1.0), 700)[1..],
        [STOP_CONTROL, STOP_MOTOR].map(hex)
    );
    assert_eq!(rig.controller().stop_reason, Some(StopReason::LimitBroken));
}

#[test]
fn measured_travel_and_torque_stop_the_motor_when_asked_to() {
    for (travel, torque, stopped) in [(100.0, 1.0, false), (2.0, 1.0, true), (100.0, 0.1, true)] {
        let mut rig = watching();
        for limit in [Limit::Travel(travel), Limit::Torque(torque), Limit::GuardAll(true)] {
            rig.command(to(1, Verb::Limit(limit)));
        }
        assert_eq!(drive(rig).controller().stop_reason == Some(StopReason::LimitBroken), stopped);
    }
}

#[test]
fn a_limit_is_among_a_runs_conditions_only_where_it_is_in_force() {
    for (mode, guard_all, expected) in [
        (Mode::Speed, false, &["speed-limit"][..]),
        (Mode::Torque, false, &["speed-limit", "torque-limit"]),
        (Mode::Position, false, &["speed-limit", "travel-limit"]),
        (Mode::Speed, true, &["speed-limit", "torque-limit", "travel-limit"]),
    ] {
        let mut rig = armed(mode);
        act(&mut rig, Verb::Limit(Limit::GuardAll(guard_all)), 10);
        let conditions = rig.report().detail.conditions(1);
        let names = conditions.iter().map(|condition| &*condition.name);
        assert_eq!(Vec::from_iter(names.filter(|name| name.ends_with("-limit"))), expected);
    }
}

#[test]
fn a_calibration_counts_as_armed_and_is_sent_once() {
    let mut rig = watching();
    rig.line = Box::new(|_, _| vec![]);
    assert_eq!(
        act(&mut rig, Action::Calibrate(Calibration::Encoder), 2000),
        [hex("B5 01 00 00 00 00 00 00")]
    );
    assert_eq!(rig.controller().drive, DriveState::Armed);
    rig.intend(Intent::SetHidden(true));
    assert_eq!(commands(rig.frames_during(200))[..2], [STOP_CONTROL, STOP_MOTOR].map(hex));
}

#[test]
fn pressing_stop_all_again_and_again_does_not_hold_stop_motor_back() {
    let mut rig = drive(scan(watching()));
    rig.line = Box::new(|_, reply| vec![(16, reply)]);
    let mut sent = Vec::new();
    for _ in 0..6 {
        rig.intend(Intent::StopAll);
        sent.extend(rig.frames_during(17).iter().map(|frame| (frame[0], frame[4])));
    }
    assert!(sent.contains(&(1, 0x92)) && sent.contains(&(2, 0x92)), "{sent:02X?}");
}

#[test]
fn a_speed_that_can_no_longer_be_read_stops_the_motor() {
    let mut rig = drive(watching());
    rig.line = tampering("B4 14", |reply| reply[2] = 1);
    assert_eq!(commands(rig.frames_during(200)), [STOP_CONTROL, STOP_MOTOR].map(hex));
}
