"""No click throws the user's work away unasked."""

import json

import pytest
from gim_steps import connect_one
from playwright.sync_api import expect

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
