use std::collections::BTreeSet;

use super::odrive_driving::FIRMWARES;
use super::*;

/// What the first driver has in flash, and how often it was written.
fn flash(rig: &Rig) -> String {
    let memory = rig.memory();
    memory[memory.find("flash").unwrap()..memory.find(", reboots").unwrap()].into()
}

fn ordered(order: Order, outcome: WriteOutcome) -> geared::Notice {
    geared::Notice::Ordered(order, outcome)
}

#[test]
fn a_driver_that_may_be_a_genuine_odrive_gets_only_what_is_the_same_everywhere() {
    for quirks in &FIRMWARES[3..] {
        let mut rig = drive(watching_with(Model::OdriveSlcan, quirks));
        rig.assert_refused(to(1, Action::SetGain(Gain::PositionKp, 5.0)), Refusal::Unsupported);
        act(&mut rig, Verb::Stop, 8000);
        for order in [Order::Calibrate, Order::SaveGains, Order::Restart, Order::Renumber(5)] {
            rig.assert_refused(to(1, Action::Order(order)), Refusal::Unsupported);
        }
        act(&mut rig, arm(Mode::Position), 1500);
        rig.provoke(Mishap::ShortCircuit, true);
        rig.run(2000);
        act(&mut rig, Action::Order(Order::ClearFaults), 500);
        let commands = BTreeSet::from_iter(can_frames(&rig).iter().map(|(id, _)| id & 31));
        // 0 is the question that tells ODrive 0.6 from the others.
        assert_eq!(
            commands,
            [0, 0x07, 0x09, 0x0B, 0x0C, 0x0D, 0x0E, 0x0F, 0x14, 0x17, 0x18].into()
        );
    }
}

#[test]
fn gains_are_read_back_where_the_firmwares_table_is_known() {
    for quirks in &FIRMWARES[..2] {
        let mut rig = drive(watching_with(Model::OdriveSlcan, quirks));
        let mut expected = driver(&rig).gains.clone();
        assert!(expected.iter().all(|(_, value)| value.is_some()));
        act(&mut rig, Action::SetGain(Gain::SpeedKi, 0.5), 500);
        expected[2].1 = Some(0.5);
        assert_eq!(driver(&rig).gains, expected);
        assert!(rig.memory().contains(", 0.5]"));
    }
}

#[test]
fn a_speed_gain_that_cannot_be_read_is_never_guessed() {
    let mut rig = watching_with(Model::OdriveSlcan, &[Quirk::Firmware0512]);
    let before = rig.memory();
    act(&mut rig, Action::SetGain(Gain::SpeedKp, 0.25), 500);
    assert_told(&rig, geared::Notice::GainNeeded(Gain::SpeedKi));
    assert_eq!(rig.memory(), before);
    act(&mut rig, Action::SetGain(Gain::SpeedKi, 0.5), 500);
    assert!(rig.memory().contains(", 0.25, 0.5]"));
}

#[test]
fn saving_gains_stores_neither_the_limits_nor_the_mode_of_a_drive() {
    let mut rig = drive(watching(Model::OdriveSlcan));
    let (before, old) = (flash(&rig), driver(&rig).gains[0].1.unwrap());
    act(&mut rig, Action::SetGain(Gain::PositionKp, 33.0), 500);
    act(&mut rig, Verb::Stop, 8000);
    act(&mut rig, Action::Order(Order::SaveGains), 6000);
    assert_told(&rig, ordered(Order::SaveGains, WriteOutcome::Done));
    let expected = before.replace(&format!("gains: [{old:?}"), "gains: [33.0");
    assert_eq!(flash(&rig), expected.replace("writes 0", "writes 1"));
    assert_eq!(driver(&rig).gains[0], (Gain::PositionKp, Some(33.0)));
}

#[test]
fn a_new_node_is_stored_and_followed_and_a_taken_one_is_refused() {
    let mut rig = watching(Model::OdriveSlcan);
    act(&mut rig, Action::Order(Order::Renumber(2)), 100);
    assert_told(&rig, geared::Notice::IdTaken(2));
    act(&mut rig, Action::Order(Order::Renumber(0)), 6000);
    assert_told(&rig, ordered(Order::Renumber(0), WriteOutcome::Done));
    assert_eq!((rig.controller().address, rig.controller().presence), (0, Presence::Answering));
    assert!(flash(&rig).contains("node: 0") && bus(&rig).drivers.len() == 1);
}

#[test]
fn a_calibration_is_stored_only_if_it_ends_by_itself_without_a_fault() {
    for ending in ["done", "stop", "fault"] {
        let mut rig = watching(Model::OdriveSlcan);
        rig.command(to(1, Action::Order(Order::Calibrate)));
        assert!(rig.fastest(1, 2500) > 1.0);
        assert_eq!(rig.controller().drive, DriveState::Armed);
        assert_eq!(rig.values[&(1, Reading::Position)], Err(Absence::NoValue));
        match ending {
            "stop" => rig.intend(Intent::StopAll),
            "fault" => rig.provoke(Mishap::ShortCircuit, true),
            _ => {}
        }
        rig.run(60_000);
        let is_done = ending == "done";
        assert_eq!(flash(&rig).ends_with("writes 1"), is_done, "{ending}");
        let done = is_done.then(|| ordered(Order::Calibrate, WriteOutcome::Done));
        assert_told(&rig, done.unwrap_or(geared::Notice::BrokenOff(Order::Calibrate)));
        assert_ne!(rig.controller().drive, DriveState::Armed);
    }
}
