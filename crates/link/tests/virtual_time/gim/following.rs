//! Whether the shaft does what a run plans.

use motorbench_link::run::{Channel, EndReason, Plan, Point};

use super::*;
use crate::runs::start;

/// The shaft starts at 0.5 rad.
const RAMP: &[(f64, f64)] = &[(0.0, 0.5), (3.0, 3.5)];

/// The shaft's greatest distance from the plan after `from` seconds, and its highest speed.
fn follow(rig: &mut Rig, rows: &[(f64, f64)], from: f64) -> (f64, f64) {
    let points = rows.iter().map(|&(seconds, value)| Point { seconds, value });
    let plan = Plan::new(Channel::Position, points.collect()).unwrap();
    let began = start(rig, Channel::Position, rows);
    let (mut lag, mut speed) = (0.0_f64, 0.0_f64);
    for _ in 0..(plan.seconds() * 100.0) as usize + 100 {
        rig.run(10);
        let (seconds, shaft) = ((rig.now - began).as_secs_f64(), rig.shaft(1));
        if seconds >= from {
            lag = lag.max((shaft.position.unwrap() - plan.value_at(seconds).unwrap()).abs());
        }
        speed = speed.max(shaft.speed.abs());
    }
    assert!(rig.notices.contains(&Notice::RunEnded(EndReason::Completed)), "{:?}", rig.notices);
    (lag, speed)
}

#[test]
fn a_position_ramp_is_followed_under_either_reading_of_duration() {
    for moves_evenly in [false, true] {
        for latency in [0, 16] {
            let mut rig = armed(Mode::Position);
            if moves_evenly {
                rig.adopt(Quirk::EvenMoves);
            }
            rig.line = Box::new(move |_, reply| vec![(latency, reply)]);
            let (lag, _) = follow(&mut rig, RAMP, 0.0);
            println!("even moves {moves_evenly}, {latency} ms latency: {lag:.3} rad behind");
            assert!(lag < 0.25, "{lag} rad");
            assert!((rig.shaft(1).position.unwrap() - 3.5).abs() < 0.005);
        }
    }
}

#[test]
fn a_ramp_that_follows_a_jump_does_not_cut_it_short() {
    let mut rig = armed(Mode::Position);
    let (lag, speed) = follow(&mut rig, &[(0.0, 0.5), (0.0, 3.5), (6.0, -2.5)], 2.0);
    assert!(lag < 0.25 && speed < 66.0, "{lag} rad, {speed} rpm");
}

#[test]
fn a_ramp_does_not_leap_after_a_break_in_the_cable() {
    let mut rig = armed(Mode::Position);
    start(&mut rig, Channel::Position, &[(0.0, 0.5), (1.0, 3.5), (3.0, 3.5)]);
    rig.run(200);
    rig.provoke(Mishap::BrokenCable, true);
    rig.run(400);
    rig.provoke(Mishap::BrokenCable, false);
    for _ in 0..200 {
        rig.run(5);
        assert!(rig.shaft(1).speed < 72.0, "{} rpm", rig.shaft(1).speed);
    }
    assert!((rig.shaft(1).position.unwrap() - 3.5).abs() < 0.01);
}

#[test]
fn a_slow_jump_is_no_reason_to_end_a_run() {
    let mut rig = armed(Mode::Position);
    rig.command(to(1, Verb::Limit(Limit::Speed(5.0))));
    let (lag, _) = follow(&mut rig, &[(0.0, 0.5), (0.0, 3.5), (14.0, 3.5)], 12.0);
    assert!(lag < 0.01);
}

#[test]
fn a_run_whose_shaft_is_blocked_ends_and_does_not_spring_forward() {
    let cases = [
        (Mode::Position, Channel::Position, RAMP),
        (Mode::Speed, Channel::Speed, &[(0.0, 30.0), (9.0, 30.0)]),
    ];
    for (mode, channel, rows) in cases {
        let mut rig = armed(mode);
        start(&mut rig, channel, rows);
        rig.run(500);
        rig.provoke(Mishap::BlockedShaft, true);
        rig.run(2000);
        assert_eq!(rig.report().running, []);
        assert_eq!(rig.controller().stop_reason, Some(StopReason::NotFollowing));
        let blocked_at = rig.shaft(1).position.unwrap();
        rig.provoke(Mishap::BlockedShaft, false);
        rig.run(2000);
        assert!((rig.shaft(1).position.unwrap() - blocked_at).abs() < 0.01);
    }
}

#[test]
fn a_blocked_shaft_ends_a_run_whose_plan_keeps_coming_back_to_it() {
    let swings = |middle: f64, height: f64| -> Vec<_> {
        let row = |step: u8| (f64::from(step) / 2.0, [0.0, 1.0, 0.0, -1.0][usize::from(step % 4)]);
        (0..20).map(row).map(|(seconds, side)| (seconds, middle + side * height)).collect()
    };
    let cases = [
        (Mode::Position, Channel::Position, swings(0.5, 0.6)),
        (Mode::Speed, Channel::Speed, swings(0.0, 50.0)),
    ];
    for (mode, channel, rows) in cases {
        for is_blocked in [false, true] {
            let mut rig = armed(mode);
            rig.provoke(Mishap::BlockedShaft, is_blocked);
            start(&mut rig, channel, &rows);
            rig.run(if is_blocked { 2000 } else { 10_000 });
            let reason = is_blocked.then_some(StopReason::NotFollowing);
            assert_eq!((rig.report().running.len(), rig.controller().stop_reason), (0, reason));
        }
    }
}

fn is_complete(rig: &Rig) -> bool {
    rig.notices.contains(&Notice::RunEnded(EndReason::Completed))
}

#[test]
fn a_shaft_that_is_blocked_throughout_fails_however_little_the_run_asks() {
    let cases: [(_, _, &[_]); 6] = [
        (Mode::Speed, Channel::Speed, &[(0.0, 10.0), (3.0, 10.0)]),
        (Mode::Speed, Channel::Speed, &[(0.0, -2.0), (3.0, -2.0)]),
        (Mode::Speed, Channel::Speed, &[(0.0, 10.0), (0.6, 10.0)]),
        (Mode::Speed, Channel::Speed, &[(0.0, 10.0), (0.7, 10.0), (0.7, 0.0), (1.5, 0.0)]),
        (Mode::Position, Channel::Position, &[(0.0, 0.6), (2.0, 0.6)]),
        (Mode::Position, Channel::Position, &[(0.0, 1.5), (0.5, 1.5), (0.5, 0.5), (1.0, 0.5)]),
    ];
    for (mode, channel, rows) in cases {
        for is_blocked in [false, true] {
            let mut rig = armed(mode);
            rig.provoke(Mishap::BlockedShaft, is_blocked);
            start(&mut rig, channel, rows);
            rig.run(4000);
            assert_eq!(is_complete(&rig), !is_blocked, "{rows:?}: {:?}", rig.notices);
        }
    }
}

#[test]
fn a_motor_that_loses_its_power_shortly_before_the_end_fails() {
    // A driver whose Iq has no noise gives only its shaft away.
    for (channel, value, millis, has_noise) in [
        (Channel::Speed, 10.0, 900, false),
        (Channel::Speed, 30.0, 900, false),
        (Channel::Speed, 30.0, 300, false),
        (Channel::Speed, 30.0, 200, true),
        (Channel::Torque, 0.3, 900, true),
    ] {
        let mut rig = armed(Mode::of(channel).unwrap());
        if !has_noise {
            rig.line = tampering("B4 09", |reply| reply[4..].fill(0));
        }
        start(&mut rig, channel, &[(0.0, value), (3.0, value)]);
        rig.run(3000 - millis);
        rig.script(&hex(&format!("01 00 08 09 {STOP_MOTOR}")));
        rig.run(2000);
        let reason = if has_noise { StopReason::Restarted } else { StopReason::NotFollowing };
        assert!(!is_complete(&rig), "{value}, {millis} ms");
        assert_eq!(rig.controller().stop_reason, Some(reason));
    }
}

#[test]
fn noise_on_the_speed_does_not_hide_a_blocked_shaft() {
    for seed in 0..10 {
        let mut rig = armed(Mode::Speed);
        let mut random = fastrand::Rng::with_seed(seed);
        rig.line = tampering("B4 14", move |reply| {
            reply[4..].copy_from_slice(&(4.0 * random.f32() - 2.0).to_le_bytes())
        });
        start(&mut rig, Channel::Speed, &[(0.0, 5.0), (2.0, 5.0)]);
        rig.run(2100);
        assert!(!is_complete(&rig));
    }
}

#[test]
fn a_healthy_shaft_may_stick_at_the_slow_ends_of_a_ramp_or_run_behind_one() {
    let mut rig = armed(Mode::Speed);
    rig.line = tampering("B4 14", |reply| {
        if f32::from_le_bytes(reply[4..].try_into().unwrap()) < 3.0 {
            reply[4..].fill(0)
        }
    });
    start(&mut rig, Channel::Speed, &[(0.0, 0.0), (10.0, 10.0), (20.0, 0.0)]);
    rig.run(21_000);
    assert!(is_complete(&rig), "{:?}", rig.notices);

    let mut rig = armed(Mode::Position);
    act(&mut rig, Action::SetGain(Gain::PositionKp, 300), 100);
    follow(&mut rig, RAMP, 0.0);
}

#[test]
fn a_run_that_ends_just_after_a_jump_is_complete() {
    for millis in (0..600).step_by(50) {
        let mut rig = armed(Mode::Speed);
        let end = 1.001 + f64::from(millis) / 1000.0;
        start(&mut rig, Channel::Speed, &[(0.0, 50.0), (1.0, 50.0), (1.0, -50.0), (end, -50.0)]);
        rig.run(3000);
        assert!(is_complete(&rig), "{millis} ms");
    }
}
