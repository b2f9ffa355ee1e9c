"""How often and how nearly together several joints get their setpoints."""

import itertools
import statistics
import time
from collections.abc import Callable, Iterator

from playwright.sync_api import expect

from rig.desk import Desk
from rig.geared import simulated
from rig.leg import gait, setup
from rig.wire import Arrival, Wire

from . import baseline
from .figures import Figure, cores_awake, per_second

SECONDS = 20
#: The ID of the driver that a frame gives a position, if it does so.
Addressee = Callable[[bytes], int | None]
#: For each: its name, the simulator's model, a link's `device` and `via`, and the length of a target's reply.
OTHERS: list[tuple[str, str, str, str, int, Addressee]] = [
    ("GDS on RS485", "gim", "gim", "rs485", 12, lambda it: it[0] if it[4:5] == b"\x95" else None),
    (
        "GDS on CAN",
        "gim-slcan",
        "gim",
        "slcan",
        22,
        lambda it: int(it[1:4], 16) if it[5:7] == b"95" else None,
    ),
    ("GDZ on RS485", "gdz", "gdz", "rs485", 29, lambda it: it[2] if it[3:4] == b"\x22" else None),
    (
        "GDZ on CAN",
        "gdz-slcan",
        "gdz",
        "slcan",
        20,
        lambda it: int(it[2:4], 16) if it[5:7] == b"C2" else None,
    ),
]


def _walk(desk: Desk, model: str, device: str, via: str, count: int) -> tuple[Wire, list[Arrival]]:
    """Returns what has arrived during `SECONDS` in the middle of a gait. The port is closed again."""
    bus = simulated(model, "alone", "1-mbit")
    wire, names = desk.plug(bus, paced=False), {f"joint {id}": id for id in range(1, count + 1)}
    for address in range(2, count + 1):
        bus.plug_in(address)
    desk.connect(f"device={device}&via={via}&id=1" + "&bitrate=1000000" * (via == "slcan"))
    desk.gim_settings("Set-up")
    desk.upload("Open set-up", setup(device, names))
    expect(desk.page.locator('.chips [aria-label^="joint"]')).to_have_count(count)
    # Without a drift, two rows at a turning point are equal, and a setpoint that stays is not sent as often.
    desk.open_run(gait(list(names), SECONDS + 6, drift=0.3).encode())
    desk.press("Arm all", "Start run")
    with cores_awake():
        time.sleep(4)
        since = wire.mark()
        time.sleep(SECONDS)
        arrivals = wire.arrivals[since:]
    desk.expect_text("Test run completed.")
    desk.press("Stop all")
    desk.expect_state("Stop confirmed")
    desk.press("Disconnect")
    expect(desk.button("Connect")).to_be_visible()
    desk.clear_storage("local_storage")
    return wire, arrivals


def _skews_ms(targets: list[tuple[int, float]], count: int) -> list[float]:
    """From the first joint's target of a moment to the last joint's."""
    firsts = [index for index, (address, _) in enumerate(targets) if address == 1]
    moments = (dict(targets[start:end][::-1]) for start, end in itertools.pairwise(firsts))
    return [1000 * (max(moment.values()) - moment[1]) for moment in moments if len(moment) == count]


def twelve(desk: Desk) -> Iterator[Figure]:
    """The pseudo-terminal carries frames at once, so each is given the time that it takes on the bus."""
    wire, arrivals = _walk(desk, "odrive-slcan", "odrive", "slcan", 12)
    wire.unplug()
    # A frame of 8 bytes with every stuff bit, which a question's answer is too.
    frame_seconds, free_at, targets = 135e-6, 0.0, []
    for at, frame in arrivals:
        free_at = max(free_at, at) + frame_seconds * (2 if frame[:1] == b"r" else 1)
        if int(frame[1:4], 16) & 31 == 0x0C:
            targets.append((int(frame[1:4], 16) >> 5, free_at))
    span = arrivals[-1].at - arrivals[0].at
    least = min(sum(address == id for address, _ in targets) for id in range(1, 13)) / span
    name = "12 ODrive-style joints at 1 Mbit/s, cores awake"
    yield Figure(
        f"{name}: setpoints of the slowest", "/s", least, "the run's clock", 100, "100 /s", least >= 99.5
    )
    skews, needed = _skews_ms(targets, 12), 11 * frame_seconds * 1000
    for which, skew in (
        ("median", statistics.median(skews)),
        ("95th percentile", statistics.quantiles(skews, n=100)[94]),
        ("99th percentile", statistics.quantiles(skews, n=100)[98]),
    ):
        yield Figure(f"{name}: skew, {which}", "ms", skew, "the bus", needed, "≤ 5 ms", skew <= 5)


def skew(desk: Desk) -> Iterator[Figure]:
    """A bare loop shows what an exchange needs on this wire, with the adapter and the driver's delay."""
    count = 6
    for name, model, device, via, reply, addressee in OTHERS:
        wire, arrivals = _walk(desk, model, device, via, count)
        targets = [(address, at, frame) for at, frame in arrivals if (address := addressee(frame))]
        ours = statistics.median(_skews_ms([target[:2] for target in targets], count))
        time.sleep(0.5)
        if via == "slcan":
            wire.device.answer(b"C\rS8\rO\r")
        baseline.start_loop(desk, wire, targets[-1][2].hex(), reply)
        with cores_awake():
            needed = (count - 1) * 1000 / per_second(wire)
        baseline.end_loop(desk)
        wire.unplug()
        name = f"Skew of {count} joints, {name}, median, cores awake"
        yield Figure(name, "ms", ours, "bare loop", needed, "≤ 1.2", ours <= 1.2 * needed)
