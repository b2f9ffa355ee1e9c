import json
import re
import signal

import pytest
from pytest import approx

from rig.gim import TRANSPORTS
from rig.shell import Screen, finish
from rig.sinus import SLS_STATUS, Slr, Sls
from rig.spc2200 import STATUS, Spc2200Bus


def rows(shell, *words):
    return [json.loads(line) for line in shell.run("watch --json --count 3", *words)[0].splitlines()]


def test_an_sls_gives_one_object_a_line_with_the_public_names(shell):
    first, second, _ = rows(shell, shell.plug(Sls()), "--voltage 42")
    assert 0 < first["time"] < second["time"]
    # UZK 800 of 1023 steps up to 46.67 V.
    assert first["voltage"] == approx(36.497, abs=0.001)
    assert (first["speed"], first["current-q"], first["faults"]) == (
        approx(6000, abs=1),
        approx(20, abs=0.01),
        [],
    )


def test_a_reading_without_a_number_is_null_and_the_remedy_is_a_message(shell):
    data, messages = shell.run("watch --json --count 1", shell.plug(Sls()))
    assert json.loads(data)["voltage"] is None and "Add --voltage 24, 42 or 60" in messages


def test_an_slr_and_an_spc2200(shell):
    slr = rows(shell, shell.plug(Slr()))[-1]
    assert (slr["speed"], slr["battery-voltage"], slr["current-q"]) == (4321, 25.2, -30.25)
    wire = shell.plug(Spc2200Bus(), 1)
    assert rows(shell, wire, "--device spc2200")[-1]["temperature"] == 37
    assert set(wire.frames()) == {STATUS}


@pytest.mark.parametrize("via", TRANSPORTS)
def test_a_gims_single_readings_make_whole_rows(shell, via):
    bus = TRANSPORTS[via]([2])
    first, _, last = rows(shell, shell.plug(bus), f"--device gim --via {via} --id 2")
    assert first.keys() == last.keys() and len(first) == 25
    assert (first["voltage"], first["position"], first["speed"]) == (0.25, 1.25, 0)
    assert bus.addressed == {2} and not bus.drivers[0].commands()
    assert via == "rs485" or bus.is_set_up()


def test_a_fault_is_in_the_rows_and_is_explained_once(shell):
    bus = Spc2200Bus()
    bus.data[0][3] = 2
    data, messages = shell.run("watch --count 3 --device spc2200", shell.plug(bus))
    assert [line.split()[-1] for line in data.splitlines()] == ["faults=ImaxError"] * 3
    assert messages.count("Fault: Switched off by a short circuit (ImaxError).") == 1


def test_a_terminal_gets_a_panel_that_shows_no_stale_number(shell):
    wire = shell.plug(Sls())
    screen = Screen(shell, "watch --voltage 42", wire)
    screen.expect("6000 rpm")
    wire.cut = True
    screen.expect("Nothing comes back.")
    screen.type("\x03")
    screen.expect("Interrupted.")
    last = screen.text().split("\x1b[J")[-1]
    assert "The controller does not answer." in last and "rpm" not in last
    assert screen.process.wait(10) == -signal.SIGINT


def test_a_log_goes_on_through_silence_and_after_an_unplug(shell):
    wire = shell.plug(Sls())
    process = shell.start("watch --voltage 42 --record night.mbrec", wire)
    assert process.stderr.readline().startswith("Connected to the SLS")
    wire.cut = True
    assert re.match(r"20..-..-..T..:..:..Z Nothing comes back.", process.stderr.readline())
    wire.cut = False
    assert process.stderr.readline().endswith("Z The controller answers.\n")
    wire.unplug()
    assert "Z The adapter was unplugged. Plug it in again" in process.stderr.readline()
    wire = shell.plug(Sls())
    assert process.stderr.readline().endswith("Z The adapter is back.\n")
    assert process.stderr.readline().endswith("Z The controller answers.\n")
    assert wire.next_frames(3) == {SLS_STATUS}
    process.terminate()
    finish(process, 143)
    data, messages = shell.run("export night.mbrec")
    assert ",6000" in data.split("The adapter is back.")[1] and not messages


def test_a_count_is_not_waited_for_in_silence(shell):
    wire = shell.plug(Sls())
    process = shell.start("watch --count 100000", wire)
    process.stdout.readline()
    wire.cut = True
    assert "Nothing comes back." in finish(process, 3)[1]


def test_a_count_is_not_waited_for_without_the_adapter(shell):
    wire = shell.plug(Sls())
    process = shell.start("watch --count 100000", wire)
    process.stdout.readline()
    wire.unplug()
    assert "The adapter was unplugged. Plug it in, and start again." in finish(process, 3)[1]


def test_a_log_outlives_its_terminal_under_nohup_and_ends_quietly_with_its_reader(shell):
    wire = shell.plug(Sls())
    process = shell.start("watch --voltage 42", wire, via="nohup")
    process.stdout.readline()
    process.send_signal(signal.SIGHUP)
    wire.expect(SLS_STATUS, wire.mark(), count=20)
    process.stdout.close()
    assert process.wait(10) == 141 and len(process.stderr.readlines()) == 1


def test_a_blocked_output_delays_no_poll_and_no_ending_and_the_recording_has_all(shell):
    wire = shell.plug(Sls())
    process = shell.start("watch --device sls --json --rate 1000 --record all.mbrec", wire, pipesize=4096)
    # More than the pipe and its queue hold.
    wire.expect(SLS_STATUS, count=1500)
    process.terminate()
    assert process.wait(10) == 143
    assert shell.run("export all.mbrec")[0].count(",6000") >= len(wire.arrivals) - 1


def test_an_output_that_is_full_is_a_failure(shell):
    with open("/dev/full", "w") as full:
        assert "Check the free space" in shell.run("watch --demo", stdout=full, code=1)[1]
        assert "Check the free space" in shell.run("detect --demo", stdout=full, code=1)[1]
