"""The crates, as someone outside the project uses them."""

import shutil
import subprocess

import pytest

from rig.cargo import ENVIRONMENT, cargo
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
# A panic handler of its own compiles only if nothing links the standard library.
BARE = """#![no_std]
pub fn request() -> u8 { motorbench_protocol::sls::Request::Status.encode()[0] }
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }
"""
NATIVE = 'fn main() { print!("{:02X?}", &*motorbench_protocol::sls::Request::Status.encode()) }'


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


def test_a_program_for_the_first_release_still_runs(repository, tmp_path):
    (tmp_path / "src").mkdir()
    shutil.copy(PROJECT / "tests/release/released_api.rs", tmp_path / "src/main.rs")
    crates = [
        f'motorbench-{name} = {{ git = "{repository.as_uri()}" }}' for name in ("protocol", "link", "sim")
    ]
    manifest = ["[package]", 'name = "outside"', 'edition = "2024"', "[dependencies]", *crates]
    (tmp_path / "Cargo.toml").write_text("\n".join(manifest))
    assert cargo("run", "--quiet", folder=tmp_path).splitlines() == [
        "Some(0.0) rpm",
        "1 Torque",
        "true",
        '["gim", "slr", "sls", "spc2200"] ("sls", Sls)',
        "Stopped Sinus(Release)",
    ]
