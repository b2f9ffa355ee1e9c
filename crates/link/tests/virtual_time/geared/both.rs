//! What holds for both families, on every kind of line.

use motorbench_sim::{Adapter, Driver, Simulator};

use super::*;
use crate::rig::PORT;

fn models() -> impl Iterator<Item = Model> {
    GDZ.into_iter().chain(ODRIVE)
}

#[test]
fn watching_changes_nothing_in_a_driver() {
    for model in models() {
        let mut rig = Rig::new(model, profile(model));
        let before = rig.memory();
        rig.run(3000);
        rig.intend(Intent::Disconnect(PORT));
        rig.run(500);
        assert!(rig.closed && !rig.samples.is_empty(), "{model:?}");
        assert_eq!(rig.memory(), before);
    }
}

#[test]
fn readings_are_those_of_the_output_shaft_whatever_the_adapter_echoes() {
    for model in models() {
        for quirks in [&[][..], &[Quirk::EchoingAdapter]] {
            let mut rig = drive(watching_with(model, quirks));
            assert_near(rig.value(Reading::Speed), 30.0, 1.0);
            assert_near(rig.value(Reading::Voltage), 24.0, 0.5);
            let (shown, real) = (rig.value(Reading::Position), position(&mut rig));
            rig.run(1000);
            assert_near(rig.value(Reading::Position) - shown, position(&mut rig) - real, 0.1);
            assert_eq!((rig.report().health.failure, bus(&rig).is_shared), (None, false));
        }
    }
}

#[test]
fn without_the_gear_ratio_the_shaft_has_no_values_and_cannot_be_armed() {
    for model in models() {
        let mut rig = Rig::new(model, Profile { gear_ratio: None, ..profile(model) });
        rig.run(2000);
        for reading in [Reading::Speed, Reading::Position] {
            assert_eq!(rig.values[&(1, reading)], Err(Absence::NeedsGearRatio), "{model:?}");
        }
        rig.assert_refused(to(1, arm(Mode::Speed)), Refusal::NeedsGearRatio);

        act(&mut rig, Action::SetGearRatio(eight()), 200);
        let mut rig = drive(rig);
        rig.assert_refused(to(1, Action::SetGearRatio(eight())), Refusal::WhileArmed);
    }
}

#[test]
fn turning_the_shaft_of_an_idle_motor_measures_the_gear_ratio() {
    for model in models() {
        let mut rig = Rig::new(model, Profile { gear_ratio: None, ..profile(model) });
        rig.run(2000);
        let (counted, real) = (rig.value(Reading::RotorAngle), position(&mut rig));
        rig.provoke(Mishap::HangingLoad, true);
        rig.run(1000);
        rig.provoke(Mishap::HangingLoad, false);
        rig.run(20_000);
        let turns = (rig.value(Reading::RotorAngle) - counted) / (position(&mut rig) - real);
        assert_eq!(GearRatio::measured(turns), Ok(eight()), "{model:?}");
    }
    let measured = [-7.8, 9.67, 0.98, 0.2].map(|turns| GearRatio::measured(turns).ok());
    assert_eq!(measured.map(|it| it.map(GearRatio::get)), [Some(8.0), Some(9.67), Some(1.0), None]);
}

#[test]
fn arming_for_a_position_holds_the_shaft_and_a_move_keeps_the_speed_limit() {
    for model in models() {
        let mut rig = drive(watching(model));
        act(&mut rig, Verb::Stop, 8000);
        let start = position(&mut rig);
        rig.command(to(1, arm(Mode::Position)));
        assert!(rig.fastest(1, 1500) < 1.0, "{model:?}");

        let held = driver(&rig).joint.driving.unwrap().target.unwrap();
        rig.command(to(1, target(Mode::Position, held + 3.0)));
        assert!(rig.fastest(1, 2500) <= 62.0, "{model:?}");
        assert_near(position(&mut rig), start + 3.0, 0.01);

        act(&mut rig, target(Mode::Position, held - 3.2), 1000);
        assert_near(position(&mut rig), start + 3.0, 0.01);
    }
}

#[test]
fn a_speed_is_reached_in_the_time_that_was_asked_for() {
    for model in models() {
        let mut rig = watching(model);
        act(&mut rig, arm(Mode::Speed), 500);
        act(&mut rig, target_within(Mode::Speed, 40.0, 2000), 1000);
        assert_near(rig.shaft(1).speed, 20.0, 2.0);
        rig.run(1300);
        assert_near(rig.shaft(1).speed, 40.0, 1.0);
    }
}

#[test]
fn a_stop_is_confirmed_and_a_broken_cable_raises_the_alarm_until_one_gets_through() {
    for model in models() {
        let mut rig = drive(watching(model));
        rig.intend(Intent::StopAll);
        rig.run(400);
        assert_eq!(rig.controller().drive, DriveState::Stopped, "{model:?}");

        let mut rig = drive(watching_with(model, &[Quirk::TimeoutReadsZero]));
        rig.provoke(Mishap::BrokenCable, true);
        rig.run(4000);
        assert_eq!(rig.controller().drive, DriveState::StopUnconfirmed, "{model:?}");
        assert_near(rig.shaft(1).speed, 30.0, 1.0);
        rig.provoke(Mishap::BrokenCable, false);
        rig.run(8000);
        assert_eq!((rig.controller().drive, rig.shaft(1).speed), (DriveState::Stopped, 0.0));
    }
}

#[test]
fn a_fault_disarms_is_named_and_can_be_cleared() {
    for model in models() {
        let mut rig = drive(watching(model));
        rig.provoke(Mishap::Overvoltage, true);
        rig.run(6000);
        let code = if GDZ.contains(&model) { "VOLTAGE" } else { "DC_BUS_OVER_VOLTAGE" };
        assert_eq!(rig.fault_codes()[0], code);
        rig.assert_refused(to(1, arm(Mode::Speed)), Refusal::SwitchedOff);

        rig.provoke(Mishap::Overvoltage, false);
        rig.run(10_000);
        act(&mut rig, Action::Order(Order::ClearFaults), 1000);
        assert_eq!((rig.fault_codes().len(), rig.shaft(1).speed), (0, 0.0), "{model:?}");
        drive(rig);
    }
}

#[test]
fn a_driver_that_has_restarted_is_not_started_again_by_a_target() {
    for model in models() {
        let mut rig = drive(watching(model));
        rig.provoke(Mishap::Restart, true);
        for _ in 0..150 {
            act(&mut rig, target(Mode::Speed, 30.0), 60);
        }
        assert_eq!((rig.controller().drive, rig.shaft(1).speed), (DriveState::Stopped, 0.0));
    }
}

#[test]
fn a_hidden_tab_holds_a_load() {
    for model in models() {
        let mut rig = drive(watching(model));
        rig.provoke(Mishap::HangingLoad, true);
        rig.intend(Intent::SetHidden(true));
        rig.run(1500);
        let held = position(&mut rig);
        rig.run(2000);
        assert_near(position(&mut rig), held, 0.05);
    }
}

#[test]
fn another_host_on_can_ends_the_driving() {
    for model in [Model::GdzSlcan, Model::OdriveSlcan] {
        let mut rig = drive(watching(model));
        for _ in 0..50 {
            rig.receive(b"t7F380102030405060708\r");
            rig.run(100);
        }
        assert!(bus(&rig).is_shared && rig.shaft(1).speed < 20.0, "{model:?}");
        rig.run(3000);
        assert_eq!((bus(&rig).is_shared, rig.controller().drive), (false, DriveState::Stopped));
    }
}

/// Drivers at the IDs from 1 to `last`, behind an adapter with 16 ms of latency.
fn full_bus(kind: Driver, last: Address, byte_time: Duration) -> Rig {
    let profile = profile(if kind == Driver::Gdz { Model::GdzSlcan } else { Model::OdriveSlcan });
    let drivers = Vec::from_iter((1..=last).map(|id| (kind, id)));
    let kbit = profile.bitrate.per_second() / 1000;
    let bus = Simulator::gim_bus(Adapter::Slcan, &drivers, kbit, Duration::ZERO);
    let mut rig = Rig::with(bus, profile);
    rig.line = Box::new(|_, reply| vec![(16, reply)]);
    rig.byte_time = byte_time;
    rig.run(2000);
    rig.command(geared::Command::Scan { last }.into());
    rig.run(3000);
    rig
}

#[test]
fn eight_drivers_behind_a_slow_adapter_each_give_40_speeds_a_second() {
    for kind in [Driver::Gdz, Driver::Odrive] {
        let mut rig = full_bus(kind, 8, Duration::ZERO);
        rig.samples.clear();
        rig.run(1000);
        for id in 1..=8 {
            let own = rig.samples.iter().filter(|it| it.address == id).flat_map(|it| &it.values);
            let speeds = own.filter(|(reading, _)| *reading == Reading::Speed).count();
            assert!(speeds >= 40, "{kind:?} {id}: {speeds}");
        }
    }
}

#[test]
fn on_a_full_line_the_speed_goes_first_and_the_other_readings_still_come() {
    let mut rig = full_bus(Driver::Gdz, 8, Duration::from_micros(87));
    rig.samples.clear();
    rig.run(1000);
    let own = rig.samples.iter().filter(|it| it.address == 8).flat_map(|it| &it.values);
    let count = |wanted| own.clone().filter(|(reading, _)| *reading == wanted).count();
    assert!(count(Reading::Speed) >= 27, "{}", count(Reading::Speed));
    assert!(count(Reading::CurrentQ) >= 7, "{}", count(Reading::CurrentQ));
}

#[test]
fn drivers_that_fill_a_line_of_115200_baud_lose_no_reply_and_are_driven_and_stopped() {
    // An ODrive-style driver takes a fifth of the line with what it sends unasked.
    for (kind, last) in [(Driver::Gdz, 8), (Driver::Odrive, 2)] {
        let mut rig = full_bus(kind, last, Duration::from_micros(87));
        let timeouts = rig.report().health.timeouts;
        for id in 1..=last {
            rig.command(to(id, Action::SetGearRatio(eight())));
            rig.run(500);
            rig.command(to(id, arm(Mode::Speed)));
            rig.run(1500);
            rig.command(to(id, target(Mode::Speed, 30.0)));
        }
        rig.run(2000);
        (1..=last).for_each(|id| assert_near(rig.shaft(id).speed, 30.0, 1.0));
        assert_eq!(rig.report().health.timeouts, timeouts, "{kind:?}");

        rig.intend(Intent::StopAll);
        rig.run(450);
        for controller in &rig.report().controllers {
            assert_eq!(controller.drive, DriveState::Stopped, "{kind:?}");
        }
    }
}

#[test]
fn on_can_no_target_in_a_stalled_port_plays_out_after_a_stop() {
    let is_target = |(id, data): &(u16, Vec<u8>)| match id {
        0x101 => data[0] == 0xC1,
        _ => *id == 0x02D && *data != [0; 8],
    };
    for model in [Model::GdzSlcan, Model::OdriveSlcan] {
        for before in (5..700).step_by(15) {
            let rate = Rate::per_second(2.0).unwrap();
            let mut rig = Rig::new(model, Profile { rate, ..profile(model) });
            rig.run(3000);
            let mut rig = drive(rig);
            assert!(can_frames(&rig).iter().any(is_target));
            rig.is_stalled = true;
            act(&mut rig, target(Mode::Speed, 50.0), before);
            rig.intend(Intent::StopAll);
            rig.run(150);
            rig.sent.clear();
            rig.is_stalled = false;
            rig.run(2000);
            assert!(!can_frames(&rig).iter().any(is_target), "{model:?}, stalled for {before} ms");
            assert_eq!(rig.controller().drive, DriveState::Stopped);
        }
    }
}

#[test]
fn a_lost_stop_is_repeated_although_polls_fill_the_bus() {
    let mut rig = full_bus(Driver::Gdz, 8, Duration::from_micros(87));
    rig.provoke(Mishap::BrokenCable, true);
    rig.run(60);
    rig.sent.clear();
    rig.intend(Intent::StopAll);
    rig.run(62);
    let stops = can_frames(&rig).iter().filter(|(_, data)| data[0] == 0xCF).count();
    assert_eq!(stops, 2 * 8);
}
