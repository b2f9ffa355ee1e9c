import statistics
import time
from collections.abc import Iterator

from rig.desk import Desk
from rig.gim import START, Rs485
from rig.waiting import wait_for

from . import baseline
from .figures import Figure, cores_awake, longest_gap_ms, per_second

ROUNDS = 30
SPEED = "01 00 08 09 B4 14 00 00 00 00 00 00"


def exchange_rate(desk: Desk) -> Iterator[Figure]:
    """The machine's speed wanders by a tenth within seconds, so the two take many short turns."""
    wire = desk.plug(Rs485())
    turns: list[tuple[float, float, float]] = []
    desk.visit("device=gim&rate=max")
    with cores_awake():
        for _ in range(ROUNDS):
            desk.press("Connect")
            desk.expect_value("power-output", 21.25)
            charted = per_second(wire, 2)
            desk.tab("Settings")
            plain = per_second(wire, 2)
            desk.press("Disconnect")
            # The worker closes the port a moment after the page says so.
            time.sleep(0.5)
            baseline.start_loop(desk, wire, SPEED, 12)
            turns.append((plain, charted, per_second(wire, 2)))
            baseline.end_loop(desk)
            wire.arrivals.clear()
    *ours, bare = zip(*turns, strict=True)
    for situation, rates in zip(("recording", "recording, chart"), ours, strict=True):
        rate, base = statistics.mean(rates), statistics.mean(bare)
        doubt = statistics.stdev(a / b for a, b in zip(rates, bare, strict=True)) / ROUNDS**0.5
        name = f"GIM exchanges at `rate=max`, {situation}, cores awake (ratio ± {doubt:.2f})"
        yield Figure(name, "/s", rate, "bare loop", base, "≥ 0.97", rate >= 0.97 * base)


def speed_gap(desk: Desk) -> Iterator[Figure]:
    for count in 1, 4, 8:
        yield _speed_gap(desk, count)


def _speed_gap(desk: Desk, count: int) -> Figure:
    """Behind an adapter that holds each reply for 16 ms, as FTDI's do unless they are set otherwise."""
    bus = Rs485(range(1, count + 1))
    wire = desk.plug(bus)
    desk.connect("device=gim")
    desk.press("Scan the bus")
    desk.enter("Highest ID", "8")
    desk.press("Scan now")
    desk.expect_text(f"Drivers that answer: {count}.")
    desk.press("Close")
    for number in range(1, count + 1):
        desk.press("Arm", within=desk.page.get_by_role("region", name=f"Driver {number}", exact=True))
    wait_for(lambda: all(START in driver.heard for driver in bus.drivers), "Start Motor")
    wire.latency = 0.016
    with cores_awake():
        time.sleep(2)
        began = time.monotonic()
        rate = per_second(wire, 20)
        speeds = (f"{number:02X} 00 08 {number ^ 8:02X} B4 14" for number in range(1, count + 1))
        gap = max(longest_gap_ms(wire, speed, began) for speed in speeds)
    desk.press("Disconnect")
    wire.unplug()
    round_ms = 1000 * count / rate
    name = f"Longest gap between speed readings, {count} armed GIM, 16 ms of latency"
    return Figure(name, "ms", gap, "one round of the bus", round_ms, "≤ 2.5", gap <= 2.5 * round_ms)
