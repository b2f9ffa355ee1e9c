use std::time::Duration;

use motorbench::adapter::{Adapter, Missing, Return};
use motorbench::clock::Clock;
use motorbench::diagnosis::{SECTIONS, System};
use motorbench::stored::{Answers, decode, encode};
use motorbench_link::{Family, Found, VoltageClass};

fn ftdi(key: u32) -> Adapter {
    Adapter { key, usb: Some([0x0403, 0x6001]), ordinal: 1 }
}

fn missing(key: u32, bystanders: &[u32]) -> Missing {
    Missing { adapter: ftdi(key), bystanders: bystanders.into() }
}

#[test]
fn an_adapter_is_taken_back_only_if_it_can_be_no_other() {
    let (one, two) = ([missing(1, &[1, 2])], [missing(1, &[1, 2]), missing(2, &[1, 2])]);
    let other_kind = Adapter { usb: Some([0x1A86, 0x7523]), ..ftdi(4) };
    assert_eq!(one[0].find(&one, &[ftdi(2), other_kind]), Return::Possible(vec![]));
    assert_eq!(one[0].find(&one, &[ftdi(2), ftdi(3)]), Return::Certain(ftdi(3)));
    assert_eq!(one[0].find(&one, &[ftdi(3), ftdi(5)]), Return::Possible(vec![ftdi(3), ftdi(5)]));
    assert_eq!(two[0].find(&two, &[ftdi(3)]), Return::Possible(vec![ftdi(3)]));
    assert_eq!(two[0].find(&two, &[ftdi(2), ftdi(1)]), Return::Certain(ftdi(1)));
}

#[test]
fn the_clock_counts_sleep_and_never_goes_back() {
    let mut clock = Clock::default();
    let start = clock.read(1000.0, 5_000_000.0);
    assert_eq!(clock.read(1020.0, 5_000_021.0).since(start), Duration::from_millis(20));
    assert_eq!(clock.read(1040.0, 5_060_041.0).since(start), Duration::from_millis(60_040));
    assert_eq!(clock.read(1060.0, 1_000_000.0).since(start), Duration::from_millis(60_060));
}

#[test]
fn every_message_has_its_section_in_the_help() {
    let headings = include_str!("../../docs/troubleshooting.md")
        .lines()
        .filter_map(|line| line.strip_prefix("## "));
    let anchors: Vec<_> =
        headings.map(|heading| heading.to_lowercase().replace(' ', "-")).collect();
    assert_eq!(anchors, SECTIONS);
}

#[test]
fn the_operating_system_is_read_from_the_user_agent() {
    for (agent, system) in [
        ("Mozilla/5.0 (Windows NT 10.0; Win64; x64)", System::Windows),
        ("Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7)", System::Mac),
        ("Mozilla/5.0 (X11; Linux x86_64)", System::Linux),
        ("Mozilla/5.0 (Linux; Android 10; K)", System::Other),
        ("Mozilla/5.0 (X11; CrOS x86_64 14541.0.0)", System::Other),
    ] {
        assert_eq!(System::of(agent), system);
    }
}

#[test]
fn answers_of_version_1_open_whole() {
    let text = include_str!("../fixtures/stored-answers-v1.json").trim();
    let answers: Answers = decode(text).unwrap();
    assert_eq!(answers.found(), Some(Found { family: Family::Spc2200, id: Some(5) }));
    assert_eq!(
        (answers.voltage_class, answers.idle.unwrap().get()),
        (Some(VoltageClass::V42), 1500)
    );
    assert_eq!(encode(&answers).unwrap(), text);
}
