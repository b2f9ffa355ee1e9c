"""The computer is kept awake while that matters."""

import socket

from long_run import Run

from rig.gim import Rs485
from rig.logind import Logind
from rig.shell import finish
from rig.sinus import Sls
from rig.waiting import wait_for

REFUSED = "The computer could not be kept awake."


def test_a_run_keeps_the_computer_awake_until_it_ends(shell):
    logind, run = Logind(shell.folder), Run(shell)
    process = run.start()
    wait_for(lambda: logind.held_locks() == 2, "both locks")
    run.wire.next_frames()
    assert logind.requests == [("idle", "block"), ("sleep", "block")] and logind.held_locks() == 2
    process.terminate()
    finish(process, 143)
    assert logind.held_locks() == 0


def test_so_does_a_long_log(shell):
    logind = Logind(shell.folder)
    shell.start("watch --device sls --rate 1", shell.plug(Sls()))
    wait_for(lambda: logind.held_locks() == 2, "both locks", 30)


def test_a_refusal_is_said_once_and_the_run_goes_on(shell):
    plan = shell.write("plan.csv", "time,speed\n0,30\n0.3,30\n")
    assert shell.run("run --yes --device gim", shell.plug(Rs485()), plan)[1].count(REFUSED) == 1


def test_a_system_that_does_not_answer_holds_up_neither_the_run_nor_its_stop(shell):
    run = Run(shell)
    with socket.create_server(str(shell.folder / "SYSTEM"), family=socket.AF_UNIX):
        process = run.start()
        process.terminate()
        assert REFUSED in finish(process, 143)[1]
    run.expect_stopped()
