"""Tuning in one view, and the results that the browser keeps."""

import json
import re

import pytest
from playwright.sync_api import expect
from run_steps import run_through

from rig import layout
from rig.canvas import painted_columns
from rig.screens.ordinary import tune
from rig.sinus import Slr, Sls
from rig.site import PROJECT
from rig.storage import put_results, wait_for_results
from rig.waiting import wait_for

VERSION_1 = json.loads((PROJECT / "tests/fixtures/results-v1.json").read_text())
LEVELS = b"time,signal\n0,1100\n0.5,1100\n0.5,1200\n1,1200\n"


def file_of(results, version=1):
    return json.dumps(VERSION_1 | {"version": version, "results": results})


def stored(result, version=1):
    return result["label"]["id"], file_of([result | {"measured": None}], version), file_of([result], version)


def store(desk, entries):
    show_results(desk)
    put_results(desk, entries)


def show_results(desk):
    desk.visit()
    desk.unfold("Results of test runs")


def listed(desk):
    return desk.page.get_by_role("list", name="Runs to compare").get_by_role("listitem")


def table(desk, name):
    rows = desk.page.get_by_role("group", name=name, exact=True).locator("tr")
    return rows.evaluate_all("rows => rows.map(row => [...row.cells].map(cell => cell.textContent))")


def open_results(desk, text):
    desk.field("Open results").set_input_files({"name": "old.json", "mimeType": "", "buffer": text.encode()})


@pytest.mark.main_job
def test_a_gims_gain_is_tuned_without_scrolling(desk):
    desk.connect("device=gim&demo=1")
    desk.add_guard("Speed", "Maximum", "50")
    desk.page.locator("summary", has_text="New guard").click()
    tune(desk, ["300", "1500", "3000"])
    _, *rows = table(desk, "Last results")
    assert [row[0] for row in rows] == [
        "3. Jump: Speed P 3000",
        "2. Jump: Speed P 1500",
        "1. Jump: Speed P 300",
    ]
    rises, overshoots, settlings = ([float(row[column].split()[0]) for row in rows] for column in (2, 3, 4))
    assert overshoots == sorted(overshoots) and overshoots[2] > 20
    assert rises[0] < rises[2] and settlings[0] < settlings[2]
    figure = desk.page.locator(".plan .graph")
    wait_for(lambda: all(painted_columns(figure, f"trace-{index}") for index in range(3)), "three traces")
    expect(desk.page.locator(".plan .legend")).to_contain_text("3. Speed P 3000")
    desk.page.get_by_role("tabpanel", name="Test").evaluate("panel => panel.scrollTop = 0")
    for part in (
        *map(desk.button, ["Arm", "Start run", "Make run"]),
        *map(desk.field, ["To", "Speed P", "Speed I"]),
        figure.locator("canvas").locator(".."),
        desk.page.get_by_text("Stop if Speed is above 50"),
        desk.page.locator(".recent tr").last,
    ):
        assert layout.is_in_plain_sight(part), part

    desk.enter("Time per level", "30")
    desk.press("Start run")
    expect(desk.page.locator(".run-state")).to_contain_text(re.compile(r"[1-9]\.\d of 60"))
    desk.enter("Speed I", "60")
    desk.expect_text("changed during the run")
    desk.field("Speed I").fill("70")
    expect(desk.page.get_by_text("Press Enter", exact=True).filter(visible=True)).to_have_count(1)


def test_a_run_for_another_mode_than_the_armed_one_says_so_first(desk):
    desk.connect("device=gim&demo=1")
    desk.open_run(b"time,speed\n0,0\n1,10\n")
    desk.press("Arm")
    desk.expect_state("Armed")
    desk.unfold("Template")
    desk.field("Torque", desk.page.get_by_role("group", name="The run sets")).check()
    desk.enter("To", "900")
    desk.press("Make run")
    expect(desk.page.locator(".run-state")).to_contain_text("armed in another mode")


@pytest.mark.parametrize(
    ("mode", "gains"), [("Position", ["Position P", "Position D"]), ("Torque", ["Current I"])]
)
def test_the_gains_are_those_of_the_runs_mode(desk, mode, gains):
    desk.connect("device=gim&demo=1")
    desk.tab("Test")
    expect(desk.field("Speed P")).to_be_enabled()
    desk.field(mode, desk.page.get_by_role("group", name="The run sets")).check()
    for gain in gains:
        expect(desk.field(gain)).to_be_in_viewport(ratio=1)
    expect(desk.field("Speed P")).to_have_count(0)
    assert layout.is_in_plain_sight(desk.page.get_by_text("No guard is set."))


def test_a_templates_preview_is_there_at_once_and_follows_its_fields(desk):
    desk.connect("device=sls&demo=1")
    desk.tab("Test")
    desk.expect_text("Preview of the template")
    desk.press("Arm")
    desk.expect_state("Armed")
    expect(desk.button("Start run")).to_be_disabled()
    desk.field("Levels").fill("3")
    desk.expect_text("Plan: 6 rows, 9 s")
    desk.choose("Ramp")
    desk.expect_text("Plan: 2 rows, 3 s")


@pytest.mark.main_job
def test_two_results_are_compared_after_a_reload_saved_deleted_and_opened_again(desk):
    wire = desk.plug(Sls())
    for number, (speed, name) in enumerate([("55 15", "<b>12 inch"), ("00 20", "=13 inch")], 1):
        wire.device.put(8, speed)
        desk.connect("device=sls&voltage=42&idle=1000")
        desk.open_run(LEVELS)
        desk.unfold_run()
        desk.enter("Skip at each level", "0.1")
        run_through(desk)
        desk.field(f"Name of result {number}").fill(name)
        desk.field("Note").last.fill(f"Day {number}")
        desk.expect_text(f"Results in this browser: {number}.")
        desk.press("Stop all")
        wait_for_results(desk)

    show_results(desk)
    expect(listed(desk)).to_contain_text(["2. =13 inch", "1. <b>12 inch"])
    expect(listed(desk).first).to_contain_text("Day 2")
    for entry in listed(desk).all():
        entry.get_by_role("checkbox").check()

    def speeds():
        return [row[:3] for row in table(desk, "Level by level")[1:]]

    expected = [
        [f"{level}\xa0µs", *run]
        for level in (1100, 1200)
        for run in (["1. <b>12 inch", "6000.0"], ["2. =13 inch", "9000.5\n+3000.5"])
    ]
    wait_for(lambda: speeds() == expected, "the levels side by side")
    wait_for(lambda: painted_columns(desk.page.locator(".results .graph"), "trace-1"), "the second trace")
    desk.unfold("Gains, limits and guards")
    wait_for(
        lambda: ["Throttle limit", "100\xa0%", "100\xa0%"] in table(desk, "Gains, limits and guards"),
        "limits",
    )
    saved = desk.download("Save results").decode()

    desk.press("Delete results")
    desk.expect_text("for good: 1. <b>12 inch, 2. =13 inch.")
    desk.press("Delete now")
    expect(listed(desk)).to_have_count(0)
    show_results(desk)
    desk.expect_text("Results in this browser: 0.")
    open_results(desk, saved)
    wait_for(lambda: speeds() == expected, "the levels from the file")
    open_results(desk, saved)
    desk.expect_text("Results opened: 0. Already here: 2.")
    open_results(desk, saved[:-9])
    desk.expect_text("old.json was not opened. It is damaged")
    expect(listed(desk)).to_have_count(2)


def test_stored_results_of_version_1_open_and_those_of_a_later_one_are_left_alone(desk):
    first, second = VERSION_1["results"]
    store(desk, [stored(first), stored(second, version=2)])
    desk.connect("device=gim&demo=1")
    desk.tab("Test")
    desk.expect_text("Stored results that cannot be read: 1.")
    desk.field("1. Jump").check()
    expect(desk.field("Note")).to_have_value("Ohne Last, 21 °C")
    expect(desk.page.get_by_role("group", name="Response to each jump")).to_contain_text("0.125")
    desk.press("Load its plan")
    desk.expect_text("Plan: 4 rows, 2 s")


def test_what_another_tab_changes_is_kept_and_taken_over_on_return(desk):
    first = VERSION_1["results"][0]
    store(desk, [stored(first)])
    show_results(desk)
    desk.field("1. Jump").check()
    put_results(desk, [stored(first | {"label": first["label"] | {"name": "Renamed"}})])
    desk.field("Note").fill("With a load")
    desk.page.evaluate("dispatchEvent(new Event('focus'))")
    expect(listed(desk)).to_contain_text([re.compile("1. Renamed.*With a load")])


def test_of_many_results_the_newest_are_listed_and_any_can_be_found(desk):
    first = VERSION_1["results"][0]
    own = ({"id": str(number), "number": number, "note": f"SN{number}."} for number in range(1, 451))
    store(desk, [stored(first | {"label": first["label"] | each}) for each in own])
    desk.connect("device=sls&demo=1")
    desk.open_run(LEVELS, "New.csv")
    run_through(desk)
    desk.expect_text("Results in this browser: 451.")
    expect(listed(desk)).to_have_count(50)
    expect(listed(desk).first).to_contain_text("451. New")
    desk.press("Show older results")
    expect(listed(desk)).to_have_count(100)
    desk.field("Find a name, note or number").fill("sn7.")
    expect(listed(desk)).to_contain_text(["7. Jump"])


def test_a_result_says_which_guard_on_which_port_stopped_its_run(desk):
    desk.plug(Sls())
    desk.connect("device=sls&idle=1000")
    desk.open_run(b"time,signal\n0,1100\n60,1100\n")
    other = desk.plug(Slr(), 1)
    desk.add_port("SLR")
    desk.add_guard("Speed", "Maximum", "5000")
    desk.show_device("SLS")
    desk.press("Arm", "Start run", within=desk.page.get_by_role("region", name="Port 1"))
    expect(desk.button("End run")).to_be_enabled()
    other.cut = True
    desk.expect_text("Ended after")
    wait_for_results(desk)
    show_results(desk)
    desk.field("1. run (partial)").check()
    desk.expect_text(re.compile(r"Ended after .* of 60.0 s. SLR on port 2: Guard tripped: Speed has no"))


def test_without_storage_a_result_says_so_and_can_be_saved(desk):
    desk.page.add_init_script("indexedDB.open = () => { throw new DOMException('', 'SecurityError'); }")
    desk.connect("device=sls&demo=1")
    desk.open_run(LEVELS)
    run_through(desk)
    expect(desk.page.locator(".recent")).to_contain_text("storage is forbidden or full")
    (result,) = json.loads(desk.download("Save results"))["results"]
    assert result["measured"]["plan"] == [0, 1100, 0.5, 1100, 0.5, 1200, 1, 1200]
