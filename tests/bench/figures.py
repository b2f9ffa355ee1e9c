import contextlib
import itertools
import os
import subprocess
import time
from collections.abc import Iterator
from dataclasses import dataclass

from rig.chromium import LOWEST_PRIORITY
from rig.wire import Wire

HEADING = "| Measure | Motorbench | Baseline | Ratio | Target |\n|---|---|---|---|---|"


@dataclass
class Figure:
    name: str
    unit: str
    value: float
    baseline_name: str
    baseline: float
    target: str = ""
    met: bool = True

    def __str__(self) -> str:
        verdict = self.target and f"{self.target}: {'met' if self.met else 'MISSED'}"
        return (
            f"| {self.name} | {self.value:.1f} {self.unit} | {self.baseline_name}: {self.baseline:.1f} "
            f"{self.unit} | {self.value / self.baseline:.2f} | {verdict} |"
        )


def longest_gap_ms(wire: Wire, start: str, began: float) -> float:
    times = [began, *(arrival.at for arrival in wire.matching(start) if arrival.at > began), time.monotonic()]
    return 1000 * max(later - earlier for earlier, later in itertools.pairwise(times))


def per_second(wire: Wire, seconds: float = 4) -> float:
    """Requests per second, after a moment to settle."""
    time.sleep(0.5)
    since = wire.mark()
    time.sleep(seconds)
    arrivals = wire.arrivals[since:]
    return (len(arrivals) - 1) / (arrivals[-1].at - arrivals[0].at)


@contextlib.contextmanager
def cores_awake() -> Iterator[None]:
    """Waking an idle core of a virtual machine takes up to a millisecond, several times per exchange.

    A loop on each core prevents that, at a priority that yields to everything else.
    """
    spin = ["setpriv", "--pdeathsig", "KILL", *LOWEST_PRIORITY, "sh", "-c", "while :; do :; done"]
    loops = [
        subprocess.Popen(["taskset", "-c", str(core), *spin], start_new_session=True)
        for core in os.sched_getaffinity(0)
    ]
    try:
        yield
    finally:
        for loop in loops:
            loop.kill()
            loop.wait()
