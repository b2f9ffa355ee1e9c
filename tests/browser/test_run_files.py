"""Each kind of file runs the setpoints that it means, as seen on the wire."""

import struct
import time

import pytest
from gim_steps import connect_one
from playwright.sync_api import expect
from run_steps import distinct, run_through, signals

from rig.logs import archive, csv_log, xlsx_log, xlsx_table
from rig.sinus import IDLE, OVERRIDE, THROTTLE, Slr, Sls, sealed
from rig.site import PROJECT
from rig.waiting import wait_for

FIXTURES = PROJECT / "tests/fixtures"
#: In the status of an SLS. The top bit says that it is valid.
SIGNAL = slice(26, 28)
LINK = "voltage=42&idle=1000"
THRUST_STAND = (
    "\ufeffTime (s),ESC signal (µs),Torque (N·m),Thrust (kgf),Motor Optical Speed (RPM),\n"
    "7,1000,0,0,0,\n7,1200,0.011,0.08,900,\n7.304,1200,0.011,0.08,1900,\n"
    "7.304,1400,0.032,0.25,2000,\n7.61,1400,0.032,0.25,4000,\n"
).encode()
TRAJECTORY = b"time,pos,vel,torque\n0,30,0,0.4\n0.5,45,0.3,0.35\n1,60,0.4,0.2\n"


def steps(titles, times=("0", "0.3", "0.6")):
    first, second, third = times
    return f"{titles}\n{first},1200\n{second},1200\n{second},1400\n{third},1400\n".encode()


def connect_sls(desk, device=Sls):
    wire = desk.plug(device())
    desk.connect(f"device={device.__name__}&{LINK}")
    return wire


def targets(driver, command):
    frames = (bytes.fromhex(frame) for frame in driver.commands() if frame.startswith(command))
    return distinct(struct.unpack("<f", frame[1:5])[0] for frame in frames)


def run_again(desk, wire):
    """Returns the signals from Arm to the end of the run."""
    since = wire.mark()
    run_through(desk)
    wire.expect(IDLE, wire.mark())
    desk.press("Stop all")
    desk.expect_state("Stop confirmed")
    return signals(wire, since)


@pytest.mark.parametrize("device", [Sls, Slr])
def test_logs_and_odd_titles_open_at_once(desk, device):
    wire = connect_sls(desk, device)
    for content, says in (
        (THRUST_STAND, "Time counts from the first row, which has 7."),
        (steps("TIME (S),SIGNAL (\u039cS)"), "“SIGNAL (\u039cS)” sets Signal, in µs."),
        (steps("time\uff08s\uff09,signal\uff08µs\uff09"), "sets Signal, in µs."),
        (steps("Uhrzeit,Servosignal", ("23:59:59.8", "0:00:00.1", "0:00:00.4")), "which has 23:59:59.8."),
    ):
        desk.open_run(content)
        desk.expect_text(says)
        assert run_again(desk, wire) == [1000, 1200, 1400, 1000]
    wait_for(lambda: len(desk.page.workers) == 1, "the end of the reader")


def test_a_trajectory_asks_and_the_choice_is_remembered_shown_and_can_be_changed(desk):
    _, driver = connect_one(desk)
    desk.open_run(b"time,speed\n0,0\n1,10\n")
    desk.open_run(TRAJECTORY)
    expect(desk.page.get_by_role("group", name="First rows")).to_contain_text("0.35")
    expect(desk.button("Start run")).to_have_attribute("title", "Choose the file's columns first, or cancel.")
    desk.choose("Setpoint: pos")
    expect(desk.button("Use these columns")).to_be_disabled()
    desk.choose("°")
    expect(desk.page.get_by_role("img", name="Position (°) against Time (s)")).to_be_visible()
    desk.press("Use these columns")
    run_through(desk)
    sent = targets(driver, "95")[1:]
    assert sent == sorted(sent) and (sent[0], sent[-1]) == pytest.approx((0.5236, 1.0472), abs=0.1)
    assert targets(driver, "93") == []

    desk.press("Stop all", "Disconnect")
    desk.connect("device=gim")
    desk.open_run(TRAJECTORY.upper().replace(b",", b";"), "other.csv")
    desk.expect_text("As you chose before for these titles: “POS” sets Position, in °.")
    desk.press("Choose columns")
    desk.choose("Setpoint: VEL")
    desk.choose("rad/s")
    desk.press("Use these columns")
    driver.heard.clear()
    run_through(desk)
    assert max(targets(driver, "94")) == pytest.approx(3.82, abs=0.4)


def test_a_thrust_stands_torque_is_not_taken_for_a_gims_setpoint_and_cancel_keeps_the_run(desk):
    connect_one(desk)
    desk.open_run(b"time,speed\n0,0\n1,10\n", "before.csv")
    desk.open_run(THRUST_STAND)
    expect(desk.page.get_by_role("radio", name="Setpoint:", checked=True)).to_have_count(0)
    expect(desk.button("Use these columns")).to_be_disabled()
    desk.press("Cancel")
    expect(desk.page.get_by_role("img", name="Speed (rpm) against Time (s)")).to_be_visible()


def test_hidden_rows_and_a_log_of_two_wheels_are_asked_about(desk):
    _, driver = connect_one(desk)
    rows = [("time", "wheel", "speed"), (0, "L", 9), (0, "R", -9), (1, "L", 12), (1, "R", -12), (2, "L", 55)]
    desk.open_run(xlsx_table(rows, hidden=[6]), "wheels.xlsx")
    expect(desk.page.get_by_text("hidden or filtered out: 6.")).to_be_in_viewport()
    desk.choose("Leave them out")
    desk.expect_text("The column “wheel” sorts the rows into several series")
    expect(desk.button("Use these columns")).to_be_disabled()
    desk.choose("“L”")
    desk.press("Use these columns")
    desk.expect_text("Only the rows of “L” are used. Number of hidden rows left out: 1.")
    run_through(desk)
    sent = targets(driver, "94")
    assert min(sent) >= 0 and 11 < max(sent) <= 12


def drive_by_hand(desk, wire):
    desk.press("Arm")
    for width in 1200, 1500:
        time.sleep(0.4)
        desk.enter("Servo signal", str(width))
    wire.expect(THROTTLE)
    time.sleep(0.4)
    desk.press("Stop all")
    desk.expect_state("Stop confirmed")
    wait_for(lambda: b"confirmed" in desk.download("Export CSV"), "the stop in the recording")


def test_the_pages_own_export_opens_without_its_events(desk):
    wire = connect_sls(desk)

    def report_the_override(request, reply):
        if request.startswith(bytes.fromhex(OVERRIDE)):
            wire.device.status[SIGNAL] = request[5], request[6] | 0x80
        return [sealed(wire.device.status)]

    wire.device.tamper = report_the_override
    drive_by_hand(desk, wire)
    desk.open_run(desk.download("Export CSV"))
    desk.choose("Setpoint: signal (µs)")
    desk.press("Use these columns")
    desk.expect_text("Rows skipped for having no setpoint:")
    sent = run_again(desk, wire)
    # Between two readings the plan is a ramp, which may give one step on the way.
    assert [width for width in sent if width in (1000, 1200, 1500)] == [1000, 1200, 1500, 1000]
    assert len(sent) <= 10 and max(sent) == 1500


def test_a_stretch_of_a_replay_is_run_again_and_a_runs_setpoints_are_recorded(desk):
    wire = desk.plug(Sls())
    wire.device.status[SIGNAL] = bytes(2)
    desk.connect(f"device=sls&{LINK}")
    desk.press("Repeat as run")
    desk.expect_text("had no setpoint in the stretch")
    drive_by_hand(desk, wire)
    desk.press("Disconnect")
    desk.button("Replay").first.click()
    desk.press("Repeat as run")
    desk.expect_text("Close the replay to run it")
    desk.press("Close replay", "Connect")
    desk.tab("Test")
    desk.press("Use this run")
    desk.expect_text("brings it to rest and keeps it armed")
    assert run_again(desk, wire) == [1000, 1200, 1500, 1000]
    wait_for(lambda: b"Test run completed" in desk.download("Export CSV"), "the run in the recording")
    during = desk.download("Export CSV").decode().split("Test run started")[1]
    assert (
        during.index("Set 1200\xa0µs") < during.index("Set 1500\xa0µs") < during.index("Test run completed")
    )

    desk.open_run(b"a,b\n0,1000\n1,1100\n")
    expect(desk.button("Use these columns")).to_be_visible()
    desk.tab("Monitor")
    desk.press("Repeat as run")
    expect(desk.button("Start run")).to_be_in_viewport()
    assert run_again(desk, wire) == [1000, 1200, 1500, 1000]


@pytest.mark.main_job
@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_a_workbook_opens_and_asks_for_the_sheet_if_several_have_tables(desk, kind):
    wire = connect_sls(desk)
    desk.open_run((FIXTURES / f"run.{kind}").read_bytes(), f"run.{kind}")
    sent = run_again(desk, wire)
    # The plan jumps from 1200 to 1400, between two ramps. Where those are sampled is up to the clock.
    assert 1300 < max(sent) <= 1400 and sent[sent.index(max(sent)) - 1] <= 1200
    desk.open_run((FIXTURES / f"run-sheets.{kind}").read_bytes(), f"sheets.{kind}")
    desk.expect_text("Choose a sheet.")
    desk.choose("Timestamp")
    desk.press("Use these columns")
    desk.expect_text("Plan: 3 rows, 1.5 s")
    assert 1150 < max(run_again(desk, wire)) <= 1200
    wait_for(lambda: len(desk.page.workers) == 1, "the end of the reader")


def test_the_longest_log_runs_its_levels_and_obeys_the_throttle_limit(desk, tmp_path):
    wire = connect_sls(desk)
    desk.enter("Throttle limit", "20")
    (tmp_path / "log.csv").write_bytes(csv_log(200_000, seconds=2))
    desk.open_at("Open test run", tmp_path / "log.csv")
    desk.expect_text("Rows dropped that do not change the plan: 199992.")
    desk.press("Arm")
    desk.expect_text("Row 150002: the setpoint is out of range")
    expect(desk.button("Start run")).to_be_disabled()
    desk.press("Stop all")
    desk.enter("Throttle limit", "100")
    assert run_again(desk, wire) == [1000, 1100, 1200, 1300, 1000]


def test_oversized_files_are_refused_with_their_limit_and_the_page_goes_on(desk, tmp_path):
    desk.connect("device=sls&demo=1")
    cell = '<table:table-cell office:value="1" table:number-columns-repeated="16000"/>'
    row = f'<table:table-row table:number-rows-repeated="5000">{cell}</table:table-row>'
    repeats = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": f'<table:table table:name="A">{row}</table:table>',
    }
    for content, says in (
        (b"0,1000\n" * 3_000_000, "larger than 20 MB"),
        (b"time,signal\n" + b"0,1000\n" * 200_001, "more than 200000 rows"),
        (xlsx_log(10, padding=101 << 20), "unpacks to more than 100 MB"),
        (xlsx_log(12_000), "Plan: 8 rows"),
        (archive(repeats), "unpacks to more than 100 MB"),
    ):
        (tmp_path / "file").write_bytes(content)
        desk.open_at("Open test run", tmp_path / "file")
        desk.expect_text(says)


def test_a_reader_that_cannot_be_loaded_is_named(desk):
    desk.page.add_init_script(
        "if (navigator.serviceWorker) ServiceWorkerContainer.prototype.register = () => Promise.reject()"
    )
    desk.forget_site()
    desk.connect("device=sls&demo=1")
    desk.site.is_down = True
    late = b"time,signal\n5,1000\n6,1200\n"
    desk.open_run(late)
    desk.expect_text("could not be loaded. Check your network")
    desk.site.is_down = False
    desk.open_run(late)
    desk.expect_text("The motor rests until the first row, at 5 s.")
    desk.press("Start at the first row")
    desk.expect_text("Plan: 2 rows, 1 s")
