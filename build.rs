//! Compiles the message catalogues and the help, and gives the page and the worker a common build ID.

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::fmt::Write;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs};

/// Sections that are looked up by a name from the link, such as a fault code. Every other message
/// becomes a function, so that a wrong key or a missing argument does not compile.
const KEYED_SECTIONS: &[&str] =
    &["device", "fault", "gain", "item", "mishap", "reading", "remedy", "result", "setting"];
const INPUTS: &[&str] = &["src", "crates", "locales", "Cargo.lock"];

const HELP: &str = "docs/troubleshooting.md";

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let mut hasher = DefaultHasher::new();
    for input in INPUTS {
        println!("cargo::rerun-if-changed={input}");
        hash_tree(Path::new(input), &mut hasher)?;
    }
    println!("cargo::rustc-env=BUILD_ID={:016x}", hasher.finish());

    let mut messages = BTreeMap::new();
    for file in fs::read_dir("locales/en")? {
        flatten("", &fs::read_to_string(file?.path())?.parse()?, &mut messages)?;
    }
    fs::write(Path::new(&env::var("OUT_DIR")?).join("messages.rs"), generate(&messages)?)?;
    println!("cargo::rerun-if-changed={HELP}");
    let help = help_html(&fs::read_to_string(HELP)?);
    fs::write(Path::new(&env::var("OUT_DIR")?).join("troubleshooting.html"), help)?;
    Ok(())
}

/// Headings get the anchors that GitHub gives them, so a link works in both places.
fn help_html(markdown: &str) -> String {
    use pulldown_cmark::{Event, Options, Parser, Tag, html};

    let mut events: Vec<_> = Parser::new_ext(markdown, Options::ENABLE_TABLES).collect();
    for index in 1..events.len() {
        if let [Event::Start(Tag::Heading { id, .. }), Event::Text(title)] =
            &mut events[index - 1..=index]
        {
            *id = Some(title.to_lowercase().replace(' ', "-").into());
        }
    }
    let mut output = String::new();
    html::push_html(&mut output, events.into_iter());
    output
}

fn hash_tree(path: &Path, hasher: &mut DefaultHasher) -> Result<()> {
    if path.is_file() {
        fs::read(path)?.hash(hasher);
        return Ok(());
    }
    let children: BTreeSet<_> = fs::read_dir(path)?.flatten().map(|entry| entry.path()).collect();
    children
        .iter()
        .filter(|child| !child.ends_with("tests"))
        .try_for_each(|child| hash_tree(child, hasher))
}

fn flatten(
    prefix: &str,
    table: &toml::Table,
    messages: &mut BTreeMap<String, String>,
) -> Result<()> {
    for (key, value) in table {
        match value {
            toml::Value::Table(table) => flatten(&format!("{prefix}{key}."), table, messages)?,
            toml::Value::String(text) => {
                drop(messages.insert(format!("{prefix}{key}"), text.clone()))
            }
            _ => return Err(format!("{prefix}{key} is not text").into()),
        }
    }
    Ok(())
}

fn generate(messages: &BTreeMap<String, String>) -> Result<String> {
    let mut keyed = String::new();
    let mut modules = BTreeMap::<&str, String>::new();
    for (key, text) in messages {
        let (section, name) = key.split_once('.').ok_or(format!("{key} is in no section"))?;
        if KEYED_SECTIONS.contains(&section) {
            writeln!(keyed, "({key:?}, {text:?}),")?;
            continue;
        }
        let module = modules.entry(section).or_default();
        let mut slots = Vec::new();
        for (slot, _) in text.split('{').skip(1).filter_map(|rest| rest.split_once('}')) {
            if !slots.contains(&slot) {
                slots.push(slot);
            }
        }
        if slots.is_empty() {
            writeln!(module, "pub fn {name}() -> &'static str {{ {text:?} }}")?;
        } else {
            let parameters: Vec<_> =
                slots.iter().map(|slot| format!("{slot}: impl std::fmt::Display")).collect();
            writeln!(
                module,
                "pub fn {name}({}) -> String {{ format!({text:?}) }}",
                parameters.join(", ")
            )?;
        }
    }
    let mut code = format!("static KEYED: &[(&str, &str)] = &[{keyed}];\n");
    for (section, functions) in modules {
        writeln!(code, "pub mod {section} {{ {functions} }}")?;
    }
    Ok(code)
}
