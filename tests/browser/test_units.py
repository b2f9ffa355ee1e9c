"""The units that the user picks."""

import csv
import io

import pytest
from gim_steps import connect_one, expect_commands
from playwright.sync_api import expect

from rig.gim import AT_REST, START, Rs485
from rig.waiting import wait_for


def test_a_unit_holds_in_tiles_chart_fields_and_results_but_not_for_scripts_or_files(desk):
    _, driver = connect_one(desk)
    expect(desk.reading("position")).to_have_text("71.6°")
    desk.tab("Settings")
    desk.choose("turns")
    desk.choose("rad/s")
    expect(desk.field("rad/s")).to_be_focused()
    desk.connect("device=gim")
    expect(desk.reading("position")).to_have_text("0.199turns")
    desk.expect_value("position", 1.25)
    expect(desk.page.locator(".lane")).to_contain_text(["Speed (rad/s)", "Position (turns)"])
    expect(desk.field("Speed limit")).to_have_value("6.28")

    desk.open_run(b"time,speed\n0,30\n1.5,30\n")
    desk.drive("Target speed", "30")
    desk.expect_text("Out of range: use −6.28 to 6.28 rad/s")
    desk.enter("Target speed", "3 rad/s")
    # 90 / π rpm is 0x41E52EE1.
    expect_commands(driver, AT_REST, START, AT_REST, "94 E1 2E E5 41 F4 01 00")
    desk.expect_value("speed", 28.648)
    expect(desk.reading("speed")).to_have_text("3.00rad/s")

    desk.press("Start run")
    desk.expect_text("Test run completed.")
    expect(desk.page.locator(".results .sheet")).to_contain_text("3.14")
    expect(desk.page.locator(".results .graph")).to_contain_text("Speed (rad/s)")
    (row,) = csv.DictReader(io.StringIO(desk.download("Export results").decode("utf-8-sig")))
    assert float(row["speed mean (rpm)"]) == pytest.approx(30)
    table = desk.download("Export CSV").decode("utf-8-sig")
    assert "position (rad)" in table and "Set 28.6" in table and "rad/s" not in table
    assert b"rad/s" not in desk.download("Save report")


def test_a_target_reaches_its_limit_exactly(desk):
    _, driver = connect_one(desk)
    driver.indicators[0x13] = 0
    desk.expect_value("position", 0)
    desk.enter("Duration", "2")
    desk.choose("Position")
    desk.drive("Target position", "180")
    wait_for(lambda: driver.commands()[-1].startswith("95 DB 0F 49 40"), "π as the target")


def test_a_guards_number_stays_as_typed_when_its_reading_is_chosen_afterwards(desk):
    connect_one(desk)
    desk.tab("Test")
    desk.unfold("New guard")
    desk.enter("Guard value", "90")
    desk.field("Position", desk.page.locator(".guards")).check()
    desk.press("Add guard")
    desk.expect_text("Stop if Position is above 90 °")


def test_a_guards_readings_keep_their_places_while_more_arrive(desk):
    wire = desk.plug(Rs485())
    wire.latency = 0.04
    desk.connect("device=gim")
    desk.tab("Test")
    desk.unfold("New guard")
    options = desk.page.get_by_role("group", name="Reading to guard").locator("label")
    expect(options.nth(2)).to_be_visible()
    early = options.all_inner_texts()
    expect(options).to_have_count(23, timeout=60_000)
    assert len(early) < 23 and options.all_inner_texts()[: len(early)] == early
