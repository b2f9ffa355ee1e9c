use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use fluent_syntax::ast::{Entry, Expression, InlineExpression, Pattern, PatternElement};
use motorbench_link::gim::{Gain, Item};
use motorbench_link::odrive::ErrorKind;
use motorbench_link::spc2200::Setting;
use motorbench_link::{Family, Reading, Unit, gdz};
use motorbench_recording::findings::Cause;
use motorbench_sim::Model;
use motorbench_text::{Language, lookup, number, t};
use proc_macro2::{TokenStream, TokenTree};
use strum::VariantArray;
use walkdir::WalkDir;

/// Their messages are looked up by a name from a device, such as a fault code.
const NAMED_SECTIONS: [&str; 14] = [
    "cause",
    "device",
    "fault",
    "gain",
    "condition",
    "item",
    "mishap",
    "protocol",
    "reading",
    "remedy",
    "result",
    "setting",
    "speaker",
    "unit",
];

/// Each message and attribute, with the names of its arguments.
type Signatures = BTreeMap<String, BTreeSet<String>>;

fn files(folder: &str, extension: &str) -> Vec<String> {
    let paths = WalkDir::new(folder).into_iter().map(|entry| entry.unwrap().into_path());
    let paths = paths.filter(|path| path.extension().is_some_and(|found| found == extension));
    paths.map(|path| fs::read_to_string(path).unwrap()).collect()
}

fn arguments(pattern: &Pattern<&str>) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for element in &pattern.elements {
        let PatternElement::Placeable { expression } = element else { continue };
        let (Expression::Inline(inline) | Expression::Select { selector: inline, .. }) = expression;
        if let InlineExpression::VariableReference { id } = inline {
            names.insert(id.name.into());
        }
        if let Expression::Select { variants, .. } = expression {
            names.extend(variants.iter().flat_map(|variant| arguments(&variant.value)));
        }
    }
    names
}

fn signatures(language: Language) -> Signatures {
    let mut all = Signatures::new();
    for file in files(&format!("locales/{}", language.tag()), "ftl") {
        for entry in
            fluent_syntax::parser::parse(file.as_str()).map_err(|(_, errors)| errors).unwrap().body
        {
            let Entry::Message(message) = entry else { continue };
            let id = message.id.name;
            let attributes = message
                .attributes
                .into_iter()
                .map(|part| (format!("{id}.{}", part.id.name), part.value));
            for (key, pattern) in attributes.chain(message.value.map(|value| (id.into(), value))) {
                assert!(
                    all.insert(key.clone(), arguments(&pattern)).is_none(),
                    "{key} is there twice"
                );
            }
        }
    }
    all
}

/// The message and the arguments of each `t!`, also within other macros.
fn calls(code: TokenStream) -> Vec<(String, BTreeSet<String>)> {
    let tokens: Vec<_> = code.into_iter().collect();
    let mut found = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let TokenTree::Group(group) = token else { continue };
        if matches!(&tokens[..at], [.., TokenTree::Ident(name), TokenTree::Punct(mark)] if name == "t" && mark.as_char() == '!')
        {
            let inside: Vec<_> =
                group.stream().into_iter().map(|token| token.to_string()).collect();
            let names = inside.windows(2).filter(|pair| pair[0] == ",").map(|pair| pair[1].clone());
            let id = inside[0].strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
            found.extend(id.map(|id| (id.to_owned(), names.collect())));
        }
        found.extend(calls(group.stream()));
    }
    found
}

#[test]
fn every_language_has_the_same_messages_with_the_same_arguments() {
    let english = BTreeSet::from_iter(signatures(Language::English));
    for &language in Language::VARIANTS {
        let other = BTreeSet::from_iter(signatures(language));
        let differences = Vec::from_iter(english.symmetric_difference(&other));
        assert!(differences.is_empty(), "{language:?}: {differences:?}");
    }
}

#[test]
fn the_code_uses_exactly_these_messages_and_arguments() {
    let sources = ["..", "../../src"].into_iter().flat_map(|folder| files(folder, "rs"));
    let used: BTreeSet<_> = sources.flat_map(|code| calls(code.parse().unwrap())).collect();
    let is_named =
        |id: &str| id.split_once('-').is_some_and(|(section, _)| NAMED_SECTIONS.contains(&section));
    let written =
        signatures(Language::English).into_iter().filter(|(id, _)| !is_named(id)).collect();
    let (missing, unused) =
        (Vec::from_iter(used.difference(&written)), Vec::from_iter(written.difference(&used)));
    assert!(missing.is_empty() && unused.is_empty(), "missing: {missing:?}\nunused: {unused:?}");
}

#[test]
fn every_name_has_a_message() {
    let readings = Reading::ALL.iter().map(|reading| format!("reading-{}", reading.name()));
    let devices = Family::ALL.iter().map(|family| format!("device-{}", family.name()));
    let mishaps = Model::NAMED.iter().flat_map(|(_, model)| model.mishaps());
    let mishaps = mishaps.map(|mishap| format!("mishap-{}", mishap.name()));
    let settings = Setting::all().map(|setting| format!("setting-{}", setting.code()));
    let items = (Item::ALL.iter().map(|item| item.name().into()))
        .chain(gdz::Item::ALL.iter().map(|item| format!("gdz-{}", item.name())))
        .flat_map(|name: String| ["", ".help"].map(|part| format!("item-{name}{part}")));
    let bits = ErrorKind::DETAILED.map(ErrorKind::bits).into_iter();
    let bits = bits.chain([ErrorKind::AXIS_BITS, ErrorKind::ODRIVE_06_BITS]).flatten();
    let faults = (bits.map(|(_, code)| *code))
        .chain(["VOLTAGE", "CURRENT", "TEMPERATURE", "ENCODER", "LINK", "HARDWARE", "SOFTWARE"])
        .flat_map(|code| ["title", "cause", "remedy"].map(|part| format!("fault-{code}.{part}")));
    let gains = Gain::ALL.iter().map(|gain| format!("gain-{}", gain.default_item().name()));
    let results = [1, 2, 3, 4, 5, 6, 7, 11].map(|code| format!("result-{code}"));
    let causes =
        Cause::VARIANTS.iter().filter(|cause| **cause != Cause::OtherFault).flat_map(|cause| {
            ["title", "rival", "meaning", "check"]
                .map(|part| format!("cause-{}.{part}", cause.name()))
        });
    let missing: Vec<_> = readings
        .chain(causes)
        .chain(devices)
        .chain(mishaps)
        .chain(settings)
        .chain(items)
        .chain(faults)
        .chain(gains)
        .chain(results)
        .filter(|key| lookup(key).is_none())
        .collect();
    assert_eq!(missing, [""; 0]);
}

#[test]
fn german_has_its_own_order_numbers_and_units() {
    Language::from_tag("DE-at").unwrap().make_current();
    assert_eq!(
        t!("recording-damaged-start", bytes = 12, before = "{0}"),
        "Der Anfang der Datei ist beschädigt: Vor {0} fehlen 12 Bytes."
    );
    assert_eq!(t!("number-between-steps", step = 0.5), "Erlaubt sind Schritte von 0,5.");
    assert_eq!(number::with_unit(&number::format(-1234.56, 1), Unit::Rpm), "−1234,6\u{a0}U/min");
    let range = number::Range::continuous(-4.0, 4.0, 0.001, Unit::Turn);
    assert_eq!(
        range.parse(&number::with_unit(&number::in_range(&range, -1.571), range.unit)),
        Ok(-1.571)
    );
}
