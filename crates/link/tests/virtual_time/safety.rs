//! The rules that hold for every family, shown on an SLS.

use motorbench_link::*;
use motorbench_sim::{Mishap, Model};

use crate::rig::{PORT, Rig, hex, to};
use crate::sls::{IDLE, STATUS, THROTTLE, arm, arm_panel, driving, set_signal, watching};

#[track_caller]
fn assert_stops(rig: &mut Rig, reason: StopReason) {
    let frames = rig.frames_during(1000);
    assert!(frames.len() > 20 && frames.iter().all(|frame| *frame == hex(IDLE)), "{frames:02X?}");
    assert_eq!(
        (rig.controller().drive, rig.controller().stop_reason),
        (DriveState::Stopped, Some(reason))
    );
}

#[test]
fn connecting_and_stopping_a_watched_controller_only_read() {
    let mut rig = watching();
    rig.assert_refused(set_signal(1500), Refusal::NotArmed);
    rig.intend(Intent::StopAll);
    rig.intend(Intent::SetHidden(true));
    rig.run(500);
    rig.intend(Intent::Disconnect(PORT));
    rig.run(100);
    assert!(rig.sent.iter().all(|(_, frame)| *frame == hex(STATUS)));
    assert!(rig.notices.contains(&Notice::Sinus(sinus::Notice::LeftAlone)));
    assert!(rig.closed);
}

#[test]
fn stop_holds_an_armed_controller_at_idle_and_leaves_a_watched_one_alone() {
    let stop = to(0, Verb::Stop);
    let mut rig = driving();
    rig.command(stop.clone());
    assert_stops(&mut rig, StopReason::Single);
    rig.assert_refused(set_signal(1500), Refusal::NotArmed);

    let mut rig = watching();
    rig.command(stop);
    assert!(rig.frames_during(200).iter().all(|frame| *frame == hex(STATUS)));
}

#[test]
fn a_supervisor_that_may_only_watch_neither_arms_nor_writes() {
    let mut rig = watching();
    rig.intend(Intent::WatchOnly);
    let reboot = Command::Sinus(sinus::Command::Write(sinus::Write::Reset(sinus::Reset::Reboot)));
    for command in [arm(), arm_panel(), reboot] {
        rig.assert_refused(command, Refusal::WatchOnly);
    }
    rig.run(200);
    assert!(rig.sent.iter().all(|(_, frame)| *frame == hex(STATUS)));
}

#[test]
fn arming_starts_at_idle_and_only_the_newest_setpoint_follows() {
    let mut rig = watching();
    rig.command(arm());
    for width in 1100..=1500 {
        rig.command(set_signal(width));
    }
    let mut frames = rig.frames_during(200);
    frames.dedup();
    assert_eq!(frames, [hex(IDLE), hex(THROTTLE)]);
}

#[test]
fn the_stop_is_the_next_frame_at_any_moment_of_the_cycle() {
    for moment in 0..20 {
        let mut rig = driving();
        rig.run(moment);
        rig.command(set_signal(1800));
        rig.intend(Intent::StopAll);
        rig.command(set_signal(1900));
        assert_eq!(rig.frames_during(7).first(), Some(&hex(IDLE)));
        assert_stops(&mut rig, StopReason::User);
    }
}

#[test]
fn a_stopped_motor_comes_to_rest_and_stays_held() {
    let mut rig = driving();
    rig.intend(Intent::StopAll);
    rig.run(10_000);
    assert_eq!(rig.value(Reading::Speed), 0.0);
    assert!(!rig.controller().still_moving);
    assert_stops(&mut rig, StopReason::User);
}

#[test]
fn a_late_reply_does_not_confirm_a_stop() {
    let mut rig = driving();
    rig.line = Box::new(|_, reply| vec![(100, reply)]);
    rig.run(21);
    rig.provoke(Mishap::BrokenCable, true);
    rig.intend(Intent::StopAll);
    rig.run(700);
    assert!(!rig.notices.contains(&Notice::StopConfirmed));
    assert_eq!(rig.controller().drive, DriveState::StopUnconfirmed);
}

#[test]
fn a_silent_page_stops_the_motor_after_two_seconds() {
    let mut rig = driving();
    rig.page_hung = true;
    assert!(rig.frames_during(1900).iter().all(|frame| *frame == hex(THROTTLE)));
    rig.run(110);
    assert!(rig.frames_during(100).iter().all(|frame| *frame == hex(IDLE)));
    rig.page_hung = false;
    assert_stops(&mut rig, StopReason::PageSilent);
}

#[test]
fn a_hidden_tab_stops_the_motor_unless_the_user_opted_out() {
    let mut rig = driving();
    rig.intend(Intent::KeepDrivingInBackground(true));
    rig.intend(Intent::SetHidden(true));
    assert!(rig.frames_during(5000).iter().all(|frame| *frame == hex(THROTTLE)));
    rig.intend(Intent::KeepDrivingInBackground(false));
    assert_stops(&mut rig, StopReason::TabHidden);
    rig.intend(Intent::SetHidden(false));
    assert_stops(&mut rig, StopReason::TabHidden);
}

#[test]
fn leaving_the_page_stops_the_motor() {
    let mut rig = driving();
    rig.intend(Intent::LeavePage);
    assert_stops(&mut rig, StopReason::LeavingPage);
}

#[test]
fn disconnecting_waits_for_the_stop_to_be_confirmed() {
    let mut rig = driving();
    rig.intend(Intent::Disconnect(PORT));
    assert_eq!(rig.frames_during(200), vec![hex(IDLE); 3]);
    assert!(rig.closed);
    assert_eq!((rig.report().phase, rig.controller().drive), (Phase::Closed, DriveState::Stopped));
}

#[test]
fn disconnecting_from_a_dead_line_ends_with_the_alarm() {
    let mut rig = driving();
    rig.provoke(Mishap::BrokenCable, true);
    rig.intend(Intent::Disconnect(PORT));
    rig.run(800);
    assert!(rig.closed);
    assert_eq!(rig.controller().drive, DriveState::StopUnconfirmed);
}

#[test]
fn a_lost_link_disarms_raises_the_alarm_and_does_not_rearm() {
    let mut rig = driving();
    rig.provoke(Mishap::BrokenCable, true);
    rig.run(1000);
    assert_eq!(
        (rig.controller().presence, rig.controller().drive),
        (Presence::Silent, DriveState::StopUnconfirmed)
    );
    rig.assert_refused(arm(), Refusal::NotAnswering);
    rig.provoke(Mishap::BrokenCable, false);
    assert_stops(&mut rig, StopReason::LinkLost);
}

#[test]
fn a_control_that_lapsed_while_the_worker_stalled_is_not_resumed() {
    let mut rig = driving();
    rig.stall(350);
    assert_stops(&mut rig, StopReason::LinkLost);
}

#[test]
fn unplugging_raises_the_alarm_only_if_we_had_the_motor() {
    let mut held = driving();
    held.intend(Intent::StopAll);
    held.run(100);
    for (mut rig, drive) in [
        (driving(), DriveState::StopUnconfirmed),
        (held, DriveState::StopUnconfirmed),
        (watching(), DriveState::Watching),
    ] {
        rig.unplug();
        assert!(rig.frames_during(100).is_empty());
        assert_eq!((rig.report().phase, rig.controller().drive), (Phase::Lost, drive));
    }
}

#[test]
fn a_failsafe_disarms_until_it_is_cleared_and_the_user_arms_again() {
    let mut rig = driving();
    rig.provoke(Mishap::Failsafe, true);
    rig.run(30);
    rig.provoke(Mishap::Failsafe, false);
    assert_stops(&mut rig, StopReason::SwitchedOff);
    rig.assert_refused(arm(), Refusal::SwitchedOff);
    rig.command(Command::Sinus(sinus::Command::Write(sinus::Write::Reset(
        sinus::Reset::ClearErrors,
    ))));
    rig.run(100);
    assert!(rig.fault_codes().is_empty());
    assert_stops(&mut rig, StopReason::SwitchedOff);
}

#[test]
fn a_cut_off_fault_that_clears_does_not_restart_the_motor() {
    for (model, family) in [(Model::Sls, Family::Sls), (Model::Slr, Family::Slr)] {
        for (mishap, millis) in [(Mishap::LoosePhase, 100), (Mishap::FlatBattery, 3000)] {
            let mut rig = Rig::new(model, Profile::new(family));
            rig.run(200);
            let mut rig = crate::sls::drive(rig);
            rig.provoke(mishap, true);
            rig.run(millis);
            assert_eq!(rig.controller().stop_reason, Some(StopReason::CutOff));
            rig.assert_refused(arm(), Refusal::CutOff);
            rig.provoke(mishap, false);
            rig.run(10_000);
            assert_eq!(rig.fault_codes(), [""; 0]);
            assert!(rig.shaft(0).speed < 1.0, "{family:?} {mishap:?}");
        }
    }
}
