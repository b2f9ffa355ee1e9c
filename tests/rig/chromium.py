"""A Chromium in which one origin may already use every adapter."""

import contextlib
import json
import os
import signal
import subprocess
import urllib.error
import urllib.request
from collections.abc import Sequence
from pathlib import Path

from .adapter import FTDI, ODRIVE, SOCKETS
from .waiting import wait_for

_FLAGS = [
    *("--headless", "--disable-gpu", "--no-first-run", "--remote-debugging-port=0"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"),
    # Nobody sees the address bar, and preparing its pages costs each test a second.
    "--disable-features=PreloadTopChromeWebUI,WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,"
    "InitialWebUI,WebUIReloadButton",
    # With a network process of its own, about one fresh browser in 20 hangs in its first navigation.
    "--enable-features=NetworkServiceInProcess2",
    # Gives the tests a name for this machine that is no secure context, and resolves nothing else.
    "--host-resolver-rules=MAP insecure.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost",
    "--no-proxy-server",
    # For a broker with a certificate that a test has made.
    "--allow-insecure-localhost",
]
#: Makes a command yield to all else. Linux may share time by session, so give it one of its own.
LOWEST_PRIORITY = ["sh", "-c", 'echo 19 > /proc/self/autogroup; exec chrt --idle 0 "$@"', "-"]
_WITHOUT_PROXY = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class Chromium:
    def __init__(self, profile: Path, origin: str, launcher: Sequence[str] = ()) -> None:
        granted = [
            {"name": "Rig", "vendor_id": vendor, "product_id": product, "serial_number": f"RIG{socket}"}
            for socket in range(SOCKETS)
            for vendor, product in (FTDI, ODRIVE)
        ]
        exceptions = {"serial_chooser_data": {f"{origin},*": {"setting": {"chosen-objects": granted}}}}
        (profile / "Default").mkdir(parents=True)
        (profile / "Default/Preferences").write_text(
            json.dumps({"profile": {"content_settings": {"exceptions": exceptions}}})
        )
        flags = [*_FLAGS, f"--user-data-dir={profile}", *(["--no-sandbox"] if os.geteuid() == 0 else [])]
        self._process = subprocess.Popen(
            # setpriv takes the browser down if the tests are killed.
            ["setpriv", "--pdeathsig", "KILL", *launcher, "chromium", *flags, "about:blank"],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        port = profile / "DevToolsActivePort"
        wait_for(lambda: port.exists() and port.read_text(), "Chromium to start", seconds=60)
        self.devtools = f"http://127.0.0.1:{port.read_text().split()[0]}"

    def open_other_tab(self) -> None:
        self._ask("PUT", "new?about:blank")

    def leave_one_blank_tab(self) -> None:
        old = self._tabs()
        self.open_other_tab()
        for tab in old:
            # A tab may have been closing already.
            with contextlib.suppress(urllib.error.HTTPError):
                self._ask("GET", f"close/{tab['id']}")
        wait_for(lambda: len(self._tabs()) == 1, "the tabs to close")

    def titles(self) -> list[str]:
        return [tab["title"] for tab in self._tabs()]

    def _tabs(self) -> list[dict[str, str]]:
        return [target for target in json.loads(self._ask("GET", "list")) if target["type"] == "page"]

    def _ask(self, method: str, path: str) -> bytes:
        request = urllib.request.Request(f"{self.devtools}/json/{path}", method=method)
        with _WITHOUT_PROXY.open(request) as response:
            return bytes(response.read())

    def main_thread_seconds(self) -> float:
        """The processor time of all its pages' main threads. Unlike DevTools, this leaves a tab hidden."""
        found = subprocess.check_output(
            ["pgrep", "--pgroup", str(self._process.pid), "--full", "type=renderer"], text=True
        )
        return sum(int(Path(f"/proc/{pid}/schedstat").read_text().split()[0]) for pid in found.split()) / 1e9

    def close(self) -> None:
        os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
