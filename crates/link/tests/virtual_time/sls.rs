use std::time::Duration;

use motorbench_link::run::Channel;
use motorbench_link::sinus::{Reset, ServoOffset, Switch, Write};
use motorbench_link::*;
use motorbench_sim::{Mishap, Model};

use crate::rig::{Rig, bad_line, hex, to};

pub const STATUS: &str = "21 03 53 77";
pub const IDLE: &str = "21 07 53 01 AA E8 03 11";
pub const THROTTLE: &str = "21 07 53 01 AA DC 05 07";
pub const PANEL_AT_REST: &str = "21 0E 53 03 AA 00 00 00 00 01 00 01 20 20 71";
pub const OVERRIDE: &[u8] = &[0x21, 0x07];
const NACK: &str = "3F 03 3F 81";

pub fn arm_at(idle: u16, trusts_idle: bool) -> Command {
    let idle = ServoSignal::new(idle).ok();
    to(0, Verb::Arm(Arming { idle, trusts_idle, ..Arming::new(Channel::Signal) }))
}

pub fn arm() -> Command {
    arm_at(1000, false)
}

pub fn set_signal(width: u16) -> Command {
    to(0, Verb::set(Channel::Signal, width.into()))
}

pub fn arm_panel() -> Command {
    to(0, Verb::arm(Channel::Speed))
}

pub fn set_speed(rpm: f64) -> Command {
    to(0, Verb::set(Channel::Speed, rpm))
}

pub fn switch(switch: Switch) -> Command {
    Command::Sinus(sinus::Command::Switch(switch))
}

pub fn write(write: Write) -> Command {
    Command::Sinus(sinus::Command::Write(write))
}

fn watching_at(rate: Rate) -> Rig {
    let mut profile = Profile::new(Family::Sls);
    (profile.rate, profile.voltage_class) = (rate, Some(VoltageClass::V42));
    let mut rig = Rig::new(Model::Sls, profile);
    rig.run(110);
    rig
}

pub fn watching() -> Rig {
    watching_at(Rate::default())
}

pub fn drive(mut rig: Rig) -> Rig {
    rig.command(arm());
    rig.command(set_signal(1500));
    rig.run(2000);
    rig
}

pub fn driving() -> Rig {
    drive(watching())
}

fn running_on_the_panel() -> Rig {
    let mut rig = watching();
    rig.command(arm_panel());
    rig.command(set_speed(3000.0));
    rig.command(switch(Switch::Run(true)));
    let mut frames = rig.frames_during(4000);
    frames.dedup();
    assert_eq!(frames, [hex(PANEL_AT_REST), hex("21 0E 53 03 AA 02 55 01 00 01 00 01 20 20 C9")]);
    rig
}

#[test]
fn polls_at_the_chosen_rate() {
    // 70 bytes at 115200 baud allow 164.6 exchanges a second.
    for (rate, expected) in
        [(Rate::default(), 500), (Rate::per_second(2.0).unwrap(), 20), (Rate::MAX, 1646)]
    {
        let count = watching_at(rate).frames_during(10_000).len();
        assert!(count.abs_diff(expected) <= 1, "{count} at {rate:?}");
    }
}

#[test]
fn a_slow_poll_rate_does_not_slow_the_keepalive() {
    let rig = drive(watching_at(Rate::per_second(1.0).unwrap()));
    assert!(rig.longest_gap(OVERRIDE) <= Duration::from_millis(40));
}

#[test]
fn the_motor_follows_the_signal_and_loads_the_battery() {
    let mut rig = driving();
    rig.command(set_signal(2000));
    rig.run(200);
    assert!(rig.value(Reading::Speed) < 6000.0, "no inertia");
    rig.run(20_000);
    assert!((rig.value(Reading::Speed) - 9000.0).abs() < 50.0);
    assert!(rig.value(Reading::CurrentQ) > 50.0);
    assert!(rig.value(Reading::Voltage) < 36.0);
    assert!(rig.value(Reading::Temperature) > 45.0);
}

#[test]
fn heat_first_derates_then_cuts_off_then_switches_off() {
    let mut rig = driving();
    rig.provoke(Mishap::Overheating, true);
    rig.run(4500);
    assert!((1.0..99.0).contains(&rig.value(Reading::HeatDerating)));
    rig.run(5000);
    let raised = rig.notices.iter().filter_map(|notice| match notice {
        Notice::FaultRaised(fault) => Some(fault.code.as_str()),
        _ => None,
    });
    assert_eq!(raised.collect::<Vec<_>>(), ["LMT", "CMT", "SO_T", "FS"]);
}

#[test]
fn no_voltage_is_shown_without_a_class() {
    let mut rig = Rig::new(Model::Sls, Profile::new(Family::Sls));
    rig.run(100);
    assert_eq!(rig.values[&(0, Reading::Voltage)], Err(Absence::NeedsVoltageClass));
}

#[test]
fn a_bad_line_shows_no_wrong_value_and_keeps_the_motor_alive() {
    for seed in 0..5 {
        let mut rig = driving();
        rig.line = bad_line(seed, 6);
        rig.samples.clear();
        rig.run(20_000);
        assert_eq!(rig.controller().drive, DriveState::Armed);
        assert!(rig.longest_gap(OVERRIDE) <= Duration::from_millis(100));
        assert!(rig.report().health.damaged > 20 && rig.report().health.timeouts > 5);
        let wrong = rig
            .samples
            .iter()
            .filter(|sample| !sample.values.contains(&(Reading::MaxSpeed, Ok(12000.0))));
        assert_eq!(wrong.count(), 0);
    }
}

#[test]
fn endless_nacks_are_not_answered_with_a_flood() {
    let mut rig = watching_at(Rate::MAX);
    rig.line = Box::new(|_, _| vec![(0, hex(NACK))]);
    assert!(rig.frames_during(1000).len() <= 30);
    assert_eq!(rig.report().health.failure, Some(Failure::Nack));
    assert_eq!(rig.controller().presence, Presence::Silent);
}

#[test]
fn releasing_returns_to_reading() {
    let mut rig = driving();
    rig.command(Command::Sinus(sinus::Command::Release));
    let mut frames = rig.frames_during(200);
    frames.dedup();
    assert_eq!(frames, [hex("21 07 53 01 00 E8 03 67"), hex(STATUS)]);
    assert_eq!(rig.controller().drive, DriveState::Watching);
}

#[test]
fn the_panel_reaches_its_speed_and_stops_with_a_stop_frame() {
    let mut rig = running_on_the_panel();
    assert!((rig.value(Reading::Speed) - 3000.0).abs() < 30.0);
    rig.intend(Intent::StopAll);
    assert!(rig.frames_during(500).iter().all(|frame| *frame == hex(PANEL_AT_REST)));
}

#[test]
fn a_turning_motor_is_not_reversed_or_braked_by_one_command() {
    let mut rig = running_on_the_panel();
    rig.assert_refused(switch(Switch::BrakeWhileTurning), Refusal::StillTurning);
    for running in [true, false] {
        rig.command(switch(Switch::Run(running)));
        rig.assert_refused(switch(Switch::Reverse(true)), Refusal::StillTurning);
        rig.assert_refused(switch(Switch::Brake(true)), Refusal::StillTurning);
    }
    rig.command(switch(Switch::BrakeWhileTurning));
    rig.run(300);
    rig.assert_refused(switch(Switch::Run(true)), Refusal::BrakeIsOn);
    for change in [Switch::Brake(false), Switch::Reverse(true), Switch::Run(true)] {
        rig.command(switch(change));
    }
    rig.run(4000);
    assert!((rig.value(Reading::Speed) + 3000.0).abs() < 30.0);
}

#[test]
fn the_panel_does_not_start_a_motor_that_still_turns_from_before() {
    let mut rig = driving();
    rig.intend(Intent::StopAll);
    rig.run(50);
    rig.command(arm_panel());
    rig.assert_refused(switch(Switch::Run(true)), Refusal::StillTurning);
}

#[test]
fn a_panel_setpoint_above_the_limit_is_refused_with_the_range() {
    let range = OutOfRange { min: 0.0, max: 80.0 };
    running_on_the_panel()
        .assert_refused(to(0, Verb::Limit(Limit::MotorCurrent(80.5))), Refusal::OutOfRange(range));
}

#[test]
fn a_missing_panel_option_is_named_and_an_earlier_hold_goes_on() {
    for (answer, held) in [(NACK, false), ("", false), (NACK, true), ("", true)] {
        let mut rig = if held { driving() } else { watching() };
        rig.intend(Intent::StopAll);
        rig.run(100);
        rig.line = Box::new(move |request, reply| {
            vec![(0, if request[1] == 14 { hex(answer) } else { reply })]
        });
        rig.command(arm_panel());
        rig.run(1000);
        assert!(rig.notices.contains(&Notice::Sinus(sinus::Notice::PanelMayBeMissing)));
        assert!(!rig.notices.contains(&Notice::StopUnconfirmed));
        assert_eq!(rig.sent.last().unwrap().1, hex(if held { IDLE } else { STATUS }));
        assert_eq!(
            rig.controller().drive,
            if held { DriveState::Stopped } else { DriveState::Watching }
        );
        assert!(!held || rig.longest_gap(OVERRIDE) <= Duration::from_millis(150));
    }
}

#[test]
fn a_dead_line_is_not_blamed_on_the_panel_option() {
    let mut rig = watching();
    rig.provoke(Mishap::BrokenCable, true);
    rig.command(arm_panel());
    rig.run(2000);
    rig.provoke(Mishap::BrokenCable, false);
    rig.run(500);
    assert!(!rig.notices.contains(&Notice::Sinus(sinus::Notice::PanelMayBeMissing)));
    assert_eq!(rig.controller().drive, DriveState::Stopped);
}

#[test]
fn writes_are_refused_while_armed() {
    let mut rig = driving();
    for what in [
        Write::Offset(ServoOffset::MAX),
        Write::Reset(Reset::Reboot),
        Write::Reset(Reset::ClearErrors),
    ] {
        rig.assert_refused(write(what), Refusal::WhileArmed);
    }
}

#[test]
fn an_unanswered_write_is_not_repeated() {
    let offset = Write::Offset(ServoOffset::new(-20).unwrap());
    let mut rig = watching();
    rig.line = Box::new(|request, reply| if request[1] == 5 { vec![] } else { vec![(0, reply)] });
    rig.command(write(offset));
    let frames = rig.frames_during(1000);
    assert_eq!(
        frames.iter().filter(|frame| **frame != hex(STATUS)).collect::<Vec<_>>(),
        [&hex("21 05 53 02 EC 67")]
    );
    assert!(
        rig.notices.contains(&Notice::Sinus(sinus::Notice::Wrote(offset, WriteOutcome::Unknown)))
    );
    assert_eq!(rig.value(Reading::Signal), 980.0);
}

#[test]
fn a_reboot_that_was_asked_for_raises_no_alarm() {
    let mut rig = driving();
    rig.intend(Intent::StopAll);
    rig.run(100);
    rig.command(write(Write::Reset(Reset::Reboot)));
    rig.run(500);
    rig.assert_refused(arm(), Refusal::NotAnswering);
    rig.run(2000);
    assert!(!rig.notices.contains(&Notice::FellSilent));
    assert_eq!(
        (rig.controller().presence, rig.controller().drive),
        (Presence::Answering, DriveState::Stopped)
    );
}
