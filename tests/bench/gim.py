import statistics
import time
from collections.abc import Iterator

from rig.desk import Desk
from rig.gim import Rs485

from . import baseline
from .figures import Figure, cores_awake, per_second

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
