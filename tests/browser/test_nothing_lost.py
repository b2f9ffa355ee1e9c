"""No click, reload or crash throws the user's work away unasked."""

import json
import re

import pytest
from gim_steps import connect_one
from playwright.sync_api import expect

from rig.site import PROJECT
from rig.storage import wait_for_results

OTHER_RUN = "time (s),signal (µs)\r\n0,1000\r\n7,1100\r\n"


def stored(desk, key):
    return json.loads(desk.page.evaluate("key => localStorage[key]", f"motorbench.{key}"))["data"]


def store_unnoticed(desk, key, data):
    """As another tab would, at the last moment."""
    text = json.dumps({"version": 1, "data": data})
    desk.page.evaluate("([key, text]) => localStorage[key] = text", [f"motorbench.{key}", text])


def test_keep_run_asks_before_it_replaces_another(desk):
    desk.connect("device=sls&demo=1")
    desk.open_run(b"time,signal\n0,1000\n1,1200\n", "Propeller.csv")
    desk.unfold_run()
    store_unnoticed(desk, "runs", {"files": {"Propeller": OTHER_RUN}})
    desk.press("Keep run")
    desk.expect_text("already keeps another run as “Propeller”")
    desk.press("Cancel")
    assert stored(desk, "runs")["files"] == {"Propeller": OTHER_RUN}
    desk.press("Keep run", "Replace kept run")
    assert "1,1200" in stored(desk, "runs")["files"]["Propeller"]


def test_edited_runs_outlast_other_runs_and_a_disconnect(desk):
    desk.connect("device=sls&demo=1")
    last_row = desk.page.get_by_role("group", name="Row 2")
    for name, edit in ("A", "1111"), ("B", "1222"):
        desk.open_run(b"time,signal\n0,1000\n1,1200\n", f"{name}.csv")
        desk.unfold_run()
        expect(desk.field("Name of the run")).to_have_value(name)
        desk.enter("Setpoint", edit, last_row)
    desk.press("Disconnect", "Connect")
    desk.tab("Test")
    notes = desk.page.locator(".note", has_text="is set aside")
    expect(notes).to_have_count(2)
    desk.press("Bring it back", within=notes.filter(has_text="“A”"))
    desk.unfold_run()
    expect(desk.field("Setpoint", last_row)).to_have_value("1111")
    expect(notes).to_contain_text("“B”")
    desk.press("Discard run", "Discard my edits")
    expect(notes).to_have_count(0)
    desk.press("Keep run")
    desk.open_run(b"time,signal\n0,1000\n1,1200\n", "C.csv")
    expect(desk.field("Name of the run")).to_have_value("C")
    desk.field("Name of the run").fill("Only renamed")
    desk.open_run(b"time,signal\n0,1000\n1,1300\n", "D.csv")
    expect(notes).to_contain_text(["“Only renamed”"])
    expect(notes).to_have_count(1)


@pytest.mark.main_job
def test_each_kind_of_work_is_there_after_a_reload(desk):
    desk.visit()
    desk.open_at("Open backup", PROJECT / "tests/fixtures/gim-backup-v1.json")
    desk.enter("Pole pairs", "21")

    desk.connect("device=gim&demo=1")
    desk.gim_settings("Configuration")
    desk.enter("Pole pairs", "22")

    desk.connect("device=spc2200&demo=1")
    desk.tab("Settings")
    desk.enter("Maximum voltage", "9")
    desk.field("Locomotive or section").fill("BR 2")
    desk.field("Name").press_sequentially("Main line ")

    desk.connect("device=sls&demo=1")
    desk.open_run(b"time,signal\n0,1000\n1,1200\n", "Kept.csv")
    desk.unfold_run()
    desk.enter("Skip at each level", "0.3")
    desk.press("Keep run")
    desk.enter("Skip at each level", "0.4")
    desk.enter("Setpoint", "9999", desk.page.get_by_role("group", name="Row 3"))
    desk.enter("Setpoint", "1111", desk.page.get_by_role("group", name="Row 3"))
    desk.field("Name of the run").fill("Edited")
    desk.tab("Support")
    desk.choose("German Excel")

    desk.connect("device=sls&demo=1")
    desk.tab("Test")
    desk.press("Bring it back")
    desk.unfold_run()
    expect(desk.field("Name of the run")).to_have_value("Edited")
    expect(desk.field("Skip at each level")).to_have_value("0.4")
    assert desk.download("Save run").decode() == "\ufefftime (s);signal (µs)\r\n0;1000\r\n1;1111\r\n"
    desk.unfold("Kept runs")
    desk.press("Load")
    expect(desk.field("Skip at each level")).to_have_value("0.3")

    desk.connect("device=spc2200&demo=1")
    desk.tab("Settings")
    expect(desk.field("Maximum voltage")).to_have_value("4.0")
    desk.press("Bring it back")
    expect(desk.field("Maximum voltage")).to_have_value("9.0")
    expect(desk.field("Locomotive or section")).to_have_value("BR 2")
    expect(desk.page.locator(".chips")).to_contain_text("Main line")
    assert stored(desk, "spc2200")["names"] == {}

    desk.connect("device=gim&demo=1")
    desk.gim_settings("Configuration")
    desk.press("Bring it back")
    expect(desk.page.locator(".staged li")).to_contain_text([re.compile("Pole pairs.*22")])

    desk.visit()
    desk.press("Bring it back")
    assert json.loads(desk.download("Save backup"))["settings"]["pole_pairs"] == 21
    desk.visit()
    expect(desk.button("Bring it back")).to_have_count(0)


def test_work_that_another_tab_is_doing_is_offered_only_once_that_has_crashed(desk):
    desk.connect("device=sls&demo=1")
    desk.open_run(b"time,signal\n0,1100\n60,1100\n", "Long.csv")
    desk.unfold_run()
    desk.enter("Skip at each level", "0.2")
    desk.press("Arm", "Start run")
    expect(desk.page.locator(".runs")).to_contain_text(re.compile(r"[2-9]\.\d of 60"))
    working = desk.page
    desk.page = other = working.context.new_page()
    desk.connect("device=sls&demo=1")
    desk.tab("Test")
    desk.field("1. Long (partial)").check()
    expect(desk.button("Bring it back")).to_have_count(0)
    working.close()
    desk.page = other
    expect(desk.button("Bring it back")).to_be_visible()


def test_a_result_has_what_was_measured_before_a_crash(desk):
    desk.connect("device=sls&demo=1")
    desk.open_run(b"time,signal\n0,1100\n60,1100\n", "Long.csv")
    desk.press("Arm", "Start run")
    expect(desk.page.locator(".runs")).to_contain_text(re.compile(r"[3-9]\.\d of 60"))
    wait_for_results(desk)
    desk.crash_tab()
    desk.visit()
    desk.unfold("Results of test runs")
    desk.field("1. Long (partial)").check()
    desk.expect_text("The page was closed, reloaded or crashed")
    (result,) = json.loads(desk.download("Save results"))["results"]
    assert result["measured"]["elapsed"] >= 2
    assert result["measured"]["levels"][0]["readings"]["speed"][1] > 0


def test_a_run_that_another_tab_keeps_appears(desk):
    desk.connect("device=sls&demo=1")
    desk.tab("Test")
    other = desk.page.context.new_page()
    other.goto(desk.site.url)
    text = json.dumps({"version": 1, "data": {"files": {"From next door": OTHER_RUN}}})
    other.evaluate("text => localStorage['motorbench.runs'] = text", text)
    desk.unfold("Kept runs")
    desk.expect_text("From next door")


def test_keeping_spc2200_values_asks_before_it_replaces_another_tabs(desk):
    desk.connect("device=spc2200&demo=1")
    desk.tab("Settings")
    name = desk.field("Locomotive or section")
    name.fill("First")
    name.press("Enter")
    railway = stored(desk, "spc2200")
    railway["presets"]["BR 218"] = railway["presets"]["First"] | {"Umax": 12.0}
    name.fill("BR 218")
    store_unnoticed(desk, "spc2200", railway)
    name.press("Enter")
    name.press("Tab")
    desk.page.keyboard.press("Enter")
    desk.expect_text("kept as BR 218 are replaced")
    assert stored(desk, "spc2200") == railway


def test_a_gims_edits_stay_until_the_driver_has_them(desk):
    _, driver = connect_one(desk)
    desk.gim_settings("Configuration")
    desk.enter("Host ID", "1")
    desk.enter("Pole pairs", "21")
    desk.press("Write changes", "Write permanently")
    desk.expect_text("would be in use twice")
    edits = desk.page.locator(".staged li")
    expect(edits).to_have_count(2)
    assert driver.commands() == []
    desk.enter("Host ID", "0")
    desk.press("Write changes", "Write permanently")
    expect(edits).to_have_count(0)
    assert driver.get(0x00) == 21


@pytest.mark.parametrize("is_granted", [True, False])
def test_persistent_storage_is_asked_for_once_there_is_something_to_keep(desk, is_granted):
    desk.page.add_init_script(
        f"window.asked = 0; navigator.storage.persist = async () => (asked++, {json.dumps(is_granted)})"
    )
    desk.connect("device=sls&demo=1")
    desk.open_run(b"time,signal\n0,1000\n1,1200\n")
    desk.unfold_run()
    expect(desk.button("Keep run")).to_be_enabled()
    assert desk.page.evaluate("asked") == 0
    desk.press("Keep run")
    desk.enter("Throttle limit", "50")
    desk.expect_text("Allows 900 to 1600")
    assert desk.page.evaluate("asked") == 1
    expect(desk.page.get_by_text("denied persistent storage")).to_have_count(0 if is_granted else 1)
