"""From a box of actuators to a leg that moves."""

import csv
import json
import math
import re

import pytest
from playwright.sync_api import expect
from run_steps import signals

from rig.geared import simulated
from rig.leg import JOINTS, gait, resting, setup
from rig.shell import Shell
from rig.sinus import Sls
from rig.waiting import wait_for

KINDS = [("gim", "gim", "rs485"), ("gdz", "gdz", "rs485"), ("odrive-slcan", "odrive", "slcan")]
OVERVOLTAGE = {"gim": "overvoltage", "gdz": "max_voltage"}


def tile(desk, name):
    return desk.page.get_by_role("region", name=name, exact=True)


def figure(desk, name, title):
    text = tile(desk, name).locator("dt", has_text=title).locator("+ dd").inner_text()
    return float(text.split()[0])


def look_again(desk):
    """A look that began before the actuator was there finds nothing."""
    desk.button("Look for it again").evaluate_all("buttons => buttons.forEach(it => it.click())")
    return desk.field("Joint name").is_visible()


def add_actuators(desk, bus, device):
    if device != "odrive":
        desk.gim_settings("Backup")
        golden = json.loads(desk.download("Save backup"))
        golden["settings"][OVERVOLTAGE[device]] = 41
    desk.gim_settings("Set-up")
    for address, name in enumerate(JOINTS, 2):
        desk.press("Add the next actuator")
        if address > 2:
            desk.expect_text("No new actuator answers")
            bus.plug_in(1)
            if device != "odrive":
                wait_for(lambda: look_again(desk), "the new actuator")
            desk.field("Joint name").fill("Hip")
            desk.expect_text("Another joint is called “Hip”")
            expect(desk.button("Add this actuator")).to_be_disabled()
        elif device != "odrive":
            desk.upload("Open golden backup", json.dumps(golden))
        if address == 2 and device != "gim":
            desk.enter("Gear ratio", "8", desk.page.get_by_role("group", name="Add the next actuator"))
        desk.field("Joint name").fill(name)
        expect(desk.field("New ID")).to_have_value(str(address))
        desk.press("Add this actuator")
        desk.button("Write permanently").dblclick()
        written = "" if device == "odrive" else "written and verified: 1. "
        desk.expect_text(f"{written}“{name}” answers at ID {address}.")


def place_joints(desk, bus, device):
    desk.choose("Joint")
    zeros = []
    for address, name in enumerate(JOINTS, 2):
        desk.show_device(f"{name} ({address})")
        bus.turn(address, 5 * address)
        zeros.append(bus.degrees(address))
        desk.press("Zero here", "Set the zero")
        desk.expect_text(
            "kept in the set-up. Other" if device == "odrive" else "The zero is stored in the driver"
        )
        desk.enter("Lowest position", "-3o")
        expect(desk.button("Highest here")).to_be_disabled()
        desk.enter("Lowest position", "-30")
        bus.turn(address, 35)
        desk.expect_value("position", 0.611, 0.002, desk.page.locator(".key-readings:visible"))
        desk.press("Highest here")
        expect(desk.field("Highest position")).to_have_value(re.compile(r"3(5\.0|4\.9)"))
    desk.field("Reverse the direction").check()
    expect(desk.field("Highest position")).to_have_value(re.compile(r"30\.0"))
    return zeros


@pytest.mark.main_job
@pytest.mark.parametrize(("model", "device", "via"), KINDS)
def test_three_actuators_from_the_box_follow_a_gait_in_the_page_and_the_command(
    desk, tmp_path, model, device, via
):
    wire = desk.plug(simulated(model, "alone"), paced=False)
    bus = wire.device
    desk.connect(f"device=gim&via={via}")
    add_actuators(desk, bus, device)
    zeros = place_joints(desk, bus, device)

    def pose():
        return [bus.degrees(address) - zero for address, zero in enumerate(zeros, 2)]

    # After a reload, one joint leads to the others.
    desk.connect(f"device=gim&via={via}&id={1 if device == 'gim' else 3}")
    if device == "gim":
        desk.press("Look for the joints")
    expect(desk.page.locator(".chip")).to_have_count(3)
    desk.open_run(gait(swing=30).encode(), "wide.csv")
    expect(tile(desk, "hip")).to_contain_text("out of range")
    expect(desk.button("Arm all")).to_be_disabled()
    desk.open_run(resting(gait()).encode(), "gait.csv")
    if device != "gim":
        desk.expect_text(re.compile("hip: 3[45].* knee: 3[45].* ankle: −3[45]"))
        expect(desk.button("Arm all")).to_be_disabled()
        desk.press("Confirm the pose")
    assert pose() == pytest.approx([35] * 3, abs=0.01)
    desk.button("Arm all").dblclick()
    desk.button("Start run").dblclick()
    desk.expect_text("Test run completed.")
    for name in JOINTS:
        # A joint that stood still would have 11° or more. The largest error grows with every stall.
        assert 0 < figure(desk, name, "RMS error") < min(10, figure(desk, name, "Largest error"))
        assert 0 <= figure(desk, name, "Lag") < 0.25
    # Where the gait ends, with the ankle the other way round.
    last_pose = pytest.approx([10, -6.8, 8.2], abs=4)
    assert pose() == last_pose
    desk.press("Stop all")
    desk.gim_settings("Set-up")
    saved = desk.download("Save set-up")
    desk.press("Disconnect")
    expect(desk.button("Connect")).to_be_visible()

    bus.turn(2, -20)
    with Shell(tmp_path) as shell:
        files = ["--setup", shell.write("leg.json", saved), shell.write("gait.csv", resting(gait()))]
        table = shell.run(f"run --yes --trust-pose --via {via}", wire, files)[0]
        if device != "odrive":
            assert json.loads(shell.run("gim backup --id 4", wire)[0])["settings"][OVERVOLTAGE[device]] == 41
    assert [(row["joint"], row["status"]) for row in csv.DictReader(table.splitlines())] == [
        (name, "complete") for name in JOINTS
    ]
    assert pose() == last_pose


def connect_leg(desk, model="gim", device="gim", via="rs485", **more):
    bus = desk.plug(simulated(model, "alone"), paced=False).device
    bus.plug_in(2)
    desk.connect(f"device=gim&via={via}")
    desk.gim_settings("Set-up")
    desk.upload("Open set-up", setup(device, {"hip": 1, "knee": 2}, **more))
    expect(desk.page.locator('.chips [aria-label^="knee (2), Watching"]')).to_have_count(1)
    return bus


def confirm_poses(desk):
    desk.expect_text(re.compile("hip: .* knee: "))
    desk.press("Confirm the pose")


@pytest.mark.parametrize(("model", "device", "via"), KINDS)
def test_a_taught_run_goes_where_the_hand_went_and_outlasts_a_reload(desk, model, device, via):
    bus = connect_leg(desk, model, device, via, zero="setup")
    if device != "gim":
        confirm_poses(desk)
    start = [bus.degrees(1), bus.degrees(2)]
    desk.tab("Test")
    desk.press("Teach", "Make the run")
    desk.expect_text("No joint has moved")
    bus.turn(1, 30)
    bus.turn(2, -20)
    desk.expect_text(re.compile(r"^[3-9] of 300 s"))
    desk.press("Make the run")
    desk.enter("Times as long", "1,5")
    desk.connect(f"device=gim&via={via}")
    desk.tab("Test")
    desk.press("Bring it back")
    if device != "gim":
        confirm_poses(desk)
    rows = list(csv.reader(desk.download("Save run").decode("utf-8-sig").splitlines()))
    assert rows[0] == ["time (s)", "hip (deg)", "knee (deg)"] and 3 < float(rows[-1][0]) < 7
    bus.turn(1, -40)
    desk.press("Arm all", "Start run")
    desk.expect_text("Test run completed.")
    taught = pytest.approx([start[0] + 30, start[1] - 20], abs=1.5)
    wait_for(lambda: [bus.degrees(1), bus.degrees(2)] == taught, "the last pose")


def test_a_taught_run_is_refused_once_its_joint_counts_differently(desk):
    # A GDZ's new zero shows in none of its settings.
    bus = connect_leg(desk, "gdz", "gdz", zero="driver")
    confirm_poses(desk)
    desk.tab("Test")
    desk.press("Teach")
    bus.turn(1, 20)
    desk.expect_text(re.compile(r"^[2-9] of 300 s"))
    desk.gim_settings("Joint")
    desk.press("Zero here", "Set the zero")
    desk.tab("Test")
    desk.expect_text("Teaching has stopped, because hip")
    desk.press("Make the run")
    desk.expect_text("hip: Its zero, its direction or its ID has changed")
    expect(desk.button("Arm all")).to_be_disabled()
    desk.connect("device=gdz&via=rs485")
    desk.tab("Test")
    desk.press("Bring it back")
    confirm_poses(desk)
    desk.expect_text("hip: Its zero, its direction or its ID has changed")
    expect(desk.button("Arm all")).to_be_disabled()


def test_a_taught_run_is_refused_once_its_joint_has_another_id(desk):
    bus = connect_leg(desk, zero="driver")
    desk.tab("Test")
    desk.press("Teach")
    bus.turn(1, 20)
    desk.expect_text(re.compile(r"^[2-9] of 300 s"))
    desk.press("Make the run")
    expect(desk.button("Arm all")).to_be_enabled()
    desk.gim_settings("Configuration")
    desk.enter("Driver ID", "5")
    desk.press("Write changes", "Write permanently")
    expect(desk.page.locator('.chips [aria-label^="hip (5), Watching"]')).to_have_count(1)
    desk.connect("device=gim&id=5")
    desk.tab("Test")
    desk.press("Bring it back")
    desk.expect_text("hip: Its zero, its direction or its ID has changed")
    expect(desk.button("Arm all")).to_be_disabled()


def test_a_typed_pose_is_the_one_that_is_confirmed(desk):
    bus = connect_leg(desk, "gdz", "gdz", zero="driver")
    elsewhere = bus.degrees(1) - 90
    desk.choose("Joint")
    desk.enter("It stands near", "-9o")
    expect(desk.button("Confirm the pose")).to_be_disabled()
    desk.field("It stands near").fill(f"{elsewhere + 8:.0f}")
    desk.press("Confirm the pose")
    shown = desk.page.locator(".key-readings:visible")
    desk.expect_value("position", math.radians(elsewhere), 0.002, shown)


def test_rows_of_one_joint_go_to_that_joint_and_a_new_one_gets_an_id_that_nobody_has(desk):
    bus = connect_leg(desk)
    hip = bus.degrees(1)
    desk.open_run(b"time,joint,position (deg)\n0,knee,20\n1,knee,20\n")
    desk.press("Arm all", "Start run")
    desk.expect_text("Test run completed.")
    assert [bus.degrees(1), bus.degrees(2)] == pytest.approx([hip, 20], abs=2)
    desk.press("Stop all")

    desk.connect("device=gim&demo=1")
    desk.gim_settings("Set-up")
    desk.press("Add the next actuator")
    expect(desk.field("New ID")).to_have_value("3")


def test_when_one_joint_fails_the_other_holds_until_stop_all(desk):
    bus = connect_leg(desk)
    rows = "".join(f"{time},{name},{angle}\n" for time, angle in ((0, -120), (60, 90)) for name in JOINTS[:2])
    desk.open_run(f"time (s),joint,position (deg)\n{rows}".encode())
    desk.press("Arm all", "Start run")
    desk.expect_text("Going to the first pose")
    desk.expect_text(re.compile(r"^[1-9]\.\d of 60"))
    bus.provoke("overheating")
    desk.expect_text("another device could not go on")
    expect(tile(desk, "hip")).to_contain_text("Ended after")
    expect(desk.page.locator('.chips [aria-label^="knee (2), Armed"]')).to_have_count(1)
    desk.press("Stop all")
    desk.expect_state("Stop confirmed")


def test_no_frame_is_lost_when_twelve_joints_are_armed_and_stopped_at_once(desk):
    bus = simulated("odrive-slcan", "alone", "1-mbit")
    wire, ids = desk.plug(bus, paced=False), {f"joint {id}": id for id in range(1, 13)}
    for address in range(2, 13):
        bus.plug_in(address)
    desk.connect("device=odrive&bitrate=1000000&rate=10")
    desk.gim_settings("Set-up")
    desk.upload("Open set-up", setup("odrive", ids))
    expect(desk.page.locator('.chips [aria-label^="joint"]')).to_have_count(12)
    desk.open_run(gait(list(ids)).encode())
    desk.press("Arm all")
    # Each driver is told only once to close its loop.
    for state in 8, 1:
        for address in ids.values():
            wire.expect(f"t{address << 5 | 7:03X}8{state:02X}".encode().hex())
        desk.press("Stop all")


def test_a_backup_is_restored_to_all_drivers_and_another_setup_asks_before_it_replaces(desk):
    connect_leg(desk)
    desk.upload("Open set-up", setup("gim", {"hip": 1}, lowest_dge=-5))
    desk.expect_text("Joint 1: “lowest_dge” is not known")
    desk.upload("Open set-up", setup("gim", {"elbow": 1}))
    desk.press("Replace the set-up")
    expect(desk.page.locator('.chips [aria-label^="elbow (1),"]')).to_have_count(1)
    desk.choose("Backup")
    golden = json.loads(desk.download("Save backup"))
    golden["settings"]["overvoltage"] = 41
    desk.upload("Open backup", json.dumps(golden))
    desk.press("Restore to all drivers", "Write permanently")
    outcomes = desk.page.get_by_role("list", name="Last restore to all drivers").get_by_role("listitem")
    expect(outcomes).to_have_text([re.compile(f"{name}.*verified: 1") for name in ("elbow", "GIM 2")])
    desk.show_device("GIM 2")
    settings = json.loads(desk.download("Save backup"))["settings"]
    assert (settings["overvoltage"], settings["can_id"]) == (41, 2)


def test_two_slss_on_two_ports_are_mapped_by_hand_and_start_together(desk):
    first = desk.plug(Sls())
    desk.connect("device=sls&voltage=42&idle=1000")
    second = desk.plug(Sls(), socket=1)
    port = desk.add_port("SLS")
    desk.field("Idle signal", port).fill("")
    content = b"time (s),left (us),right (us)\n0,1100,1200\n1,1100,1200\n"
    desk.field("Open test run", port).set_input_files(
        {"name": "pair.csv", "mimeType": "text/csv", "buffer": content}
    )
    desk.press("Run as several joints")
    desk.field("SLS on port 1", tile(desk, "left")).check()
    desk.field("SLS on port 2", tile(desk, "right")).check()
    desk.expect_text("right: Enter the idle signal")
    desk.enter("Idle signal", "1000", port)
    desk.press("Arm all", "Start run")
    desk.expect_text("Test run completed.")
    assert [signals(wire)[:2] for wire in (first, second)] == [[1000, 1100], [1000, 1200]]


def test_no_change_of_a_drivers_settings_leaves_a_wrong_zero_or_takes_another_joint(desk):
    connect_leg(desk, zero="driver", highest_deg=90)
    desk.upload("Open set-up", setup("gim", {"hip": 1, "toe": 7}, zero="driver", highest_deg=90))
    desk.press("Replace the set-up")
    desk.choose("Configuration")
    desk.enter("Driver ID", "7")
    expect(desk.button("Write changes")).to_have_attribute("title", re.compile("Another joint has ID 7"))
    desk.enter("Driver ID", "1")
    desk.enter("Zero position", "3000")
    desk.press("Write changes", "Write permanently")
    desk.expect_text("zero no longer holds")
    desk.connect("device=gim")
    desk.expect_text("zero no longer holds")
    expect(desk.button("Arm")).to_be_disabled()
    desk.gim_settings("Joint")
    desk.press("Zero here", "Set the zero")
    expect(desk.button("Arm")).to_be_enabled()

    desk.plug(simulated("gim", "alone"), socket=1, paced=False)
    twin = desk.add_port("GIM")
    expect(desk.button("Arm", twin)).to_have_attribute("title", re.compile("Another port has had"))
    desk.button("Disconnect").first.click()
    expect(desk.page.locator(".port")).to_have_count(1)
    expect(desk.button("Arm")).to_have_attribute("title", re.compile("Another port has had"))
