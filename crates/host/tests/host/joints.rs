//! Several controllers on one connection.

use motorbench_host::link::Refusal;
use motorbench_host::link::actuator::Placement;
use motorbench_host::link::run::EndReason;
use motorbench_host::{Channel, Error, ErrorKind, Outcome, Plan, Point, Reading};
use motorbench_sim::{Mishap, Model, Quirk};

use crate::bench::{Bench, eventually, millis};

const BOTH: [(u16, Channel); 2] = [(1, Channel::Position), (2, Channel::Position)];

fn ramp(seconds: f64, to: f64) -> Outcome {
    let points = vec![Point { seconds: 0.0, value: 0.0 }, Point { seconds, value: to }];
    Outcome::new(Plan::new(Channel::Position, points).unwrap(), 0.0, None)
}

#[test]
fn two_joints_are_armed_run_and_stopped_together() {
    let bench = Bench::new(Model::GimRs485);
    let mut connection = bench.open("device=gim");
    let mut leg = connection.arm_together(&BOTH).unwrap();
    let (mut hip, mut knee) = (ramp(3.0, 0.5), ramp(2.0, -0.25));
    leg.run_together(&mut [(1, &mut hip), (2, &mut knee)], |_, _| {}).unwrap();
    for (id, outcome, end) in [(1, hip, 0.5), (2, knee, -0.25)] {
        eventually(|| {
            leg.wait(millis(20)).unwrap();
            (leg.read_at(id, Reading::Position).unwrap() - end).abs() < 0.01
        });
        assert!((bench.shaft(id).position.unwrap() - end).abs() < 0.02);
        // A joint that stood still would be off by more than half its way.
        assert!(outcome.tracking().unwrap().rms_error < end.abs() / 2.0);
    }
    drop(leg);
    assert!(!bench.shaft(1).is_driven && !bench.shaft(2).is_driven);
}

#[test]
fn no_position_from_before_a_new_zero_or_direction_is_read() {
    let bench = Bench::new(Model::GimRs485);
    let mut connection = bench.open("device=gim");
    let before = connection.read(Reading::Position).unwrap();
    connection.place(Placement { is_reversed: true, ..Placement::default() }).unwrap();
    assert!(before > 0.1 && (connection.read(Reading::Position).unwrap() + before).abs() < 0.01);
    connection.zero().unwrap();
    assert!(connection.read(Reading::Position).unwrap().abs() < 0.01);
}

#[test]
fn a_joint_that_turns_on_after_its_stop_is_the_alarm_although_another_is_selected() {
    let bench = Bench::new(Model::GimRs485);
    bench.adopt(Quirk::IgnoresStops);
    let mut connection = bench.open("device=gim");
    let mut motor = connection.arm_together(&[(2, Channel::Speed)]).unwrap();
    motor.set_at(2, 30.0).unwrap();
    eventually(|| {
        motor.wait(millis(1)).is_ok() && motor.read_at(2, Reading::Speed).unwrap() > 29.0
    });
    assert_eq!(motor.stop().unwrap_err().kind(), ErrorKind::StopUnconfirmed);
}

#[test]
fn if_one_cannot_be_armed_none_stays_so() {
    let bench = Bench::new(Model::GimRs485);
    let mut connection = bench.open("device=gim");
    let absent = connection.arm_together(&[BOTH[0], (9, Channel::Position)]).err();
    assert_eq!(absent, Some(Error::NotFound(9)));
    connection.select(2).unwrap();
    connection.place(Placement { highest: Some(1.0), ..Placement::default() }).unwrap();
    let bounded = connection.arm_together(&[BOTH[0], (2, Channel::Speed)]).err();
    assert_eq!(bounded, Some(Error::Refused(Refusal::OnlyPosition)));
    assert!(!bench.shaft(1).is_driven);
}

#[test]
fn after_a_failure_the_other_joint_holds_for_as_long_as_the_handle_lives() {
    let bench = Bench::new(Model::GimRs485);
    let mut connection = bench.open("device=gim");
    let mut leg = connection.arm_together(&BOTH).unwrap();
    let (mut hip, mut knee) = (ramp(60.0, 1.0), ramp(60.0, 1.0));
    let outcomes = &mut [(1, &mut hip), (2, &mut knee)];
    leg.run_together(outcomes, |_, _| bench.provoke(Mishap::Overheating)).unwrap_err();
    assert_eq!(knee.ending, Some(EndReason::WithOthers));
    eventually(|| !bench.shaft(1).is_driven);
    assert!(bench.shaft(2).is_driven && leg.set_at(2, 0.5).is_err());
    leg.stop().unwrap();
    assert!(!bench.shaft(2).is_driven);
}
