"""A stop that was missed is sent when the adapter is back."""

import signal

from long_run import Run

from rig import gim, sinus, spc2200
from rig.shell import finish, wait_until_free


def unplug(run):
    """Returns the command, once it waits for the adapter."""
    process = run.start()
    run.wire.unplug()
    alarm = next(line for line in process.stderr if "Cut the power!" in line)
    assert "The adapter was unplugged." in alarm
    assert process.stderr.readline().startswith("Plug the adapter in again")
    return process


def test_a_gim_is_probed_and_then_gets_the_stop_that_it_missed(shell):
    run = Run(shell)
    process = unplug(run)
    driver = run.wire.device.drivers[0]
    driver.heard.clear()
    shell.plug(run.wire.device)
    assert process.wait(20) == 5 and "has confirmed the stop by now" in process.stderr.read()
    assert driver.heard[0] == gim.PROBE and driver.commands() == [gim.STOP_CONTROL, gim.STOP_MOTOR]


def test_an_spc2200_gets_the_stop_that_it_missed(shell):
    run = Run(shell, "spc2200")
    process = unplug(run)
    wire = shell.plug(run.wire.device)
    assert process.wait(20) == 5
    assert wire.changes()[:2] == [spc2200.EMERGENCY_STOP, spc2200.STOP]


def test_ctrl_c_ends_the_wait_and_another_adapter_gets_nothing(shell):
    process = unplug(Run(shell))
    # It may even get the number of the pseudo-terminal that is gone.
    other = shell.plug(gim.Rs485(), 1)
    process.send_signal(signal.SIGINT)
    assert process.wait(20) == 5 and "Cut the power!" in process.stderr.read()
    assert not other.arrivals and not other.misheard


def test_an_sls_gets_no_idle_signal_after_an_unplug(shell):
    run = Run(shell, "sls")
    process = run.start()
    run.wire.unplug()
    wire = shell.plug(sinus.Sls())
    messages = finish(process, 5)[1]
    assert "Cut the power!" in messages and "Plug the adapter in again" not in messages
    assert not wire.arrivals and not wire.misheard


def test_the_backstop_waits_for_the_adapter_in_place_of_a_command_that_is_killed(shell):
    run = Run(shell)
    process = unplug(run)
    process.kill()
    process.wait()
    wire = shell.plug(run.wire.device)
    wire.expect(run.stop)
    wait_until_free(wire)
