//! A port that takes frames, and passes them on much later.

use motorbench_link::*;

use crate::rig::{Rig, hex, to};
use crate::sls::{IDLE, set_signal};
use crate::{gim, sls, spc2200};

type IsHarmless = fn(&[u8]) -> bool;

/// Each family while it drives, a faster setpoint, and what only reads or stops.
fn families() -> [(Rig, Command, IsHarmless); 3] {
    [
        (sls::driving(), set_signal(1900), |frame| frame == hex(IDLE)),
        (spc2200::driving(), to(0, Verb::set(run::Channel::Step, 90.0)), |frame| frame[1] != 3),
        (gim::driving(), gim::faster(), |frame| !matches!(frame[4], 0x91 | 0x93..=0x95)),
    ]
}

#[test]
fn no_setpoint_from_before_a_stop_plays_out_after_it() {
    for before in [10, 70, 200] {
        for (mut rig, faster, is_harmless) in families() {
            rig.is_stalled = true;
            rig.command(faster);
            rig.run(before);
            rig.intend(Intent::StopAll);
            rig.run(70);
            rig.is_stalled = false;
            let frames = rig.frames_during(5000);
            assert!(frames.iter().all(|frame| is_harmless(frame)), "{:02X?}", &frames[..8]);
            assert_eq!(rig.controller().drive, DriveState::Stopped);
        }
    }
}

#[test]
fn a_long_stall_raises_the_alarm_and_queues_only_a_few_frames() {
    for (mut rig, faster, is_harmless) in families() {
        rig.is_stalled = true;
        rig.command(faster);
        rig.run(20_000);
        assert_eq!(rig.controller().drive, DriveState::StopUnconfirmed);
        rig.is_stalled = false;
        let queued = rig.frames_during(0);
        assert!((1..=8).contains(&queued.len()), "{} frames", queued.len());
        assert!(queued.iter().all(|frame| is_harmless(frame)));
        rig.run(5000);
        assert_eq!(rig.controller().drive, DriveState::Stopped);
    }
}
