//! `cargo xtask`: each task first installs whatever it needs.

mod freshness;
mod help;
mod licences;
mod relay;
mod shell;
mod site;
mod system;
mod texts;
mod tools;

use std::fs;
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use relay::Relay;
use shell::{run, say};
use site::Site;
use tools::{OTHER_SYSTEMS, Tools, WASM};

const DIST: &str = "dist";
const UNSEALED: &str = "target/unsealed";
const SERVED: &str = "target/serve";
const ARCHIVE: &str = concat!("target/motorbench-", env!("CARGO_PKG_VERSION"), ".zip");
const USAGE: &str = "\
Usage: cargo xtask <task>

  serve [ARGS]     Build the page and serve it at http://127.0.0.1:8080, with a relay for the live view.
                   ARGS go to `trunk serve`.
  dist             Write the optimised static site to dist/, and as a zip archive to target/.
  seal FROM TO     The second half of `dist`: make a site in TO from the files that Trunk wrote to FROM.
  test             Run the native tests, the command's, and the browser tests of every hazard and main job.
  test rest        Run all other tests.
  test native      Run one kind. `browser` includes the command, and passes further arguments to pytest.
  test wasm
  test browser [ARGS]
  soak             Throw over a million random line faults and user actions at the link.
  scenes           Count the findings' hits and false alarms on thousands of simulated scenes.
  format           Format the Rust code, its views, and the Python code.
  lint             Check formatting, lints and types.
  pictures         Take the screenshots of the guide and the README again.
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
        ["serve", rest @ ..] => serve(tools, rest),
        ["dist"] => dist(tools),
        ["seal", from, to] => {
            Site::seal(Path::new(from), licences::notices(tools)?)?.write(Path::new(to))
        }
        ["texts"] => {
            let site = std::env::var_os("TRUNK_STAGING_DIR");
            texts::write(Path::new(&site.context("Trunk runs this task, as a part of its build")?))
        }
        ["test"] => test_native(tools).and_then(|()| test_browser(tools, &["-m", "essential"])),
        ["test", "rest"] => {
            test_wasm(tools).and_then(|()| test_browser(tools, &["-m", "not essential"]))
        }
        ["test", "native"] => test_native(tools),
        ["test", "wasm"] => test_wasm(tools),
        ["test", "browser", rest @ ..] => test_browser(tools, rest),
        ["soak"] => soak(tools),
        ["scenes"] => scenes(tools),
        ["format"] => format(tools),
        ["lint"] => lint(tools),
        ["bench", rest @ ..] => in_rig(tools, "bench", rest),
        ["pictures"] => in_rig(tools, "rig.pictures", &[]),
        _ => bail!(USAGE),
    }
}

fn serve(tools: &mut Tools, arguments: &[&str]) -> Result<()> {
    let mut trunk = tools.trunk()?;
    let relay = system::require_mosquitto().and_then(|mosquitto| Relay::start(&mosquitto));
    match &relay {
        Ok(relay) => {
            say(&format!("The live view's relay is at {}", relay.address));
            relay.announce_in(SERVED);
        }
        Err(error) => say(&format!("Serving without a relay for the live view. {error:#}")),
    }
    run(trunk.args(["serve", "--dist", SERVED]).args(arguments))
}

fn dist(tools: &mut Tools) -> Result<()> {
    freshness::record(|| build_site(tools))
}

fn build_site(tools: &mut Tools) -> Result<()> {
    tools.require_minifiers()?;
    let mut trunk = tools.trunk()?;
    say("Building the site");
    run(trunk.args(["build", "--release", "--dist", UNSEALED]))?;
    // Trunk's own minifier cannot read what wasm-bindgen writes.
    let options = "--minify --target=chrome123 --charset=utf8 --log-level=warning --allow-overwrite --outdir=.";
    let files = fs::read_dir(UNSEALED)?.flatten().map(|entry| entry.file_name());
    let code = files.filter(|name| {
        Path::new(name).extension().is_some_and(|kind| kind == "js" || kind == "css")
            && !name.to_string_lossy().contains(".min.")
    });
    run(tools.command("esbuild").current_dir(UNSEALED).args(options.split(' ')).args(code))?;
    let (site, folder) =
        (Site::seal(Path::new(UNSEALED), licences::notices(tools)?)?, Path::new(DIST));
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    site.write(folder)?;
    site.archive(Path::new(ARCHIVE))?;
    say(&format!("The site is in dist/ and in {ARCHIVE}"));
    Ok(())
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

fn scenes(tools: &Tools) -> Result<()> {
    run(tools
        .command("cargo")
        .args(["test", "--release", "--package", "motorbench-recording", "--test", "findings"])
        .args(["scenes", "--", "--nocapture"])
        .env("MOTORBENCH_SCENES", "100"))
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
    system::require_mosquitto()?;
    let python = tools.python()?;
    if !freshness::is_site_current()? {
        dist(tools)?;
    }
    say(&format!("Running {module} in Chromium"));
    run(tools
        .command("umockdev-wrapper")
        .arg(python)
        .args(["-m", module])
        .args(arguments)
        .env("PYTHONPATH", "tests"))
}

fn format(tools: &Tools) -> Result<()> {
    tools.require_rust_linters()?;
    run(tools.command("cargo").args(["fmt", "--all"]))?;
    run(tools.command("leptosfmt").args(["--quiet", "src"]))?;
    run(tools.command(tools.python()?).args(["-m", "ruff", "format"]))
}

fn lint(tools: &mut Tools) -> Result<()> {
    say("Rust formatting and lints");
    tools.require_rust_linters()?;
    let deny = ["--", "--deny", "warnings"];
    run(tools.command("cargo").args(["fmt", "--all", "--check"]))?;
    run(tools.command("leptosfmt").args(["--check", "--quiet", "src"]))?;
    run(tools.command("cargo").args(["clippy", "--workspace", "--all-targets"]).args(deny))?;
    let packages = [
        "--package",
        "motorbench",
        "--package",
        "motorbench-protocol",
        "--lib",
        "--bins",
        "--tests",
    ];
    run(tools.wasm_command("cargo")?.args(["clippy", "--target", WASM]).args(packages).args(deny))?;

    say("The command's types for Windows and macOS");
    let targets = OTHER_SYSTEMS.map(|target| format!("--target={target}"));
    run(tools
        .cargo_for_other_systems()?
        .args(["check", "--package=motorbench-cli"])
        .args(targets))?;

    say("Python formatting, lints and types");
    let python = tools.python()?;
    for arguments in [&["ruff", "format", "--check"][..], &["ruff", "check"], &["mypy"]] {
        run(tools.command(&python).arg("-m").args(arguments))?;
    }

    say("JavaScript lints and types");
    tools.require_script_linters()?;
    let in_workers = [
        "src/reader/reader-loader.js",
        "src/relay/relay-loader.js",
        "src/worker/loader.js",
        "src/worker/streams.js",
        "src/site/service-worker.js",
    ];
    let in_page = [
        "src/page/monitor/lane.js",
        "src/page/monitor/plot.js",
        "src/page/widgets/graph.js",
        "src/site/boot.js",
        "src/site/offline.js",
    ];
    // tsc knows the browser's globals, and reports undefined names.
    let rules = "{no-unused-vars: 2, no-unreachable: 2, eqeqeq: 2, no-shadow: 2, prefer-const: 2}";
    run(tools
        .command("eslint")
        .args(["--no-config-lookup", "--rule", rules])
        .args(in_workers)
        .args(in_page))?;
    let checks = [
        "--noEmit",
        "--strict",
        "--allowJs",
        "--checkJs",
        "--target",
        "es2022",
        "--module",
        "preserve",
        "--lib",
    ];
    run(tools.command("tsc").args(checks).arg("es2022,webworker").args(in_workers))?;
    run(tools.command("tsc").args(checks).arg("es2022,dom").args(in_page))
}
