"""The screens of a day on which everything works."""

from collections.abc import Iterator

from playwright.sync_api import expect

from ..desk import Desk
from ..sinus import Slr, Sls


def start(desk: Desk) -> Iterator[str]:
    desk.visit()
    yield "start"
    desk.visit("device=gim&via=slcan&idle=x#troubleshooting")
    yield "options-and-help"
    desk.plug(Sls())
    desk.connect("device=sls")
    desk.expect_value("speed", 6000)
    yield "first-connection"


def sinus(desk: Desk) -> Iterator[str]:
    desk.connect("device=sls&demo=1")
    desk.drive("Servo signal", "1500")
    desk.enter("Servo signal", "9")
    yield "sls-refused"
    desk.field("Motor lead comes off").check()
    desk.expect_faults("PL_F")
    yield "sls-fault"
    desk.press("Stop all")
    desk.choose("Control panel")
    desk.press("Reboot")
    yield "sls-panel"
    desk.plug(Slr())
    desk.visit("device=slr")
    desk.press("Connect", "Add port")
    yield "slr-add-port"
    desk.press("Try a demo")
    desk.expect_text("2 ports")
    yield "two-ports"


def buses(desk: Desk) -> Iterator[str]:
    desk.connect("device=spc2200&demo=1")
    desk.press("Scan the bus")
    desk.expect_text("Scan finished")
    desk.button("Settings").first.click()
    yield "spc2200"
    desk.connect("device=gim&demo=1")
    expect(desk.button("Arm")).to_be_enabled()
    for tab in "Chart", "Indicators", "Gains", "Configuration", "Backup", "Service":
        desk.choose(tab)
        if tab == "Configuration":
            desk.enter("Pole pairs", "12")
            desk.press("Write changes")
        if tab == "Service":
            desk.press("Calibrate encoder")
        yield f"gim-{tab.lower()}"


def runs(desk: Desk) -> Iterator[str]:
    desk.connect("device=sls&demo=1")
    desk.unfold("Make a run from a template")
    desk.enter("Levels", "3")
    desk.enter("To", "1700")
    desk.enter("Time per level", "2")
    desk.press("Make run", "Keep run")
    desk.unfold("Edit as a table")
    desk.add_guard("Speed", "Maximum", "5000", "Warn")
    desk.unfold("New guard")
    desk.press("Arm", "Start run")
    desk.expect_text("Test run completed.")
    desk.press("Start run")
    desk.unfold("Choose the axes")
    yield "runs"


def support(desk: Desk) -> Iterator[str]:
    desk.connect("device=sls&demo=1")
    desk.drive("Servo signal", "1500")
    desk.field("Failsafe trips").check()
    desk.expect_state("Stop confirmed")
    for pane in "Charts", "Traffic", "Report and CSV":
        desk.press(pane)
        yield pane.split()[0].lower()
    desk.press("Disconnect")
    expect(desk.button("Replay")).to_be_visible()
    yield "recordings"
    desk.press("Replay")
    expect(desk.button("Close replay")).to_be_visible()
    yield "replay"
