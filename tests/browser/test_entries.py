"""Text that is not in force never lets an action use the number that it was to replace."""

from gim_steps import card, connect_one, expect_commands, scan
from playwright.sync_api import expect

from rig import gim, spc2200
from rig.hand import Hand, middle, on_thumb, on_track
from rig.sinus import IDLE, OVERRIDE, Sls


def click(desk, name):
    """As a hand does, which does not wait for the button to be enabled."""
    desk.button(name).scroll_into_view_if_needed()
    desk.page.mouse.click(*middle(desk.button(name)))


def messages(desk):
    return desk.page.locator(".messages")


def test_a_mistyped_throttle_limit_holds_arm_back_also_when_folded_away(desk):
    wire = desk.plug(Sls())
    desk.connect("device=sls&voltage=42&idle=1000")
    expect(desk.button("Arm")).to_be_enabled()
    desk.field("Throttle limit").fill("2o")
    click(desk, "Arm")
    expect(messages(desk)).to_contain_text("Correct the entry in “Throttle limit” first.")
    desk.page.locator(".unfolds").click()
    expect(desk.page.locator(".situation")).to_contain_text("“Throttle limit”")
    click(desk, "Arm")
    wire.next_frames()
    assert wire.matching(OVERRIDE) == []
    desk.page.locator(".unfolds").click()
    desk.field("Throttle limit").fill("20")
    click(desk, "Arm")
    wire.expect(IDLE)
    expect(desk.field("Pulse width")).to_have_attribute("max", "1240")


def test_an_entry_on_another_tab_holds_back_its_own_controller_until_it_is_discarded(desk):
    wire = desk.plug(spc2200.Spc2200Bus([0, 1]))
    desk.connect("device=spc2200")
    desk.press("Scan the bus")
    desk.expect_text("Scan finished")
    first, second = (desk.page.get_by_role("region", name=f"Address {address}") for address in (0, 1))
    desk.tab("Settings")
    desk.field("Maximum voltage").fill("1o")
    desk.enter("Locomotive or section", "BR 218")
    expect(desk.button("Load")).to_have_count(0)
    desk.show_device("SPC2200 1")
    expect(desk.field("Maximum voltage")).not_to_have_value("1o")
    expect(desk.button("Arm", second)).to_be_enabled()
    desk.show_device("SPC2200 0")
    expect(desk.field("Maximum voltage")).to_have_value("1o")
    desk.tab("Monitor")
    expect(messages(desk)).to_contain_text("“Settings › Maximum voltage”")
    expect(desk.button("Arm", first)).to_be_disabled()
    desk.press("Discard entry")
    desk.press("Arm", within=first)
    wire.expect(spc2200.AT_REST)


def test_a_gain_or_a_limit_that_waits_for_enter_holds_back_the_run_and_the_slider(desk):
    _, driver = connect_one(desk)
    desk.open_run(b"time,speed\n0,30\n60,30\n")
    desk.press("Arm")
    expect_commands(driver, gim.AT_REST, gim.START, gim.AT_REST)
    slider = desk.field("Speed slider")
    for name, text in ("Speed limit", "40"), ("Speed P", "256"):
        desk.field(name).fill(text)
        click(desk, "Start run")
        expect(messages(desk)).to_contain_text(f"Press Enter in “{name}” first.")
        Hand(desk.page).drag(on_thumb(slider), on_track(slider, 0.9))
        expect(desk.field(name)).to_have_value(text)
        desk.field(name).press("Tab")
    expect(desk.button("Start run")).to_be_disabled()
    desk.field("Speed P").press("Enter")
    expect_commands(driver, "A1 02 00 00 00 01 00 00")
    expect(messages(desk)).not_to_contain_text("Press Enter")
    desk.press("Start run")
    expect_commands(driver, "94 00 00 F0 41 00 00 00")


def test_a_refused_setting_outlasts_its_section_and_holds_back_the_write(desk):
    connect_one(desk)
    desk.gim_settings("Configuration")
    desk.enter("Pole pairs", "21")
    desk.field("Pole pairs").fill("2o")
    click(desk, "Write changes")
    expect(desk.page.get_by_role("alertdialog")).to_have_count(0)
    desk.choose("Backup")
    expect(desk.button("Save backup")).to_be_disabled()
    desk.choose("Configuration")
    expect(desk.field("Pole pairs")).to_have_value("2o")
    desk.press("Discard")
    expect(desk.field("Pole pairs")).to_have_value("14")


def test_an_entry_stays_in_a_closed_fold_and_goes_with_a_field_that_no_longer_applies(desk):
    desk.visit("device=gim&via=slcan&demo=1")
    desk.enter("Adapter's serial rate", "fast")
    desk.page.locator("summary", has_text="Options").click()
    expect(messages(desk)).to_contain_text("“Options › Adapter's serial rate”")
    expect(desk.button("Connect")).to_be_disabled()
    expect(desk.button("Copy link")).to_be_disabled()
    desk.unfold("Options")
    desk.choose("SLS")
    expect(desk.button("Connect")).to_be_enabled()


def test_each_gim_gets_its_limits_back_and_shows_which_are_off(desk):
    desk.plug(gim.Rs485([1, 2]))
    desk.connect("device=gim")
    desk.enter("Speed limit", "20")
    desk.enter("Torque limit", "0.5")
    desk.connect("device=gim")
    expect(desk.field("Speed limit")).to_have_value("20.0")
    expect(desk.field("Torque limit")).to_have_value("0.50")
    effects = desk.page.locator(".limit .hint")
    expect(effects).to_have_text(["Off in this mode", "Off in this mode"])
    desk.choose("Torque")
    expect(effects).to_have_text(["Bounds the target", "Off in this mode"])
    desk.field("Also stop on measured torque or travel").check()
    expect(effects).to_have_text(["Stops the motor", "Stops the motor"])

    desk.worker().evaluate("close()")
    desk.expect_text("was restarted")
    desk.press("Arm")
    expect(desk.field("Torque slider")).to_be_enabled()
    expect(desk.field("Torque slider")).to_have_attribute("max", "0.5")
    desk.connect("device=gim")
    expect(desk.field("Speed limit")).to_have_value("20.0")
    scan(desk, 2)
    expect(desk.field("Speed limit", card(desk, 2))).to_have_value("60.0")
