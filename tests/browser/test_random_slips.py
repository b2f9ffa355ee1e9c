"""Seeded keys, clicks, wheel turns and touches on each armed panel. None may move a setpoint far."""

import random
import struct

import pytest
from playwright.sync_api import expect

from rig.gim import Rs485
from rig.hand import Hand, Spot, on_thumb
from rig.sinus import OVERRIDE, PANEL, Slr, Sls
from rig.spc2200 import Spc2200Bus

SLIPS = 70
#: 4 % of the range, and the device's rounding.
SMALL_STEP = 0.042
KEYS = [
    *("End", "Home", "PageUp", "PageDown", "ArrowUp", "ArrowDown", "ArrowLeft", "ArrowRight"),
    *(
        "Control+End",
        "Shift+PageUp",
        "Control+ArrowRight",
        "Space",
        "Enter",
        "Tab",
        "Backspace",
        "9",
        "2",
        "-",
    ),
]


def share(frame, at, size, whole):
    return int.from_bytes(frame[at : at + size], "little") / whole


class Servo:
    device, query, mode, field, value = Sls, "device=sls&voltage=42&idle=1000", None, "Servo signal", "1300"
    panel = ".drive-card"

    def prepare(self, device):
        device.put(8, "00 00")

    def setpoints(self, wire):
        """As shares of their ranges, with rest at 0."""
        return [share(wire.matching(OVERRIDE)[-1].frame, 5, 2, 1400) - 1000 / 1400]


class SlrPanel(Servo):
    device, query, mode, field, value = Slr, "device=slr", "Control panel", "Speed setpoint", "20"

    def prepare(self, device):
        device.put(30, "00 00 00 00")

    def setpoints(self, wire):
        frame = wire.matching(PANEL)[-1].frame
        return [share(frame, at, 2, 1023) for at in (6, 8, 10)] + [
            share(frame, at, 1, 255) for at in (12, 13)
        ]


class Train:
    device, query, mode, field, value = Spc2200Bus, "device=spc2200", None, "Speed step", "20"
    panel = ".drive-card, .cards .card:nth-child(3), .cards .card:nth-child(4)"

    def prepare(self, device):
        pass

    def setpoints(self, wire):
        frame = wire.matching("E6 03")[-1].frame
        return [share(frame, at, 1, 200) for at in range(2, 9)]


class GimSpeed:
    device, query, mode, field, value = Rs485, "device=gim", "Speed", "Target speed", "12"
    panel = ".drive-card"

    def prepare(self, device):
        device.drivers[0].indicators[0x09] = 0

    def setpoints(self, wire):
        latest = {"93": 0, "94": 0, "95": 1.25}
        for command in wire.device.drivers[0].commands():
            if command[:2] in latest:
                latest[command[:2]] = struct.unpack("<f", bytes.fromhex(command)[1:5])[0]
        return [latest["93"] / 2, latest["94"] / 120, latest["95"] / 6.28]


class GimPosition(GimSpeed):
    mode, field, value = "Position", "Target position", "100"


class GimTorque(GimSpeed):
    mode, field, value = "Torque", "Target torque", "0.2"


def slip(desk, hand, chance, panel):
    """Does something, and says what."""
    sliders = panel.locator("input[type=range]:enabled").all()
    controls = (
        sliders if chance.random() < 0.6 else panel.locator(":is(input, button):enabled:not(.unfolds)").all()
    )
    control = chance.choice(controls)
    control.evaluate("it => it.scrollIntoView({block: 'center'})")
    box = control.bounding_box()
    spot = Spot(box["x"] + chance.random() * box["width"], box["y"] + chance.random() * box["height"])
    sideways = spot.moved(right=chance.uniform(-200, 200))
    is_slider = control.get_attribute("type") == "range"
    if is_slider and abs(on_thumb(control).x - spot.x) < 30:
        sideways = spot
    kind = chance.choice(["key", "key", "key", "click", "drag", "wheel", "tap", "swipe", "scroll"])
    match kind:
        case "key":
            kind = chance.choice(KEYS)
            if kind != "Enter" or control.get_attribute("type") != "text":
                control.press(kind)
        case "click":
            desk.page.mouse.click(*spot, click_count=chance.choice([1, 2]))
        case "drag":
            hand.drag(spot, sideways)
        case "wheel":
            hand.turn_wheel(spot, chance.choice([0, 0, 200]), chance.uniform(-300, 300))
        case "tap":
            hand.touch(spot)
        case "swipe":
            hand.touch(spot, sideways)
        case "scroll":
            start = on_thumb(control) if is_slider and chance.random() < 0.5 else spot
            hand.touch(start, start.moved(chance.uniform(-40, 40), chance.choice([-90, 90])))
    return f"{kind} at {spot}"


@pytest.mark.parametrize("kind", [Servo, SlrPanel, Train, GimSpeed, GimPosition, GimTorque])
def test_no_single_slip_moves_a_setpoint_by_more_than_a_small_step(desk, kind):
    subject, chance = kind(), random.Random(kind.__name__)
    wire = desk.plug(kind.device())
    subject.prepare(wire.device)
    desk.connect(kind.query)
    desk.tab("Settings")
    hand, panel, steps = Hand(desk.page), desk.page.locator(kind.panel), 0

    def settled():
        desk.page.wait_for_timeout(60)
        wire.next_frames(4)
        return subject.setpoints(wire)

    def drive():
        desk.page.keyboard.press("Escape")
        expect(desk.button("Arm")).to_be_enabled()
        if kind.mode:
            desk.field(kind.mode, panel).check()
        desk.press("Arm")
        desk.expect_state("Armed")
        desk.enter(kind.field, kind.value)
        return settled()

    before = drive()
    for _ in range(SLIPS):
        what, after = slip(desk, hand, chance, panel), settled()
        is_driving = desk.field(kind.field).count() and desk.field(kind.field).is_enabled()
        # A stop, or a change of mode, may come to rest at once. For a position that is where it is.
        assert all(
            abs(new - old) <= SMALL_STEP or abs(new) < 1e-6 for old, new in zip(before, after, strict=True)
        ), f"{what} changed {before} to {after}"
        steps += bool(is_driving and after != before)
        before = after if is_driving else drive()
    assert steps > 0, "no slip reached a slider"
