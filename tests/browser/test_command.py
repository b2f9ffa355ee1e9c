"""The page and the command open each other's files."""

import json
import os

import pytest
from playwright.sync_api import expect

from rig.gim import Rs485, Slcan
from rig.shell import Shell
from rig.sinus import Slr, Sls
from rig.spc2200 import Spc2200Bus

FAMILIES = [
    (Sls, "device=sls&voltage=42&idle=1000", "time,signal\n0,1200\n0.4,1200\n", "speed", 6000),
    (Slr, "device=slr&idle=1000", "time,signal\n0,1200\n0.4,1200\n", "speed", 4321),
    (Spc2200Bus, "device=spc2200", "time,step\n0,50\n0.4,50\n", "temperature", 37),
    (Slcan, "via=slcan", "time,speed\n0,30\n0.4,30\n", "position", 1.25),
]


@pytest.fixture
def shell(tmp_path):
    with Shell(tmp_path) as shell:
        yield shell


def replayed_csv(desk, recording, reading, value):
    desk.visit()
    desk.open_recording(recording)
    desk.expect_value(reading, value, tolerance=1)
    # Only the page's file has a byte-order mark.
    return desk.download("Export CSV").removeprefix(b"\xef\xbb\xbf")


def exported(shell, name):
    shell.run("export", name, f"-o {name}.csv")
    return (shell.folder / f"{name}.csv").read_bytes()


@pytest.mark.main_job
def test_recordings_of_the_command_replay_in_the_page_with_the_same_csv(desk, shell):
    for socket, (device, link, plan, reading, value) in enumerate(FAMILIES):
        options, name = ["--" + pair for pair in link.split("&")], f"run{socket}.mbrec"
        shell.run(
            "run --yes --record", name, shell.plug(device(), socket), options, shell.write("plan", plan)
        )
        csv = replayed_csv(desk, (shell.folder / name).read_bytes(), reading, value)
        assert csv == exported(shell, name) and b"Test run completed." in csv


def test_recordings_of_the_page_give_the_same_csv_and_findings_in_the_command(desk, shell):
    for number, (device, link, _, reading, value) in enumerate(FAMILIES):
        wire = desk.plug(device())
        desk.connect(link)
        desk.expect_value(reading, value, tolerance=1)
        wire.next_frames(200 if device is Slcan else 30)
        recording = desk.download("Save recording")
        name = shell.write(f"page{number}.mbrec", recording)
        assert replayed_csv(desk, recording, reading, value) == exported(shell, name)
        desk.tab("Support")
        desk.expect_text(shell.run("findings", name)[0].splitlines()[0].split(" (")[0])
        wire.unplug()


def test_the_page_opens_the_commands_backup_and_results_and_the_command_the_pages_backup(desk, shell):
    wire = desk.plug(Rs485())
    shell.run("gim backup -o backup.json", wire)
    plan = shell.write("plan", "time,speed\n0,30\n0.4,30\n")
    shell.run("run --yes --device gim --name unit-17 --results results.json", wire, plan)

    desk.connect("device=gim")
    desk.tab("Test")
    desk.open_at("Open results", shell.folder / "results.json")
    expect(desk.page.locator("body")).to_contain_text("unit-17")
    desk.gim_settings("Backup")
    desk.open_at("Open backup", shell.folder / "backup.json")
    desk.expect_text("The driver has every value of this backup")
    expect(desk.button("Save backup")).to_be_enabled()
    pages = desk.download("Save backup")
    assert json.loads(pages) | {"saved": ""} == json.loads(shell.read("backup.json")) | {"saved": ""}

    # Root is let into a pseudo-terminal that the page has.
    as_user = "setpriv --bounding-set -sys_admin" if os.getuid() == 0 else ""
    assert "Another program has the port" in shell.run("detect", wire, via=as_user, code=3)[1]
    assert shell.run("gim diff", shell.plug(Rs485(), 1), shell.write("pages.json", pages))[0] == ""
