use std::time::Duration;

use motorbench_link::*;
use motorbench_sim::{Mishap, Model};

use crate::rig::{PORT, Rig, hex};

const SLS: Found = Found { family: Family::Sls, id: None };
const DEVICES: [(Model, u32, Found); 4] = [
    (Model::Sls, 115_200, SLS),
    (Model::Slr, 115_200, Found { family: Family::Slr, id: None }),
    (Model::Spc2200, 38_400, Found { family: Family::Spc2200, id: Some(0) }),
    (Model::GimRs485, 921_600, Found { family: Family::Gim, id: Some(1) }),
];

fn rig(
    model: Model,
    baud_rate: u32,
    family: Family,
    likely: Option<Found>,
    id: Option<Address>,
) -> Rig {
    let mut profile = Profile::new(family);
    (profile.detect, profile.id) = (likely, id);
    let mut rig = Rig::new(model, profile);
    rig.device_baud_rate = Some(baud_rate);
    rig
}

#[test]
fn each_family_is_answering_within_three_seconds_whatever_was_found_last() {
    for (model, baud_rate, found) in DEVICES {
        for (.., likely) in DEVICES {
            let mut rig = rig(model, baud_rate, likely.family, Some(likely), None);
            rig.run(if likely == found { 750 } else { 2000 });
            assert_eq!(
                (rig.report().device(), rig.controller().presence),
                (Some(found), Presence::Answering)
            );
        }
    }
}

#[test]
fn an_spc2200_is_found_at_the_last_address_through_an_echo() {
    let mut rig = rig(Model::FullSpc2200Bus, 38_400, Family::Gim, Some(DEVICES[3].2), None);
    rig.line = Box::new(|request, reply| {
        vec![(0, request.into()), (20, if reply[0] == 245 { reply } else { vec![] })]
    });
    rig.run(2000);
    assert_eq!(rig.report().device().unwrap().id, Some(15));
}

#[test]
fn a_gim_is_probed_only_at_the_chosen_id() {
    let mut rig = rig(Model::GimRs485, 921_600, Family::Sls, Some(SLS), Some(2));
    rig.run(3000);
    assert_eq!(rig.controller().address, 2);
    assert!(rig.sent.iter().all(|(_, frame)| frame[0] != 1));
}

#[test]
fn a_failed_search_says_what_came_back_and_then_sends_nothing() {
    for failure in [Failure::Silence, Failure::Echo, Failure::Noise] {
        let mut rig = rig(Model::Sls, 115_200, Family::Spc2200, Some(SLS), None);
        rig.line = Box::new(move |request, _| match failure {
            Failure::Echo => vec![(0, request.into())],
            Failure::Noise => vec![(0, hex("00 FF 12"))],
            _ => vec![],
        });
        rig.run(4500);
        assert_eq!(rig.report().search, Some(SearchState::Nothing(failure)));
        rig.intend(Intent::StopAll);
        assert!(rig.frames_during(1000).is_empty());

        rig.line = Box::new(|_, reply| vec![(0, reply)]);
        rig.intend(Intent::Detect(PORT));
        rig.run(200);
        assert_eq!(rig.report().device(), Some(SLS));
    }
}

#[test]
fn another_device_than_the_chosen_one_is_named_but_not_taken_unasked() {
    for (model, baud_rate, found) in &DEVICES[1..] {
        let mut rig = rig(*model, *baud_rate, Family::Sls, None, None);
        rig.run(3000);
        assert_eq!(
            (rig.report().device(), rig.report().search),
            (Some(SLS), Some(SearchState::Other(*found)))
        );
        rig.intend(Intent::Detect(PORT));
        rig.run(1000);
        assert_eq!(
            (rig.report().device(), rig.controller().presence),
            (Some(*found), Presence::Answering)
        );
    }
}

#[test]
fn stop_all_takes_the_line_back_from_a_search() {
    let mut rig = rig(Model::Spc2200, 38_400, Family::Spc2200, None, None);
    rig.provoke(Mishap::BrokenCable, true);
    rig.run(1700);
    assert!(matches!(rig.report().search, Some(SearchState::Running(_))));
    rig.intend(Intent::StopAll);
    assert_eq!(rig.frames_during(60)[0][1], 127);
    assert_eq!(rig.baud_rates.last(), Some(&38_400));
}

#[test]
fn a_port_with_a_motor_to_look_after_is_not_searched() {
    let mut rig = crate::sls::driving();
    rig.provoke(Mishap::BrokenCable, true);
    rig.run(1000);
    rig.intend(Intent::Detect(PORT));
    rig.run(3000);
    assert!(rig.longest_gap(crate::sls::OVERRIDE) <= Duration::from_millis(100));
}

/// What a UART at `heard_at` makes of bytes sent at `sent_at`. `sampling` is where in a bit it
/// samples, and a byte with a framing error is kept or dropped.
fn misread(
    frame: &[u8],
    sent_at: u32,
    heard_at: u32,
    sampling: f64,
    keeps_broken: bool,
) -> Vec<u8> {
    let bits: Vec<bool> = frame
        .iter()
        .flat_map(|byte| (0..10).map(move |bit| (u16::from(*byte) << 1 | 512) >> bit & 1 == 1))
        .collect();
    let level = |time: f64| bits.get(time as usize).copied().unwrap_or(true);
    let bit_time = f64::from(sent_at) / f64::from(heard_at);
    let (mut heard, mut time) = (Vec::new(), 0.0);
    while time < bits.len() as f64 {
        let sample = |bit: u8| level(time + (f64::from(bit) + sampling) * bit_time);
        if level(time) || sample(0) {
            time = time.floor() + 1.0;
            continue;
        }
        if sample(9) || keeps_broken {
            heard.push((1..9).map(|bit| u8::from(sample(bit)) << (bit - 1)).sum());
        }
        time += (9.0 + sampling) * bit_time;
    }
    heard
}

/// CRC-16/MODBUS over a frame and its CRC is 0.
fn has_crc(frame: &[u8]) -> bool {
    let step = |crc: u16, _| if crc & 1 == 1 { crc >> 1 ^ 0xA001 } else { crc >> 1 };
    frame.iter().fold(0xFFFF, |crc, byte| (0..8).fold(crc ^ u16::from(*byte), step)) == 0
}

/// Whether `bytes` start with an intact frame, other than a read, of the family at this baud rate.
fn is_command(baud_rate: u32, bytes: &[u8]) -> bool {
    let sum = |count: usize| bytes[..count].iter().map(|byte| u32::from(*byte)).sum::<u32>();
    match (baud_rate, bytes) {
        (115_200, [0x21, 3, 0x53, ..] | [0x21, 4, 0x53, 7, ..]) => false,
        (115_200, &[0x21, count @ 3..=255, ..]) => {
            bytes.get(usize::from(count)) == Some(&(sum(bytes.len().min(count.into())) as u8))
        }
        (38_400, &[230..=245, 1..=255, _, _, _, _, _, _, _, _, check, ..]) => {
            u32::from(check) == sum(10) % 128
        }
        (_, &[0xAE, _, _, command, length, ..]) if command != 0x0A => {
            bytes.get(..7 + usize::from(length)).is_some_and(has_crc)
        }
        // The serial menu of a driver in MIT mode.
        (921_600, [b'm' | b'c' | b'z', ..]) => true,
        (921_600, &[id, 0, 8, check, command, ..]) => id ^ 8 == check && command != 0x84,
        _ => false,
    }
}

#[test]
fn no_probe_is_a_command_to_any_family_at_any_baud_rate() {
    // The check itself must know a command when it sees one.
    for (rate, command) in [
        (115_200, crate::sls::THROTTLE),
        (115_200, "AE 00 01 2F 00 80 28"),
        (38_400, "E6 7F 00 00 00 00 00 00 00 00 65"),
        (921_600, "01 00 08 09 91 00 00 00 00 00 00 00"),
    ] {
        assert!(is_command(rate, &misread(&hex(command), rate, rate, 0.5, false)));
    }
    for id in 1..=255 {
        let mut rig = rig(Model::Sls, 0, Family::Sls, Some(SLS), Some(id));
        rig.run(4500);
        // A GIM's ID can rule its probes out, and 255 is no address of a GDZ.
        assert!((2 * (3 + 16)..=2 * (3 + 16 + 2) + 6).contains(&rig.sent.len()));
        assert!(rig.report().search.is_some_and(|it| matches!(it, SearchState::Nothing(_))));
        for heard_at in [9600, 19_200, 38_400, 57_600, 115_200, 460_800, 921_600] {
            for (sampling, keeps_broken) in [(0.5, true), (0.5, false), (0.3, true), (0.7, true)] {
                // A device may string together what it heard of several probes.
                let probes = rig.sent.iter().zip(&rig.baud_rates);
                let heard: Vec<_> = probes
                    .flat_map(|((_, frame), rate)| {
                        misread(frame, *rate, heard_at, sampling, keeps_broken)
                    })
                    .collect();
                let command = (0..heard.len()).find(|start| is_command(heard_at, &heard[*start..]));
                assert_eq!(command, None, "ID {id}, heard at {heard_at}: {heard:02X?}");
            }
        }
    }
}

#[test]
fn an_sls_whose_status_holds_its_own_header_is_found_and_polled_in_full() {
    let mut profile = Profile::new(Family::Sls);
    profile.detect = Some(Found { family: Family::Sls, id: None });
    let mut rig = Rig::new(Model::Sls, profile);
    rig.adopt(motorbench_sim::Quirk::HeaderInStatus);
    rig.run(200);
    assert_eq!(rig.report().device().map(|found| found.family), Some(Family::Sls));
    assert_eq!(rig.frames_during(1000).len(), 50);
}

#[test]
fn a_gim_id_that_rs485_lacks_gives_way_to_the_default() {
    let mut rig = rig(Model::GimRs485, DEVICES[3].1, Family::Gim, None, Some(300));
    rig.run(1000);
    assert_eq!((rig.controller().address, rig.controller().presence), (1, Presence::Answering));
}
