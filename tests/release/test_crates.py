"""The crates, as someone outside the project uses them."""

import re
import shutil
import signal
import subprocess

import pytest

from rig.cargo import ENVIRONMENT, cargo
from rig.gim import STOP_CONTROL, STOP_MOTOR, Rs485
from rig.shell import Shell
from rig.simulated import Simulated
from rig.sinus import Sls
from rig.site import PROJECT

MANIFEST = """
[package]
name = "outside"
edition = "2024"
[lib]
crate-type = ["staticlib"]
[dependencies]
motorbench-protocol = {{ git = "{url}" }}
[profile.dev]
panic = "abort"
"""
HOST_MANIFEST = """
[package]
name = "outside"
edition = "2024"
[dependencies]
motorbench-host = {{ git = "{url}" }}
motorbench-protocol = {{ git = "{url}" }}
serialport = {{ version = "4", default-features = false }}
signal-hook = {{ version = "0.4", default-features = false }}
[profile.dev]
panic = "abort"
debug = false
"""
# A panic handler of its own compiles only if nothing links the standard library.
BARE = """#![no_std]
pub fn request() -> u8 { motorbench_protocol::sls::Request::Status.encode()[0] }
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }
"""
NATIVE = 'fn main() { print!("{:02X?}", &*motorbench_protocol::sls::Request::Status.encode()) }'
ABORTING = """
use motorbench_host::{Channel, Connection};
fn main() {
    let mut connection = Connection::detect(&std::env::args().nth(1).unwrap()).unwrap();
    let mut motor = connection.arm(Channel::Speed).unwrap();
    motor.set(30.0).unwrap();
    panic!("on purpose");
}
"""


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """Holds the files as they are now, committed or not."""
    ignored = shutil.ignore_patterns(".*", "target", "dist", "__pycache__")
    folder = shutil.copytree(PROJECT, tmp_path_factory.mktemp("git") / "motorbench", ignore=ignored)
    for command in "init -q", "add .", "-c user.name=test -c user.email=test@example.com commit -qm test":
        subprocess.run(["git", *command.split()], cwd=folder, env=ENVIRONMENT, check=True)
    return folder


def test_protocol_is_a_git_dependency_with_and_without_std(repository, tmp_path):
    (tmp_path / "src").mkdir()
    (tmp_path / "Cargo.toml").write_text(MANIFEST.format(url=repository.as_uri()))
    (tmp_path / "src/lib.rs").write_text(BARE)
    (tmp_path / "src/main.rs").write_text(NATIVE)
    assert cargo("run", "--quiet", folder=tmp_path) == "[21, 03, 53, 77]"
    assert list(tmp_path.glob("target/debug/deps/liboutside*.a"))


def test_protocol_can_be_packaged(repository):
    cargo(
        "package",
        "--quiet",
        "--package",
        "motorbench-protocol",
        "--target-dir",
        repository.parent,
        folder=repository,
    )
    assert list(repository.parent.glob("package/motorbench-protocol-*/examples/poll_sls.rs"))


def test_protocols_example_polls_the_simulator():
    simulator = Simulated("sls", like=Sls())
    try:
        printed = cargo(
            "run",
            "--quiet",
            "--package",
            "motorbench-protocol",
            "--example",
            "poll_sls",
            simulator.path,
            "42",
            "3",
        )
    finally:
        simulator.close()
    assert printed.splitlines() == ["38.5 V  0 rpm  0.0 A"] * 3


def test_the_released_examples_build_and_host_stops_the_motor_even_where_a_panic_aborts(repository, tmp_path):
    """In one test, because each cold build takes a minute."""
    (tmp_path / "src").mkdir()
    (tmp_path / "src/main.rs").write_text(ABORTING)
    (tmp_path / "Cargo.toml").write_text(HOST_MANIFEST.format(url=repository.as_uri()))
    shutil.copytree(PROJECT / "tests/fixtures/released/examples", tmp_path / "examples")
    cargo("build", "--quiet", "--bins", "--examples", folder=tmp_path)
    assert (tmp_path / "target/debug/examples/end_of_line").exists()
    assert "mqtt" not in (tmp_path / "Cargo.lock").read_text()
    with Shell(tmp_path, str(tmp_path / "target/debug/outside")) as shell:
        bus = Rs485()
        assert "on purpose" in shell.run(shell.plug(bus), code=-signal.SIGABRT)[1]
    assert bus.drivers[0].commands()[-2:] == [STOP_CONTROL, STOP_MOTOR]


def test_the_command_installs_from_git_and_needs_no_library_beyond_the_systems_own(repository, tmp_path):
    # Unoptimised, because the same sources then build several times sooner.
    options = "--quiet", "--debug", "--locked", "--root", tmp_path
    cargo("install", "--git", repository.as_uri(), "motorbench-cli", *options, folder=tmp_path)
    (command,) = (tmp_path / "bin").iterdir()
    linked = subprocess.check_output(["ldd", command], env=ENVIRONMENT, text=True)
    assert set(re.findall(r"lib\w+(?=\.so)", linked)) <= {"libc", "libm", "libgcc_s"}
    with Shell(tmp_path, str(command)) as shell:
        assert command.name == "motorbench" and shell.run("detect", shell.plug(Sls()))[0] == "SLS\n"
        assert "Verbunden" in shell.run("watch --demo --count 1 --lang de")[1]
