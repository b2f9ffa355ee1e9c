//! Turns messages into the code that `src/text.rs` includes.

use std::collections::{BTreeMap, BTreeSet};

/// By their keys, such as `bar.stop_all`.
pub type Messages = BTreeMap<String, String>;

/// Sections that are looked up by a name from the link, such as a fault code. Every other message
/// becomes a function, so that a wrong key or a missing argument does not compile.
const KEYED_SECTIONS: &[&str] = &[
    "device", "fault", "gain", "item", "mishap", "protocol", "reading", "remedy", "result",
    "setting", "unit",
];

/// In the order in which they first occur.
fn slots(text: &str) -> Vec<&str> {
    let all = text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
    let mut seen = BTreeSet::new();
    all.filter(|slot| seen.insert(*slot)).collect()
}

pub fn check(english: &Messages, translation: &Messages) -> Result<(), String> {
    if let Some(key) = translation.keys().find(|key| !english.contains_key(*key)) {
        return Err(format!("{key} has no English message"));
    }
    for (key, original) in english {
        let text = translation
            .get(key)
            .filter(|text| !text.is_empty())
            .ok_or(format!("{key} is missing"))?;
        if BTreeSet::from_iter(slots(text)) != BTreeSet::from_iter(slots(original)) {
            return Err(format!("{key} must have the slots {:?}", slots(original)));
        }
    }
    Ok(())
}

/// A catalogue becomes one string with U+0001 between its messages, which is far smaller than code
/// for each message. A slot becomes its argument's number in braces.
pub fn generate(catalogues: &[Messages]) -> String {
    let english = &catalogues[0];
    let (mut keyed, mut modules) = (Vec::new(), BTreeMap::<&str, String>::new());
    for (id, (key, text)) in english.iter().enumerate() {
        let (section, name) = key.split_once('.').unwrap_or(("", key));
        let is_keyed = KEYED_SECTIONS.contains(&section);
        keyed.push(if is_keyed { key.as_str() } else { "" });
        if is_keyed {
            continue;
        }
        let each = |form: fn(&str) -> String| slots(text).into_iter().map(form).collect::<String>();
        let (parameters, arguments) =
            (each(|slot| format!("{slot}: impl super::Slot,")), each(|slot| format!("&{slot},")));
        *modules.entry(section).or_default() += &if arguments.is_empty() {
            format!("pub fn {name}() -> &'static str {{ super::message({id}) }}\n")
        } else {
            format!(
                "pub fn {name}({parameters}) -> String {{ super::fill({id}, &[{arguments}]) }}\n"
            )
        };
    }
    let pack = |messages: &Messages| {
        let number = |text: String, (index, slot): (usize, &str)| {
            text.replace(&format!("{{{slot}}}"), &format!("{{{index}}}"))
        };
        let numbered = |(original, text): (&String, &String)| {
            slots(original).into_iter().enumerate().fold(text.clone(), number)
        };
        format!(
            "{:?},",
            english.values().zip(messages.values()).map(numbered).collect::<Vec<_>>().join("\u{1}")
        )
    };
    let keys = keyed.join("\u{1}");
    let packed: String = catalogues.iter().map(pack).collect();
    let modules: String = modules
        .iter()
        .map(|(section, functions)| format!("pub mod {section} {{ {functions} }}\n"))
        .collect();
    format!(
        "static KEYS: &str = {keys:?};\n\
         static CATALOGUES: [&str; Language::ALL.len()] = [{packed}];\n{modules}"
    )
}
