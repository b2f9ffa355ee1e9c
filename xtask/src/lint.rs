//! Formatting, lints and types, of Rust, Python and JavaScript.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::say;
use crate::tools::{self, OTHER_SYSTEMS, WASM};

const WORKER_SCRIPTS: [&str; 5] = [
    "src/reader/reader-loader.js",
    "src/relay/relay-loader.js",
    "src/worker/loader.js",
    "src/worker/streams.js",
    "src/site/service-worker.js",
];
const PAGE_SCRIPTS: [&str; 5] = [
    "src/page/monitor/lane.js",
    "src/page/monitor/plot.js",
    "src/page/widgets/graph.js",
    "src/site/boot.js",
    "src/site/offline.js",
];

pub fn format(sh: &Shell) -> Result<()> {
    tools::require_rust_linters(sh)?;
    cmd!(sh, "cargo fmt --all").run()?;
    cmd!(sh, "leptosfmt --quiet src").run()?;
    let python = tools::python(sh)?;
    Ok(cmd!(sh, "{python} -m ruff format").run()?)
}

pub fn check(sh: &Shell) -> Result<()> {
    say("Rust formatting and lints");
    tools::require_rust_linters(sh)?;
    cmd!(sh, "cargo fmt --all --check").run()?;
    cmd!(sh, "leptosfmt --check --quiet src").run()?;
    cmd!(sh, "cargo clippy --workspace --all-targets -- --deny warnings").run()?;
    let clippy = cmd!(sh, "cargo clippy --target {WASM} -p motorbench -p motorbench-protocol")
        .args(["--lib", "--bins", "--tests", "--", "--deny", "warnings"]);
    tools::with_wasm_target(sh, clippy)?.run()?;

    say("The command's types for Windows and macOS");
    let targets = OTHER_SYSTEMS.map(|target| format!("--target={target}"));
    tools::with_other_systems(sh, cmd!(sh, "cargo check -p motorbench-cli {targets...}"))?.run()?;

    say("Python formatting, lints and types");
    let python = tools::python(sh)?;
    cmd!(sh, "{python} -m ruff format --check").run()?;
    cmd!(sh, "{python} -m ruff check").run()?;
    cmd!(sh, "{python} -m mypy").run()?;

    say("JavaScript lints and types");
    tools::require_script_linters(sh)?;
    // tsc knows the browser's globals, and reports undefined names.
    let rules = "{no-unused-vars: 2, no-unreachable: 2, eqeqeq: 2, no-shadow: 2, prefer-const: 2}";
    for (globals, scripts) in [("webworker", &WORKER_SCRIPTS[..]), ("dom", &PAGE_SCRIPTS[..])] {
        cmd!(sh, "eslint --no-config-lookup --rule {rules} {scripts...}").run()?;
        let tsc = cmd!(sh, "tsc --noEmit --strict --allowJs --checkJs --lib es2022,{globals}");
        tsc.args(["--target", "es2022", "--module", "preserve"]).args(scripts).run()?;
    }
    Ok(())
}
