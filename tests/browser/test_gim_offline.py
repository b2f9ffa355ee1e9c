"""A GIM's settings without a GIM: in a backup, and in a recording."""

import json

import pytest
from gim_steps import connect_one, expect_commands
from playwright.sync_api import expect

from rig.site import PROJECT

FIXTURE = (PROJECT / "tests/fixtures/gim-backup-v1.json").read_bytes()


def give(desk, field, content, name="<i>arm</i>.json"):
    desk.field(field).set_input_files({"name": name, "mimeType": "", "buffer": content})


@pytest.mark.main_job
def test_a_backup_is_read_compared_edited_saved_and_then_restored(desk):
    desk.visit()
    give(desk, "Open backup", FIXTURE.decode().replace("\n", "\r\n").encode("utf-16"))
    desk.expect_text("<i>arm</i>.json")
    expect(desk.field("Pole pairs")).to_have_value("14")
    other = json.loads(FIXTURE)
    other["settings"] |= {"gear_ratio": 6, "rated_current": 7}
    give(desk, "Compare with", json.dumps(other).encode(), "good.json")
    differences = desk.page.get_by_role("list", name="from good.json").get_by_role("listitem")
    expect(differences).to_contain_text(["Rated current", "Gear ratio6 → 10"])
    desk.press("Take the other", within=differences.last)
    desk.enter("Pole pairs", "-3")
    desk.expect_text("use 1 to 200")
    desk.enter("Pole pairs", "21")
    desk.press("Deutsch", "English", "Close backup")
    desk.expect_text("have not been saved")
    desk.press("Cancel")
    fix = desk.download("Save backup")
    assert json.loads(fix)["settings"] == json.loads(FIXTURE)["settings"] | {
        "gear_ratio": 6,
        "pole_pairs": 21,
    }
    desk.press("Close backup")
    expect(desk.button("Demo: GIM")).to_be_visible()

    _, driver = connect_one(desk, lambda driver: driver.put(0x02, 300))
    desk.gim_settings("Backup")
    give(desk, "Open backup", fix)
    desk.press("Restore chosen", "Write permanently")
    expect_commands(driver, "83 00 00 00 15 00 00 00", "83 00 11 00 06 00 00 00")


def test_a_bad_file_is_named_and_costs_no_edit(desk):
    desk.visit()
    give(desk, "Open backup", b"\x89PNG")
    desk.expect_text("no Motorbench GIM backup")
    give(desk, "Open backup", FIXTURE.replace(b'"pole_pairs": 14', b'"pole_pairs": 900'))
    desk.expect_text("Out of range, so it cannot be written")
    desk.enter("Pole pairs", "21")
    give(desk, "Compare with", b" " * 200_000)
    desk.expect_text("larger than 64 KiB")
    expect(desk.field("Pole pairs")).to_have_value("21")


def test_a_replay_shows_the_recorded_settings_and_saves_them_as_a_backup(desk):
    wire, _ = connect_one(desk, lambda driver: driver.put(0x02, 300))
    desk.gim_settings("Backup")
    live = json.loads(desk.download("Save backup"))
    wire.next_frames(100)
    desk.press("Disconnect", "Replay")
    desk.expect_text("Nothing here is live")
    desk.tab("Settings")
    expect(desk.page.locator("dt:text-is('Pole pairs') + dd")).to_have_text("14")
    assert json.loads(desk.download("Save backup")) | {"saved": ""} == live | {"saved": ""}
