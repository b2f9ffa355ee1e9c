//! What an SLS or SLR shows about its idle signal and its receiver.

use motorbench_link::sinus::{self, Command::*, Switch, WrongIdle};
use motorbench_link::*;
use motorbench_sim::{Mishap, Model, Quirk};

use crate::rig::{Line, Rig, hex};
use crate::sls::{
    IDLE, OVERRIDE, THROTTLE, arm, arm_at, arm_panel, driving, set_signal, switch, watching,
};

const FAMILIES: [(Model, Family); 2] = [(Model::Sls, Family::Sls), (Model::Slr, Family::Slr)];

const AT_1500: &str = THROTTLE;

fn arm_anyway(idle: u16) -> Command {
    arm_at(idle, true)
}

fn contradiction() -> sinus::Notice {
    sinus::Notice::IdleContradicted { idle: signal(1000), stood_at: signal(1500) }
}

fn was_told(rig: &Rig, notice: sinus::Notice) -> bool {
    rig.notices.contains(&Notice::Sinus(notice))
}

/// Replaces Iq and the speed in an SLS's status.
fn reporting(words: &'static str) -> Line {
    Box::new(move |_, mut status| {
        status[6..10].copy_from_slice(&hex(words));
        status[65] = status[..65].iter().fold(0, |sum, byte| byte.wrapping_add(sum));
        vec![(0, status)]
    })
}

fn signal(width: u16) -> ServoSignal {
    ServoSignal::new(width).unwrap()
}

fn detail(rig: &Rig) -> sinus::Detail {
    let Detail::Sinus(detail) = rig.report().detail else { panic!() };
    detail
}

/// It stands at its receiver's 1500 µs, and 1000 µs is full reverse.
fn reversing(model: Model, family: Family, has_receiver: bool) -> Rig {
    let mut rig = Rig::new(model, Profile::new(family));
    rig.adopt(Quirk::Reversing);
    rig.provoke(Mishap::SignalLoss, !has_receiver);
    rig.run(1000);
    rig
}

#[test]
fn an_idle_signal_far_from_where_the_motor_stands_does_not_arm() {
    for (model, family) in FAMILIES {
        let mut rig = reversing(model, family, true);
        rig.command(arm());
        assert!(!rig.frames_during(500).iter().any(|frame| frame.starts_with(OVERRIDE)));
        assert!(was_told(&rig, contradiction()));
    }
}

#[test]
fn the_very_first_status_is_enough_for_that() {
    let mut rig = Rig::new(Model::Sls, Profile::new(Family::Sls));
    rig.adopt(Quirk::Reversing);
    rig.run(10);
    rig.command(arm());
    rig.run(10);
    assert!(was_told(&rig, contradiction()));
}

#[test]
fn a_motor_that_starts_at_the_idle_signal_goes_back_to_the_one_at_which_it_stood() {
    for (model, family) in FAMILIES {
        let mut rig = reversing(model, family, true);
        rig.command(arm_anyway(1000));
        assert!(rig.fastest(0, 3000) < 600.0);
        let wrong = WrongIdle { signal: signal(1000), replacement: Some(signal(1500)) };
        assert!(was_told(&rig, sinus::Notice::IdleGivenUp(wrong)));
        assert_eq!(rig.controller().stop_reason, Some(StopReason::WrongIdle));
        rig.intend(Intent::StopAll);
        assert_eq!(rig.frames_during(100)[0], hex(AT_1500));
        assert_eq!((rig.shaft(0).speed, rig.controller().drive), (0.0, DriveState::Stopped));
    }
}

#[test]
fn stop_all_does_not_take_up_an_idle_signal_that_is_being_given_up() {
    let mut rig = reversing(Model::Sls, Family::Sls, false);
    rig.command(arm());
    for _ in 0..500 {
        rig.run(1);
        rig.intend(Intent::StopAll);
    }
    assert_eq!(
        (detail(&rig).held, rig.controller().stop_reason),
        (None, Some(StopReason::WrongIdle))
    );
}

#[test]
fn throttle_just_before_does_not_excuse_a_start_at_an_untried_idle_signal() {
    for (model, family) in FAMILIES {
        let mut rig = crate::runs::armed(model, family, arm());
        rig.command(set_signal(1001));
        rig.run(100);
        rig.intend(Intent::StopAll);
        rig.run(450);
        rig.command(arm_anyway(1250));
        assert!(rig.fastest(0, 2000) < 600.0);
        assert_eq!(rig.controller().stop_reason, Some(StopReason::WrongIdle));
    }
}

#[test]
fn a_motor_that_goes_through_rest_into_reverse_has_started_too() {
    let mut rig = Rig::new(Model::Sls, Profile::new(Family::Sls));
    rig.adopt(Quirk::Reversing);
    rig.provoke(Mishap::ReceiverThrottle, true);
    rig.stall(500);
    rig.run(1000);
    rig.command(arm());
    while rig.shaft(0).speed > -800.0 {
        rig.run(10);
    }
    assert!(!rig.sent.last().unwrap().1.starts_with(OVERRIDE));
}

#[test]
fn a_disarmed_motor_that_starts_when_its_power_returns_is_not_held_at_that_signal() {
    let mut rig = reversing(Model::Sls, Family::Sls, true);
    // The motor gets a right signal for as long as it has no power, whatever is sent.
    rig.outbound = Box::new(|frame| frame.copy_from_slice(&hex(AT_1500)));
    rig.command(arm_anyway(1000));
    rig.run(2000);
    rig.intend(Intent::StopAll);
    rig.run(2000);
    rig.outbound = Box::new(|_| {});
    assert!(rig.fastest(0, 3000) < 600.0);
    assert_eq!((rig.shaft(0).speed, detail(&rig).idle), (0.0, Some(signal(1500))));
}

#[test]
fn a_motor_that_the_wind_or_a_short_pulse_turns_has_not_started_at_idle() {
    let mut rig = crate::runs::sls();
    for millis in (0..100).step_by(5) {
        rig.command(set_signal(2000));
        rig.run(millis);
        rig.command(set_signal(1000));
        rig.run(2000);
    }
    // 0.39 A, which is an error of measurement, and 6000 rpm.
    rig.line = reporting("10 00 55 15");
    rig.run(5000);
    assert_eq!((rig.controller().drive, detail(&rig).wrong_idle), (DriveState::Armed, None));
}

/// It is held at a right idle signal, and something then gives it a push that looks like a start.
fn pushed(before_arming: &'static str) -> Rig {
    let mut rig = Rig::new(Model::Sls, Profile::new(Family::Sls));
    rig.provoke(Mishap::ReceiverThrottle, true);
    rig.stall(100);
    rig.line = reporting(before_arming);
    rig.run(1000);
    rig.line = Box::new(|_, status| vec![(0, status)]);
    rig.command(arm_anyway(1000));
    rig.run(5000);
    // 20 A and 110 rpm.
    rig.line = reporting("33 03 64 00");
    rig.run(100);
    rig.line = Box::new(|_, status| vec![(0, status)]);
    rig
}

#[test]
fn a_replacement_that_drives_the_motor_is_given_up_too() {
    // The controller waits for idle after it is switched on, so it stands at its receiver's throttle.
    let mut rig = pushed("00 00 00 00");
    assert!(rig.fastest(0, 5000) < 2500.0);
    assert_eq!((rig.shaft(0).speed, detail(&rig).idle), (0.0, Some(signal(1000))));
    assert!(rig.sent.iter().any(|(_, frame)| frame.starts_with(&hex("21 07 53 01 AA C2 06"))));
}

#[test]
fn a_signal_that_has_held_the_motor_is_not_given_up_for_a_receivers_throttle() {
    let mut rig = pushed("33 03 55 15");
    assert_eq!((rig.fastest(0, 2000), detail(&rig).idle), (0.0, Some(signal(1000))));
}

#[test]
fn a_motor_that_its_receiver_starts_during_a_break_in_the_cable_is_held_again() {
    for millis in [320, 450, 2000] {
        let mut rig = crate::runs::sls();
        rig.provoke(Mishap::ReceiverThrottle, true);
        rig.provoke(Mishap::BrokenCable, true);
        rig.run(millis);
        rig.provoke(Mishap::BrokenCable, false);
        rig.run(5000);
        assert_eq!((rig.shaft(0).speed, detail(&rig).idle), (0.0, Some(signal(1000))));
    }
}

/// The motor has turned since before the port was opened, so nothing says where it stands.
fn held_at_throttle(model: Model, family: Family) -> Rig {
    let mut rig = Rig::new(model, Profile::new(family));
    rig.provoke(Mishap::ReceiverThrottle, true);
    rig.stall(1500);
    rig.run(1000);
    rig.command(arm_at(1300, false));
    rig.run(200);
    rig.intend(Intent::StopAll);
    rig.run(5000);
    rig
}

#[test]
fn a_motor_that_slows_a_little_at_the_idle_signal_and_runs_on_raises_the_alarm() {
    for (model, family) in FAMILIES {
        let mut rig = held_at_throttle(model, family);
        assert!(rig.shaft(0).speed > 2000.0 && rig.controller().still_moving);
        assert!(was_told(&rig, sinus::Notice::IdleDoubted(signal(1300))));
    }
}

#[test]
fn a_corrected_idle_signal_acts_at_once_also_while_the_power_is_cut() {
    for is_cut in [false, true] {
        let mut rig = held_at_throttle(Model::Sls, Family::Sls);
        rig.provoke(Mishap::BrokenCable, is_cut);
        rig.run(1000);
        rig.command(Command::Sinus(SetIdle(signal(1000))));
        let frames = rig.frames_during(200);
        assert!(!frames.is_empty() && frames.iter().all(|frame| *frame == hex(IDLE)));
        rig.provoke(Mishap::BrokenCable, false);
        rig.run(5000);
        assert_eq!((rig.shaft(0).speed, rig.controller().still_moving), (0.0, false));
    }
}

#[test]
fn a_mistyped_idle_signal_does_not_start_a_disarmed_motor() {
    let mut rig = reversing(Model::Sls, Family::Sls, false);
    rig.command(arm_at(1500, false));
    rig.run(1000);
    rig.intend(Intent::StopAll);
    rig.command(Command::Sinus(SetIdle(signal(1000))));
    assert!(rig.frames_during(500).iter().all(|frame| *frame == hex(AT_1500)));
    assert!(was_told(&rig, contradiction()));
}

#[test]
fn a_confirmed_idle_signal_holds_until_another_controller_may_be_there() {
    let interruptions: [fn(&mut Rig); 2] = [
        |rig| {
            rig.unplug();
            rig.replug();
        },
        |rig| {
            rig.provoke(Mishap::BrokenCable, true);
            rig.run(1000);
            rig.provoke(Mishap::BrokenCable, false);
        },
    ];
    for interrupt in interruptions {
        // A one-way motor stands at 850 µs too, which is far from its receiver's 1000 µs.
        let mut rig = watching();
        for command in [arm_anyway(850), arm_at(850, false)] {
            rig.command(command);
            rig.run(1000);
            assert_eq!(rig.controller().drive, DriveState::Armed);
            rig.command(Command::Sinus(Release));
            rig.run(1000);
        }
        interrupt(&mut rig);
        rig.run(1000);
        rig.command(arm_at(850, false));
        rig.run(100);
        assert_eq!(rig.controller().drive, DriveState::Watching);
    }
}

#[test]
fn without_a_receiver_a_motor_that_starts_at_the_idle_signal_is_released() {
    let mut rig = reversing(Model::Sls, Family::Sls, false);
    rig.command(arm());
    // Not even a setpoint that follows at once hides the start.
    rig.command(set_signal(1100));
    assert!(rig.fastest(0, 5000) < 600.0);
    assert!(rig.sent.iter().any(|(_, frame)| *frame == hex("21 07 53 01 00 E8 03 67")));
    assert_eq!((rig.shaft(0).speed, rig.controller().drive), (0.0, DriveState::Watching));
}

#[test]
fn the_receivers_throttle_is_known_under_a_fault_and_beside_the_control_panel() {
    let mut rig = watching();
    rig.provoke(Mishap::LoosePhase, true);
    rig.provoke(Mishap::ReceiverThrottle, true);
    rig.run(1000);
    assert_eq!(
        (rig.shaft(0).speed, detail(&rig).receiver_throttle(None)),
        (0.0, Some(signal(1730)))
    );

    let mut rig = watching();
    rig.command(arm_panel());
    for gives_throttle in [false, true, false] {
        rig.provoke(Mishap::ReceiverThrottle, gives_throttle);
        rig.run(1000);
        assert_eq!(detail(&rig).receiver_throttle(None), gives_throttle.then_some(signal(1730)));
    }
}

#[test]
fn the_parking_brake_is_off_once_the_motor_is_released() {
    let mut rig = watching();
    rig.command(arm_panel());
    rig.command(switch(Switch::Brake(true)));
    rig.run(200);
    assert!(detail(&rig).panel.unwrap().brake);
    rig.command(Command::Sinus(Release));
    rig.run(200);
    assert!(!detail(&rig).panel.unwrap().brake);
}

#[test]
fn the_receivers_signal_is_offered_only_at_a_measured_standstill() {
    let mut rig = watching();
    assert_eq!(detail(&rig).idle_offer, None);
    rig.run(700);
    assert_eq!(detail(&rig).idle_offer, Some(signal(1000)));
    // Another host stands for a receiver that gives throttle.
    for _ in 0..30 {
        rig.script(&hex(THROTTLE));
        rig.run(110);
        assert!(rig.value(Reading::Signal) == 1000.0 || detail(&rig).idle_offer.is_none());
    }
    assert_eq!((rig.value(Reading::Signal), detail(&rig).idle_offer), (1500.0, None));
    // A fault makes the motor stand at any signal.
    rig.provoke(Mishap::LoosePhase, true);
    for _ in 0..300 {
        rig.script(&hex(THROTTLE));
        rig.run(100);
    }
    assert_eq!((rig.value(Reading::Speed), detail(&rig).idle_offer), (0.0, None));
}

#[test]
fn a_motor_that_runs_down_at_the_idle_signal_does_not() {
    let mut rig = driving();
    rig.command(set_signal(1000));
    rig.run(20_000);
    let doubts = |notice: &Notice| matches!(notice, Notice::Sinus(sinus::Notice::IdleDoubted(_)));
    assert!(!rig.notices.iter().any(doubts));
}
