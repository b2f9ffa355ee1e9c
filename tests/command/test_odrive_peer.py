"""Our ODrive frames, against code that we did not write."""

import json

import pytest

from rig.odrive_peer import DBC_FILES, OdrivePeer, decode

ON_CAN = "--device gim --via slcan --gear 8"


def test_the_mock_drive_is_found_named_and_read(shell):
    wire = shell.plug(OdrivePeer())
    found = json.loads(shell.run("detect --json --via slcan", wire)[0])
    assert found == {"device": "odrive", "id": 0, "driver": "Genuine ODrive, firmware 0.6.10"}
    last = json.loads(shell.run(f"watch --json --count 10 {ON_CAN}", wire)[0].splitlines()[-1])
    assert (last["voltage"], last["current-dc"], last["speed"], last["faults"]) == (23.5, 0.25, 0, [])


@pytest.mark.parametrize(
    ("channel", "value", "command", "mode", "signal", "at_rotor"),
    [
        ("speed", 30, "Set_Input_Vel", "VELOCITY_CONTROL", "Input_Vel", 4),
        ("position", 1.5708, "Set_Input_Pos", "POSITION_CONTROL", "Input_Pos", 2),
    ],
)
def test_a_run_drives_the_mock_and_means_the_same_in_both_dbc_files(
    shell, channel, value, command, mode, signal, at_rotor
):
    peer = OdrivePeer()
    plan = shell.write("plan.csv", f"time,{channel}\n0,0\n1,{value}\n2,{value}\n")
    shell.run(f"run --yes {ON_CAN} --current-limit 3.5", shell.plug(peer), plan)
    assert (peer.drive.axis_state, peer.drive.control_mode) == ("IDLE", mode)

    for dbc_file in DBC_FILES:
        # ODrive 0.5 lacks the request for the version, which is how it is told apart.
        frames = [decode(message, dbc_file) for message in peer.heard if message.arbitration_id]
        sent = lambda name, frames=frames: [signals for own, signals in frames if own == f"Axis0_{name}"]  # noqa: E731
        assert max(each[signal] for each in sent(command)) == pytest.approx(at_rotor, abs=0.001)
        assert sent("Set_Controller_Mode")[-1] == {"Control_Mode": mode, "Input_Mode": "PASSTHROUGH"}
        # 60 rpm and a margin of 5, at the rotor.
        assert sent("Set_Limits")[-1] == {"Velocity_Limit": pytest.approx(65 * 8 / 60), "Current_Limit": 3.5}
        states = [str(each["Axis_Requested_State"]) for each in sent("Set_Axis_State")]
        assert (states[0], set(states[1:])) == ("CLOSED_LOOP_CONTROL", {"IDLE"})
        assert {name.removeprefix("Axis0_") for name, _ in frames} - {command} == {
            *("Set_Axis_State", "Set_Controller_Mode", "Set_Limits", "Set_Input_Torque", "Set_Input_Vel"),
            *("Get_Encoder_Estimates", "Get_Iq", "Get_Bus_Voltage_Current"),
        } - {command}
