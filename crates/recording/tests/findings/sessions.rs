//! What users do on purpose is no finding.

use std::time::Duration;

use motorbench_link::sinus::{Command, Reset, Write};
use motorbench_link::*;
use motorbench_recording::Recording;
use motorbench_recording::findings::Cause;
use motorbench_recording::format::{HEADER, Piece};
use motorbench_sim::Mishap;

use crate::bench::{Bench, PORT};

#[test]
fn a_reboot_that_was_asked_for_is_no_restart() {
    let mut bench = Bench::new(Family::Sls, 50);
    bench.wait(1.0).sinus(Command::Write(Write::Reset(Reset::Reboot))).wait(5.0);
    assert!(bench.recording.findings.checked()[0].2.failures > 2);
    assert_eq!(bench.causes(), []);
    bench.provoke(Mishap::Restart, true).wait(5.0);
    assert_eq!(bench.causes(), [Cause::Restart]);
}

#[test]
fn releasing_a_controller_without_a_receiver_is_no_loss_of_signal() {
    let mut bench = Bench::new(Family::Sls, 50);
    // The simulator gets a head start, so that its first reply has no signal either.
    bench.provoke(Mishap::SignalLoss, true).device.shaft(Duration::from_millis(10), 0);
    bench.wait(1.0).arm().throttle(0.3).wait(1.0);
    bench.intend(Intent::StopAll).wait(3.0).sinus(Command::Release).wait(3.0);
    assert_eq!(bench.causes(), []);
}

#[test]
fn another_voltage_class_is_no_sag() {
    let mut bench = Bench::new(Family::Sls, 50);
    bench.wait(1.0).arm().throttle(0.6).wait(2.0);
    bench.configure(|profile| profile.voltage_class = Some(VoltageClass::V24)).wait(2.0);
    assert_eq!(bench.causes(), []);
}

#[test]
fn a_broken_bus_is_one_finding_and_a_scan_is_none() {
    let mut bench = Bench::new(Family::Spc2200, 50);
    let scan = motorbench_link::Command::Spc2200(spc2200::Command::Scan);
    bench.wait(1.0).command(scan).wait(3.0);
    assert_eq!((bench.recording.findings.checked().len(), bench.causes()), (3, vec![]));
    bench.provoke(Mishap::BrokenCable, true).wait(5.0);
    let places = Vec::from_iter(bench.findings().iter().map(|each| (each.cause, each.address)));
    assert_eq!(places, [(Cause::ConnectionLost, None)]);
}

#[test]
fn damaged_replies_of_a_gim_give_no_wild_reading_and_blame_only_the_line() {
    let mut bench = Bench::new(Family::Gim, 200);
    bench.wait(1.0).arm().throttle(0.3).wait(1.0).provoke(Mishap::NoisyLine, true).wait(60.0);
    assert_eq!(bench.causes(), [Cause::LineErrors]);
    let checked = bench.recording.findings.checked()[0].2;
    let [lowest, highest] = checked.volts.unwrap();
    assert!(lowest > 20.0 && highest < 28.0 && checked.hottest < Some(40.0), "{checked:?}");
}

#[test]
fn the_end_of_a_recording_has_the_settings_and_the_faults_that_began_before_it() {
    let mut bench = Bench::new(Family::Gim, 5);
    bench.wait(3.0).provoke(Mishap::FlatBattery, true).wait(130.0);
    let mut end = Recording::open(HEADER.into()).unwrap();
    let from = bench.recording.span.unwrap().to.shifted(-65.0);
    let chunks = bench.recording.pieces().filter_map(Piece::chunk);
    chunks.filter(|chunk| chunk.start() >= from).for_each(|chunk| end.append(chunk.0));
    let registers = |recording: &Recording| recording.ports[&PORT.0].registers.clone();
    assert!(registers(&end).len() > 30 && end.span.unwrap().length().as_secs() < 66);
    assert_eq!(registers(&end), registers(&bench.recording));
    assert_eq!(end.findings.list()[0].cause, Cause::FlatBattery);
}

#[test]
fn readings_go_on_after_the_adapter_was_gone_for_a_moment() {
    for &family in Family::ALL {
        let mut bench = Bench::new(family, 50);
        let before = bench.wait(1.0).replug(0.1).wait(1.0).recording.last_reading_at;
        assert!(bench.wait(1.0).recording.last_reading_at > before, "{family:?}");
    }
}
