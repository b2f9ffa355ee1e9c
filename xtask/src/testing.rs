//! The tasks that run tests and benchmarks.

use std::process::Command;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::tools::{self, WASM};
use crate::{dist, freshness, say, system};

pub fn essential(sh: &Shell) -> Result<()> {
    native(sh)?;
    in_rig(sh, "pytest", &["-m".into(), "essential".into()])
}

pub fn rest(sh: &Shell) -> Result<()> {
    wasm(sh)?;
    in_rig(sh, "pytest", &["-m".into(), "not essential".into()])
}

pub fn native(sh: &Shell) -> Result<()> {
    say("Native tests");
    Ok(cmd!(sh, "cargo test --workspace").run()?)
}

pub fn soak(sh: &Shell) -> Result<()> {
    let test = cmd!(sh, "cargo test --release -p motorbench-link --test virtual_time soak");
    Ok(test.args(["--", "--nocapture"]).env("MOTORBENCH_SOAK", "1200000").run()?)
}

pub fn scenes(sh: &Shell) -> Result<()> {
    let test = cmd!(sh, "cargo test --release -p motorbench-recording --test findings scenes");
    Ok(test.args(["--", "--nocapture"]).env("MOTORBENCH_SCENES", "100").run()?)
}

pub fn wasm(sh: &Shell) -> Result<()> {
    let driver = system::require_chromedriver(sh)?;
    let settings = tools::webdriver_settings(sh)?;
    tools::require_wasm_bindgen(sh)?;
    for (package, tests) in [("motorbench-protocol", "--test=frames"), ("motorbench", "--lib")] {
        say(&format!("WebAssembly tests of {package}"));
        tools::with_wasm_target(sh, cmd!(sh, "cargo test --target {WASM} -p {package} {tests}"))?
            .env("CHROMEDRIVER", &driver)
            .env("WASM_BINDGEN_USE_BROWSER", "1")
            .env("WASM_BINDGEN_TEST_TIMEOUT", "120")
            .env("WASM_BINDGEN_TEST_WEBDRIVER_JSON", &settings)
            .run()?;
    }
    Ok(())
}

/// Runs a Python module against the optimised site, with virtual serial adapters.
pub fn in_rig(sh: &Shell, module: &str, arguments: &[String]) -> Result<()> {
    system::require_serial_rig(sh)?;
    system::require_mosquitto(sh)?;
    let python = tools::python(sh)?;
    if !freshness::is_site_current()? {
        dist(sh)?;
    }
    say(&format!("Running {module} in Chromium"));
    let rig = cmd!(sh, "umockdev-wrapper {python} -m {module} {arguments...}");
    // xshell gives a program no standard input, which pytest's `--pdb` needs.
    let status = Command::from(rig.env("PYTHONPATH", "tests")).status();
    ensure!(status.context("umockdev-wrapper did not start")?.success(), "{module} failed");
    Ok(())
}
