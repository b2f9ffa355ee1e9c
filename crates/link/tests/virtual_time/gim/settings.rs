use super::*;

fn write(values: &[(Item, f64)]) -> Action {
    Action::Write(values.iter().map(|(item, value)| Setting::new(*item, *value).unwrap()).collect())
}

fn states(rig: &Rig) -> Vec<WriteState> {
    actuator(rig).writes.iter().map(|(_, state)| *state).collect()
}

const THREE: &[(Item, f64)] =
    &[(Item::PolePairs, 21.0), (Item::GearRatio, 6.0), (Item::Inductance, 0.001)];

#[test]
fn an_unknown_item_is_unsupported_and_the_rest_loads() {
    let mut rig = rig_on(Via::Rs485, 1);
    rig.line = Box::new(|_, mut reply| {
        match reply[4..7] {
            [0x84, 0, 0x20] => reply[7] = 5,
            [0xB4, 0x15, _] => reply[6] = 3,
            [0x84, 0, 0x1C] => reply.clear(),
            _ => {}
        }
        vec![(0, reply)]
    });
    rig.run(2000);
    let content = |item| actuator(&rig).content(Register::Item(item));
    assert_eq!(content(Item::Overtemperature), Some(Content::Declined(ResultCode(5))));
    assert_eq!(content(Item::CanProtocol), Some(Content::Unreadable));
    assert_eq!(
        actuator(&rig).registers.iter().filter(|(_, content)| content.value().is_some()).count(),
        38
    );
    assert_eq!(rig.values[&(1, Reading::OutputPower)], Err(Absence::Unsupported));
}

#[test]
fn link_items_go_last_and_the_driver_is_followed() {
    for &via in Via::SERIAL {
        let mut rig = watching_on(via);
        let values = [
            (Item::CanBitrate, 10.0),
            (Item::CanId, 7.0),
            (Item::HostId, 100.0),
            (Item::Inductance, 0.001),
        ];
        act(&mut rig, write(&values), 3000);
        let order: Vec<_> =
            actuator(&rig).writes.iter().map(|(setting, _)| setting.item()).collect();
        assert_eq!(order, [Item::Inductance, Item::HostId, Item::CanId, Item::CanBitrate]);
        assert_eq!((states(&rig), ids(&rig)), (vec![WriteState::Verified; 4], vec![7]));

        rig.command(to(7, Action::Order(Order::Reset)));
        rig.run(3000);
        assert_eq!((ids(&rig), actuator(&rig).value(Item::CanBitrate)), (vec![1], Some(5.0)));
    }
}

#[test]
fn after_the_switch_to_mit_or_the_updater_nothing_more_is_sent() {
    for (action, last) in [
        (write(&[(Item::CanProtocol, 1.0)]), "t001883001C0001000000\r"),
        (Action::Order(Order::EnterUpdater), "t0018C100000000000000\r"),
    ] {
        let mut rig = watching_on(Via::Slcan);
        act(&mut rig, action, 2000);
        rig.intend(Intent::StopAll);
        rig.run(1000);
        assert_eq!(rig.sent.last().unwrap().1, last.as_bytes());
    }
}

#[test]
fn an_id_that_is_taken_or_too_high_is_refused() {
    let mut rig = scan(watching());
    assert!(act(&mut rig, write(&[(Item::CanId, 2.0)]), 100).is_empty());
    assert!(was_told(&rig, gim::Notice::IdTaken(2)));
    for (item, min) in [(Item::CanId, 1.0), (Item::HostId, 0.0)] {
        assert!(act(&mut rig, write(&[(Item::PolePairs, 21.0), (item, 256.0)]), 100).is_empty());
        assert!(was_told(&rig, gim::Notice::ItemOutOfRange(item, OutOfRange { min, max: 255.0 })));
    }
    assert_eq!(item_limits(Via::Slcan, Item::CanId), [1.0, 2047.0]);
    rig.command(to(2, Action::Order(Order::Reset)));
    assert!(commands(rig.frames_during(100)).is_empty());
}

#[test]
fn the_undervoltage_threshold_has_to_stay_below_the_overvoltage_threshold() {
    let mut rig = watching();
    let (under, over) = (Item::Undervoltage, Item::Overvoltage);
    assert_eq!(act(&mut rig, write(&[(under, 20.0), (over, 30.0)]), 2000).len(), 2);
    for (values, under, over) in [
        (&[(under, 30.0)][..], 30.0, 30.0),
        (&[(over, 15.0)], 20.0, 15.0),
        (&[(under, 28.0), (over, 26.0)], 28.0, 26.0),
    ] {
        assert!(act(&mut rig, write(values), 100).is_empty());
        assert!(was_told(&rig, gim::Notice::ThresholdsCrossed { under, over }));
    }
    assert_eq!(act(&mut rig, write(&[(over, 0.0)]), 2000).len(), 1);
}

#[test]
fn the_id_of_a_driver_that_was_never_scanned_is_taken_too() {
    for &via in Via::SERIAL {
        for (id, action, taken) in [
            (1, write(&[(Item::PolePairs, 21.0), (Item::CanId, 2.0)]), 2),
            (1, write(&[(Item::HostId, 2.0)]), 2),
            (2, Action::Order(Order::Reset), 1),
        ] {
            let mut rig = rig_on(via, id);
            rig.run(1000);
            let before = actuator(&rig).registers.clone();
            rig.command(to(id, action));
            // The other driver's first answer is lost.
            let mut is_first = true;
            rig.line = Box::new(move |request, reply| {
                let is_other =
                    [request[0], request[2], request[3] & 15][via as usize * 2 % 3] == taken as u8;
                if is_other && std::mem::take(&mut is_first) { vec![] } else { vec![(0, reply)] }
            });
            rig.run(2000);
            assert!(was_told(&rig, gim::Notice::IdTaken(taken)), "{via:?} {:?}", rig.notices);
            assert_eq!((ids(&rig), &actuator(&rig).registers), (vec![id], &before));
            assert!(states(&rig).iter().all(|state| *state == WriteState::NotSent));
        }
    }
}

#[test]
fn a_write_whose_reply_is_lost_is_read_back_and_not_repeated() {
    let mut rig = watching();
    rig.line = Box::new(|_, reply| if reply[4] == 0x83 { vec![] } else { vec![(0, reply)] });
    assert_eq!(act(&mut rig, write(THREE), 2000).len(), 3);
    assert_eq!(states(&rig), [WriteState::Verified; 3]);
}

#[test]
fn a_write_that_reads_back_wrong_ends_the_batch() {
    let mut rig = watching();
    rig.line = tampering("84 00 11", |reply| reply[4] = 38);
    assert_eq!(act(&mut rig, write(THREE), 2000).len(), 2);
    assert_eq!(
        states(&rig),
        [WriteState::Verified, WriteState::Differs(38.0), WriteState::NotSent]
    );
}

#[test]
fn a_batch_that_is_cut_off_says_what_was_written_and_does_not_go_on_by_itself() {
    let mut rig = watching();
    let mut cut = false;
    rig.line = Box::new(move |request, reply| {
        cut |= request[4..7] == [0x83, 0, 0x11];
        if cut { vec![] } else { vec![(0, reply)] }
    });
    act(&mut rig, write(THREE), 2000);
    assert_eq!(states(&rig), [WriteState::Verified, WriteState::Sent, WriteState::NotSent]);
    assert!(was_told(&rig, gim::Notice::WritesDone { verified: 1, total: 3 }));
    rig.line = Box::new(|_, reply| vec![(0, reply)]);
    assert!(commands(rig.frames_during(2000)).is_empty());
    assert_eq!(states(&rig), [WriteState::Verified, WriteState::Verified, WriteState::NotSent]);
}

#[test]
fn stop_all_drops_the_writes_that_wait() {
    let mut rig = watching();
    rig.command(to(1, write(THREE)));
    rig.intend(Intent::StopAll);
    assert!(commands(rig.frames_during(500)).iter().all(|payload| payload[0] != 0x83));
    assert_eq!(states(&rig), [WriteState::NotSent; 3]);
}

#[test]
fn while_anything_on_the_bus_is_armed_only_gains_are_written() {
    let mut rig = scan(watching());
    act(&mut rig, arm(Mode::Speed), 100);
    rig.assert_refused(to(2, write(THREE)), Refusal::WhileArmed);
    rig.assert_refused(to(1, Action::Order(Order::Reset)), Refusal::WhileArmed);
    assert_eq!(
        act(&mut rig, Action::SetGain(Gain::SpeedKi, 258), 100),
        [hex("A1 03 00 00 02 01 00 00")]
    );
    assert_eq!(actuator(&rig).content(Register::Gain(Gain::SpeedKi)), Some(Content::Value(258.0)));
    rig.line = tampering("A2 03", |reply| reply[4] = 9);
    act(&mut rig, Action::SetGain(Gain::SpeedKi, 1), 100);
    assert!(was_told(&rig, gim::Notice::GainDiffers(Gain::SpeedKi)));
}

#[test]
fn stop_all_during_the_switch_to_mit_sends_no_motion_command() {
    let mut rig = watching_on(Via::Slcan);
    rig.line = Box::new(|_, reply| vec![(20, reply)]);
    rig.command(to(1, write(&[(Item::CanProtocol, 1.0)])));
    while !rig.sent.last().unwrap().1.starts_with(b"t001883") {
        rig.run(1);
    }
    rig.intend(Intent::StopAll);
    assert!(rig.frames_during(2000).is_empty());
    rig.command(to(1, Action::LookAgain));
    assert_eq!(rig.frames_during(3000), [b"t001884001200000007FF\r"]);
}

#[test]
fn another_drivers_host_id_is_taken() {
    let mut rig = scan(watching());
    rig.command(to(2, write(&[(Item::HostId, 3.0)])));
    rig.run(1000);
    assert!(act(&mut rig, write(&[(Item::CanId, 3.0)]), 100).is_empty());
    assert!(was_told(&rig, gim::Notice::IdTaken(3)));
}

#[test]
fn a_write_that_cannot_be_read_back_comes_to_an_end() {
    let mut rig = watching();
    rig.line = tampering("84 00 00", |reply| reply[3] = 0x0B);
    act(&mut rig, write(THREE), 2000);
    assert_eq!(states(&rig), [WriteState::Sent, WriteState::NotSent, WriteState::NotSent]);
    assert!(!actuator(&rig).busy);
}

#[test]
fn a_write_that_only_seems_declined_is_found_out() {
    let mut rig = watching();
    rig.line = tampering("83", |reply| reply[3] = 1);
    act(&mut rig, write(&[(Item::CanId, 7.0)]), 2000);
    assert_eq!((states(&rig), ids(&rig)), (vec![WriteState::Verified], vec![7]));
}
