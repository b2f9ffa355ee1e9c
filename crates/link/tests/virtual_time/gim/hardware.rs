//! Drivers and adapters as their owners report them.

use super::*;

/// Speed Control to 50 rpm, at once.
const SCRIPTED_SPEED: &str = "01 00 08 09 94 00 00 48 42 00 00 00";
const SCRIPTED_START: &str = "01 00 08 09 91 00 00 00 00 00 00 00";

fn float_of(payload: &[u8]) -> f32 {
    f32::from_le_bytes(payload[1..5].try_into().unwrap())
}

#[test]
fn max_speed_is_the_rotors() {
    let mut rig = rig_on(Via::Rs485, 1);
    // A factory GIM4310-10: 3300 rpm, geared 10 to 1.
    rig.line = tampering("84 00 02", |reply| reply[4..].copy_from_slice(&hex("E4 0C 00 00")));
    rig.run(1000);
    let range = OutOfRange { min: 1.0, max: 330.0 };
    rig.assert_refused(to(1, Verb::Limit(Limit::Speed(1500.0))), Refusal::OutOfRange(range));
}

#[test]
fn arming_does_not_run_a_target_that_a_script_left_behind() {
    for (mode, rest) in
        [(Mode::Speed, REST), (Mode::Position, REST), (Mode::Torque, "93 00 00 00 00 64 00 00")]
    {
        let mut rig = watching();
        rig.script(&hex(SCRIPTED_SPEED));
        // A slow adapter gives a stray target the time to show.
        rig.line = Box::new(|_, reply| vec![(16, reply)]);
        assert_eq!(act(&mut rig, arm(mode), 1000)[..3], [rest, START, rest].map(hex));
        assert_eq!(rig.shaft(1).position, Some(0.5));
    }
}

#[test]
fn rest_may_be_declined_before_the_start_and_is_the_next_frame_after_it() {
    let mut rig = rig_on(Via::Rs485, 1);
    rig.adopt(Quirk::DeclinesTargetsWhileStopped);
    rig.line = Box::new(|_, reply| vec![(16, reply)]);
    rig.run(3000);
    let mut rig = scan(rig);
    rig.command(to(1, arm(Mode::Speed)));
    let frames = rig.frames_during(1000);
    let start = frames.iter().position(|frame| frame[4] == 0x91).unwrap();
    assert_eq!(frames[start + 1], hex(&format!("01 00 08 09 {REST}")));
    assert_eq!(rig.controller().drive, DriveState::Armed);
}

#[test]
fn a_start_whose_reply_is_lost_is_followed_by_rest_too() {
    let mut rig = watching();
    let mut is_first = true;
    rig.line = Box::new(move |request, reply| {
        if request[4] == 0x91 && std::mem::take(&mut is_first) { vec![] } else { vec![(0, reply)] }
    });
    let sent = act(&mut rig, arm(Mode::Speed), 500);
    assert_eq!(sent, [REST, START, REST, START, REST].map(hex));
}

#[test]
fn one_damaged_current_does_not_become_the_torque() {
    for wait in 0..60 {
        let mut rig = watching();
        act(&mut rig, arm(Mode::Speed), 500);
        // 1.2 A are 0.84 N·m, which is within the limit.
        rig.line = damaging_once("B4 09", 0, 1.2);
        rig.run(wait);
        let sent = act(&mut rig, Verb::Switch(Mode::Torque.channel()), 100);
        assert!(sent[0][0] == 0x93 && float_of(&sent[0]).abs() < 0.01, "{sent:02X?}");
    }
}

#[test]
fn one_damaged_position_becomes_neither_the_origin_nor_a_duration() {
    for wait in 0..60 {
        let mut rig = watching();
        rig.line = damaging_once("B4 13", 0, 40.0);
        rig.run(wait);
        act(&mut rig, arm(Mode::Speed), 300);
        let origin = actuator(&rig).joint.driving.unwrap().origin;
        assert_eq!(origin, Some(0.5));

        act(&mut rig, Verb::Switch(Mode::Position.channel()), 300);
        rig.line = damaging_once("B4 13", 0, 40.0);
        rig.run(wait);
        let sent = act(&mut rig, target(Mode::Position, 0.75), 100);
        assert_eq!(sent, [hex("95 00 00 40 3F 64 00 00")]);
    }
}

#[test]
fn a_position_that_is_damaged_by_the_feedbacks_whole_range_is_not_held() {
    for nth in 0..3 {
        let mut rig = watching();
        // The feedback wraps after 25 rad, so it cannot tell this from 0.5.
        rig.line = damaging_once("B4 13", nth, 25.5);
        let sent = act(&mut rig, arm(Mode::Position), 500);
        let held = sent.iter().filter(|payload| payload[0] == 0x95);
        assert_eq!(Vec::from_iter(held.map(|payload| float_of(payload))), [0.5]);
    }
}

#[test]
fn one_damaged_speed_does_not_lift_the_speed_limit() {
    for wait in 0..25 {
        let mut rig = watching();
        rig.line = damaging_once("B4 14", 0, 9000.0);
        rig.run(wait);
        rig.line = tampering("B4 14", |reply| reply[4..].copy_from_slice(&200_f32.to_le_bytes()));
        act(&mut rig, arm(Mode::Speed), 200);
        assert_eq!(rig.controller().stop_reason, Some(StopReason::LimitBroken));
    }
}

#[test]
fn currents_and_torque_have_a_value_only_while_the_motor_is_started() {
    for quirk in [None, Some(Quirk::NoCurrentWhileStopped)] {
        let mut rig = watching();
        quirk.into_iter().for_each(|quirk| rig.adopt(quirk));
        let have_values = |rig: &Rig| {
            [Reading::CurrentQ, Reading::Torque, Reading::VoltageQ, Reading::Speed]
                .map(|reading| rig.values[&(1, reading)].is_ok())
        };
        assert_eq!(have_values(&rig), [false, false, false, true]);
        let mut rig = drive(rig);
        assert_eq!(have_values(&rig), [true; 4]);
        rig.intend(Intent::StopAll);
        rig.run(1000);
        assert_eq!(have_values(&rig), [false, false, false, true]);

        rig.script(&hex(SCRIPTED_SPEED));
        rig.script(&hex(SCRIPTED_START));
        rig.run(1000);
        assert_eq!(have_values(&rig), [true; 4]);
    }
}

#[test]
fn a_declined_stop_is_confirmed_by_the_shaft_and_not_by_iq() {
    let mut rig = drive(watching());
    // Iq stays at the 0.34 A that it had.
    rig.line = tampering("92", |reply| reply[1] = 1);
    rig.intend(Intent::StopAll);
    rig.run(2000);
    assert_eq!(rig.controller().drive, DriveState::Stopped);
}

#[test]
fn one_damaged_reading_does_not_confirm_a_declined_stop() {
    for (start, at, damage) in [("B2", 2, "40"), ("B4 14", 4, "00 00 00 00")] {
        let mut rig = drive(watching());
        rig.adopt(Quirk::IgnoresStops);
        let mut is_first = true;
        let mut declines = tampering("92", |reply| reply[1] = 1);
        let mut damages = tampering(start, move |reply| {
            if std::mem::take(&mut is_first) {
                reply[at..][..hex(damage).len()].copy_from_slice(&hex(damage));
            }
        });
        rig.line =
            Box::new(move |request, reply| damages(request, declines(request, reply).remove(0).1));
        rig.intend(Intent::StopAll);
        rig.run(2000);
        assert!(!rig.notices.contains(&Notice::StopConfirmed), "{start}");
    }
}

#[test]
fn a_shaft_that_a_script_started_and_that_turns_on_after_stop_all_raises_the_alarm() {
    for ignores_stops in [false, true] {
        let mut rig = watching();
        rig.script(&hex(SCRIPTED_SPEED));
        rig.script(&hex(SCRIPTED_START));
        rig.run(1000);
        if ignores_stops {
            rig.adopt(Quirk::IgnoresStops);
        }
        // Nor does one damaged reading end the watch.
        rig.line = damaging_once("B4 14", 5, 0.0);
        rig.intend(Intent::StopAll);
        rig.run(3700);
        assert_eq!(rig.controller().still_moving, ignores_stops);
    }
}

#[test]
fn pressing_stop_all_again_does_not_put_the_alarm_off() {
    let mut rig = driving();
    rig.adopt(Quirk::IgnoresStops);
    for _ in 0..8 {
        rig.intend(Intent::StopAll);
        rig.run(450);
    }
    assert!(rig.controller().still_moving);
}

#[test]
fn a_motor_that_stood_in_between_gets_its_full_time_to_stop() {
    let mut rig = driving();
    rig.intend(Intent::StopAll);
    rig.run(20_000);
    rig.script(&hex(SCRIPTED_SPEED));
    rig.script(&hex(SCRIPTED_START));
    rig.run(1000);
    rig.intend(Intent::StopAll);
    rig.run(10_000);
    assert!(!rig.notices.contains(&Notice::StillMoving));
}

#[test]
fn stop_all_is_the_next_frame_also_while_an_earlier_stop_is_unconfirmed() {
    for wait in (1000..1400).step_by(20) {
        let mut rig = driving();
        rig.provoke(Mishap::BrokenCable, true);
        rig.run(wait);
        rig.intend(Intent::StopAll);
        assert_eq!(rig.frames_during(60).first().map(|frame| frame[4]), Some(0x97));
    }
}

#[test]
fn a_restart_that_is_over_within_half_a_second_disarms() {
    let cases =
        [(Mode::Speed, 30.0), (Mode::Speed, 0.0), (Mode::Position, 1.0), (Mode::Torque, 0.03)];
    for (mode, value) in cases {
        for millis in [45, 150, 400] {
            let mut rig = rig_on(Via::Rs485, 2);
            rig.run(1000);
            rig.command(to(2, arm(mode)));
            rig.command(to(2, target(mode, value)));
            rig.run(1000);
            rig.provoke(Mishap::PowerLoss, true);
            rig.run(millis);
            rig.provoke(Mishap::PowerLoss, false);
            assert_eq!(commands(rig.frames_during(500)), [STOP_CONTROL, STOP_MOTOR].map(hex));
            assert_eq!(rig.controller().stop_reason, Some(StopReason::Restarted));
        }
    }
}

#[test]
fn a_restart_is_noticed_on_a_line_that_has_lost_replies_since_arming() {
    let mut rig = rig_on(Via::Rs485, 2);
    rig.run(1000);
    let mut count = 0;
    rig.line = Box::new(move |_, reply| {
        count += 1;
        if count % 25 == 5 { vec![] } else { vec![(0, reply)] }
    });
    rig.command(to(2, arm(Mode::Speed)));
    rig.run(200);
    rig.command(to(2, target(Mode::Speed, 30.0)));
    rig.run(1000);
    rig.provoke(Mishap::PowerLoss, true);
    rig.run(200);
    rig.provoke(Mishap::PowerLoss, false);
    rig.run(1000);
    assert_eq!(rig.controller().stop_reason, Some(StopReason::Restarted));
}

#[test]
fn a_restart_is_noticed_without_iq_too() {
    // A shaft that has lost its speed tells, or else a driver that declines its own target.
    for (rpm, quirk) in [(30.0, Quirk::EvenMoves), (0.0, Quirk::DeclinesTargetsWhileStopped)] {
        let mut rig = rig_on(Via::Rs485, 2);
        rig.adopt(quirk);
        rig.line = tampering("B4 09", |reply| reply[4..].fill(0));
        rig.run(1000);
        rig.command(to(2, arm(Mode::Speed)));
        rig.command(to(2, target(Mode::Speed, rpm)));
        rig.run(1000);
        rig.provoke(Mishap::PowerLoss, true);
        rig.run(300);
        rig.provoke(Mishap::PowerLoss, false);
        rig.run(500);
        assert_eq!(rig.controller().drive, DriveState::Stopped, "{rpm}");
    }
}

#[test]
fn a_short_break_in_the_cable_is_no_restart_and_drops_no_load() {
    for has_steady_iq in [false, true] {
        let mut rig = watching();
        if has_steady_iq {
            rig.line = tampering("B4 09", |reply| reply[4..].fill(0));
        }
        let mut rig = drive(rig);
        rig.provoke(Mishap::BrokenCable, true);
        rig.run(300);
        rig.provoke(Mishap::BrokenCable, false);
        rig.run(2000);
        assert_eq!(rig.controller().drive, DriveState::Armed);
        assert!((rig.shaft(1).speed - 30.0).abs() < 0.5);
    }
}

fn set_ups(rig: &Rig) -> usize {
    rig.sent.iter().filter(|(_, frame)| frame.starts_with(&[0xAA, 0x55])).count()
}

#[test]
fn a_usb_can_a_is_set_up_once_for_each_opening_and_finds_a_late_driver() {
    let mut rig = rig_on(Via::UsbCan, 2);
    rig.provoke(Mishap::PowerLoss, true);
    rig.run(6000);
    rig.provoke(Mishap::PowerLoss, false);
    rig.run(1000);
    assert_eq!((actuator(&rig).contact, set_ups(&rig)), (Contact::Verified, 1));
    rig.unplug();
    rig.replug();
    rig.run(1000);
    assert_eq!((actuator(&rig).contact, set_ups(&rig)), (Contact::Verified, 2));
}

#[test]
fn a_stop_waits_until_a_usb_can_a_can_hear_it() {
    let mut rig = drive(watching_on(Via::UsbCan));
    let timeouts = rig.report().health.timeouts;
    rig.crash();
    assert_eq!(rig.frames_during(1000)[1][4], 0x97);
    assert_eq!(
        (rig.controller().drive, rig.report().health.timeouts),
        (DriveState::Stopped, timeouts)
    );
}

#[test]
fn a_driver_that_is_sought_at_two_bit_rates_does_not_wear_the_adapter_out() {
    let mut rig = rig_on(Via::UsbCan, 2);
    rig.run(1000);
    rig.command(to(2, Action::Write(vec![Setting::new(Item::CanBitrate, 10.0).unwrap()])));
    rig.run(1000);
    assert_eq!((actuator(&rig).contact, set_ups(&rig)), (Contact::Verified, 2));
    rig.command(to(2, Action::Write(vec![Setting::new(Item::CanBitrate, 5.0).unwrap()])));
    rig.run(5);
    rig.provoke(Mishap::PowerLoss, true);
    rig.run(600_000);
    assert!(set_ups(&rig) < 20, "{}", set_ups(&rig));
}

#[test]
fn a_can_adapter_is_opened_at_the_serial_rate_that_the_user_names() {
    for (via, usual) in [(Via::UsbCan, 2_000_000), (Via::Slcan, 115_200)] {
        let mut profile = rig_on(via, 1).profile;
        assert_eq!(profile.baud_rate(), usual);
        profile.serial_rate = Some(1_228_800);
        assert_eq!(profile.baud_rate(), 1_228_800);
    }
}
