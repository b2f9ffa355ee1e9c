"""Transports, look-alikes and stops."""

import can
import pytest
from gim_steps import card, connect_one, drive, expect_commands, scan
from playwright.sync_api import expect

from rig.gim import AT_REST, PROBE, START, STOP_CONTROL, STOP_MOTOR, THIRTY_RPM, TRANSPORTS, Rs485, Slcan
from rig.simulated import Simulated
from rig.waiting import wait_for

CHATTER = [
    can.Message(arbitration_id=0x321, is_extended_id=False, data=bytes.fromhex("B4 14 00 00 00 00 C8 42")),
    can.Message(arbitration_id=0, is_extended_id=True, data=bytes.fromhex("B4 14 00 00 00 00 C8 42")),
    can.Message(arbitration_id=0x123, is_extended_id=False, is_remote_frame=True, dlc=8),
    can.Message(arbitration_id=0x7FF, is_extended_id=False, data=b"\xaa\x55"),
]


def drive_and_stop(desk, driver, driver_id=1):
    drive(desk, driver_id)
    desk.page.keyboard.press("Escape")
    desk.expect_state("Stop confirmed")
    expect_commands(driver, AT_REST, START, AT_REST, THIRTY_RPM, STOP_CONTROL, STOP_MOTOR)


@pytest.mark.main_job
@pytest.mark.parametrize(("echo", "own_id"), [(False, False), (True, False), (True, True)])
def test_rs485(desk, echo, own_id):
    wire = desk.plug(Rs485([42]))
    wire.echo, wire.device.replies_with_own_id = echo, own_id
    desk.connect("device=gim&id=42")
    desk.expect_value("voltage", 0.25)
    assert wire.frames()[0] == f"2A 00 08 22 {PROBE}"
    drive_and_stop(desk, wire.device.drivers[0], 42)


@pytest.mark.main_job
@pytest.mark.parametrize("via", ["slcan", "usbcan"])
@pytest.mark.parametrize("bitrate", [125_000, 1_000_000])
def test_can_with_python_can_as_the_peer_on_a_busy_bus(desk, via, bitrate):
    adapter = TRANSPORTS[via]([0x2AB], bitrate)
    adapter.chatter, adapter.timestamp, adapter.acknowledgement = CHATTER, b"EA5F", b"\a"
    adapter.drivers[0].put(0x13, 100)
    desk.plug(adapter, paced=False)
    desk.connect(f"device=gim&via={via}&bitrate={bitrate}&id=683")
    desk.expect_value("speed", 0)
    assert adapter.is_set_up()
    drive_and_stop(desk, adapter.drivers[0], 683)
    expect(desk.button("Scan the bus")).to_be_disabled()
    assert adapter.addressed == {0x2AB}


def test_a_type_1_frame_is_explained(desk):
    device = Rs485()
    device.answer = lambda _: [bytes.fromhex("00 01 00 01")]
    desk.plug(device)
    desk.connect("device=gim")
    desk.expect_text("rejects every request")


@pytest.mark.parametrize("via", TRANSPORTS)
def test_what_does_not_answer_the_probe_is_never_sent_anything_else(desk, via):
    bus = desk.plug(TRANSPORTS[via]()).device
    look_alike = bus.drivers[0]
    look_alike.tamper = lambda *_: bytes.fromhex("84 00 12 00 07 00 00 00")
    desk.connect(f"device=gim&via={via}")
    expect(card(desk, 1)).to_contain_text("No answer")
    expect(desk.button("Arm")).to_be_disabled()
    desk.press("Stop", "Stop all")
    desk.expect_text("No stop was sent")
    count = len(look_alike.heard)
    wait_for(lambda: len(look_alike.heard) > count, "another probe")
    desk.press("Disconnect")
    expect(desk.button("Connect")).to_be_visible()
    assert set(look_alike.heard) == {PROBE} and bus.addressed == {1}


def test_a_scan_runs_only_on_request_and_can_be_cancelled(desk):
    bus = desk.plug(Slcan([1, 5])).device
    desk.connect("device=gim&via=slcan")
    desk.expect_value("position", 1.25)
    assert bus.addressed == {1}
    desk.press("Scan the bus")
    desk.enter("Highest ID", "5000")
    expect(desk.button("Scan now")).to_be_disabled()
    desk.enter("Highest ID", "2000")
    desk.press("Scan now")
    expect(desk.page.get_by_role("progressbar")).to_be_visible()
    desk.expect_value("position", 1.25, within=card(desk, 5))
    desk.press("Cancel")
    expect(desk.page.get_by_role("progressbar")).to_have_count(0)
    assert max(bus.addressed) < 2000


@pytest.mark.main_job
@pytest.mark.parametrize("event", ["stop all", "reload", "close"])
def test_every_running_driver_gets_its_stop(desk, event):
    bus = desk.plug(Slcan([1, 2, 3])).device
    desk.connect("device=gim&via=slcan")
    scan(desk, 3)
    for driver_id, driver in enumerate(bus.drivers, 1):
        drive(desk, driver_id)
        expect_commands(driver, AT_REST, START, AT_REST, THIRTY_RPM)
    {
        "stop all": lambda: desk.press("Stop all"),
        "reload": desk.page.reload,
        "close": lambda: (desk.page.context.new_page(), desk.page.close(run_before_unload=True)),
    }[event]()
    for driver in bus.drivers:
        wait_for(lambda driver=driver: STOP_MOTOR in driver.commands(), "Stop Motor")
        assert driver.commands()[:2] == [STOP_CONTROL, STOP_MOTOR]


@pytest.mark.parametrize("cable", ["usb", "bus"])
def test_a_pulled_cable_says_to_cut_the_power(desk, cable):
    wire, _ = connect_one(desk)
    drive(desk)
    if cable == "usb":
        wire.unplug()
    else:
        wire.cut = wire.echo = True
    expect(desk.page.locator(".alarm")).to_contain_text("Cut the power!")
    expect(desk.page.locator(".alarm")).to_contain_text("may still be moving")
    expect(desk.reading("speed")).to_have_attribute("data-stale", "")


@pytest.mark.parametrize("via", TRANSPORTS)
@pytest.mark.parametrize("demo", [0, 1])
def test_the_simulator_turns_on_a_port_and_in_the_demo(desk, via, demo):
    model = {"rs485": "gim"}.get(via, f"gim-{via}")
    desk.plug(Simulated(model, TRANSPORTS[via]()), paced=False)
    desk.connect(f"device=gim&via={via}&demo={demo}")
    drive(desk)
    desk.expect_value("torque", 0.24, tolerance=0.03)
    desk.press("Stop all")
    desk.expect_value("speed", 0)
