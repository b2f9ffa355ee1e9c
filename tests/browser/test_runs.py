import csv
import io
import re
import struct

import pytest
from gim_steps import card, connect_one, expect_commands, scan
from playwright.sync_api import expect
from run_steps import distinct, overrides, run_through

from rig import gim, spc2200
from rig.canvas import painted_columns
from rig.sinus import IDLE, PANEL, THROTTLE, Slr, Sls
from rig.waiting import wait_for

SIGNAL_1200 = "21 07 53 01 AA B0 04 DA"
JUMPS = b"time,signal\n0,1200\n0.6,1200\n0.6,1500\n1.2,1500\n"
LONG = b"time,signal\n0,1500\n600,1500\n"


def start_long_run(desk):
    wire = desk.plug(Sls())
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.open_run(LONG)
    desk.press("Arm", "Start run", "Start anyway")
    wire.expect(THROTTLE)
    return wire


def results(desk):
    return list(csv.DictReader(io.StringIO(desk.download("Export results").decode("utf-8-sig"))))


@pytest.mark.main_job
@pytest.mark.parametrize("device", [Sls, Slr])
def test_a_servo_run_sends_its_levels_in_order_and_ends_at_idle(desk, device):
    wire = desk.plug(device())
    desk.connect(f"device={device.__name__}&voltage=42&idle=1000")
    desk.open_run(JUMPS)
    desk.unfold_run()
    desk.enter("Skip at each level", "0,2")
    expect(desk.button("Start run")).to_be_disabled()
    assert overrides(wire) == []
    run_through(desk)
    wire.expect(IDLE, wire.mark())
    assert overrides(wire) == [IDLE, SIGNAL_1200, THROTTLE, IDLE]
    speed = "6000" if device is Sls else "4321"
    rows = [(row["status"], row["setpoint (µs)"], row["speed mean (rpm)"]) for row in results(desk)]
    assert rows == [("complete", "1200", speed), ("complete", "1500", speed)]


def test_a_speed_run_arms_the_control_panel(desk):
    wire = desk.plug(Sls())
    wire.device.put(8, "00 00")
    desk.connect("device=sls&voltage=42")
    desk.open_run("Zeit (ms);Speed\n0;9000,0\n500;9000,0".encode("utf-16"))
    run_through(desk)
    wire.expect(PANEL, wire.mark())
    switches_and_speed = distinct(arrival.frame[5:8].hex(" ") for arrival in wire.matching(PANEL))
    assert switches_and_speed == ["00 00 00", "02 ff 03", "00 00 00"]


@pytest.mark.main_job
def test_a_ramp_on_an_spc2200_climbs_and_ends_at_step_0(desk):
    wire = desk.plug(spc2200.Spc2200Bus())
    desk.connect("device=spc2200")
    desk.open_run(b"time\tstep\n0\t0\n1\t50\n1.5\t50\n")
    run_through(desk)
    wire.expect(spc2200.AT_REST, wire.mark())
    *climb, last = distinct(arrival.frame[8] for arrival in wire.matching("E6 03"))
    assert climb == sorted(climb) and len(climb) > 5 and (climb[0], climb[-1], last) == (0, 100, 0)
    assert wire.matching(spc2200.HALF)


@pytest.mark.main_job
def test_a_gim_speed_run_ends_with_stop_control(desk):
    _, driver = connect_one(desk)
    desk.open_run(b"time,speed\n0,30\n0.5,30\n0.5,-15\n1,-15\n")
    run_through(desk)
    targets = ["94 00 00 F0 41 00 00 00", "94 00 00 70 C1 00 00 00"]
    expect_commands(driver, gim.AT_REST, gim.START, gim.AT_REST, *targets, gim.STOP_CONTROL, gim.AT_REST)


@pytest.mark.parametrize(
    ("column", "command", "values"), [("position", "95", [1.5, 1]), ("torque", "93", [0.5, 0.25, 0])]
)
def test_a_gim_run_arms_in_its_own_mode(desk, column, command, values):
    _, driver = connect_one(desk)
    desk.open_run("time,{0}\n0,{1}\n0.5,{1}\n0.5,{2}\n1,{2}\n".format(column, *values).encode())
    run_through(desk)
    sent = [bytes.fromhex(frame) for frame in driver.commands() if frame.startswith(command)]
    assert [struct.unpack("<f", frame[1:5])[0] for frame in sent][-len(values) :] == values


def test_stop_all_ends_a_run_for_good_and_keeps_its_results(desk):
    wire = start_long_run(desk)
    expect(desk.page.locator(".results .sheet")).to_contain_text("6000.0")
    desk.page.keyboard.press("Escape")
    desk.expect_text("Test run interrupted by a stop.")
    desk.press("Arm")
    desk.expect_state("Armed")
    assert wire.next_frames() == {IDLE}
    assert [(row["status"], row["speed mean (rpm)"]) for row in results(desk)] == [("partial", "6000")]


def test_a_switch_off_fault_stops_a_run(desk):
    wire = start_long_run(desk)
    wire.device.put(10, "80")
    desk.expect_text("Test run interrupted by a fault: Overheated (SO_T).")
    assert wire.next_frames() == {IDLE}


def test_a_bad_file_is_named_and_nothing_can_start(desk):
    wire = desk.plug(Sls())
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.open_run(b"time,signal\n0,1000\n1,2300\n")
    desk.expect_text("Row 3: the setpoint is out of range. Use 800 to 2200")
    desk.open_run(JUMPS)
    desk.open_run(b"time,signal\n2,1000\n1,<b>", "<i>.csv")
    desk.expect_text("<i>.csv was not opened. Row 3: “<b>” is no number")
    desk.press("Arm")
    desk.expect_state("Armed")
    expect(desk.button("Start run")).to_be_disabled()
    desk.press("Keep the previous run")
    expect(desk.button("Start run")).to_be_enabled()
    assert overrides(wire) == [IDLE]


def test_a_template_is_edited_kept_saved_and_compared(desk):
    desk.connect("device=gim&demo=1")
    card = desk.page.locator(".runs")
    desk.tab("Test")
    desk.field("Jump", card).check()
    desk.enter("Time per level", "1")
    desk.press("Make run")
    desk.unfold_run()
    desk.enter("Time", "3", card.get_by_role("group", name="Row 4"))
    desk.field("Name of the run").fill("Tuning")
    desk.press("Keep run")
    assert desk.download("Save run") == b"\xef\xbb\xbftime (s),speed (rpm)\r\n0,0\r\n1,0\r\n1,20\r\n3,20\r\n"

    desk.connect("device=gim&demo=1")
    desk.tab("Test")
    desk.unfold("Kept runs")
    desk.press("Load", "Arm")
    for number in 1, 2:
        desk.press("Start run")
        expect(desk.field(f"{number}. Tuning")).to_be_checked()
    steps = desk.page.get_by_role("group", name="Response to each jump").locator("tr")
    expect(steps).to_have_count(3)
    rises = [float(steps.nth(row).locator("td").nth(1).inner_text().split()[0]) for row in (1, 2)]
    assert all(0 < rise < 1 for rise in rises)
    desk.unfold("Choose the axes")
    desk.field("Motor current Iq", desk.page.get_by_role("group", name="Vertical axis")).check()
    desk.field("Speed", desk.page.get_by_role("group", name="Horizontal axis")).check()
    figure = desk.page.get_by_role("img", name="Motor current Iq (A) against Speed (rpm)")
    wait_for(
        lambda: all(painted_columns(figure, trace) for trace in ("trace-0", "trace-1")), "dots of both runs"
    )
    expect(desk.page.locator(".results .legend .dot")).to_have_count(2)


@pytest.mark.main_job
def test_a_remembered_guard_stops_manual_driving_and_is_recorded(desk):
    wire = desk.plug(Sls())
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.add_guard("Speed", "Maximum", "7000")
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.drive("Servo signal", "1500")
    wire.expect(THROTTLE)
    told = []

    def overspeed(request, reply):
        told.append(wire.mark())
        return [reply]

    wire.device.put(8, "00 20")
    wire.device.tamper = overspeed
    expect(desk.page.locator(".messages .trip")).to_contain_text(
        "Guard tripped: Speed was 9000.5 rpm, above 7000 rpm."
    )
    desk.expect_state("Stop confirmed")
    assert set(wire.frames(told[0])) == {IDLE}
    # The recorder hands its chunks to the page every 200 ms.
    wait_for(lambda: b"Guard tripped: Speed was 9000.5" in desk.download("Export CSV"), "the trip in the CSV")


def test_one_event_makes_one_message(desk):
    desk.connect("demo=1")
    first, second = desk.page.locator(".port").first, desk.add_demo("GIM")
    desk.add_guard("Speed", "Maximum", "20")
    desk.field("Open test run").last.set_input_files(
        {"name": "run.csv", "mimeType": "", "buffer": b"time,speed\n0,0\n0.5,0\n1,50\n9,50\n"}
    )
    warnings = desk.page.locator(".note:is(.warning, .danger)")

    def arm_both():
        for port in first, second:
            desk.button("Arm", port).dblclick()
        expect(desk.page.locator(".drive-card.armed")).to_have_count(2)

    arm_both()
    desk.button("Start run").dblclick()
    desk.expect_state("Stop confirmed")
    expect(warnings).to_have_text([re.compile("Guard tripped: .* All motors were disarmed")])
    desk.press("Close", within=warnings)
    expect(warnings).to_have_count(0)

    arm_both()
    desk.block_page(2.5)
    desk.expect_state("Stop confirmed")
    expect(warnings).to_have_text([re.compile("SLS.*GIM.*Stopped because the page did not respond")])


def test_a_guards_stop_is_still_explained_when_its_port_is_gone(desk):
    desk.connect("demo=1")
    desk.add_guard("Speed", "Maximum", "5000")
    first, second = desk.page.locator(".port").first, desk.add_demo("GIM")
    desk.press("Arm", within=second)
    desk.expect_state("Armed")
    desk.press("Disconnect", within=first)
    desk.expect_text("Stopped by a guard")


@pytest.mark.parametrize(("idle", "first"), [(1500, 1000), (1000, 1500)])
def test_a_run_that_starts_far_from_idle_asks_first(desk, idle, first):
    wire = desk.plug(Sls())
    wire.device.stand_at(idle)
    desk.connect(f"device=sls&voltage=42&idle={idle}")
    desk.open_run(f"time,signal\n0,{first}\n9,{first}\n".encode())
    desk.press("Arm")
    desk.button("Start run").dblclick()
    question = desk.page.get_by_role("alertdialog", name="Start run")
    expect(question).to_contain_text(f"starts at {first} µs, but the idle signal is {idle} µs")
    desk.press("Cancel")
    assert len(wire.next_frames()) == len(overrides(wire)) == 1
    desk.press("Start run", "Start anyway")
    wait_for(lambda: len(overrides(wire)) == 2, "the run")


def test_other_runs_start_at_once_with_a_note(desk):
    desk.plug(Sls())
    desk.connect("device=sls&voltage=42&idle=1500")
    notes = desk.page.locator(".runs .note.warning")
    desk.open_run(b"time,signal\n0,1500\n0.5,1900\n")
    expect(desk.button("Start run")).to_be_visible()
    expect(notes).to_have_count(0)
    desk.open_run(b"time,signal\n0,1800\n0.5,1400\n")
    expect(notes).to_contain_text("away from rest: at 1800 µs, while idle is 1500 µs")
    expect(notes).to_contain_text("to 1400 µs. In a reversing set-up that is reverse")
    run_through(desk)


def test_the_run_follows_the_templates_fields_or_is_held_back(desk):
    wire = desk.plug(Sls())
    desk.connect("device=sls&voltage=42&idle=1000")
    card = desk.page.locator(".runs")
    desk.tab("Test")
    desk.field("Jump", card).check()
    desk.enter("Time per level", "0.3")
    desk.enter("To", "1500")
    desk.press("Make run", "Arm")
    desk.field("To").fill("")
    expect(desk.button("Start run")).to_be_disabled()
    desk.field("To").fill("1200")
    desk.press("Start run")
    desk.expect_text("Test run completed.")
    assert set(overrides(wire)) == {IDLE, SIGNAL_1200}

    desk.unfold_run()
    last_row = card.get_by_role("group", name="Row 4")
    desk.enter("Setpoint", "fast", last_row)
    expect(desk.button("Start run")).to_be_disabled()
    desk.enter("Setpoint", "1100", last_row)
    expect(desk.button("Start run")).to_be_enabled()
    # The template must not overwrite the edit unasked, and must not be mistaken for the plan.
    desk.field("To").fill("1300")
    desk.expect_text("no longer match this plan")
    expect(desk.button("Start run")).to_be_disabled()
    desk.press("Make run")
    expect(desk.field("Setpoint", last_row)).to_have_value("1300")
    desk.press("Bring it back")
    expect(desk.field("Setpoint", last_row)).to_have_value("1100")


def test_removing_a_guard_from_an_armed_motor_asks_first(desk):
    start_long_run(desk)
    desk.add_guard("Speed", "Maximum", "7000")
    desk.press("Remove")
    desk.expect_text("runs on without this guard")
    desk.press("Remove guard")
    desk.expect_text("No guard is set.")


def test_the_table_shows_every_row_of_the_run(desk):
    desk.connect("device=sls&demo=1")
    desk.open_run(b"time,signal\n0,1000\n1,1200\n")
    desk.unfold_run()
    rows = desk.page.locator(".rows > .row")
    expect(rows).to_have_count(2)
    desk.press("Add row", within=rows.first)
    expect(rows).to_have_count(3)
    expect(desk.field("Setpoint", rows.last)).to_have_value("1200")
    desk.open_run(JUMPS)
    expect(rows).to_have_count(4)
    desk.press("Remove", within=rows.first)
    expect(rows).to_have_count(3)


def test_each_driver_on_a_bus_has_its_own_plan_and_keeps_its_mode(desk):
    wire = desk.plug(gim.Rs485([1, 2]))
    desk.connect("device=gim")
    scan(desk, 2)
    desk.open_run(b"time,torque\n0,0.25\n0.3,0.25\n", "First.csv")
    desk.show_device("GIM 2")
    desk.expect_text("Press Make run")
    expect(desk.field("Target speed", card(desk, 2))).to_be_visible()
    desk.open_run(b"time,speed\n0,30\n0.3,30\n", "Second.csv")
    expect(desk.field("Target torque", card(desk, 1))).to_be_visible()
    for number, name in (2, "1. Second"), (1, "2. First"):
        desk.show_device(f"GIM {number}")
        desk.press("Arm", "Start run", within=card(desk, number))
        expect(desk.field(name)).to_be_visible()
    first, second = ({command[:14] for command in driver.commands()} for driver in wire.device.drivers)
    torque, speed = "93 00 00 80 3E", "94 00 00 F0 41"
    assert (first & {torque, speed}, second & {torque, speed}) == ({torque}, {speed})
