import pytest
from playwright.sync_api import expect

from rig.gim import Rs485
from rig.sinus import IDLE, SLR_STATUS, SLS_STATUS, Slr, Sls
from rig.spc2200 import Spc2200Bus

CANCEL = """[...document.querySelectorAll('button')].find(it => it.textContent === 'Cancel').click();
    window.hasCancelled = true"""


@pytest.mark.main_job
@pytest.mark.parametrize(
    ("device", "link", "name", "reading", "value"),
    [
        (Sls, "", "SLS", "speed", 6000),
        (Slr, "", "SLR", "speed", 4321),
        (lambda: Spc2200Bus([15]), "", "SPC2200", "temperature", 37),
        (Rs485, "", "GIM", "position", 1.25),
        (lambda: Rs485([42]), "id=42", "GIM", "position", 1.25),
    ],
)
def test_each_family_is_found_through_an_echo_and_tried_first_later(desk, device, link, name, reading, value):
    wire = desk.plug(device())
    wire.echo = True
    desk.connect(link)
    desk.expect_value(reading, value)
    desk.expect_text(f"Detected: {name}.")
    desk.expect_state("Watching")

    desk.visit(link)
    wire.misheard.clear()
    desk.press("Connect")
    desk.expect_value(reading, value)
    assert wire.misheard == b""


def test_an_sls_is_never_sent_the_slrs_request(desk):
    wire = desk.plug(Sls())
    desk.connect("")
    wire.next_frames()
    assert wire.changes() == [SLS_STATUS]


def test_detection_shows_progress_and_can_be_cancelled(desk):
    wire = desk.plug(Slr())
    wire.cut = True
    desk.at_progress_bar(CANCEL)
    desk.visit()
    desk.press("Connect")
    desk.expect_true("window.hasCancelled")
    desk.press("Connect")
    desk.expect_text("Nothing comes back from any supported device")
    # A GDZ is greeted at the same baud rate, in bytes that start no frame of an SLR.
    assert {frame for frame in wire.frames() if frame.startswith("21")} == {SLS_STATUS, SLR_STATUS}
    wire.cut = False
    desk.press("Look for any device")
    desk.expect_value("speed", 4321)


def test_answers_are_asked_for_in_place_and_offered_again_but_not_assumed(desk):
    wire = desk.plug(Sls())
    desk.connect("")
    desk.expect_value("speed", 6000)
    desk.field("42 V").click()
    desk.enter("Idle signal", "1000")
    desk.expect_value("voltage", 36.497)

    desk.connect("")
    desk.expect_value("speed", 6000)
    assert desk.reading("voltage").get_attribute("data-value") is None
    expect(desk.field("Idle signal")).to_have_value("")
    desk.press("Use 42 V, as last time", "Use 1000 µs, as last time", "Arm")
    desk.expect_value("voltage", 36.497)
    wire.expect(IDLE)


def test_remembered_sensors_are_shown_for_confirmation(desk):
    desk.plug(Slr())
    desk.connect("device=slr&beta=3435&r25=10000")
    desk.expect_value("temperature", 59.412)
    expect(desk.button("Yes, keep them")).to_have_count(0)
    desk.connect("")
    desk.expect_text("assumes NTC with Beta 3435 and 10000 Ω")
    desk.press("Yes, keep them")
    expect(desk.button("Yes, keep them")).to_have_count(0)
