"""GIMs and adapters as their owners report them."""

import re
import time

import can
import pytest
from gim_steps import connect_one
from playwright.sync_api import expect

from rig.gim import PROBE, Rs485, Slcan, UsbCan
from rig.simulated import Simulated


def test_a_usb_can_a_is_set_up_at_the_rate_in_the_link_and_finds_a_late_driver(desk):
    adapter = UsbCan(ids=[])
    adapter.baud_rate = 1_228_800
    wire = desk.plug(adapter)
    desk.visit("via=usbcan&baud=1228800")
    expect(desk.field("Adapter's serial rate")).to_have_value("1228800")
    desk.press("Copy link")
    desk.expect_text("&baud=1228800")
    desk.press("Connect")
    desk.expect_text("Nothing comes back over CAN")
    desk.expect_text("it is a GDK, is set to MIT mode")
    searched = adapter.setup
    time.sleep(2)
    adapter.drivers = Rs485().drivers
    desk.expect_value("position", 1.25)
    assert adapter.is_set_up() and adapter.setup == searched
    assert wire.arrivals[1].at - wire.arrivals[0].at >= 0.1


@pytest.mark.parametrize(
    ("frame", "words"),
    [
        ({"arbitration_id": 0, "data": bytes(6), "is_extended_id": False}, "MIT protocol are heard"),
        ({"arbitration_id": 0x02000100, "data": bytes(8), "is_extended_id": True}, "29-bit CAN frames"),
    ],
)
def test_another_protocol_is_named_and_gets_nothing_but_the_probe(desk, frame, words):
    adapter = Slcan(ids=[])
    adapter.chatter = [can.Message(**frame)]
    wire = desk.plug(adapter)
    desk.connect("via=slcan&id=2")
    desk.expect_text(words)
    desk.press("Stop all")
    desk.page.wait_for_timeout(1000)
    expect(desk.page.get_by_text("Nothing comes back")).to_have_count(0)
    sent = {arrival.frame for arrival in wire.arrivals if arrival.frame.startswith(b"t")}
    assert sent <= {b"t1021A0\r", b"t0028" + PROBE.replace(" ", "").encode() + b"\r"}
    desk.page.get_by_role("link", name="More help").click()
    expect(desk.page.get_by_role("heading", name="The GIM speaks another protocol")).to_be_in_viewport()


def test_old_firmware_is_named_and_only_read(desk):
    desk.plug(Simulated("gim-slcan", Slcan(), "old-firmware"))
    desk.connect("via=slcan")
    desk.expect_text("like firmware of protocol revision 1.8")
    desk.press("Arm")
    desk.expect_text("Nothing was sent: firmware of revision 1.8")
    desk.expect_state("Watching")


def test_a_short_restart_disarms(desk):
    wire = desk.plug(Simulated("gim", Rs485()))
    desk.connect("device=gim&id=2")
    desk.drive("Target speed", "30")
    desk.expect_value("speed", 30, tolerance=0.5)
    wire.device.provoke("power-loss")
    time.sleep(0.2)
    wire.device.provoke("power-loss", False)
    desk.expect_state("Stop confirmed")
    # On a busy machine the gap can grow into a lost link.
    expect(desk.page.locator(".events")).to_contain_text(re.compile("have restarted|link was interrupted"))


def test_a_run_whose_shaft_is_blocked_ends_and_says_why(desk):
    desk.connect("device=gim&demo=1")
    desk.open_run(b"time,position\n0,0.5\n3,3.5\n")
    desk.field("Shaft is blocked").check()
    desk.press("Arm", "Start run")
    desk.expect_text("the shaft did not follow. It was at 28.6 °")
    desk.expect_state("Stop confirmed")


def test_a_gim_that_turns_on_after_stop_all_raises_the_alarm_whoever_started_it(desk):
    _, driver = connect_one(desk)
    driver.indicators[0x14] = 40

    def run_on(_, reply):
        driver.indicators[0x14] = 40
        return reply

    driver.tamper = run_on
    desk.expect_value("speed", 40)
    desk.press("Stop all")
    desk.expect_text("the motor is not slowing down")
    desk.expect_state("Stop not confirmed")
    expect(desk.page.get_by_text("Stop confirmed")).to_have_count(0)
