//! RS485, whose payload has no checksum, with one bit flipped in a request or in a reply.

use motorbench_link::run::{Channel, EndReason};
use motorbench_link::{Bound, Guard};

use super::*;
use crate::rig::flipping;
use crate::runs::start;

/// Flips `bits` in byte `at` of the next `count` payloads that start with `start`.
fn flip(rig: &mut Rig, start: &str, (at, bits): (usize, u8), mut count: usize) {
    let start = hex(start);
    rig.outbound = Box::new(move |frame| {
        if count > 0 && frame[4..].starts_with(&start) {
            count -= 1;
            frame[4 + at] ^= bits;
        }
    });
}

fn times_of(rig: &Rig, start: &str) -> Vec<Duration> {
    let sent = rig.sent.iter().filter(|(_, frame)| frame[4..].starts_with(&hex(start)));
    sent.map(|(at, _)| *at).collect()
}

/// Each is a target, its bytes, and the flip that makes −30 rpm, 80° or −0.25 N·m of it.
const TARGETS: [(Mode, f64, &str, (usize, u8)); 3] = [
    (Mode::Speed, 30.0, "94 00 00 F0 41", (4, 0x80)),
    (Mode::Position, 0.349_065_85, "95 C2 B8 B2 3E", (4, 0x01)),
    (Mode::Torque, 0.25, "93 00 00 80 3E", (4, 0x80)),
];

fn reached(rig: &mut Rig, mode: Mode) -> f64 {
    match mode {
        Mode::Speed => rig.shaft(1).speed,
        Mode::Position => rig.shaft(1).position.unwrap(),
        Mode::Torque => rig.value(Reading::Torque),
    }
}

#[test]
fn a_target_that_the_readings_contradict_is_sent_again_within_half_a_second() {
    for (mode, value, bytes, bits) in TARGETS {
        for (millis, latency) in [(0, 0), (100, 0), (500, 0), (100, 16)] {
            let mut rig = armed(mode);
            rig.line = Box::new(move |_, reply| vec![(latency, reply)]);
            act(&mut rig, Verb::Limit(Limit::Speed(300.0)), 500);
            flip(&mut rig, bytes, bits, 1);
            act(&mut rig, target_within(mode, value, millis), 3000);
            let [first, second] = times_of(&rig, bytes)[..] else { panic!("{mode:?} {millis}") };
            assert!(second - first <= Duration::from_millis(500), "{mode:?} {:?}", second - first);
            assert!((reached(&mut rig, mode) / value - 1.0).abs() < 0.03, "{mode:?} {millis}");
            assert_eq!(rig.controller().drive, DriveState::Armed);
        }
    }
}

#[test]
fn a_target_that_is_only_a_little_off_is_sent_again_too() {
    let mut rig = armed(Mode::Speed);
    // 26 rpm.
    flip(&mut rig, "94 00 00 F0 41", (3, 0x20), 1);
    act(&mut rig, target(Mode::Speed, 30.0), 2000);
    assert!((rig.shaft(1).speed - 30.0).abs() < 0.1);
}

#[test]
fn a_motor_is_stopped_if_sending_its_target_again_does_not_help() {
    for (mode, value, bytes, bits) in TARGETS {
        let mut rig = armed(mode);
        act(&mut rig, Verb::Limit(Limit::Speed(300.0)), 10);
        flip(&mut rig, bytes, bits, usize::MAX);
        let sent = act(&mut rig, target(mode, value), 2000);
        assert_eq!(sent[sent.len() - 2..], [STOP_CONTROL, STOP_MOTOR].map(hex), "{mode:?}");
        assert_eq!(rig.controller().stop_reason, Some(StopReason::NotFollowing));
    }
}

#[test]
fn a_poll_that_arrives_as_a_calibration_stops_the_motor_armed_or_not() {
    for mut rig in [watching(), driving()] {
        flip(&mut rig, "B4 01", (0, 0x01), 1);
        assert_eq!(commands(rig.frames_during(1000)), [STOP_CONTROL, STOP_MOTOR].map(hex));
        rig.run(1000);
        assert_eq!((rig.shaft(1).speed, rig.controller().drive), (0.0, DriveState::Stopped));
        assert!(was_told(&rig, gim::Notice::Misheard(Mistake::Calibration)));
    }
}

#[test]
fn a_start_that_arrives_as_a_reset_starts_nothing_and_the_settings_are_read_again() {
    let mut rig = watching();
    act(&mut rig, Action::Write(vec![Setting::new(Item::PolePairs, 21.0).unwrap()]), 1000);
    flip(&mut rig, "91", (0, 0x10), 1);
    let sent = act(&mut rig, arm(Mode::Speed), 2000);
    assert_eq!(sent, [REST, START, STOP_CONTROL, STOP_MOTOR].map(hex));
    assert_eq!(actuator(&rig).value(Item::PolePairs), Some(14.0));
    assert!(was_told(&rig, gim::Notice::Misheard(Mistake::Reset)));
}

#[test]
fn what_a_poll_has_done_to_a_running_motor_is_undone_at_once() {
    // As Speed Control to 0 rpm, as Stop Motor, and as a calibration of a kind that none has.
    for (poll, bits, mistake) in [
        ("B4 14", 0x20, Mistake::Target),
        ("B2", 0x20, Mistake::Stop),
        ("B4 13", 0x01, Mistake::UnknownCalibration),
    ] {
        let mut rig = driving();
        flip(&mut rig, poll, (0, bits), 1);
        for _ in 0..400 {
            rig.run(10);
            assert!((rig.shaft(1).speed - 30.0).abs() < 8.0, "{poll}: {:?}", rig.shaft(1));
        }
        assert!(was_told(&rig, gim::Notice::Misheard(mistake)));
        assert_eq!(rig.controller().drive, DriveState::Armed);
    }
}

#[test]
fn a_reading_whose_reply_bears_the_code_of_a_calibration_stops_nothing() {
    let mut rig = driving();
    let mut is_first = true;
    rig.line = tampering("B4 01", move |reply| reply[0] ^= u8::from(std::mem::take(&mut is_first)));
    assert!(commands(rig.frames_during(1000)).is_empty());
}

#[test]
fn a_target_is_given_up_only_if_it_is_declined_twice() {
    for (mut declines, drive) in [(1, DriveState::Armed), (2, DriveState::Stopped)] {
        let mut rig = armed(Mode::Speed);
        rig.line = tampering("94", move |reply| {
            reply[1] = u8::from(declines > 0);
            declines -= 1;
        });
        act(&mut rig, target(Mode::Speed, 30.0), 1000);
        assert_eq!(rig.controller().drive, drive);
    }
}

#[test]
fn one_damaged_reply_raises_no_fault() {
    // In the fault bits, and in the result code.
    for at in [2, 1] {
        let mut rig = driving();
        let mut bits = 0x04;
        rig.line = tampering("B2", move |reply| reply[at] ^= std::mem::take(&mut bits));
        rig.notices.clear();
        assert!(commands(rig.frames_during(1000)).is_empty());
        assert_eq!(rig.notices, []);
    }
}

#[test]
fn fault_replies_that_never_agree_do_not_take_all_the_turns() {
    // A firmware without the command, of whose replies one is damaged, and faults that flicker.
    let lines: [fn(u8, &mut [u8]); 2] = [
        |count, reply| reply[1] = if count == 5 { 6 } else { 2 },
        |count, reply| reply[2] = 1 << (count % 8),
    ];
    for change in lines {
        let mut rig = driving();
        let mut count = 0_u8;
        rig.line = tampering("B2", move |reply| {
            count = count.wrapping_add(1);
            change(count, reply)
        });
        rig.run(1000);
        act(&mut rig, target(Mode::Speed, 10.0), 1000);
        assert!((rig.shaft(1).speed - 10.0).abs() < 0.5);
    }
}

#[test]
fn nothing_goes_between_the_stop_and_the_start_that_end_an_unknown_calibration() {
    let mut rig = driving();
    rig.line = Box::new(|_, reply| vec![(16, reply)]);
    flip(&mut rig, "B4 13", (0, 0x01), 1);
    let codes = Vec::from_iter(rig.frames_during(1000).iter().map(|frame| frame[4]));
    assert!(codes.windows(3).any(|three| three == [0x92, 0x91, 0x94]), "{codes:02X?}");
}

#[test]
fn a_real_fault_stops_the_motor_within_three_exchanges_of_its_first_report() {
    // What befalls the second report: nothing, another fault, a result code, or its loss.
    let mishaps: [fn(&mut Vec<u8>); 4] =
        [|_| {}, |reply| reply[6] ^= 0x41, |reply| reply[5] = 1, Vec::clear];
    for mishap in mishaps {
        let mut rig = driving();
        let exchanges = Rc::new(Cell::new(0));
        let counted = exchanges.clone();
        let mut is_stopped = false;
        rig.line = Box::new(move |request, mut reply| {
            is_stopped |= request[4] == 0x97;
            if !is_stopped && (counted.get() > 0 || reply[4..7] == [0xB2, 0, 0x40]) {
                counted.set(counted.get() + 1);
            }
            if !is_stopped && counted.get() == 2 {
                mishap(&mut reply);
            }
            vec![(0, reply)]
        });
        rig.provoke(Mishap::ShortCircuit, true);
        rig.run(1000);
        assert_eq!(rig.controller().stop_reason, Some(StopReason::SwitchedOff));
        assert_eq!(rig.fault_codes(), ["0x40"]);
        assert!((2..=3).contains(&exchanges.get()), "{}", exchanges.get());
    }
}

#[test]
fn one_implausible_value_is_no_reading() {
    for wrong in [2_686_976.0, 104.0, 0.0, f32::NAN] {
        let mut rig = watching();
        rig.line = damaging_once("B4 01", 0, wrong);
        rig.run(2000);
        let values = rig.samples.iter().flat_map(|sample| &sample.values);
        let mut temperatures = values.filter(|(reading, _)| *reading == Reading::Temperature);
        assert!(temperatures.all(|(_, value)| *value == Ok(26.0)), "{wrong}");
    }
}

#[test]
fn one_reply_trips_no_guard_and_the_next_request_asks_again() {
    let mut rig = driving();
    let (reading, bound) = (Reading::Speed, Bound::Minimum);
    let guard = Guard { address: None, reading, bound, limit: 29.0, hold_ms: 0, stops: true };
    rig.intend(Intent::Guard(PORT, vec![guard]));
    rig.run(100);
    rig.line = damaging_once("B4 14", 0, 28.0);
    let frames = rig.frames_during(1000);
    let first = frames.iter().position(|frame| frame[4..6] == [0xB4, 0x14]).unwrap();
    assert_eq!(frames[first + 1], frames[first]);
    assert_eq!(rig.controller().drive, DriveState::Armed);
}

/// A channel, a speed limit in rpm, and the rows of a run of 8 s.
type NoisyPlan = (Channel, f64, &'static [(f64, f64)]);

const SPEED_RAMP: &[(f64, f64)] = &[(0.0, 0.0), (4.0, 40.0), (8.0, 0.0)];
const POSITION_RAMP: &[(f64, f64)] = &[(0.0, 0.5), (4.0, 2.5), (8.0, 0.5)];

/// Damages one frame in a hundred each way. Returns why each failed run was stopped, with the
/// shaft's top speed. `MOTORBENCH_RUNS` sets how many runs there are.
fn failures_under_noise(index: u64, plan: NoisyPlan) -> Vec<(Option<StopReason>, f64)> {
    let (channel, speed_limit, rows) = plan;
    let runs = noisy_runs();
    let failures = (index * runs..(index + 1) * runs).filter_map(|seed| {
        let mut rig = armed(Mode::of(channel).unwrap());
        rig.command(to(1, Verb::Limit(Limit::Speed(speed_limit))));
        rig.outbound = flipping(2 * seed, 100);
        let mut damage = flipping(2 * seed + 1, 100);
        rig.line = Box::new(move |_, mut reply| {
            damage(&mut reply);
            vec![(0, reply)]
        });
        start(&mut rig, channel, rows);
        let top_speed = rig.fastest(1, 8100);
        let is_complete = rig.notices.contains(&Notice::RunEnded(EndReason::Completed));
        (!is_complete).then(|| (rig.controller().stop_reason, top_speed))
    });
    let failures: Vec<_> = failures.collect();
    println!("{} of {runs} failed: {plan:?}", failures.len());
    failures
}

fn noisy_runs() -> u64 {
    std::env::var("MOTORBENCH_RUNS").map_or(60, |runs| runs.parse().unwrap())
}

#[test]
fn healthy_runs_pass_on_a_noisy_line() {
    // A ramp is 400 targets. A damaged one jolts the shaft, so their speed limit leaves room.
    let plans: [NoisyPlan; 4] = [
        (Channel::Speed, 60.0, &[(0.0, 30.0), (8.0, 30.0)]),
        (Channel::Speed, 60.0, &[(0.0, 10.0), (4.0, 10.0), (4.0, 45.0), (8.0, 45.0)]),
        (Channel::Speed, 150.0, SPEED_RAMP),
        (Channel::Position, 150.0, POSITION_RAMP),
    ];
    let failures = (0..).zip(plans).flat_map(|(index, plan)| failures_under_noise(index, plan));
    assert!(100 * failures.count() as u64 <= 4 * noisy_runs());
}

#[test]
fn the_speed_limit_ends_a_ramp_on_a_noisy_line_only_if_the_shaft_was_beyond_it() {
    let plans = [(Channel::Speed, 60.0, SPEED_RAMP), (Channel::Position, 60.0, POSITION_RAMP)];
    let failures = (2..).zip(plans).flat_map(|(index, plan)| failures_under_noise(index, plan));
    let too_fast: Vec<_> =
        failures.filter(|(reason, _)| *reason == Some(StopReason::LimitBroken)).collect();
    assert!(!too_fast.is_empty());
    assert!(too_fast.iter().all(|(_, top_speed)| *top_speed > 60.0), "{too_fast:?}");
}
