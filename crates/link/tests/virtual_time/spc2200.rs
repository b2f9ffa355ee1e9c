use std::time::Duration;

use motorbench_link::run::Channel;
use motorbench_link::spc2200::{self, Action, Direction, Setting, Settings};
use motorbench_link::*;
use motorbench_sim::{Mishap, Model};

use crate::rig::{Line, PORT, Rig, bad_line, hex, to};

const STATUS: &str = "E6 00 00 00 00 00 00 00 00 00 66";
const SETUP: &str = "E6 01 05 0A 5A 00 00 00 00 00 50";
const STOP: &str = "E6 02 00 00 00 00 00 00 00 00 68";
const AT_REST: &str = "E6 03 28 00 32 64 03 03 00 00 2D";
const HALF: &str = "E6 03 28 00 32 64 03 03 64 00 11";
const EMERGENCY: &str = "E6 7F 00 00 00 00 00 00 00 00 65";

fn arm(settings: Settings) -> Verb {
    let limits = Setting::all().map(|it| Limit::Setting(it, settings.get(it))).collect();
    Verb::Arm(Arming { limits, ..Arming::new(Channel::Step) })
}

fn half() -> Verb {
    Verb::set(Channel::Step, 50.0)
}

fn with(setting: Setting, value: f64) -> Settings {
    Settings::default().with(setting, value).unwrap()
}

pub fn watching(model: Model) -> Rig {
    let mut rig = Rig::new(model, Profile::new(Family::Spc2200));
    rig.run(100);
    rig
}

pub fn scan(mut rig: Rig) -> Rig {
    rig.command(Command::Spc2200(spc2200::Command::Scan));
    rig.run(1900);
    rig
}

fn addresses(rig: &Rig) -> Vec<Address> {
    rig.report().controllers.iter().map(|state| state.address).collect()
}

fn drives(rig: &Rig) -> Vec<DriveState> {
    rig.report().controllers.iter().map(|state| state.drive).collect()
}

pub fn drive_all(mut rig: Rig, settings: Settings) -> Rig {
    for address in addresses(&rig) {
        rig.command(to(address, arm(settings)));
        rig.command(to(address, half()));
    }
    rig.run(4000);
    rig
}

pub fn driving() -> Rig {
    drive_all(watching(Model::Spc2200), Settings::default())
}

pub fn delayed(millis: u64) -> Line {
    Box::new(move |_, reply| vec![(millis, reply)])
}

#[test]
fn arming_sends_setup_once_and_starts_from_rest() {
    let rig = driving();
    let mut frames: Vec<_> = rig.sent.iter().map(|(_, frame)| frame.clone()).collect();
    assert_eq!(frames.iter().filter(|frame| frame[1] == 1).count(), 1);
    frames.dedup();
    assert_eq!(frames, [STATUS, SETUP, AT_REST, HALF].map(hex));
    assert_eq!((rig.value(Reading::Step), rig.value(Reading::SetStep)), (50.0, 50.0));
}

#[test]
fn a_setup_that_is_not_acknowledged_is_not_repeated_and_nothing_is_driven() {
    let mut rig = watching(Model::Spc2200);
    rig.line = Box::new(|request, reply| if request[1] == 1 { vec![] } else { vec![(0, reply)] });
    rig.command(to(0, arm(Settings::default())));
    let frames = rig.frames_during(500);
    assert_eq!(frames[..3], [SETUP, STOP, STATUS].map(hex));
    assert!(frames[3..].iter().all(|frame| *frame == hex(STATUS)));
}

#[test]
fn a_scan_finds_everything_within_two_seconds_even_on_the_slowest_line() {
    for (model, found) in
        [(Model::Spc2200, vec![0, 1, 5]), (Model::FullSpc2200Bus, (0..16).collect())]
    {
        let mut rig = watching(model);
        rig.line = delayed(36);
        let rig = scan(rig);
        assert_eq!(addresses(&rig), found);
        let done = spc2200::Notice::ScanDone { found: found.len() };
        assert!(rig.notices.contains(&Notice::Spc2200(done)));
        assert_eq!(rig.report().health.timeouts, 0);
        assert!(rig.sent.iter().all(|(_, frame)| frame[1] == 0));
    }
}

#[test]
fn a_scan_replaces_a_wrong_guess_of_the_address() {
    let mut profile = Profile::new(Family::Spc2200);
    profile.id = Some(9);
    assert_eq!(addresses(&scan(Rig::new(Model::Spc2200, profile))), [0, 1, 5]);
}

#[test]
fn an_echo_is_dropped_and_is_no_answer() {
    let mut rig = watching(Model::Spc2200);
    rig.line = Box::new(|request, reply| vec![(0, request.to_vec()), (20, reply)]);
    let mut rig = drive_all(rig, Settings::default());
    assert_eq!((rig.value(Reading::Step), rig.report().health.timeouts), (50.0, 0));
    rig.line = Box::new(|request, _| vec![(0, request.to_vec())]);
    rig.run(1500);
    assert_eq!(rig.report().health.failure, Some(Failure::Echo));
    assert_eq!(rig.controller().drive, DriveState::StopUnconfirmed);
    assert!(rig.value(Reading::Temperature) > 20.0);
}

#[test]
fn every_automatic_stop_and_stop_all_broadcast_three_times_first() {
    for intent in
        [Intent::StopAll, Intent::LeavePage, Intent::SetHidden(true), Intent::Disconnect(PORT)]
    {
        let mut rig = drive_all(scan(watching(Model::FullSpc2200Bus)), Settings::default());
        rig.intend(intent);
        let frames = rig.frames_during(600);
        assert_eq!(frames[..3], [EMERGENCY; 3].map(hex));
        assert!(frames[3..].iter().all(|frame| matches!(frame[1], 0 | 2)));
        assert_eq!(drives(&rig), [DriveState::Stopped; 16]);
        assert!((0..16).all(|address| rig.values[&(address, Reading::Step)] == Ok(0.0)));
    }
}

#[test]
fn a_silent_page_gets_the_emergency_stop_too() {
    let mut rig = driving();
    rig.page_hung = true;
    let frames = rig.frames_during(2500);
    assert_eq!(frames.iter().filter(|frame| **frame == hex(EMERGENCY)).count(), 3);
    rig.page_hung = false;
    rig.run(200);
    assert_eq!(rig.controller().drive, DriveState::Stopped);
}

#[test]
fn while_only_watching_just_stop_all_broadcasts() {
    let mut rig = watching(Model::Spc2200);
    rig.intend(Intent::SetHidden(true));
    rig.intend(Intent::LeavePage);
    assert!(rig.frames_during(200).iter().all(|frame| *frame == hex(STATUS)));
    rig.intend(Intent::StopAll);
    assert_eq!(rig.frames_during(200)[..4], [EMERGENCY, EMERGENCY, EMERGENCY, STOP].map(hex));
}

#[test]
fn an_unconfirmed_emergency_stop_raises_the_alarm_and_is_repeated() {
    let mut rig = driving();
    rig.provoke(Mishap::BrokenCable, true);
    rig.intend(Intent::StopAll);
    rig.run(700);
    assert_eq!(rig.controller().drive, DriveState::StopUnconfirmed);
    assert!(rig.frames_during(400).contains(&hex(EMERGENCY)));
    rig.provoke(Mishap::BrokenCable, false);
    rig.run(400);
    assert_eq!(rig.controller().drive, DriveState::Stopped);
}

#[test]
fn stopping_one_controller_leaves_the_others_running() {
    let mut rig = drive_all(scan(watching(Model::Spc2200)), with(Setting::BrakingTime, 200.0));
    rig.command(to(0, Verb::Stop));
    let frames = rig.frames_during(1000);
    assert!(frames[0] == hex(STOP) && !frames.contains(&hex(EMERGENCY)));
    assert_eq!(drives(&rig), [DriveState::Stopped, DriveState::Armed, DriveState::Armed]);
}

#[test]
fn sixteen_are_refreshed_in_time_when_half_fall_silent() {
    for (delay, longest, steady) in [(0, 450, 100), (20, 610, 260)] {
        let mut rig = scan(watching(Model::FullSpc2200Bus));
        rig = drive_all(rig, with(Setting::ReplyDelay, delay as f64));
        rig.line = Box::new(|_, reply| if reply[0] % 2 == 0 { vec![(0, reply)] } else { vec![] });
        let gap = |rig: &Rig| (0..8).map(|n| rig.longest_gap(&[230 + 2 * n, 3])).max().unwrap();
        rig.run(3000);
        assert!(gap(&rig) <= Duration::from_millis(longest), "{:?}", gap(&rig));
        rig.forget_sent();
        rig.run(5000);
        assert!(gap(&rig) <= Duration::from_millis(steady), "{:?}", gap(&rig));
        assert_eq!(drives(&rig), [DriveState::Armed, DriveState::StopUnconfirmed].repeat(8));
        assert_eq!(rig.report().controllers[1].presence, Presence::Silent);
    }
}

#[test]
fn the_shortest_accepted_timeout_holds_during_a_scan_of_a_slow_bus() {
    let mut rig = watching(Model::FullSpc2200Bus);
    rig.line = delayed(40);
    let mut rig = scan(drive_all(rig, with(Setting::CommandTimeout, 0.2)));
    rig.run(5000);
    assert_eq!((rig.controller().drive, addresses(&rig).len()), (DriveState::Armed, 16));
    assert!(rig.longest_gap(&[230, 3]) < Duration::from_millis(200));
}

#[test]
fn a_timeout_that_the_bus_cannot_meet_is_refused() {
    let mut rig = scan(watching(Model::Spc2200));
    let objection = |address, armed, needed| {
        Notice::Spc2200(spc2200::Notice::TimeoutTooShort { address, armed, needed })
    };
    rig.command(to(5, arm(with(Setting::CommandTimeout, 0.1))));
    rig.command(to(0, arm(with(Setting::CommandTimeout, 0.2))));
    rig.command(to(1, arm(Settings::default())));
    rig.run(100);
    assert!(
        rig.notices.contains(&objection(5, 1, 0.2)) && rig.notices.contains(&objection(0, 2, 0.3))
    );
    assert_eq!(drives(&rig), [DriveState::Armed, DriveState::Watching, DriveState::Watching]);
}

#[test]
fn after_the_controllers_own_timeout_the_train_is_not_restarted() {
    let mut rig = driving();
    rig.stall(1100);
    assert!(!rig.frames_during(500).contains(&hex(HALF)));
    assert_eq!(rig.controller().stop_reason, Some(StopReason::LinkLost));
}

#[test]
fn a_short_circuit_disarms_and_stays_until_it_is_dismissed() {
    let mut rig = driving();
    rig.provoke(Mishap::ShortCircuit, true);
    rig.run(200);
    assert_eq!(rig.fault_codes(), ["Imax"]);
    rig.run(2000);
    assert_eq!(
        (rig.fault_codes(), rig.controller().drive),
        (vec!["ImaxError"], DriveState::Stopped)
    );
    rig.assert_refused(to(0, arm(Settings::default())), Refusal::SwitchedOff);
    rig.command(to(0, Action::DismissShortCircuit));
    rig.run(1);
    assert_eq!(rig.fault_codes(), [""; 0]);
}

#[test]
fn a_short_circuit_in_a_late_reply_is_not_lost() {
    let mut rig = scan(watching(Model::Spc2200));
    let mut late = Some(hex("EB 03 00 00 00 02 4B 00 16 0D 5E"));
    rig.line = Box::new(move |_, reply| vec![(0, late.take().unwrap_or_default()), (0, reply)]);
    rig.run(200);
    assert_eq!(rig.report().controllers[2].faults[0].code, "ImaxError");
}

#[test]
fn the_direction_changes_only_at_standstill() {
    let mut rig = driving();
    let left = to(0, Action::SetDirection(Direction::Left));
    rig.command(to(0, Verb::set(Channel::Step, 0.0)));
    rig.assert_refused(left.clone(), Refusal::StillTurning);
    rig.run(2000);
    rig.command(left);
    assert_eq!(rig.frames_during(100).pop(), Some(hex("E6 03 28 00 32 64 03 03 00 01 2E")));
}

#[test]
fn a_preview_has_the_direction_in_which_a_controller_was_left() {
    let is_reversed = |rig: &Rig| rig.report().detail.preview(0, Channel::Step, None).is_reversed;
    let mut rig = crate::runs::spc2200();
    assert!(!is_reversed(&rig));
    rig.command(to(0, Action::SetDirection(Direction::Left)));
    rig.run(200);
    rig.command(to(0, Verb::Stop));
    rig.run(500);
    assert_eq!((rig.controller().drive, is_reversed(&rig)), (DriveState::Stopped, true));
}

#[test]
fn setup_is_refused_while_armed() {
    driving().assert_refused(to(0, Action::SendSetup(Settings::default())), Refusal::WhileArmed);
}

#[test]
fn a_bad_line_does_not_interrupt_driving() {
    for seed in 0..10 {
        let mut rig = driving();
        rig.line = bad_line(seed, 4);
        rig.run(3000);
        assert_eq!(rig.controller().drive, DriveState::Armed);
    }
}

#[test]
fn a_flipped_top_bit_passes_the_check_byte_but_becomes_no_reading_and_no_fault() {
    // In the set step, the actual step, the status and the temperature.
    for at in [2, 3, 5, 6] {
        let mut rig = crate::runs::spc2200();
        let before = rig.values.clone();
        let mut bit = 0x80;
        rig.line = Box::new(move |_, mut reply| {
            reply[at] ^= std::mem::take(&mut bit);
            vec![(0, reply)]
        });
        rig.notices.clear();
        rig.samples.clear();
        rig.run(200);
        let mut values = rig.samples.iter().flat_map(|sample| &sample.values);
        assert!(values.all(|(reading, value)| before[&(0, *reading)] == *value), "byte {at}");
        assert_eq!(rig.notices, []);
    }
}

#[test]
fn a_lower_pulse_frequency_above_the_upper_one_is_never_sent() {
    let equal = with(Setting::HighFrequency, 50.0);
    assert_eq!(equal.limits(Setting::LowFrequency), [16.0, 50.0]);
    assert_eq!(equal.limits(Setting::HighFrequency), [50.0, 100.0]);
    assert_eq!(drives(&drive_all(watching(Model::Spc2200), equal)), [DriveState::Armed]);

    let crossed = with(Setting::HighFrequency, 49.0);
    for (mut rig, command, usual) in [
        (watching(Model::Spc2200), to(0, arm(crossed)), STATUS),
        (driving(), to(0, Action::SetDriveValues(crossed)), HALF),
    ] {
        rig.command(command);
        let mut frames = rig.frames_during(500);
        frames.dedup();
        assert_eq!(frames, [hex(usual)]);
        assert!(rig.notices.contains(&Notice::Spc2200(spc2200::Notice::FrequenciesCrossed)));
    }
}
