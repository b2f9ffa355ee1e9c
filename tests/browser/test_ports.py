import os
import random
import threading

import pytest
from playwright.sync_api import expect

from rig import gim, spc2200
from rig.sinus import IDLE, SLR_STATUS, THROTTLE, Slr, Sls


def port(desk, number):
    return desk.page.get_by_role("region", name=f"Port {number}", exact=True)


def drive_sinus(desk, wire, within):
    desk.enter("Idle signal", "1000", within)
    desk.drive("Servo signal", "1500", within)
    wire.expect(THROTTLE)


@pytest.fixture
def twins(desk):
    """Two SLSs on identical adapters, at 6000 and 0 rpm."""
    first = desk.plug(Sls())
    desk.connect("device=sls&voltage=42")
    second = desk.plug(Sls(), 1)
    second.device.put(8, "00 00")
    desk.add_port("SLS")
    desk.expect_value("speed", 6000, within=port(desk, 1))
    desk.expect_value("speed", 0, within=port(desk, 2))
    return first, second


@pytest.mark.main_job
def test_four_ports_drive_at_once_and_one_stop_reaches_all(desk):
    sls = desk.plug(Sls())
    desk.connect("")
    drive_sinus(desk, sls, port(desk, 1))
    slr = desk.plug(Slr(), 1)
    drive_sinus(desk, slr, desk.add_port())
    bus = desk.plug(spc2200.Spc2200Bus(), 2)
    desk.drive("Speed step", "50", desk.add_port())
    actuator = desk.plug(gim.Rs485(), 3)
    desk.drive("Target speed", "50", desk.add_port())
    expect(desk.page.locator(".glance")).to_have_text(["6000 rpm", "4321 rpm", "50.0 %", ""])
    expect(desk.page.locator(".chip .condition")).to_have_text(["Armed"] * 4)

    since = sls.mark(), slr.mark()
    desk.page.keyboard.press("Escape")
    sls.expect(IDLE, since[0])
    slr.expect(IDLE, since[1])
    bus.expect(spc2200.EMERGENCY_STOP)
    actuator.expect(f"01 00 08 09 {gim.STOP_MOTOR}")
    assert (sls.next_frames(), slr.next_frames()) == ({IDLE}, {IDLE, SLR_STATUS})


@pytest.mark.parametrize("fault", ["unplugged", "flood", "stuck write"])
def test_a_fault_on_one_port_neither_disturbs_another_nor_blocks_its_stop(desk, twins, fault):
    bad, good = twins
    drive_sinus(desk, good, port(desk, 2))
    over = threading.Event()

    def flood():
        garbage = random.Random(1).randbytes(1024).replace(b"?", b"!")
        while not over.wait(0.0005):
            os.write(bad.adapter.fd, garbage)

    flooding = threading.Thread(target=flood, daemon=True)
    if fault == "unplugged":
        bad.unplug()
    elif fault == "flood":
        bad.cut = True
        flooding.start()
    else:
        desk.worker().evaluate("""() => {
            const prototype = WritableStreamDefaultWriter.prototype, write = prototype.write;
            const jam = () => new WritableStream({ write: () => new Promise(() => {}) }).getWriter();
            const size = Object.getOwnPropertyDescriptor(prototype, 'desiredSize').get;
            let victim, stuck = jam();
            const abort = prototype.abort;
            prototype.abort = function () {
                if (this === victim) stuck = jam();
                return abort.call(this);
            };
            const get = function () { return size.call(this === victim ? stuck : this); };
            Object.defineProperty(prototype, 'desiredSize', { get });
            prototype.write = function (bytes) {
                if (bytes.length === 4) victim = this;
                const written = write.call(this === victim ? stuck : this, bytes);
                self.backlog = Math.max(self.backlog ?? 0, 1 - size.call(stuck));
                return written;
            };
        }""")
    try:
        expect(desk.reading("speed", port(desk, 1))).to_have_attribute("data-stale", "")
        assert good.next_frames(50) == {THROTTLE}
        since = good.mark()
        desk.press("Stop all")
        good.expect(IDLE, since)
        expect(port(desk, 2).locator(".drive-state")).to_have_text("Stop confirmed")
        # The port is emptied after every four requests without a reply.
        assert desk.worker().evaluate("self.backlog ?? 0") <= 4
    finally:
        over.set()
        if flooding.is_alive():
            flooding.join()


def test_one_twin_comes_back_by_itself_but_two_need_an_answer(desk, twins):
    first, second = twins
    second.unplug()
    desk.expect_text("Plug it in again")
    second = desk.plug(second.device, 1)
    expect(desk.page.locator("[data-stale]")).to_have_count(0)

    first.unplug()
    second.unplug()
    expect(desk.page.get_by_text("Plug it in again")).to_have_count(2)
    second = desk.plug(second.device, 1)
    desk.expect_text("cannot be told apart")
    assert second.frames() == []
    note = desk.page.locator(".note", has_text="SLS on port 2")
    note.get_by_role("button", name="It is FTDI adapter").click()
    second.next_frames()
    desk.plug(first.device, 0)
    expect(desk.page.locator("[data-stale]")).to_have_count(0)
    desk.expect_value("speed", 6000, within=port(desk, 1))
    desk.expect_value("speed", 0, within=port(desk, 2))


def test_granted_adapters_are_offered_without_the_chooser_and_can_be_forgotten(desk):
    desk.plug(Sls())
    desk.visit()
    desk.page.evaluate("() => { navigator.serial.requestPort = undefined; }")
    desk.expect_text("FTDI adapter 1 (0403:6001)")
    desk.press("Use")
    desk.expect_value("speed", 6000)
    desk.can_be_tidied = False
    desk.press("Disconnect", "Forget")
    expect(desk.button("Use")).to_have_count(0)
    assert desk.page.evaluate("async () => (await navigator.serial.getPorts()).length") == 0
