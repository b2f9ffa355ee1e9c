//! Whether `dist/` was built from the sources as they are. Optimising the site again takes over a minute.

use std::fs;
use std::path::Path;

use anyhow::Result;
use sha2::{Digest, Sha256};
use walkdir::{DirEntry, WalkDir};

const RECORD: &str = "target/site-sources.sha256";
/// Every other file counts as a source, so a new folder cannot be forgotten.
const NOT_IN_THE_SITE: &[&str] = &[
    ".git",
    ".mypy_cache",
    ".pytest_cache",
    ".ruff_cache",
    "CHANGELOG.md",
    "README.md",
    "developers",
    "dist",
    "pyproject.toml",
    "target",
    "tests",
];

/// A hash of the files that the site is built from.
pub struct Sources(Vec<u8>);

impl Sources {
    pub fn read() -> Result<Self> {
        let counts =
            |entry: &DirEntry| !NOT_IN_THE_SITE.iter().any(|name| entry.file_name() == *name);
        let mut hash = Sha256::new();
        for entry in WalkDir::new(".").sort_by_file_name().into_iter().filter_entry(counts) {
            let entry = entry?;
            if entry.file_type().is_file() {
                hash.update(entry.path().as_os_str().as_encoded_bytes());
                hash.update(Sha256::digest(fs::read(entry.path())?));
            }
        }
        Ok(Self(hash.finalize().to_vec()))
    }

    pub fn are_built_in(&self, site: &Path) -> bool {
        site.exists() && fs::read(RECORD).is_ok_and(|built| built == self.0)
    }

    /// The record is empty while `build` runs, so a build that fails halfway counts as none.
    pub fn build_with(self, build: impl FnOnce() -> Result<()>) -> Result<()> {
        fs::create_dir_all("target")?;
        fs::write(RECORD, [])?;
        build()?;
        Ok(fs::write(RECORD, self.0)?)
    }
}
