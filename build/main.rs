//! Turns the help into HTML, gives the page and the worker a common build ID, and bounds the
//! reader's memory.

mod help;

use std::collections::BTreeSet;
use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs};

const ENGLISH_HELP: [&str; 2] = ["docs/users/guide.md", "docs/users/troubleshooting.md"];
const GERMAN_HELP: [&str; 2] = ["docs/users/de/guide.md", "docs/users/de/troubleshooting.md"];
const CODE: [&str; 3] = ["src", "crates", "Cargo.lock"];
const READER_MEMORY: usize = 512 << 20;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let mut hasher = DefaultHasher::new();
    for input in CODE.iter().chain(&ENGLISH_HELP).chain(&GERMAN_HELP) {
        println!("cargo::rerun-if-changed={input}");
        hash_tree(Path::new(input), &mut hasher)?;
    }
    println!("cargo::rustc-env=BUILD_ID={:016x}", hasher.finish());

    // A few bytes of an .ods file can repeat a cell millions of times. The reader then fails soon.
    if env::var("CARGO_CFG_TARGET_ARCH")? == "wasm32" {
        println!("cargo::rustc-link-arg-bin=reader=--max-memory={READER_MEMORY}");
    }

    let english = join(ENGLISH_HELP)?;
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    for (source, target) in [(ENGLISH_HELP, "help-en.html"), (GERMAN_HELP, "help-de.html")] {
        fs::write(folder.join(target), help::html(&join(source)?, &english)?)?;
    }
    Ok(())
}

fn join([first, second]: [&str; 2]) -> Result<String> {
    Ok(fs::read_to_string(first)? + "\n" + &fs::read_to_string(second)?)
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
