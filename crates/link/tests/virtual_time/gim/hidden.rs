//! A hidden tab is no emergency, so a GIM keeps its power and its load.

use motorbench_link::run::Channel;
use motorbench_link::{Bound, Guard, Pause};

use super::*;
use crate::runs::start;

fn lifting(mode: Mode, value: f64) -> Rig {
    let mut rig = armed(mode);
    rig.provoke(Mishap::HangingLoad, true);
    let millis = if mode == Mode::Position { 5000 } else { 0 };
    act(&mut rig, target_within(mode, value, millis), 1500);
    assert!(rig.shaft(1).speed > 3.0, "{mode:?}: {:?}", rig.shaft(1));
    rig
}

fn holding() -> Rig {
    let mut rig = lifting(Mode::Speed, 30.0);
    rig.intend(Intent::SetHidden(true));
    rig.run(1000);
    rig
}

#[track_caller]
fn assert_holds(rig: &mut Rig) {
    let held = rig.shaft(1).position.unwrap();
    rig.run(3000);
    assert!((rig.shaft(1).position.unwrap() - held).abs() < 0.01, "{:?}", rig.notices);
    assert_eq!((rig.controller().drive, rig.report().running.len()), (DriveState::Armed, 0));
}

#[test]
fn a_gim_comes_to_rest_and_holds_its_load_in_every_mode() {
    for (mode, value) in [(Mode::Speed, 30.0), (Mode::Position, 3.5), (Mode::Torque, 0.8)] {
        let mut rig = lifting(mode, value);
        let before = rig.shaft(1).position.unwrap();
        rig.intend(Intent::SetHidden(true));
        assert!(!commands(rig.frames_during(1000)).contains(&hex(STOP_MOTOR)));
        assert!((rig.shaft(1).position.unwrap() - before).abs() < 0.5);
        assert_holds(&mut rig);
    }
}

#[test]
fn a_shaft_that_is_slow_to_settle_is_not_dropped() {
    let mut rig = lifting(Mode::Position, 3.5);
    // Its speed, in the reply to each command, stays at 9 rpm.
    rig.line = tampering("94", |reply| reply[5] = 0x81);
    rig.intend(Intent::SetHidden(true));
    rig.run(1000);
    assert_holds(&mut rig);
}

#[test]
fn a_position_that_is_held_already_is_left_alone() {
    let mut rig = armed(Mode::Position);
    rig.intend(Intent::SetHidden(true));
    assert!(commands(rig.frames_during(1000)).is_empty());
}

#[test]
fn it_takes_no_setpoint_until_the_user_is_back_and_nothing_resumes_by_itself() {
    let mut rig = armed(Mode::Speed);
    let rows = [(0.0, 30.0), (2.0, 30.0), (2.0, 40.0), (60.0, 40.0)];
    start(&mut rig, Channel::Speed, &rows);
    rig.run(1000);
    rig.intend(Intent::SetHidden(true));
    rig.run(1000);
    assert!(was_told(&rig, gim::Notice::Holding(Pause::Hidden)));
    rig.assert_refused(faster(), Refusal::Paused);
    start(&mut rig, Channel::Speed, &rows);
    assert_holds(&mut rig);
    rig.intend(Intent::SetHidden(false));
    assert_holds(&mut rig);
    rig.command(faster());
    rig.run(1000);
    assert!((rig.shaft(1).speed - 55.0).abs() < 1.0);
}

#[test]
fn stops_faults_limits_and_guards_still_cut_its_power() {
    let causes: [(fn(&mut Rig), _); 5] = [
        (|rig| rig.intend(Intent::StopAll), StopReason::User),
        (|rig| rig.command(to(1, Verb::Stop)), StopReason::Single),
        (|rig| rig.provoke(Mishap::ShortCircuit, true), StopReason::SwitchedOff),
        (|rig| rig.script(&hex("01 00 08 09 94 00 00 48 43 00 00 00")), StopReason::LimitBroken),
        (
            |rig| {
                let (reading, bound) = (Reading::Torque, Bound::Maximum);
                let guard =
                    Guard { address: None, reading, bound, limit: 0.3, hold_ms: 0, stops: true };
                rig.intend(Intent::Guard(PORT, vec![guard]));
            },
            StopReason::Guard,
        ),
    ];
    for (cause, reason) in causes {
        let mut rig = holding();
        cause(&mut rig);
        assert!(commands(rig.frames_during(500)).contains(&hex(STOP_MOTOR)), "{reason:?}");
        assert_eq!(rig.controller().stop_reason, Some(reason));
    }
}

#[test]
fn a_gim_turns_in_the_background_for_one_minute_at_a_time() {
    let mut rig = lifting(Mode::Speed, 30.0);
    rig.intend(Intent::KeepDrivingInBackground(true));
    for _ in 0..2 {
        rig.intend(Intent::SetHidden(false));
        rig.intend(Intent::SetHidden(true));
        rig.run(59_900);
        assert!((rig.shaft(1).speed - 30.0).abs() < 0.5);
    }
    rig.run(1000);
    assert!(was_told(&rig, gim::Notice::Holding(Pause::HiddenForLong)));
    assert_holds(&mut rig);
}
