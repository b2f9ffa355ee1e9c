use motorbench_host::link::gim::{Item, Setting, WriteState};
use motorbench_host::link::run::EndReason;
use motorbench_host::link::{DriveState, Notice, configuration};
use motorbench_host::{Channel, ErrorKind, Event, Limit, Outcome, Plan, Point, Reading};
use motorbench_sim::{Mishap, Model};

use crate::bench::{Bench, eventually, millis};

/// The servo override for 1500 µs.
const THROTTLE: &[u8] = &[0x21, 0x07, 0x53, 0x01, 0xAA, 0xDC, 0x05, 0x07];

fn level(seconds: f64, value: f64) -> Outcome {
    let points = [0.0, seconds].map(|seconds| Point { seconds, value });
    Outcome::new(Plan::new(Channel::Speed, points.into()).unwrap(), 0.5, None)
}

#[test]
fn a_setpoint_turns_the_shaft_of_each_family() {
    for (model, query, address, channel, value, least) in [
        (Model::Sls, "device=sls&idle=1000", 0, Channel::Signal, 1500.0, 500.0),
        (Model::Sls, "device=sls", 0, Channel::Speed, 3000.0, 500.0),
        (Model::Slr, "device=slr", 0, Channel::SpeedShare, 30.0, 500.0),
        (Model::Spc2200, "device=spc2200&id=5", 5, Channel::Step, 20.0, 5.0),
        (Model::GimRs485, "device=gim&id=2", 2, Channel::Speed, 30.0, 25.0),
        (Model::GimSlcan, "via=slcan", 1, Channel::Torque, 0.5, 5.0),
        (Model::GimUsbCan, "via=usbcan", 1, Channel::Position, 2.0, 5.0),
    ] {
        let bench = Bench::new(model);
        let mut connection = bench.open(query);
        let mut motor = connection.arm(channel).unwrap();
        assert!(bench.shaft(address).speed.abs() < 1.0, "{query}");
        motor.set(value).unwrap();
        eventually(|| motor.wait(millis(1)).is_ok() && bench.shaft(address).speed > least);
    }
}

#[test]
fn keepalives_go_on_while_the_program_sleeps() {
    let bench = Bench::new(Model::Sls);
    let mut connection = bench.open("device=sls&idle=1000&rate=1");
    let mut motor = connection.arm(Channel::Signal).unwrap();
    motor.set(1500.0).unwrap();
    eventually(|| bench.count(THROTTLE) >= 10);
    assert_eq!(motor.state().drive, DriveState::Armed);
}

#[test]
fn a_setpoint_beyond_a_limit_is_refused_and_the_motor_goes_on() {
    let bench = Bench::new(Model::GimRs485);
    let mut connection = bench.open("device=gim");
    connection.set_limit(Limit::Speed(20.0)).unwrap();
    let mut motor = connection.arm(Channel::Speed).unwrap();
    for beyond in [20.1, f64::NAN, f64::NEG_INFINITY] {
        assert_eq!(motor.set(beyond).unwrap_err().to_string(), "Out of range: use −20 to 20.");
    }
    assert_eq!(motor.run(&mut level(1.0, 21.0), |_, _| {}).unwrap_err().kind(), ErrorKind::Input);
    assert_eq!(motor.set(20.0), Ok(()));
}

#[test]
fn nothing_is_armed_on_a_wrong_belief() {
    let bench = Bench::new(Model::Sls);
    let mut connection = bench.open("device=sls");
    assert!(
        connection.set_limit(Limit::Speed(60.0)).unwrap_err().to_string().contains("no such limit")
    );
    for (channel, remedy) in
        [(Channel::Signal, "needs the idle signal"), (Channel::Torque, "Signal, Speed")]
    {
        assert!(connection.arm(channel).err().unwrap().to_string().contains(remedy));
    }
    connection.set_limit(Limit::MotorCurrent(5.0)).unwrap();
    let error = connection.arm(Channel::Signal).err().unwrap();
    assert!(error.to_string().contains("would not limit a servo signal"));
    assert!(bench.device().heard.chunks(4).all(|frame| frame == [0x21, 0x03, 0x53, 0x77]));
}

#[test]
fn a_preview_is_what_holds_after_arming() {
    for (model, query, channel, limit) in [
        (Model::Sls, "device=sls&idle=1020", Channel::Signal, Limit::Throttle(40.0)),
        (Model::Slr, "device=slr", Channel::SpeedShare, Limit::MotorCurrent(10.0)),
        (Model::GimRs485, "device=gim", Channel::Torque, Limit::Torque(0.5)),
    ] {
        let bench = Bench::new(model);
        let mut connection = bench.open(query);
        connection.set_limit(limit).unwrap();
        _ = connection.configuration();
        let (preview, address) = (connection.preview(channel).unwrap(), connection.state().address);
        let armed = connection.arm(channel).unwrap().detail();
        assert!(preview.reach.is_some() && preview.rest.is_some(), "{preview:?}");
        assert_eq!(preview, armed.preview(address, channel, None));
        assert_eq!(preview.conditions, armed.conditions(address));
    }
}

#[test]
fn a_run_is_measured_and_another_can_follow() {
    let bench = Bench::new(Model::GimRs485);
    let mut connection = bench.open("device=gim");
    let mut motor = connection.arm(Channel::Speed).unwrap();
    for rpm in [30.0, -10.0] {
        let mut outcome = level(0.8, rpm);
        motor.run(&mut outcome, |_, _| {}).unwrap();
        assert!((outcome.plateaus()[0].tally(Reading::Speed).unwrap().mean() - rpm).abs() < 0.5);
    }
}

#[test]
fn a_fault_ends_a_run_and_is_in_the_sample_that_brought_it() {
    let bench = Bench::new(Model::Sls);
    let mut connection = bench.open("device=sls");
    let motor = connection.arm(Channel::Speed).unwrap();
    bench.provoke(Mishap::Overvoltage);
    let error = motor.wait(millis(20_000)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Fault, "{error}");

    let events: Vec<_> = std::iter::from_fn(|| motor.next_event(millis(0))).collect();
    let is_raised = |event: &Event| matches!(event, Event::Notice(entry) if matches!(entry.notice, Notice::FaultRaised(_)));
    let before = &events[..events.iter().position(is_raised).unwrap()];
    let is_faulty =
        |event: &&Event| matches!(event, Event::Sample(_, faults) if !faults.is_empty());
    assert_eq!(Vec::from_iter(before.iter().filter(is_faulty)), [before.last().unwrap()]);

    let bench = Bench::new(Model::Sls);
    let (mut connection, mut outcome) = (bench.open("device=sls"), level(20.0, 1000.0));
    let mut motor = connection.arm(Channel::Speed).unwrap();
    let error = motor.run(&mut outcome, |_, _| bench.provoke(Mishap::Failsafe)).unwrap_err();
    assert!(error.to_string().starts_with("Fault: Failsafe"), "{error}");
    assert!(matches!(outcome.ending, Some(EndReason::Fault(_))));
}

#[test]
fn a_gims_settings_are_written_and_read_back() {
    let bench = Bench::new(Model::GimSlcan);
    let mut connection = bench.open("via=slcan");
    for (item, value) in [(Item::GearRatio, 7.0), (Item::CanId, 9.0), (Item::GearRatio, 8.0)] {
        let setting = Setting::new(item, value).unwrap().into();
        assert_eq!(connection.configure(vec![setting]), Ok(vec![(setting, WriteState::Verified)]));
    }
    connection.close().unwrap();
    assert_eq!(
        bench
            .open("via=slcan&id=9")
            .configuration()
            .unwrap()
            .value(configuration::Item::Gim(Item::GearRatio)),
        Some(8.0)
    );
}
