"""What sharing costs, and how far behind a viewer is. All of it runs on this one machine."""

import contextlib
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator

from rig.broker import Broker, Eavesdropper
from rig.desk import Desk
from rig.sinus import THROTTLE, Sls
from rig.wire import Wire

from .figures import Figure, cores_awake, longest_gap_ms, per_second

VIEWERS = 5
CHANGES = 40
TURNS = 15
FLOOD_SECONDS = 12
_NOTE_CHANGES = """speed => {
    window.changes = [];
    new MutationObserver(() => changes.push([Number(speed.dataset.value), Date.now()]))
        .observe(speed, { attributeFilter: ['data-value'] });
}"""


def _delays_ms(desks: list[Desk], sls: Sls) -> list[list[float]]:
    """For each desk, from each change of the speed at the device to its change in the page."""
    for desk in desks:
        desk.reading("speed").evaluate(_NOTE_CHANGES)
    changed = {}
    for word in range(100, 100 + CHANGES):
        changed[round(word * 12000 / 10922)] = 1000 * time.time()
        sls.put(8, word.to_bytes(2, "little").hex())
        time.sleep(0.53)
    time.sleep(1)
    shown = [{round(speed): at for speed, at in desk.page.evaluate("changes")[::-1]} for desk in desks]
    return [[times[speed] - at for speed, at in changed.items()] for times in shown]


def _drive(wire: Wire) -> tuple[float, float]:
    began = time.monotonic()
    return per_second(wire), longest_gap_ms(wire, THROTTLE, began)


def _watched(desk: Desk, broker: Broker, sls: Sls) -> Iterator[Figure]:
    desk.connect(f"device=sls&voltage=42&idle=1000&relay={broker.address}")
    link = desk.share()
    viewers = [desk.other_browser(link) for _ in range(VIEWERS)]
    desk.expect_text(f"with {VIEWERS} viewers")
    spy, recorded, began = Eavesdropper(broker), len(desk.download("Save recording")), time.monotonic()
    own, *remote = _delays_ms([desk, *viewers], sls)
    sent, seconds = (
        sum(len(each.topic) + len(each.payload) for each in spy.of("sharer")),
        time.monotonic() - began,
    )
    recorded = len(desk.download("Save recording")) - recorded
    spy.close()
    delays = [delay for each in remote for delay in each]
    name = f"Viewer behind the device, {VIEWERS} viewers"
    yield Figure(f"{name}, median", "ms", statistics.median(delays), "sharer's page", statistics.median(own))
    yield Figure(
        f"{name}, worst", "ms", max(delays), "sharer's page", max(own), "≤ 500 ms", max(delays) <= 500
    )
    yield Figure(
        f"Sent to the relay, SLS, {VIEWERS} viewers",
        "kB/s",
        sent / seconds / 1000,
        "recorded",
        recorded / seconds / 1000,
    )
    for viewer in viewers:
        viewer.page.context.close()


def _cost(desk: Desk, elsewhere: Desk, broker: Broker, wire: Wire) -> Iterator[Figure]:
    """With an invitation, the viewers follow each new start."""
    address = f"{desk.site.url}?device=sls&voltage=42&idle=1000&rate=max&relay={broker.address}"
    for _ in range(VIEWERS):
        elsewhere.other_browser(f"{address}#watch={'1' * 32}")
    desk.page.goto(f"{address}#share={'1' * 32}")
    desk.press("Connect")
    desk.drive("Servo signal", "1500")
    alone, shared = [], []
    with cores_awake():
        for _ in range(TURNS):
            alone.append(_drive(wire))
            desk.press("Start sharing")
            desk.expect_text(f"with {VIEWERS} viewers")
            time.sleep(2)
            shared.append(_drive(wire))
            desk.expect_text(f"with {VIEWERS} viewers")
            desk.press("Stop sharing")
            time.sleep(1)
    rate, plain = (statistics.mean(rate for rate, _ in turns) for turns in (shared, alone))
    doubt = statistics.stdev(a / b for (a, _), (b, _) in zip(shared, alone, strict=True)) / TURNS**0.5
    name = f"SLS driven at `rate=max`, {VIEWERS} viewers, cores awake (ratio ± {doubt:.2f})"
    yield Figure(name, "/s", rate, "not sharing", plain, "≥ 0.97", rate >= 0.97 * plain)
    gap, plain = (statistics.median(gap for _, gap in turns) for turns in (shared, alone))
    yield Figure("Its longest keepalive gap", "ms", gap, "not sharing", plain, "≤ 100 ms", gap <= 100)


def _flood(desk: Desk, broker: Broker, wire: Wire) -> Iterator[Figure]:
    began = time.monotonic()
    time.sleep(FLOOD_SECONDS)
    quiet = longest_gap_ms(wire, THROTTLE, began)
    spy = Eavesdropper(broker)
    desk.press("Start sharing")
    desk.expect_text(f"with {VIEWERS} viewers")
    spy.close()
    arguments = [str(broker.plain_port), spy.of("viewer")[0].topic, str(FLOOD_SECONDS)]
    began = time.monotonic()
    with subprocess.Popen([sys.executable, "-m", "bench.flood", *arguments]):
        desk.expect_text("sends too much")
    gap = longest_gap_ms(wire, THROTTLE, began)
    yield Figure(
        "Longest keepalive gap while the relay floods",
        "ms",
        gap,
        "not sharing",
        quiet,
        "≤ 100 ms",
        gap <= 100,
    )


def sharing(desk: Desk) -> Iterator[Figure]:
    broker, sls = Broker(), Sls()
    broker.start()
    try:
        wire = desk.plug(sls)
        yield from _watched(desk, broker, sls)
        # Real viewers do not draw on the sharer's processor.
        with contextlib.closing(desk.other_computer()) as elsewhere:
            yield from _cost(desk, elsewhere, broker, wire)
            yield from _flood(desk, broker, wire)
    finally:
        broker.close()
