import json
from pathlib import Path

import pytest
from gim_steps import connect_one, expect_commands
from playwright.sync_api import expect

FIXTURE = (Path(__file__).parent.parent / "fixtures/gim-backup-v1.json").read_text()


def open_backup(desk, content):
    desk.field("Open backup").set_input_files({"name": "<i>arm</i>.json", "mimeType": "", "buffer": content})


def edited(**settings):
    backup = json.loads(FIXTURE)
    backup["settings"] |= settings
    return json.dumps(backup).encode()


@pytest.fixture
def connected(desk):
    wire, driver = connect_one(desk, lambda driver: driver.put(0x02, 300))
    desk.gim_settings("Backup")
    expect(desk.button("Save backup")).to_be_enabled()
    return wire, driver


def test_a_saved_backup_holds_everything_and_opens_after_an_editor(desk, connected):
    with desk.page.expect_download() as download:
        desk.press("Save backup")
    text = download.value.path().read_text()
    assert json.loads(text) | {"saved": ""} == json.loads(FIXTURE) | {"saved": ""}
    for encoding in ["utf-8", "utf-16-le", "utf-16-be"]:
        open_backup(desk, ("\ufeff" + text).replace("\n", "\r\n").encode(encoding))
        desk.expect_text("The driver has every value of this backup")
        desk.expect_text("<i>arm</i>.json")
        desk.press("Close backup")


@pytest.mark.main_job
def test_only_what_is_chosen_is_restored_and_can_be_undone(desk, connected):
    _, driver = connected
    open_backup(
        desk, edited(pole_pairs=21, gear_ratio=6, can_id=4, host_id=9, zero_position=1, power_off_position=5)
    )
    desk.expect_text("14 → 21")
    for individual in ["Driver ID", "Host ID", "Zero position"]:
        expect(desk.field(individual)).not_to_be_checked()
    desk.field("Gear ratio").uncheck()
    desk.field("Zero position").check()
    desk.press("Restore chosen", "Write permanently")
    desk.expect_text("written and verified: 2")
    expect_commands(driver, "83 00 00 00 15 00 00 00", "83 00 14 00 01 00 00 00")

    desk.connect("device=gim")
    desk.gim_settings("Backup")
    desk.press("Compare")
    desk.expect_text("21 → 14")


def test_a_restore_that_is_cut_off_is_reported_and_resumed(desk, connected):
    wire, driver = connected

    def cut_after_second(request, reply):
        wire.cut |= request[:3] == b"\x83\x00\x01"
        return None if wire.cut else reply

    driver.tamper = cut_after_second
    open_backup(desk, edited(pole_pairs=21, rated_current=7, gear_ratio=6))
    desk.press("Restore chosen", "Write permanently")
    desk.expect_text("Only 1 of 3 changes")
    outcomes = desk.page.locator(".outcome")
    expect(outcomes).to_have_text(["Written and verified", "Sent, but not read back", "Not written"])
    wire.cut = False
    expect(outcomes.nth(1)).to_have_text("Written and verified")
    desk.press("Resume", "Write permanently")
    desk.expect_text("The driver has every value")
    expect_commands(driver, "83 00 00 00 15 00 00 00", "83 00 01 00 07 00 00 00", "83 00 11 00 06 00 00 00")


def test_a_bad_file_is_named_and_nothing_is_written(desk, connected):
    for content, message in [
        (b"\x89PNG\r\n", "no Motorbench GIM backup"),
        (b" " * 200_000, "larger than 64 KiB"),
        (FIXTURE.replace('"version": 1', '"version": 7').encode(), "has version 7"),
        (edited(gear_ratio=6, pole_pairs=-3), '"pole_pairs" is -3, but must be from 1 to 200'),
    ]:
        open_backup(desk, content)
        desk.expect_text(message)
        expect(desk.button("Restore chosen")).to_be_disabled()
    assert connected[1].commands() == []


def test_without_storage_the_automatic_backup_is_downloaded(desk, connected):
    desk.page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
    open_backup(desk, edited(pole_pairs=21))
    with desk.page.expect_download() as download:
        desk.press("Restore chosen", "Write permanently")
    assert '"pole_pairs": 14' in download.value.path().read_text()
