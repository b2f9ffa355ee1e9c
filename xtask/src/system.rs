//! What has to come from the operating system's packages.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::say;

/// The system's own Python: only it can see the distribution's umockdev bindings.
const SYSTEM_PYTHON: &str = "/usr/bin/python3";

pub fn is_root(sh: &Shell) -> bool {
    cmd!(sh, "id -u").read().is_ok_and(|id| id == "0")
}

pub fn can_install(sh: &Shell) -> bool {
    is_root(sh) && Path::new("/etc/debian_version").exists()
}

fn find_program(name: &str) -> Option<PathBuf> {
    let path = std::env::var_os("PATH")?;
    let candidates =
        |folder: PathBuf| ["", ".exe", ".cmd"].map(|suffix| folder.join(format!("{name}{suffix}")));
    std::env::split_paths(&path).flat_map(candidates).find(|file| file.is_file())
}

/// Installs Debian `packages` unless `is_present`. Where that is not possible, names them.
fn require(sh: &Shell, what: &str, packages: &[&str], is_present: impl Fn() -> bool) -> Result<()> {
    if is_present() {
        return Ok(());
    }
    let advice =
        format!("This task needs {what}. On Debian: sudo apt-get install {}", packages.join(" "));
    ensure!(can_install(sh), advice);
    say(&format!("Installing {what}"));
    cmd!(sh, "apt-get update -qq").run()?;
    let install = cmd!(sh, "apt-get install -y -qq --no-install-recommends {packages...}");
    install.env("DEBIAN_FRONTEND", "noninteractive").run()?;
    ensure!(is_present(), advice);
    Ok(())
}

/// Finds the program `name`, which the Debian `packages` bring.
fn require_program(sh: &Shell, what: &str, packages: &[&str], name: &str) -> Result<PathBuf> {
    require(sh, what, packages, || find_program(name).is_some())?;
    find_program(name).with_context(|| format!("{name} is not on the PATH"))
}

pub fn require_python(sh: &Shell) -> Result<&'static str> {
    let has_own = Path::new(SYSTEM_PYTHON).exists() || can_install(sh);
    let python = if has_own { SYSTEM_PYTHON } else { "python3" };
    let has_venv = || cmd!(sh, "{python} -c 'import ensurepip'").output().is_ok();
    require(sh, "Python 3 with venv", &["python3-venv"], has_venv)?;
    Ok(python)
}

pub fn require_npm(sh: &Shell) -> Result<PathBuf> {
    require_program(sh, "Node.js with npm", &["nodejs", "npm"], "npm")
}

pub fn require_chromedriver(sh: &Shell) -> Result<PathBuf> {
    let packages = ["chromium", "chromium-driver"];
    require_program(sh, "Chromium with ChromeDriver", &packages, "chromedriver")
}

pub fn require_mosquitto(sh: &Shell) -> Result<PathBuf> {
    // A user's PATH often lacks the folders of servers.
    let in_servers = || {
        let folders = ["/usr/sbin", "/usr/local/sbin", "/opt/homebrew/sbin"].map(Path::new);
        folders.into_iter().map(|folder| folder.join("mosquitto")).find(|file| file.is_file())
    };
    let find = || find_program("mosquitto").or_else(in_servers);
    require(sh, "Mosquitto", &["mosquitto"], || find().is_some())?;
    find().context("mosquitto is not on the PATH")
}

pub fn require_serial_rig(sh: &Shell) -> Result<()> {
    ensure!(
        cfg!(target_os = "linux"),
        "Virtual serial adapters need Linux with umockdev. Use a Debian container or WSL."
    );
    require_program(sh, "Chromium", &["chromium", "fonts-dejavu-core"], "chromium")?;
    let import = "import gi; gi.require_version('UMockdev', '1.0')";
    let has_bindings = || cmd!(sh, "{SYSTEM_PYTHON} -c {import}").output().is_ok();
    let is_present = || find_program("umockdev-wrapper").is_some() && has_bindings();
    let packages = ["umockdev", "gir1.2-umockdev-1.0", "python3-gi"];
    require(sh, "umockdev with its Python bindings", &packages, is_present)
}
