use motorbench_text::diagnosis::{System, Topic};
use strum::VariantArray;

#[test]
fn every_message_has_its_section_in_the_help() {
    let headings = include_str!("../../../../docs/users/troubleshooting.md")
        .lines()
        .filter_map(|line| line.strip_prefix("## "));
    let anchors: Vec<_> =
        headings.map(|heading| heading.to_lowercase().replace(' ', "-")).collect();
    assert_eq!(anchors, Vec::from_iter(Topic::VARIANTS.iter().map(|topic| topic.anchor())));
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
