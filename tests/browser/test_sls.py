import pytest
from playwright.sync_api import expect

from rig.simulated import Simulated
from rig.sinus import (
    CLEAR_ERRORS,
    IDLE,
    NACK,
    PANEL,
    PANEL_AT_REST,
    REBOOT,
    RELEASE,
    SLS_STATUS,
    THROTTLE,
    Sls,
    sealed,
)

LINK = "device=sls&voltage=42&idle=1000"


@pytest.fixture
def wire(desk):
    wire = desk.plug(Sls())
    desk.connect(LINK)
    return wire


@pytest.mark.main_job
def test_every_reading(desk, wire):
    for name, value in {
        "speed": 6000,
        "voltage": 36.4966,
        "current-q": 20,
        "current-d": -6.6667,
        "temperature": 32.1279,
        "temperature-capacitor": 22.1414,
        "signal": 1000,
        "speed-limit": 9000.5493,
        "current-limit": 80,
        "regen-limit": 40,
        "speed-max": 12000,
        "current-max": 100,
        "derating-temperature": 100,
        "derating-undervoltage": 50,
        "derating-overvoltage": 25,
    }.items():
        desk.expect_value(name, value)
    wire.device.put(8, "55 95")
    expect(desk.reading("speed")).to_have_text("−6000rpm")


def test_what_is_not_known_has_no_value(desk):
    wire = desk.plug(Sls())
    wire.device.put(26, "DC 05")
    wire.device.put(60, "00")
    desk.connect("device=sls")
    for name, remark in [
        ("voltage", "choose the voltage class"),
        ("signal", "not valid (1500 µs)"),
        ("temperature-capacitor", "not fitted"),
    ]:
        expect(desk.reading(name)).to_contain_text(remark)
        assert desk.reading(name).get_attribute("data-value") is None
    desk.page.get_by_role("radio", name="60 V").click()
    desk.expect_value("voltage", 51.6989)


def test_every_fault_bit_is_explained(desk, wire):
    wire.device.put(10, "E1 EE BF")
    documented = ["SO_T", "CMT", "LMT", "SO_OV", "CMV", "LMV", "SO_UV", "CUV", "LUV"]
    desk.expect_faults(*documented, "PL_F", "ZS_F", "I_F", "OS_F", "LL_F", "FS", "T_F.0")
    expect(desk.page.locator("[data-fault]", has_text="Undocumented")).to_have_count(1)
    for code, words in [("SO_UV", "Switched offUndervoltage"), ("CMT", "Cut off"), ("LUV", "Limiting")]:
        expect(desk.page.locator(f"[data-fault={code}]")).to_contain_text(words)
    desk.expect_text("two-phase PWM is active")


def test_a_fault_in_a_single_reply_stays_in_the_events(desk, wire):
    faulty = bytearray(wire.device.status)
    faulty[11] = 0x02
    once = iter([sealed(faulty)])
    wire.device.tamper = lambda _, reply: [next(once, reply)]
    desk.expect_text("Fault over: Voltage low (LUV)")
    expect(desk.page.locator(".events li", has_text="Fault: Voltage low").locator("time")).to_contain_text(
        ":"
    )
    desk.expect_faults()


@pytest.mark.main_job
def test_servo_override_by_field_and_slider_then_release(desk, wire):
    desk.press("Arm")
    desk.enter("Servo signal", "1 500 µs")
    wire.expect(THROTTLE)
    desk.field("Pulse width").press("PageUp")
    wire.expect("21 07 53 01 AA 14 06 40")
    expect(desk.field("Servo signal")).to_have_value("1556")
    desk.press("Release to receiver")
    desk.expect_state("Watching")
    wire.next_frames()
    assert wire.changes() == [SLS_STATUS, IDLE, THROTTLE, "21 07 53 01 AA 14 06 40", RELEASE, SLS_STATUS]


@pytest.mark.main_job
def test_control_panel_in_physical_units(desk, wire):
    wire.device.put(8, "00 00")
    desk.field("Control panel").check()
    desk.press("Arm")
    wire.expect(PANEL_AT_REST)
    for name, text in [
        ("Speed setpoint", "3000 rpm"),
        ("Motor current", "62,5"),
        ("Regeneration current", "40 A"),
        ("Acceleration", "10"),
        ("Deceleration", "255"),
    ]:
        desk.enter(name, text)
    desk.press("Reverse", "Start")
    wire.expect("21 0E 53 03 AA 06 55 01 1F 03 FF 03 0A FF B8")
    desk.press("Halt", "Parking brake")
    wire.expect("21 0E 53 03 AA 05 55 01 1F 03 FF 03 0A FF B7")
    desk.press("Stop all")
    wire.expect("21 0E 53 03 AA 05 00 00 1F 03 FF 03 0A FF 61")
    desk.press("Release to receiver")
    wire.expect("21 0E 53 03 00")


def test_one_click_neither_reverses_nor_brakes_a_spinning_motor(desk, wire):
    desk.field("Control panel").check()
    desk.press("Arm")
    desk.expect_state("Armed")
    expect(desk.button("Reverse")).to_be_disabled()
    desk.press("Parking brake")
    desk.expect_text("The motor is still turning")
    assert wire.next_frames() == {PANEL_AT_REST}
    desk.press("Brake now")
    wire.expect(PANEL + "AA 01")


def test_a_missing_control_panel_option_is_named(desk, wire):
    wire.device.tamper = lambda request, reply: [NACK] if request[1] == 14 else [reply]
    desk.field("Control panel").check()
    desk.press("Arm")
    desk.expect_text("That is a paid option")
    desk.expect_state("Watching")
    assert wire.next_frames() == {SLS_STATUS}


@pytest.mark.parametrize(
    ("button", "confirmation", "frame"),
    [
        ("Write offset", "Write permanently", "21 05 53 02 EC 67"),
        ("Clear faults", "Clear now", CLEAR_ERRORS),
        ("Reboot", "Restart now", REBOOT),
    ],
)
def test_writes_are_sent_once_after_a_confirmation(desk, wire, button, confirmation, frame):
    desk.tab("Settings")
    desk.enter("Servo offset", "−20")
    desk.tab("Monitor" if button == "Clear faults" else "Settings")
    desk.press(button, "Cancel", button)
    assert wire.next_frames() == {SLS_STATUS}
    desk.press(confirmation)
    desk.expect_text("acknowledged by the controller")
    wire.next_frames()
    assert [sent for sent in wire.frames() if sent != SLS_STATUS] == [frame]


def test_a_status_that_is_too_short_says_so(desk):
    desk.plug(Sls()).device.tamper = lambda _, reply: [sealed(b"\x3f\x22" + reply[2:34])]
    desk.connect(LINK)
    desk.expect_text("too short: 35 bytes instead of 66")
    assert desk.reading("speed").get_attribute("data-value") is None


def test_the_simulator_on_its_pseudo_terminal(desk):
    wire = desk.plug(Simulated("sls", like=Sls()), paced=False)
    desk.connect(LINK)
    desk.tab("Settings")
    desk.enter("Servo offset", "25")
    desk.press("Write offset", "Write permanently")
    desk.expect_text("Signal before writing: 1000 µs. Now: 1025 µs.")
    desk.press("Arm")
    desk.enter("Servo signal", "1500")
    desk.expect_value("speed", 4500, tolerance=30)
    wire.device.provoke("loose-phase")
    desk.expect_faults("PL_F")
