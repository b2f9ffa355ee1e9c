"""One instrument on one screen."""

import pytest
from gim_steps import scan
from playwright.sync_api import expect

from rig import layout
from rig.gim import Rs485
from rig.screens.ordinary import fill_the_bench
from rig.sinus import THROTTLE, Slr, Sls
from rig.spc2200 import Spc2200Bus

TABS = ["Monitor", "Test", "Settings", "Support"]
SIZES = [{"width": 1366, "height": 650}, {"width": 400, "height": 800}]
SCROLL = "(panel, share) => { panel.scrollTop = share * panel.scrollHeight; }"


def sls():
    device = Sls()
    device.put(10, "20 08")
    return device, "SO_UV", "Servo signal", ["speed", "voltage", "current-q", "temperature"]


def slr():
    device = Slr()
    device.put(5, "20 08")
    return device, "SO_UV", "Servo signal", ["speed", "voltage", "current-q", "temperature"]


def spc2200():
    device = Spc2200Bus()
    device.data[0][3] = 0b101
    return device, "TmaxError", "Speed step", ["step", "step-set", "temperature"]


def gim():
    device = Rs485()
    device.drivers[0].faults = 0x08
    return device, "0x08", "Target speed", ["speed", "position", "torque", "voltage"]


def region(desk, name):
    return desk.page.get_by_role("region", name=name, exact=True)


@pytest.mark.parametrize("family", [sls, slr, spc2200, gim])
def test_readings_fault_arm_and_stop_all_are_in_plain_sight_on_every_tab(desk, family):
    device, fault, setpoint, readings = family()
    desk.plug(device)
    desk.connect(f"device={family.__name__}")
    essentials = [
        *map(desk.reading, readings),
        desk.page.locator(f'[data-fault="{fault}"] strong'),
        desk.button("Arm"),
        desk.field(setpoint),
        desk.page.locator(".essentials .slider input"),
        desk.button("Stop all"),
    ]
    # A message is showing too.
    desk.press("Copy link")
    hidden = []
    for size in SIZES:
        desk.page.set_viewport_size(size)
        for tab in TABS:
            desk.tab(tab)
            for share in 0, 0.4, 1:
                desk.page.get_by_role("tabpanel", name=tab).evaluate(SCROLL, share)
                hidden += [(size, tab, share, it) for it in essentials if not layout.is_in_plain_sight(it)]
            hidden += layout.flaws(desk.page)
    assert hidden == []


def test_an_armed_card_stays_in_sight_beside_a_second_device_and_its_own_fault_switches(desk):
    desk.page.set_viewport_size({"width": 1366, "height": 625})
    desk.connect("device=gim&demo=1")
    desk.drive("Target speed", "30")
    controls = [desk.button("Stop", region(desk, "Port 1")), desk.field("Target speed")]
    for far in "Data cable breaks", "Also stop on measured torque or travel":
        desk.field(far).scroll_into_view_if_needed()
        assert all(map(layout.is_in_plain_sight, controls))
    desk.add_demo("SLS")
    expect(desk.page.locator(".key-readings dt").filter(visible=True).first).to_have_text("SLS: Speed")
    assert all(map(layout.is_in_plain_sight, [*controls, desk.field("Servo signal")]))


def test_more_and_a_demos_switches_share_a_low_rail(desk):
    desk.connect("demo=1")
    desk.page.set_viewport_size(SIZES[0])
    for control in (
        desk.field("Throttle limit"),
        desk.button("Release to receiver"),
        desk.field("Cooling fails"),
    ):
        assert layout.is_in_plain_sight(control)
    desk.page.set_viewport_size({"width": 1366, "height": 600})
    assert layout.flaws(desk.page) == []
    desk.enter("Idle signal", "")
    desk.press("Arm")
    desk.expect_text("Which pulse width stops this motor?")
    assert layout.flaws(desk.page) == []


def test_choose_readings_lists_each_devices_readings_under_its_name(desk):
    desk.page.set_viewport_size(SIZES[0])
    desk.connect("demo=1")
    desk.add_demo("GIM")
    desk.press("Choose readings")
    expect(desk.page.locator(".sources legend")).to_contain_text(["SLS", "GIM"])
    assert layout.flaws(desk.page) == []


@pytest.mark.parametrize("size", SIZES, ids=["laptop", "phone"])
def test_an_error_under_more_is_at_its_own_field_and_takes_no_room(desk, size):
    desk.page.set_viewport_size(size)
    for device, name in ("sls", "Throttle limit"), ("gim", "Torque limit"):
        desk.connect(f"device={device}&demo=1")
        desk.field(name).fill("-1")
        card = desk.page.locator(".drive-card")
        height = card.bounding_box()["height"]
        desk.field(name).press("Enter")
        error = desk.page.locator(".more .error", has_text="Out of range")
        expect(error).to_be_in_viewport(ratio=0.9)
        field = desk.field(name).bounding_box()
        assert 0 <= error.bounding_box()["y"] - field["y"] - field["height"] < 4
        assert card.bounding_box()["height"] == height


def test_why_shows_the_gravest_fault_on_a_phone(desk):
    desk.plug(Rs485()).device.drivers[0].faults = 0x7F
    desk.page.set_viewport_size(SIZES[1])
    desk.connect("device=gim")
    for tab in "Monitor", "Test":
        desk.tab(tab)
        desk.press("Why?")
        expect(desk.page.locator(".faults li").first).to_be_in_viewport(ratio=0.99)


def test_a_long_name_is_cut_and_its_address_is_not(desk):
    desk.connect("device=spc2200&demo=1")
    desk.add_demo("SLS")
    desk.show_device("SPC2200 0")
    desk.tab("Settings")
    desk.enter("Name", "Güterbahnhof Nord, Gleis 12 hinten links")
    addresses = desk.page.locator(".address", has_text="(0)").filter(visible=True)
    expect(addresses).to_have_count(3)
    is_uncut = """address => address.getBoundingClientRect().right
        <= address.closest('strong, button, dt').getBoundingClientRect().right + 1"""
    for size in SIZES:
        desk.page.set_viewport_size(size)
        assert [address.evaluate(is_uncut) for address in addresses.all()] == [True] * 3


def test_a_low_window_scrolls_below_stop_all(desk):
    desk.connect("demo=1")
    desk.page.set_viewport_size({"width": 680, "height": 380})
    desk.button("Arm").scroll_into_view_if_needed()
    assert desk.page.evaluate("scrollY") > 0
    assert layout.is_in_plain_sight(desk.button("Arm")) and layout.is_in_plain_sight(desk.button("Stop all"))


def test_a_wide_screen_gives_its_room_to_the_chart(desk):
    desk.connect("demo=1")
    small = desk.page.locator(".plot").bounding_box()
    desk.page.set_viewport_size({"width": 1920, "height": 1080})
    large = desk.page.locator(".plot").bounding_box()
    assert large["width"] - small["width"] == 1920 - 1366
    assert large["height"] - small["height"] > 0.9 * (1080 - 768)


@pytest.mark.parametrize("family", ["SLS", "SLR", "SPC2200", "GIM"])
def test_german_words_fit_too(desk, family):
    desk.page.goto(f"{desk.site.url}?lang=de")
    desk.press(f"Demo: {family}")
    flaws = []
    for button in None, "Scharfschalten", "Alles stoppen":
        desk.press(*filter(None, [button]))
        for size in SIZES:
            desk.page.set_viewport_size(size)
            for tab in desk.page.get_by_role("tab").all():
                tab.click()
                flaws += layout.flaws(desk.page)
    assert set(flaws) == set()


@pytest.mark.parametrize("tab", TABS)
def test_a_script_needs_no_new_step_whichever_tab_and_device_are_shown(desk, tab):
    wire = desk.plug(Sls())
    desk.connect("device=sls&voltage=42")
    desk.plug(Rs485(), 1)
    desk.add_port("GIM")
    desk.tab(tab)
    first, driver = region(desk, "Port 1"), region(desk, "Port 2").get_by_role("region", name="Driver 1")
    desk.expect_value("speed-max", 12000, within=first)
    desk.expect_value("power-output", 21.25, within=driver)
    for button in "Save recording", "Export CSV", "Save report":
        assert desk.download(button)
    expect(desk.field("Open recording")).to_be_enabled()

    run = {"name": "run.csv", "mimeType": "text/csv", "buffer": b"time,signal\n0,1000\n0.2,1500\n9,1500\n"}
    desk.field("Open test run", first).set_input_files(run)
    expect(desk.button("Start run", first)).to_be_in_viewport()
    desk.enter("Speed limit", "80", driver)
    desk.drive("Target speed", "70", driver)
    desk.expect_value("speed", 70, within=driver)
    desk.enter("Idle signal", "1000", first)
    desk.field("Keep driving in the background", first).check()
    desk.press("Arm", "Start run", within=first)
    wire.expect(THROTTLE)


def test_opening_a_run_brings_start_run_into_view_from_anywhere_on_its_tab(desk):
    desk.connect("device=gim&demo=1")
    desk.tab("Test")
    desk.page.get_by_role("tabpanel", name="Test").evaluate(SCROLL, 1)
    expect(desk.button("Start run")).not_to_be_in_viewport()
    desk.open_run(b"time,speed\n0,0\n1,10\n")
    expect(desk.button("Start run")).to_be_in_viewport()


@pytest.mark.parametrize("size", SIZES, ids=["laptop", "phone"])
@pytest.mark.parametrize("tab", ["Test", "Settings"])
def test_nothing_moves_while_armed(desk, size, tab):
    wire = desk.plug(Sls())
    wire.device.put(8, "00 00")
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.add_guard("Speed", "Maximum", "5000", "Warn")
    desk.open_run(b"time,signal\n0,1200\n3,1200\n")
    desk.page.set_viewport_size(size)
    desk.tab(tab)
    desk.button("Arm").scroll_into_view_if_needed()
    before = layout.places(desk.page)

    def expect_after(text):
        desk.expect_text(text)
        assert before - layout.places(desk.page) == set(), text

    desk.drive("Servo signal", "1500")
    expect_after("This page has the motor")
    desk.enter("Servo signal", "9")
    expect_after("Out of range")
    wire.device.put(10, "20 02")
    expect_after("Running hot")
    wire.device.put(8, "55 15")
    expect_after("Guard warning")
    desk.page.evaluate("dispatchEvent(new Event('blur'))")
    expect_after("Esc will not stop")
    if tab == "Test":
        desk.press("Start run")
        expect_after("A test run is setting")
        expect_after("Test run completed")
    wire.cut = True
    expect_after("Cut the power!")


def test_a_message_leaves_a_confirmation_uncovered(desk):
    desk.connect("demo=1")
    desk.page.set_viewport_size(SIZES[1])
    desk.tab("Settings")
    desk.press("Reboot", "Restart now")
    desk.expect_text("Reboot: acknowledged")
    desk.press("Reboot")
    assert layout.is_in_plain_sight(desk.button("Restart now"))
    assert layout.is_in_plain_sight(desk.page.locator(".feedback .note"))


def test_pressing_a_disabled_control_says_why(desk):
    desk.connect("demo=1")
    desk.field("Servo signal").click(force=True)
    expect(desk.page.locator(".messages")).to_contain_text("Press Arm first.")
    desk.press("Arm")
    desk.button("Clear faults").click(force=True)
    expect(desk.page.locator(".messages")).to_contain_text("Not while armed. Press Stop first.")


def test_sixteen_trains_and_three_more_ports_show_their_states_and_the_gravest_fault(desk):
    bus = fill_the_bench(desk)
    chips = desk.page.locator(".chip")
    expect(chips).to_have_count(19)
    assert all(layout.is_in_plain_sight(chip) for chip in chips.all())

    desk.show_device("SPC2200 9")
    assert layout.is_in_plain_sight(desk.button("Arm", region(desk, "Address 9")))
    desk.drive("Speed step", "50", region(desk, "Address 9"))
    desk.show_device("GIM 1")
    expect(desk.page.get_by_role("radio", name="SPC2200 9, Armed")).to_be_visible()
    expect(desk.field("Speed step", region(desk, "Address 9"))).to_be_enabled()
    bus.data[12][3] = 4
    expect(desk.page.get_by_role("radio", name="SPC2200 12, Watching, Overheated")).to_be_visible()
    desk.press("SPC2200 12 on port 1: Overheated")
    assert layout.is_in_plain_sight(desk.page.locator("[data-fault=TmaxError] strong"))


def test_one_question_is_asked_at_a_time(desk):
    desk.plug(Sls())
    desk.connect("")
    questions = desk.page.locator(".question").filter(visible=True)
    expect(questions).to_contain_text("type plate")
    desk.press("Arm")
    expect(questions).to_contain_text("Which pulse width stops this motor?")
    desk.enter("Idle signal", "1000")
    expect(questions).to_contain_text("type plate")
    desk.field("42 V").click()
    expect(questions).to_have_count(0)


def test_the_tab_half_filled_forms_and_an_opened_backup_survive(desk):
    desk.connect("device=gim&demo=1")
    desk.gim_settings("Backup")
    backup = desk.download("Save backup").replace(b'"pole_pairs": 14', b'"pole_pairs": 21')
    desk.field("Open backup").set_input_files({"name": "fix.json", "mimeType": "", "buffer": backup})
    desk.field("Pole pairs").uncheck()
    desk.tab("Support")
    desk.field("What happened?").fill("It hums")
    desk.tab("Test")
    desk.field("Levels").fill("7")
    desk.unfold("New guard")
    desk.field("Guard value").fill("42")
    desk.add_demo("SLS")
    expect(desk.field("Levels")).to_have_value("5")
    desk.press("Deutsch")
    desk.show_device("GIM 1")
    desk.press("English")

    expect(desk.page.get_by_role("tab", name="Test")).to_have_attribute("aria-selected", "true")
    expect(desk.field("Levels")).to_have_value("7")
    expect(desk.field("Guard value")).to_have_value("42")
    desk.tab("Support")
    expect(desk.field("What happened?")).to_have_value("It hums")
    desk.tab("Settings")
    desk.expect_text("14 → 21")
    expect(desk.field("Pole pairs")).not_to_be_checked()


def test_an_alarm_comes_into_view_however_the_messages_were_scrolled(desk):
    wire = desk.plug(Sls())
    desk.page.set_viewport_size(SIZES[1])
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.add_guard("Speed", "Maximum", "5000", "Warn")
    desk.add_guard("Link voltage", "Maximum", "30", "Warn")
    desk.add_guard("Power stage", "Maximum", "10", "Warn")
    desk.press("Copy link", "Arm")
    desk.expect_text("The idle signal is probably wrong")
    desk.page.locator(".messages").evaluate(SCROLL, 1)
    desk.expect_true("document.querySelector('.messages').scrollTop > 50")
    wire.cut = True
    expect(desk.page.locator(".alarm")).to_be_in_viewport(ratio=0.9)


def test_looking_at_another_driver_neither_changes_its_mode_nor_shows_a_run_as_its_own(desk):
    desk.plug(Rs485([1, 2]))
    desk.connect("device=gim")
    scan(desk, 2)
    desk.open_run(b"time,torque\n0,0\n60,0.1\n")
    desk.press("Arm", "Start run", within=region(desk, "Driver 1"))
    desk.expect_text("a load can drop")
    desk.show_device("GIM 2")
    expect(desk.page.locator(".run-state")).to_contain_text("GIM 1")
    expect(desk.page.locator(".plan .legend li")).to_have_count(1)
    desk.show_device("GIM 1")
    expect(desk.page.locator(".plan .legend li")).to_have_count(2)


def test_the_test_tabs_buttons_open_a_file_and_lead_to_the_results(desk):
    desk.connect("demo=1")
    desk.tab("Test")
    with desk.page.expect_file_chooser() as chooser:
        desk.press("Open test run")
    chooser.value.set_files({"name": "a.csv", "mimeType": "", "buffer": b"time,signal\n0,1000\n1,1200\n"})
    desk.unfold_run()
    expect(desk.field("Name of the run")).to_have_value("a")
    desk.press("Arm", "Start run", "All results")
    expect(desk.page.get_by_role("heading", name="Results", exact=True)).to_be_in_viewport()


def test_help_comes_into_view_on_a_phones_first_screen(desk):
    desk.page.set_viewport_size(SIZES[1])
    desk.visit()
    desk.press("Help")
    expect(desk.page.get_by_role("heading", name="Guide")).to_be_in_viewport()
    expect(desk.button("Close help")).to_be_in_viewport()


def test_a_trains_name_is_not_given_to_another_family_on_that_port(desk):
    desk.connect("device=spc2200&demo=1")
    desk.tab("Settings")
    desk.enter("Name", "Yard")
    desk.expect_text("Yard (0)")
    desk.plug(Sls())
    desk.connect("device=spc2200")
    desk.press("Use that device")
    desk.expect_value("speed", 6000)
    expect(desk.page.locator(".chip strong")).to_have_text("SLS")


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize("size", SIZES, ids=["laptop", "phone"])
def test_a_double_click_on_a_scans_answer_arms_nothing(desk, size, language):
    drivers = desk.plug(Rs485([1, 2, 3])).device.drivers
    desk.connect("device=gim")
    scan(desk, 3)
    if language == "de":
        desk.press("Deutsch")
        expect(desk.button("English")).to_be_visible()
    desk.page.set_viewport_size(size)
    for answer in range(2):
        desk.page.locator(".scan > button").click()
        desk.page.locator(".scan .confirm button").nth(answer).dblclick(delay=80)
        desk.page.wait_for_timeout(300)
        assert [driver.commands() for driver in drivers] == [[], [], []]
