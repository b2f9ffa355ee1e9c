use motorbench_link::gdz::{Item, Setting};

use super::*;
use crate::rig::PORT;

fn content(rig: &Rig, item: Item) -> Content {
    driver(rig).contents.iter().find(|(own, _)| *own == item).unwrap().1
}

fn write(settings: &[(Item, f64)]) -> Action {
    Action::Write(
        settings.iter().map(|&(item, value)| Setting::new(item, value).unwrap()).collect(),
    )
}

#[track_caller]
fn assert_flash_writes(rig: &Rig, count: u32) {
    let memory = rig.memory();
    assert!(memory.lines().next().unwrap().contains(&format!("writes: {count} ")), "{memory}");
}

#[test]
fn settings_are_written_once_for_each_block_and_outlast_a_restart() {
    let mut rig = watching(Model::GdzRs485);
    let mut expected = driver(&rig).contents.clone();
    let changes = [
        (Item::MaxVoltage, 40.5),
        (Item::PolePairs, 21.0),
        (Item::SpeedKp, 0.125),
        (Item::MaxTemperature, 80.0),
    ];
    act(&mut rig, write(&changes), 2000);
    assert_told(&rig, geared::Notice::WritesDone { verified: 4, total: 4 });
    assert_flash_writes(&rig, 3);

    act(&mut rig, Action::Order(Order::Restart), 4000);
    assert_told(&rig, geared::Notice::Ordered(Order::Restart, WriteOutcome::Done));
    for (item, value) in changes {
        expected[item as usize].1 = Content::Value(value);
    }
    assert_eq!(driver(&rig).contents, expected);
}

#[test]
fn a_write_whose_reply_is_lost_is_read_back_and_not_repeated() {
    let mut rig = watching(Model::GdzRs485);
    rig.line = Box::new(|_, reply| Vec::from_iter((reply[3] != 0x11).then_some((0, reply))));
    act(&mut rig, write(&[(Item::MaxVoltage, 40.0)]), 2000);
    assert_told(&rig, geared::Notice::WritesDone { verified: 1, total: 1 });
    assert_flash_writes(&rig, 1);
}

#[test]
fn the_top_speed_that_a_move_needs_is_neither_shown_nor_stored_nor_left_behind() {
    let mut rig = watching(Model::GdzRs485);
    act(&mut rig, arm(Mode::Position), 1000);
    assert!(rig.memory().lines().next().unwrap().contains("top_speed: 48000"));
    act(&mut rig, Action::SetGain(Gain::PositionKp, 25.0), 500);
    assert_eq!(content(&rig, Item::PositionKp), Content::Value(25.0));
    assert_eq!(content(&rig, Item::TopSpeed), Content::Value(3000.0));
    rig.assert_refused(to(1, Action::Order(Order::SaveGains)), Refusal::WhileArmed);

    act(&mut rig, Verb::Stop, 500);
    act(&mut rig, Action::Order(Order::SaveGains), 1000);
    act(&mut rig, arm(Mode::Position), 1000);
    rig.intend(Intent::Disconnect(PORT));
    rig.run(1000);
    assert!(rig.closed && !rig.memory().contains("top_speed: 48000"), "{}", rig.memory());
    assert_flash_writes(&rig, 1);
}

#[test]
fn on_can_only_the_address_is_written_for_good_and_gains_last_until_a_restart() {
    let mut rig = watching(Model::GdzSlcan);
    assert_eq!(content(&rig, Item::PolePairs), Content::NeedsRs485(Some(14.0)));
    rig.assert_refused(to(1, write(&[(Item::PolePairs, 7.0)])), Refusal::Unsupported);
    rig.assert_refused(to(1, Action::Order(Order::Calibrate)), Refusal::Unsupported);
    act(&mut rig, Action::SetGain(Gain::SpeedKi, 0.75), 500);
    assert_eq!(driver(&rig).gains[3], (Gain::SpeedKi, Some(0.75)));
    assert_flash_writes(&rig, 0);
}

#[test]
fn a_new_address_is_followed_after_the_restart_and_a_taken_one_is_refused() {
    for model in GDZ {
        let mut rig = watching(model);
        act(&mut rig, write(&[(Item::Address, 2.0)]), 1000);
        assert_told(&rig, geared::Notice::IdTaken(2));
        assert_flash_writes(&rig, 0);

        act(&mut rig, write(&[(Item::Address, 9.0)]), 1500);
        act(&mut rig, Action::Order(Order::Restart), 4000);
        let state = rig.controller();
        assert_eq!((state.address, state.presence), (9, Presence::Answering), "{model:?}");
        assert_eq!(driver(&rig).gear_ratio, Some(eight()));
    }
}

#[test]
fn a_calibration_counts_as_armed_until_it_ends_and_a_stop_ends_it() {
    for is_stopped in [false, true] {
        let mut rig = watching(Model::GdzRs485);
        rig.command(to(1, Action::Order(Order::Calibrate)));
        assert!(rig.fastest(1, 1000) > 1.0);
        assert_eq!(rig.controller().drive, DriveState::Armed);
        if is_stopped {
            rig.intend(Intent::StopAll);
            rig.run(300);
            assert_eq!(rig.controller().drive, DriveState::Stopped);
        }
        rig.run(100_000);
        let done = geared::Notice::Ordered(Order::Calibrate, WriteOutcome::Done);
        assert_eq!(rig.notices.contains(&Notice::Geared(done)), !is_stopped);
        assert_ne!(rig.controller().drive, DriveState::Armed);
    }
}

#[test]
fn a_reset_is_read_back() {
    let mut rig = watching(Model::GdzRs485);
    act(&mut rig, write(&[(Item::MaxVoltage, 40.0)]), 1000);
    act(&mut rig, Action::Order(Order::Reset), 1000);
    assert_eq!(content(&rig, Item::MaxVoltage), Content::Value(36.0));
}
