"""The idle signal, the receiver and the direction of an SLS, as the page asks about and shows them."""

import pytest
from playwright.sync_api import expect

from rig.simulated import Simulated
from rig.sinus import IDLE, OVERRIDE, RELEASE, THROTTLE, Sls

AT_1500 = THROTTLE


def test_arm_asks_about_an_idle_signal_and_gives_it_up_when_it_drives_the_motor(desk):
    wire = desk.plug(Simulated("sls", Sls(), "reversing"))
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.expect_value("signal", 1500)
    desk.button("Arm").dblclick()
    desk.expect_text("standing at 1500 µs, so an idle signal of 1000 µs is probably throttle")
    assert not wire.matching(OVERRIDE)

    desk.press("Arm anyway")
    desk.expect_text("1000 µs drove the motor. Motorbench went back to 1500 µs")
    expect(desk.field("Idle signal")).to_have_value("1500")
    desk.page.keyboard.press("Escape")
    assert wire.next_frames() == {AT_1500}

    desk.expect_value("speed", 0)
    desk.enter("Idle signal", "1050")
    desk.expect_text("still held with 1500 µs")
    assert wire.next_frames() == {AT_1500}


def test_a_corrected_idle_signal_is_sent_once_its_entry_is_finished(desk):
    wire = desk.plug(Sls())
    desk.connect("device=sls&voltage=42&idle=1500")
    desk.press("Arm")
    desk.expect_text("The idle signal is probably wrong")
    expect(desk.page.locator(".drive-card")).to_contain_text("this page cannot stop it")
    desk.press("Stop")
    for width, frame, key in ("1000", IDLE, "Enter"), ("1500", AT_1500, "Tab"):
        before = wire.next_frames()
        desk.field("Idle signal").fill(width)
        assert wire.next_frames() == before
        since = wire.mark()
        desk.field("Idle signal").press(key)
        wire.expect(frame, since)


@pytest.mark.parametrize(
    ("button", "answer"), [("Release to receiver", "Release"), ("Disconnect", "Disconnect")]
)
def test_handing_back_asks_first_if_the_receiver_gives_throttle(desk, button, answer):
    wire = desk.plug(Sls())
    wire.device.put(26, "C2 86")
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.expect_value("signal", 1730)
    desk.drive("Servo signal", "1500")
    wire.expect(THROTTLE)
    since = wire.mark()
    desk.button(button).dblclick()
    desk.expect_text("giving throttle, with 1730 µs")
    wire.expect(IDLE, since)
    assert wire.next_frames() == {IDLE}
    desk.press(f"{answer} anyway")
    if answer == "Release":
        wire.expect(RELEASE)
    else:
        expect(desk.button("Connect")).to_be_visible()


def test_a_stretch_is_repeated_only_in_its_own_direction(desk):
    desk.connect("demo=1&device=sls&voltage=42")
    desk.choose("Control panel")
    desk.press("Arm", "Reverse")
    desk.enter("Speed setpoint", "500")
    desk.press("Start", "More")
    expect(desk.page.locator(".drive-card")).to_contain_text("Reverse is on")
    desk.expect_value("speed", -500, tolerance=30)
    # The run that repeats this has to stay at that speed for long enough to be seen there.
    desk.page.wait_for_timeout(2000)
    desk.press("Halt")
    desk.expect_value("speed", 0, tolerance=1)
    desk.press("More", "Reverse", "Stop", "Repeat as run", "Arm")
    desk.expect_text("This run goes in reverse")
    expect(desk.button("Start run")).to_be_disabled()

    desk.press("Reverse", "Start run")
    desk.expect_value("speed", -500, tolerance=100)
    desk.press("End run")
    desk.open_run(b"time,speed\n0,0\n1,500\n")
    desk.press("Start run")
    expect(desk.page.get_by_role("alertdialog")).to_contain_text("The direction is set to Reverse")
