//! Compiles the message catalogues and the help, and gives the page and the worker a common build ID.

mod catalogue;
mod help;

use std::collections::BTreeSet;
use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs};

use catalogue::Messages;

const INPUTS: &[&str] = &["src", "crates", "locales", "Cargo.lock", "docs/troubleshooting.md"];
/// In the order of `text::Language`. English is the one that the others are checked against.
const TRANSLATIONS: &[&str] = &["de"];

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let mut hasher = DefaultHasher::new();
    for input in INPUTS {
        println!("cargo::rerun-if-changed={input}");
        hash_tree(Path::new(input), &mut hasher)?;
    }
    println!("cargo::rustc-env=BUILD_ID={:016x}", hasher.finish());

    let english_help = fs::read_to_string("docs/troubleshooting.md")?;
    let mut catalogues = vec![read("en", help::html(&english_help, &english_help)?)?];
    for language in TRANSLATIONS {
        let help = fs::read_to_string(format!("locales/{language}/troubleshooting.md"))?;
        let messages = read(language, help::html(&help, &english_help)?)?;
        catalogue::check(&catalogues[0], &messages)
            .map_err(|flaw| format!("locales/{language}: {flaw}"))?;
        catalogues.push(messages);
    }
    Ok(fs::write(
        Path::new(&env::var("OUT_DIR")?).join("messages.rs"),
        catalogue::generate(&catalogues),
    )?)
}

fn read(language: &str, help: String) -> Result<Messages> {
    let mut messages = Messages::from([("app.help_html".into(), help)]);
    for file in fs::read_dir(format!("locales/{language}"))? {
        let path = file?.path();
        if path.extension().is_some_and(|extension| extension == "toml") {
            flatten("", &fs::read_to_string(path)?.parse()?, &mut messages)?;
        }
    }
    Ok(messages)
}

fn flatten(prefix: &str, table: &toml::Table, messages: &mut Messages) -> Result<()> {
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
