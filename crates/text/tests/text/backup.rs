use motorbench_backup::{Backup, LARGEST_FILE};
use motorbench_link::configuration::Item::Gim;
use motorbench_link::gim::Item;
use motorbench_notation::decode;
use motorbench_text::describe::backup_error;
use proptest::prelude::*;

const V1: &str = include_str!("../../../../tests/fixtures/gim-backup-v1.json");

fn parse(text: &str) -> Result<Backup, String> {
    Backup::parse(text).map_err(|error| backup_error(&error))
}

#[test]
fn version_1_opens_whole() {
    let backup = parse(V1).unwrap();
    assert_eq!((backup.values.len(), backup.firmware), (30, Some(33)));
    assert_eq!(*backup.values.get(&Gim(Item::ZeroPosition)).unwrap(), 16384.0);
    assert_eq!(*backup.values.get(&Gim(Item::Inductance)).unwrap(), f64::from(0.00035_f32));
    assert_eq!(backup.to_text(), V1);
    assert_eq!(backup.file_name(), "gim-1-20261221T093000.json");
}

#[test]
fn a_gdzs_version_1_opens_whole() {
    let text = include_str!("../../../../tests/fixtures/gdz-backup-v1.json");
    let backup = parse(text).unwrap();
    assert_eq!((backup.values.len(), backup.firmware, backup.id()), (25, Some(308), Some(1)));
    assert_eq!(backup.to_text(), text);
    assert_eq!(backup.file_name(), "gdz-1-20270101T080000.json");
}

#[test]
fn what_an_editor_changes_makes_no_difference() {
    let windows = format!("\u{feff}{}", V1.replace('\n', "\r\n"));
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let files: [Vec<u8>; 7] = [
        windows.clone().into(),
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
        V1.to_uppercase().into(),
        V1.replace("  ", "\u{a0}\t").into(),
        V1.replace(": 14", ": \" 14.0\"").replace("0.00035", "3.5E-4").into(),
        [&b"{\"note\": \"Gr\xFC\xDFe\","[..], &V1.as_bytes()[1..]].concat(),
    ];
    for file in files {
        assert_eq!(Backup::parse(&decode(&file)).unwrap(), parse(V1).unwrap());
    }
}

#[test]
fn each_mistake_is_named() {
    for (old, new, message) in [
        ("gim-backup", "sls-backup", "no Motorbench GIM backup"),
        ("\"version\": 1", "\"version\": 2", "has version 2"),
        ("\"version\": 1,", "", "has no \"version\""),
        (": 0.65", ": 0,65", "line 31"),
        (": 0.65", ": \"0,65\"", "\"resistance\" is 0,65, which is no number"),
        (": 14", ": 14.5", "\"pole_pairs\" is 14.5, but must be a whole number"),
        ("gear_ratio", "gear", "unknown setting, \"gear\""),
        ("gear_ratio", "POLE_PAIRS", "\"pole_pairs\" twice"),
    ] {
        let error = parse(&V1.replace(old, new)).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
    assert!(parse(&" ".repeat(LARGEST_FILE + 1)).unwrap_err().contains("64 KiB"));
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_damaged_file_is_refused_or_survives_saving(at in 0..V1.len(), bytes in prop::collection::vec(prop_oneof![any::<u8>(), 48..58u8], 0..4)) {
        let mut file = V1.as_bytes().to_vec();
        file.splice(at..=at, bytes);
        if let Ok(backup) = Backup::parse(&decode(&file)) {
            prop_assert_eq!(parse(&backup.to_text()), Ok(backup));
        }
    }
}
