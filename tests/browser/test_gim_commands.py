import pytest
from gim_steps import card, connect_one, drive, expect_commands
from playwright.sync_api import expect

from rig.gim import AT_REST, START, STOP_CONTROL, STOP_MOTOR, THIRTY_RPM
from rig.waiting import wait_for

INDICATORS = """voltage temperature temperature-motor power current-a current-b current-c current-alpha
    current-beta current-q current-d current-q-target current-d-target voltage-q voltage-d voltage-alpha
    voltage-beta angle-electrical angle-rotor position speed power-output"""


@pytest.mark.main_job
def test_every_indicator_the_version_and_every_fault(desk):
    _, driver = connect_one(desk)
    expect(desk.reading("torque")).to_contain_text("motor off")
    assert desk.reading("current-q").get_attribute("data-value") is None
    desk.press("Arm")
    expect_commands(driver, AT_REST, START, AT_REST)
    for name, value in zip(INDICATORS.split(), driver.indicators, strict=True):
        desk.expect_value(name, value)
    desk.expect_value("torque", 9.25 * 0.08 * 10)
    desk.gim_settings("Polling")
    desk.expect_text("Firmware 0x21")
    desk.press("Stop")
    expect_commands(driver, STOP_CONTROL, STOP_MOTOR)

    desk.field("Output power").check()
    driver.heard.clear()
    wait_for(lambda: len(driver.heard) > 200, "polls")
    polled = [request[:5] for request in driver.heard[-100:]]
    assert polled.count("B4 15") > 5 * polled.count("B4 00")

    driver.indicators[0] = 2.55
    desk.expect_text("whatever the supply is")
    driver.faults = 0xFF
    desk.expect_faults("0x01", "0x02", "0x04", "0x08", "0x10", "0x20", "0x40", "0x80")
    assert driver.commands() == []
    desk.press("Why?", "Clear faults")
    desk.expect_faults()
    expect_commands(driver, "B3 00 00 00 00 00 00 00")


@pytest.mark.main_job
def test_all_three_modes_and_no_jump_between_them(desk):
    _, driver = connect_one(desk)
    driver.indicators[0x09] = 0.625
    drive(desk)
    desk.gim_settings("Polling")
    # The torque field is 0x810: 1.81 A, times 0.08 N·m/A, times 10.
    desk.expect_text("71.6 °, 1.45 N·m, 31 °C")
    desk.tab("Monitor")
    desk.page.get_by_role("radio", name="Position", exact=True).click()
    desk.expect_text("still turning")
    expect(desk.field("Speed")).to_be_checked()
    desk.press("Halt")
    expect_commands(driver, AT_REST, START, AT_REST, THIRTY_RPM, STOP_CONTROL, AT_REST)
    desk.expect_value("speed", 0)

    desk.choose("Position")
    expect_commands(driver, AT_REST, "95 00 00 A0 3F 64 00 00")
    desk.enter("Duration", "2")
    desk.tab("Settings")
    for unit, typed, radians in [
        ("degrees", "90°", "DB 0F C9 3F"),
        ("rad", "2", "00 00 00 40"),
        ("turns", "0,5", "DB 0F 49 40"),
    ]:
        desk.choose(unit)
        desk.enter("Target position", typed)
        expect_commands(driver, f"95 {radians} D0 07 00")
    desk.enter("Target position", "1")
    desk.expect_text("Out of range: use −0.301 to 0.698")

    desk.choose("Torque")
    desk.expect_text("an unloaded motor can run away and burn")
    expect_commands(driver, "93 00 00 00 3F 64 00 00")
    desk.enter("Target torque", "−0.75 Nm")
    desk.press("Stop")
    expect_commands(driver, "93 00 00 40 BF D0 07 00", STOP_CONTROL, STOP_MOTOR)


def test_limits_are_cautious_and_within_the_ratings(desk):
    _, driver = connect_one(desk)
    desk.press("Arm")
    desk.enter("Target speed", "61")
    desk.expect_text("use −60.0 to 60.0")
    desk.enter("Speed limit", "301")
    desk.expect_text("use 1.0 to 300.0")
    desk.enter("Speed limit", "100")
    expect(desk.field("Speed slider")).to_have_attribute("max", "100")
    desk.enter("Target speed", "100")
    expect_commands(driver, AT_REST, START, AT_REST, "94 00 00 C8 42 F4 01 00")
    driver.indicators[0x14] = 140
    desk.expect_text("went beyond a limit")
    expect_commands(driver, STOP_CONTROL, STOP_MOTOR)


def test_a_declined_start_is_explained(desk):
    _, driver = connect_one(desk)
    driver.tamper = lambda request, reply: b"\x91\x01" + reply[2:] if request[0] == 0x91 else reply
    desk.press("Arm")
    desk.expect_text("It could not do that now")
    expect_commands(driver, AT_REST, START, AT_REST, START, STOP_CONTROL, STOP_MOTOR)


def test_gains_change_while_running_and_become_defaults(desk):
    _, driver = connect_one(desk)
    drive(desk)
    driver.heard.clear()
    desk.tab("Test")
    desk.unfold("Other gains")
    names = [
        f"{loop} {part}"
        for loop, parts in [("Current", "PI"), ("Speed", "PI"), ("Position", "PID"), ("Flux weakening", "PI")]
        for part in parts
    ]
    for gain, name in enumerate(names):
        desk.enter(name, str(256 + gain))
        expect_commands(driver, f"A1 0{gain} 00 00 0{gain} 01 00 00")
    expect(desk.field(names[-1])).to_have_value("264")
    desk.press("Use as defaults")
    expect(desk.button("Write changes")).to_be_disabled()
    desk.press("Stop all", "Write changes", "Write permanently")
    desk.expect_text("written and verified: 9")
    assert [driver.get(item) for item in (8, 9, 12, 13, 14, 15, 16, 25, 26)] == list(range(256, 265))


def test_use_as_defaults_takes_the_gains_in_use_and_nothing_from_an_earlier_press(desk):
    def boot(driver):
        driver.gains = [driver.items[bytes([0, item])] for item in (8, 9, 12, 13, 14, 15, 16, 25, 26)]

    _, driver = connect_one(desk, boot)
    desk.tab("Test")
    desk.unfold("Other gains")
    for gains in {"Speed P": "4321"}, {"Speed P": "112", "Speed I": "77"}:
        desk.tab("Test")
        for name, gain in gains.items():
            desk.enter(name, gain)
            expect(desk.field(name)).to_have_value(gain)
        desk.press("Use as defaults")
    expect(desk.page.locator(".staged li")).to_contain_text(["113 → 77"])
    desk.press("Write changes", "Write permanently")
    desk.expect_text("written and verified: 1")
    assert [driver.get(item) for item in (12, 13)] == [112, 77]


@pytest.mark.main_job
def test_edits_are_staged_confirmed_written_and_read_back(desk):
    _, driver = connect_one(desk, lambda driver: driver.items.pop(b"\x00\x20"))
    desk.gim_settings("Configuration")
    expect(desk.page.locator(".item input")).to_have_count(30)
    expect(desk.field("Winding inductance")).to_have_value("0.00035")
    expect(desk.field("Power-off position")).to_be_disabled()
    desk.expect_text("Unsupported by this firmware")
    desk.expect_text("equals 90.0 °")
    desk.enter("Driver ID", "9")
    desk.enter("Host ID", "100")
    desk.enter("Torque constant", "0,1")
    desk.enter("PWM frequency", "25 000 Hz")
    desk.expect_text("0.08 N·m/A → 0.1 N·m/A")
    desk.press("Write changes")
    desk.expect_text("A new driver ID cuts the link")
    assert driver.commands() == []
    desk.press("Write permanently")
    expect(card(desk, 9).get_by_text("Written and verified", exact=True)).to_have_count(4)
    expect_commands(
        driver,
        "83 00 07 00 A8 61 00 00",
        "83 01 03 00 CD CC CC 3D",
        "83 00 13 00 64 00 00 00",
        "83 00 12 00 09 00 00 00",
    )
    expect(desk.button("Write changes")).to_have_count(0)
    desk.press("Disconnect")
    expect(desk.field("Driver ID")).to_have_value("9")


@pytest.mark.parametrize(
    ("button", "warning", "confirm", "command"),
    [
        ("Calibrate phase order", "The shaft will turn", "Turn the shaft", "B5 00"),
        ("Calibrate encoder", "The shaft will turn", "Turn the shaft", "B5 01"),
        ("Refresh configuration", "applies every setting", "Apply now", "82 00"),
        ("Reset configuration", "both calibrations", "Reset everything", "81 00"),
        ("Enter firmware updater", "cannot flash", "Enter the updater", "C1 00"),
    ],
)
def test_service_commands_are_confirmed_backed_up_and_sent_once(desk, button, warning, confirm, command):
    _, driver = connect_one(desk, lambda driver: driver.put(0x00, 21))
    desk.gim_settings("Service")
    desk.press(button)
    desk.expect_text(warning)
    assert driver.commands() == []
    desk.press(confirm)
    desk.gim_settings("Backup")
    with desk.page.expect_download() as download:
        desk.press("Save")
    assert '"pole_pairs": 21' in download.value.path().read_text()
    expect_commands(driver, f"{command} 00 00 00 00 00 00")


def test_an_id_field_refuses_what_rs485_cannot_carry(desk):
    connect_one(desk)
    desk.gim_settings("Configuration")
    desk.enter("Driver ID", "300")
    desk.expect_text("use 1 to 255")
