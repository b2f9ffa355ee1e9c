"""Charts, the traffic view, and what goes to the support engineer."""

import csv
import io
import time

import pytest
from playwright.sync_api import expect

from rig.canvas import painted_columns
from rig.recording import sls_recording
from rig.sinus import THROTTLE, Slr, Sls
from rig.spc2200 import Spc2200Bus
from rig.waiting import wait_for

SPY = """() => {
    const draw = Plot.prototype.draw;
    Plot.prototype.draw = function (description, points) {
        const finite = points.map(trace => [...trace].filter(Number.isFinite));
        window.drawn = {
            ...JSON.parse(description),
            peaks: finite.map(trace => Math.max(...trace)),
            gaps: points.map(trace => [...trace].filter(Number.isNaN).length),
        };
        draw.call(this, description, points);
    };
}"""


def expect_drawn(desk, condition):
    wait_for(lambda: (drawn := desk.page.evaluate("window.drawn")) and condition(drawn), "the chart")
    return desk.page.evaluate("window.drawn")


def test_a_live_chart_of_two_devices_has_marks_gaps_and_a_pause(desk):
    sls = desk.plug(Sls())
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.page.evaluate(SPY)
    desk.drive("Servo signal", "1500")
    sls.expect(THROTTLE)
    sls.device.put(10, "20")
    desk.expect_faults("LMT")
    desk.plug(Slr(), 1)
    desk.add_port("SLR")
    sls.cut = True
    desk.expect_text("Cut the power")
    sls.cut = False
    desk.show_device("SLS")
    desk.press("Choose readings")
    slr_readings = desk.page.get_by_role("group", name="SLR on port 2")
    desk.field("Speed", slr_readings).check()
    drawn = expect_drawn(desk, lambda drawn: drawn["gaps"] == [2, 2, 2, 1])
    assert {"Armed", "Set 1500\xa0µs", "LMT", "Stop"} <= {mark["label"] for mark in drawn["marks"]}
    assert (drawn["peaks"][0], drawn["peaks"][3]) == (6000, 4321)

    desk.field("Input power", slr_readings).check()
    paused_at = time.time()
    sls.next_frames(30)
    desk.press("Choose readings", "Pause")
    paused = expect_drawn(desk, lambda drawn: drawn["traces"][-1]["unit"] == "W")
    sls.next_frames(40)
    desk.page.evaluate("window.drawn = null")
    sls.next_frames(40)
    assert desk.page.evaluate("drawn") is None
    area = desk.page.locator(".plot .u-over")
    share = (paused_at - paused["from"]) / (paused["to"] - paused["from"])
    area.hover(position={"x": share * area.bounding_box()["width"], "y": 50})
    expect(desk.page.locator(".lane").first).to_contain_text("4321.0 rpm")


def test_one_sample_in_an_hour_stays_visible_and_can_be_zoomed_to(desk):
    desk.visit()
    desk.page.evaluate(SPY)
    desk.open_recording(sls_recording(3600))
    desk.expect_true("window.drawn", seconds=120)
    whole = expect_drawn(desk, lambda drawn: drawn["peaks"][0] == 12000)
    box = desk.page.locator(".plot .u-over").bounding_box()
    desk.page.mouse.move(box["x"] + box["width"] * 0.49, box["y"] + 100)
    desk.page.mouse.down()
    desk.page.mouse.move(box["x"] + box["width"] * 0.51, box["y"] + 100, steps=4)
    desk.page.mouse.up()
    close = expect_drawn(desk, lambda drawn: drawn["to"] - drawn["from"] < 100)
    assert close["peaks"][0] == 12000 and close["from"] == pytest.approx(whole["from"] + 1764, abs=10)
    desk.press("Later", "Later")
    expect_drawn(desk, lambda drawn: drawn["peaks"][0] == 6000)
    desk.tab("Support")
    desk.expect_text("360000 frames")


def test_tiles_keep_their_extremes_until_a_reset(desk):
    wire = desk.plug(Sls())
    desk.connect("device=sls")
    desk.expect_value("speed", 6000)
    wire.device.put(8, "00 00")
    extremes = desk.page.locator(".extremes").first
    expect(extremes).to_have_text("0 to 6000")
    desk.press("Reset min/max")
    expect(extremes).to_have_text("")
    wire.device.put(8, "00 10")
    expect(extremes).to_have_text("0 to 4500")


def test_the_traffic_view_decodes_filters_pauses_and_copies(desk):
    wire = desk.plug(Sls())
    wire.device.tamper = lambda _, reply: [reply[:-1] + b"\0" if wire.mark() == 5 else reply]
    desk.connect("device=sls&idle=1000")
    desk.page.evaluate("() => { navigator.clipboard.writeText = async text => window.copied = text; }")
    desk.drive("Servo signal", "1500")
    desk.tab("Support")
    frames = desk.page.locator(".frames")
    expect(frames).to_contain_text(f"{THROTTLE}Servo override, 1500 µs")
    expect(frames).to_contain_text("Speed 6000 rpm")
    desk.press("Pause", "Copy rows")
    paused = frames.text_content()
    wire.next_frames(30)
    assert frames.text_content() == paused
    assert f"\tSent\t{THROTTLE}\t" in desk.page.evaluate("copied")
    desk.field("Errors").check()
    expect(frames.locator("tr.danger").first).to_contain_text("wrong checksum")
    expect(frames.locator("tbody tr:not(.danger)")).to_have_count(0)


@pytest.mark.main_job
def test_csv_in_both_forms_and_ranges(desk):
    desk.visit()
    desk.open_recording(sls_recording(60))
    desk.press("Zoom in")
    desk.tab("Support")
    rows = list(csv.DictReader(io.StringIO(desk.download("Export CSV").decode("utf-8-sig"))))
    assert len(rows) == 3001 and len({row["time (s)"] for row in rows}) == 3001
    spike = rows[1500]
    assert (spike["time (s)"], spike["clock (UTC)"]) == ("30.0065", "2026-12-21 09:30:30")
    assert (spike["speed (rpm)"], spike["voltage (V)"], spike["faults"]) == ("12000", "36.49658", "LMT")

    desk.field("German Excel").check()
    desk.field("As in the chart").check()
    german = desk.download("Export CSV")
    assert german.startswith(b"\xef\xbb\xbftime (s);") and b";12000;36,49658;" in german
    assert german.count(b"\r\n") == pytest.approx(1500, abs=3)


@pytest.mark.main_job
def test_the_report_shows_what_it_holds_keeps_text_as_text_and_replays(desk, tmp_path):
    name, note = '=1+1;"<b>x', "<script>alert(1)</script>\nIt cut out."
    wire = desk.plug(Spc2200Bus())
    desk.connect("device=spc2200")
    desk.tab("Settings")
    desk.enter("Name", name)
    wire.next_frames(40)
    wire.device.data[0][3:5] = 4, 140
    wire.next_frames(40)
    desk.tab("Support")
    desk.field("What happened?").fill(note)
    rows = list(csv.DictReader(io.StringIO(desk.download("Export CSV").decode("utf-8-sig"))))
    assert rows[-1]["name"] == f"'{name}"
    (tmp_path / "report.html").write_bytes(report := desk.download("Save report"))
    preview = desk.page.locator(".preview").inner_text()
    for part in [note, name, "Chrome/", "FTDI", "Time-outs", "(TmaxError), first at", "37\xa0°C\t90\xa0°C"]:
        assert part in preview

    desk.page.goto((tmp_path / "report.html").as_uri())
    assert desk.page.inner_text("body").split()[: len(preview.split())] == preview.split()
    desk.visit()
    desk.page.evaluate("localStorage.clear()")
    for file in [report, report.decode().replace("\n", "\r\n").encode("utf-16")]:
        desk.open_recording(file)
        desk.expect_faults("TmaxError")
        expect(desk.page.locator(".chip")).to_contain_text(name)
        desk.press("Close replay")


def test_no_line_is_drawn_across_a_time_without_values(desk):
    whole = sls_recording(20)
    desk.visit()
    desk.open_recording(whole[: len(whole) // 4] + whole[-len(whole) // 4 :])
    plot = desk.page.locator(".plot")
    wait_for(lambda: painted_columns(plot, "trace-2") > 100, "the trace")
    share = painted_columns(plot, "trace-2") / plot.locator(".u-over").bounding_box()["width"]
    assert share == pytest.approx(0.5, abs=0.15)


def test_a_chart_that_stands_still_follows_the_theme(desk):
    desk.visit()
    desk.open_recording(sls_recording(10))
    for scheme in "light", "dark":
        desk.page.emulate_media(color_scheme=scheme)
        wait_for(lambda: painted_columns(desk.page.locator(".plot"), "trace-2") > 100, f"a {scheme} trace")


def test_a_report_names_a_fault_that_came_after_its_preview(desk):
    desk.connect("device=sls&demo=1")
    desk.drive("Servo signal", "1500")
    desk.tab("Support")
    desk.expect_text("No fault was reported.")
    desk.field("Failsafe trips").check()
    desk.expect_state("Stop confirmed")
    wait_for(lambda: b"(FS), first at" in desk.download("Save report"), "the fault in the report")
    expect(desk.page.locator(".preview")).to_contain_text("(FS), first at")


def test_a_copied_link_fills_in_the_same_form(desk):
    query = "device=slr&beta=3435&r25=10000&idle=1500&rate=max"
    desk.visit(f"{query}&voltage=7")
    desk.page.evaluate("() => { navigator.clipboard.writeText = async text => window.copied = text; }")
    desk.press("Copy link")
    assert desk.page.evaluate("copied") == f"{desk.site.url}?{query}"
