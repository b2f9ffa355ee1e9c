"""Each rule of docs/safety.md, by the bytes on the wire."""

import pytest
from playwright.sync_api import expect

from rig import gim
from rig.simulated import Simulated
from rig.sinus import IDLE, OVERRIDE, SLS_STATUS, THROTTLE, Sls

pytestmark = pytest.mark.main_job

LINK = "device=sls&voltage=42&idle=1000"


@pytest.fixture
def watched(desk):
    wire = desk.plug(Sls())
    # At rest, or each stop would raise the alarm for a motor that does not slow down.
    wire.device.put(8, "00 00")
    desk.connect(LINK)
    return wire


def drive(desk, wire):
    since = wire.mark()
    desk.press("Arm")
    desk.enter("Servo signal", "1500")
    wire.expect(THROTTLE, since)
    return wire.mark()


def expect_held_at_idle(wire, since):
    wire.expect(IDLE, since)
    assert wire.next_frames() == {IDLE}
    assert wire.changes(since) in ([THROTTLE, IDLE], [IDLE])


def test_a_link_only_fills_in_the_form_and_connecting_only_reads(desk):
    wire = desk.plug(Sls())
    desk.visit(LINK)
    expect(desk.field("Idle signal")).to_have_value("1000")
    desk.page.wait_for_timeout(300)
    assert wire.frames() == []
    desk.press("Connect")
    expect(desk.field("Servo signal")).to_be_disabled()
    wire.next_frames()
    desk.press("Stop all")
    desk.expect_text("Stop all left it alone")
    desk.press("Disconnect", "Connect")
    wire.next_frames()
    assert wire.changes() == [SLS_STATUS]


def test_arming_needs_the_idle_signal_and_starts_there(desk):
    wire = desk.plug(Sls())
    wire.device.put(26, "DC 85")
    desk.connect("device=sls")
    desk.press("Arm")
    desk.expect_text("enter the idle signal first")
    assert wire.next_frames() == {SLS_STATUS}
    # The motor turns, so this signal is not its idle signal.
    desk.page.wait_for_timeout(1000)
    expect(desk.button("Use the live 1500 µs")).to_have_count(0)
    wire.device.put(8, "00 00")
    desk.press("Use the live 1500 µs", "Arm")
    wire.expect(OVERRIDE, count=10)
    assert wire.changes() == [SLS_STATUS, "21 07 53 01 AA DC 05 07"]


def test_an_idle_signal_that_is_no_longer_shown_is_not_used(desk, watched):
    desk.field("Idle signal").fill("15000")
    desk.press("Arm")
    assert watched.next_frames() == {SLS_STATUS}


def test_stop_all_by_button_key_and_escape(desk, watched):
    for stop in [
        lambda: desk.press("Stop all"),
        lambda: desk.button("Stop all").press("Enter"),
        lambda: desk.field("Servo signal").press("Escape"),
    ]:
        since = drive(desk, watched)
        stop()
        expect_held_at_idle(watched, since)
        desk.expect_state("Stop confirmed")


def test_escape_works_in_a_confirmation(desk, watched):
    watched.device.put(8, "55 15")
    desk.field("Control panel").check()
    desk.press("Arm", "Parking brake")
    desk.button("Cancel").press("Escape")
    desk.expect_state("Stop confirmed")
    expect(desk.button("Brake now")).to_have_count(0)


def test_a_drag_that_goes_on_after_escape_moves_nothing(desk, watched):
    drive(desk, watched)
    box = desk.field("Pulse width").bounding_box()
    mouse, y = desk.page.mouse, box["y"] + box["height"] / 2
    mouse.move(box["x"] + box["width"] / 2, y)
    mouse.down()
    mouse.move(box["x"] + box["width"] * 0.7, y, steps=10)
    since = watched.mark()
    desk.page.keyboard.press("Escape")
    mouse.move(box["x"] + box["width"], y, steps=20)
    mouse.up()
    watched.next_frames()
    changes = watched.changes(since)
    assert changes[changes.index(IDLE) :] == [IDLE]


def test_a_stop_is_repeated_and_the_alarm_lasts_until_it_is_confirmed(desk, watched):
    since = drive(desk, watched)
    watched.cut = True
    desk.press("Stop all")
    desk.expect_text("Cut the power!")
    expect_held_at_idle(watched, since)
    watched.cut = False
    desk.expect_state("Stop confirmed")
    expect(desk.page.locator(".alarm")).to_have_count(0)


def test_only_the_newest_setpoint_is_sent(desk, watched):
    since = drive(desk, watched)
    desk.field("Pulse width").evaluate("""slider => {
        for (let width = 1501; width <= 2000; width++) {
            slider.value = width;
            slider.dispatchEvent(new Event('input', { bubbles: true }));
        }
    }""")
    watched.expect("21 07 53 01 AA D0 07 FD")
    assert watched.next_frames() == {"21 07 53 01 AA D0 07 FD"}
    assert len(watched.changes(since)) < 100


def test_a_hung_page_stops_the_motor(desk, watched):
    since = drive(desk, watched)
    desk.block_page(0.6)
    assert watched.next_frames() == {THROTTLE}
    began = desk.block_page(4)
    assert watched.expect(IDLE, since).at < began + 4, "the stop must not wait for the page"
    expect_held_at_idle(watched, since)
    desk.expect_text("the page did not respond")


def test_a_hidden_tab_lets_a_gim_hold_its_load_and_says_why(desk):
    device = Simulated("gim", gim.Rs485())
    wire = desk.plug(device)
    desk.connect("device=gim")
    desk.drive("Target speed", "30")
    device.provoke("hanging-load")
    desk.expect_value("speed", 30, tolerance=0.5)
    since = wire.mark()
    desk.hide()
    wire.expect(f"01 00 08 09 {gim.AT_REST}", since)
    desk.attach()
    desk.page.bring_to_front()
    desk.expect_text("still armed and holds its load")
    desk.expect_value("speed", 0, tolerance=0.1)
    expect(desk.field("Target speed")).to_have_value("0.0")
    assert not wire.matching(f"01 00 08 09 {gim.STOP_MOTOR}")
    desk.enter("Target speed", "10")
    desk.expect_value("speed", 10, tolerance=0.5)


def test_a_hidden_tab_stops_the_motor_and_says_why(desk, watched):
    since = drive(desk, watched)
    desk.hide()
    expect_held_at_idle(watched, since)
    desk.attach()
    desk.expect_text("this tab was hidden")
    assert watched.next_frames() == {IDLE}


def test_driving_goes_on_in_the_background_on_request(desk, watched):
    desk.field("Keep driving in the background").check()
    drive(desk, watched)
    desk.hide()
    assert watched.next_frames(200) == {THROTTLE}


def test_the_screen_stays_on_while_armed(desk, watched):
    desk.page.evaluate("""() => {
        window.locks = 0;
        navigator.wakeLock.request = async () => (locks++, { release: async () => void locks-- });
    }""")
    drive(desk, watched)
    desk.expect_true("locks === 1")
    desk.press("Stop all")
    desk.expect_true("locks === 0")


@pytest.mark.parametrize("how", ["disconnect", "reload", "navigate", "close"])
def test_leaving_sends_the_stop_last(desk, watched, how):
    since = drive(desk, watched)
    {
        "disconnect": lambda: desk.press("Disconnect"),
        "reload": desk.page.reload,
        "navigate": lambda: desk.page.goto("about:blank"),
        "close": lambda: desk.page.close(run_before_unload=True),
    }[how]()
    watched.expect(IDLE, since, count=3)
    assert watched.changes(since)[-1] == IDLE


def test_a_lost_link_disarms_and_its_values_turn_stale(desk, watched):
    since = drive(desk, watched)
    watched.cut = True
    expect(desk.reading("voltage")).to_have_attribute("data-stale", "")
    expect(desk.reading("voltage")).to_contain_text("old value")
    desk.expect_text("Nothing comes back")
    watched.cut = False
    desk.expect_state("Stop confirmed")
    expect(desk.reading("voltage")).not_to_have_attribute("data-stale", "")
    expect_held_at_idle(watched, since)


def test_unplugging_while_driving_leaves_an_alarm_that_outlasts_the_connection(desk, watched):
    drive(desk, watched)
    watched.unplug()
    desk.expect_text("Cut the power!")
    expect(desk.reading("speed")).to_have_attribute("data-stale", "")
    desk.press("Disconnect")
    desk.expect_text("Disconnected without a confirmed stop")
    desk.press("The motor is safe")
    expect(desk.page.locator(".alarm")).to_have_count(0)


def test_a_failsafe_disarms_for_good(desk, watched):
    since = drive(desk, watched)
    watched.device.put(12, "01")
    desk.expect_text("the controller switched off")
    watched.device.put(12, "00")
    desk.expect_faults()
    expect_held_at_idle(watched, since)


def test_writes_are_locked_while_armed(desk, watched):
    desk.tab("Settings")
    desk.enter("Servo offset", "5")
    desk.press("Reboot")
    drive(desk, watched)
    for name in ["Write offset", "Reboot"]:
        expect(desk.button(name)).to_be_disabled()
    expect(desk.button("Restart now")).to_have_count(0)
    desk.tab("Monitor")
    expect(desk.button("Clear faults")).to_be_disabled()


def test_an_unanswered_write_is_not_retried(desk, watched):
    watched.device.tamper = lambda request, reply: [] if request[1] == 5 else [reply]
    desk.tab("Settings")
    desk.enter("Servo offset", "5")
    desk.press("Write offset", "Write permanently")
    desk.expect_text("sent once, but not acknowledged")
    watched.next_frames()
    assert len(watched.matching("21 05 53 02")) == 1


def test_bad_input_is_refused_and_never_clamped(desk, watched):
    since = drive(desk, watched)
    for text, message in [
        ("2201", "Out of range: use 800 to 2200 µs."),
        ("1,600", "This could mean 1600 or 1.6."),
        ("1600 rpm", "not this field's unit"),
        ("fast", "Enter a number from 800 to 2200 µs."),
    ]:
        desk.enter("Servo signal", text)
        desk.expect_text(message)
    desk.field("Servo signal").fill("1700")
    desk.field("Servo signal").blur()
    expect(desk.field("Servo signal")).to_have_value("1500")
    watched.next_frames()
    assert watched.changes(since) == [THROTTLE]


def test_every_screen_has_stop_all_and_names_the_hardware_stop(desk, watched):
    for _ in ["connected", "first screen"]:
        expect(desk.button("Stop all")).to_be_in_viewport()
        desk.expect_text("no substitute for a hardware emergency stop")
        desk.visit()
