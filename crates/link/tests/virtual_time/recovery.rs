//! Late replies, replugging, sleep and a crashed worker.

use std::time::Duration;

use motorbench_link::*;
use motorbench_sim::{Mishap, Model};

use crate::rig::{Rig, bad_line, hex};
use crate::sls::{IDLE, OVERRIDE, STATUS, driving, watching};
use crate::{gim, spc2200};

#[test]
fn a_late_reply_is_not_taken_for_a_later_request() {
    for (model, family) in [(Model::Sls, Family::Sls), (Model::Spc2200, Family::Spc2200)] {
        for delay in [65, 90, 130, 250] {
            let mut rig = Rig::new(model, Profile::new(family));
            rig.run(200);
            let mut is_first = true;
            // The late reply is the only hot one.
            rig.line = Box::new(move |_, mut reply| {
                if !std::mem::take(&mut is_first) {
                    return vec![(0, reply)];
                }
                let (at, mask) = if family == Family::Sls { (3, 0xFF) } else { (6, 0x7F) };
                reply[at] = 200;
                reply.pop();
                reply.push(reply.iter().fold(0_u8, |sum, byte| sum.wrapping_add(*byte)) & mask);
                vec![(delay, reply)]
            });
            rig.samples.clear();
            rig.run(1000);
            let values = rig.samples.iter().flat_map(|sample| &sample.values);
            let mut temperatures = values.filter(|(reading, _)| *reading == Reading::Temperature);
            assert!(
                rig.samples.len() > 25 && temperatures.all(|(_, value)| value.unwrap() < 30.0),
                "{family:?} {delay}"
            );
        }
    }
}

#[test]
fn replies_to_the_throttle_that_come_late_do_not_confirm_a_stop() {
    let mut rig = driving();
    let mut held = Vec::new();
    rig.line = Box::new(move |request, reply| {
        if request != hex(IDLE) {
            held.push(reply);
            return vec![];
        }
        (0..).step_by(10).zip(held.drain(..)).collect()
    });
    rig.run(250);
    rig.intend(Intent::StopAll);
    rig.run(700);
    assert!(!rig.notices.contains(&Notice::StopConfirmed));
}

#[test]
fn the_keepalive_holds_with_a_quarter_of_the_replies_damaged() {
    for seed in 0..20 {
        let mut rig = driving();
        rig.line = bad_line(seed, 4);
        rig.run(10_000);
        assert!(rig.longest_gap(OVERRIDE) <= Duration::from_millis(200));
    }
}

#[test]
fn after_replugging_an_sls_is_only_read() {
    let mut rig = driving();
    rig.unplug();
    rig.run(1000);
    assert_eq!(rig.controller().drive, DriveState::StopUnconfirmed);
    rig.replug();
    assert!(rig.frames_during(500).iter().all(|frame| *frame == hex(STATUS)));
    assert_eq!(
        (rig.controller().presence, rig.controller().drive),
        (Presence::Answering, DriveState::Watching)
    );
    assert!(rig.notices.contains(&Notice::Sinus(sinus::Notice::NotRetaken)));
}

#[test]
fn after_replugging_a_gim_is_probed_and_then_stopped() {
    let mut rig = gim::driving();
    rig.unplug();
    rig.run(1000);
    rig.replug();
    let commands: Vec<_> = rig.frames_during(3000).iter().map(|frame| frame[4]).collect();
    assert_eq!(commands[..4], [0x84, 0x84, 0x97, 0x92]);
    assert_eq!((rig.controller().drive, rig.value(Reading::Speed)), (DriveState::Stopped, 0.0));
}

#[test]
fn after_sleep_or_a_crash_the_first_frame_is_a_stop() {
    let stops = [IDLE, "E6 7F 00 00 00 00 00 00 00 00 65", "01 00 08 09 97 00 00 00 00 00 07 FF"];
    for reason in [StopReason::Slept, StopReason::WorkerCrashed] {
        for (mut rig, stop) in
            [driving(), spc2200::driving(), gim::driving()].into_iter().zip(stops)
        {
            if reason == StopReason::Slept {
                rig.stall(60_000)
            } else {
                rig.crash()
            }
            assert_eq!(rig.frames_during(1000)[0], hex(stop));
            assert_eq!(
                (rig.controller().drive, rig.controller().stop_reason),
                (DriveState::Stopped, Some(reason))
            );
        }
    }
}

#[test]
fn an_spc2200_that_is_silent_at_a_crash_is_still_watched_after_it() {
    let mut rig = spc2200::scan(spc2200::watching(Model::Spc2200));
    rig.line = Box::new(|request, reply| if request[0] == 231 { vec![] } else { vec![(0, reply)] });
    rig.run(2000);
    rig.crash();
    rig.line = Box::new(|_, reply| vec![(0, reply)]);
    rig.run(2000);
    let states = rig.report().controllers.iter().map(|state| (state.address, state.presence));
    assert_eq!(Vec::from_iter(states), [0, 1, 5].map(|address| (address, Presence::Answering)));
}

#[test]
fn a_crash_leaves_a_watched_sls_alone() {
    let mut rig = watching();
    rig.crash();
    assert!(rig.frames_during(500).iter().all(|frame| *frame == hex(STATUS)));
}

const EMERGENCY_STOP: &str = "E6 7F 00 00 00 00 00 00 00 00 65";

#[test]
fn an_spc2200_gets_its_whole_emergency_stop_when_the_adapter_is_back() {
    let watched = || {
        let mut rig = Rig::new(Model::Spc2200, Profile::new(Family::Spc2200));
        rig.run(200);
        rig
    };
    for (mut rig, is_pressed) in
        [(spc2200::driving(), true), (spc2200::driving(), false), (watched(), true)]
    {
        rig.unplug();
        if is_pressed {
            rig.intend(Intent::StopAll);
        }
        rig.run(300);
        assert_eq!(rig.controller().drive, DriveState::StopUnconfirmed);
        rig.replug();
        let frames = rig.frames_during(300);
        assert_eq!(frames[..3], [EMERGENCY_STOP; 3].map(hex));
        assert_eq!((frames[3][1], rig.controller().drive), (2, DriveState::Stopped));
    }
}

#[test]
fn an_emergency_stop_that_went_into_a_broken_cable_is_sent_again() {
    for millis in (1500..1750).step_by(25) {
        let mut rig = spc2200::driving();
        rig.provoke(Mishap::BrokenCable, true);
        rig.intend(Intent::StopAll);
        rig.run(millis);
        rig.provoke(Mishap::BrokenCable, false);
        let frames = rig.frames_during(1000);
        assert!(frames.iter().filter(|frame| **frame == hex(EMERGENCY_STOP)).count() >= 3);
    }
}

#[test]
fn stop_all_while_unplugged_reaches_a_gim_that_was_only_watched() {
    let mut rig = Rig::new(Model::GimRs485, Profile::new(Family::Gim));
    rig.run(1000);
    rig.unplug();
    rig.intend(Intent::StopAll);
    rig.run(100);
    assert_eq!(rig.controller().drive, DriveState::StopUnconfirmed);
    rig.replug();
    let commands: Vec<_> = rig.frames_during(1000).iter().map(|frame| frame[4]).collect();
    assert_eq!(commands[..4], [0x84, 0x84, 0x97, 0x92]);
}
