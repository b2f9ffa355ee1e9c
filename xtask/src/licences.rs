//! The notices of the third-party code in the site.
//!
//! Each crate's own files are copied whole. cargo-about would put a blank form in place of a file
//! that it does not recognise, and so lose the copyright lines of crates such as libm and chrono.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;
use xshell::{Shell, cmd};

use crate::tools::WASM;

const INTRODUCTION: &str = "\
Motorbench contains the third-party software that is listed here, and parts of the Rust standard
library (MIT OR Apache-2.0, The Rust Project Developers).\n\n";
const NOTICE_FILES: [&str; 4] = ["LICEN", "COPYING", "COPYRIGHT", "NOTICE"];

fn texts_in(sh: &Shell, folder: &Path) -> Result<Vec<String>> {
    let mut texts = Vec::new();
    for file in sh.read_dir(folder)? {
        let name = file.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
        if file.is_file() && NOTICE_FILES.iter().any(|start| name.starts_with(start)) {
            let bytes = sh.read_binary_file(file)?;
            texts.push(String::from_utf8_lossy(&bytes).trim().replace('\r', ""));
        }
    }
    Ok(texts)
}

fn items(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}

pub fn notices(sh: &Shell) -> Result<String> {
    let tree = cmd!(sh, "cargo tree --locked -p motorbench --target {WASM} --prefix none");
    let tree = tree.arg("--edges=normal,no-proc-macro").read()?;
    let linked: BTreeSet<_> =
        tree.lines().map(|line| line.split(' ').take(2).collect::<Vec<_>>().join(" ")).collect();
    let metadata = cmd!(sh, "cargo metadata --locked --format-version 1 --filter-platform {WASM}");
    let metadata: Value = serde_json::from_str(&metadata.read()?)?;

    let mut list = String::from("uPlot: MIT, Leon Sorokin\n");
    let mut users = BTreeMap::from([(sh.read_file("vendor/uplot/LICENSE")?, vec!["uPlot".into()])]);
    for package in items(&metadata["packages"]).filter(|package| !package["source"].is_null()) {
        let field = |name: &str| package[name].as_str().unwrap_or_default();
        let name = format!("{} v{}", field("name"), field("version"));
        if !linked.contains(&name) {
            continue;
        }
        let licence =
            package["license"].as_str().with_context(|| format!("{name} names no licence"))?;
        // Some crates ship no licence file. Their authors are then the only notice there is.
        let authors = items(&package["authors"]).filter_map(|it| it.as_str()?.split(" <").next());
        let credits: Vec<_> = [licence].into_iter().chain(authors).collect();
        list += &format!("{name}: {}\n", credits.join(", "));
        for text in texts_in(sh, &Path::new(field("manifest_path")).with_file_name(""))? {
            users.entry(text).or_default().push(name.clone());
        }
    }
    let texts = users
        .iter()
        .map(|(text, names)| format!("\n{}\n{}\n\n{text}\n", "=".repeat(80), names.join(", ")));
    // The mark tells browsers the encoding, where a server does not.
    Ok(format!("\u{feff}{INTRODUCTION}{list}{}", texts.collect::<String>()))
}
