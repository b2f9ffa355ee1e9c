"""A user's shell: the real `motorbench` command, a folder to work in, and adapters to plug in."""

import contextlib
import os
import subprocess
import threading
from pathlib import Path
from typing import Any

from .adapter import Port
from .cargo import ENVIRONMENT, program
from .waiting import wait_for
from .wire import Device, Wire

# Under umockdev, each `subprocess.DEVNULL` would leak a descriptor.
_NO_INPUT = os.open(os.devnull, os.O_RDONLY)


class Shell:
    def __init__(self, folder: Path, command: str | None = None) -> None:
        self.folder, self.command = folder, command or program("motorbench")
        self._wires: list[Wire] = []
        self._processes: list[subprocess.Popen[str]] = []

    def plug(self, device: Device, socket: int = 0, paced: bool = False) -> Wire:
        self._wires.append(Wire(Port(self.folder / f"ttyACM{socket}"), device, paced))
        return self._wires[-1]

    def write(self, name: str, content: str | bytes) -> str:
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def read(self, name: str) -> str:
        return (self.folder / name).read_text()

    def start(self, *words: str | Wire | list[str], via: str = "", **options: Any) -> "subprocess.Popen[str]":
        """A text is split at its spaces, and a wire stands for its port. `via` is such as `nohup`."""
        line = [*via.split(), self.command]
        for word in words:
            if isinstance(word, Wire):
                line.append(str(word.adapter.node))
            else:
                line += word.split() if isinstance(word, str) else word
        streams = {"stdin": _NO_INPUT, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        defaults: dict[str, Any] = {"env": ENVIRONMENT, "start_new_session": True}
        options = defaults | streams | options
        # The command must not reach this computer's own buses. `rig.logind` can stand in for them.
        buses = {f"DBUS_{bus}_BUS_ADDRESS": f"unix:path={self.folder / bus}" for bus in ("SYSTEM", "SESSION")}
        options["env"] = options["env"] | buses
        self._processes.append(subprocess.Popen(line, cwd=self.folder, text=True, **options))
        return self._processes[-1]

    def run(self, *words: str | Wire | list[str], code: int = 0, **options: Any) -> tuple[str, str]:
        return finish(self.start(*words, **options), code)

    def __enter__(self) -> "Shell":
        return self

    def __exit__(self, *_: object) -> None:
        for process in self._processes:
            # Leaving it closes its pipes.
            with process:
                process.kill()
        for wire in self._wires:
            wire.unplug()


def finish(process: "subprocess.Popen[str]", code: int = 0) -> tuple[str, str]:
    """Checks the exit code, and returns standard output and standard error."""
    data, messages = process.communicate(timeout=60)
    assert process.returncode == code, f"Exit code {process.returncode}, not {code}: {messages}"
    return data, messages


def wait_until_free(wire: Wire) -> None:
    """Waits until no process has the port. Each that has it holds a lock on it."""

    def is_free() -> bool:
        return not subprocess.call(["flock", "--nonblock", wire.adapter.node, "true"], env=ENVIRONMENT)

    wait_for(is_free, "the port to be closed")


def backstops(process: "subprocess.Popen[str]") -> list[int]:
    """The IDs of the command's children, even of those that have ended but were not waited for."""
    children = []
    for status in Path("/proc").glob("[0-9]*/status"):
        with contextlib.suppress(OSError):
            if f"\nPPid:\t{process.pid}\n" in status.read_text():
                children.append(int(status.parent.name))
    return children


class Screen:
    """The command on a terminal of its own, where keys such as Ctrl-C act as they do for users."""

    def __init__(self, shell: Shell, *words: str | Wire, typed_ahead: str = "", via: str = "") -> None:
        self._fd, far_end = os.openpty()
        self._shown = b""
        self.type(typed_ahead)
        streams = {"stdin": far_end, "stdout": far_end, "stderr": far_end}
        options = streams | {"env": ENVIRONMENT | {"TERM": "xterm"}, "start_new_session": False}
        self.process = shell.start(*words, via=f"setsid --ctty {via}", **options)
        os.close(far_end)
        threading.Thread(target=self._read, daemon=True).start()

    def _read(self) -> None:
        with contextlib.suppress(OSError):
            while piece := os.read(self._fd, 4096):
                self._shown += piece
        os.close(self._fd)

    def text(self) -> str:
        return self._shown.decode(errors="replace")

    def expect(self, text: str) -> None:
        try:
            wait_for(lambda: text in self.text(), text)
        except AssertionError as error:
            raise AssertionError(f"{error}; the screen ends with {self.text()[-500:]!r}") from None

    def type(self, keys: str) -> None:
        os.write(self._fd, keys.encode())
