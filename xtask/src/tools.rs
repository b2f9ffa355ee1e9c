//! Build tools. They live in the user's cache, so every checkout shares them.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::shell::{output, run, say};
use crate::system;

pub const WASM: &str = "wasm32-unknown-unknown";
/// The command is only type-checked for these.
pub const OTHER_SYSTEMS: [&str; 2] = ["x86_64-pc-windows-msvc", "aarch64-apple-darwin"];
const TRUNK_VERSION: &str = "0.21.14";
const LEPTOSFMT_VERSION: &str = "0.1.33";
const BINARYEN_VERSION: &str = "132";
/// The toolchain that `debian-wasm.sh` registers.
const FALLBACK_TOOLCHAIN: &str = "debian-wasm";
const REQUIREMENTS: &str = "tests/requirements.txt";

#[derive(Clone, Copy)]
enum WasmToolchain {
    Default,
    Fallback,
}

pub struct Tools {
    home: PathBuf,
    path: OsString,
    wasm_toolchain: Option<WasmToolchain>,
}

impl Tools {
    pub fn new() -> Result<Self> {
        let cache = env::var_os("XDG_CACHE_HOME")
            .map(PathBuf::from)
            .or_else(|| Some(env::home_dir()?.join(".cache")));
        let home =
            cache.context("Set XDG_CACHE_HOME to a folder for the build tools")?.join("motorbench");
        fs::create_dir_all(&home)
            .with_context(|| format!("Could not create {}", home.display()))?;
        let inherited = env::var_os("PATH").unwrap_or_default();
        let own = [home.join("bin"), home.join("conda/bin"), home.join("npm/node_modules/.bin")];
        let path = env::join_paths(own.into_iter().chain(env::split_paths(&inherited)))?;
        Ok(Self { home, path, wasm_toolchain: None })
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        // `cargo run` sets CARGO, which would tie Trunk to the toolchain that built this program.
        command.env("PATH", &self.path).env_remove("CARGO");
        command
    }

    /// A command whose Rust toolchain has the wasm32 target.
    pub fn wasm_command(&mut self, program: &str) -> Result<Command> {
        let toolchain = self.wasm_toolchain.map_or_else(find_wasm_toolchain, Ok)?;
        self.wasm_toolchain = Some(toolchain);
        let mut command = self.command(program);
        if let WasmToolchain::Fallback = toolchain {
            command.env("RUSTUP_TOOLCHAIN", FALLBACK_TOOLCHAIN);
        }
        Ok(command)
    }

    pub fn trunk(&mut self) -> Result<Command> {
        let mut trunk = self.wasm_command("trunk")?;
        self.require_trunk()?;
        self.require_wasm_bindgen()?;
        // Offline, Trunk also keeps Cargo from downloading crates.
        run(self.wasm_command("cargo")?.args(["fetch", "--locked"]))?;
        // Trunk refuses the common NO_COLOR=1.
        if env::var_os("NO_COLOR").is_some() {
            trunk.env("NO_COLOR", "true");
        }
        Ok(trunk)
    }

    /// A Cargo that has the standard library for [`OTHER_SYSTEMS`]. Where rustup cannot fetch that,
    /// conda-forge's toolchain is used.
    pub fn cargo_for_other_systems(&self) -> Result<Command> {
        let mut cargo = self.command("cargo");
        let is_ready = || OTHER_SYSTEMS.iter().all(|target| has_target(target, None));
        let mut add = self.command("rustup");
        if is_ready()
            || (output(add.args(["target", "add"]).args(OTHER_SYSTEMS)).is_some() && is_ready())
        {
            return Ok(cargo);
        }
        let prefix = self.home.join("conda-rust");
        if !prefix.join("bin/cargo").exists() {
            let libraries = OTHER_SYSTEMS.map(|target| format!("rust-std-{target}"));
            run(self.conda_create(&prefix).arg("rust").args(libraries)).with_context(|| {
                format!(
                    "Install Rust's other targets: rustup target add {}",
                    OTHER_SYSTEMS.join(" ")
                )
            })?;
        }
        cargo.env("RUSTC", prefix.join("bin/rustc"));
        Ok(cargo)
    }

    fn conda_create(&self, prefix: &Path) -> Command {
        let mut create = self.command("micromamba");
        create.args(["create", "--yes", "--quiet", "--override-channels", "--channel=conda-forge"]);
        create.arg("--prefix").arg(prefix);
        create
    }

    /// Compiling it takes minutes, so conda-forge's build is tried first where there is micromamba.
    fn require_trunk(&self) -> Result<()> {
        if !self.has("trunk", TRUNK_VERSION) {
            output(
                self.conda_create(&self.home.join("conda")).arg(format!("trunk={TRUNK_VERSION}")),
            );
        }
        self.require_crate("trunk", TRUNK_VERSION, "trunk", &["--locked"])
    }

    /// The tool's version must equal that of the crate.
    pub fn require_wasm_bindgen(&self) -> Result<()> {
        let lock = fs::read_to_string("Cargo.lock")?;
        let mut entry = lock.lines().skip_while(|line| *line != r#"name = "wasm-bindgen""#);
        let version = entry
            .nth(1)
            .and_then(|line| line.split('"').nth(1))
            .context("Cargo.lock lacks wasm-bindgen")?;
        self.require_crate("wasm-bindgen-cli", version, "wasm-bindgen", &[])
    }

    pub fn require_minifiers(&self) -> Result<()> {
        self.require_npm_package("binaryen", BINARYEN_VERSION, "wasm-opt")?;
        self.require_npm_package("esbuild", "0.25", "esbuild")
    }

    pub fn require_script_linters(&self) -> Result<()> {
        self.require_npm_package("eslint", "9", "eslint")?;
        self.require_npm_package("typescript", "5", "tsc")
    }

    pub fn require_rust_linters(&self) -> Result<()> {
        self.require_crate("leptosfmt", LEPTOSFMT_VERSION, "leptosfmt", &["--locked"])?;
        if ["fmt", "clippy"]
            .iter()
            .all(|tool| output(self.command("cargo").args([tool, "--version"])).is_some())
        {
            return Ok(());
        }
        run(self.command("rustup").args(["component", "add", "rustfmt", "clippy"]))
    }

    /// A Python that has the packages of the browser tests.
    pub fn python(&self) -> Result<PathBuf> {
        let venv = self.home.join("venv");
        let (python, installed) = (venv.join("bin/python"), venv.join("installed.txt"));
        let wanted = fs::read_to_string(REQUIREMENTS)?;
        if !python.exists() || fs::read_to_string(&installed).ok().as_ref() != Some(&wanted) {
            let system_python = system::require_python()?;
            say("Installing the Python packages of the browser tests");
            run(Command::new(system_python)
                .args(["-m", "venv", "--system-site-packages"])
                .arg(&venv))?;
            run(Command::new(&python).args([
                "-m",
                "pip",
                "install",
                "--quiet",
                "--requirement",
                REQUIREMENTS,
            ]))?;
            fs::write(installed, wanted)?;
        }
        Ok(python)
    }

    /// The file that tells ChromeDriver how to start the browser.
    pub fn webdriver_settings(&self) -> Result<PathBuf> {
        let mut flags = vec![
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--disable-quic",
        ];
        flags.extend(system::is_root().then_some("--no-sandbox"));
        let file = self.home.join("webdriver.json");
        fs::write(&file, format!(r#"{{"goog:chromeOptions": {{"args": {flags:?}}}}}"#))?;
        Ok(file)
    }

    /// Whether `program` reports `version`, or a release within it.
    fn has(&self, program: &str, version: &str) -> bool {
        let reported = output(self.command(program).arg("--version")).unwrap_or_default();
        let mut words = reported.split_whitespace().map(|word| word.trim_start_matches('v'));
        words.any(|word| word == version || word.starts_with(&format!("{version}.")))
    }

    fn require_crate(
        &self,
        name: &str,
        version: &str,
        program: &str,
        flags: &[&str],
    ) -> Result<()> {
        if self.has(program, version) {
            return Ok(());
        }
        say(&format!(
            "Installing {name} {version} in {}. This takes a few minutes, once.",
            self.home.display()
        ));
        // An unoptimised build is ready several times sooner, and fast enough.
        run(self
            .command("cargo")
            .args(["install", "--debug", "--force", name, "--version", version, "--root"])
            .arg(&self.home)
            .args(flags)
            .env("CARGO_PROFILE_DEV_DEBUG", "false"))
    }

    fn require_npm_package(&self, name: &str, version: &str, program: &str) -> Result<()> {
        if self.has(program, version) {
            return Ok(());
        }
        let npm =
            system::require_npm().with_context(|| format!("{program} {version} is missing"))?;
        say(&format!("Installing {name} {version} in {}", self.home.display()));
        run(Command::new(npm)
            .args(["install", "--no-audit", "--no-fund", "--prefix"])
            .arg(self.home.join("npm"))
            .arg(format!("{name}@{version}")))
    }
}

fn has_target(target: &str, toolchain: Option<&str>) -> bool {
    let mut rustc = Command::new("rustc");
    rustc
        .args(["--print", "target-libdir", "--target", target])
        .envs(toolchain.map(|name| ("RUSTUP_TOOLCHAIN", name)));
    output(&mut rustc).is_some_and(|folder| Path::new(&folder).is_dir())
}

fn find_wasm_toolchain() -> Result<WasmToolchain> {
    if has_target(WASM, None) {
        return Ok(WasmToolchain::Default);
    }
    if has_target(WASM, Some(FALLBACK_TOOLCHAIN)) {
        return Ok(WasmToolchain::Fallback);
    }
    say("Installing Rust's wasm32 target");
    if run(Command::new("rustup").args(["target", "add", WASM])).is_ok() {
        return Ok(WasmToolchain::Default);
    }
    ensure!(
        system::can_install(),
        "Install Rust's {WASM} target. On Debian 12 without access to rustup's server: sudo bash xtask/debian-wasm.sh"
    );
    say("rustup could not fetch it. Building it from Debian's packages instead");
    run(Command::new("bash").arg("xtask/debian-wasm.sh"))?;
    Ok(WasmToolchain::Fallback)
}
