"""What the page costs to load and to look at."""

import statistics
import time
from collections.abc import Iterator

from rig.desk import Desk
from rig.sinus import SLS_STATUS, Sls
from rig.site import SIZE_LIMIT, brotli_size, code_files

from . import baseline
from .figures import Figure

BYTES_PER_SECOND = 10e6 / 8
_LINE = {
    "offline": False,
    "latency": 20,
    "downloadThroughput": BYTES_PER_SECOND,
    "uploadThroughput": BYTES_PER_SECOND,
}
_WATCH = """window.usable = new Promise(done => new MutationObserver((_, observer) => {
    if (!document.querySelector('.start button.primary:enabled')) return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => done(performance.now())));
}).observe(document, { subtree: true, childList: true }));"""


def size(_: Desk) -> Iterator[Figure]:
    packed = brotli_size()
    yield Figure(
        "Code of a first visit, with Brotli",
        "kB",
        packed / 1000,
        "limit",
        SIZE_LIMIT / 1000,
        "≤ 1",
        packed <= SIZE_LIMIT,
    )
    later = brotli_size(on_demand=True)
    yield Figure("Code loaded on demand, with Brotli", "kB", later / 1000, "first visit", packed / 1000)


def _first_visit_ms(desk: Desk) -> float:
    times = []
    for _ in range(5):
        desk.forget_site()
        session = desk.page.context.new_cdp_session(desk.page)
        session.send("Network.enable")
        session.send("Network.emulateNetworkConditions", _LINE)
        desk.page.goto(desk.site.url)
        times.append(float(desk.page.evaluate("usable")))
        session.detach()
    return statistics.median(times)


def first_visit(desk: Desk) -> Iterator[Figure]:
    desk.page.add_init_script(_WATCH)
    plain = _first_visit_ms(desk), sum(path.stat().st_size for path in code_files())
    packed_size = desk.site.compress()
    for server, (took, amount) in (
        ("with gzip", (_first_visit_ms(desk), packed_size)),
        ("plain server", plain),
    ):
        name = f"First visit to Connect at 10 Mbit/s, {server}"
        yield Figure(
            name,
            "ms",
            took,
            "all code on that line",
            1000 * amount / BYTES_PER_SECOND,
            "≤ 1.3 s",
            took <= 1300,
        )


def _busy_percent(desk: Desk, seconds: float = 10) -> float:
    time.sleep(3)
    before = desk.main_thread_seconds()
    time.sleep(seconds)
    return 100 * (desk.main_thread_seconds() - before) / seconds


def main_thread(desk: Desk) -> Iterator[Figure]:
    device = Sls()
    wire = desk.plug(device)

    def restless(_: bytes, reply: bytes) -> list[bytes]:
        for place in 4, 6, 8, 42:
            device.status[place] = wire.mark() * 37 % 256
        return [reply]

    device.tamper = restless
    desk.visit()
    baseline.start_loop(desk, wire, SLS_STATUS, 66)
    bare = _busy_percent(desk)
    baseline.end_loop(desk)
    desk.connect("device=sls&voltage=42")
    # The chart costs most once its window of 30 s is full.
    time.sleep(30)
    busy = _busy_percent(desk)
    yield Figure("Main thread, Monitor charting an SLS", "%", busy, "bare loop", bare, "< 10 %", busy < 10)
    desk.tab("Settings")
    yield Figure("Main thread, without the chart", "%", _busy_percent(desk), "bare loop", bare)
    desk.tab("Monitor")
    desk.hide()
    hidden = _busy_percent(desk)
    yield Figure("Main thread, hidden tab", "%", hidden, "visible", busy)
