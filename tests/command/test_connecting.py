"""Finding ports and devices, and what is said when that fails."""

import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from rig.cargo import ENVIRONMENT
from rig.gim import PROBE, Rs485
from rig.sinus import SLS_STATUS, Slr, Sls
from rig.spc2200 import Spc2200Bus


def test_ports_lists_adapters_and_hides_built_in_ports(shell):
    root = shell.folder
    usb, board = root / "sys/devices/usb1/1-2", root / "sys/devices/serial8250"
    for name, device, bus in (
        ("ttyUSB0", usb / "1-2:1.0/ttyUSB0", "usb-serial"),
        ("ttyS0", board, "serial-base"),
    ):
        for folder in device, root / "sys/bus" / bus, root / "sys/class/tty" / name, root / "dev":
            folder.mkdir(parents=True, exist_ok=True)
        (device / "subsystem").symlink_to(root / "sys/bus" / bus)
        (root / "sys/class/tty" / name / "device").symlink_to(device)
        (root / "dev" / name).touch()
    identity = {"idVendor": "0403", "idProduct": "6001", "product": "FT232R", "serial": "A1"}
    for name, text in (identity | {"busnum": "1", "devpath": "2"}).items():
        (usb / name).write_text(text + "\n")

    emulated = os.environ | {"UMOCKDEV_DIR": str(root)}
    assert shell.run("ports", env=emulated)[0] == "/dev/ttyUSB0\t0403:6001\tFT232R\tA1\n"
    assert [*map(json.loads, shell.run("ports --all --json", env=emulated)[0].splitlines())] == [
        {"port": "/dev/ttyUSB0", "usb": "0403:6001", "product": "FT232R", "serial": "A1"},
        {"port": "/dev/ttyS0", "usb": None, "product": None, "serial": None},
    ]
    # An ODrive takes an SLCAN line for a move, so its port is not even opened.
    (usb / "idVendor").write_text("1209\n")
    (usb / "idProduct").write_text("0d32\n")
    assert "own USB port" in shell.run("detect --via slcan /dev/ttyUSB0", env=emulated, code=3)[1]
    shutil.rmtree(root / "sys/class/tty")
    data, messages = shell.run("ports", env=emulated)
    assert not data and "Plug it in" in messages


@pytest.mark.parametrize(
    ("device", "name", "found"),
    [
        (Sls, "SLS", {"device": "sls", "id": None}),
        (Slr, "SLR", {"device": "slr", "id": None}),
        (lambda: Spc2200Bus([5]), "SPC2200 at address 5", {"device": "spc2200", "id": 5}),
        (
            Rs485,
            "GIM at address 1",
            {"device": "gim", "id": 1, "driver": "GIM driver with SteadyWin's own protocol, firmware 0x21"},
        ),
    ],
)
def test_detect_names_each_family(shell, device, name, found):
    assert shell.run("detect", shell.plug(device()))[0] == name + "\n"
    assert json.loads(shell.run("detect --json", shell.plug(device(), 1))[0]) == found


def test_connecting_only_reads(shell):
    sls, gim = shell.plug(Sls()), shell.plug(Rs485(), 1)
    for wire in sls, gim:
        shell.run("watch --count 3", wire)
    assert set(sls.frames()) == {SLS_STATUS}
    assert PROBE in gim.device.drivers[0].heard and not gim.device.drivers[0].commands()


@pytest.mark.parametrize(
    ("options", "trouble", "diagnosis"),
    [
        ("", "cut", "Nothing comes back from any supported device. Check that the controller has power"),
        ("--device gim", "echo", "Only our own bytes come back."),
        ("--device gim", "cut", "needs --via slcan, usbcan or socketcan"),
        ("--device spc2200", "", "Another device answers than the one that you chose: SLS."),
        ("--device gim --lang de", "cut", "Es kommt nichts zurück."),
    ],
)
def test_detect_gives_the_pages_diagnosis(shell, options, trouble, diagnosis):
    wire = shell.plug(Sls())
    wire.cut, wire.echo = bool(trouble), trouble == "echo"
    data, messages = shell.run("detect", wire, options, code=3)
    assert not data and diagnosis in messages


def test_a_missing_wrong_or_busy_port_names_the_remedy(shell):
    assert "motorbench ports lists the names" in shell.run("detect ttyUSB9", code=3)[1]
    assert "cannot be opened as a serial port" in shell.run("detect", shell.write("notes", "mine"), code=3)[1]
    assert shell.read("notes") == "mine"

    wire = shell.plug(Sls())
    first = shell.start("watch --json", wire)
    first.stdout.readline()
    assert "Another program has the port" in shell.run("detect", wire, code=3)[1]
    assert first.poll() is None


def test_missing_permissions_name_the_group(shell):
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        port = Path(folder, "ttyUSB0")
        port.touch(mode=0)
        # Nothing is forbidden to root.
        nobody = 65534 if os.getuid() == 0 else None
        line = [shutil.copy(shell.command, folder), "detect", port]
        ended = subprocess.run(line, user=nobody, env=ENVIRONMENT, capture_output=True, text=True)
    assert ended.returncode == 3 and "sudo usermod -aG dialout $USER" in ended.stderr


@pytest.mark.parametrize(
    ("options", "remedy"),
    [
        ("--voltage 43", "--voltage 43 cannot be used. Use one of: 24, 42, 60."),
        ("--device sls --id 1", "This device has no address."),
        ("--idle 1,500", "This could mean 1500 or 1.5"),
        ("--baud 9600", "Add --via slcan or --via usbcan."),
        ("--rate 0", "Out of range: use 1 to 1000"),
        ("--device vesc", "possible values: sls, slr, spc2200, gim"),
        ("--demo", "cannot be used with"),
        ("--count 0", "invalid value '0'"),
        ("--record nowhere/night.mbrec", "Check that its folder exists"),
    ],
)
def test_a_bad_option_is_refused_before_anything_is_sent(shell, options, remedy):
    wire = shell.plug(Sls())
    assert remedy in shell.run("watch", wire, options, code=2)[1]
    assert not wire.arrivals and not wire.misheard


def test_bash_completes_commands_options_and_values(shell):
    script = shell.write("completions", shell.run("completions bash")[0])

    def offers(*words):
        line = f"""source {script}; COMP_WORDS=({" ".join(words)}); COMP_CWORD={len(words) - 1}
            _motorbench motorbench {words[-1]} {words[-2]}; echo "${{COMPREPLY[@]}}" """
        return subprocess.check_output(["bash", "-c", line], cwd=shell.folder, text=True).split()

    assert offers("motorbench", "gim", "re") == ["restore"]
    assert offers("motorbench", "run", "--spe") == ["--speed-limit"]
    assert offers("motorbench", "watch", "--device", "sl") == ["sls", "slr"]
    for other in "zsh", "fish", "powershell":
        assert "speed-limit" in shell.run("completions", other)[0]


def test_a_gim_that_is_turned_away_is_named_as_that_and_not_as_silent(shell):
    bus = Rs485()
    bus.drivers[0].tamper = lambda _, reply: reply[:4] + b"\x07" + reply[5:]
    assert "names another one" in shell.run("watch --device gim", shell.plug(bus), code=3)[1]
