from gim_steps import connect_one
from playwright.sync_api import expect

from rig.sinus import THROTTLE, Sls
from rig.spc2200 import Spc2200Bus


def test_the_language_follows_the_browser_then_the_user_then_the_link(desk):
    desk.page.add_init_script(
        "Object.defineProperty(navigator, 'languages', { value: ['fr', 'de-AT', 'en'] })"
    )
    desk.page.reload()
    expect(desk.page.locator("html")).to_have_attribute("lang", "de")
    desk.press("English")
    desk.visit()
    desk.page.goto(desk.site.url + "?lang=de")
    expect(desk.button("Verbinden")).to_be_visible()
    desk.visit("lang=fr")
    desk.expect_text("lang=fr was ignored. Use one of: en, de.")


def test_switching_keeps_the_motor_running_and_changes_numbers_and_past_events(desk):
    wire = desk.plug(Sls())
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.drive("Servo signal", "1500")
    wire.expect(THROTTLE)
    since = wire.mark()
    desk.press("Deutsch")
    expect(desk.button("English")).to_be_focused()
    expect(desk.reading("voltage")).to_have_text("36,5V")
    expect(desk.reading("speed")).to_have_text("6000U/min")
    desk.expect_value("voltage", 36.497)
    desk.expect_text("Scharfgeschaltet.")
    expect(desk.field("Servosignal")).to_have_value("1500")
    assert wire.next_frames() == set(wire.frames(since)) == {THROTTLE}
    assert b"speed (rpm)" in desk.download("CSV exportieren")
    desk.page.keyboard.press("Escape")
    desk.expect_state("Stopp bestätigt")


def test_switching_keeps_the_values_that_a_train_is_driven_with(desk):
    wire = desk.plug(Spc2200Bus())
    desk.connect("device=spc2200")
    desk.tab("Settings")
    desk.enter("Maximum voltage", "12")
    desk.drive("Speed step", "50")
    desk.press("Deutsch")
    expect(desk.field("Max. Ausgangsspannung")).to_have_value("12,0")
    desk.press("English")
    desk.enter("Pulse voltage", "9.5")
    wire.expect("E6 03 78 5F")


def test_switching_keeps_unwritten_edits_and_the_ramp_time(desk):
    connect_one(desk)
    desk.enter("Duration", "8")
    desk.gim_settings("Configuration")
    desk.enter("Torque constant", "0.09")
    desk.press("Deutsch")
    expect(desk.field("Drehmomentkonstante")).to_have_value("0,09")
    expect(desk.field("Dauer")).to_have_value("8,00")
