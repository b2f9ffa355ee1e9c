use motorbench_link::spc2200::Settings;
use motorbench_link::*;
use motorbench_sim::Model;

use crate::rig::{Rig, to};
use crate::spc2200::{delayed, drive_all, scan};
use crate::{gim, sls, spc2200};

fn longest(rig: &Rig) -> Option<(f64, Wait)> {
    rig.report().health.longest_gap.map(|gap| (gap.ms, gap.waited_for))
}

#[test]
fn a_watched_controller_and_an_armed_gim_have_none() {
    for mut rig in [sls::watching(), spc2200::watching(Model::Spc2200), gim::driving()] {
        rig.stall(100);
        rig.run(500);
        assert_eq!(longest(&rig), None);
    }
}

#[test]
fn on_a_good_line_it_is_the_planned_pause() {
    assert_eq!(longest(&sls::driving()), Some((20.0, Wait::Timer)));
    assert_eq!(longest(&spc2200::driving()), Some((20.0, Wait::Timer)));
}

#[test]
fn a_slow_reply_is_named() {
    let mut rig = sls::driving();
    rig.line = delayed(45);
    rig.run(500);
    // 74 bytes take 6.4 ms.
    assert_eq!(longest(&rig), Some((51.4, Wait::Reply)));
}

#[test]
fn a_missing_reply_is_named() {
    let mut rig = sls::driving();
    rig.line = Box::new(|_, _| Vec::new());
    rig.run(250);
    assert_eq!(longest(&rig), Some((60.0, Wait::Reply)));
}

#[test]
fn a_late_call_is_the_computers_and_stays_the_longest() {
    // The last frame went 10 ms ago.
    let mut rig = sls::driving();
    rig.stall(92);
    rig.run(5000);
    assert_eq!(longest(&rig), Some((102.0, Wait::Computer)));
}

#[test]
fn a_reply_is_blamed_only_until_its_time_out() {
    for (stall, cause) in [(119, Wait::Reply), (121, Wait::Computer)] {
        let mut rig = sls::driving();
        rig.run(10);
        rig.stall(stall);
        rig.run(500);
        assert_eq!(longest(&rig), Some((stall as f64, cause)));
    }
}

#[test]
fn a_controller_that_is_held_at_rest_counts_until_it_is_released() {
    let mut rig = sls::driving();
    rig.intend(Intent::StopAll);
    rig.run(1000);
    rig.stall(70);
    rig.run(500);
    assert_eq!(longest(&rig), Some((80.0, Wait::Computer)));

    rig.command(Command::Sinus(sinus::Command::Release));
    rig.run(500);
    rig.stall(200);
    let rig = sls::drive(rig);
    assert_eq!(rig.controller().drive, DriveState::Armed);
    assert_eq!(longest(&rig), Some((80.0, Wait::Computer)));
}

#[test]
fn the_other_controllers_on_a_bus_are_named() {
    let mut rig = drive_all(scan(spc2200::watching(Model::Spc2200)), Settings::default());
    rig.line = delayed(30);
    rig.run(1000);
    // Three exchanges, each with 5.7 ms on the wire.
    assert_eq!(longest(&rig), Some((107.2, Wait::OtherControllers)));
}

#[test]
fn a_gap_that_disarms_counts() {
    let mut rig = spc2200::driving();
    rig.stall(1500);
    rig.run(500);
    assert_eq!(rig.controller().stop_reason, Some(StopReason::LinkLost));
    assert_eq!(longest(&rig), Some((1500.0, Wait::Computer)));
}

#[test]
fn the_time_while_disarmed_is_no_gap() {
    let mut rig = spc2200::driving();
    rig.command(to(0, Verb::Stop));
    rig.run(1000);
    let rig = drive_all(rig, Settings::default());
    assert_eq!(rig.controller().drive, DriveState::Armed);
    assert_eq!(longest(&rig), Some((20.0, Wait::Timer)));
}

#[test]
fn the_time_without_a_port_is_no_gap() {
    let mut rig = sls::driving();
    rig.unplug();
    rig.run(1000);
    rig.replug();
    rig.run(500);
    assert_eq!(longest(&rig), Some((20.0, Wait::Timer)));
}
