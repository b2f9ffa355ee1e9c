"""A user's desk: a browser with the page, and adapters to plug in."""

import contextlib
import copy
import re
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from playwright.sync_api import Error, Locator, Page, Playwright, Worker, expect

from .adapter import FTDI, Adapter, Hub
from .chromium import LOWEST_PRIORITY, Chromium
from .site import Site
from .waiting import PATIENCE, wait_for
from .wire import Device, Wire

# No driver can click the browser's port chooser, so that one call is replaced.
_CHOOSER = """if (navigator.serial) navigator.serial.requestPort =
    async () => (await navigator.serial.getPorts())[window.chosenPort ?? 0];"""
_LAUNCH_ATTEMPTS = 6
_ALL_BUT_THE_OFFLINE_COPY = "cookies,file_systems,indexeddb,local_storage,storage_buckets"

expect.set_options(timeout=PATIENCE * 1000)


class Desk:
    def __init__(self, playwright: Playwright, site: Site, launcher: Sequence[str] = ()) -> None:
        """`launcher` is a command that starts the browser, such as `nice`."""
        self.site, self._playwright = site, playwright
        #: Uncaught errors, panics, and whatever the Content-Security-Policy blocked.
        self.errors: list[str] = []
        #: A test unsets this if it changes something in the browser that `tidy` does not undo.
        self.can_be_tidied = True
        self._wires: list[Wire] = []
        self._scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self._hub = Hub(Path(self._scratch.name))
        for attempt in range(1, _LAUNCH_ATTEMPTS + 1):
            self._chromium = Chromium(Path(self._scratch.name, f"profile{attempt}"), site.origin, launcher)
            try:
                self.attach()
                # A fresh browser can hang in its first navigation, which otherwise takes under a
                # second. Later attempts wait longer, in case the machine is only slow.
                self.page.goto(site.url, timeout=5_000 * attempt)
                break
            except Error:
                self._chromium.close()
                if attempt == _LAUNCH_ATTEMPTS:
                    raise

    def attach(self) -> None:
        self._browser = self._playwright.chromium.connect_over_cdp(self._chromium.devtools)
        pages = self._browser.contexts[0].pages
        self._adopt(next((page for page in pages if page.url.startswith("http")), pages[0]))

    def tidy(self) -> None:
        """Makes the desk as new, but keeps the browser and the site's offline copy."""
        self._browser.close()
        self._chromium.leave_one_blank_tab()
        self._unplug_all()
        self.attach()
        self.clear_storage(_ALL_BUT_THE_OFFLINE_COPY)
        # Any file of the site gives a test the origin's storage, without starting the page.
        self.page.goto(self.site.url + "icon-192.png")

    def clear_storage(self, kinds: str) -> None:
        session = self.page.context.new_cdp_session(self.page)
        session.send("Storage.clearDataForOrigin", {"origin": self.site.origin, "storageTypes": kinds})

    def other_browser(self, link: str) -> "Desk":
        """Somebody else's, which shares nothing with this one and has no Web Serial."""
        other, context = copy.copy(self), self._browser.new_context()
        context.add_init_script("delete Navigator.prototype.serial")
        other._adopt(context.new_page())
        other.page.goto(link)
        return other

    def other_computer(self) -> "Desk":
        """A browser of its own, which gets only the processor time that is left over. Close it."""
        return Desk(self._playwright, self.site, LOWEST_PRIORITY)

    def _adopt(self, page: Page) -> None:
        self.page = page
        self.page.set_default_timeout(PATIENCE * 1000)
        self.page.set_viewport_size({"width": 1366, "height": 768})
        self.page.add_init_script(_CHOOSER)
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", lambda line: self._note_panic(line.text))

    def _note_panic(self, line: str) -> None:
        if "panicked" in line or "Content Security Policy" in line:
            self.errors.append(line)

    def hide(self) -> None:
        """Puts another tab in front. A page that is being driven never counts as hidden."""
        self._browser.close()
        self._chromium.open_other_tab()

    def titles(self) -> list[str]:
        """Of all tabs, as the browser shows them. This leaves a tab hidden."""
        return self._chromium.titles()

    def forget_site(self) -> None:
        """Makes the next visit a first one, which gets everything from the server."""
        self.can_be_tidied = False
        self.page.evaluate("async () => { await navigator.serviceWorker.ready; }")
        self.page.goto("about:blank")
        self.clear_storage("all")
        self.page.context.new_cdp_session(self.page).send("Network.clearBrowserCache")

    def worker(self) -> Worker:
        """It starts after the first screen is up."""
        if not self.page.workers:
            self.page.wait_for_event("worker")
        return self.page.workers[0]

    def main_thread_seconds(self) -> float:
        return self._chromium.main_thread_seconds()

    def close(self) -> None:
        self._browser.close()
        self._chromium.close()
        self._unplug_all()
        self._hub.close()
        self._scratch.cleanup()

    def _unplug_all(self) -> None:
        while self._wires:
            self._wires.pop().unplug()

    def plug(self, device: Device, socket: int = 0, paced: bool = True, usb: tuple[int, int] = FTDI) -> Wire:
        self._wires.append(Wire(Adapter(self._hub, socket, usb), device, paced))
        return self._wires[-1]

    @property
    def folder(self) -> Path:
        return Path(self._scratch.name)

    def visit(self, query: str = "") -> None:
        self.page.goto(f"{self.site.url}?{query}")
        expect(self.button("Connect")).to_be_visible()

    def connect(self, query: str) -> None:
        self.visit(query)
        self.press("Connect")
        expect(self.button("Disconnect")).to_be_visible()
        expect(self.page.locator(".port")).to_have_count(1)

    def add_port(self, device: str = "Detect") -> Locator:
        """Connects the one adapter that is still free, and returns its part of the page."""
        self.press("Add port")
        self.field(device, self.page.locator(".start")).check()
        return self._open_port("Use")

    def add_demo(self, family: str) -> Locator:
        """Returns its part of the page."""
        self.press("Add port")
        return self._open_port(f"Demo: {family}")

    def _open_port(self, button: str) -> Locator:
        ports = self.page.locator(".port")
        count = ports.count()
        self.press(button)
        expect(ports).to_have_count(count + 1)
        return ports.nth(count)

    def button(self, name: str, within: Locator | None = None) -> Locator:
        return (within or self.page).get_by_role("button", name=name, exact=True)

    def press(self, *names: str, within: Locator | None = None) -> None:
        for name in names:
            self.button(name, within).click()

    def field(self, name: str, within: Locator | None = None) -> Locator:
        return (within or self.page).get_by_label(name, exact=True)

    def tab(self, name: str) -> None:
        self.page.get_by_role("tab", name=name, exact=True).click()

    def show_device(self, title: str) -> None:
        """Presses the first chip whose name starts like this."""
        self.page.locator(f'.chips [aria-label^="{title},"]').first.click()

    def gim_settings(self, section: str) -> None:
        self.tab("Settings")
        self.choose(section)

    def choose(self, option: str) -> None:
        self.page.get_by_role("radio", name=option, exact=True).check()

    def enter(self, name: str, text: str, within: Locator | None = None) -> None:
        self.field(name, within).fill(text)
        self.field(name, within).press("Enter")

    def drive(self, field: str, text: str, within: Locator | None = None) -> None:
        self.press("Arm", within=within)
        self.enter(field, text, within)

    def download(self, button: str) -> bytes:
        with self.page.expect_download() as download:
            self.press(button)
        return download.value.path().read_bytes()

    def share(self) -> str:
        """Starts sharing, and returns the viewer's link."""
        self.press("Share live", "Start sharing")
        return self.page.locator("[data-live-link]").get_attribute("data-live-link") or ""

    def findings(self) -> list[str]:
        return list(
            self.page.locator("[data-finding]").evaluate_all("all => all.map(it => it.dataset.finding)")
        )

    def open_run(self, content: bytes, name: str = "run.csv") -> None:
        self.field("Open test run").set_input_files({"name": name, "mimeType": "text/csv", "buffer": content})
        expect(self.button("Start run")).to_be_visible()
        expect(self.page.get_by_text("Opening the file")).to_have_count(0)

    def upload(self, field: str, text: str, name: str = "file.json") -> None:
        self.field(field).set_input_files({"name": name, "mimeType": "text/plain", "buffer": text.encode()})

    def unfold_run(self) -> None:
        """Shows the run's name, its table, and the buttons that keep and save it."""
        self.unfold("Edit, keep, save")

    def unfold(self, title: str) -> None:
        summary = self.page.locator("summary", has_text=title).first
        if not summary.evaluate("summary => summary.parentElement.open"):
            summary.click()

    def add_guard(self, reading: str, bound: str, limit: str, action: str = "Stop motors") -> None:
        self.tab("Test")
        self.unfold("New guard")
        guards = self.page.locator(".guards")
        for option in reading, bound, action:
            self.field(option, guards).check()
        self.enter("Guard value", limit)
        self.press("Add guard")

    def open_recording(self, content: bytes) -> None:
        file = Path(self._scratch.name, f"recording-{time.monotonic_ns()}")
        file.write_bytes(content)
        self.open_at("Open recording", file)

    def open_at(self, field: str, file: Path) -> None:
        """By path. Playwright would copy the content over its connection, and refuses large files."""
        expect(self.field(field)).to_be_enabled()
        self.field(field).evaluate("input => window.fileInput = input")
        session = self.page.context.new_cdp_session(self.page)
        target = session.send("Runtime.evaluate", {"expression": "fileInput"})["result"]["objectId"]
        session.send("DOM.setFileInputFiles", {"objectId": target, "files": [str(file)]})

    def crash_tab(self) -> None:
        """Ends the tab's process without any warning, and goes on in a new tab."""
        context = self.page.context
        with self.page.expect_event("crash"), contextlib.suppress(Error):
            self.page.goto("chrome://crash")
        self.page = context.new_page()

    def reading(self, name: str, within: Locator | None = None) -> Locator:
        return (within or self.page).locator(f'[data-reading="{name}"]')

    def expect_value(
        self, name: str, value: float, tolerance: float = 0.001, within: Locator | None = None
    ) -> None:
        element = self.reading(name, within)
        try:
            wait_for(
                lambda: abs(float(element.get_attribute("data-value") or "nan") - value) <= tolerance, name
            )
        except AssertionError:
            raise AssertionError(f"{name} is {element.get_attribute('data-value')}, not {value}") from None

    def expect_true(self, script: str, seconds: float = PATIENCE) -> None:
        """Playwright's `wait_for_function` needs `eval`, which the page's policy forbids."""
        wait_for(lambda: self.page.evaluate(script), script, seconds)

    def expect_text(self, text: str | re.Pattern[str]) -> None:
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()

    def at_progress_bar(self, script: str) -> None:
        """From the next visit on, the page runs this at its first progress bar, however brief that is."""
        self.page.add_init_script(f"""new MutationObserver((_, observer) => {{
            if (!document.querySelector('progress')) return;
            observer.disconnect();
            {script};
        }}).observe(document, {{ subtree: true, childList: true }})""")

    def expect_state(self, state: str) -> None:
        expect(self.page.locator(".bar .state")).to_have_text(state)

    def expect_faults(self, *codes: str) -> None:
        shown = "faults => faults.map(fault => fault.dataset.fault)"
        wait_for(
            lambda: sorted(self.page.locator("[data-fault]").evaluate_all(shown)) == sorted(codes), f"{codes}"
        )

    def block_page(self, seconds: float) -> float:
        """Keeps the page's thread busy. Returns when that began."""
        began = time.monotonic()
        self.page.evaluate("ms => { const end = Date.now() + ms; while (Date.now() < end); }", seconds * 1000)
        return began
