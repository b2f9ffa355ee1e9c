"""Bad lines, replugging, sleep and a crashed worker."""

import pytest
from playwright.sync_api import expect
from sls_steps import drive_sls

from rig import gim, spc2200
from rig.sinus import IDLE, SLS_STATUS, Sls
from rig.waiting import wait_for

# A pseudo-terminal has no framing errors, so the worker's read is made to fail as Chromium's would.
BREAK_STREAM = """name => {
    const read = ReadableStreamDefaultReader.prototype.read;
    ReadableStreamDefaultReader.prototype.read = async function () {
        ReadableStreamDefaultReader.prototype.read = read;
        await this.cancel();
        self.broken = name;
        throw new DOMException('', name);
    };
}"""


def test_a_line_error_ends_the_stream_but_not_the_connection(desk):
    wire = drive_sls(desk)
    worker = desk.worker()
    for count, name in enumerate(["FramingError", "ParityError", "BreakError", "BufferOverrunError"]):
        worker.evaluate(BREAK_STREAM, name)
        wait_for(lambda name=name: worker.evaluate("self.broken") == name, "the error")
        wire.device.put(26, f"{count:02X} 84")
        desk.expect_value("signal", 1024 + count)
    desk.expect_state("Armed")


@pytest.mark.main_job
def test_after_replugging_the_page_reconnects_disarmed_with_its_history(desk):
    drive_sls(desk).unplug()
    desk.expect_text("Cut the power!")
    expect(desk.reading("voltage")).to_have_attribute("data-stale", "")
    wire = desk.plug(Sls())
    desk.expect_value("speed", 6000)
    desk.expect_state("Watching")
    desk.expect_text("The receiver has the motor")
    expect(desk.page.locator(".events")).to_contain_text("Armed.")
    expect(desk.page.locator(".alarm")).to_have_count(0)
    assert wire.changes() == [SLS_STATUS]


def test_a_gim_that_ran_on_is_stopped_when_its_adapter_is_back(desk):
    wire = desk.plug(gim.Rs485())
    desk.connect("device=gim")
    desk.drive("Target speed", "30")
    desk.expect_value("speed", 30)
    wire.unplug()
    desk.expect_text("Cut the power!")
    driver = wire.device.drivers[0]
    driver.heard.clear()
    desk.plug(wire.device)
    desk.expect_value("speed", 0)
    desk.expect_state("Stop confirmed")
    assert driver.heard[:4] == [gim.PROBE, gim.PROBE, gim.STOP_CONTROL, gim.STOP_MOTOR]


@pytest.mark.main_job
def test_a_computer_that_slept_does_not_restart_the_motor(desk):
    wire = drive_sls(desk)
    desk.worker().evaluate("() => { const now = Date.now; Date.now = () => now() + 3600e3; }")
    desk.expect_text("the computer slept")
    assert wire.next_frames() == {IDLE}


@pytest.mark.main_job
@pytest.mark.parametrize("crash", ["close()", "void setTimeout(() => { throw new Error('staged') })"])
def test_a_crashed_worker_is_replaced_and_the_stops_are_sent(desk, crash):
    sls = drive_sls(desk)
    bus = desk.plug(spc2200.Spc2200Bus(), 1)
    desk.drive("Speed step", "30", desk.add_port("SPC2200"))
    actuator = desk.plug(gim.Rs485(), 2)
    desk.drive("Target speed", "30", port := desk.add_port("GIM"))
    desk.expect_value("speed", 30, within=port)
    since = sls.mark()
    desk.worker().evaluate(crash)
    desk.expect_text("crashed and was restarted")
    sls.expect(IDLE, since)
    bus.expect(spc2200.EMERGENCY_STOP, count=3)
    actuator.expect(f"01 00 08 09 {gim.STOP_MOTOR}")
    expect(desk.page.locator(".port .drive-state")).to_have_text(["Stop confirmed"] * 3)
    expect(desk.page.locator("[data-stale]")).to_have_count(0)
    assert sls.next_frames() == {IDLE}
    desk.errors[:] = [error for error in desk.errors if "staged" not in error]
