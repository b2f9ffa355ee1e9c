import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from rig.desk import Desk
from rig.recording import HEADER, sls_chunks
from rig.sinus import SLS_STATUS, THROTTLE, Sls

from . import baseline
from .figures import Figure, cores_awake, longest_gap_ms, per_second

FURTHER_TRACES = ["Field current Id", "Power stage", "Capacitors", "Signal", "Speed limit"]
_WATCH = """window.longestPause = 0;
    let last = performance.now();
    setInterval(() => longestPause = Math.max(longestPause, -last + (last = performance.now())), 10);"""
_TIME_READING = """async file => {
    const began = performance.now();
    await file.arrayBuffer();
    return performance.now() - began;
}"""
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


def cost(desk: Desk) -> Iterator[Figure]:
    wire = desk.plug(Sls())
    ours, bare, gaps = [], [], []
    with cores_awake():
        for _ in range(3):
            desk.connect("device=sls&voltage=42&idle=1000&rate=max")
            desk.drive("Servo signal", "1500")
            desk.press("Charts")
            desk.page.get_by_text("Choose readings").click()
            for trace in FURTHER_TRACES:
                desk.field(trace).check()
            began = time.monotonic()
            ours.append(per_second(wire))
            gaps.append(longest_gap_ms(wire, THROTTLE, began))
            desk.visit()
            baseline.start_loop(desk, wire, SLS_STATUS, 66)
            bare.append(per_second(wire))
            baseline.end_loop(desk)
    # An override is 4 bytes longer than the bare loop's request, which alone costs 5 %.
    rate, plain = statistics.median(ours), statistics.median(bare)
    name = "SLS driven at `rate=max`, recording, eight traces, cores awake"
    yield Figure(name, "/s", rate, "bare loop", plain, "≥ 0.9", rate >= 0.9 * plain)
    yield Figure("Its longest keepalive gap", "ms", max(gaps), "limit", 100, "≤ 100 ms", max(gaps) <= 100)


def opening(desk: Desk) -> Iterator[Figure]:
    desk.page.add_init_script(_WATCH)
    took = {}
    for hours in (1, 10):
        with tempfile.NamedTemporaryFile() as file:
            file.writelines([HEADER, *sls_chunks(3600 * hours)])
            file.flush()
            desk.visit()
            desk.page.evaluate(
                "addEventListener('change', event => window.file = event.target.files[0], true)"
            )
            desk.page.evaluate("longestPause = 0")
            began = time.monotonic()
            desk.open_recording_at(Path(file.name))
            desk.page.locator("[data-reading=speed][data-value]").wait_for(state="attached", timeout=300_000)
            took[hours] = 1000 * (time.monotonic() - began)
            used, task = _page_mib(desk), desk.page.evaluate("longestPause")
            reading = desk.page.evaluate(f"({_TIME_READING})(file)")
            size = Path(file.name).stat().st_size / 2**20
        yield Figure(
            f"Opening {hours} h of SLS",
            "ms",
            took[hours],
            "reading the file",
            reading,
            "about 2 s" * (hours == 1),
            took[1] <= 2500,
        )
    yield Figure(
        "Opening 10 h, against 1 h", "ms", took[10], "1 h", took[1], "≤ 12", took[10] <= 12 * took[1]
    )
    yield Figure(
        "Page memory with 10 h open", "MiB", used, "the file", size, "< 400 MB", used * 2**20 < 400e6
    )
    yield Figure("Longest pause of the page meanwhile", "ms", task, "whole time", took[10])
    desk.press("Traffic")
    desk.expect_text("3600000 frames")
    jumping, resting = desk.field("First frame shown").evaluate(_TIME_JUMPS)
    yield Figure("Time per picture, dragging through 3.6 million frames", "ms", jumping, "at rest", resting)


def live_memory(desk: Desk) -> Iterator[Figure]:
    desk.page.add_init_script(_WATCH)
    desk.visit()
    chunks, used, hour = list(sls_chunks(36_000)), {}, 18_000
    for hours in range(1, 11):
        desk.site.offer("hour", b"".join(chunks[(hours - 1) * hour : hours * hour]))
        desk.worker().evaluate(_FEED, f"{desk.site.url}hour")
        time.sleep(1)
        used[hours] = _page_mib(desk)
    yield Figure("Live page memory after 10 h of traffic", "MiB", used[10], "after 1 h", used[1])
    yield Figure("The same, against 5 h", "MiB", used[10], "after 5 h", used[5])
