use super::*;

pub fn poke(rig: &mut Rig) {
    for command in [
        to(1, arm(Mode::Speed)),
        to(1, Verb::Stop),
        to(1, Action::Reload),
        to(1, Action::Order(Order::AcknowledgeFaults)),
        to(1, Action::Calibrate(Calibration::Encoder)),
        to(1, Action::SetGain(Gain::SpeedKp, 1)),
    ] {
        rig.command(command);
        rig.run(300);
    }
    rig.intend(Intent::StopAll);
    rig.run(1000);
    rig.intend(Intent::Disconnect(PORT));
    rig.run(1000);
}

#[test]
fn whatever_does_not_answer_the_probe_properly_gets_nothing_else() {
    let lines: [Line; 5] = [
        Box::new(|_, _| vec![]),
        Box::new(|request, _| vec![(0, request.repeat(2))]),
        tampering("84", |reply| reply[4] = 7),
        tampering("84", |reply| reply[3] = 1),
        tampering("84", |reply| reply[0] = 0xA4),
    ];
    for line in lines {
        let mut rig = rig_on(Via::Rs485, 1);
        rig.line = line;
        poke(&mut rig);
        assert!(rig.sent[0].0 >= Duration::from_millis(300));
        assert!(rig.sent.iter().all(|(_, frame)| *frame == hex(PROBE)));
    }
}

#[test]
fn an_odrive_heartbeat_holds_back_even_the_probe() {
    let mut rig = rig_on(Via::Slcan, 7);
    for _ in 0..30 {
        rig.receive(b"t00180000000001000000\r");
        rig.run(100);
    }
    assert_eq!(
        rig.sent.iter().map(|(_, line)| &line[..]).collect::<Vec<_>>(),
        [&b"C\r"[..], b"S6\r", b"O\r"]
    );
    assert_eq!(actuator(&rig).contact, Contact::Seeking(Some(Absent::Claimed)));
}

#[test]
fn foreign_traffic_is_tolerated_but_ends_a_scan() {
    let mut rig = watching_on(Via::Slcan);
    rig.command(Command::Gim(gim::Command::Scan { last: 200 }));
    rig.run(100);
    // It looks like an answer about the speed, but comes from another ID.
    rig.line =
        Box::new(|_, reply| vec![(0, [&b"t3218B41400000000C842\r\x07"[..], &reply].concat())]);
    rig.run(100);
    assert!(was_told(&rig, gim::Notice::ForeignTraffic));
    let rig = drive(scan(rig));
    assert!(rig.sent.iter().all(|(_, line)| !line.starts_with(b"t008")));
    assert!((rig.value(Reading::Speed) - 30.0).abs() < 0.5);
}

#[test]
fn replies_that_an_earlier_connection_left_unread_are_no_foreign_traffic() {
    let rs485 = hex("00 00 08 08 97 00 00 00 00 00 00 00  00 00 08 08 92 00 00 00 00 00 00 00");
    for (via, heard, found) in [
        (Via::Rs485, &rs485[..], &[1, 2][..]),
        (Via::Slcan, b"t0008B41400000000C842\r", &[1, 2]),
        // Another host's request with its reply, a reply on another ID, and a frame of no GIM.
        (Via::Slcan, b"t0028B414000000000000\rt0008B41400000000C842\r", &[1]),
        (Via::Slcan, b"t3218B41400000000C842\r", &[1]),
        (Via::Slcan, b"t00080102030405060708\r", &[1]),
    ] {
        let mut rig = rig_on(via, 1);
        rig.receive(heard);
        rig.run(1000);
        assert_eq!(ids(&scan(rig)), found, "{}", heard.escape_ascii());
    }
}

#[test]
fn a_scan_can_be_cancelled_and_replaces_a_wrong_guess() {
    let mut rig = rig_on(Via::Rs485, 9);
    rig.command(Command::Gim(gim::Command::Scan { last: 255 }));
    rig.command(Command::Gim(gim::Command::CancelScan));
    assert!(rig.frames_during(1000).iter().all(|frame| frame[0] == 9));
    assert_eq!(ids(&scan(rig)), [1, 2]);
}

#[test]
fn an_echo_never_confirms_a_stop_even_when_replies_equal_requests() {
    let own_id = |request: &[u8], reply: Vec<u8>| [&request[..4], &reply[4..]].concat();
    for echo in [false, true] {
        let mut rig = rig_on(Via::Rs485, 1);
        rig.line = Box::new(move |request, reply| {
            vec![(0, request.repeat(echo.into())), (1, own_id(request, reply))]
        });
        rig.run(1000);
        let mut rig = drive(rig);
        assert_eq!((rig.controller().drive, rig.report().health.timeouts), (DriveState::Armed, 0));
        rig.line = Box::new(move |request, _| vec![(0, request.repeat(echo.into()))]);
        rig.intend(Intent::StopAll);
        rig.run(1000);
        assert_eq!(rig.controller().drive, DriveState::StopUnconfirmed);
    }
}

#[test]
fn a_type_1_frame_is_a_rejection() {
    let mut rig = rig_on(Via::Rs485, 1);
    rig.line = Box::new(|_, _| vec![(0, hex("00 01 00 01"))]);
    rig.run(1000);
    assert_eq!(rig.report().health.failure, Some(Failure::Nack));
}

#[test]
fn one_drivers_late_reply_is_not_taken_for_the_others() {
    let mut rig = scan(watching());
    act(&mut rig, arm(Mode::Speed), 10);
    act(&mut rig, target(Mode::Speed, 30.0), 1000);
    // Driver 1 stalls over its speed, which then arrives just before driver 2's.
    let mut held = Vec::new();
    rig.line = Box::new(move |request, reply| match (request[0], &request[4..6]) {
        (1, _) if !held.is_empty() => vec![],
        (1, [0xB4, 0x14]) => {
            held = reply;
            vec![]
        }
        (2, [0xB4, 0x14]) => vec![(0, std::mem::take(&mut held)), (1, reply)],
        _ => vec![(0, reply)],
    });
    rig.run(3000);
    let of_second =
        rig.samples.iter().filter(|sample| sample.address == 2).flat_map(|sample| &sample.values);
    assert!(
        of_second
            .filter(|(reading, _)| *reading == Reading::Speed)
            .all(|(_, speed)| *speed == Ok(0.0))
    );
}

#[test]
fn all_indicators_stay_fresh_and_the_user_picks_the_fast_ones() {
    let mut rig = watching();
    act(&mut rig, Action::PollFast(Indicator::BusVoltage, true), 100);
    let frames = rig.frames_during(1000);
    let count = |id: u8| frames.iter().filter(|frame| frame[4..6] == [0xB4, id]).count();
    assert_eq!([0x00, 0x09, 0x13, 0x14].map(count), [50; 4]);
    assert!((1..22).all(|id| count(id) >= 2) && count(0x15) <= 3);
}

#[test]
fn a_silent_driver_hardly_slows_the_other() {
    let mut rig = scan(watching());
    rig.provoke(Mishap::PowerLoss, true);
    rig.run(1000);
    assert!(
        rig.frames_during(1000).iter().filter(|frame| frame[4..6] == [0xB4, 0x14]).count() > 42
    );
}

#[test]
fn the_configuration_is_read_correctly_over_a_bad_line() {
    let clean = actuator(&watching()).registers.clone();
    for seed in 0..10 {
        let mut rig = rig_on(Via::Rs485, 1);
        rig.line = bad_line(seed, 10);
        rig.run(5000);
        assert_eq!(actuator(&rig).registers, clean);
    }
}

#[test]
fn a_line_that_begins_to_echo_is_a_lost_link_and_confirms_no_stop() {
    for bears_own_id in [false, true] {
        for lag in [0, 60] {
            let mut rig = rig_on(Via::Rs485, 1);
            rig.line = Box::new(move |request, reply| {
                vec![(0, if bears_own_id { [&request[..4], &reply[4..]].concat() } else { reply })]
            });
            rig.run(1000);
            let mut rig = drive(rig);
            rig.line = Box::new(move |request, _| {
                vec![(if request[4] == 0x97 { lag } else { 0 }, request.into())]
            });
            rig.intend(Intent::StopAll);
            rig.run(2000);
            assert!(!rig.notices.contains(&Notice::StopConfirmed));
            rig.assert_refused(to(1, Action::Forget), Refusal::StopUnconfirmed);
        }
    }
}

#[test]
fn an_slcan_adapter_that_missed_its_setup_gets_it_again() {
    let mut rig = rig_on(Via::Slcan, 1);
    rig.provoke(Mishap::BrokenCable, true);
    rig.run(2000);
    rig.provoke(Mishap::BrokenCable, false);
    rig.run(1000);
    assert_eq!(actuator(&rig).contact, Contact::Verified);
}

#[test]
fn a_stray_frame_on_a_drivers_id_does_not_hold_back_its_stop() {
    let mut rig = drive(watching_on(Via::Slcan));
    rig.line = Box::new(|_, _| vec![(0, b"t0010\r".into())]);
    assert!(rig.frames_during(1500).contains(&b"t001892000000000007FF\r".into()));
}

#[test]
fn a_probe_that_waits_for_the_adapters_set_up_gives_way_to_stop_all() {
    let mut rig = watching_on(Via::Slcan);
    rig.provoke(Mishap::BrokenCable, true);
    rig.run(300);
    while rig.sent.last().unwrap().1 != b"S6\r" {
        rig.run(5);
    }
    rig.intend(Intent::StopAll);
    assert_eq!(rig.frames_during(60)[..2], [&b"O\r"[..], b"t001897000000000007FF\r"]);
}
