import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from rig.desk import Desk
from rig.logs import csv_log, xlsx_log

from .figures import Figure
from .stopwatch import TIME_OPENING, TIME_READING, WATCH_PAUSES

SHORT, LONG = 20_000, 200_000
# The reader's memory never shrinks, so it has its peak when the page ends the reader.
_KEEP_READER = "Worker.prototype.terminate = () => {}"
_READER_MEMORY = "async () => (await wasm_bindgen()).memory.buffer.byteLength"


class Opening(NamedTuple):
    took_ms: float
    reading_ms: float
    pause_ms: float
    memory_mib: float


def _open(desk: Desk, file: Path) -> Opening:
    desk.connect("device=sls&demo=1")
    desk.page.evaluate(_KEEP_READER)
    desk.page.evaluate(TIME_OPENING, ".opened .note")
    desk.open_at("Open test run", file)
    took, reading = float(desk.page.evaluate("opened")), float(desk.page.evaluate(TIME_READING))
    reader = next(worker for worker in desk.page.workers if "reader" in worker.url)
    return Opening(
        took, reading, desk.page.evaluate("pauseAtOpening"), reader.evaluate(_READER_MEMORY) / 2**20
    )


def _median_opening(desk: Desk, content: bytes) -> Opening:
    with tempfile.NamedTemporaryFile() as file:
        Path(file.name).write_bytes(content)
        turns = [_open(desk, Path(file.name)) for _ in range(5)]
    return Opening(*map(statistics.median, zip(*turns, strict=True)))


def opening(desk: Desk) -> Iterator[Figure]:
    desk.page.add_init_script(WATCH_PAUSES)
    for kind, make in ("CSV", csv_log), ("xlsx", xlsx_log):
        results = []
        for rows in SHORT, LONG:
            content = make(rows)
            results.append(_median_opening(desk, content))
            took, reading = results[-1].took_ms, results[-1].reading_ms
            name = f"Opening {rows:,} rows of {kind}, {len(content) / 1e6:.1f} MB"
            yield Figure(name, "ms", took, "reading the file", reading, "≤ 2 s", took <= 2000)
        short, long = results
        for what, unit, small, large in (
            ("Time", "ms", short.took_ms, long.took_ms),
            ("Reader's memory", "MiB", short.memory_mib, long.memory_mib),
        ):
            name = f"{what} for ten times the rows of {kind}"
            yield Figure(name, unit, large, f"{SHORT:,} rows", small, "≤ 12", large <= 12 * small)
        yield Figure("Longest pause of the page meanwhile", "ms", long.pause_ms, "whole time", long.took_ms)
