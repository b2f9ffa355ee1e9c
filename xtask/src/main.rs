//! `cargo xtask`: each task first installs whatever it needs.

mod freshness;
mod help;
mod licences;
mod lint;
mod relay;
mod site;
mod system;
mod testing;
mod texts;
mod tools;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::{Args, Parser, Subcommand};
use relay::Relay;
use site::Site;
use xshell::{Shell, cmd};

const DIST: &str = "dist";
const UNSEALED: &str = "target/unsealed";
const SERVED: &str = "target/serve";
const ARCHIVE: &str = concat!("target/motorbench-", env!("CARGO_PKG_VERSION"), ".zip");

#[derive(Parser)]
#[command(about, bin_name = "cargo xtask")]
enum Task {
    /// Serve the page at http://127.0.0.1:8080, with a relay for the live view. ARGS go to Trunk
    Serve(PassedOn),
    /// Write the optimised static site to dist/, and as a zip archive to target/
    Dist,
    /// The second half of `dist`: make a site in TO from the files that Trunk wrote to FROM
    Seal { from: PathBuf, to: PathBuf },
    /// Add each language's words and Help to Trunk's build
    #[command(hide = true)]
    Texts,
    /// Run the native tests, the command's, and the browser tests of every hazard and main job
    Test {
        #[command(subcommand)]
        suite: Option<Suite>,
    },
    /// Throw over a million random line faults and user actions at the link
    Soak,
    /// Count the findings' hits and false alarms on thousands of simulated scenes
    Scenes,
    /// Format the Rust code, its views, and the Python code
    Format,
    /// Check formatting, lints and types
    Lint,
    /// Take the screenshots of the guide and the README again
    Pictures,
    /// Measure timing at the device's end of the wire. Use an idle machine
    Bench { names: Vec<String> },
}

#[derive(Subcommand)]
enum Suite {
    /// Run all tests that `cargo xtask test` leaves out
    Rest,
    /// Test every crate
    Native,
    /// Test the protocol crate and the code that calls the browser, as WebAssembly
    Wasm,
    /// Test the site and the command. ARGS go to pytest
    Browser(PassedOn),
}

/// Arguments for another program, which also answers `--help`.
#[derive(Args)]
#[command(disable_help_flag = true)]
struct PassedOn {
    #[arg(allow_hyphen_values = true)]
    args: Vec<String>,
}

fn main() -> ExitCode {
    // Returned from here, an error could bury a failed test's output under a backtrace.
    let Err(error) = perform(Task::parse()) else { return ExitCode::SUCCESS };
    eprintln!("{error:#}");
    ExitCode::FAILURE
}

fn perform(task: Task) -> Result<()> {
    std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))?;
    let sh = &tools::shell()?;
    match task {
        Task::Serve(trunk) => serve(sh, &trunk.args),
        Task::Dist => dist(sh),
        Task::Seal { from, to } => Site::seal(sh, &from)?.write(sh, &to),
        Task::Texts => {
            let site = sh.var_os("TRUNK_STAGING_DIR").context("Only Trunk runs this task")?;
            texts::write(sh, Path::new(&site))
        }
        Task::Test { suite: None } => testing::essential(sh),
        Task::Test { suite: Some(Suite::Rest) } => testing::rest(sh),
        Task::Test { suite: Some(Suite::Native) } => testing::native(sh),
        Task::Test { suite: Some(Suite::Wasm) } => testing::wasm(sh),
        Task::Test { suite: Some(Suite::Browser(pytest)) } => {
            testing::in_rig(sh, "pytest", &pytest.args)
        }
        Task::Soak => testing::soak(sh),
        Task::Scenes => testing::scenes(sh),
        Task::Format => lint::format(sh),
        Task::Lint => lint::check(sh),
        Task::Pictures => testing::in_rig(sh, "rig.pictures", &[]),
        Task::Bench { names } => testing::in_rig(sh, "bench", &names),
    }
}

fn say(message: &str) {
    eprintln!("\n== {message}");
}

fn serve(sh: &Shell, arguments: &[String]) -> Result<()> {
    let trunk = tools::trunk(sh)?;
    let relay = system::require_mosquitto(sh).and_then(|mosquitto| Relay::start(&mosquitto));
    match &relay {
        Ok(relay) => {
            say(&format!("The live view's relay is at {}", relay.address));
            relay.announce_in(SERVED);
        }
        Err(error) => say(&format!("Serving without a relay for the live view. {error:#}")),
    }
    Ok(trunk.args(["serve", "--dist", SERVED]).args(arguments).run()?)
}

fn dist(sh: &Shell) -> Result<()> {
    freshness::record(|| {
        tools::require_minifiers(sh)?;
        let trunk = tools::trunk(sh)?;
        say("Building the site");
        trunk.args(["build", "--release", "--dist", UNSEALED]).run()?;
        minify(sh)?;
        let site = Site::seal(sh, Path::new(UNSEALED))?;
        sh.remove_path(DIST)?;
        site.write(sh, Path::new(DIST))?;
        site.archive(Path::new(ARCHIVE))?;
        say(&format!("The site is in dist/ and in {ARCHIVE}"));
        Ok(())
    })
}

/// Trunk's own minifier cannot read what wasm-bindgen writes.
fn minify(sh: &Shell) -> Result<()> {
    let _in_build = sh.push_dir(UNSEALED);
    let files = sh.read_dir(".")?;
    let names = files.iter().filter_map(|file| file.file_name()?.to_str());
    let code = names.filter(|name| name.ends_with(".js") || name.ends_with(".css"));
    let esbuild = cmd!(sh, "esbuild --minify --target=chrome123 --charset=utf8").args([
        "--log-level=warning",
        "--allow-overwrite",
        "--outdir=.",
    ]);
    Ok(esbuild.args(code.filter(|name| !name.contains(".min."))).run()?)
}

#[test]
fn pytest_gets_its_arguments_unchanged() {
    for given in [&[][..], &["--help"], &["-n", "0"], &["tests/command", "-k", "not stop", "-h"]] {
        let task = Task::try_parse_from([&["xtask", "test", "browser"], given].concat()).unwrap();
        let Task::Test { suite: Some(Suite::Browser(pytest)) } = task else { panic!("{given:?}") };
        assert_eq!(pytest.args, given);
    }
}
