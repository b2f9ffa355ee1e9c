"""What `run` sends, asks and writes."""

import csv
import io
import json

import pytest

from rig import gim, sinus, spc2200
from rig.cargo import ENVIRONMENT
from rig.logs import xlsx_table
from rig.shell import Screen, finish
from rig.simulated import Simulated
from rig.site import PROJECT

SIGNAL = "time (s),signal (µs)\n0,1500\n0.5,1500\n"
SPEED = "time (s),speed (rpm)\n0,30\n0.5,30\n"
GO = "--yes --settling 0.1"


def table(text):
    return list(csv.DictReader(io.StringIO(text)))


def standing_sls():
    sls = sinus.Sls()
    sls.put(8, "00 00")
    return sls


@pytest.mark.parametrize(("device", "rpm"), [(sinus.Sls, 6000), (sinus.Slr, 4321)])
def test_a_servo_signal_starts_and_ends_at_idle(shell, device, rpm):
    wire = shell.plug(device())
    data, messages = shell.run("run", wire, "--idle 1000", shell.write("plan.csv", SIGNAL), GO)
    sent = [frame for frame in wire.frames() if frame.startswith(sinus.OVERRIDE)]
    first, last = sent.index(sinus.THROTTLE), len(sent) - sent[::-1].index(sinus.THROTTLE)
    assert [*map(set, (sent[:first], sent[first:last], sent[last:]))] == [
        {sinus.IDLE},
        {sinus.THROTTLE},
        {sinus.IDLE},
    ]
    assert len(sent[last:]) >= 3
    (level,) = table(data)
    assert (level["run"], level["status"], round(float(level["speed mean (rpm)"]))) == (
        "plan",
        "complete",
        rpm,
    )
    assert "That is strong throttle at once." in messages and "confirmed the stop" in messages


def test_yes_does_not_answer_for_an_idle_signal_that_the_motor_contradicts(shell):
    wire = shell.plug(Simulated("sls", sinus.Sls(), "reversing"))
    words = "run --device sls --idle 1000", wire, shell.write("plan.csv", SIGNAL), GO
    messages = shell.run(*words, code=2)[1]
    assert "standing at 1500 µs, so an idle signal of 1000 µs" in messages and "Add --trust-idle" in messages
    assert not wire.matching(sinus.OVERRIDE)

    messages = shell.run(*words, "--trust-idle", code=4)[1]
    assert messages.count("1000 µs drove the motor. Motorbench went back to 1500 µs") == 1
    assert wire.changes()[-2:] == [sinus.IDLE, "21 07 53 01 AA DC 05 07"]


def test_a_shaft_that_is_blocked_fails_the_test(shell):
    device = Simulated("gim", gim.Rs485())
    device.provoke("blocked-shaft")
    plan = shell.write("plan.csv", "time,speed\n0,10\n3,10\n")
    data, messages = shell.run("run --device gim", shell.plug(device), plan, GO, code=4)
    assert table(data)[0]["status"] == "partial" and "at 0 rpm where the plan had 10 rpm" in messages


def test_a_speed_goes_through_the_control_panel_with_its_limits(shell):
    wire = shell.plug(standing_sls())
    plan = shell.write("plan.csv", "time,speed\n0,3000\n0.5,3000\n")
    shell.run("run", wire, plan, GO, "--acceleration 5 --deceleration 6")
    panels = [frame for frame in wire.changes() if frame.startswith(sinus.PANEL)]
    at_rest = "21 0E 53 03 AA 00 00 00 00 01 00 01 05 06 3C"
    # 3000 of the 9000.6 rpm of its speed limit are 341 of 1023.
    assert panels == [at_rest, "21 0E 53 03 AA 02 55 01 00 01 00 01 05 06 94", at_rest]


def test_an_spc2200_gets_its_setup_its_step_and_the_emergency_stop(shell):
    wire = shell.plug(spc2200.Spc2200Bus())
    plan = shell.write("plan.csv", "time (s),step (%)\n0,50\n0.5,50\n")
    data, messages = shell.run("run", wire, plan, GO, "--device spc2200")
    sent = [frame for frame in wire.changes() if frame != spc2200.STATUS]
    assert sent[:3] == [spc2200.SETUP, spc2200.AT_REST, spc2200.HALF]
    assert sent[-2:] == [spc2200.EMERGENCY_STOP, spc2200.STOP]
    assert table(data)[0]["step mean (%)"] == "50" and "Command time-out 1 s" in messages

    since = wire.mark()
    shell.run("run", wire, plan, GO, "--device spc2200 --set umax=12")
    wire.expect("E6 03 78 00 32 64 03 03 64 00 61", since)


@pytest.mark.parametrize("via", gim.TRANSPORTS)
def test_a_gim_is_started_at_rest_and_stopped(shell, via):
    bus = gim.TRANSPORTS[via]()
    plan = shell.write("plan.csv", SPEED)
    data, messages = shell.run("run", shell.plug(bus), plan, GO, f"--device gim --via {via}")
    sent = bus.drivers[0].commands()
    assert sent[:4] == [gim.AT_REST, gim.START, gim.AT_REST, "94 00 00 F0 41 00 00 00"]
    assert sent[-2:] == [gim.STOP_CONTROL, gim.STOP_MOTOR]
    assert table(data)[0]["speed mean (rpm)"] == "30" and "does not hold its load" in messages


def test_results_go_to_new_files_and_replace_none(shell):
    words = "run --demo --device gim", shell.write("plan.csv", SPEED), GO, "--name =A17 --guard speed:max=50"
    assert shell.run(*words, "-o a.csv --results a.json --dialect german-excel")[0] == ""
    assert "\n'=A17;complete;1;0;0,5;30;0,1;" in shell.read("a.csv")
    label = json.loads(shell.read("a.json"))["results"][0]["label"]
    assert (label["name"], label["is_partial"], label["guards"][0]["limit"]) == ("=A17", False, 50)

    before = sorted((file.name, file.read_bytes()) for file in shell.folder.iterdir())
    for clash in "-o a.csv", "-o b.csv --results a.json", "-o b.csv --record plan.csv":
        assert "exists already" in shell.run(*words, clash, code=2)[1]
    assert "same file" in shell.run(*words, "-o b --record ./b", code=2)[1]
    assert sorted((file.name, file.read_bytes()) for file in shell.folder.iterdir()) == before


def test_without_a_terminal_it_shows_what_it_would_do_and_refuses(shell):
    bus, plan = gim.Rs485(), shell.write("plan.csv", SPEED)
    with open(shell.folder / shell.write("answers", "y\n")) as answers:
        words = "run --device gim --record a.mbrec -o a.csv", shell.plug(bus), plan
        data, messages = shell.run(*words, stdin=answers, code=2)
    assert not data and "between 30 rpm and 30 rpm" in messages and "Add --yes" in messages
    assert not bus.drivers[0].commands() and not list(shell.folder.glob("a.*"))


@pytest.mark.parametrize(("keys", "code"), [("\n", 2), ("yy\n", 2), ("\x04", 2), ("\x03", -2), ("Yes\n", 0)])
def test_on_a_terminal_only_a_yes_after_the_question_starts_the_motor(shell, keys, code):
    bus = gim.Rs485()
    screen = Screen(
        shell, "run --device gim", shell.plug(bus), shell.write("plan.csv", SPEED), typed_ahead="y\n"
    )
    screen.expect("Start the motor? [y/N]")
    screen.type(keys)
    assert screen.process.wait(10) == code
    assert bool(bus.drivers[0].commands()) == (code == 0)
    if code == 0:
        screen.expect("of 0.5 s  Speed 30 rpm")
        assert "[#" in screen.text()


@pytest.mark.parametrize(
    ("device", "plan", "options", "remedy"),
    [
        (sinus.Sls, SIGNAL, "", "a servo signal needs the idle signal"),
        (sinus.Sls, SIGNAL, "--idle 1000 --throttle-limit 10", "Row 2: the setpoint is out of range."),
        (sinus.Sls, SIGNAL, "--idle 1000 --motor-current 5", "would not limit a servo signal"),
        (sinus.Sls, SPEED, "--speed-limit 100", "The SLS has no such limit."),
        (sinus.Sls, SPEED, "--guard voltage:min=30", "choose the voltage class"),
        (sinus.Sls, SPEED, "--guard speed>30", "such as temperature:max=80"),
        (sinus.Sls, SPEED, "--set CMDT=0.04", "Use steps of 0.1 s."),
        (sinus.Sls, "time,speed\n0,30\n1,\x1b[2J\n", "", "Row 3: “\ufffd[2J” is no number"),
        (sinus.Sls, "", "", "start no table of times and setpoints"),
        (gim.Rs485, SIGNAL, "--device gim", "This device does not take signal (µs)."),
        (gim.Rs485, SPEED, "--device gim --speed-limit 20", "The option for that is --speed-limit."),
        (gim.Rs485, SPEED, "--device gim --speed-limit 301", "Out of range: use 1 to 300."),
    ],
)
def test_what_cannot_be_run_is_refused_before_arming(shell, device, plan, options, remedy):
    wire = shell.plug(device())
    assert remedy in shell.run("run", wire, shell.write("plan.csv", plan), GO, options, code=2)[1]
    assert not wire.matching(sinus.OVERRIDE) + wire.matching(sinus.PANEL) + wire.matching("01 00 08 09 91")


def test_a_file_that_is_missing_or_too_large_is_refused(shell):
    assert "Check its name" in shell.run("run --demo nothing.csv", code=2)[1]
    assert "larger than 20 MB" in shell.run("run --demo", shell.write("huge", bytes(21 << 20)), code=2)[1]
    assert "Name the port first" in shell.run("run plan.csv", shell.plug(sinus.Sls()), code=2)[1]
    assert "Name a port and then a file" in shell.run("run plan.csv", code=2)[1]


def test_options_answer_what_the_page_would_ask_about_columns(shell):
    words = (
        "run --demo --device gim",
        shell.write("joint.csv", "t (ms),pos,vel,torque\n0,0,0,0.4\n500,9,3,0.3\n"),
    )
    for options, said in [
        ("", "Add --setpoint-column with one of: 1 “t (ms)”, 2 “pos”, 3 “vel”, 4 “torque”."),
        ("--setpoint-column 5", "--setpoint-column 5 cannot be used."),
        ("--setpoint-column POS", "Add --setpoint-unit with one of: rad, °, turns."),
        ("--setpoint-column 2 --setpoint-unit rpm", "Use one of: rad, °, turns."),
        (
            "--setpoint-column 2 --setpoint-unit deg",
            "takes 0.5 s, and sets Position between 0 rad and 0.1571",
        ),
        ("--setpoint-column 4 --time-unit s", "takes 500 s, and sets Torque between 0.3 N·m and 0.4 N·m"),
    ]:
        assert said in shell.run(*words, options, code=2)[1]


def test_options_answer_what_the_page_would_ask_about_rows(shell):
    rows = [("time", "wheel", "speed"), (0, "L", 9), (0, "R", -9), (1, "L", 12), (1, "R", -12), (2, "L", 55)]
    words = "run --demo --device gim", shell.write("wheels.xlsx", xlsx_table(rows, hidden=[6]))
    for options, said in [
        ("", "filtered out: 6. Choose whether they are part of the run. Add --hidden-rows with one of: skip"),
        ("--hidden-rows skip", "Add --rows-of with one of: L, R. If they are one plan, add --all-rows."),
        ("--hidden-rows skip --rows-of M", "--rows-of M cannot be used. Use one of: L, R."),
        ("--hidden-rows skip --rows-of L", "takes 1 s, and sets Speed between 9 rpm and 12 rpm"),
        ("--hidden-rows use --rows-of L", "takes 2 s, and sets Speed between 9 rpm and 55 rpm"),
        ("--hidden-rows skip --all-rows", "sets Speed between -12 rpm and 12 rpm"),
    ]:
        assert said in shell.run(*words, options, code=2)[1]
    plan = shell.write("one.csv", "time,speed\n0,0\n1,5\n")
    assert "Leave --rows-of out" in shell.run("run --demo --device gim --rows-of L", plan, code=2)[1]


def test_escape_codes_in_names_reach_neither_stream(shell):
    name = shell.write("a\x1b[2J\x9b\x07b.csv", "time,speed\n0,5\n0.3,5\n")
    words = "run --demo --device gim --yes --settling 0", [name]
    for options in "", "-o /dev/stdout":
        assert "a\ufffd[2J\ufffd\ufffdb," in shell.run(*words, options)[0]
    # With this setting, clap treats the pipe as a terminal.
    for wrong in [name + "x"], [name, "--dialect", name]:
        messages = shell.run("run --demo", wrong, code=2, env=ENVIRONMENT | {"CLICOLOR_FORCE": "1"})[1]
        assert "b.csv" in messages and not set(messages) & set("\x1b\x9b\x07")


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_a_workbook_is_a_plan(shell, kind):
    words = "run --demo", [str(PROJECT / f"tests/fixtures/run-sheets.{kind}")]
    sheets = shell.run(*words, code=2)[1].split("Add --sheet with one of: ")[1].strip(".\n").split(", ")
    assert len(sheets) > 1 and "Add --yes" in shell.run(*words, ["--sheet", sheets[0]], code=2)[1]


def test_a_tripped_guard_fails_the_test_and_leaves_partial_results(shell):
    bus = gim.Rs485()
    words = "run --device gim", shell.plug(bus), shell.write("plan.csv", SPEED + "0.5,50\n1,50\n"), GO
    shell.run(*words, "--guard speed:min=25:max=55:hold=0.6")

    data, messages = shell.run(*words, "--guard speed:max=40", code=4)
    assert "Guard tripped: Speed was 50.0 rpm, above 40 rpm." in messages
    assert table(data)[0]["status"] == "partial" and bus.drivers[0].commands()[-1] == gim.STOP_MOTOR

    assert "50.0 rpm when the run ended" in shell.run(*words, "--guard speed:max=40:hold=0.9", code=4)[1]

    data, messages = shell.run(*words, "--guard speed:max=40:warn", code=4)
    assert "Guard warning" in messages and table(data)[1]["status"] == "complete"


def test_a_guard_that_trips_at_arming_is_named_before_the_setup_that_it_kept_back(shell):
    plan = shell.write("plan.csv", "time (s),step (%)\n0,10\n1,10\n")
    words = "run --device spc2200", shell.plug(spc2200.Spc2200Bus()), plan, GO
    assert "Guard tripped: " in shell.run(*words, "--guard temperature:max=-40", code=4)[1]


def test_a_gim_without_ratings_is_refused_with_the_items_to_check(shell):
    bus = gim.Rs485()
    bus.drivers[0].put(0x02, 0)
    words = "run --device gim", shell.plug(bus), shell.write("plan.csv", SPEED), GO
    assert "Check Maximum speed" in shell.run(*words, code=1)[1]


def test_a_fault_ends_the_run_and_keeps_the_next_from_starting(shell):
    bus = spc2200.Spc2200Bus()
    wire = shell.plug(bus)
    process = shell.start(
        "run --device spc2200", wire, shell.write("plan.csv", "time,step\n0,50\n60,50\n"), GO
    )
    wire.expect(spc2200.HALF)
    bus.data[0][3] = 2
    assert "short circuit (ImaxError)" in finish(process, 4)[1]
    assert wire.frames()[-1] == spc2200.STOP

    bus.data[0][3], since = 2, wire.mark()
    assert shell.run("run --device spc2200", wire, "plan.csv", GO, code=4)[0] == ""
    assert set(wire.frames(since)) == {spc2200.STATUS}


def test_a_fault_during_the_last_stop_fails_the_test(shell):
    sls = sinus.Sls()

    def overheat_at_rest(request, reply):
        if request == bytes.fromhex(sinus.IDLE) and wire.matching(sinus.THROTTLE):
            sls.put(10, "E1")
        return [reply]

    sls.tamper, wire = overheat_at_rest, shell.plug(sls)
    data, messages = shell.run("run --idle 1000", wire, shell.write("plan.csv", SIGNAL), GO, code=4)
    assert table(data)[0]["status"] == "complete" and "Fault: " in messages


@pytest.mark.parametrize(("device", "address"), [(spc2200.Spc2200Bus, 7), (gim.Rs485, 0), (sinus.Sls, 1)])
def test_detection_never_puts_another_controller_in_place_of_the_one_that_is_named(shell, device, address):
    words = "run", shell.plug(device()), shell.write("plan.csv", SPEED), GO, f"--id {address}"
    assert "Another device answers than the one that you chose" in shell.run(*words, code=3)[1]


def test_a_job_in_the_background_cannot_be_asked(shell):
    job = "bash " + shell.write("job", 'set -m; "$@" & wait $!')
    screen = Screen(shell, "run --demo", shell.write("plan.csv", SPEED), via=job)
    screen.expect("Add --yes")
    assert screen.process.wait(10) == 2
