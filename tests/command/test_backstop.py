"""A second process makes the stop when the command is killed."""

import os
import signal
from pathlib import Path

import pytest
from long_run import Run

from rig import gim, spc2200
from rig.shell import Screen, backstops, finish, wait_until_free
from rig.simulated import Simulated
from rig.waiting import wait_for

STOPPED = "The program has ended without stopping its motor. The GIM has now confirmed the stop"


def start_logged(run):
    with open(run.shell.folder / "log", "w") as log:
        return run.start(stderr=log)


def expect_logged(shell, text):
    wait_for(lambda: text in shell.read("log"), text)


@pytest.mark.parametrize("via", gim.TRANSPORTS)
def test_a_gim_is_stopped_after_sigkill_of_the_whole_group(shell, via):
    bus, plan = gim.TRANSPORTS[via]([3]), shell.write("plan.csv", "time,speed\n0,30\n600,30\n")
    wire, driver = shell.plug(bus), bus.drivers[0]
    process = shell.start(f"run --yes --device gim --via {via} --id 3", wire, plan)
    wait_for(lambda: driver.indicators[0x14] == 30, "the motor to turn")
    os.killpg(process.pid, signal.SIGKILL)
    finish(process, -9)
    wait_until_free(wire)
    assert driver.commands()[-2:] == [gim.STOP_CONTROL, gim.STOP_MOTOR] and bus.addressed == {3}
    shell.run(f"detect --device gim --via {via} --id 3", wire)


def test_an_spc2200_without_its_time_out_is_stopped_after_sigkill(shell):
    run = Run(shell, "spc2200")
    run.words += ("--set CMDT=0",)
    run.start().kill()
    wait_until_free(run.wire)
    sent = [frame for frame in run.wire.changes() if frame != spc2200.STATUS]
    assert sent[-3:] == [spc2200.HALF, spc2200.EMERGENCY_STOP, spc2200.STOP]


def test_an_sls_has_no_backstop_because_it_falls_back_to_its_receiver(shell):
    assert not backstops(Run(shell, "sls").start())


def test_the_backstop_ignores_what_ends_the_command_and_has_another_name(shell):
    run = Run(shell)
    process = start_logged(run)
    (backstop,) = backstops(process)
    for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT, signal.SIGTSTP:
        os.kill(backstop, number)
    for name in "comm", "cmdline":
        assert "motorbench" not in Path(f"/proc/{backstop}/{name}").read_text()
    process.kill()
    expect_logged(shell, STOPPED)


def test_the_backstop_holds_no_pipe_of_the_shell(shell):
    run = Run(shell)
    # As `>(…)` does, this gives the command a pipe beside its standard streams.
    process = run.start(via="bash " + shell.write("piped", 'exec "$@" 7>&1'))
    (backstop,) = backstops(process)
    os.kill(backstop, signal.SIGSTOP)
    try:
        process.kill()
        finish(process, -9)
    finally:
        os.kill(backstop, signal.SIGCONT)
    run.wire.expect(run.stop)


def test_a_fork_that_keeps_the_backstops_input_open_does_not_keep_the_stop_back(shell):
    run = Run(shell)
    process = run.start()
    (backstop,) = backstops(process)
    with open(f"/proc/{backstop}/fd/0", "wb"):
        process.kill()
        run.wire.expect(run.stop)


def test_after_an_orderly_stop_the_backstop_is_gone_and_has_sent_nothing(shell):
    run = Run(shell)
    process = run.start()
    (backstop,) = backstops(process)
    process.terminate()
    finish(process, 143)
    assert not Path(f"/proc/{backstop}").exists() and len(run.wire.matching(run.stop)) == 1
    shell.run("detect --device gim", run.wire)


def test_the_motor_does_not_run_on_without_its_backstop(shell):
    run = Run(shell)
    process = run.start()
    os.kill(*backstops(process), signal.SIGKILL)
    assert "Stopped because the backstop" in finish(process, 1)[1]
    run.expect_stopped()


class Unframed(gim.Rs485):
    """Leaves it to the simulator to find the frames."""

    def frame_length(self, received):
        return len(received)


def test_half_a_frame_does_not_swallow_the_stop(shell):
    run = Run(shell, device=Simulated("gim", Unframed()))
    with open(run.wire.adapter.node, "wb", buffering=0) as port:
        process = start_logged(run)
        process.send_signal(signal.SIGSTOP)
        port.write(bytes.fromhex("01 00 08 09 94 00"))
    process.kill()
    expect_logged(shell, STOPPED)


def test_a_stalled_adapter_gets_the_backstops_stop_when_it_recovers(shell):
    run = Run(shell)
    process = start_logged(run)
    run.wire.adapter.stall()
    process.kill()
    expect_logged(shell, "without stopping its motor. Cut the power!")
    run.wire.adapter.stall(False)
    expect_logged(shell, "has confirmed the stop by now")
    assert run.wire.device.drivers[0].commands()[-1] == gim.STOP_MOTOR


def test_a_gim_that_turns_on_after_the_backstops_stop_is_the_alarm(shell):
    run = Run(shell, device=Simulated("gim", gim.Rs485(), "ignores-stops"))
    process = start_logged(run)
    run.wire.expect("", run.wire.mark(), count=60)
    process.kill()
    expect_logged(shell, "the motor is not slowing down")
    assert STOPPED not in shell.read("log")


def test_the_backstops_alarm_reaches_the_terminal_past_a_pipe(shell):
    run = Run(shell)
    script = shell.write("logged", '("$@" & echo $! > pid; wait) 2>&1 | tee log; read')
    screen = Screen(shell, *run.words, "--lang de", via="bash " + script)
    run.wire.expect(run.driving)
    run.wire.cut = True
    os.kill(int(shell.read("pid")), signal.SIGKILL)
    screen.expect("ohne seinen Motor zu stoppen. Strom abschalten!")
    run.wire.cut = False
    screen.expect("inzwischen bestätigt")
    assert run.wire.device.drivers[0].commands()[-1] == gim.STOP_MOTOR
