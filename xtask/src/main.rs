//! `cargo xtask`: each task first installs whatever it needs.

mod shell;
mod system;
mod tools;

use std::process::ExitCode;

use anyhow::{Result, bail};
use shell::{run, say};
use tools::{Tools, WASM};

const USAGE: &str = "\
Usage: cargo xtask <task>

  serve [ARGS]     Build the page and serve it at http://127.0.0.1:8080. ARGS go to `trunk serve`.
  dist             Write the optimised static site to dist/.
  test             Run every test: native, WebAssembly and browser.
  test native      Run one kind. `browser` passes further arguments to pytest.
  test wasm
  test browser [ARGS]
  soak             Throw over a million random line faults and user actions at the link.
  lint             Check formatting, lints and types.
  bench [NAMES]    Measure timing at the device's end of the wire. Use an idle machine.";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match perform(&arguments.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error:#}");
            ExitCode::FAILURE
        }
    }
}

fn perform(arguments: &[&str]) -> Result<()> {
    std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))?;
    let tools = &mut Tools::new()?;
    match arguments {
        ["serve", rest @ ..] => {
            run(tools.trunk()?.args(["serve", "--dist", "target/serve"]).args(rest))
        }
        ["dist"] => dist(tools),
        ["test"] => test_native(tools)
            .and_then(|()| test_wasm(tools))
            .and_then(|()| test_browser(tools, &[])),
        ["test", "native"] => test_native(tools),
        ["test", "wasm"] => test_wasm(tools),
        ["test", "browser", rest @ ..] => test_browser(tools, rest),
        ["soak"] => soak(tools),
        ["lint"] => lint(tools),
        ["bench", rest @ ..] => in_rig(tools, "bench", rest),
        _ => bail!(USAGE),
    }
}

fn dist(tools: &mut Tools) -> Result<()> {
    tools.require_wasm_opt()?;
    let mut trunk = tools.trunk()?;
    say("Building the site in dist/");
    run(trunk.args(["build", "--release"]))
}

fn test_native(tools: &Tools) -> Result<()> {
    say("Native tests");
    run(tools.command("cargo").args(["test", "--workspace"]))
}

fn soak(tools: &Tools) -> Result<()> {
    run(tools
        .command("cargo")
        .args(["test", "--release", "--package", "motorbench-link", "--test", "virtual_time"])
        .args(["soak", "--", "--nocapture"])
        .env("MOTORBENCH_SOAK", "1200000"))
}

fn test_wasm(tools: &mut Tools) -> Result<()> {
    let driver = system::require_chromedriver()?;
    let settings = tools.webdriver_settings()?;
    tools.require_wasm_bindgen()?;
    for target in [["motorbench-protocol", "--test=frames"], ["motorbench", "--lib"]] {
        say(&format!("WebAssembly tests of {}", target[0]));
        run(tools
            .wasm_command("cargo")?
            .args(["test", "--target", WASM, "--package"])
            .args(target)
            .env("CHROMEDRIVER", &driver)
            .env("WASM_BINDGEN_USE_BROWSER", "1")
            .env("WASM_BINDGEN_TEST_TIMEOUT", "120")
            .env("WASM_BINDGEN_TEST_WEBDRIVER_JSON", &settings))?;
    }
    Ok(())
}

fn test_browser(tools: &mut Tools, arguments: &[&str]) -> Result<()> {
    in_rig(tools, "pytest", arguments)
}

/// Runs a Python module against the optimised site, with virtual serial adapters.
fn in_rig(tools: &mut Tools, module: &str, arguments: &[&str]) -> Result<()> {
    system::require_serial_rig()?;
    let python = tools.python()?;
    dist(tools)?;
    say(&format!("Running {module} in Chromium"));
    run(tools
        .command("umockdev-wrapper")
        .arg(python)
        .args(["-m", module])
        .args(arguments)
        .env("PYTHONPATH", "tests"))
}

fn lint(tools: &mut Tools) -> Result<()> {
    say("Rust formatting and lints");
    tools.require_rust_linters()?;
    let deny = ["--all-targets", "--", "--deny", "warnings"];
    run(tools.command("cargo").args(["fmt", "--all", "--check"]))?;
    run(tools.command("cargo").args(["clippy", "--workspace"]).args(deny))?;
    let packages = ["--package", "motorbench", "--package", "motorbench-protocol"];
    run(tools.wasm_command("cargo")?.args(["clippy", "--target", WASM]).args(packages).args(deny))?;

    say("Python formatting, lints and types");
    let python = tools.python()?;
    for arguments in [&["ruff", "format", "--check"][..], &["ruff", "check"], &["mypy"]] {
        run(tools.command(&python).arg("-m").args(arguments))?;
    }

    say("JavaScript lints and types");
    tools.require_script_linters()?;
    let scripts = ["src/worker/loader.js", "src/worker/store.js", "src/ui/evidence/plot.js"];
    let rules = "{no-undef: 2, no-unused-vars: 2, no-unreachable: 2, eqeqeq: 2}";
    let globals = "IDBKeyRange,Blob,Path2D,ResizeObserver,devicePixelRatio,getComputedStyle,importScripts,indexedDB,location,matchMedia,reportError,wasm_bindgen";
    run(tools
        .command("eslint")
        .args(["--no-config-lookup", "--rule", rules, "--global", globals])
        .args(scripts))?;
    let checks = ["--noEmit", "--strict", "--allowJs", "--checkJs", "--target", "es2022", "--lib"];
    run(tools.command("tsc").args(checks).arg("es2022,webworker").args(&scripts[..2]))?;
    run(tools.command("tsc").args(checks).arg("es2022,dom").args(&scripts[2..]))
}
