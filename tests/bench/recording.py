import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from rig import storage
from rig.broker import Broker
from rig.cargo import cargo
from rig.desk import Desk
from rig.recording import HEADER, sls_chunks
from rig.sinus import THROTTLE, Sls

from . import baseline
from .figures import Figure, cores_awake, longest_gap_ms, per_second
from .stopwatch import TIME_OPENING, TIME_READING, WATCH_PAUSES

FURTHER_TRACES = ["Field current Id", "Power stage", "Capacitors", "Signal", "Speed limit"]
LONG_DRIVE_MINUTES = 30
_TIME_JUMPS = """async slider => {
    const frame = () => new Promise(requestAnimationFrame), times = [];
    for (const jumps of [true, false]) {
        const began = performance.now();
        for (let step = 1; step <= 50; step++) {
            if (jumps) slider.value = slider.max * step / 51;
            if (jumps) slider.dispatchEvent(new Event('input', { bubbles: true }));
            await frame();
        }
        times.push((performance.now() - began) / 50);
    }
    return times;
}"""
_WATCH_TASKS = """() => {
    let last = performance.now();
    window.longestTask = 0;
    setInterval(() => {
        longestTask = Math.max(longestTask, performance.now() - last);
        last = performance.now();
    }, 4);
}"""
# Posts a file's chunks to the page as the worker does: variant 2 of its messages, a length, the bytes.
_FEED = """async url => {
    const file = new Uint8Array(await (await fetch(url)).arrayBuffer()), view = new DataView(file.buffer);
    for (let at = 0, count = 0; at < file.length; count++) {
        const length = 12 + view.getUint32(at + 4, true), message = new Uint8Array(3 + length);
        message.set([2, length & 127 | 128, length >> 7]);
        message.set(file.subarray(at, at += length), 3);
        postMessage(message);
        if (count % 200 === 0) await new Promise(resolve => setTimeout(resolve, 20));
    }
}"""


def _page_mib(desk: Desk) -> float:
    return (
        float(desk.page.evaluate("pageMemory.buffer.byteLength + performance.memory.usedJSHeapSize")) / 2**20
    )


def _drive_with_charts(desk: Desk) -> None:
    desk.connect("device=sls&voltage=42&idle=1000&rate=max")
    desk.drive("Servo signal", "1500")
    desk.press("Choose readings")
    for trace in FURTHER_TRACES:
        desk.field(trace).check()


def cost(desk: Desk) -> Iterator[Figure]:
    wire = desk.plug(Sls())
    ours, bare, gaps = [], [], []
    with cores_awake():
        for _ in range(5):
            _drive_with_charts(desk)
            began = time.monotonic()
            ours.append(per_second(wire))
            gaps.append(longest_gap_ms(wire, THROTTLE, began))
            desk.visit()
            baseline.start_loop(desk, wire, THROTTLE, 66)
            bare.append(per_second(wire))
            baseline.end_loop(desk)
    rate, plain = statistics.median(ours), statistics.median(bare)
    name = "SLS driven at `rate=max`, recording, eight traces, cores awake"
    yield Figure(name, "/s", rate, "bare loop", plain, "≥ 0.97", rate >= 0.97 * plain)
    yield Figure("Its longest keepalive gap", "ms", max(gaps), "limit", 100, "≤ 100 ms", max(gaps) <= 100)


def long_drive(desk: Desk) -> Iterator[Figure]:
    """The wire is timed in this process, so a pause of its own would look like a gap too."""
    wire = desk.plug(Sls())
    _drive_with_charts(desk)
    began, longest, own_pause = time.monotonic(), 0.0, 0.0
    for _ in range(LONG_DRIVE_MINUTES * 6):
        # Stretches overlap by a second, so that no gap falls between two.
        stretch, stretch_pause = max(began, time.monotonic() - 1), 0.0
        for _ in range(2000):
            before = time.monotonic()
            time.sleep(0.005)
            stretch_pause = max(stretch_pause, 1000 * (time.monotonic() - before))
        gap = longest_gap_ms(wire, THROTTLE, stretch)
        if gap > 50:
            print(
                f"{gap:.0f} ms after {stretch - began:.0f} s; own pause {stretch_pause:.0f} ms",
                file=sys.stderr,
            )
        longest, own_pause = max(longest, gap), max(own_pause, stretch_pause)
        del wire.arrivals[:-1000]
    desk.expect_state("Armed")
    name = f"Longest keepalive gap in {LONG_DRIVE_MINUTES} min"
    yield Figure(name, "ms", longest, "a plain process's pause", own_pause, "≤ 50 ms", longest <= 50)
    desk.tab("Support")
    shown = desk.page.locator("dt:text('Longest keepalive gap') + dd").inner_text()
    yield Figure(f"As the page shows it: {shown}", "ms", float(shown.split()[0]), "on the wire", longest)


def _open(desk: Desk, file: Path) -> tuple[float, float]:
    """The ms until the first reading is on screen, and those that reading the file takes."""
    desk.visit()
    desk.page.evaluate(TIME_OPENING, "[data-reading=speed][data-value]")
    desk.open_at("Open recording", file)
    return float(desk.page.evaluate("opened")), float(desk.page.evaluate(TIME_READING))


def opening(desk: Desk) -> Iterator[Figure]:
    desk.page.add_init_script(WATCH_PAUSES)
    took = {}
    for hours, repeats in (1, 9), (10, 3):
        with tempfile.NamedTemporaryFile() as file:
            file.writelines([HEADER, *sls_chunks(3600 * hours)])
            file.flush()
            turns = [_open(desk, Path(file.name)) for _ in range(repeats)]
            size = Path(file.name).stat().st_size / 2**20
        took[hours], reading = map(statistics.median, zip(*turns, strict=True))
        target, met = "≤ 15" * (hours == 1), took[hours] <= 15 * reading
        yield Figure(f"Opening {hours} h of SLS", "ms", took[hours], "reading the file", reading, target, met)
    used, task = desk.page.evaluate("[memoryAtOpening / 2**20, pauseAtOpening]")
    yield Figure(
        "Opening 10 h, against 1 h", "ms", took[10], "1 h", took[1], "≤ 12", took[10] <= 12 * took[1]
    )
    yield Figure("Page memory with 10 h open", "MiB", used, "the file", size, "< 250 MiB", used < 250)
    yield Figure("Longest pause of the page meanwhile", "ms", task, "whole time", took[10])
    desk.tab("Support")
    desk.expect_text("3600000 frames")
    jumping, resting = desk.field("First frame shown").evaluate(_TIME_JUMPS)
    yield Figure("Time per picture, dragging through 3.6 million frames", "ms", jumping, "at rest", resting)


def live_memory(desk: Desk) -> Iterator[Figure]:
    desk.page.add_init_script(WATCH_PAUSES)
    desk.visit()
    chunks, used, hour = list(sls_chunks(36_000)), {}, 18_000
    for hours in range(1, 11):
        desk.site.offer("hour", b"".join(chunks[(hours - 1) * hour : hours * hour]))
        desk.worker().evaluate(_FEED, f"{desk.site.url}hour")
        time.sleep(1)
        used[hours] = _page_mib(desk)
    yield Figure("Live page memory after 10 h of traffic", "MiB", used[10], "after 1 h", used[1])
    yield Figure("The same, against 5 h", "MiB", used[10], "after 5 h", used[5])


def exporting(desk: Desk) -> Iterator[Figure]:
    """Of a call of which the page holds only the end, so most comes from the browser's storage."""
    broker = Broker()
    broker.start()
    try:
        storage.watch_call(desk, broker.address, sls_chunks(36_000))
    finally:
        broker.close()
    desk.page.evaluate(_WATCH_TASKS)
    for button in "Export CSV", "Save recording", "Save report":
        before, began = desk.page.evaluate("longestTask = 0, pageMemory.buffer.byteLength"), time.monotonic()
        with desk.page.expect_download(timeout=600_000) as download:
            desk.press(button)
        took, size = 1000 * (time.monotonic() - began), download.value.path().stat().st_size
        pause, after = desk.page.evaluate("[longestTask, pageMemory.buffer.byteLength]")
        yield Figure(
            f"{button} of 10 h: longest pause", "ms", pause, "whole time", took, "≤ 100 ms", pause <= 100
        )
        yield Figure(
            f"{button} of 10 h: growth of memory", "MiB", (after - before) / 2**20, "the file", size / 2**20
        )


def findings_cost(_: Desk) -> Iterator[Figure]:
    """Natively, because only there can the findings be timed apart from the rest."""
    example = [
        "run",
        "--quiet",
        "--release",
        "--package",
        "motorbench-recording",
        "--example",
        "findings_cost",
    ]
    with tempfile.NamedTemporaryFile() as file:
        file.writelines([HEADER, *sls_chunks(3600)])
        file.flush()
        turns = [map(float, cargo(*example, file.name).split()) for _ in range(9)]
    whole, findings = map(statistics.median, zip(*turns, strict=True))
    rest = whole - findings
    yield Figure(
        "Findings of 1 h of SLS", "ms", findings, "the rest of opening", rest, "≤ 0.1", findings <= 0.1 * rest
    )
