import json
from pathlib import Path

import pytest
from playwright.sync_api import expect
from scanning import scan_until_found

from rig.simulated import Simulated
from rig.spc2200 import AT_REST, EMERGENCY_STOP, HALF, SETUP, STATUS, STOP, SYNCHRONISE, Spc2200Bus

LINK = "device=spc2200"
KEY = "motorbench.spc2200"
FIXTURE = Path(__file__).parent.parent / "fixtures/stored-spc2200-v1.json"


@pytest.fixture
def wire(desk):
    return desk.plug(Spc2200Bus())


def card(desk, address):
    return desk.page.get_by_role("region", name=f"Address {address}", exact=True)


def drive(desk, address=0):
    desk.press("Arm", within=card(desk, address))
    desk.enter("Speed step", "50", within=card(desk, address))
    desk.expect_value("step", 50, within=card(desk, address))


def scan(desk, count):
    scan_until_found(desk, lambda: desk.press("Scan the bus"), "Controllers that answer:", count)


@pytest.mark.main_job
def test_status_and_faults_at_the_address_in_the_link(desk):
    wire = desk.plug(Spc2200Bus([3]))
    wire.device.data[3][0:4] = 101, 75, 1, 0b1101
    desk.connect(f"{LINK}&id=3")
    for name, value in {"step": 37.5, "step-set": 50.5, "temperature": 37}.items():
        desk.expect_value(name, value)
    expect(desk.field("Left")).to_be_checked()
    desk.expect_faults("Imax", "TmaxError")
    desk.expect_text("Fan running")
    desk.tab("Settings")
    expect(desk.page.locator(".figures").filter(has_text="Device type").locator("dd")).to_have_text(
        ["22", "13", "42"]
    )
    assert wire.changes() == ["E9 00 00 00 00 00 00 00 00 00 69"]


def test_a_short_circuit_is_latched_and_disarms(desk, wire):
    desk.connect(LINK)
    drive(desk)
    wire.device.data[0][3] = 2
    desk.expect_state("Stop confirmed")
    assert wire.next_frames() == {STATUS}
    desk.expect_faults("ImaxError")
    desk.press("Clear faults")
    desk.expect_faults()


@pytest.mark.main_job
@pytest.mark.parametrize(("echo", "delay"), [(False, 0), (True, 0.02)])
def test_driving_and_stop_all(desk, wire, echo, delay):
    wire.echo, wire.device.delay = echo, delay
    desk.connect(LINK)
    desk.expect_text("Max. 4.0 V")
    drive(desk)
    desk.expect_value("temperature", 37)
    desk.page.keyboard.press("Escape")
    desk.expect_state("Stop confirmed")
    wire.next_frames(3)
    assert wire.changes() == [STATUS, SETUP, AT_REST, HALF, EMERGENCY_STOP, STOP, STATUS]
    assert len(wire.matching(EMERGENCY_STOP)) == 3


def test_an_echo_alone_is_no_controller(desk):
    desk.plug(Spc2200Bus([])).echo = True
    desk.connect(LINK)
    desk.expect_text("Only our own bytes come back")
    expect(desk.page.locator("[data-value]")).to_have_count(0)
    expect(desk.button("Arm")).to_be_disabled()


@pytest.mark.main_job
def test_every_value_reaches_the_wire_in_its_unit(desk, wire):
    desk.connect(LINK)
    desk.tab("Settings")
    desk.expect_text("Setup values cannot be read back")
    desk.enter("Maximum voltage", "14,1")
    desk.expect_text("use 2.0 to 14.0")
    for name, value in {
        "Short-circuit time": "2,5 s",
        "Command time-out": "20",
        "Fan temperature": "35 °C",
        "Reply delay": "7 ms",
        "Maximum voltage": "12 V",
        "Pulse voltage": "9.5",
        "Lower pulse frequency": "16 Hz",
        "Upper pulse frequency": "80",
        "Acceleration time": "10",
        "Braking time": "200",
    }.items():
        desk.enter(name, value)
    desk.enter("Lower pulse frequency", "81")
    desk.expect_text("use 16 to 80")
    desk.enter("Lower pulse frequency", "16")
    desk.press("Write Setup", "Write now")
    wire.expect("E6 01 19 C8 55 07 00 00 00 00 24")
    desk.expect_text("has acknowledged these values")
    desk.press("Arm")
    expect(desk.field("Command time-out")).to_be_disabled()
    desk.field("Left").check()
    desk.enter("Speed step", "99.5")
    wire.expect("E6 03 78 5F 10 50 0A C8 C7 01 3A")
    expect(desk.field("Right")).to_be_disabled()
    desk.enter("Maximum voltage", "6")
    wire.expect("E6 03 3C 5F")
    desk.press("Synchronise", "Stop")
    wire.expect(SYNCHRONISE)
    wire.expect(STOP)
    assert not wire.matching(EMERGENCY_STOP)


def test_a_timeout_that_the_bus_cannot_meet_is_refused(desk, wire):
    desk.connect(LINK)
    desk.tab("Settings")
    desk.enter("Command time-out", "0.1")
    desk.press("Arm")
    desk.expect_text("Raise it to at least 0.2 s")
    wire.next_frames()
    assert wire.changes() == [STATUS]


def test_the_others_drive_on_when_some_fall_silent_and_stop_all_reaches_all(desk):
    addresses = 0, 2, 9, 15
    wire = desk.plug(Spc2200Bus(addresses))
    desk.connect(LINK)
    scan(desk, 4)
    assert {frame[3:5] for frame in wire.frames()} == {"00"}
    for address in addresses:
        drive(desk, address)
    lost = {address: wire.device.data.pop(address) for address in (2, 9)}
    desk.expect_text("SPC2200 2, SPC2200 9 has not confirmed the stop")
    expect(desk.reading("step", card(desk, 9))).to_have_attribute("data-stale", "")
    expect(desk.page.locator(".drive-state").get_by_text("Armed")).to_have_count(2)
    wire.device.data.update(lost)
    desk.press("Stop all")
    expect(desk.page.locator(".drive-state").get_by_text("Stop confirmed")).to_have_count(4)
    assert {data[1] for data in wire.device.data.values()} == {0}


def test_a_scan_shows_progress_and_a_silent_controller_is_marked(desk):
    wire = desk.plug(Spc2200Bus([4, 15]))
    desk.at_progress_bar("window.sawProgress = true")
    desk.connect(LINK)
    desk.press("Scan the bus")
    desk.expect_true("window.sawProgress")
    desk.expect_text("Controllers that answer: 2.")
    expect(desk.page.locator(".chip strong")).to_have_text(["SPC2200 4", "SPC2200 15"])
    del wire.device.data[4]
    expect(card(desk, 4)).to_contain_text("No answer")
    desk.show_device("SPC2200 4")
    desk.tab("Settings")
    desk.press("Remove")
    expect(desk.page.locator(".chip strong")).to_have_text(["SPC2200 15"])


def test_a_reload_leaves_time_for_the_whole_emergency_stop(desk, wire):
    desk.connect(LINK)
    drive(desk)
    desk.page.reload()
    wire.expect(EMERGENCY_STOP, count=3)
    wire.expect(STOP)
    assert wire.changes()[3:6] == [HALF, EMERGENCY_STOP, STOP]


def test_names_and_kept_values_survive_a_reload(desk, wire):
    name = "<b>Köf</b> & =1+1"
    desk.connect(LINK)
    desk.tab("Settings")
    desk.enter("Name", name)
    desk.enter("Maximum voltage", "9")
    desk.enter("Fan temperature", "55")
    desk.enter("Locomotive or section", name)
    desk.connect(LINK)
    desk.tab("Settings")
    expect(desk.field("Name")).to_have_value(name)
    expect(desk.field("Maximum voltage")).to_have_value("4.0")
    desk.press("Load", within=desk.page.get_by_role("listitem").filter(has_text=name))
    desk.press("Arm")
    wire.expect("E6 01 05 0A 69 00")
    wire.expect("E6 03 5A 00")
    desk.press("Delete", "Delete now")
    expect(desk.button("Load")).to_have_count(0)


def test_stored_values_open_and_unreadable_ones_are_never_lost(desk, wire):
    def connect_with(text):
        desk.page.evaluate("([key, text]) => localStorage.setItem(key, text)", [KEY, text])
        desk.connect(LINK)
        desk.tab("Settings")

    connect_with(FIXTURE.read_text())
    expect(desk.field("Name")).to_have_value("Main line")
    desk.press("Load")
    desk.expect_text("Max. 12.0 V, pulses 9.5 V")

    newer = json.dumps({"version": 2, "data": []})
    for text, message, kept_at in [
        (newer, "A newer version", KEY),
        ("{", "cannot be read", f"{KEY}.damaged"),
    ]:
        connect_with(text)
        desk.expect_text(message)
        desk.enter("Name", "Yard")
        desk.expect_text("Yard (0)")
        assert desk.page.evaluate("key => localStorage.getItem(key)", kept_at) == text


@pytest.mark.parametrize("demo", [0, 1])
def test_the_simulator_drives_on_a_port_and_in_the_demo(desk, demo):
    desk.plug(Simulated("spc2200", like=Spc2200Bus()), paced=False)
    desk.connect(f"{LINK}&demo={demo}")
    scan(desk, 3)
    drive(desk, 5)
    desk.press("Stop all")
    desk.expect_value("step", 0, within=card(desk, 5))
