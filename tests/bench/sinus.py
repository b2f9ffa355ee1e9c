import random
import statistics
import time
from collections.abc import Callable, Iterator

from rig.desk import Desk
from rig.sinus import IDLE, OVERRIDE, SLS_STATUS, THROTTLE, Sinus, Slr, Sls
from rig.wire import Wire

from . import baseline
from .figures import Figure, longest_gap_ms, per_second

STOPS = 25


def _drive(desk: Desk, wire: Wire) -> None:
    since = wire.mark()
    desk.press("Arm")
    desk.enter("Servo signal", "1500")
    wire.expect(THROTTLE, since)


def _keepalive(desk: Desk, family: str, device: Callable[[], Sinus]) -> Iterator[Figure]:
    wire = desk.plug(device())
    desk.connect(f"device={family.lower()}&voltage=42&idle=1000")
    timer = baseline.spare_port(desk, device())
    desk.page.evaluate("frame => void setInterval(() => spare.send(frame), 20)", list(bytes.fromhex(IDLE)))
    desk.field("Keep driving in the background").check()
    _drive(desk, wire)
    situations: list[tuple[str, Callable[[], object], float]] = [
        ("visible", lambda: None, 10),
        ("page blocked for 1 s", lambda: desk.block_page(1), 2),
        ("hidden tab", desk.hide, 20),
    ]
    for situation, bring_about, seconds in situations:
        began = time.monotonic()
        bring_about()
        time.sleep(seconds)
        gap, plain = longest_gap_ms(wire, THROTTLE, began), longest_gap_ms(timer, OVERRIDE, began)
        name = f"{family} longest keepalive gap, {situation}"
        yield Figure(name, "ms", gap, "page timer", plain, "≤ 100 ms", gap <= 100)


def sls_keepalive(desk: Desk) -> Iterator[Figure]:
    return _keepalive(desk, "SLS", Sls)


def slr_keepalive(desk: Desk) -> Iterator[Figure]:
    return _keepalive(desk, "SLR", Slr)


def stop_latency(desk: Desk) -> Iterator[Figure]:
    """From before the key is sent to the browser, so the test driver's own delay is included."""
    wire = desk.plug(Sls())
    desk.connect("device=sls&voltage=42&idle=1000")
    direct = baseline.spare_port(desk, Sls())
    desk.page.evaluate(
        "frame => addEventListener('keydown', event => event.key === 'Escape' && spare.send(frame))",
        list(bytes.fromhex(IDLE)),
    )
    pauses = random.Random(1)
    for dragging in (False, True):
        ours, plain = [], []
        for _ in range(STOPS):
            _drive(desk, wire)
            if dragging:
                _start_drag(desk)
            else:
                time.sleep(pauses.uniform(0, 0.02))
            marks, pressed = (wire.mark(), direct.mark()), time.monotonic()
            desk.page.keyboard.press("Escape")
            ours.append(1000 * (wire.expect(IDLE, marks[0]).at - pressed))
            plain.append(1000 * (direct.expect(IDLE, marks[1]).at - pressed))
            desk.page.mouse.up()
            desk.expect_state("Stop confirmed")
        name, median = f"Esc to stop frame, median{', during a drag' * dragging}", statistics.median(ours)
        yield Figure(
            name, "ms", median, "bare key handler", statistics.median(plain), "≤ 30 ms", median <= 30
        )


def _start_drag(desk: Desk) -> None:
    box = desk.field("Pulse width").bounding_box()
    assert box
    middle = box["y"] + box["height"] / 2
    desk.page.mouse.move(box["x"] + box["width"] / 2, middle)
    desk.page.mouse.down()
    desk.page.mouse.move(box["x"] + box["width"] * 0.9, middle, steps=15)


def poll_rate(desk: Desk) -> Iterator[Figure]:
    wire = desk.plug(Sls())
    desk.connect("device=sls&voltage=42")
    default = per_second(wire)
    yield Figure("SLS polls, default", "/s", default, "nominal", 50, "50 ± 1", abs(default - 50) <= 1)
    desk.connect("device=sls&voltage=42&rate=max")
    fastest = per_second(wire)
    desk.visit()
    baseline.start_loop(desk, wire, SLS_STATUS, 66)
    yield Figure("SLS polls, `rate=max`", "/s", fastest, "bare loop", per_second(wire))
    baseline.end_loop(desk)
