//! The notices of the third-party code in the site.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::shell::output;
use crate::tools::{Tools, WASM};

const INTRODUCTION: &str = "\
Motorbench contains the third-party software that is listed here, and parts of the Rust standard
library (MIT OR Apache-2.0, The Rust Project Developers).\n\n";

fn texts_in(folder: &Path) -> Result<Vec<String>> {
    let mut texts = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().to_uppercase();
        if entry.path().is_file()
            && ["LICEN", "COPYING", "COPYRIGHT", "NOTICE"]
                .iter()
                .any(|start| name.starts_with(start))
        {
            texts.push(String::from_utf8_lossy(&fs::read(entry.path())?).trim().replace('\r', ""));
        }
    }
    Ok(texts)
}

pub fn notices(tools: &Tools) -> Result<String> {
    let cargo = |arguments: &str| {
        output(tools.command("cargo").args(arguments.split(' ')).arg(WASM))
            .with_context(|| format!("`cargo {arguments}` failed"))
    };
    let tree = cargo(
        "tree --locked --package motorbench --edges normal,no-proc-macro --prefix none --target",
    )?;
    let linked: BTreeSet<_> =
        tree.lines().map(|line| line.split(' ').take(2).collect::<Vec<_>>().join(" ")).collect();
    let metadata: Value =
        serde_json::from_str(&cargo("metadata --locked --format-version 1 --filter-platform")?)?;

    let mut list = String::from("uPlot: MIT, Leon Sorokin\n");
    let mut users =
        BTreeMap::from([(fs::read_to_string("vendor/uplot/LICENSE")?, vec!["uPlot".to_owned()])]);
    for package in metadata["packages"]
        .as_array()
        .into_iter()
        .flatten()
        .filter(|package| !package["source"].is_null())
    {
        let field = |name: &str| package[name].as_str().unwrap_or_default();
        let name = format!("{} v{}", field("name"), field("version"));
        if !linked.contains(&name) {
            continue;
        }
        let licence =
            package["license"].as_str().with_context(|| format!("{name} names no licence"))?;
        // Some crates ship no licence file. Their authors are then the only notice there is.
        let authors = package["authors"]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(|author| author.as_str()?.split(" <").next());
        list += &format!(
            "{name}: {}\n",
            [licence].into_iter().chain(authors).collect::<Vec<_>>().join(", ")
        );
        for text in texts_in(&Path::new(field("manifest_path")).with_file_name(""))? {
            users.entry(text).or_default().push(name.clone());
        }
    }
    let texts = users
        .iter()
        .map(|(text, names)| format!("\n{}\n{}\n\n{text}\n", "=".repeat(80), names.join(", ")));
    // The mark tells browsers the encoding, where a server does not.
    Ok(format!("\u{feff}{INTRODUCTION}{list}{}", texts.collect::<String>()))
}
