//! Each language's words and help, as files that the page loads when it needs them.
//!
//! They are named `.txt`, because hosts serve that kind unchanged, and most compress it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::Shell;

use crate::help;

const LOCALES: &str = "crates/text/locales";
/// Only the command and its library say these.
const NATIVE_WORDS: &str = "native.ftl";
const MANUAL: &str = "docs/users";
const HELP_PAGES: [&str; 2] = ["guide.md", "troubleshooting.md"];
/// Its manual is not in a folder of its own.
const ENGLISH: &str = "en";

fn join(sh: &Shell, files: &[PathBuf]) -> Result<String> {
    let texts: Result<Vec<_>, _> = files.iter().map(|file| sh.read_file(file)).collect();
    Ok(texts?.join("\n"))
}

fn help_markdown(sh: &Shell, tag: &str) -> Result<String> {
    let folder = Path::new(MANUAL).join(if tag == ENGLISH { "" } else { tag });
    join(sh, &HELP_PAGES.map(|page| folder.join(page)))
}

pub fn write(sh: &Shell, site: &Path) -> Result<()> {
    let english = help_markdown(sh, ENGLISH)?;
    for locale in sh.read_dir(LOCALES)?.iter().filter(|child| child.is_dir()) {
        let tag = locale.file_name().unwrap_or_default().to_string_lossy();
        let html = help::html(&help_markdown(sh, &tag)?, &english).with_context(|| {
            format!("The help in {MANUAL}/{tag} does not match the English one")
        })?;
        sh.write_file(site.join(format!("help-{tag}.txt")), html)?;
        let mut catalogue = sh.read_dir(locale)?;
        catalogue.retain(|file| file.extension().is_some_and(|kind| kind == "ftl"));
        catalogue.retain(|file| !file.ends_with(NATIVE_WORDS));
        sh.write_file(site.join(format!("words-{tag}.txt")), join(sh, &catalogue)?)?;
    }
    Ok(())
}
