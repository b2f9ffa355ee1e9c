"""Recordings and GIM backups. `tests/browser/test_command.py` compares them with the page's."""

import json
import signal
import time

import pytest

from rig.gim import PROBE, TRANSPORTS, Rs485
from rig.shell import Screen, finish
from rig.sinus import Sls
from rig.site import PROJECT

FIXTURES = PROJECT / "tests/fixtures"
GEAR_RATIO, CAN_ID, MAX_SPEED = 0x11, 0x12, 0x02


def backup_file(shell, **settings):
    return shell.write(
        "wanted.json", json.dumps({"format": "motorbench-gim-backup", "version": 1, "settings": settings})
    )


def test_a_report_holds_its_recording_and_keeps_the_note_as_text(shell):
    recording = [str(FIXTURES / "recording-v1.mbrec")]
    assert shell.run("report", recording, "--note <b>hot</b> -o report.html") == ("", "")
    assert "&lt;b&gt;hot&lt;/b&gt;" in shell.read("report.html")
    assert shell.run("export report.html")[0] == shell.run("export", recording)[0] != ""
    assert "exists already" in shell.run("export report.html -o report.html", code=2)[1]
    assert shell.run("export", [str(FIXTURES / "report-v1.html")])[0].startswith("time (s),")


def test_findings_say_what_was_measured_and_what_to_check(shell):
    bus = Rs485()
    bus.drivers[0].faults = 0x02
    shell.run("watch --device gim --count 5 --record fault.mbrec", shell.plug(bus))
    findings = shell.run("findings fault.mbrec")[0]
    assert all(part in findings for part in ("\n  Measured: ", "\n  Check next: ", "What was checked"))
    assert "Geprüft" in shell.run("findings fault.mbrec --lang de")[0].title()


def test_a_voltage_class_can_be_given_afterwards(shell):
    shell.run("watch --count 3 --record sls.mbrec", shell.plug(Sls()))
    assert ",36.49" not in shell.run("export sls.mbrec")[0]
    assert ",36.49" in shell.run("export sls.mbrec --voltage 42")[0]


def test_a_damaged_recording_gives_what_is_left_and_says_what_is_not(shell):
    whole = (FIXTURES / "recording-v1.mbrec").read_bytes()
    data, messages = shell.run("export", shell.write("cut.mbrec", whole[:30000]))
    assert len(data.splitlines()) > 50 and "bytes" in messages
    for content, remedy in [
        (b"", "Use a file made with --record"),
        (b"<html></html>", "Use a file made with --record"),
        (b"MOTORBENCH-RECORDING 2\n", "Install the newest Motorbench"),
        (whole[:40], "Nothing in it is readable"),
    ]:
        assert remedy in shell.run("findings", shell.write("bad", content), "-o out", code=2)[1]
    with open(shell.folder / "huge", "wb") as huge:
        huge.truncate(1 << 30)
    assert "larger than 256 MiB" in shell.run("export huge", code=2)[1]
    assert not (shell.folder / "out").exists()


@pytest.mark.parametrize("via", TRANSPORTS)
def test_a_backup_shows_a_change_and_undoes_it(shell, via):
    bus = TRANSPORTS[via]()
    (driver,), port = bus.drivers, (shell.plug(bus), f"--via {via}")
    shell.run("gim backup", *port, "-o golden.json")
    assert json.loads(shell.read("golden.json"))["settings"]["gear_ratio"] == 10
    assert shell.run("gim diff", *port, "golden.json")[0] == ""

    driver.put(GEAR_RATIO, 6)
    assert shell.run("gim diff", *port, "golden.json", code=6)[0] == "gear_ratio: 6 -> 10\n"
    assert "stores permanently" in shell.run("gim restore", *port, "golden.json", code=2)[1]
    assert not driver.commands() and not list(shell.folder.glob("gim-*"))

    assert (
        shell.run("gim restore --yes", *port, "golden.json")[0] == "gear_ratio: 10 (Written and verified)\n"
    )
    assert driver.commands() == ["83 00 11 00 0A 00 00 00"]
    (automatic,) = shell.folder.glob("gim-1-*.json")
    assert json.loads(automatic.read_text())["settings"]["gear_ratio"] == 6


def test_an_id_is_restored_only_when_it_is_asked_for(shell):
    bus = Rs485()
    words = "gim restore --yes", shell.plug(bus), backup_file(shell, can_id=7)
    assert "add --also can_id" in shell.run(*words)[1] and not bus.drivers[0].commands()
    assert shell.run(*words, "--also can_id")[0] == "can_id: 7 (Written and verified)\n"
    assert bus.drivers[0].get(CAN_ID) == 7


def test_the_id_of_another_driver_on_the_bus_is_not_written(shell):
    bus = Rs485([1, 7])
    words = "gim restore --yes --also can_id", shell.plug(bus), backup_file(shell, can_id=7, gear_ratio=8)
    assert "ID 7 would be in use twice" in shell.run(*words, code=2)[1]
    assert not bus.drivers[0].commands() and bus.drivers[1].heard == [PROBE]


def test_nothing_is_written_without_a_backup_or_from_a_bad_file(shell):
    bus = Rs485()
    words = "gim restore --yes", shell.plug(bus)
    assert (
        "cannot be written" in shell.run(*words, backup_file(shell, gear_ratio=8), "--backup no/a", code=2)[1]
    )
    assert "must be from" in shell.run(*words, backup_file(shell, gear_ratio=-1), code=2)[1]
    assert (
        "not valid JSON"
        in shell.run(*words, shell.write("bad.json", '{"format": "motorbench-gim-backup",'), code=2)[1]
    )
    assert not bus.drivers[0].commands()


def test_a_write_that_does_not_read_back_is_a_failure(shell):
    bus = Rs485()
    (driver,) = bus.drivers

    def forget(_, reply):
        driver.put(GEAR_RATIO, 10)
        return reply

    driver.tamper = forget
    data, messages = shell.run("gim restore --yes", shell.plug(bus), backup_file(shell, gear_ratio=8), code=4)
    assert data == "gear_ratio: 8 (Wrong: the driver now has 10)\n" and "Only 0 of 1" in messages
    assert len(driver.commands()) == 1


def test_an_actuator_that_is_swapped_while_the_question_stands_is_not_written(shell):
    bus = Rs485()
    wire = shell.plug(bus)
    screen = Screen(shell, "gim restore", wire, backup_file(shell, gear_ratio=8))
    screen.expect("Write permanently? [y/N]")
    wire.cut = True
    time.sleep(1)
    bus.drivers[0].put(MAX_SPEED, 1000)
    wire.cut, since = False, wire.mark()
    wire.expect("01 00 08 09 84 00 02", since, count=2)
    screen.type("y\n")
    screen.expect("the driver's values have changed")
    assert screen.process.wait(10) == 1 and not bus.drivers[0].commands()


def test_an_interrupted_restore_sends_no_further_write_and_accounts_for_each(shell):
    bus = Rs485()
    (driver,) = bus.drivers

    def interrupt(request, reply):
        if request[0] == 0x83:
            process.send_signal(signal.SIGTERM)
            time.sleep(0.1)
        return reply

    driver.tamper = interrupt
    process = shell.start(
        "gim restore --yes", shell.plug(bus), backup_file(shell, max_speed=2000, gear_ratio=8)
    )
    assert finish(process, 143)[0] == "max_speed: 2000 (Written and verified)\ngear_ratio: 8 (Not written)\n"
    assert len(driver.commands()) == 1


def test_what_cannot_be_read_is_a_failure_and_no_difference(shell):
    bus = Rs485()
    bus.drivers[0].tamper = lambda request, reply: (
        b"\x84\0\0\x01\0\0\0\0" if request[:3] == b"\x84\0\0" else reply
    )
    wire = shell.plug(bus)
    data, messages = shell.run("gim backup", wire, code=4)
    assert "pole_pairs" not in data and "lacks what could not be read: Pole pairs." in messages
    assert (
        "not compared: Pole pairs."
        in shell.run("gim diff", wire, backup_file(shell, pole_pairs=14), code=4)[1]
    )
