"""The `motorbench` command as users get it, beside a native loop that only writes and reads."""

import contextlib
import random
import re
import signal
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from rig.cargo import optimised_programs
from rig.desk import Desk
from rig.gim import STOP_CONTROL, TRANSPORTS, Rs485
from rig.shell import Shell, wait_until_free
from rig.sinus import IDLE, SLS_STATUS, THROTTLE, Sls
from rig.waiting import wait_for
from rig.wire import Device, Wire

from .figures import Figure, cores_awake, longest_gap_ms, per_second
from .gim import SPEED

ROUNDS = 20
STOPS = 50
KILLS = 10
DRIVE_SECONDS = 60
#: An hour at the default rate.
POLLS = 50 * 3600
PLAN = "time,signal\n0,1500\n3600,1500\n"


def _shell(desk: Desk, program: str = "motorbench") -> Shell:
    desk.page.goto("about:blank")
    return Shell(desk.folder, optimised_programs()[program])


@contextlib.contextmanager
def _running(process: "subprocess.Popen[str]") -> Iterator[None]:
    yield
    assert process.poll() is None, process.communicate()[1]
    process.terminate()
    process.communicate()


def _bare(bare: Shell, wire: Wire, request: str, reply: int, interval_ms: int = 0) -> "subprocess.Popen[str]":
    return bare.start(wire, f"{wire.device.baud_rate} {reply} {interval_ms} {request}")


def rate(desk: Desk) -> Iterator[Figure]:
    """The machine's speed wanders, so the two take many short turns. The rows go to a file."""
    devices: list[tuple[str, Callable[[], Device], str, int]] = [
        ("SLS", Sls, SLS_STATUS, 66),
        ("GIM", Rs485, SPEED, 12),
    ]
    with _shell(desk) as shell, _shell(desk, "bare_loop") as bare, cores_awake():
        for socket, (name, device, request, reply) in enumerate(devices):
            wire, turns = shell.plug(device(), socket, paced=True), []
            for turn in range(ROUNDS):
                words = f"watch --json --rate max --device {name} --record {name}{turn}.mbrec"
                with (
                    open(shell.folder / "rows", "w") as rows,
                    _running(shell.start(words, wire, stdout=rows)),
                ):
                    ours = per_second(wire, 1.5)
                with _running(_bare(bare, wire, request, reply)):
                    turns.append((ours, per_second(wire, 1.5)))
                wire.arrivals.clear()
            value, base = map(statistics.mean, zip(*turns, strict=True))
            doubt = statistics.stdev(a / b for a, b in turns) / ROUNDS**0.5
            title = f"`watch --rate max`, {name}, JSON and recording, cores awake (ratio ± {doubt:.3f})"
            yield Figure(title, "/s", value, "bare native loop", base, "≥ 0.97", value >= 0.97 * base)


def keepalive(desk: Desk) -> Iterator[Figure]:
    """Both drive at the same time, so a pause of the machine hits both."""
    with _shell(desk) as shell, _shell(desk, "bare_loop") as bare:
        wire, other = shell.plug(Sls(), 0, paced=True), shell.plug(Sls(), 1, paced=True)
        words = "run --yes --device sls --idle 1000 --record run.mbrec", wire, shell.write("plan", PLAN)
        with _running(shell.start(*words)), _running(_bare(bare, other, THROTTLE, 66, 20)):
            wire.expect(THROTTLE)
            other.expect(THROTTLE)
            began = time.monotonic()
            time.sleep(DRIVE_SECONDS)
            gap, plain = (longest_gap_ms(each, THROTTLE, began) for each in (wire, other))
    name = f"`run`, longest keepalive gap in {DRIVE_SECONDS} s, recording"
    yield Figure(name, "ms", gap, "bare 20 ms loop", plain, "< 50 ms", gap < 50)


def stop(desk: Desk) -> Iterator[Figure]:
    """No stop can go out before the exchange that is under way has ended."""
    pauses, delays = random.Random(1), []
    with _shell(desk) as shell:
        wire, plan = shell.plug(Sls(), paced=True), shell.write("plan", PLAN)
        for _ in range(STOPS):
            process = shell.start("run --yes --device sls --idle 1000", wire, plan)
            wire.expect(THROTTLE, wire.mark())
            time.sleep(pauses.uniform(0, 0.02))
            since, sent = wire.mark(), time.monotonic()
            process.send_signal(signal.SIGINT)
            delays.append(1000 * (wire.expect(IDLE, since).at - sent))
            process.communicate()
    exchange = 1000 * (8 + 66) * 10 / Sls.baud_rate
    for name, delay in ("median", statistics.median(delays)), ("longest", max(delays)):
        title = f"SIGINT to stop frame, {name} of {STOPS}"
        yield Figure(title, "ms", delay, "one exchange on the wire", exchange, "≤ 30 ms", delay <= 30)
    with _shell(desk) as shell:
        yield from kills(shell)


def _stop_delay_ms(shell: Shell, via: str, ending: signal.Signals) -> float:
    bus = TRANSPORTS[via]()
    driver, wire, stops = bus.drivers[0], shell.plug(bus, paced=True), []

    def note_stop(request: bytes, reply: bytes) -> bytes:
        if request == bytes.fromhex(STOP_CONTROL):
            stops.append(wire.arrivals[-1].at)
        return reply

    driver.tamper = note_stop
    plan = shell.write("plan", "time,speed\n0,30\n3600,30\n")
    process = shell.start(f"run --yes --device gim --via {via}", wire, plan)
    wait_for(lambda: driver.indicators[0x14] == 30, "the motor to turn")
    sent = time.monotonic()
    process.send_signal(ending)
    process.communicate()
    wait_for(lambda: stops and driver.indicators[0x14] == 0, "the stop")
    wait_until_free(wire)
    wire.unplug()
    return 1000 * (stops[0] - sent)


def kills(shell: Shell) -> Iterator[Figure]:
    """After SIGKILL the backstop lets the line fall quiet, and sets a CAN adapter up again."""
    for via in TRANSPORTS:
        delay = max(_stop_delay_ms(shell, via, signal.SIGKILL) for _ in range(KILLS))
        orderly = _stop_delay_ms(shell, via, signal.SIGTERM)
        title = f"SIGKILL to a GIM's stop frame, {via}, longest of {KILLS}"
        yield Figure(title, "ms", delay, "after SIGTERM", orderly, "≤ 500 ms", delay <= 500)


def _own_memory_mb(process: "subprocess.Popen[str]") -> float:
    """Without the program's code, which the system pages in as it likes."""
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(re.findall(r"RssAnon:\s+(\d+)", status)[0]) / 1000


def memory(desk: Desk) -> Iterator[Figure]:
    """The wire takes no time here, so an hour's polls pass in a few minutes."""
    with _shell(desk) as shell, open(shell.folder / "rows", "w") as rows:
        wire, sizes = shell.plug(Sls()), []
        process = shell.start("watch --json --rate max --device sls --record hour.mbrec", wire, stdout=rows)
        with _running(process):
            for tenth in range(1, 11):
                wait_for(lambda: wire.mark() >= POLLS * tenth / 10, "a tenth of the hour", 300)  # noqa: B023
                sizes.append(_own_memory_mb(process))
        recorded = (shell.folder / "hour.mbrec").stat().st_size / 1e6
    name = f"`watch --record`, most memory in an hour's polls ({recorded:.0f} MB recorded)"
    yield Figure(name, "MB", max(sizes), "after a tenth", sizes[0], "< 1 MB more", max(sizes) < sizes[0] + 1)
