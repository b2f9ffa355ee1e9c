//! A joint's zero, direction and range.

use std::f64::consts::{FRAC_PI_4, TAU};

use super::*;
use crate::rig::hex;

fn was_zeroed(rig: &Rig, zero: Zero) -> bool {
    rig.notices.contains(&Notice::Joint(actuator::Notice::Zeroed(zero)))
}

fn zero_item(rig: &Rig) -> Option<f64> {
    let item = configuration::Item::Gim(gim::Item::ZeroPosition);
    rig.report().detail.configuration(1).unwrap().value(item)
}

fn count_of(rig: &Rig, frame: &[u8]) -> usize {
    rig.sent.iter().filter(|(_, sent)| sent.windows(frame.len()).any(|it| it == frame)).count()
}

fn restart(rig: &mut Rig) {
    rig.provoke(Mishap::Restart, true);
    rig.provoke(Mishap::Restart, false);
    rig.run(5000);
}

#[test]
fn zero_here_is_written_once_where_the_driver_stores_it_and_is_kept_in_the_setup_elsewhere() {
    // 0.5 rad are 5215 of a turn's 65536 counts.
    let frames = [
        hex("83 00 14 00 5F 14 00 00"),
        b"830014005F140000".into(),
        hex("01 1D 00"),
        b"t1011B1\r".into(),
    ];
    for (index, kind) in KINDS.into_iter().enumerate() {
        let mut rig = leg(kind, 1);
        let memory = rig.memory();
        tell(&mut rig, 1, Verb::Zero, 3000);
        match frames.get(index) {
            Some(frame) => assert!(was_zeroed(&rig, Zero::InDriver) && count_of(&rig, frame) == 1),
            None => assert!(was_zeroed(&rig, Zero::InSetup) && rig.memory() == memory),
        }
        assert!(!rig.notices.iter().any(Notice::ends_writes), "one event makes one message");
        assert_near(kind, reading(&rig, 1).unwrap(), 0.0);
        rig.turn_by_hand(1, 0.7);
        assert_near(kind, reading(&rig, 1).unwrap(), 0.7);
    }
}

#[test]
fn a_zero_that_the_position_does_not_bear_out_is_undone_and_kept_in_the_setup() {
    let mut rig = leg(GIM, 1);
    rig.adopt(Quirk::IgnoresZero);
    tell(&mut rig, 1, Verb::Zero, 3000);
    assert!(was_zeroed(&rig, Zero::InSetup));
    assert_eq!((count_of(&rig, &hex("83 00 14")), zero_item(&rig)), (2, Some(0.0)));
    assert_near(GIM, joint(&rig, 1).placement.offset, 0.5);
    assert_near(GIM, reading(&rig, 1).unwrap(), 0.0);
}

#[test]
fn a_zero_that_cannot_be_read_back_leaves_the_joint_without_its_pose() {
    for kind in [GIM, GDZ] {
        let mut rig = leg(kind, 1);
        set_up(&mut rig, 1, false);
        rig.turn_by_hand(1, 0.3);
        tell(&mut rig, 1, Verb::Zero, 1);
        rig.provoke(Mishap::BrokenCable, true);
        rig.run(2000);
        rig.provoke(Mishap::BrokenCable, false);
        rig.run(4000);
        assert!(rig.notices.contains(&Notice::Joint(actuator::Notice::ZeroUnproven)), "{kind:?}");
        rig.assert_refused(to(1, Verb::arm(Channel::Position)), Refusal::ZeroVoid);
    }
}

#[test]
fn a_joint_that_is_let_go_during_the_proof_gets_no_zero_where_it_falls() {
    for kind in [GIM, GDZ] {
        let mut rig = leg(kind, 1);
        set_up(&mut rig, 1, false);
        rig.turn_by_hand(1, 0.3);
        tell(&mut rig, 1, Verb::Zero, 2);
        assert!(joint(&rig, 1).is_zeroing, "{kind:?}");
        rig.turn_within(1, -0.6, 0.05);
        rig.run(4000);
        assert_eq!(joint(&rig, 1).placement.zero, Zero::Void, "{kind:?}");
    }
}

#[test]
fn a_joint_is_not_zeroed_or_placed_while_it_is_armed() {
    for kind in KINDS {
        let mut rig = leg(kind, 1);
        tell(&mut rig, 1, Verb::arm(Channel::Position), 1500);
        for verb in [Verb::Zero, Verb::Place(Placement::default()), Verb::ConfirmPose(0.0)] {
            rig.assert_refused(to(1, verb), Refusal::WhileArmed);
        }
    }
}

#[test]
fn targets_and_readings_count_from_the_zero_in_the_joints_direction() {
    for kind in KINDS {
        let mut rig = leg(kind, 1);
        rig.adopt(Quirk::IgnoresZero);
        rig.turn_by_hand(1, 1.5);
        set_up(&mut rig, 1, true);
        rig.turn_by_hand(1, 0.25);
        assert_near(kind, reading(&rig, 1).unwrap(), -0.25);
        tell(&mut rig, 1, Verb::arm(Channel::Position), 1500);
        assert_near(kind, shaft(&mut rig, 1), 2.25);
        assert_near(kind, joint(&rig, 1).driving.unwrap().target.unwrap(), -0.25);

        let approach = Approach::Within(Duration::from_secs(1));
        tell(&mut rig, 1, Verb::Set { channel: Channel::Position, value: 0.8, approach }, 500);
        assert!(rig.shaft(1).speed < -5.0 && rig.value(Reading::Speed) > 5.0, "{kind:?}");
        rig.run(1500);
        assert_near(kind, shaft(&mut rig, 1), 1.2);
        assert_near(kind, reading(&rig, 1).unwrap(), 0.8);
        let positions = rig.samples.iter().rev().take(300).flat_map(|sample| &sample.values);
        let mut positions = positions.filter(|(reading, _)| *reading == Reading::Position);
        assert!(positions.all(|(_, value)| (-0.27..0.82).contains(&value.unwrap())), "{kind:?}");
    }
}

#[test]
fn what_could_lead_beyond_the_lowest_or_highest_position_is_refused_before_anything_moves() {
    for kind in KINDS {
        let mut rig = leg(kind, 1);
        set_up(&mut rig, 1, false);
        rig.assert_refused(to(1, Verb::arm(Channel::Speed)), Refusal::OnlyPosition);
        let calibration = match kind.0 {
            Family::Gim => to(1, gim::Action::Calibrate(gim::Calibration::Encoder)),
            _ => to(1, geared::Action::Order(geared::Order::Calibrate)),
        };
        if kind != Kind(Family::Gdz, Via::Slcan) {
            rig.assert_refused(calibration, Refusal::OnlyPosition);
        }
        tell(&mut rig, 1, Verb::arm(Channel::Position), 1500);
        rig.assert_refused(to(1, Verb::Switch(Channel::Speed)), Refusal::OnlyPosition);
        let range = Refusal::OutOfRange(OutOfRange { min: -1.0, max: 1.0 });
        rig.assert_refused(to(1, Verb::set(Channel::Position, 1.01)), range);
        let plan = assignment(&rig, 1, Channel::Position, &[(0.0, 0.0), (1.0, 0.9), (2.0, -1.01)]);
        rig.intend(Intent::StartRun(vec![plan]));
        assert!(rig.fastest(1, 1000) < 0.1, "{kind:?}");
        assert!(rig.notices.contains(&Notice::Refused(Refusal::BeyondLimit)));
    }
}

#[test]
fn a_lowest_position_must_lie_below_the_highest() {
    let mut rig = leg(GIM, 1);
    let crossed = Placement { lowest: Some(0.2), highest: Some(0.1), ..Placement::default() };
    rig.assert_refused(to(1, Verb::Place(crossed)), Refusal::LimitsCrossed);
    let range = Placement { lowest: Some(-0.2), highest: Some(0.9), ..crossed }.directed(true);
    assert_eq!(range.bounds(), [-0.9, 0.2]);
}

#[test]
fn a_driver_that_may_have_lost_its_turns_has_no_position_until_the_pose_is_confirmed() {
    for kind in [GDZ, Kind(Family::Gdz, Via::Slcan), ODRIVE] {
        let mut rig = leg(kind, 1);
        set_up(&mut rig, 1, false);
        rig.turn_by_hand(1, 0.9);
        restart(&mut rig);
        assert_eq!(reading(&rig, 1), Err(Absence::PoseUnknown), "{kind:?}");
        rig.assert_refused(to(1, Verb::arm(Channel::Position)), Refusal::PoseUnknown);
        let turns = (joint(&rig, 1).resting_position.unwrap() - 0.9) / FRAC_PI_4;
        assert!(turns.abs() > 0.9, "{kind:?} has lost no turn");

        // By eye, the user is 9° off.
        tell(&mut rig, 1, Verb::ConfirmPose(0.75), 300);
        assert_near(kind, reading(&rig, 1).unwrap(), 0.9);
        tell(&mut rig, 1, Verb::arm(Channel::Position), 1500);
        tell(&mut rig, 1, Verb::set(Channel::Position, 0.0), 1500);
        assert_near(kind, shaft(&mut rig, 1), 0.5);
    }
}

#[test]
fn a_setup_from_an_earlier_day_needs_the_pose_unless_the_driver_stores_a_likely_one() {
    let placement = |offset| Placement {
        zero: Zero::InSetup,
        offset,
        lowest: Some(-1.0),
        highest: Some(1.0),
        ..Placement::default()
    };
    for (kind, offset, is_lost) in [(GDZ, 0.4, true), (GIM, 0.4, false), (GIM, 0.4 + TAU, true)] {
        let mut rig = leg(kind, 1);
        tell(&mut rig, 1, Verb::Place(placement(offset)), 300);
        assert_eq!(joint(&rig, 1).has_lost_pose, is_lost, "{kind:?} at {offset}");
        tell(&mut rig, 1, Verb::ConfirmPose(0.0), 300);
        assert_near(kind, reading(&rig, 1).unwrap(), 0.1);
    }
}

#[test]
fn after_the_zero_item_is_written_by_hand_only_a_new_zero_helps() {
    let mut rig = leg(GIM, 1);
    set_up(&mut rig, 1, false);
    let setting = gim::Setting::new(gim::Item::ZeroPosition, 4000.0).unwrap();
    rig.command(to(1, gim::Action::Write(vec![setting])));
    rig.run(2000);
    assert_eq!(reading(&rig, 1), Err(Absence::PoseUnknown));
    for verb in [Verb::ConfirmPose(0.0), Verb::arm(Channel::Position)] {
        rig.assert_refused(to(1, verb), Refusal::ZeroVoid);
    }
    tell(&mut rig, 1, Verb::Zero, 3000);
    assert_near(GIM, reading(&rig, 1).unwrap(), 0.0);
}

#[test]
fn a_zero_holds_only_for_the_settings_with_which_it_was_set() {
    for (kind, settings) in [(GIM, [Some(5215), Some(10), None]), (GDZ, [Some(0); 3])] {
        let mut rig = leg(kind, 1);
        set_up(&mut rig, 1, false);
        let own = joint(&rig, 1).placement;
        assert_eq!(own.holds_for.0, settings, "{kind:?}");

        // As on a later day, after another program has written to the driver.
        let mut stale = own;
        stale.holds_for.0[1] = Some(9);
        tell(&mut rig, 1, Verb::Place(stale), 300);
        assert_eq!(reading(&rig, 1), Err(Absence::PoseUnknown), "{kind:?}");
        for verb in [Verb::ConfirmPose(0.0), Verb::arm(Channel::Position)] {
            rig.assert_refused(to(1, verb), Refusal::ZeroVoid);
        }
        tell(&mut rig, 1, Verb::Place(own), 300);
        assert_near(kind, reading(&rig, 1).unwrap(), 0.0);
    }
}

#[test]
fn a_gds_cannot_be_armed_before_its_zero_position_is_compared() {
    let (simulator, profile) = GIM.bus(1, Duration::ZERO);
    let mut rig = Rig::with(simulator, profile);
    rig.line = Box::new(|_, reply| vec![(16, reply)]);
    let holds_for = actuator::Reckoning([Some(3000), Some(10), None]);
    let stale = Placement { zero: Zero::InDriver, holds_for, ..Placement::default() };
    rig.command(to(1, Verb::Place(stale)));
    for _ in 0..3000 {
        tell(&mut rig, 1, Verb::arm(Channel::Position), 1);
        assert!(!rig.shaft(1).is_driven);
    }
    rig.assert_refused(to(1, Verb::arm(Channel::Position)), Refusal::ZeroVoid);
}

#[test]
fn a_restart_between_two_slow_polls_shows_as_a_leap() {
    for kind in [GDZ, ODRIVE] {
        let mut rig = leg(kind, 1);
        set_up(&mut rig, 1, false);
        rig.turn_by_hand(1, 0.9);
        let rate = Rate::per_second(1.0).unwrap();
        rig.intend(Intent::Configure(rig.port, Profile { rate, ..rig.profile }));
        rig.run(3000);
        assert!(!joint(&rig, 1).has_lost_pose, "{kind:?}");
        rig.provoke(Mishap::Restart, true);
        rig.run(6000);
        assert!(joint(&rig, 1).has_lost_pose, "{kind:?}");
    }
}

#[test]
fn every_kind_of_driver_is_renumbered_by_one_command_and_the_next_is_found_at_its_id() {
    for kind in KINDS {
        let mut rig = leg(kind, 1);
        for id in [2, 3] {
            rig.command(kind.0.renumbering(1, id).unwrap());
            rig.run(8000);
            rig.plug_in(1);
            rig.run(1500);
            rig.command(Command::Find(vec![1]));
            rig.run(3000);
        }
        let found = rig.report().controllers.iter().map(|it| (it.address, it.presence));
        assert!(found.eq([1, 2, 3].map(|id| (id, Presence::Answering))), "{kind:?}");
    }
}

#[test]
fn a_short_loss_of_power_right_after_a_stop_or_before_the_start_shows_as_a_leap() {
    let arm = || Verb::arm(Channel::Position);
    for kind in [GDZ, Kind(Family::Gdz, Via::Slcan), ODRIVE] {
        for (before, during) in [(arm(), Verb::Stop), (Verb::Stop, arm())] {
            let mut rig = leg(kind, 1);
            set_up(&mut rig, 1, false);
            rig.turn_by_hand(1, 0.9);
            rig.run(1000);
            tell(&mut rig, 1, before, 1500);
            rig.provoke(Mishap::PowerLoss, true);
            tell(&mut rig, 1, during, 150);
            rig.provoke(Mishap::PowerLoss, false);
            rig.run(3000);
            assert!(joint(&rig, 1).has_lost_pose && !rig.shaft(1).is_driven, "{kind:?}");
        }
    }
}

#[test]
fn turns_that_are_lost_while_driven_are_noticed_also_if_a_limit_stops_the_joint_first() {
    for millis in (20..400).step_by(20) {
        let mut rig = leg(ODRIVE, 1);
        rig.turn_by_hand(1, 4.0);
        rig.run(1000);
        set_up(&mut rig, 1, false);
        tell(&mut rig, 1, Verb::arm(Channel::Position), 1500);
        rig.provoke(Mishap::PowerLoss, true);
        rig.run(millis);
        rig.provoke(Mishap::PowerLoss, false);
        rig.run(3000);
        assert!(joint(&rig, 1).has_lost_pose, "after {millis} ms");
    }
}
