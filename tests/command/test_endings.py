"""Each way in which a run can end stops the motor, and finishes the recording."""

import os
import signal
import subprocess
from pathlib import Path

import pytest
from long_run import FAMILIES, GIM, Run

from rig import gim, sinus, spc2200
from rig.cargo import ENVIRONMENT
from rig.shell import Screen, finish
from rig.simulated import Simulated
from rig.waiting import wait_for


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(("name", "code"), [("SIGINT", -2), ("SIGTERM", 143), ("SIGHUP", 129)])
def test_a_signal_stops_the_motor(shell, family, name, code):
    run = Run(shell, family)
    process = run.start()
    process.send_signal(getattr(signal, name))
    data, messages = finish(process, code)
    assert data.startswith("run,status,") and messages.endswith("confirmed the stop.\nInterrupted.\n")
    run.expect_stopped()


@pytest.mark.parametrize(
    ("name", "via"), [("SIGQUIT", ""), ("SIGXFSZ", ""), ("SIGTTOU", ""), ("SIGHUP", "nohup")]
)
def test_so_do_the_rarer_signals(shell, name, via):
    run, number = Run(shell), getattr(signal, name)
    process = run.start(via=via)
    process.send_signal(number)
    finish(process, 128 + number)
    run.expect_stopped()


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("stream", ["stdout", "stderr"])
def test_a_closed_pipe_stops_the_motor(shell, family, stream):
    run = Run(shell, family)
    process = run.start()
    getattr(process, stream).close()
    assert process.wait(10) == 141
    run.expect_stopped()


@pytest.mark.parametrize("family", FAMILIES)
def test_a_panic_stops_the_motor(shell, family):
    run = Run(shell, family)
    process = run.start(env=ENVIRONMENT | {"MOTORBENCH_TEST_PANIC": "1", "RUST_BACKTRACE": "0"})
    assert "panicked" in finish(process, 101)[1]
    run.expect_stopped()


def test_ctrl_z_stops_the_motor_before_it_suspends_and_nothing_restarts(shell):
    run = Run(shell)
    screen = Screen(shell, *run.words)
    run.wire.expect(run.driving)
    screen.type("\x1a")
    wait_for(lambda: ") T " in Path(f"/proc/{screen.process.pid}/stat").read_text(), "the suspension")
    run.expect_stopped()
    since = run.wire.mark()
    screen.process.send_signal(signal.SIGCONT)
    assert screen.process.wait(10) == 148 and not run.wire.frames(since)


def test_ctrl_c_also_ends_a_shells_loop(shell):
    run = Run(shell)
    loop = shell.write("loop", 'for unit in 1 2; do "$@"; touch tested; done')
    # Tests that run in the background inherit an ignored SIGINT.
    process = run.start(via=f"env --default-signal bash {loop}")
    os.killpg(process.pid, signal.SIGINT)
    finish(process, -2)
    assert not (shell.folder / "tested").exists()
    run.expect_stopped()


def test_a_frozen_terminal_delays_no_keepalive_and_no_stop(shell):
    run = Run(shell, "sls")
    screen = Screen(shell, *run.words)
    screen.expect("of 600.0 s")
    screen.type("\x13")
    # Beyond the watchdog's two seconds.
    run.wire.expect(run.driving, run.wire.mark(), count=130)
    assert run.wire.next_frames(3) == {run.driving}
    screen.process.terminate()
    assert screen.process.wait(10) == 143
    run.expect_stopped()


def test_a_blocked_output_does_not_keep_the_motor_running(shell):
    run, (_, full) = Run(shell, "sls"), os.pipe2(os.O_NONBLOCK)
    with pytest.raises(BlockingIOError):
        while True:
            os.write(full, bytes(4096))
    os.set_blocking(full, True)
    process = run.start(stdout=full, stderr=subprocess.STDOUT)
    run.wire.expect(run.driving, count=20)
    process.terminate()
    assert process.wait(10) == 143
    run.expect_stopped()


@pytest.mark.parametrize("family", FAMILIES)
def test_a_stop_without_a_confirmation_has_its_own_code_and_is_repeated(shell, family):
    run = Run(shell, family)
    process = run.start()
    run.wire.cut, since = True, run.wire.mark()
    process.send_signal(signal.SIGINT)
    assert "Cut the power!" in finish(process, 5)[1].splitlines()[-1]
    stops = run.wire.matching(GIM + gim.STOP_CONTROL if family == "gim" else run.stop, since)
    assert stops[-1].at - stops[0].at > 2


def test_the_alarm_comes_at_once_and_a_late_confirmation_does_not_pass_the_test(shell):
    run = Run(shell)
    process = run.start()
    run.wire.cut = True
    said = next(line for line in process.stderr if "Cut the power!" in line or "Stopped" in line)
    assert said.startswith("Cut the power!") and said.endswith("The controller does not answer.\n")
    run.wire.cut = False
    assert process.wait(10) == 5 and "has confirmed the stop by now" in process.stderr.read()
    run.expect_stopped()


def test_a_process_that_was_frozen_does_not_drive_on(shell):
    run = Run(shell, "sls")
    process = run.start()
    process.send_signal(signal.SIGSTOP)
    with pytest.raises(subprocess.TimeoutExpired):
        process.wait(2.2)
    since = run.wire.mark()
    process.send_signal(signal.SIGCONT)
    assert "Stopped because" in finish(process, 1)[1]
    assert set(run.wire.frames(since)) == {sinus.IDLE}


def test_a_program_that_steals_replies_does_not_keep_the_stop_back(shell):
    run = Run(shell)
    with open(run.wire.adapter.node, "rb") as earlier:
        process = run.start()
        thief = subprocess.Popen(["cat"], stdin=earlier, stdout=subprocess.DEVNULL, env=ENVIRONMENT)
    try:
        run.wire.expect("", run.wire.mark(), count=20)
        process.terminate()
        assert process.wait(20) in (3, 5, 143) and run.wire.matching(GIM + gim.STOP_CONTROL)
    finally:
        thief.kill()


def test_the_alarm_reaches_the_terminal_when_ctrl_c_has_ended_the_log(shell):
    run = Run(shell)
    screen = Screen(
        shell, *run.words, via="env --default-signal bash " + shell.write("logged", '"$@" 2>&1 | tee log')
    )
    run.wire.expect(run.driving)
    run.wire.cut = True
    screen.type("\x03")
    screen.expect("Cut the power!")


def test_a_gim_that_acknowledges_the_stop_and_turns_on_is_the_alarm(shell):
    wire = shell.plug(Simulated("gim", gim.Rs485(), "ignores-stops"))
    plan = shell.write("plan.csv", "time,speed\n0,30\n0.5,30\n")
    messages = shell.run("run --yes --device gim", wire, plan, code=5)[1]
    assert "the motor is not slowing down" in messages and "confirmed the stop" not in messages


def test_stop_reaches_a_gim_that_another_program_has_started(shell):
    bus = gim.Rs485()
    bus.drivers[0].indicators[0x14] = 30
    assert "confirmed the stop" in shell.run("stop --device gim", shell.plug(bus))[1]
    assert bus.drivers[0].commands() == [gim.STOP_CONTROL, gim.STOP_MOTOR]


def test_stop_reaches_an_spc2200_and_says_that_it_cannot_reach_an_sls(shell):
    bus, sls = shell.plug(spc2200.Spc2200Bus()), shell.plug(sinus.Sls(), 1)
    shell.run("stop --device spc2200", bus)
    commands = [frame for frame in bus.changes() if frame != spc2200.STATUS]
    assert commands[-2:] == [spc2200.EMERGENCY_STOP, spc2200.STOP]
    assert "obeys its receiver" in shell.run("stop", sls, code=1)[1]
    assert set(sls.frames()) == {sinus.SLS_STATUS}


def test_a_stalled_adapter_gets_the_stop_and_no_old_setpoint_when_it_recovers(shell):
    run = Run(shell, "sls")
    process = run.start()
    run.wire.adapter.stall()
    assert any("Cut the power!" in line for line in process.stderr)
    since = run.wire.mark()
    run.wire.adapter.stall(False)
    assert process.wait(10) == 5 and set(run.wire.frames(since)) == {sinus.IDLE}
