use std::time::Duration;

use motorbench_link::actuator::Mode;
use motorbench_link::run::{Channel, EndReason, Flaw, Plan, PlanError, Point};
use motorbench_link::sinus::Switch;
use motorbench_link::*;
use motorbench_sim::{Mishap, Model};

use crate::rig::{PORT, Rig, hex, to};
use crate::sls::{IDLE, OVERRIDE, PANEL_AT_REST, THROTTLE, arm, arm_panel, set_signal, switch};

const PULSE: &[(f64, f64)] = &[(0.0, 1000.0), (0.107, 1000.0), (0.107, 1500.0), (5.0, 1500.0)];

fn points(rows: &[(f64, f64)]) -> Vec<Point> {
    rows.iter().map(|&(seconds, value)| Point { seconds, value }).collect()
}

pub fn armed(model: Model, family: Family, arm: Command) -> Rig {
    let mut profile = Profile::new(family);
    profile.voltage_class = Some(VoltageClass::ALL[1]);
    let mut rig = Rig::new(model, profile);
    rig.run(1000);
    rig.command(arm);
    rig.run(503);
    assert_eq!(rig.controller().drive, DriveState::Armed);
    rig
}

pub fn sls() -> Rig {
    armed(Model::Sls, Family::Sls, arm())
}

pub fn gim(mode: Mode) -> Rig {
    armed(Model::GimRs485, Family::Gim, to(1, Verb::arm(mode.channel())))
}

pub fn spc2200() -> Rig {
    armed(Model::Spc2200, Family::Spc2200, to(0, Verb::arm(Channel::Step)))
}

/// Forgets what was sent and noticed so far, and returns the time of the start.
pub fn start(rig: &mut Rig, channel: Channel, rows: &[(f64, f64)]) -> Duration {
    let plan = Plan::new(channel, points(rows)).unwrap();
    rig.forget_sent();
    rig.notices.clear();
    let (port, address) = (rig.port, rig.controller().address);
    rig.intend(Intent::StartRun(vec![Assignment { port, address, plan }]));
    rig.now
}

/// The frames with this prefix from `began` on, each with its time in ms.
fn timed(rig: &Rig, began: Duration, prefix: &[u8]) -> Vec<(f64, Vec<u8>)> {
    let sent = rig.sent.iter().filter(|(at, frame)| *at >= began && frame.starts_with(prefix));
    sent.map(|(at, frame)| ((*at - began).as_secs_f64() * 1000.0, frame.clone())).collect()
}

fn changes(mut frames: Vec<(f64, Vec<u8>)>) -> Vec<(f64, Vec<u8>)> {
    frames.dedup_by(|later, earlier| later.1 == earlier.1);
    frames
}

/// The longest exchange of an SLS or SPC2200 that a setpoint may have to wait for, in ms.
const EXCHANGE: f64 = 10.0;

#[track_caller]
fn assert_sent(sent: &[(f64, Vec<u8>)], expected: &[(f64, &str)]) {
    let frames: Vec<_> = sent.iter().map(|(_, frame)| frame.clone()).collect();
    assert_eq!(frames, expected.iter().map(|(_, frame)| hex(frame)).collect::<Vec<_>>());
    for ((at, _), (planned, _)) in sent.iter().zip(expected) {
        assert!((*planned..planned + EXCHANGE).contains(at), "{at} ms instead of {planned}");
    }
}

#[track_caller]
fn assert_ended(rig: &Rig, reason: EndReason) {
    assert!(rig.notices.contains(&Notice::RunEnded(reason)), "{:?}", rig.notices);
    assert_eq!(rig.report().running, []);
}

#[test]
fn values_are_interpolated_and_the_later_one_counts_at_a_jump() {
    let plan =
        Plan::new(Channel::Speed, points(&[(1.0, 0.0), (3.0, 50.0), (3.0, 10.0), (4.0, 10.0)]))
            .unwrap();
    let values = [0.5, 1.0, 2.5, 3.0, 9.0].map(|seconds| plan.value_at(seconds));
    assert_eq!(values, [None, Some(0.0), Some(37.5), Some(10.0), Some(10.0)]);
}

#[test]
fn a_flawed_table_is_no_plan() {
    let flaw = |rows: &[(f64, f64)]| {
        let PlanError { index, flaw } = Plan::new(Channel::Speed, points(rows)).unwrap_err();
        (index, flaw)
    };
    assert_eq!(flaw(&[(1.0, 0.0), (1.0, 5.0)]), (0, Flaw::TooShort));
    assert_eq!(flaw(&[(0.0, 0.0), (2.0, 0.0), (1.0, 0.0)]), (2, Flaw::OutOfOrder));
    assert_eq!(flaw(&[(0.0, 0.0), (0.0, 1.0), (0.0, 2.0), (1.0, 2.0)]), (2, Flaw::ThirdAtOneTime));
    assert_eq!(flaw(&[(0.0, 0.0), (f64::NAN, 0.0)]), (1, Flaw::TimeOutOfRange));
    assert_eq!(flaw(&[(0.0, 0.0), (43_200.1, 0.0)]), (1, Flaw::TimeOutOfRange));
    assert_eq!(flaw(&vec![(0.0, 0.0); 10_001]), (10_000, Flaw::TooManyPoints));
}

#[test]
fn jumps_and_the_end_do_not_wait_for_a_beat() {
    for (model, family) in [(Model::Sls, Family::Sls), (Model::Slr, Family::Slr)] {
        let mut rig = armed(model, family, arm());
        let began = start(
            &mut rig,
            Channel::Signal,
            &[
                (0.0, 1500.0),
                (0.107, 1500.0),
                (0.107, 1000.0),
                (0.333, 1000.0),
                (0.333, 1500.0),
                (0.511, 1500.0),
            ],
        );
        rig.run(2000);
        let expected = [(0.0, THROTTLE), (107.0, IDLE), (333.0, THROTTLE), (511.0, IDLE)];
        assert_sent(&changes(timed(&rig, began, OVERRIDE)), &expected);
        assert_ended(&rig, EndReason::Completed);
        assert_eq!(rig.controller().drive, DriveState::Armed);
    }
}

#[test]
fn a_ten_minute_ramp_does_not_drift_even_at_a_slow_poll_rate() {
    let mut rig = sls();
    let mut slow = Profile::new(Family::Sls);
    slow.rate = Rate::per_second(1.0).unwrap();
    rig.intend(Intent::Configure(PORT, slow));
    let sawtooth = |tooth: u32| [(f64::from(tooth), 1000.0), (f64::from(tooth + 1), 2000.0)];
    let began = start(&mut rig, Channel::Signal, &(0..600).flat_map(sawtooth).collect::<Vec<_>>());
    rig.run(599_990);
    let frames = timed(&rig, began, OVERRIDE);
    assert_eq!(frames.len(), 600 * 50);
    for (at, frame) in frames {
        let width = f64::from(u16::from_le_bytes([frame[5], frame[6]]));
        assert!((width - 1000.0 - at % 1000.0).abs() <= 0.5, "{width} µs at {at} ms");
    }
}

#[test]
fn the_control_panel_runs_for_the_plan_and_stops_after_it() {
    let mut rig = armed(Model::Slr, Family::Slr, to(0, Verb::arm(Channel::SpeedShare)));
    let began = start(&mut rig, Channel::SpeedShare, &[(0.0, 100.0), (0.3, 100.0)]);
    rig.run(1000);
    let sent = changes(timed(&rig, began, &[0x21, 0x0E]));
    assert_eq!(
        (sent.len(), &sent[0].1[6..8], &sent[1].1),
        (2, &[0xFF, 0x03][..], &hex(PANEL_AT_REST))
    );
    assert_ne!(sent[0].1[5], 0);

    rig.run(20_000);
    rig.command(switch(Switch::Brake(true)));
    start(&mut rig, Channel::SpeedShare, &[(0.0, 100.0), (0.3, 100.0)]);
    rig.run(10);
    assert_eq!(rig.notices, [Notice::Refused(Refusal::BrakeIsOn)]);
}

#[test]
fn a_negative_plan_needs_the_direction_switch_reversed_and_then_runs_that_way() {
    let backwards = [(0.0, -2000.0), (5.0, -2000.0)];
    let mut rig = armed(Model::Sls, Family::Sls, arm_panel());
    start(&mut rig, Channel::Speed, &backwards);
    rig.run(10);
    assert_eq!(rig.notices, [Notice::Refused(Refusal::BeyondLimit)]);

    rig.command(switch(Switch::Reverse(true)));
    start(&mut rig, Channel::Speed, &[(0.0, -2000.0), (5.0, 2000.0)]);
    rig.run(10);
    assert_eq!(rig.notices, [Notice::Refused(Refusal::BeyondLimit)]);
    start(&mut rig, Channel::Speed, &backwards);
    rig.run(4000);
    assert!((rig.shaft(0).speed + 2000.0).abs() < 30.0);
}

#[test]
fn an_spc2200_rests_until_the_first_row_and_after_the_last() {
    let mut rig = spc2200();
    let began = start(&mut rig, Channel::Step, &[(0.25, 50.0), (0.75, 50.0)]);
    rig.run(1000);
    let (rest, half) = ("E6 03 28 00 32 64 03 03 00 00 2D", "E6 03 28 00 32 64 03 03 64 00 11");
    assert_sent(
        &changes(timed(&rig, began, &[0xE6])),
        &[(0.0, rest), (250.0, half), (750.0, rest)],
    );
}

#[test]
fn a_gim_gets_a_jump_at_once_and_a_ramp_in_steps() {
    let mut rig = gim(Mode::Speed);
    let began = start(&mut rig, Channel::Speed, &[(0.0, 30.0), (0.1, 30.0), (0.16, 60.0)]);
    rig.run(1000);
    let sent = timed(&rig, began, &hex("01 00 08 09 94"));
    let target = |frame: &[u8]| f32::from_le_bytes(frame[5..9].try_into().unwrap());
    assert_eq!(sent[0].1[4..], hex("94 00 00 F0 41 00 00 00"));
    for (at, frame) in &sent[1..sent.len() - 1] {
        assert!((f64::from(target(frame)) - (30.0 + (at - 100.0) / 2.0)).abs() < 1.5, "{at} ms");
        assert_eq!(frame[9..], [20, 0, 0]);
    }
    assert!(sent.len() >= 4 && target(&sent[sent.len() - 1].1) == 0.0);
    assert!(rig.value(Reading::Speed).abs() < 1.0);
}

#[test]
fn a_position_run_ends_holding_its_last_value() {
    let mut rig = gim(Mode::Position);
    let here = rig.value(Reading::Position);
    start(&mut rig, Channel::Position, &[(0.0, here), (1.01, here + 1.0)]);
    rig.run(3000);
    assert!((rig.value(Reading::Position) - here - 1.0).abs() < 0.005);
    assert_ended(&rig, EndReason::Completed);
}

#[test]
fn an_sls_that_stands_at_throttle_fails_its_run() {
    let pulses =
        [(0.0, 1190.0), (1.5, 1190.0), (1.5, 1000.0), (3.0, 1000.0), (3.0, 1190.0), (4.5, 1190.0)];
    let ramp = [(0.0, 1200.0), (5.0, 1300.0)];
    for (rows, dies_at) in [(&pulses[..], 0), (&ramp, 3800), (&pulses, 6000), (&ramp, 6000)] {
        let mut rig = sls();
        start(&mut rig, Channel::Signal, rows);
        rig.run(dies_at);
        // From here on the motor gets the idle signal, whatever is sent.
        rig.outbound = Box::new(|frame| frame.copy_from_slice(&hex(IDLE)));
        rig.run(6000);
        assert_ended(
            &rig,
            if dies_at < 6000 { EndReason::StoodStill } else { EndReason::Completed },
        );
    }
}

#[test]
fn a_run_that_does_not_fit_moves_nothing() {
    let here = gim(Mode::Position).value(Reading::Position);
    let cases = [
        (gim(Mode::Speed), Channel::Speed, [(0.0, 10.0), (1.0, 61.0)], Refusal::BeyondLimit),
        (gim(Mode::Speed), Channel::Torque, [(0.0, 0.1), (1.0, 0.1)], Refusal::OtherMode),
        (
            gim(Mode::Position),
            Channel::Position,
            [(0.0, here), (0.1, here + 1.0)],
            Refusal::BeyondLimit,
        ),
        (sls(), Channel::Signal, [(0.0, 1500.0), (1.0, f64::NAN)], Refusal::BeyondLimit),
        (sls(), Channel::Speed, [(0.0, 1500.0), (1.0, 1500.0)], Refusal::OtherMode),
    ];
    for (mut rig, channel, rows, refusal) in cases {
        start(&mut rig, channel, &rows);
        rig.run(500);
        assert_eq!(rig.notices, [Notice::Refused(refusal)]);
        assert!(rig.value(Reading::Speed).abs() < 1.0);
    }
    let mut rig = sls();
    rig.intend(Intent::StopAll);
    rig.run(200);
    start(&mut rig, Channel::Signal, PULSE);
    assert!(!rig.frames_during(500).contains(&hex(THROTTLE)));
    assert_eq!(rig.notices, [Notice::Refused(Refusal::NotArmed)]);
}

#[test]
fn an_interrupted_run_does_not_resume_when_armed_again() {
    let interruptions: [fn(&mut Rig); 6] = [
        |rig| rig.intend(Intent::StopAll),
        |rig| {
            rig.intend(Intent::SetHidden(true));
            rig.run(10);
            rig.intend(Intent::SetHidden(false));
        },
        |rig| {
            rig.page_hung = true;
            rig.run(2200);
            rig.page_hung = false;
        },
        |rig| rig.stall(400),
        |rig| {
            rig.unplug();
            rig.replug();
        },
        |rig| {
            rig.provoke(Mishap::BrokenCable, true);
            rig.run(700);
            rig.provoke(Mishap::BrokenCable, false);
        },
    ];
    for interrupt in interruptions {
        let mut rig = sls();
        start(&mut rig, Channel::Signal, PULSE);
        assert!(rig.frames_during(300).contains(&hex(THROTTLE)));
        interrupt(&mut rig);
        let mut frames = rig.frames_during(400);
        rig.command(arm());
        frames.extend(rig.frames_during(1000));
        assert!(!frames.contains(&hex(THROTTLE)));
        assert_eq!(rig.controller().drive, DriveState::Armed);
        assert_ended(&rig, EndReason::Stopped);
    }
}

#[test]
fn the_user_ends_a_run_by_asking_or_by_steering() {
    for (intent, then) in
        [(Intent::EndRun(PORT), 1000_u16), (Intent::Command(PORT, set_signal(1100)), 1100)]
    {
        let mut rig = sls();
        start(&mut rig, Channel::Signal, PULSE);
        rig.run(300);
        rig.intend(intent);
        assert!(rig.frames_during(6000).iter().all(|frame| frame[5..7] == then.to_le_bytes()));
        assert_ended(&rig, EndReason::ByUser);
    }
}

#[test]
fn lowering_a_limit_under_the_plan_ends_it_at_rest() {
    let mut rig = gim(Mode::Speed);
    start(&mut rig, Channel::Speed, &[(0.0, 10.0), (1.0, 10.0), (1.0, 50.0), (5.0, 50.0)]);
    rig.run(500);
    rig.command(to(1, Verb::Limit(Limit::Speed(20.0))));
    rig.run(1500);
    assert_ended(
        &rig,
        EndReason::Refused(Refusal::OutOfRange(OutOfRange { min: -20.0, max: 20.0 })),
    );
    assert!(rig.value(Reading::Speed).abs() < 1.0);
}

#[test]
fn a_fault_that_cuts_the_power_ends_a_run_and_disarms() {
    for mishap in [Mishap::LoosePhase, Mishap::FlatBattery] {
        let mut rig = sls();
        start(&mut rig, Channel::Signal, &[(0.0, 1500.0), (600.0, 1500.0)]);
        rig.run(1000);
        rig.provoke(mishap, true);
        rig.run(60_000);
        let is_fault = |notice: &Notice| matches!(notice, Notice::RunEnded(EndReason::Fault(_)));
        assert!(rig.notices.iter().any(is_fault), "{mishap:?}: {:?}", rig.notices);
        assert_eq!(rig.controller().drive, DriveState::Stopped);
    }
}
