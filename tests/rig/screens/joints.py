"""The screens on which joints are set up and moved together."""

from collections.abc import Iterator

from playwright.sync_api import expect

from ..desk import Desk
from ..geared import simulated
from ..leg import JOINTS, gait, setup

QUADRUPED = [
    f"{end} {side} {joint}" for end in ("front", "rear") for side in ("left", "right") for joint in JOINTS
]


def leg(desk: Desk) -> Iterator[str]:
    bus = simulated("gdz", "alone")
    desk.plug(bus, paced=False)
    desk.connect("device=gdz&gear=8")
    desk.gim_settings("Set-up")
    desk.press("Add the next actuator")
    desk.field("Joint name").fill("hip")
    expect(desk.button("Add this actuator")).to_be_enabled()
    yield "joints-adding"
    desk.press("Add this actuator", "Write permanently")
    desk.expect_text("“hip” answers at ID 2")
    bus.plug_in(3)
    desk.upload(
        "Open set-up", setup("gdz", {"hip": 2, "knee": 3}, zero="driver", lowest_deg=-45, highest_deg=90)
    )
    desk.expect_text("Replace the set-up")
    yield "joints-setup"
    desk.press("Replace the set-up")
    desk.choose("Joint")
    desk.expect_text("knee: ")
    expect(desk.button("Zero here")).to_be_enabled()
    yield "joints-pose"
    desk.press("Confirm the pose")
    desk.tab("Test")
    desk.press("Teach")
    bus.turn(3, 30)
    yield "joints-teaching"
    desk.press("Make the run")
    yield "joints-taught"
    desk.open_run(gait().encode(), "gait.csv")
    desk.expect_text("No device yet")
    yield "joints-unassigned"


def quadruped(desk: Desk) -> Iterator[str]:
    bus = simulated("odrive-slcan", "alone", "1-mbit")
    desk.plug(bus, paced=False)
    for address in range(2, 13):
        bus.plug_in(address)
    desk.connect("device=odrive&bitrate=1000000&rate=10")
    desk.gim_settings("Set-up")
    desk.upload(
        "Open set-up", setup("odrive", {name: id for id, name in enumerate(QUADRUPED, 1)}, zero="setup")
    )
    desk.expect_text("rear right ankle: ")
    desk.open_run(gait(QUADRUPED).encode(), "trot.csv")
    yield "twelve-poses"
    desk.press("Confirm the pose")
    bus.provoke("overheating")
    desk.page.locator(".chip .mark").first.wait_for(timeout=60_000)
    desk.show_device("front right knee (5)")
    yield "twelve-joints"
