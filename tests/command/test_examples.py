"""The examples of `motorbench-host`, against the simulator's program."""

import signal

import pytest

from rig.cargo import program
from rig.gim import STOP_MOTOR, Rs485
from rig.shell import finish
from rig.simulated import Simulated


@pytest.fixture
def wire(shell):
    return shell.plug(Simulated("gim", like=Rs485()))


def test_spin(shell, wire):
    shell.command = program("spin")
    assert shell.run(wire)[0] == "Gim at 26 °C\n30 rpm\n"
    assert wire.matching("01 00 08 09 " + STOP_MOTOR)


def test_end_of_line_passes_a_good_actuator_and_fails_a_blocked_one(shell, wire):
    shell.command = program("end_of_line")
    assert (
        shell.run(wire, "good.mbrec")[0] == "40 rpm asked, 40 rpm measured\n80 rpm asked, 80 rpm measured\n"
    )
    wire.device.provoke("blocked-shaft")
    assert "did not follow" in shell.run(wire, "blocked.mbrec", code=1)[1]


def test_end_of_line_stops_at_ctrl_c(shell, wire):
    shell.command = program("end_of_line")
    process = shell.start(wire, "unit.mbrec")
    wire.expect("01 00 08 09 94 00 00 20 42")
    process.send_signal(signal.SIGINT)
    assert finish(process, 1)[1] == "Error: Interrupted.\n"
    assert wire.matching("01 00 08 09 " + STOP_MOTOR)
