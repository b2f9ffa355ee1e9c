import os
import random
import time
from collections.abc import Callable, Iterator

from rig.desk import Desk
from rig.gim import Rs485
from rig.sinus import IDLE, OVERRIDE, THROTTLE, Slr, Sls
from rig.spc2200 import Spc2200Bus
from rig.wire import Device

from . import baseline
from .figures import Figure, longest_gap_ms

SECONDS = 15


def four_ports(desk: Desk) -> Iterator[Figure]:
    sls = desk.plug(Sls())
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.drive("Servo signal", "1500")
    wires = [sls]
    for socket, (device, name, field, value) in enumerate(
        [
            (Slr(), "SLR", "Servo signal", "1500"),
            (Spc2200Bus(), "SPC2200", "Speed step", "50"),
            (Rs485(), "GIM", "Target speed", "30"),
        ],
        1,
    ):
        wires.append(desk.plug(device, socket))
        desk.drive(field, value, desk.add_port(name))
    timer = baseline.spare_port(desk, Sls(), 4)
    desk.page.evaluate("frame => void setInterval(() => spare.send(frame), 20)", list(bytes.fromhex(IDLE)))
    time.sleep(1)
    began = time.monotonic()
    time.sleep(SECONDS)
    gap = max(
        longest_gap_ms(wire, frame, began)
        for wire, frame in zip(wires, [THROTTLE, THROTTLE, "E6 03"], strict=False)
    )
    plain = longest_gap_ms(timer, OVERRIDE, began)
    yield Figure(
        "Longest keepalive gap, four ports driving", "ms", gap, "page timer", plain, "≤ 100 ms", gap <= 100
    )


def _worker_mib(desk: Desk) -> float:
    size = desk.worker().evaluate("async () => (await wasm_bindgen()).memory.buffer.byteLength")
    return float(size) / 2**20


def flood(desk: Desk) -> Iterator[Figure]:
    devices: list[tuple[str, Callable[[], Device]]] = [("SLS", Sls), ("SPC2200", Spc2200Bus), ("GIM", Rs485)]
    garbage = random.Random(1).randbytes(2**16)
    for name, device in devices:
        wire = desk.plug(device())
        desk.connect(f"device={name.lower()}")
        time.sleep(2)
        before, wire.cut = _worker_mib(desk), True
        for _ in range(2**24 // len(garbage)):
            with open(os.dup(wire.adapter.fd), "wb") as line:
                line.write(garbage)
        yield Figure(
            f"Worker memory after 16 MiB of garbage, {name}", "MiB", _worker_mib(desk), "before", before
        )
        wire.unplug()
