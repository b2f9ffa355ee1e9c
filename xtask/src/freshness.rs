//! Whether `dist/` was built from the sources as they are. Optimising it again takes over a minute.

use std::fs;
use std::path::Path;

use anyhow::Result;
use sha2::{Digest, Sha256};
use walkdir::{DirEntry, WalkDir};

use crate::DIST;

const RECORD: &str = "target/site.sha256";
/// Every other file counts as a source, so a new folder cannot be forgotten.
const NO_SOURCES: &[&str] = &[
    "./.git",
    "./.mypy_cache",
    "./.pytest_cache",
    "./.ruff_cache",
    "./CHANGELOG.md",
    "./README.md",
    "./dist",
    "./docs/developers",
    "./pyproject.toml",
    "./target",
    "./tests",
];

fn hash_of(folder: &str) -> Result<Vec<u8>> {
    let counts = |entry: &DirEntry| !NO_SOURCES.iter().any(|path| entry.path() == Path::new(path));
    let mut hash = Sha256::new();
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(counts) {
        let entry = entry?;
        if entry.file_type().is_file() {
            hash.update(entry.path().as_os_str().as_encoded_bytes());
            hash.update(Sha256::digest(fs::read(entry.path())?));
        }
    }
    Ok(hash.finalize().to_vec())
}

pub fn is_site_current() -> Result<bool> {
    let Ok(recorded) = fs::read(RECORD) else { return Ok(false) };
    Ok(Path::new(DIST).exists() && recorded == [hash_of(".")?, hash_of(DIST)?].concat())
}

/// The sources are hashed first, so one that is edited during the build counts as changed.
pub fn record(build: impl FnOnce() -> Result<()>) -> Result<()> {
    let sources = hash_of(".")?;
    build()?;
    Ok(fs::write(RECORD, [sources, hash_of(DIST)?].concat())?)
}
