#[path = "../../build/catalogue.rs"]
mod catalogue;

use motorbench::number;
use motorbench::text::{self, Language, lookup};
use motorbench_link::gim::{Gain, Item};
use motorbench_link::spc2200::Setting;
use motorbench_link::{Family, Reading};
use motorbench_sim::Model;

#[test]
fn every_name_has_a_message() {
    let readings = Reading::ALL.iter().map(|reading| format!("reading.{}", reading.name()));
    let devices = Family::ALL.iter().map(|family| format!("device.{}", family.name()));
    let mishaps = Model::NAMED.iter().flat_map(|(_, model)| model.mishaps());
    let mishaps = mishaps.map(|mishap| format!("mishap.{}", mishap.name()));
    let settings = Setting::all().map(|setting| format!("setting.{}", setting.code()));
    let items = Item::ALL
        .iter()
        .flat_map(|item| ["label", "help"].map(|part| format!("item.{}.{part}", item.name())));
    let gains = Gain::ALL.iter().map(|gain| format!("gain.{}", gain.default_item().name()));
    let results = [1, 2, 3, 4, 5, 6, 7, 11].map(|code| format!("result.{code}"));
    let missing: Vec<_> = readings
        .chain(devices)
        .chain(mishaps)
        .chain(settings)
        .chain(items)
        .chain(gains)
        .chain(results)
        .filter(|key| lookup(key).is_none())
        .collect();
    assert_eq!(missing, [""; 0]);
}

#[test]
fn a_missing_message_or_slot_fails_the_build() {
    let messages = |text: &[(&str, &str)]| {
        text.iter().map(|(key, text)| (key.to_string(), text.to_string())).collect()
    };
    let english = messages(&[("a.b", "{x} of {y}"), ("a.c", "Stop")]);
    let check = |translation: &[(&str, &str)]| catalogue::check(&english, &messages(translation));
    assert_eq!(check(&[("a.b", "{y}: {x}"), ("a.c", "Stopp")]), Ok(()));
    assert_eq!(check(&[("a.b", "{x} von {y}")]).unwrap_err(), "a.c is missing");
    assert_eq!(
        check(&[("a.b", "{x}"), ("a.c", "Stopp")]).unwrap_err(),
        r#"a.b must have the slots ["x", "y"]"#
    );
    assert_eq!(check(&[("a.d", "Neu")]).unwrap_err(), "a.d has no English message");
    assert!(
        catalogue::generate(&[english, messages(&[("a.b", "{y}: {x}"), ("a.c", "Stopp")])])
            .contains(r"{1}: {0}\u{1}Stopp")
    );
}

#[test]
fn german_has_its_own_order_numbers_and_units() {
    Language::from_tag("DE-at").unwrap().make_current();
    assert_eq!(
        text::recording::damaged_start(12, "{0}"),
        "Der Anfang der Datei ist beschädigt: Vor {0} fehlen 12 Bytes."
    );
    assert_eq!(text::number::between_steps(0.5), "Erlaubt sind Schritte von 0,5.");
    assert_eq!(number::with_unit(&number::format(-1234.56, 1), "rpm"), "−1234,6\u{a0}U/min");
    assert_eq!(Language::English.retell("Stop all"), Some("Alles stoppen"));
    let range = number::Range::continuous(-4.0, 4.0, 0.001, "turns");
    assert_eq!(range.parse(&number::with_unit(&range.format(-1.571), range.unit)), Ok(-1.571));
}
