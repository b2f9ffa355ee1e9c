"""The recorder, and replay."""

import pytest
from playwright.sync_api import expect

from rig.gim import Rs485, Slcan
from rig.recording import sls_recording
from rig.sinus import THROTTLE, Slr, Sls
from rig.spc2200 import Spc2200Bus
from rig.storage import stored_bytes
from rig.waiting import wait_for


@pytest.mark.parametrize(
    ("device", "link", "readings"),
    [
        (Sls, "voltage=42", {"speed": 6000, "voltage": 36.497}),
        (Slr, "device=slr&beta=1", {"speed": 4321, "temperature-external": 46.669, "power": 315}),
        (Spc2200Bus, "device=spc2200", {"temperature": 37}),
        (Rs485, "device=gim", {"position": 1.25, "voltage": 0.25}),
        (Slcan, "via=slcan", {"position": 1.25}),
    ],
)
def test_a_saved_recording_replays_without_a_port_or_web_serial(desk, device, link, readings):
    wire = desk.plug(device())
    desk.connect(link)
    for name, value in readings.items():
        desk.expect_value(name, value)
    wire.next_frames(250 if "gim" in link or "via" in link else 60)
    recording = desk.download("Save recording")
    desk.page.add_init_script("delete Navigator.prototype.serial")
    desk.visit()
    since = wire.mark()
    desk.open_recording(recording)
    for name, value in readings.items():
        desk.expect_value(name, value)
    expect(desk.page.locator(".bar")).to_contain_text("Replay")
    expect(desk.button("Arm")).to_have_count(0)
    assert wire.frames(since) == []


def test_a_gims_torque_is_replayed_only_for_the_time_that_it_was_started(desk):
    wire = desk.plug(Rs485())
    desk.connect("device=gim")
    desk.press("Arm")
    desk.expect_value("torque", 7.4)
    wire.next_frames(250)
    armed = desk.download("Save recording")
    desk.press("Stop all")
    wire.next_frames(250)
    stopped = desk.download("Save recording")
    desk.visit()
    desk.open_recording(armed)
    desk.expect_value("torque", 7.4)
    desk.visit()
    desk.open_recording(stopped)
    expect(desk.reading("torque")).to_contain_text("motor off")


@pytest.mark.main_job
def test_what_happened_before_a_crash_is_listed_on_the_next_visit(desk):
    wire = desk.plug(Sls())
    desk.connect("device=sls&idle=1000")
    desk.drive("Servo signal", "1500")
    wire.expect(THROTTLE)
    wire.device.put(10, "00 08")
    desk.expect_faults("SO_UV")
    # The next write may lack the fault, and the one after it the stop.
    for _ in range(3):
        before = stored_bytes(desk)
        wait_for(lambda before=before: stored_bytes(desk) > before, "a write")
    desk.crash_tab()
    desk.visit()
    desk.expect_text("nothing leaves this computer")
    desk.press("Replay")
    desk.expect_faults("SO_UV")
    expect(desk.page.locator(".events")).to_contain_text("Stopped because the controller switched off")
    expect(desk.reading("voltage")).to_contain_text("choose the voltage class")
    desk.field("60 V").click()
    desk.expect_value("voltage", 51.699)


def test_a_replay_beside_a_connection_commands_nothing(desk):
    wire = desk.plug(Sls())
    desk.connect("device=sls&voltage=24")
    desk.open_recording(sls_recording(10))
    replay = desk.page.locator("main.replay")
    desk.expect_value("voltage", 36.497, within=replay)
    desk.tab("Settings")
    replay.get_by_label("60 V").click()
    desk.expect_value("voltage", 51.699, within=replay)
    expect(desk.page.locator(".arm, .slider, .actions")).to_have_count(0)
    expect(desk.button("Reboot")).to_have_count(0)
    wire.next_frames()
    desk.press("Close replay")
    desk.expect_value("voltage", 21.724)
    assert wire.changes() == ["21 03 53 77"]


def test_play_scrub_and_the_next_fault(desk):
    desk.visit()
    desk.page.evaluate(
        """bytes => {
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([new Uint8Array(bytes)], 'dropped'));
            document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
        }""",
        list(sls_recording(20)),
    )
    desk.expect_value("speed", 6000)
    desk.press("Next fault")
    desk.expect_faults("LMT")
    desk.field("Moment shown").fill("10.01")
    desk.expect_value("speed", 12000)
    desk.field("10×").check()
    desk.press("Play")
    desk.expect_faults()
    expect(desk.button("Play")).to_be_visible()
    assert float(desk.field("Moment shown").input_value()) > 19.9


def test_a_damaged_file_opens_as_far_as_it_is_readable_and_a_wrong_one_is_refused(desk, tmp_path):
    whole = sls_recording(20)
    desk.visit()
    desk.open_recording(whole[:30_000] + bytes(100) + whole[30_100:-10])
    desk.expect_value("speed", 6000)
    desk.expect_text("The file is damaged")
    desk.expect_text("The file is cut off after")
    for content, message in [
        (b"time,speed\n0,1\n", "It is no Motorbench recording"),
        (b"<html>", "It is no Motorbench recording"),
        (whole.replace(b"RECORDING 1", b"RECORDING 12"), "format version 12"),
        (whole[:40], "Nothing in it is readable"),
    ]:
        desk.open_recording(content)
        desk.expect_text(message)
    with open(tmp_path / "huge", "wb") as huge:
        huge.truncate(257 << 20)
    desk.open_at("Open recording", tmp_path / "huge")
    desk.expect_text("larger than 256 MiB")
    desk.expect_value("speed", 6000)
