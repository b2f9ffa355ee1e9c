//! A set-up's file, and what is said of one that cannot be used.

use motorbench_backup::setup::{Joint, Setup};
use motorbench_link::Family;
use motorbench_link::actuator::Zero;
use motorbench_text::describe::joint::setup_error;
use proptest::prelude::*;

const VERSION_1: &str = include_str!("../../../../tests/fixtures/setup-v1.json");

#[test]
fn version_1_opens_whole_and_is_written_as_it_was() {
    let setup = Setup::parse(VERSION_1).unwrap();
    let [hip, knee] = setup.joints() else { panic!() };
    assert_eq!((&hip.name[..], hip.family, hip.id), ("Hüfte links", Family::Gim, 2));
    assert_eq!(hip.placement.lowest, Some(-std::f64::consts::FRAC_PI_4));
    assert_eq!(hip.placement.holds_for.0, [Some(-3000), Some(8), None]);
    assert_eq!((knee.placement.zero, knee.placement.is_reversed), (Zero::InSetup, true));
    assert_eq!((knee.gear_ratio.unwrap().get(), knee.placement.highest), (8.0, Some(0.0)));
    assert!((knee.placement.offset - 0.215_472_73).abs() < 1e-8);
    assert_eq!(setup.to_text(), VERSION_1);
}

#[test]
fn a_file_as_people_edit_it_means_the_same() {
    let edited = (VERSION_1.replace('\n', "\r\n").replace("\"odrive\"", "\"ODrive\""))
        .replace("\"id\": 2", "\"ID\": \"2\"")
        .replace("\"id\": 3", "\"id\": 3.0")
        .replace("true", "\"TRUE\"")
        .replace("\"gear\": null,", "");
    assert_eq!(Setup::parse(&edited), Setup::parse(VERSION_1));
}

#[test]
fn a_slip_that_could_take_a_limit_away_is_refused_with_its_place() {
    for (from, to, said) in [
        ("\"lowest_deg\": -45.0", "\"lowest\": -45.0", "Joint 1: “lowest” is not known"),
        ("90.5", "\"90 deg\"", "Joint 1: “highest_deg” cannot be 90 deg"),
        ("90.5", "-45", "Joint 1: The lowest position must lie below"),
        ("90.5", "90,5", "damaged at line 14"),
        ("90.5", "1e9", "within a thousand turns"),
        ("\"reversed\": true", "\"reversed\": true, \"reversed\": false", "there twice"),
        ("gear_ratio", "gear", "Joint 1: “holds_for” cannot be"),
        ("-3000", "0.5", "Joint 1: “holds_for” cannot be"),
        ("knee", "hüfte links", "Joint 2: Another joint is called"),
        ("knee", "knee (left)", "without one"),
        ("\"odrive\",\n      \"id\": 3", "\"gim\", \"id\": 2", "Another joint has ID 2"),
        ("\"zero\": \"setup\"", "\"zero\": \"none\"", "Set the zero before the limits"),
        ("odrive", "sls", "gim, gdz, odrive"),
        ("\"version\": 1", "\"version\": 2", "Use a newer Motorbench"),
        ("motorbench-setup", "motorbench-gim-backup", "It is no set-up"),
    ] {
        let message = setup_error(&Setup::parse(&VERSION_1.replace(from, to)).unwrap_err());
        assert!(message.contains(said), "{message}");
    }
}

#[test]
fn the_next_free_id_leaves_1_to_the_next_actuator_and_a_blank_joint_is_not_kept() {
    let mut setup = Setup::parse(VERSION_1).unwrap();
    assert_eq!([Setup::default().next_free_id(&[]), setup.next_free_id(&[4])], [2, 5]);
    setup.put(Joint::new(Family::Gim, 2)).unwrap();
    assert_eq!(setup.next_free_id(&[]), 2);
}

proptest! {
    #![proptest_config(crate::seeded())]
    #[test]
    fn whatever_is_accepted_can_be_placed_and_read_again(
        at in 0..VERSION_1.chars().count(),
        dropped in 0..4usize,
        put in prop::sample::select(vec!["", "-", "9", "e9", "e-9", "\"", ",", "null", "ü", "}"]),
    ) {
        let part = |skip: usize, take: usize| String::from_iter(VERSION_1.chars().skip(skip).take(take));
        if let Ok(setup) = Setup::parse(&(part(0, at) + put + &part(at + dropped, usize::MAX))) {
            prop_assert!(setup.joints().iter().all(|joint| joint.placement.check().is_ok()));
            prop_assert_eq!(Setup::parse(&setup.to_text()).unwrap().to_text(), setup.to_text());
        }
    }
}
