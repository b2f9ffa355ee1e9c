"""The screens of the GDZ and the ODrive-style drivers."""

from collections.abc import Iterator

from playwright.sync_api import expect

from ..desk import Desk
from ..geared import simulated


def gdz(desk: Desk) -> Iterator[str]:
    desk.plug(simulated("gdz"))
    desk.connect("device=gim")
    desk.expect_text("What is the gear ratio?")
    yield "gdz-question"
    desk.press("Measure by hand")
    yield "gdz-measuring"
    desk.enter("Gear ratio", "8")
    expect(desk.button("Arm")).to_be_enabled()
    desk.tab("Test")
    desk.press("Save gains")
    yield "gdz-gains"
    for section in "Configuration", "Gear", "Service":
        desk.gim_settings(section)
        yield f"gdz-{section.lower()}"


def odrive(desk: Desk) -> Iterator[str]:
    desk.connect("device=odrive&demo=1")
    desk.expect_text("ODrive 2")
    desk.drive("Target speed", "30", desk.page.get_by_role("region", name="Driver 1", exact=True))
    desk.expect_text("So does a pulled cable")
    yield "odrive"
    desk.unfold("Demo: provoke a fault")
    desk.field("Short circuit").check()
    desk.expect_text("Current above its limit")
    yield "odrive-fault"
    desk.gim_settings("Service")
    desk.enter("Driver ID", "5")
    desk.press("Change ID")
    yield "odrive-service"
