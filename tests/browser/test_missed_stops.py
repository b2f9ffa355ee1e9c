"""Stops that a second port, a stalled adapter or the browser could swallow."""

import time

import pytest
from playwright.sync_api import expect
from sls_steps import drive_sls

from rig import spc2200
from rig.sinus import IDLE, THROTTLE, Slr, Sls
from rig.waiting import wait_for

WAS_DISCARDED = "Object.defineProperty(document, 'wasDiscarded', { value: true })"
# Emptying the port takes longer than the 5 ms between two of an SPC2200's emergency stops.
ABORT_SLOWLY = """() => {
    const prototype = WritableStreamDefaultWriter.prototype, abort = prototype.abort;
    prototype.abort = function () {
        return abort.call(this).then(() => new Promise((resolve) => setTimeout(resolve, 20)));
    };
}"""


@pytest.mark.parametrize("mishap", ["overspeed", "unplugged"])
def test_a_guard_on_a_watched_machine_stops_the_one_that_drives_it(desk, mishap):
    load = desk.plug(Slr())
    desk.connect("device=slr&idle=1000")
    desk.add_guard("Speed", "Maximum", "5000")
    motor = desk.plug(Sls(), 1)
    motor.device.put(8, "00 00")
    desk.drive("Servo signal", "1500", desk.add_port("SLS"))
    motor.expect(THROTTLE)
    since = motor.mark()
    if mishap == "overspeed":
        load.device.put(30, "45 BB 80 00")
    else:
        load.unplug()
    motor.expect(IDLE, since)
    expect(desk.page.locator(".messages .note", has_text="guard")).to_contain_text("Guard tripped")
    assert motor.next_frames() == {IDLE}


def test_an_spc2200_gets_the_emergency_stop_that_it_missed_while_unplugged(desk):
    wire = desk.plug(spc2200.Spc2200Bus())
    desk.connect("device=spc2200")
    desk.drive("Speed step", "50")
    wire.expect(spc2200.HALF)
    wire.unplug()
    desk.expect_text("Cut the power!")
    desk.press("Stop all")
    back = desk.plug(wire.device)
    desk.expect_state("Stop confirmed")
    assert back.frames()[:3] == [spc2200.EMERGENCY_STOP] * 3


def test_emergency_stops_that_fall_due_together_are_all_sent(desk):
    wire = desk.plug(spc2200.Spc2200Bus())
    desk.connect("device=spc2200")
    desk.drive("Speed step", "50")
    wire.expect(spc2200.HALF)
    desk.worker().evaluate(ABORT_SLOWLY)
    # After a request without a reply, the port is emptied before the stop.
    wire.cut = True
    wire.next_frames(2)
    desk.page.keyboard.press("Escape")
    wire.expect(spc2200.STOP)
    frames = wire.frames()
    assert frames[: frames.index(spc2200.STOP)].count(spc2200.EMERGENCY_STOP) == 3


@pytest.mark.parametrize("seconds", [0.1, 2])
def test_setpoints_in_a_stalled_port_do_not_play_out_ahead_of_the_stop(desk, seconds):
    wire = drive_sls(desk)
    wire.adapter.stall()
    time.sleep(seconds)
    since = wire.mark()
    desk.page.keyboard.press("Escape")
    desk.expect_text("Cut the power!")
    wire.adapter.stall(False)
    desk.expect_state("Stop confirmed")
    assert wire.changes(since) == [IDLE]
    desk.drive("Servo signal", "1500")
    wire.expect(THROTTLE, since)


def test_a_stalled_port_can_be_closed_and_opened_again(desk):
    wire = drive_sls(desk)
    wire.adapter.stall()
    desk.press("Disconnect")
    desk.expect_text("Disconnected without a confirmed stop")
    wire.adapter.stall(False)
    since = wire.mark()
    desk.press("Connect")
    desk.expect_value("speed", 0)
    assert not wire.matching(THROTTLE, since)


def test_a_hidden_tab_that_drives_keeps_changing_its_title(desk):
    """That is what exempts it from Memory Saver."""
    drive_sls(desk)
    desk.field("Keep driving in the background").check()
    expect(desk.page).to_have_title("● Armed – Motorbench")
    desk.hide()
    titles = set()
    wait_for(
        lambda: titles.update(desk.titles()) or len([t for t in titles if "Armed" in t]) == 2, "two titles"
    )
    desk.attach()


def test_a_discarded_tab_says_so_and_raises_the_alarm_if_it_was_driving(desk):
    drive_sls(desk)
    # Only the browser can discard a tab, so this one is reloaded without a chance to send a stop.
    desk.page.add_init_script(WAS_DISCARDED)
    desk.worker().evaluate("() => { onmessage = null; }")
    desk.visit()
    expect(desk.page.locator(".alarm")).to_contain_text("discarded this tab without a stop")
    expect(desk.page.locator(".alarm")).to_contain_text("SLS")
    desk.visit()
    desk.expect_text("discarded this tab to save memory")
    expect(desk.page.locator(".alarm")).to_have_count(0)
