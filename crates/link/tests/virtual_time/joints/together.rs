//! Runs of several controllers on one clock.

use motorbench_link::run::EndReason;
use motorbench_sim::Model;

use super::*;
use crate::geared::can_frame;

const SWING: &[(f64, f64)] = &[(0.0, 0.0), (1.0, 0.8), (3.0, -0.8), (5.0, 0.8), (6.0, 0.0)];

fn armed_leg(kind: Kind, count: u16) -> Rig {
    let mut rig = leg(kind, count);
    (1..=count).for_each(|id| set_up(&mut rig, id, id == 2));
    (1..=count).for_each(|id| rig.command(to(id, Verb::arm(Channel::Position))));
    rig.run(2000);
    rig.notices.clear();
    rig
}

fn swings(rig: &Rig, count: u16) -> Vec<Assignment> {
    (1..=count).map(|id| assignment(rig, id, Channel::Position, SWING)).collect()
}

fn endings(rig: &Rig) -> Vec<EndReason> {
    let ending = |notice: &Notice| match notice {
        Notice::RunEnded(ending) => Some(ending.clone()),
        _ => None,
    };
    rig.notices.iter().filter_map(ending).collect()
}

fn drives(rig: &Rig) -> Vec<DriveState> {
    rig.report().controllers.iter().map(|state| state.drive).collect()
}

#[test]
fn joints_go_gently_to_their_first_pose_and_then_follow_on_one_clock() {
    for kind in KINDS {
        let mut rig = armed_leg(kind, 3);
        let plans =
            [0.9, -0.6, 0.0].map(|pose| [(0.0, pose), (2.0, pose - 0.4), (3.0, pose - 0.4)]);
        let assign = |(id, rows): (_, &[_; 3])| assignment(&rig, id, Channel::Position, rows);
        rig.intend(Intent::StartRun((1..).zip(&plans).map(assign).collect()));
        // The speed limit would allow 60 rpm.
        assert!(rig.fastest(1, 1400) < 16.0, "{kind:?}");
        assert_eq!(rig.notices, vec![Notice::LeadingIn { millis: 1425 }; 3]);
        assert!((shaft(&mut rig, 1) - 1.4).abs() < 0.03 && (shaft(&mut rig, 2) - 1.1).abs() < 0.03);
        rig.run(1025);
        for (id, expected) in [(1, 1.2), (2, 1.3), (3, 0.3)] {
            assert!((shaft(&mut rig, id) - expected).abs() < 0.04, "{kind:?}, joint {id}");
        }
        rig.run(2100);
        assert_eq!(endings(&rig), vec![EndReason::Completed; 3], "{kind:?}");
        assert_eq!(drives(&rig), [DriveState::Armed; 3]);
    }
}

#[test]
fn if_one_joint_cannot_start_none_does() {
    let mut rig = armed_leg(GIM, 2);
    let (simulator, profile) = GDZ.bus(1, rig.now);
    let mut assignments = swings(&rig, 2);
    rig.open(simulator, profile);
    take_on(&mut rig, 1);
    assignments.extend(swings(&rig, 1));
    rig.intend(Intent::StartRun(assignments));
    assert!(rig.on(0).fastest(1, 1000) < 0.1);
    assert!(rig.on(1).notices.contains(&Notice::Refused(Refusal::NotArmed)));
}

#[test]
fn when_a_joint_fails_the_run_ends_on_all_ports_and_the_others_hold() {
    let failures = [Mishap::BlockedShaft, Mishap::ShortCircuit, Mishap::Restart];
    for (kind, mishap) in KINDS.into_iter().flat_map(|kind| failures.map(|it| (kind, it))) {
        let mut rig = armed_leg(kind, 2);
        let mut assignments = swings(&rig, 2);
        let (simulator, profile) = GIM.bus(1, rig.now);
        rig.open(simulator, profile);
        take_on(&mut rig, 1);
        set_up(&mut rig, 1, false);
        tell(&mut rig, 1, Verb::arm(Channel::Position), 1000);
        rig.provoke(Mishap::HangingLoad, true);
        assignments.extend(swings(&rig, 1));
        rig.intend(Intent::StartRun(assignments));
        rig.run(700);
        rig.on(0).provoke(mishap, true);
        rig.run(3500);

        let case = format!("{kind:?}, {mishap:?}: {:?}", rig.notices);
        assert!(
            matches!(&endings(&rig)[..], [own, EndReason::WithOthers] if *own != EndReason::WithOthers),
            "{case}"
        );
        assert!(
            drives(&rig)[0] != DriveState::Armed && drives(&rig)[1] == DriveState::Armed,
            "{case}"
        );
        assert!(rig.fastest(2, 500) < 0.1, "{case}");
        assert_eq!(endings(rig.on(1)), [EndReason::WithOthers], "{case}");
        assert!(rig.fastest(1, 500) < 0.1, "the load falls: {case}");

        rig.intend(Intent::StopAll);
        assert!(
            rig.fastest(1, 500) > 10.0 && drives(rig.on(0))[1] == DriveState::Stopped,
            "{case}"
        );
    }
}

#[test]
fn a_failure_stops_what_turns_outside_the_run_and_leaves_a_position_held() {
    let mut rig = leg(GIM, 3);
    for (id, channel) in [(1, Channel::Speed), (2, Channel::Speed), (3, Channel::Position)] {
        tell(&mut rig, id, Verb::arm(channel), 500);
    }
    let plan = assignment(&rig, 1, Channel::Speed, &[(0.0, 30.0), (9.0, 30.0)]);
    rig.intend(Intent::StartRun(vec![plan]));
    rig.provoke(Mishap::ShortCircuit, true);
    rig.run(1000);
    assert_eq!(drives(&rig), [DriveState::Stopped, DriveState::Stopped, DriveState::Armed]);
}

#[test]
fn two_slss_start_together_and_end_together() {
    let mut rig = crate::runs::sls();
    let rows = [(0.0, 1000.0), (0.2, 1000.0), (0.2, 1500.0), (5.0, 1500.0)];
    let mut assignments = vec![assignment(&rig, 0, Channel::Signal, &rows)];
    rig.add_port(Model::Sls, rig.profile);
    rig.run(1007);
    rig.command(crate::sls::arm());
    rig.run(500);
    assignments.push(assignment(&rig, 0, Channel::Signal, &rows));
    rig.intend(Intent::StartRun(assignments));
    rig.run(1000);
    let throttle = crate::rig::hex(crate::sls::THROTTLE);
    let [first, second] = [0, 1]
        .map(|port| rig.on(port).sent.iter().find(|(_, frame)| *frame == throttle).unwrap().0);
    assert!(first.abs_diff(second) < Duration::from_millis(10), "{first:?}, {second:?}");

    rig.intend(Intent::EndRun(rig.port));
    rig.run(100);
    assert_eq!(
        [0, 1].map(|port| endings(rig.on(port))),
        [[EndReason::ByUser], [EndReason::ByUser]]
    );
}

#[test]
fn a_row_of_spc2200s_follows_plans_of_different_lengths() {
    let mut rig = crate::spc2200::watching(Model::Spc2200);
    rig.command(Command::Find(vec![1, 5]));
    rig.run(1900);
    [0, 1, 5].into_iter().for_each(|id| tell(&mut rig, id, Verb::arm(Channel::Step), 200));
    let plans = [(0, 20.0, 4.0), (1, 30.0, 4.0), (5, 10.0, 1.0)].map(|(id, step, seconds)| {
        assignment(&rig, id, Channel::Step, &[(0.0, step), (seconds, step)])
    });
    rig.intend(Intent::StartRun(plans.into()));
    rig.run(3900);
    assert_eq!([0, 1, 5].map(|id| rig.shaft(id).speed.round()), [20.0, 30.0, 0.0]);
    assert_eq!(endings(&rig), []);
    rig.run(300);
    assert_eq!(endings(&rig), vec![EndReason::Completed; 3]);
}

/// The ID that a frame gives a position target, if it does.
fn target_for(kind: Kind, frame: &[u8]) -> Option<Address> {
    match (kind, can_frame(frame).filter(|_| kind.1 == Via::Slcan)) {
        (GIM, _) => (frame[4] == 0x95).then_some(frame[0].into()),
        (GDZ, _) => (frame[3] == 0x22).then_some(frame[2].into()),
        (ODRIVE, Some((id, _))) => (id & 31 == 0x0C).then_some(id >> 5),
        (_, frame) => {
            frame.filter(|(_, data)| [0x95, 0xC2].contains(&data[0])).map(|it| it.0 & 255)
        }
    }
}

#[test]
fn the_targets_of_one_moment_go_out_back_to_back_and_leave_turns_for_the_speeds() {
    for (kind, latency) in KINDS.into_iter().flat_map(|kind| [(kind, 0), (kind, 16)]) {
        let mut rig = armed_leg(kind, 4);
        rig.line = Box::new(move |_, reply| vec![(latency, reply)]);
        rig.intend(Intent::StartRun(swings(&rig, 4)));
        rig.run(1200);
        rig.samples.clear();
        let targets = Vec::from_iter(rig.frames_during(1500).iter().map(|it| target_for(kind, it)));
        let volleys = Vec::from_iter(targets.split(Option::is_none).filter(|it| !it.is_empty()));
        let whole =
            volleys.iter().filter(|it| it.chunks(4).all(|it| it == [1, 2, 3, 4].map(Some))).count();
        assert!(whole >= 5 && whole * 10 >= volleys.len() * 8, "{kind:?}, {latency}: {volleys:?}");
        let has_speed =
            |it: &&Sample| it.address == 4 && it.values.iter().any(|it| it.0 == Reading::Speed);
        assert!(rig.samples.iter().filter(has_speed).count() >= 6, "{kind:?}, {latency}");
        if kind == ODRIVE {
            assert_eq!(targets.iter().filter(|it| **it == Some(4)).count(), 150);
        }
    }
}

#[test]
fn on_a_slow_line_the_joints_of_a_run_are_read_although_others_wait_too() {
    for (kind, moving) in KINDS.into_iter().flat_map(|kind| [1, 2, 4].map(|count| (kind, count))) {
        let mut rig = armed_leg(kind, 4);
        rig.line = Box::new(move |_, reply| vec![(16, reply)]);
        rig.intend(Intent::StartRun(swings(&rig, moving)));
        rig.run(1200);
        rig.samples.clear();
        rig.run(4000);
        for id in 1..=4 {
            let has_position = |it: &&Sample| {
                it.address == id && it.values.iter().any(|it| it.0 == Reading::Position)
            };
            let count = rig.samples.iter().filter(has_position).count();
            assert!(count >= 6, "{kind:?}, {moving} moving: joint {id} has {count}");
        }
    }
}
