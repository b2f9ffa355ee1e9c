//! Finding out which driver a GIM has.

use motorbench_sim::{Adapter, Driver, Simulator};

use super::*;
use crate::rig::{PORT, hex};

const KINDS: [Driver; 4] = [Driver::Gim, Driver::Gdz, Driver::Odrive, Driver::Mit];
const LINES: [(Adapter, Via); 3] =
    [(Adapter::Rs485, Via::Rs485), (Adapter::Slcan, Via::Slcan), (Adapter::UsbCan, Via::UsbCan)];

fn asking(named: Family, via: Via, id: Option<Address>) -> Profile {
    Profile { identifies: true, via, id, ..Profile::new(named) }
}

fn on_slcan(drivers: &[(Driver, u16)], kbit: u32, named: Family) -> Rig {
    let bus = Simulator::gim_bus(Adapter::Slcan, drivers, kbit, Duration::ZERO);
    Rig::with(bus, asking(named, Via::Slcan, None))
}

fn found(rig: &Rig) -> Option<(Family, Address)> {
    let state = rig.report().controllers.first().filter(|it| it.presence == Presence::Answering)?;
    Some((rig.report().device()?.family, state.address))
}

#[test]
fn each_driver_is_found_at_any_bit_rate_whichever_was_named() {
    let kinds =
        [(Driver::Gim, Family::Gim), (Driver::Gdz, Family::Gdz), (Driver::Odrive, Family::Odrive)];
    for (adapter, via) in &LINES[1..] {
        for (kind, family) in kinds {
            for (_, named) in kinds {
                for kbit in [1000, 500, 250, 125, 100] {
                    let bus = Simulator::gim_bus(*adapter, &[(kind, 1)], kbit, Duration::ZERO);
                    let mut rig = Rig::with(bus, asking(named, *via, None));
                    rig.run(if kbit >= 500 { 3000 } else { 6000 });
                    assert_eq!(found(&rig), Some((family, 1)), "{via:?} {named:?} {kbit}");
                    assert_eq!(rig.report().profile.bitrate.per_second(), kbit * 1000);
                }
            }
        }
    }
}

#[test]
fn on_rs485_a_gdz_is_found_at_any_baud_rate_also_with_nothing_chosen() {
    let nothing_chosen = Profile {
        detect: Some(Found { family: Family::Sls, id: None }),
        ..Profile::new(Family::Sls)
    };
    for profile in [asking(Family::Gim, Via::Rs485, None), nothing_chosen] {
        for baud_rate in [115_200, 921_600, 460_800, 57_600, 38_400, 19_200, 9600] {
            let mut rig = Rig::new(Model::GdzRs485, profile);
            rig.device_baud_rate = Some(baud_rate);
            rig.run(if baud_rate == 115_200 { 1000 } else { 5000 });
            assert_eq!(found(&rig), Some((Family::Gdz, 1)), "{baud_rate}");
        }
    }
}

#[test]
fn an_odrive_style_node_is_found_by_listening_alone() {
    for node in [0, 1, 8, 63] {
        let mut rig = on_slcan(&[(Driver::Odrive, node)], 1000, Family::Gim);
        rig.run(3000);
        assert_eq!(found(&rig), Some((Family::Odrive, node)));
        assert!(can_frames(&rig).iter().all(|(id, _)| id >> 5 == node));
    }
}

#[test]
fn a_named_node_that_is_not_heard_is_said_to_be_missing_and_keeps_its_gear_ratio_to_itself() {
    for (named, is_there) in [(5, false), (2, true)] {
        let drivers = [(Driver::Odrive, 1), (Driver::Odrive, 2)];
        let bus = Simulator::gim_bus(Adapter::Slcan, &drivers, 500, Duration::ZERO);
        let profile = asking(Family::Gim, Via::Slcan, Some(named));
        let mut rig = Rig::with(bus, Profile { gear_ratio: Some(eight()), ..profile });
        rig.run(3000);
        assert_eq!(rig.notices.contains(&Notice::NotHeard(named)), !is_there);
        assert_eq!(driver(&rig).gear_ratio.is_some(), is_there);
    }
}

#[test]
fn a_gdz_in_a_fault_is_not_taken_for_node_0_and_an_echo_for_no_driver() {
    let mut rig = on_slcan(&[(Driver::Gdz, 1)], 1000, Family::Odrive);
    rig.adopt(Quirk::EchoingAdapter);
    rig.provoke(Mishap::ShortCircuit, true);
    rig.run(3000);
    assert_eq!((found(&rig), rig.fault_codes()), (Some((Family::Gdz, 1)), vec!["CURRENT"]));

    let mut rig = on_slcan(&[], 1000, Family::Gdz);
    rig.adopt(Quirk::EchoingAdapter);
    rig.run(10_000);
    assert_eq!(found(&rig), None);
}

#[test]
fn an_old_gdz_is_greeted_at_its_plain_address_only_if_the_user_has_named_a_gdz() {
    for (named, expected) in [(Family::Gim, None), (Family::Gdz, Some((Family::Gdz, 1)))] {
        let mut rig = on_slcan(&[(Driver::Gdz, 1)], 1000, named);
        rig.adopt(Quirk::OldGdz);
        rig.run(8000);
        assert_eq!(found(&rig), expected);
        assert_eq!(can_frames(&rig).contains(&(1, vec![0xA0])), expected.is_some());
    }
}

#[test]
fn mit_mode_is_named_after_one_neutral_frame() {
    for named in [Family::Gim, Family::Gdz, Family::Odrive] {
        let mut rig = on_slcan(&[(Driver::Mit, 1)], 1000, named);
        rig.run(3000);
        rig.intend(Intent::StopAll);
        rig.run(8000);
        assert_eq!(rig.report().search, Some(SearchState::Unusable(Unusable::Mit)));
        let heard = Vec::from_iter(can_frames(&rig).into_iter().filter(|(id, _)| *id == 1));
        assert!(heard.iter().all(|(_, data)| *data == hex("84 00 12 00 00 00 07 FF")));
        assert!(heard.len() <= 2, "one at each of two bit rates");
    }
}

#[test]
fn a_bus_with_two_protocols_is_refused_and_can_be_searched_again() {
    let mixed = |first, second| Some(SearchState::Unusable(Unusable::Mixed(first, second)));
    let mut rig = on_slcan(&[(Driver::Gdz, 1), (Driver::Gim, 1)], 500, Family::Gim);
    rig.run(4000);
    // The GIM declines the GDZ's reply, which is all that is heard of it.
    assert_eq!(rig.report().search, mixed(Protocol::Gdz, Protocol::Unknown));

    let mut rig = on_slcan(&[(Driver::Gdz, 3), (Driver::Odrive, 1)], 500, Family::Gim);
    rig.provoke(Mishap::ShortCircuit, true);
    rig.run(4000);
    assert_eq!(rig.report().search, mixed(Protocol::Odrive, Protocol::Gdz));
    assert_eq!(can_frames(&rig), []);
    rig.provoke(Mishap::PowerLoss, true);
    rig.intend(Intent::Detect(PORT));
    rig.run(4000);
    assert_eq!(found(&rig), Some((Family::Gdz, 3)));
}

/// Connects, presses Stop all if nothing was found, and looks at what the driver remembers.
fn assert_harmless(line: (Adapter, Via), (kind, id): (Driver, u16), kbit: u32, profile: Profile) {
    let bus = Simulator::gim_bus(line.0, &[(kind, id)], kbit, Duration::ZERO);
    let mut rig = Rig::with(bus, profile);
    // `detection.rs` shows what a serial menu makes of the probes at other rates.
    rig.device_baud_rate = (profile.detect.is_some() && kind == Driver::Mit).then_some(921_600);
    let motion = |rig: &mut Rig| (rig.shaft(id).speed, rig.shaft(id).position);
    let (memory, shaft) = (rig.memory(), motion(&mut rig));
    rig.run(7000);
    if found(&rig).is_none() {
        rig.intend(Intent::StopAll);
        rig.run(500);
    }
    let case = format!("{kind:?} at {id}, {kbit} kbit/s, {profile:?}");
    assert!(!rig.sent.is_empty());
    assert_eq!((rig.memory(), motion(&mut rig)), (memory, shaft), "{case}");
}

#[test]
fn nothing_that_detection_sends_moves_changes_or_stores_anything_in_any_driver() {
    // The check itself must see a single command to each kind.
    for (kind, command) in KINDS.into_iter().zip([
        "t00189400004842000000\r",
        "t1015B210270000\r",
        "t02D80000A04000000000\r",
        "t00188400120000000000\r",
    ]) {
        let mut rig = on_slcan(&[(kind, 1)], 500, Family::Gim);
        rig.run(300);
        let before = rig.memory();
        rig.script(command.as_bytes());
        assert_ne!(rig.memory(), before, "{kind:?}");
    }

    for line @ (_, via) in LINES {
        for kind in KINDS {
            // Node 8 owns the IDs at which a GDZ is greeted.
            let ids: &[u16] = if kind == Driver::Odrive { &[0, 1, 2, 8] } else { &[1, 2, 3] };
            for (&id, kbit) in ids.iter().flat_map(|id| [(id, 500), (id, 1000)]) {
                for named in [Family::Gim, Family::Gdz, Family::Odrive] {
                    for chosen in [None, Some(2), Some(7)] {
                        let profile = asking(named, via, chosen);
                        if !profile.lacks_line() {
                            assert_harmless(line, (kind, id), kbit, profile);
                        }
                    }
                }
            }
        }
    }
}

#[test]
fn detection_with_nothing_chosen_is_as_harmless_at_every_id() {
    for id in 1..=254 {
        for kind in [Driver::Gim, Driver::Gdz, Driver::Mit] {
            let detect = Some(Found { family: Family::Sls, id: None });
            let profile = Profile { detect, id: Some(id), ..Profile::new(Family::Sls) };
            assert_harmless(LINES[0], (kind, id), 500, profile);
        }
    }
}

#[test]
fn an_id_at_which_a_gdz_also_listens_is_as_harmless() {
    for id in [0x101, 0x400, 0x401, 0x4FF, 0x501] {
        for driver in [(Driver::Mit, id), (Driver::Gim, id), (Driver::Gdz, 1)] {
            assert_harmless(LINES[1], driver, 1000, asking(Family::Gim, Via::Slcan, Some(id)));
        }
    }
}

#[test]
fn a_node_that_is_switched_on_after_the_search_meets_no_probe_for_another_nodes_id() {
    for id in [2, 6, 13, 30] {
        let bus = Simulator::gim_bus(Adapter::Slcan, &[(Driver::Odrive, 0)], 500, Duration::ZERO);
        let mut rig = Rig::with(bus, asking(Family::Gim, Via::Slcan, Some(id)));
        let memory = rig.memory();
        rig.provoke(Mishap::PowerLoss, true);
        rig.run(7000);
        rig.provoke(Mishap::PowerLoss, false);
        assert_eq!((rig.frames_during(2000).len(), rig.memory()), (0, memory));
        rig.intend(Intent::Detect(PORT));
        rig.run(2000);
        assert_eq!(found(&rig), Some((Family::Odrive, 0)));
    }
}
