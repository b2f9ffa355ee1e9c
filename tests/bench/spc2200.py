import contextlib
import time
from collections.abc import Iterator

from rig.desk import Desk
from rig.spc2200 import STATUS, Spc2200Bus
from rig.wire import Wire

from . import baseline
from .figures import Figure, cores_awake, longest_gap_ms, per_second

#: 22 bytes of 10 bits.
EXCHANGE_MS = 1000 * 22 * 10 / Spc2200Bus.baud_rate


def _scan(desk: Desk) -> float:
    desk.button("Scan the bus").focus()
    began = time.monotonic()
    desk.page.keyboard.press("Enter")
    desk.expect_true("document.body.textContent.includes('Scan finished')")
    took = time.monotonic() - began
    desk.press("Close")
    return 1000 * took


def _arm_all(desk: Desk) -> None:
    """Also those that a stall of the whole machine has disarmed."""
    for arm in desk.button("Arm").all():
        if arm.is_enabled():
            arm.click()
    time.sleep(0.5)


def _cycle_time(wire: Wire, name: str, count: int, target: str = "") -> Iterator[Figure]:
    limit = count * EXCHANGE_MS
    for cores in ("awake", "idle"):
        with cores_awake() if cores == "awake" else contextlib.nullcontext():
            period = 1000 * count / per_second(wire)
        yield Figure(f"{name}, cores {cores}", "ms", period, "wire", limit, target, period <= 1.25 * limit)


def cycle(desk: Desk) -> Iterator[Figure]:
    bus = Spc2200Bus()
    wire = desk.plug(bus)
    for count in (1, 16):
        bus.data = Spc2200Bus(range(count)).data
        desk.connect("device=spc2200&rate=max")
        took = _scan(desk)
        name = f"SPC2200 scan, {count} present"
        yield Figure(name, "ms", took, "wire", 16 * EXCHANGE_MS, "< 2 s", took < 2000)
        _arm_all(desk)
        yield from _cycle_time(wire, f"SPC2200 cycle, {count} armed", count, "≤ 1.25")

    _arm_all(desk)
    began = time.monotonic()
    bus.data = {address: bus.data[address] for address in range(8)}
    time.sleep(5)
    gap = max(longest_gap_ms(wire, f"{230 + address:X} 03", began) for address in range(8))
    yield Figure("SPC2200 longest refresh gap as 8 of 16 fall silent", "ms", gap, "time-out", 1000)

    desk.visit()
    baseline.start_loop(desk, wire, STATUS, 11)
    yield from _cycle_time(wire, "The same cycle by a bare loop, 1 polled", 1)
    baseline.end_loop(desk)
