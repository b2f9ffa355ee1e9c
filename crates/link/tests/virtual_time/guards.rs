use std::time::Duration;

use motorbench_link::actuator::Mode;
use motorbench_link::run::{Channel, EndReason};
use motorbench_link::*;
use motorbench_sim::{Mishap, Model};

use crate::rig::{PORT, Rig, hex, to};
use crate::runs::{gim, sls, spc2200, start};
use crate::sls::{IDLE, THROTTLE, arm, set_signal};

fn at_most(reading: Reading, limit: f64) -> Guard {
    Guard { address: None, reading, bound: Bound::Maximum, limit, hold_ms: 0, stops: true }
}

fn guard(rig: &mut Rig, guard: Guard) {
    rig.intend(Intent::Guard(rig.port, vec![guard]));
}

fn trips(rig: &Rig) -> Vec<Option<f64>> {
    let value = |notice: &Notice| {
        if let Notice::GuardTripped(trip) = notice { Some(trip.value) } else { None }
    };
    rig.notices.iter().filter_map(value).collect()
}

/// When the reading was first above the limit, and its value then.
fn first_above(rig: &Rig, reading: Reading, limit: f64) -> (Duration, f64) {
    let above = |sample: &Sample| {
        let value = sample.values.iter().find(|(name, _)| *name == reading)?.1.ok()?;
        (value > limit).then_some((sample.at.since(Instant::ORIGIN), value))
    };
    rig.samples.iter().find_map(above).unwrap()
}

#[test]
fn the_stop_is_the_next_frame_on_every_family() {
    let cases = [
        (sls(), Channel::Signal, 1500.0, Reading::Speed, 1000.0, IDLE),
        (spc2200(), Channel::Step, 80.0, Reading::Step, 10.0, "E6 7F 00 00 00 00 00 00 00 00 65"),
        (
            gim(Mode::Speed),
            Channel::Speed,
            50.0,
            Reading::Speed,
            20.0,
            "01 00 08 09 97 00 00 00 00 00 07 FF",
        ),
    ];
    for (mut rig, channel, value, reading, limit, stop) in cases {
        guard(&mut rig, at_most(reading, limit));
        start(&mut rig, channel, &[(0.0, value), (20.0, value)]);
        rig.run(10_000);
        let (at, value) = first_above(&rig, reading, limit);
        let (sent, frame) = rig.sent.iter().find(|(sent, _)| *sent >= at).unwrap();
        assert_eq!(((*sent - at).as_micros(), frame), (0, &hex(stop)));
        assert_eq!(trips(&rig), [Some(value)]);
        assert!(rig.notices.contains(&Notice::RunEnded(EndReason::Stopped)));
        assert_eq!(rig.controller().stop_reason, Some(StopReason::Guard));
    }
}

#[test]
fn a_later_stop_by_hand_is_sent_and_keeps_the_reason_of_the_first() {
    let cases = [
        (sls(), Reading::Speed, to(0, Verb::Stop)),
        (spc2200(), Reading::Step, to(0, Verb::Stop)),
        (gim(Mode::Speed), Reading::Speed, to(1, Verb::Stop)),
    ];
    for (mut rig, reading, stop) in cases {
        guard(&mut rig, at_most(reading, -10.0));
        rig.run(1000);
        for intent in [Intent::StopAll, Intent::Command(PORT, stop)] {
            rig.intend(intent);
            rig.run(1000);
            assert_eq!(rig.controller().drive, DriveState::Stopped);
            assert_eq!(rig.controller().stop_reason, Some(StopReason::Guard));
        }
        assert!(rig.notices.contains(&Notice::Stopping(StopReason::User)));
    }
}

#[test]
fn a_hold_time_lets_a_short_excess_pass_while_driving_by_hand() {
    let mut rig = sls();
    guard(&mut rig, Guard { hold_ms: 500, ..at_most(Reading::Signal, 1400.0) });
    for _ in 0..3 {
        rig.command(set_signal(1500));
        rig.run(450);
        rig.command(set_signal(1200));
        rig.run(100);
    }
    assert_eq!(trips(&rig), []);
    rig.samples.clear();
    rig.command(set_signal(1500));
    rig.run(1000);
    let (since, _) = first_above(&rig, Reading::Signal, 1400.0);
    let (stopped, _) =
        rig.sent.iter().find(|(at, frame)| *at > since && *frame == hex(IDLE)).unwrap();
    assert_eq!(((*stopped - since).as_millis(), trips(&rig)), (500, vec![Some(1500.0)]));
}

#[test]
fn a_reading_that_is_out_of_bounds_when_a_run_ends_trips_within_its_hold_time() {
    for (last, stops) in [(1500.0, true), (1500.0, false), (1300.0, true)] {
        let mut rig = sls();
        guard(&mut rig, Guard { hold_ms: 1000, stops, ..at_most(Reading::Signal, 1400.0) });
        let rows = [(0.0, 1500.0), (0.5, 1500.0), (0.5, 1300.0), (2.0, 1300.0), (2.0, last)];
        start(&mut rig, Channel::Signal, &[&rows[..], &[(2.5, last)]].concat());
        rig.run(5000);
        let is_beyond = last > 1400.0;
        assert_eq!(trips(&rig), Vec::from_iter(is_beyond.then_some(Some(last))));
        let is_complete = rig.notices.contains(&Notice::RunEnded(EndReason::Completed));
        assert_eq!(is_complete, !(is_beyond && stops));
    }
}

#[test]
fn a_warning_comes_once_for_each_excess_and_stops_nothing() {
    let mut rig = sls();
    guard(&mut rig, Guard { stops: false, ..at_most(Reading::Signal, 1400.0) });
    for width in [1500, 1400, 1450] {
        rig.command(set_signal(width));
        rig.run(500);
    }
    assert_eq!(
        (trips(&rig), rig.controller().drive),
        (vec![Some(1500.0), Some(1450.0)], DriveState::Armed)
    );
}

#[test]
fn a_minimum_counts_its_hold_time_from_arming_and_trips_again_after_rearming() {
    let mut rig = sls();
    rig.intend(Intent::StopAll);
    guard(
        &mut rig,
        Guard { bound: Bound::Minimum, hold_ms: 1000, ..at_most(Reading::Speed, 500.0) },
    );
    for round in 0..2 {
        rig.run(5000);
        rig.command(arm());
        rig.run(950);
        assert_eq!(trips(&rig).len(), round);
        rig.run(100);
        assert_eq!(trips(&rig).len(), round + 1);
    }
}

#[test]
fn a_reading_without_a_number_trips_before_anything_moves() {
    let mut rig = sls();
    rig.intend(Intent::StopAll);
    rig.intend(Intent::Configure(PORT, Profile::new(Family::Sls)));
    guard(&mut rig, at_most(Reading::Voltage, 50.0));
    rig.run(200);
    assert_eq!(trips(&rig), []);
    rig.command(arm());
    rig.command(set_signal(1500));
    assert!(!rig.frames_during(500).contains(&hex(THROTTLE)));
    assert_eq!(trips(&rig), [None]);
}

#[test]
fn a_reading_that_goes_stale_trips_while_others_still_come() {
    let mut rig = gim(Mode::Speed);
    guard(&mut rig, at_most(Reading::Voltage, 100.0));
    let asked = rig.frames_during(1000).iter().filter(|frame| frame[4..6] == [0xB4, 0]).count();
    assert!(asked >= 45, "a guarded reading is read in every cycle, not {asked} times a second");
    rig.line = Box::new(|request, mut reply| {
        if request[4..6] == [0xB4, 0] {
            reply[8..].copy_from_slice(&f32::NAN.to_le_bytes());
        }
        vec![(0, reply)]
    });
    rig.run(380);
    assert_eq!(trips(&rig), []);
    rig.run(100);
    assert_eq!((trips(&rig), rig.controller().stop_reason), (vec![None], Some(StopReason::Guard)));
}

#[test]
fn a_guard_for_another_address_is_not_ours() {
    let mut rig = spc2200();
    guard(&mut rig, Guard { address: Some(5), ..at_most(Reading::Temperature, 0.0) });
    rig.run(3000);
    assert_eq!((trips(&rig), rig.controller().drive), (vec![], DriveState::Armed));
}

/// An SLS drives on the first port, and the second one's device is only watched.
fn coupled(model: Model, family: Family, watching: Guard) -> Rig {
    let mut rig = sls();
    rig.command(set_signal(1500));
    rig.add_port(model, Profile::new(family));
    rig.run(1000);
    guard(&mut rig, watching);
    rig.run(2000);
    assert_eq!(rig.on(0).controller().drive, DriveState::Armed);
    rig.on(1);
    rig
}

const FAMILIES: [(Model, Family); 4] = [
    (Model::Sls, Family::Sls),
    (Model::Slr, Family::Slr),
    (Model::Spc2200, Family::Spc2200),
    (Model::GimRs485, Family::Gim),
];

#[test]
fn a_guard_on_a_watched_machine_stops_the_one_that_drives_it() {
    for (model, family) in FAMILIES {
        let mut rig = coupled(model, family, at_most(Reading::Temperature, 50.0));
        rig.provoke(Mishap::Overheating, true);
        rig.run(4000);
        let (at, value) = first_above(&rig, Reading::Temperature, 50.0);
        assert_eq!(trips(&rig), [Some(value)]);
        let next = rig.on(0).sent.iter().find(|(sent, _)| *sent >= at).unwrap();
        assert_eq!(next.1, hex(IDLE));
        assert_eq!(rig.controller().stop_reason, Some(StopReason::Guard));

        rig.command(arm());
        rig.command(set_signal(1500));
        assert!(!rig.frames_during(500).contains(&hex(THROTTLE)), "it is still too hot");
    }
}

#[test]
fn a_guard_on_a_watched_machine_must_be_met_when_the_other_ones_run_ends() {
    let guard = Guard { hold_ms: 2000, ..at_most(Reading::Temperature, 50.0) };
    let mut rig = coupled(Model::Slr, Family::Slr, guard);
    rig.provoke(Mishap::BrokenSensor, true);
    start(rig.on(0), Channel::Signal, &[(0.0, 1500.0), (1.0, 1500.0)]);
    rig.run(1500);
    assert!(rig.notices.contains(&Notice::RunEnded(EndReason::Stopped)));
    assert_eq!(rig.controller().stop_reason, Some(StopReason::Guard));
}

#[test]
fn losing_a_guarded_controller_stops_all() {
    let losses: [fn(&mut Rig); 3] = [
        Rig::unplug,
        |rig| rig.provoke(Mishap::BrokenCable, true),
        |rig| rig.intend(Intent::Disconnect(rig.port)),
    ];
    for (model, family) in FAMILIES {
        for (lose, millis) in losses.into_iter().zip([30, 600, 30]) {
            for stops in [true, false] {
                let mut rig =
                    coupled(model, family, Guard { stops, ..at_most(Reading::Temperature, 50.0) });
                lose(&mut rig);
                rig.run(millis);
                assert_eq!(trips(&rig), [None]);
                assert_eq!(rig.on(0).controller().stop_reason, stops.then_some(StopReason::Guard));
            }
        }
    }
}

#[test]
fn unplugging_a_guarded_port_that_is_armed_stops_the_others() {
    let mut rig = coupled(Model::Sls, Family::Sls, at_most(Reading::Temperature, 50.0));
    rig.command(arm());
    rig.run(200);
    rig.unplug();
    assert_eq!(rig.on(0).frames_during(30)[0], hex(IDLE));
}

#[test]
fn a_guard_on_a_gims_torque_lets_it_be_armed() {
    let mut rig = gim(Mode::Speed);
    guard(&mut rig, at_most(Reading::Torque, 0.2));
    rig.intend(Intent::StopAll);
    rig.run(3000);
    rig.command(to(1, Verb::arm(Channel::Speed)));
    rig.run(1000);
    assert_eq!((trips(&rig), rig.controller().drive), (vec![], DriveState::Armed));
    rig.command(crate::gim::faster());
    rig.run(1000);
    assert_eq!(rig.controller().stop_reason, Some(StopReason::Guard));
}
