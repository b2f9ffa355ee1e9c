"""Measures at the device's end of the wire. Each figure stands beside a baseline from the same run."""

import sys
from collections.abc import Callable, Iterator

from playwright.sync_api import sync_playwright

from rig.desk import Desk
from rig.site import Site

from . import (
    command,
    geared,
    gim,
    joints,
    live,
    page,
    ports,
    recording,
    results,
    run_files,
    runs,
    sinus,
    spc2200,
)
from .figures import HEADING, Figure

BENCHMARKS: dict[str, Callable[[Desk], Iterator[Figure]]] = {
    "sls-keepalive": sinus.sls_keepalive,
    "sls-stop": sinus.stop_latency,
    "sls-rate": sinus.poll_rate,
    "slr-keepalive": sinus.slr_keepalive,
    "spc2200-cycle": spc2200.cycle,
    "gim-rate": gim.exchange_rate,
    "gim-speed-gap": gim.speed_gap,
    "geared-rate": geared.exchange_rate,
    "geared-eight": geared.eight_on_can,
    "joints-twelve": joints.twelve,
    "joints-skew": joints.skew,
    "four-ports": ports.four_ports,
    "flood": ports.flood,
    "recording-cost": recording.cost,
    "recording-open": recording.opening,
    "recording-export": recording.exporting,
    "findings-cost": recording.findings_cost,
    "sharing": live.sharing,
    "live-memory": recording.live_memory,
    "run-timing": runs.timing,
    "run-open": run_files.opening,
    "results-list": results.long_list,
    "guard-stop": runs.guard_stop,
    "long-drive": recording.long_drive,
    "command-rate": command.rate,
    "command-keepalive": command.keepalive,
    "command-stop": command.stop,
    "command-memory": command.memory,
    "size": page.size,
    "first-visit": page.first_visit,
    "main-thread": page.main_thread,
}
#: These take too long to run unasked.
ON_REQUEST = {"long-drive"}


def main(names: list[str]) -> None:
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"No benchmark {', '.join(unknown)}. Choose from: {', '.join(BENCHMARKS)}")
    print(HEADING)
    with sync_playwright() as playwright:
        for name in names or [name for name in BENCHMARKS if name not in ON_REQUEST]:
            desk = Desk(playwright, Site())
            try:
                for figure in BENCHMARKS[name](desk):
                    print(figure, flush=True)
            finally:
                desk.close()
                desk.site.close()


main(sys.argv[1:])
