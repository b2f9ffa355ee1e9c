"""The command with GDZ and ODrive-style drivers."""

import csv
import json
import os
import signal

import pytest

from rig.geared import OdriveSlcan, line, simulated
from rig.shell import finish, wait_until_free
from rig.site import PROJECT
from rig.waiting import wait_for

LINES = [("gdz", "--via rs485"), ("gdz-slcan", "--via slcan"), ("odrive-slcan", "--via slcan")]
THIRTY_RPM = {"gdz": bytes.fromhex("21 08 C0 5D"), "gdz-slcan": b"C1C05D", "odrive-slcan": b"t02D800008040"}
PLAN = "time,speed\n0,30\n600,30\n"


def last_reading(shell, options, wire, count=40):
    data = shell.run(f"watch --json --count {count} --device gim {options}", wire)[0]
    return json.loads(data.splitlines()[-1])


@pytest.mark.parametrize(("model", "via"), LINES)
def test_without_the_gear_ratio_the_shaft_has_no_speed_and_no_run_starts(shell, model, via):
    wire = shell.plug(simulated(model))
    reading = last_reading(shell, via, wire)
    assert reading["speed"] is None and reading["voltage"] == pytest.approx(24, abs=0.5)
    messages = shell.run(f"run --yes --device gim {via}", wire, shell.write("plan.csv", PLAN), code=2)[1]
    assert "--gear" in messages.splitlines()[-1]


@pytest.mark.parametrize(("model", "via"), LINES)
@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_a_run_that_is_ended_or_killed_leaves_the_motor_off(shell, model, via, ending):
    # Without its own time-out, so that only our stop can have done it.
    wire = shell.plug(simulated(model, "timeout-reads-zero"))
    process = shell.start(f"run --yes --device gim --gear 8 {via}", wire, shell.write("plan.csv", PLAN))
    wait_for(lambda: any(THIRTY_RPM[model] in arrival.frame for arrival in wire.arrivals), "the target")
    wire.expect("", wire.mark(), count=100)
    os.killpg(process.pid, ending)
    finish(process, 143 if ending == signal.SIGTERM else -9)
    wait_until_free(wire)
    assert abs(last_reading(shell, f"--gear 8 {via}", wire)["speed"]) < 10


@pytest.mark.parametrize(("model", "via"), LINES)
def test_the_recording_of_a_run_has_the_speed_of_the_output_shaft(shell, model, via):
    plan = shell.write("plan.csv", "time,speed\n0,30\n1.5,30\n")
    shell.run(f"run --yes --device gim --gear 8 --record run.mbrec {via}", shell.plug(simulated(model)), plan)
    rows = csv.DictReader(shell.run("export run.mbrec")[0].splitlines())
    speeds = sorted(float(row["speed (rpm)"]) for row in rows if row["speed (rpm)"])
    assert speeds[-20] == pytest.approx(30, abs=1)


def test_a_position_run_starts_where_an_odrive_style_driver_turns_out_to_stand(shell):
    plan = shell.write("plan.csv", "time,position\n0,0.5\n1,1.5\n2,1.5\n")
    wire = shell.plug(simulated("odrive-slcan"))
    messages = shell.run("run --yes --device odrive --gear 8 --record run.mbrec", wire, plan)[1]
    assert "Current limit" in messages and "firmware 0.6.5" in messages
    assert "No " in shell.run("findings run.mbrec")[0]


@pytest.mark.parametrize(("options", "stopped"), [("", {1, 2}), ("--id 2", {2})])
def test_stop_reaches_every_node_that_is_heard_unless_one_is_named(shell, options, stopped):
    wire = shell.plug(simulated("odrive-slcan"))
    messages = shell.run(f"stop --device gim --via slcan {options}", wire)[1]
    frames = b"".join(arrival.frame for arrival in wire.arrivals)
    assert {node for node in (1, 2) if line(node << 5 | 7, b"\x01" + bytes(7)) in frames} == stopped
    assert ("1, 2" in messages) == (len(stopped) == 2) and "--gear" not in messages


def test_a_node_that_ignores_the_stop_is_the_alarm_although_the_first_confirms_it(shell):
    wire = shell.plug(OdriveSlcan(ids=(1, 9), idle_ids=(1,)))
    assert "Cut the power" in shell.run("stop --device odrive", wire, code=5)[1]


@pytest.mark.parametrize(("ratio", "is_doubted"), [(80, True), (8, False), (1, False)])
def test_a_gear_ratio_that_is_not_the_stored_one_is_named_before_the_question(shell, ratio, is_doubted):
    plan = shell.write("plan.csv", "time,speed\n0,0\n0.1,0\n")
    messages = shell.run(f"run --yes --demo --device gdz --gear {ratio}", plan)[1]
    assert (f"given as {ratio}, but the driver has 8 stored" in messages) == is_doubted


def test_an_odrive_style_driver_says_why_it_has_no_backup(shell):
    assert "has no backups" in shell.run("gim backup --demo --device odrive", code=2)[1]


def test_a_gdz_backup_is_compared_and_restored(shell):
    wire, backup = (
        shell.plug(simulated("gdz")),
        json.loads((PROJECT / "tests/fixtures/gdz-backup-v1.json").read_text()),
    )
    backup["settings"] |= {"max_voltage": 40.5, "address": 7}
    file = shell.write("edited.json", json.dumps(backup))
    shell.run("gim restore --yes --backup before.json", wire, file)
    shell.run("gim backup -o after.json", wire)
    before, after = (json.loads(shell.read(name))["settings"] for name in ("before.json", "after.json"))
    assert after == before | {"max_voltage": 40.5}


def test_a_missing_can_interface_is_named(shell):
    assert "mb-none0" in shell.run("detect --via socketcan mb-none0", code=3)[1]
