"""The screens of a day on which everything works."""

from collections.abc import Iterator

from playwright.sync_api import expect

from ..desk import Desk
from ..sinus import Slr, Sls
from ..site import PROJECT
from ..spc2200 import Spc2200Bus

BACKUP = PROJECT / "tests/fixtures/gim-backup-v1.json"


def start(desk: Desk) -> Iterator[str]:
    desk.visit()
    yield "start"
    desk.visit("device=gim&via=slcan&idle=x#troubleshooting")
    yield "options-and-help"
    desk.visit()
    desk.field("Open backup").set_input_files(BACKUP)
    desk.enter("Pole pairs", "21")
    desk.field("Compare with").set_input_files(BACKUP)
    desk.expect_text("to this backup")
    desk.press("Close backup")
    yield "backup-editor"
    desk.plug(Sls())
    desk.connect("device=sls")
    desk.expect_value("speed", 6000)
    yield "first-connection"
    desk.field("42 V").click()
    yield "idle-question"
    desk.press("Help")
    yield "guide"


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
    desk.tab("Settings")
    desk.press("Reboot")
    yield "sls-panel"
    desk.plug(Slr())
    desk.visit("device=slr")
    desk.press("Connect")
    desk.expect_value("speed", 4321)
    yield "slr"
    desk.tab("Settings")
    desk.field("NTC").first.check()
    desk.enter("Beta", "3435")
    desk.enter("R25", "10000")
    yield "slr-sensors"
    desk.press("Add port")
    yield "slr-add-port"
    desk.press("Try a demo")
    expect(desk.page.locator(".chip")).to_have_count(2)
    yield "two-ports"


def buses(desk: Desk) -> Iterator[str]:
    desk.connect("device=spc2200&demo=1")
    desk.press("Scan the bus")
    desk.expect_text("Scan finished")
    desk.tab("Settings")
    yield "spc2200"
    desk.connect("device=gim&demo=1")
    expect(desk.button("Arm")).to_be_enabled()
    yield "gim"
    desk.tab("Test")
    desk.unfold("Other gains")
    yield "gim-gains"
    for tab in "Configuration", "Backup", "Service", "Polling":
        desk.gim_settings(tab)
        if tab == "Configuration":
            desk.enter("Pole pairs", "12")
            desk.press("Write changes")
        if tab == "Service":
            desk.press("Calibrate encoder")
        yield f"gim-{tab.lower()}"
    desk.press("Scan the bus")
    yield "gim-scan"
    desk.press("Disconnect")
    desk.button("Replay").first.click()
    expect(desk.button("Close replay")).to_be_visible()
    desk.tab("Settings")
    yield "gim-replay"


def fill_the_bench(desk: Desk) -> Spc2200Bus:
    """Sixteen SPC2200s, and three more ports."""
    bus = Spc2200Bus(range(16))
    desk.plug(bus)
    desk.connect("device=spc2200")
    desk.press("Scan the bus")
    desk.expect_text("Controllers that answer: 16.")
    for family in "SLS", "SLR", "GIM":
        desk.add_demo(family)
    return bus


def crowd(desk: Desk) -> Iterator[str]:
    bus = fill_the_bench(desk)
    bus.data[11][3] = 4
    for address in 2, 5:
        desk.drive("Speed step", "50", desk.page.get_by_role("region", name=f"Address {address}", exact=True))
    desk.show_device("SPC2200 2")
    yield "crowd"


def runs(desk: Desk) -> Iterator[str]:
    desk.connect("device=sls&demo=1")
    desk.tab("Test")
    yield "no-run"
    desk.enter("Levels", "3")
    desk.enter("To", "1700")
    desk.enter("Time per level", "2")
    desk.unfold_run()
    desk.press("Keep run")
    desk.add_guard("Speed", "Maximum", "5000", "Warn")
    desk.unfold("New guard")
    desk.unfold("Kept runs")
    desk.enter("Setpoint", "1010", desk.page.get_by_role("group", name="Row 2"))
    desk.press("Keep run")
    yield "run-table"
    desk.press("Arm", "Start run")
    desk.expect_text("Test run completed.")
    desk.press("Start run")
    yield "runs"
    desk.unfold("Choose the axes")
    yield "results"


def tune(desk: Desk, gains: list[str]) -> None:
    """Runs a jump of a simulated GIM's speed, once with each of these values of Speed P."""
    desk.tab("Test")
    desk.choose("Jump")
    desk.enter("Time per level", "0.8")
    desk.press("Arm")
    for number, gain in enumerate(gains, 1):
        desk.enter("Speed P", gain)
        desk.press("Start run")
        expect(desk.field(f"{number}. Jump")).to_be_attached()
        desk.expect_text("Test run completed.")


def tuning(desk: Desk) -> Iterator[str]:
    desk.connect("device=gim&demo=1")
    desk.add_guard("Speed", "Maximum", "50")
    desk.page.locator("summary", has_text="New guard").click()
    tune(desk, ["300", "700", "1500", "3000"])
    yield "tuning"
    desk.field("Note").first.fill("Without a load")
    desk.unfold("Gains, limits and guards")
    desk.press("All results")
    yield "kept-results"
    desk.press("Stop all", "Delete results")
    desk.page.get_by_role("heading", name="Level by level").scroll_into_view_if_needed()
    yield "compared-levels"
    desk.tab("Monitor")
    yield "run-marks"
    desk.press("Disconnect")
    desk.page.locator(".results").scroll_into_view_if_needed()
    yield "results-without-device"
    desk.button("Replay").first.click()
    desk.press("Repeat as run")
    desk.expect_text("Close the replay to run it")
    yield "recorded-run"


def run_files(desk: Desk) -> Iterator[str]:
    desk.connect("device=gim&demo=1")
    rows = "".join(f"{12 + row / 2},{row * row},{row / 4},0.{row}\n" for row in range(9))
    desk.open_run(f"time,pos,vel,torque\n{rows}".encode(), "arm.csv")
    yield "columns-open"
    desk.choose("Setpoint: pos")
    desk.choose("°")
    expect(desk.button("Use these columns")).to_be_enabled()
    yield "columns-chosen"
    desk.press("Use these columns")
    yield "opened-run"
    desk.connect("device=sls&demo=1")
    desk.open_run((PROJECT / "tests/fixtures/run-sheets.xlsx").read_bytes(), "tests.xlsx")
    desk.choose("Error")
    desk.expect_text("#DIV/0!” is no number")
    yield "sheets"
    desk.open_run(b"time,signal\n1,1000\n1,1000\n2,1000\n2,1400\n3,1400\n", "late.csv")
    desk.press("Arm", "Start run")
    desk.expect_text("Test run completed.")
    yield "servo-run"


def support(desk: Desk) -> Iterator[str]:
    desk.connect("device=sls&demo=1")
    desk.drive("Servo signal", "1500")
    desk.field("Failsafe trips").check()
    desk.expect_state("Stop confirmed")
    desk.press("Choose readings")
    yield "chart"
    desk.tab("Support")
    yield "support"
    desk.page.locator(".frames").scroll_into_view_if_needed()
    yield "traffic"
    desk.press("Disconnect")
    expect(desk.button("Replay")).to_be_visible()
    yield "recordings"
    desk.press("Replay")
    expect(desk.button("Close replay")).to_be_visible()
    yield "replay"
