//! Build tools. They live in the user's cache, so every checkout shares them.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use xshell::{Cmd, Shell, cmd};

use crate::{say, system};

pub const WASM: &str = "wasm32-unknown-unknown";
/// The command is only type-checked for these.
pub const OTHER_SYSTEMS: [&str; 2] = ["x86_64-pc-windows-msvc", "aarch64-apple-darwin"];
const TRUNK_VERSION: &str = "0.21.14";
const LEPTOSFMT_VERSION: &str = "0.1.33";
const BINARYEN_VERSION: &str = "132";
/// The toolchain that `debian-wasm.sh` registers.
const FALLBACK_TOOLCHAIN: &str = "debian-wasm";
const REQUIREMENTS: &str = "tests/requirements.txt";

fn home() -> Result<PathBuf> {
    let cache = env::var_os("XDG_CACHE_HOME").map(PathBuf::from);
    let cache = cache.or_else(|| Some(env::home_dir()?.join(".cache")));
    Ok(cache.context("Set XDG_CACHE_HOME to a folder for the build tools")?.join("motorbench"))
}

/// A shell that finds the cache's tools first.
pub fn shell() -> Result<Shell> {
    let sh = Shell::new()?;
    let home = sh.create_dir(home()?)?;
    let own = ["bin", "conda/bin", "npm/node_modules/.bin"].map(|folder| home.join(folder));
    let inherited = env::var_os("PATH").unwrap_or_default();
    sh.set_var("PATH", env::join_paths(own.into_iter().chain(env::split_paths(&inherited)))?);
    Ok(sh)
}

/// Gives `command` a Rust toolchain that has the wasm32 target.
pub fn with_wasm_target<'a>(sh: &Shell, command: Cmd<'a>) -> Result<Cmd<'a>> {
    // `cargo run` sets CARGO, which would tie Trunk to the toolchain that built this program.
    let command = command.env_remove("CARGO");
    if has_target(sh.cmd("rustc"), WASM) {
        return Ok(command);
    }
    if !has_target(sh.cmd("rustc").env("RUSTUP_TOOLCHAIN", FALLBACK_TOOLCHAIN), WASM) {
        say("Installing Rust's wasm32 target");
        if cmd!(sh, "rustup target add {WASM}").run().is_ok() {
            return Ok(command);
        }
        ensure!(
            system::can_install(sh),
            "Install Rust's {WASM} target. On Debian 12 without access to rustup's server: sudo bash xtask/debian-wasm.sh"
        );
        say("rustup could not fetch it. Building it from Debian's packages instead");
        cmd!(sh, "bash xtask/debian-wasm.sh").run()?;
    }
    Ok(command.env("RUSTUP_TOOLCHAIN", FALLBACK_TOOLCHAIN))
}

/// Gives `cargo` the standard library for [`OTHER_SYSTEMS`]. Where rustup cannot fetch that,
/// conda-forge's toolchain is used.
pub fn with_other_systems<'a>(sh: &Shell, cargo: Cmd<'a>) -> Result<Cmd<'a>> {
    let is_ready = || OTHER_SYSTEMS.iter().all(|target| has_target(sh.cmd("rustc"), target));
    let add = cmd!(sh, "rustup target add {OTHER_SYSTEMS...}");
    if is_ready() || (add.output().is_ok() && is_ready()) {
        return Ok(cargo);
    }
    let prefix = home()?.join("conda-rust");
    if !prefix.join("bin/cargo").exists() {
        let libraries = OTHER_SYSTEMS.map(|target| format!("rust-std-{target}"));
        let create = conda_create(sh, &prefix).arg("rust").args(libraries);
        create.run().with_context(|| format!("Install Rust's other targets: {add}"))?;
    }
    Ok(cargo.env("RUSTC", prefix.join("bin/rustc")))
}

fn has_target(rustc: Cmd, target: &str) -> bool {
    let folder = rustc.args(["--print", "target-libdir", "--target", target]).ignore_stderr();
    folder.read().is_ok_and(|folder| Path::new(&folder).is_dir())
}

fn conda_create<'a>(sh: &'a Shell, prefix: &Path) -> Cmd<'a> {
    cmd!(sh, "micromamba create --yes --quiet --override-channels -c conda-forge -p {prefix}")
}

pub fn trunk(sh: &Shell) -> Result<Cmd<'_>> {
    let trunk = with_wasm_target(sh, sh.cmd("trunk"))?;
    // Compiling Trunk takes minutes, so conda-forge's build is tried first.
    if !has(sh, "trunk", TRUNK_VERSION) {
        let create = conda_create(sh, &home()?.join("conda"));
        create.arg(format!("trunk={TRUNK_VERSION}")).output().ok();
    }
    require_crate(sh, "trunk", TRUNK_VERSION, "trunk", &["--locked"])?;
    require_wasm_bindgen(sh)?;
    // Offline, Trunk also keeps Cargo from downloading crates.
    with_wasm_target(sh, cmd!(sh, "cargo fetch --locked"))?.run()?;
    // Trunk refuses the common NO_COLOR=1.
    Ok(trunk.envs(env::var_os("NO_COLOR").map(|_| ("NO_COLOR", "true"))))
}

/// The tool's version must equal that of the crate.
pub fn require_wasm_bindgen(sh: &Shell) -> Result<()> {
    let lock = sh.read_file("Cargo.lock")?;
    let mut entry = lock.lines().skip_while(|line| *line != r#"name = "wasm-bindgen""#);
    let version = entry.nth(1).and_then(|line| line.split('"').nth(1));
    let version = version.context("Cargo.lock lacks wasm-bindgen")?;
    require_crate(sh, "wasm-bindgen-cli", version, "wasm-bindgen", &[])
}

pub fn require_minifiers(sh: &Shell) -> Result<()> {
    require_npm_package(sh, "binaryen", BINARYEN_VERSION, "wasm-opt")?;
    require_npm_package(sh, "esbuild", "0.25", "esbuild")
}

pub fn require_script_linters(sh: &Shell) -> Result<()> {
    require_npm_package(sh, "eslint", "9", "eslint")?;
    require_npm_package(sh, "typescript", "5", "tsc")
}

pub fn require_rust_linters(sh: &Shell) -> Result<()> {
    require_crate(sh, "leptosfmt", LEPTOSFMT_VERSION, "leptosfmt", &["--locked"])?;
    if ["fmt", "clippy"].iter().any(|tool| cmd!(sh, "cargo {tool} --version").output().is_err()) {
        cmd!(sh, "rustup component add rustfmt clippy").run()?;
    }
    Ok(())
}

/// A Python that has the packages of the browser tests.
pub fn python(sh: &Shell) -> Result<PathBuf> {
    let venv = home()?.join("venv");
    let python = venv.join("bin/python");
    let installed = venv.join("installed.txt");
    let wanted = sh.read_file(REQUIREMENTS)?;
    if !python.exists() || sh.read_file(&installed).ok().as_ref() != Some(&wanted) {
        let system_python = system::require_python(sh)?;
        say("Installing the Python packages of the browser tests");
        cmd!(sh, "{system_python} -m venv --system-site-packages {venv}").run()?;
        cmd!(sh, "{python} -m pip install --quiet --requirement {REQUIREMENTS}").run()?;
        sh.write_file(installed, wanted)?;
    }
    Ok(python)
}

/// The file that tells ChromeDriver how to start the browser.
pub fn webdriver_settings(sh: &Shell) -> Result<PathBuf> {
    let mut flags = vec![
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
    ];
    flags.extend(system::is_root(sh).then_some("--no-sandbox"));
    let file = home()?.join("webdriver.json");
    sh.write_file(&file, format!(r#"{{"goog:chromeOptions": {{"args": {flags:?}}}}}"#))?;
    Ok(file)
}

/// Whether `program` reports `version`, or a release within it.
fn has(sh: &Shell, program: &str, version: &str) -> bool {
    let reported = cmd!(sh, "{program} --version").ignore_stderr().read().unwrap_or_default();
    let mut words = reported.split_whitespace().map(|word| word.trim_start_matches('v'));
    words.any(|word| word == version || word.starts_with(&format!("{version}.")))
}

fn require_crate(
    sh: &Shell,
    name: &str,
    version: &str,
    program: &str,
    flags: &[&str],
) -> Result<()> {
    if has(sh, program, version) {
        return Ok(());
    }
    let home = home()?;
    say(&format!("Installing {name} {version}. This takes a few minutes, once."));
    // An unoptimised build is ready several times sooner, and fast enough.
    let install = cmd!(sh, "cargo install --debug --force {name}@{version} --root {home}");
    Ok(install.args(flags).env("CARGO_PROFILE_DEV_DEBUG", "false").run()?)
}

fn require_npm_package(sh: &Shell, name: &str, version: &str, program: &str) -> Result<()> {
    if has(sh, program, version) {
        return Ok(());
    }
    let npm = system::require_npm(sh).with_context(|| format!("{program} {version} is missing"))?;
    let prefix = home()?.join("npm");
    say(&format!("Installing {name} {version}"));
    Ok(cmd!(sh, "{npm} install --no-audit --no-fund --prefix {prefix} {name}@{version}").run()?)
}
