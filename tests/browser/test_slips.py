"""Slips of the hand, by the bytes on the wire."""

import pytest
from gim_steps import connect_one, expect_commands
from playwright.sync_api import expect

from rig import gim, spc2200
from rig.hand import Hand, Spot, on_thumb, on_track
from rig.simulated import Simulated
from rig.sinus import IDLE, OVERRIDE, THROTTLE, Slr, Sls
from rig.waiting import wait_for


def armed_sls(desk, idle=1000):
    wire = desk.plug(Sls())
    wire.device.stand_at(idle)
    desk.connect(f"device=sls&voltage=42&idle={idle}")
    desk.press("Arm")
    desk.expect_state("Armed")
    return wire, desk.field("Pulse width")


def widths(wire, since=0):
    return [int.from_bytes(sent.frame[5:7], "little") for sent in wire.matching(OVERRIDE, since)]


def settled(wire):
    wire.next_frames(8)
    return widths(wire)[-1]


def test_nothing_but_the_thumb_and_small_steps_moves_the_slider(desk):
    wire, slider = armed_sls(desk)
    hand = Hand(desk.page)
    expect(desk.page.get_by_role("slider", name="Pulse width")).to_be_enabled()
    far = on_track(slider, 0.98)
    for key in "End", "Home":
        slider.press(key)
    hand.drag(far)
    hand.drag(far, on_track(slider, 0.5))
    hand.drag(on_thumb(slider).moved(right=8))
    hand.touch(far)
    hand.touch(far, on_track(slider, 0.6))
    desk.page.set_viewport_size({"width": 400, "height": 800})
    for start in on_track(slider, 0.98), on_thumb(slider):
        hand.touch(start, start.moved(right=-25, down=-120))
        desk.expect_true("document.querySelector('.rail').scrollTop > 0")
        desk.page.wait_for_timeout(1000)
        desk.page.evaluate("document.querySelector('.rail').scrollTop = 0")
    slider.focus()
    hand.turn_wheel(on_thumb(slider), 300, -100)
    settled(wire)
    assert set(widths(wire)) == {1000}
    expect(slider).to_have_value("1000")

    for key, width in [("ArrowRight", 1001), ("PageUp", 1057), ("ArrowDown", 1056), ("PageDown", 1000)]:
        slider.press(key)
        assert settled(wire) == width


def test_a_sideways_swipe_does_not_leave_the_page(desk):
    armed_sls(desk)
    Hand(desk.page).touch(Spot(200, 300), Spot(900, 300))
    desk.page.wait_for_timeout(1500)
    desk.expect_state("Armed")


@pytest.mark.parametrize("pointer", ["drag", "touch"])
def test_a_drag_snaps_to_rest_and_stops_there(desk, pointer):
    wire, slider = armed_sls(desk, idle=1500)
    move = getattr(Hand(desk.page), pointer)
    move(on_thumb(slider), on_track(slider, 0.75))
    assert settled(wire) == pytest.approx(1850, abs=8)
    move(on_thumb(slider), on_track(slider, 0.51))
    assert settled(wire) == 1500
    move(on_thumb(slider), on_track(slider, 0.75))
    move(on_thumb(slider), on_track(slider, 0.1))
    assert settled(wire) == min(widths(wire)) == 1500
    move(on_thumb(slider), on_track(slider, 0.25))
    assert settled(wire) == pytest.approx(1150, abs=8)


def test_a_thumb_that_is_still_held_after_a_stop_is_let_go(desk):
    wire, slider = armed_sls(desk)
    mouse = desk.page.mouse
    mouse.move(*on_thumb(slider))
    mouse.down()
    mouse.move(*on_track(slider, 0.5), steps=4)
    assert settled(wire) > 1400
    desk.page.keyboard.press("Escape")
    desk.expect_state("Stop confirmed")
    since = wire.mark()
    desk.button("Arm").press("Enter")
    desk.expect_state("Armed")
    mouse.move(*on_track(slider, 0.9), steps=4)
    settled(wire)
    assert set(widths(wire, since)) == {1000}


def test_after_halt_the_next_step_counts_from_rest_and_a_held_thumb_is_let_go(desk):
    desk.plug(Simulated("gim", gim.Rs485()))
    desk.connect("device=gim")
    desk.drive("Target speed", "30")
    slider, target, mouse = desk.field("Speed slider"), desk.field("Target speed"), desk.page.mouse
    slider.press("ArrowRight")
    # A busy page gets both in one go, before the worker's report of the halt.
    slider.evaluate(
        """(slider, halt) => {
            halt.click();
            slider.dispatchEvent(new KeyboardEvent('keydown', {key: 'ArrowRight', bubbles: true}));
        }""",
        desk.button("Halt").element_handle(),
    )
    expect(target).to_have_value("0.0")
    expect(slider).to_be_enabled()
    slider.press("ArrowRight")
    expect(target).to_have_value("0.1")

    mouse.move(*on_thumb(slider))
    mouse.down()
    mouse.move(*on_track(slider, 0.7), steps=4)
    expect(target).not_to_have_value("0.1")
    desk.button("Halt").press("Enter")
    expect(target).to_have_value("0.0")
    mouse.move(*on_track(slider, 0.9), steps=4)
    desk.page.wait_for_timeout(200)
    expect(target).to_have_value("0.0")


@pytest.mark.parametrize("device", [Sls, Slr])
def test_the_throttle_limit_bounds_slider_field_and_runs_and_is_remembered(desk, device):
    wire = desk.plug(device())
    link = f"device={device.__name__}&voltage=42&idle=1000"
    desk.connect(link)
    expect(desk.field("Throttle limit")).to_have_value("100")
    desk.enter("Throttle limit", "25")
    desk.connect(link)
    expect(desk.field("Throttle limit")).to_have_value("25")
    desk.expect_text("Allows 950 to 1300 µs")
    desk.open_run(b"time,signal\n0,1000\n1,1301\n")
    desk.drive("Servo signal", "1301")
    desk.expect_text("Out of range: use 950 to 1300")
    desk.expect_text("Row 3: the setpoint is out of range. Use 950 to 1300")
    expect(desk.button("Start run")).to_be_disabled()
    slider = desk.field("Pulse width")
    slider.scroll_into_view_if_needed()
    Hand(desk.page).drag(on_thumb(slider), on_track(slider, 1.2))
    assert settled(wire) == max(widths(wire)) == 1300

    desk.field("Throttle limit").fill("90")
    desk.field("Throttle limit").blur()
    expect(desk.field("Throttle limit")).to_have_value("25")
    desk.connect(f"device={device.__name__}&demo=1")
    expect(desk.field("Throttle limit")).to_have_value("100")


def test_a_cut_off_fault_that_clears_leaves_the_motor_stopped(desk):
    wire = desk.plug(Simulated("sls", Sls()))
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.drive("Servo signal", "1500")
    wire.expect(THROTTLE)
    wire.device.provoke("loose-phase")
    desk.expect_text("a fault cut the motor's power")
    wire.device.provoke("loose-phase", False)
    desk.expect_faults()
    assert wire.next_frames() == {IDLE}


def test_an_armed_spc2200_takes_drive_values_on_enter_only(desk):
    wire = desk.plug(spc2200.Spc2200Bus())
    desk.connect("device=spc2200")
    desk.tab("Settings")
    voltage = desk.field("Maximum voltage")
    voltage.fill("5")
    desk.press("Arm")
    wire.expect("E6 03 32")
    voltage.fill("14")
    voltage.press("Tab")
    expect(voltage).to_have_value("5.0")
    assert {frame[:8] for frame in wire.next_frames()} == {"E6 03 32"}
    voltage.fill("14")
    voltage.press("Enter")
    wire.expect("E6 03 8C")


def test_an_armed_gim_takes_limits_on_enter_only(desk):
    _, driver = connect_one(desk)
    limit, slider = desk.field("Speed limit"), desk.field("Speed slider")
    limit.fill("100")
    desk.press("Arm")
    expect_commands(driver, gim.AT_REST, gim.START, gim.AT_REST)
    expect(slider).to_have_attribute("max", "100")
    limit.fill("300")
    limit.press("Tab")
    expect(limit).to_have_value("100.0")
    desk.field("Duration").fill("0")
    desk.field("Duration").press("Tab")
    expect(desk.field("Duration")).to_have_value("0.50")


def test_a_window_without_the_keyboard_says_that_esc_will_not_reach_it(desk):
    _, slider = armed_sls(desk)
    warning, place = desk.page.get_by_text("Esc will not stop the motor"), slider.bounding_box()
    slider.focus()
    slider.blur()
    expect(warning).to_have_count(0)
    # A driven page always has the focus, but a frame inside it can take the keyboard.
    desk.page.evaluate("document.body.appendChild(document.createElement('iframe')).contentWindow.focus()")
    expect(warning).to_be_in_viewport()
    assert slider.bounding_box() == place
    warning.click()
    wait_for(lambda: warning.count() == 0, "the warning to go")
    desk.page.keyboard.press("Escape")
    desk.expect_state("Stop confirmed")
