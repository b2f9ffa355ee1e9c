"""Setting joints up with the command, and running them together."""

import csv
import json

import pytest

from rig.geared import simulated
from rig.leg import JOINTS, gait, resting, setup
from rig.shell import Screen, wait_until_free
from rig.spc2200 import Spc2200Bus
from rig.waiting import wait_for

KINDS = [("gim", "gim", ""), ("gdz", "gdz", "--gear 8"), ("odrive-slcan", "odrive", "--via slcan --gear 8")]


def joints(shell):
    return {joint["name"]: joint for joint in json.loads(shell.read("leg.json"))["joints"]}


def plug_leg(shell, model="gim", *quirks):
    wire = shell.plug(simulated(model, "alone", *quirks))
    wire.device.plug_in(2)
    wire.device.plug_in(3)
    return wire


@pytest.mark.parametrize(("model", "device", "line"), KINDS)
def test_from_the_box_to_a_gait(shell, model, device, line):
    wire = shell.plug(simulated(model, "alone"))
    bus, own = wire.device, f"--yes --setup leg.json {line}"
    for address, name in enumerate(["hip", "knee"], 2):
        if address > 2:
            bus.plug_in(1)
        shell.run("gim set", wire, own, f"--id 1 id=next name={name}")
        bus.turn(address, 15)
        said = shell.run("gim zero", wire, own, f"--id {address}")[1]
        assert ("kept in the set-up" if device == "odrive" else "stored in the driver") in said
    zeros = [bus.degrees(2), bus.degrees(3)]
    bus.turn(2, 35)
    shell.run("gim set", wire, own, "--id 2 --trust-pose highest=here lowest=-30deg")
    shell.run("gim set", wire, own, "--id 3 reversed=true lowest=-0.6rad highest=45°")
    hip, knee = joints(shell).values()
    assert (hip["id"], hip["lowest_deg"], knee["id"], knee["reversed"]) == (2, -30, 3, True)
    assert hip["highest_deg"] == pytest.approx(35, abs=0.2)

    listed = shell.run("gim scan --last 8 --setup leg.json", wire, line)[0]
    assert [row.split("\t")[:3] for row in listed.splitlines()] == [
        ["2", device, "hip"],
        ["3", device, "knee"],
    ]

    run = ["run --yes --trust-pose --setup leg.json", line.removesuffix("--gear 8"), wire]
    standing = bus.degrees(2)
    said = shell.run(*run, shell.write("wide.csv", gait(JOINTS[:2], swing=30)), code=2)[1]
    assert "hip: Row" in said and "lowest position is -30.0°" in said and bus.degrees(2) == standing

    table = shell.run(*run, "--results gait.json", shell.write("gait.csv", resting(gait(JOINTS[:2]))))[0]
    rows = list(csv.DictReader(table.splitlines()))
    assert [(row["joint"], row["status"]) for row in rows] == [("hip", "complete"), ("knee", "complete")]
    # A joint that stood still would have 0.2 rad or more. The largest error grows with every stall.
    assert all(0 < float(row["rms error"]) < min(0.17, float(row["largest error"])) for row in rows)
    # The gait ends at 10° and −6.8°, and the knee turns the other way.
    assert [bus.degrees(2) - zeros[0], bus.degrees(3) - zeros[1]] == pytest.approx([10, 6.8], abs=5)
    assert "gait: knee" in shell.read("gait.json")


def test_a_zero_that_the_driver_ignores_needs_a_setup(shell):
    wire = shell.plug(simulated("gim", "ignores-zero"))
    assert "--setup" in shell.run("gim zero --yes", wire, code=2)[1].splitlines()[-1]
    assert "kept in the set-up" in shell.run("gim zero --yes --setup leg.json", wire)[1]
    assert joints(shell)[""]["offset_deg"] == pytest.approx(wire.device.degrees(1), abs=0.1)


def test_a_backup_goes_to_all_drivers_and_leaves_their_ids(shell):
    wire = plug_leg(shell)
    golden = json.loads(shell.run("gim backup", wire)[0])
    golden["settings"]["overvoltage"] = 41
    written = shell.run("gim restore --all --yes", wire, shell.write("golden.json", json.dumps(golden)))[0]
    assert written.splitlines() == [f"ID {id}: overvoltage: 41 (Written and verified)" for id in (1, 2, 3)]
    assert len(list(shell.folder.glob("gim-*.json"))) == 3
    assert shell.run("gim diff --id 3", wire, "golden.json", code=6)[0] == "can_id: 3 -> 1\n"


def test_what_does_not_fit_is_refused_and_nothing_is_written_or_moved(shell):
    wire = plug_leg(shell)
    before = shell.write("leg.json", setup("gim", {"hip": 1, "knee": 2, "toe": 7})) and shell.read("leg.json")
    plan, standing = shell.write("gait.csv", gait()), wire.device.degrees(1)
    shell.write("one.csv", "time,position\n0,0\n1,0\n")
    for words, code, remedy in [
        ("gim set --yes --setup leg.json --id 1 name=Knee id=9", 2, "Another joint is called"),
        ("gim set --yes --setup leg.json --id 1 id=7", 2, "Another joint has ID 7"),
        ("gim set --yes --setup leg.json --id 1 lowest=20deg highest=10deg", 2, "must lie below"),
        ("gim set --yes --setup nowhere/leg.json id=9", 2, "cannot be written"),
        ("gim set --yes --setup leg.json id=next name=ankle", 2, "the driver that answers is “hip”"),
        ("run --yes --setup leg.json --id 3 one.csv", 2, "ID 3 is not in the set-up"),
        ("gim set id=9", 2, "--yes"),
        ("gim scan --last 8 --setup leg.json", 3, "do not answer: toe"),
        (f"run --yes {plan}", 2, "--joint NAME=ID"),
        (f"run --yes --setup leg.json {plan}", 2, '--joint "ankle=ID"'),
        (f"run --yes --setup leg.json --joint ankle=2 {plan}", 2, "would both move ID 2"),
        (f"run --yes --setup leg.json --joint ankel=3 {plan}", 2, "hip, knee, ankle"),
        (f"run --yes --setup leg.json --joint ankle=9 {plan}", 3, "at ID 9"),
    ]:
        command = words.split()
        first = 1 if command[0] == "run" else 2
        assert remedy in shell.run(command[:first], wire, command[first:], code=code)[1], words
    assert (shell.read("leg.json"), wire.device.degrees(1)) == (before, standing)
    assert not list(shell.folder.glob("gim-*.json"))


def test_a_part_of_a_plan_moves_the_joint_that_it_names(shell):
    wire = plug_leg(shell)
    shell.write("leg.json", setup("gim", {"hip": 1, "knee": 2, "toe": 7}))
    run, hip = "run --yes --setup leg.json", wire.device.degrees(1)
    rows = shell.write("rows.csv", "time,joint,position (deg)\n0,knee,20\n1,knee,20\n")
    columns = shell.write("columns.csv", "time,hip (deg),knee (deg)\n0,0,40\n1,0,40\n")
    for plan, angle in ((rows, 20), (f"--setpoint-column 3 --id 2 {columns}", 40)):
        shell.run(run, wire, plan)
        assert [wire.device.degrees(1), wire.device.degrees(2)] == pytest.approx([hip, angle], abs=2)
    shell.run(run, wire, "--id 1", rows, code=2)
    absent = shell.write("toe.csv", "time,toe (deg)\n0,0\n1,0\n")
    assert "“toe” (ID 7) cannot be reached" in shell.run(run, wire, absent, code=3)[1]
    assert "ID 2 would be in use twice" in shell.run("gim set", wire, "--yes id=2", code=2)[1]


def test_a_driver_that_may_have_lost_its_turns_runs_only_once_its_pose_is_said(shell):
    wire = shell.plug(simulated("gdz", "alone"))
    shell.write("leg.json", setup("gdz", {"hip": 1}, zero="driver"))
    run = ["run --yes --setup leg.json", wire, shell.write("plan.csv", "time,hip (deg)\n0,0\n0.5,0\n")]
    said = shell.run(*run, code=2)[1]
    assert "right within 22.5°" in said and "--trust-pose" in said and "--gear" not in said
    # It reads one turn of its encoder less than it stands at.
    standing = wire.device.degrees(1)
    shell.run(*run, f"--pose hip={standing + 40}deg")
    assert wire.device.degrees(1) == pytest.approx(-45, abs=2)
    assert joints(shell)["hip"]["offset_deg"] == -45
    assert "The set-up has 8 for hip" in shell.run(*run, "--gear 9", code=2)[1]


def test_a_setting_that_shifts_the_position_voids_the_zero_in_the_file(shell):
    wire = shell.plug(simulated("gim"))
    shell.write("leg.json", setup("gim", {"hip": 1}, zero="driver", highest_deg=90))
    own, run = "--yes --setup leg.json --id 1", "run --yes --trust-pose --setup leg.json"
    plan = shell.write("plan.csv", "time,hip (deg)\n0,0\n0.5,0\n")
    shell.run("gim set", wire, own, "zero_position=3000")
    assert "The zero no longer holds" in shell.run(run, wire, plan, code=2)[1]
    shell.run("gim zero", wire, own)
    shell.run(run, wire, plan)
    assert joints(shell)["hip"]["highest_deg"] == 90


def test_a_zero_does_not_hold_after_a_restore_that_knew_no_setup(shell):
    wire = shell.plug(simulated("gim"))
    shell.run("gim set", wire, "--yes --setup leg.json name=hip highest=90deg")
    golden = json.loads(shell.run("gim backup", wire)[0])
    run = ["run --yes --setup leg.json", wire, shell.write("plan.csv", "time,hip (deg)\n0,0\n0.5,0\n")]
    golden["settings"]["gear_ratio"] = 6
    shell.run("gim restore --yes", wire, shell.write("golden.json", json.dumps(golden)))
    assert "The zero no longer holds" in shell.run(*run, code=2)[1]
    shell.run("gim zero", wire, "--yes --setup leg.json --id 1")
    shell.run(*run)
    assert joints(shell)["hip"]["holds_for"]["gear_ratio"] == 6


def test_a_new_driver_takes_a_joints_place_without_its_zero(shell):
    wire = plug_leg(shell)
    shell.write("leg.json", setup("gim", {"hip": 2, "toe": 7}, zero="driver", highest_deg=90))
    own = "--yes --setup leg.json --id 1"
    assert "change only its ID" in shell.run("gim set", wire, own, "id=7 name=foot", code=2)[1]
    assert "in use twice" in shell.run("gim set", wire, own, "id=2", code=2)[1]
    assert "the driver of toe" in shell.run("gim set", wire, own, "id=7")[1]
    kept = [(joint["id"], joint["zero"], joint["highest_deg"]) for joint in joints(shell).values()]
    assert kept == [(2, "driver", 90), (7, "void", 90)]


def test_after_a_failure_the_other_joints_hold_until_enter(shell):
    wire = plug_leg(shell)
    plan = shell.write("gait.csv", gait(seconds=60))
    screen = Screen(shell, "run --device gim --joint hip=1 --joint knee=2 --joint ankle=3", wire, plan)
    screen.expect("[y/N]")
    screen.type("y\n")
    screen.expect("1.0 of 60.0")
    wire.device.provoke("overheating")
    screen.expect("The joints hold their pose")
    assert "hip: " in screen.text().split("of 60.0")[-1]
    # For longer than the watchdog would wait.
    since = wire.mark()
    wait_for(lambda: wire.arrivals[-1].at - wire.arrivals[since - 1].at > 3, "three seconds")
    assert not wire.matching("02 00 08 0A 92", since)
    wire.device.provoke("power-loss")
    screen.expect("ankle no longer holds")
    screen.expect("ut the power")
    screen.type("\n")
    wire.expect("02 00 08 0A 92", since)
    assert screen.process.wait(20) == 5
    wait_until_free(wire)


def test_a_row_of_spc2200s_follows_rows_with_names(shell):
    wire = shell.plug(Spc2200Bus((0, 5)))
    rows = "".join(
        f"{time},{name},{step}\n" for time in (0, 1.5) for name, step in (("up", 50), ("down", 20))
    )
    plan = shell.write("plan.csv", "time,name,step\n" + rows)
    table = shell.run("run --yes --device spc2200 --joint up=0 --joint down=5", wire, plan)[0]
    found = [(row["run"], row["setpoint (%)"]) for row in csv.DictReader(table.splitlines())]
    assert found == [("plan: up", "50"), ("plan: down", "20")]
