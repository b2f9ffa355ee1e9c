"""GIMs with a GDZ or an ODrive-style driver, from not knowing which it is to a recording."""

import json
import re
from pathlib import Path

import pytest
from gim_steps import card
from playwright.sync_api import expect

from rig.adapter import ODRIVE
from rig.geared import GdzRs485, SlcanBus, simulated
from rig.odrive_peer import OdrivePeer
from rig.waiting import wait_for

GDZ_BACKUP = Path(__file__).parent.parent / "fixtures/gdz-backup-v1.json"


def drive(desk, own):
    desk.drive("Target speed", "30", own)
    desk.expect_value("speed", 30, tolerance=1, within=own)


@pytest.mark.main_job
def test_a_gdz_is_detected_asks_for_its_gear_once_and_drives(desk):
    desk.plug(simulated("gdz"))
    desk.connect("")
    desk.expect_text("GDZ driver with the 0xAE protocol, firmware")
    expect(desk.button("Arm")).to_be_disabled()
    expect(desk.reading("speed")).to_contain_text("give the gear ratio")
    desk.enter("Gear ratio", "8o")
    expect(desk.button("Arm")).to_be_disabled()
    desk.enter("Gear ratio", "80")
    desk.expect_text("given as 80, but the driver has 8 stored")
    desk.gim_settings("Gear")
    desk.enter("Gear ratio", "8")
    expect(desk.page.get_by_text("but the driver has 8 stored")).to_have_count(0)
    drive(desk, card(desk, 1))
    desk.press("Stop all")
    desk.expect_state("Stop confirmed")

    desk.connect("device=gim")
    expect(desk.button("Arm")).to_be_enabled()
    expect(desk.page.get_by_text("What is the gear ratio?")).to_have_count(0)


def test_the_gear_ratio_is_measured_from_one_turn_and_only_offered_to_a_driver_without_a_number(desk):
    device = GdzRs485(serial_number=bytes(12))
    desk.plug(device)
    desk.connect("device=gim")
    desk.press("Measure by hand")
    expect(desk.button("Use it")).to_be_disabled()
    desk.expect_text("Turns counted: 0.00")
    device.counts -= round(9.9 * 16384)
    desk.press("Use 10")
    desk.expect_value("speed", 51.23)

    desk.connect("device=gim")
    desk.press("Use 10, as last time")
    desk.expect_value("speed", 51.23)


def test_a_gdz_is_backed_up_changed_and_restored(desk):
    desk.plug(simulated("gdz"))
    desk.connect("device=gdz&gear=8")
    desk.gim_settings("Backup")
    saved = desk.download("Save backup")
    assert json.loads(saved) | {"saved": ""} == json.loads(GDZ_BACKUP.read_text()) | {"saved": ""}
    desk.gim_settings("Configuration")
    desk.enter("Overvoltage threshold", "40,5")
    desk.press("Write changes", "Write permanently")
    desk.expect_text("written and verified: 1")

    desk.gim_settings("Backup")
    desk.field("Open backup").set_input_files(GDZ_BACKUP.with_name("gim-backup-v1.json"))
    desk.expect_text("This backup is of a GIM driver")
    desk.field("Open backup").set_input_files(GDZ_BACKUP)
    desk.expect_text(re.compile(r"40\.5\sV → 36\sV"))
    desk.press("Restore chosen", "Write permanently")
    desk.expect_text("The driver has every value of this backup")


@pytest.mark.main_job
def test_an_odrive_style_driver_is_heard_driven_and_times_out_without_us(desk):
    wire = desk.plug(simulated("odrive-slcan"))
    desk.connect("device=gim&via=slcan&bitrate=1000000")
    desk.expect_text("SteadyWin's ODrive-style driver, firmware 0.6.5")
    expect(card(desk, 2)).to_be_visible()
    desk.enter("Gear ratio", "8", card(desk, 1))
    drive(desk, card(desk, 1))
    desk.expect_text("So does a pulled cable, after 0.32 s")
    wire.cut = True
    desk.expect_text("Cut the power")
    wire.cut = False
    desk.expect_faults("CAN_BUS_FAILED")
    desk.expect_state("Stop confirmed")


def test_where_no_time_out_is_proven_the_card_says_that_the_motor_keeps_moving(desk):
    desk.plug(simulated("odrive-slcan", "timeout-reads-zero"))
    desk.connect("device=odrive&gear=8")
    expect(card(desk, 2)).to_be_visible()
    drive(desk, card(desk, 1))
    expect(card(desk, 1)).to_contain_text("keeps moving")


def test_a_genuine_odrive_is_named_and_cannot_be_tuned_or_serviced(desk):
    desk.plug(OdrivePeer())
    desk.connect("device=gim&via=slcan&gear=1")
    desk.expect_text("Genuine ODrive, firmware 0.6.10")
    desk.expect_value("voltage", 23.5)
    desk.gim_settings("Service")
    for order in "Calibrate", "Restart driver", "Change ID":
        expect(desk.button(order)).to_be_disabled()


def test_an_odrives_own_usb_port_gets_nothing(desk):
    wire = desk.plug(SlcanBus(), usb=ODRIVE)
    desk.visit("device=gim&via=slcan")
    desk.press("Connect")
    desk.expect_text("That is the driver's own USB port")
    assert not wire.arrivals and not wire.misheard


@pytest.mark.parametrize("family", ["gdz", "odrive"])
def test_a_demo_is_tuned_run_guarded_diagnosed_and_replayed(desk, family):
    desk.connect(f"device={family}&demo=1")
    if family == "odrive":
        expect(card(desk, 2)).to_be_visible()
    own = card(desk, 1)
    desk.open_run(b"time,speed\n0,0\n0.2,40\n1.5,40\n")
    desk.press("Arm", within=own)
    desk.enter("Position P", "25", own)
    desk.press("Start run", within=own)
    desk.expect_text("Test run completed.")

    if family == "odrive":
        # The second driver lacks its gear ratio, so a guard on its speed would trip at once.
        desk.unfold("New guard")
        desk.field("Only for the controller at address 1").check()
    desk.add_guard("Speed", "Maximum", "45")
    desk.enter("Target speed", "55", own)
    desk.expect_text("Guard tripped")
    desk.expect_state("Stop confirmed")
    desk.unfold("Demo: provoke a fault")
    desk.field("Battery runs flat").check()
    desk.tab("Support")
    wait_for(lambda: desk.findings() == ["flat-battery"], "the finding", 60)

    desk.press("Disconnect")
    desk.button("Replay").first.click()
    expect(desk.button("Close replay")).to_be_visible()
    desk.tab("Support")
    wait_for(lambda: desk.findings() == ["flat-battery"], "the finding in the replay")
