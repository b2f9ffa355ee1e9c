"""The GDZ and the ODrive-style drivers."""

import statistics
import time
from collections.abc import Iterator

from playwright.sync_api import expect

from rig.desk import Desk
from rig.geared import GDZ_STATE, GdzRs485, GdzSlcan, OdriveSlcan
from rig.wire import Device

from . import baseline
from .figures import Figure, cores_awake, per_second

ROUNDS = 12


def exchange_rate(desk: Desk) -> Iterator[Figure]:
    yield _exchange_rate(desk, "GDZ on RS485", "device=gdz", GdzRs485(), GDZ_STATE, 29)
    yield _exchange_rate(desk, "GDZ on CAN", "device=gdz&via=slcan", GdzSlcan(), b"t1011A2\r".hex(), 16)
    yield _exchange_rate(desk, "ODrive-style", "device=odrive", OdriveSlcan(), b"r0290\r".hex(), 22)


def _exchange_rate(desk: Desk, name: str, query: str, device: Device, request: str, length: int) -> Figure:
    """The machine's speed wanders by a tenth within seconds, so the two take many short turns."""
    wire = desk.plug(device)
    turns: list[tuple[float, float]] = []
    desk.visit(f"{query}&gear=8&rate=max")
    with cores_awake():
        for _ in range(ROUNDS):
            desk.press("Connect")
            desk.expect_value("voltage", 32.2)
            ours = per_second(wire, 2)
            desk.press("Disconnect")
            # A heartbeat would let the bare loop run a request ahead.
            wire.is_muted = True
            # The worker closes the port a moment after the page says so.
            time.sleep(0.5)
            baseline.start_loop(desk, wire, request, length)
            turns.append((ours, per_second(wire, 2)))
            baseline.end_loop(desk)
            wire.is_muted = False
            wire.arrivals.clear()
    wire.unplug()
    rate, base = map(statistics.mean, zip(*turns, strict=True))
    doubt = statistics.stdev(ours / bare for ours, bare in turns) / ROUNDS**0.5
    name = f"Exchanges at `rate=max`, {name}, recording, chart, cores awake (ratio ± {doubt:.2f})"
    return Figure(name, "/s", rate, "bare loop", base, "≥ 0.97", rate >= 0.97 * base)


def eight_on_can(desk: Desk) -> Iterator[Figure]:
    ids = range(1, 9)
    gdz_speeds = [f"t{0x100 + id:03X}1A2" for id in ids]
    yield _eight(desk, "gdz", GdzSlcan(ids), gdz_speeds)
    yield _eight(desk, "odrive", OdriveSlcan(ids), [f"r{id << 5 | 9:03X}" for id in ids])
    yield _eight(desk, "gdz", GdzSlcan(ids), gdz_speeds, paced=True)


def _eight(desk: Desk, family: str, bus: Device, speeds: list[str], paced: bool = False) -> Figure:
    """Behind an adapter that holds each reply for 16 ms, as FTDI's do unless they are set otherwise."""
    wire = desk.plug(bus, paced=paced)
    desk.connect(f"device={family}&via=slcan&gear=8")
    if family == "gdz":
        desk.press("Scan the bus")
        desk.enter("Highest ID", "8")
        desk.press("Scan now")
    expect(desk.page.locator(".chip")).to_have_count(8)
    wire.latency = 0.016
    with cores_awake():
        time.sleep(3)
        since, seconds = wire.mark(), 20
        time.sleep(seconds)
        counts = [len(wire.matching(speed.encode().hex(), since)) for speed in speeds]
    desk.press("Disconnect")
    wire.unplug()
    least = min(counts) / seconds
    name = f"Speed readings of the slowest of 8 on CAN, `device={family}`, 16 ms of latency"
    if paced:
        return Figure(f"{name}, held to 115200 baud", "/s", least, "one request at a time", 1 / 0.016 / 8)
    return Figure(name, "/s", least, "one request at a time", 1 / 0.016 / 8, "≥ 40 /s", least >= 40)
