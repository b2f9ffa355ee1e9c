//! Each language's words and help, as files that the page loads when it needs them.
//!
//! They are named `.txt`, because hosts serve that kind unchanged, and most compress it.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::help;

const LOCALES: &str = "crates/text/locales";
/// Only the command and its library say these.
const NATIVE_WORDS: &str = "native.ftl";
const MANUAL: &str = "docs/users";
const HELP_PAGES: [&str; 2] = ["guide.md", "troubleshooting.md"];
/// Its manual is not in a folder of its own.
const ENGLISH: &str = "en";

fn children(folder: &Path) -> Result<BTreeSet<PathBuf>> {
    fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect()
}

fn join(files: impl IntoIterator<Item = PathBuf>) -> Result<String> {
    let read = |file: PathBuf| {
        fs::read_to_string(&file).with_context(|| format!("Could not read {}", file.display()))
    };
    Ok(files.into_iter().map(read).collect::<Result<Vec<_>>>()?.join("\n"))
}

fn help_markdown(tag: &str) -> Result<String> {
    let folder = Path::new(MANUAL).join(if tag == ENGLISH { "" } else { tag });
    join(HELP_PAGES.map(|page| folder.join(page)))
}

pub fn write(site: &Path) -> Result<()> {
    let english = help_markdown(ENGLISH)?;
    for locale in children(Path::new(LOCALES))?.iter().filter(|child| child.is_dir()) {
        let tag = locale.file_name().unwrap_or_default().to_string_lossy();
        let html = help::html(&help_markdown(&tag)?, &english).with_context(|| {
            format!("The help in {MANUAL}/{tag} does not match the English one")
        })?;
        fs::write(site.join(format!("help-{tag}.txt")), html)?;
        let mut catalogue = children(locale)?;
        catalogue.retain(|file| file.extension().is_some_and(|kind| kind == "ftl"));
        catalogue.remove(&locale.join(NATIVE_WORDS));
        fs::write(site.join(format!("words-{tag}.txt")), join(catalogue)?)?;
    }
    Ok(())
}
