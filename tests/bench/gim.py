import statistics
import time
from collections.abc import Iterator

from rig.desk import Desk
from rig.gim import Rs485

from . import baseline
from .figures import Figure, cores_awake, per_second

ROUNDS = 9
SPEED = "01 00 08 09 B4 14 00 00 00 00 00 00"


def exchange_rate(desk: Desk) -> Iterator[Figure]:
    """The two take turns, so that a change in the machine's load hits both."""
    wire = desk.plug(Rs485())
    ours, charted, bare = [], [], []
    with cores_awake():
        for _ in range(ROUNDS):
            desk.connect("device=gim&rate=max")
            desk.expect_value("power-output", 21.25)
            # The browser compiles the page in the background at first.
            time.sleep(1)
            ours.append(per_second(wire, 3))
            desk.press("Charts")
            charted.append(per_second(wire, 3))
            baseline.start_loop(desk, wire, SPEED, 12)
            bare.append(per_second(wire, 3))
            baseline.end_loop(desk)
    plain = statistics.median(bare)
    for situation, rates in ("recording", ours), ("recording, charts", charted):
        rate, name = statistics.median(rates), f"GIM exchanges at `rate=max`, {situation}, cores awake"
        yield Figure(name, "/s", rate, "bare loop", plain, "≥ 0.9", rate >= 0.9 * plain)
