import itertools
import statistics
import time
from collections.abc import Iterator

from rig.desk import Desk
from rig.sinus import IDLE, OVERRIDE, THROTTLE, Sls, sealed
from rig.wire import Wire

from . import baseline
from .figures import Figure

LEVELS, LEVEL_SECONDS = 400, 0.15
FIRST_WIDTH = 1100
TRIPS = 20
_PAGE_TIMER = """([frames, milliseconds]) => {
    const next = () => frames.length ? spare.send(frames.shift()) : clearInterval(timer);
    const timer = setInterval(next, milliseconds);
}"""


def _errors_ms(wire: Wire) -> list[float]:
    """How late each level first arrives. The first level sets the clock, and a lost one is endlessly late."""
    firsts: dict[int, float] = {}
    for arrival in wire.matching(OVERRIDE):
        firsts.setdefault(int.from_bytes(arrival.frame[5:7], "little") - FIRST_WIDTH, arrival.at)
    times = (firsts.get(level, float("inf")) - level * LEVEL_SECONDS for level in range(LEVELS))
    return [1000 * abs(at - firsts[0]) for at in times]


def timing(desk: Desk) -> Iterator[Figure]:
    """A staircase of 60 s, on which the page is blocked for 1 s."""
    wire = desk.plug(Sls())
    desk.connect("device=sls&voltage=42&idle=1000")
    timer = baseline.spare_port(desk, Sls())
    rows = (
        f"{(level + end) * LEVEL_SECONDS:.2f},{FIRST_WIDTH + level}"
        for level in range(LEVELS)
        for end in (0, 1)
    )
    desk.open_run("\n".join(["time,signal", *rows]).encode())
    desk.press("Arm", "Start run")
    frames = [
        list(sealed(bytes.fromhex(OVERRIDE) + (FIRST_WIDTH + level).to_bytes(2, "little")))
        for level in range(LEVELS)
    ]
    desk.page.evaluate(_PAGE_TIMER, [frames, 1000 * LEVEL_SECONDS])
    time.sleep(30)
    desk.block_page(1)
    time.sleep(32)
    ours, plain = _errors_ms(wire), _errors_ms(timer)
    late, plain_late = (statistics.quantiles(errors, n=100)[98] for errors in (ours, plain))
    yield Figure(
        "Setpoints off plan, 99th percentile", "ms", late, "page timer", plain_late, "≤ 25 ms", late <= 25
    )
    drift, plain_drift = (
        abs(statistics.median(errors[-50:]) - statistics.median(errors[:50])) for errors in (ours, plain)
    )
    yield Figure("Drift over 60 s", "ms", drift, "page timer", plain_drift, "≤ 5 ms", drift <= 5)


def guard_stop(desk: Desk) -> Iterator[Figure]:
    device = Sls()
    wire = desk.plug(device)
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.add_guard("Speed", "Maximum", "7000")
    overspeed = Sls()
    overspeed.put(8, "00 20")
    marks: list[int] = []

    def once(request: bytes, reply: bytes) -> list[bytes]:
        marks.append(wire.mark())
        device.tamper = overspeed.tamper
        return overspeed.answer(request)

    for _ in range(TRIPS):
        since = wire.mark()
        desk.drive("Servo signal", "1500")
        wire.expect(THROTTLE, since)
        device.tamper = once
        desk.expect_state("Stop confirmed")
    worst = max(1 + len(list(itertools.takewhile(IDLE.__ne__, wire.frames(mark)))) for mark in marks)
    yield Figure(
        f"Frames up to a guard's stop, worst of {TRIPS}", "", worst, "the next frame", 1, "1", worst == 1
    )
