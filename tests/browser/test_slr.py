import pytest
from playwright.sync_api import expect

from rig.simulated import Simulated
from rig.sinus import CLEAR_ERRORS, IDLE, REBOOT, RELEASE, SLR_STATUS, THROTTLE, Slr, Sls


@pytest.fixture
def wire(desk):
    return desk.plug(Slr())


def choose(desk, group, option):
    desk.page.get_by_role("group", name=group).get_by_label(option, exact=True).check()


@pytest.mark.main_job
def test_every_reading_and_fault(desk, wire):
    desk.connect("device=slr")
    for name, value in {
        "speed": 4321,
        "voltage": 24.9,
        "battery-voltage": 25.2,
        "current-dc": 12.5,
        "power": 315,
        "current-q": -30.25,
        "current-d": 1.5,
        "temperature": 32.128,
        "temperature-external": 46.669,
        "signal": 1500,
    }.items():
        desk.expect_value(name, value)
    wire.device.put(5, "E0 EE FF")
    desk.expect_faults(
        *[
            "SO_T",
            "CMT",
            "LMT",
            "SO_OV",
            "CMV",
            "LMV",
            "SO_UV",
            "CUV",
            "LUV",
            "PL_F",
            "HW_F",
            "ZS_F",
            "I_F",
            "OS_F",
            "LL_F",
            "FS",
        ]
    )
    desk.expect_text("Hardware overcurrent")
    assert wire.changes() == [SLR_STATUS]
    desk.tab("Settings")
    expect(desk.field("Servo offset")).to_have_count(0)


def test_a_missing_battery_current_gives_no_power(desk, wire):
    wire.device.put(18, "7F C0 00 00")
    desk.connect("device=slr")
    expect(desk.reading("power")).to_contain_text("not reported")
    assert desk.reading("current-dc").get_attribute("data-value") is None


def test_sensors_are_set_separately_and_remembered(desk, wire):
    desk.connect("device=slr&beta=3435&r25=10000")
    desk.expect_value("temperature", 59.412)
    desk.tab("Settings")
    choose(desk, "External sensor type", "KTY 1b")
    desk.expect_value("temperature-external", 68.311)

    desk.connect("device=slr")
    desk.expect_value("temperature", 59.412)
    desk.expect_value("temperature-external", 68.311)
    for raw, remark in [("00", "sensor shorted"), ("FF", "sensor open")]:
        wire.device.put(3, raw)
        expect(desk.reading("temperature")).to_contain_text(remark)

    desk.connect("device=slr&beta=0")
    desk.expect_value("temperature", 125.522)


def test_the_other_float_order_is_detected_and_can_be_overruled(desk, wire):
    wire.device.swap_floats()
    desk.visit("device=slr")
    desk.page.evaluate(
        """() => {
            window.seen = new Set();
            const note = () => seen.add(document.querySelector('[data-reading=voltage]')?.dataset.value);
            new MutationObserver(note)
                .observe(document.body, { subtree: true, attributes: true, childList: true });
        }"""
    )
    desk.press("Connect")
    desk.expect_text("low byte first")
    desk.expect_value("speed", 4321)
    assert desk.page.evaluate("[...seen].filter(Boolean).map(Number)") == [pytest.approx(24.9)]
    desk.tab("Settings")
    choose(desk, "Byte order of numbers", "High first")
    desk.expect_text("Do not trust voltages")
    desk.expect_value("speed", 0)


@pytest.mark.main_job
def test_readings_stay_live_under_the_override(desk, wire):
    desk.connect("device=slr&idle=1000")
    desk.press("Arm")
    desk.enter("Servo signal", "1500")
    wire.expect(THROTTLE)
    assert wire.next_frames() == {THROTTLE, SLR_STATUS}
    wire.device.put(30, "00 00 00 00")
    desk.expect_value("speed", 0)
    desk.page.keyboard.press("Escape")
    desk.expect_state("Stop confirmed")
    assert wire.next_frames() == {IDLE, SLR_STATUS}
    # The receiver was driving the motor at Arm.
    desk.press("Release to receiver", "Release anyway")
    wire.expect(RELEASE)
    assert wire.next_frames() == {SLR_STATUS}


def test_the_control_panel_is_in_percent(desk, wire):
    wire.device.put(30, "00 00 00 00")
    desk.connect("device=slr")
    choose(desk, "Mode", "Control panel")
    desk.expect_text("in % of the limits")
    desk.press("Arm")
    desk.enter("Speed setpoint", "50 %")
    desk.enter("Motor current", "100")
    desk.press("Start")
    wire.expect("21 0E 53 03 AA 02 00 02 FF 03 00 01 20 20 76")


def test_clear_faults_and_reboot(desk, wire):
    desk.connect("device=slr")
    desk.press("Clear faults", "Clear now")
    desk.expect_text("Clear faults: acknowledged")
    desk.tab("Settings")
    desk.press("Reboot", "Restart now")
    desk.expect_text("Reboot: acknowledged")
    assert [frame for frame in wire.frames() if frame != SLR_STATUS] == [CLEAR_ERRORS, REBOOT]


def test_an_sls_in_its_place_gives_no_numbers(desk):
    desk.plug(Sls())
    desk.connect("device=slr")
    desk.expect_text("choose SLS")
    expect(desk.page.locator("[data-value]")).to_have_count(0)


@pytest.mark.parametrize("demo", [0, 1])
def test_the_simulator_turns_on_a_port_and_in_the_demo(desk, demo):
    desk.plug(Simulated("slr", like=Slr()), paced=False)
    desk.connect(f"device=slr&idle=1000&demo={demo}")
    desk.press("Arm")
    desk.enter("Servo signal", "1525")
    desk.expect_value("speed", 4500, tolerance=50)
    desk.press("Stop all")
    desk.expect_value("speed", 0, tolerance=1)
