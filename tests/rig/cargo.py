import functools
import json
import os
import subprocess
from pathlib import Path

from .site import PROJECT

#: Without umockdev, which hides the real pseudo-terminals.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "LD_PRELOAD"}


def cargo(*arguments: str | Path, folder: Path = PROJECT) -> str:
    # A build must not take the processor from a test that drives a motor meanwhile.
    return subprocess.check_output(
        ["nice", "-19", "cargo", *arguments], cwd=folder, env=ENVIRONMENT, text=True
    )


def _build(*arguments: str) -> dict[str, str]:
    messages = map(json.loads, cargo("build", "--quiet", "--message-format=json", *arguments).splitlines())
    return {Path(path).name: path for message in messages if (path := message.get("executable"))}


@functools.cache
def _debug_programs() -> dict[str, str]:
    # With the features of `cargo test --workspace`, so that nothing is built twice.
    return _build("--workspace", "--bins", "--examples")


def program(name: str) -> str:
    """A program or an example of the workspace."""
    return _debug_programs()[name]


@functools.cache
def optimised_programs() -> dict[str, str]:
    """The command as users get it, and its baseline."""
    return _build("--release", "--package=motorbench-cli", "--bins", "--examples")
