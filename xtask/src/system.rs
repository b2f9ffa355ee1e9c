//! What has to come from the operating system's packages.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::shell::{output, run, say};

/// The system's own Python: only it can see the distribution's umockdev bindings.
const SYSTEM_PYTHON: &str = "/usr/bin/python3";

pub fn is_root() -> bool {
    output(Command::new("id").arg("-u")).is_some_and(|id| id == "0")
}

pub fn can_install() -> bool {
    is_root() && Path::new("/etc/debian_version").exists()
}

pub fn find_program(name: &str) -> Option<PathBuf> {
    let path = std::env::var_os("PATH")?;
    let candidates =
        |folder: PathBuf| ["", ".exe", ".cmd"].map(|suffix| folder.join(format!("{name}{suffix}")));
    std::env::split_paths(&path).flat_map(candidates).find(|file| file.is_file())
}

/// Installs Debian `packages` unless `is_present`. Where that is not possible, names them.
fn require(what: &str, packages: &[&str], is_present: impl Fn() -> bool) -> Result<()> {
    if is_present() {
        return Ok(());
    }
    let advice =
        format!("This task needs {what}. On Debian: sudo apt-get install {}", packages.join(" "));
    ensure!(can_install(), advice);
    say(&format!("Installing {what}"));
    run(Command::new("apt-get").args(["update", "-qq"]))?;
    run(Command::new("apt-get")
        .args(["install", "-y", "-qq", "--no-install-recommends"])
        .args(packages)
        .env("DEBIAN_FRONTEND", "noninteractive"))?;
    ensure!(is_present(), advice);
    Ok(())
}

fn python_runs(python: &str, code: &str) -> bool {
    output(Command::new(python).args(["-c", code])).is_some()
}

pub fn require_python() -> Result<&'static str> {
    let python =
        if Path::new(SYSTEM_PYTHON).exists() || can_install() { SYSTEM_PYTHON } else { "python3" };
    require("Python 3 with venv", &["python3-venv"], || python_runs(python, "import ensurepip"))?;
    Ok(python)
}

pub fn require_npm() -> Result<PathBuf> {
    require("Node.js with npm", &["nodejs", "npm"], || find_program("npm").is_some())?;
    find_program("npm").context("npm is not on the PATH")
}

pub fn require_chromedriver() -> Result<PathBuf> {
    require("Chromium with ChromeDriver", &["chromium", "chromium-driver"], || {
        find_program("chromedriver").is_some()
    })?;
    find_program("chromedriver").context("chromedriver is not on the PATH")
}

pub fn require_mosquitto() -> Result<PathBuf> {
    // A user's PATH often lacks the folders of servers.
    let in_servers = || {
        let folders = ["/usr/sbin", "/usr/local/sbin", "/opt/homebrew/sbin"].map(Path::new);
        folders.into_iter().map(|folder| folder.join("mosquitto")).find(|file| file.is_file())
    };
    let find = || find_program("mosquitto").or_else(in_servers);
    require("Mosquitto", &["mosquitto"], || find().is_some())?;
    find().context("mosquitto is not on the PATH")
}

pub fn require_serial_rig() -> Result<()> {
    ensure!(
        cfg!(target_os = "linux"),
        "Virtual serial adapters need Linux with umockdev. Use a Debian container or WSL."
    );
    require("Chromium", &["chromium", "fonts-dejavu-core"], || find_program("chromium").is_some())?;
    require(
        "umockdev with its Python bindings",
        &["umockdev", "gir1.2-umockdev-1.0", "python3-gi"],
        || {
            find_program("umockdev-wrapper").is_some()
                && python_runs(SYSTEM_PYTHON, "import gi; gi.require_version('UMockdev', '1.0')")
        },
    )
}
