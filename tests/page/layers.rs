//! Cargo keeps the crates' imports pointing one way. This does so for the folders of `src`.

use std::fs;
use std::path::{Path, PathBuf};

/// Each may use only those after it.
const LAYERS: [&str; 16] = [
    "page::frame",
    "page::start",
    "page::test_tab",
    "page::devices",
    "page::support",
    "page::monitor",
    "page::settings",
    "page::drive",
    "page::widgets",
    "page::state",
    "page::model",
    "reader",
    "relay",
    "worker",
    "store",
    "site",
];

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(folder) => folder.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|kind| kind == "rs") => vec![path.into()],
        Err(_) => Vec::new(),
    }
}

fn layer(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| module.starts_with(layer))
}

#[test]
fn no_folder_uses_one_above_it() {
    let entry_points = ["lib.rs", "page::main.rs", "page::mod.rs"];
    for file in sources(Path::new("src")) {
        let parts: Vec<_> = file.iter().skip(1).map(|part| part.to_str().unwrap()).collect();
        let module = parts.join("::");
        if entry_points.contains(&module.as_str()) {
            continue;
        }
        let own = layer(&module).unwrap_or_else(|| panic!("{module} is in no layer"));
        for used in fs::read_to_string(&file).unwrap().split("crate::").skip(1) {
            let line = used.lines().next().unwrap();
            assert!(layer(line).is_some_and(|other| other >= own), "{module} uses {line}");
        }
    }
}
