//! Gives the page and the worker a common build ID, and bounds the reader's memory.

use std::collections::BTreeSet;
use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs};

const CODE: [&str; 3] = ["src", "crates", "Cargo.lock"];
const NOT_IN_THE_PAGE: [&str; 4] = ["tests", "crates/cli", "crates/host", "native.ftl"];
const READER_MEMORY: usize = 512 << 20;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let mut hasher = DefaultHasher::new();
    for input in CODE {
        hash_tree(Path::new(input), &mut hasher)?;
    }
    println!("cargo::rustc-env=BUILD_ID={:016x}", hasher.finish());

    // A few bytes of an .ods file can repeat a cell millions of times. The reader then fails soon.
    if env::var("CARGO_CFG_TARGET_ARCH")? == "wasm32" {
        println!("cargo::rustc-link-arg-bin=reader=--max-memory={READER_MEMORY}");
    }
    Ok(())
}

fn hash_tree(path: &Path, hasher: &mut DefaultHasher) -> Result<()> {
    if path.is_file() {
        println!("cargo::rerun-if-changed={}", path.display());
        fs::read(path)?.hash(hasher);
        return Ok(());
    }
    let children: BTreeSet<_> = fs::read_dir(path)?.flatten().map(|entry| entry.path()).collect();
    children
        .iter()
        .filter(|child| !NOT_IN_THE_PAGE.iter().any(|name| child.ends_with(name)))
        .try_for_each(|child| hash_tree(child, hasher))
}
