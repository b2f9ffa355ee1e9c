"""Pseudo-terminals that Chromium takes for USB serial adapters.

umockdev replaces udev and sysfs, so the browser lists these and none of the host's own ports.
From `navigator.serial` down to the kernel's terminal layer, everything is real.
"""

import fcntl
import os
import struct
import termios
import tty
from pathlib import Path

import gi

gi.require_version("UMockdev", "1.0")
from gi.repository import UMockdev  # noqa: E402

#: USB vendor and product IDs.
FTDI, ODRIVE = (0x0403, 0x6001), (0x1209, 0x0D32)
SOCKETS = 5
# Unlike tcgetattr, this also gives the rates that Chromium sets as a number.
_TCGETS2, _TERMIOS2 = 0x802C542A, struct.Struct("40xI")


# umockdev never frees two descriptors of each testbed, and `select` takes none beyond 1023.
_idle_testbeds: list[UMockdev.Testbed] = []


def _new_testbed() -> UMockdev.Testbed:
    testbed = UMockdev.Testbed.new()
    proc = Path(testbed.get_root_dir(), "proc")
    (proc / "tty").mkdir(parents=True)
    # Chromium wants a serial driver to own the major number, and its helpers need /proc/self.
    (proc / "tty/drivers").write_text("usbserial /dev/ttyUSB 188 0-511 serial\n")
    (proc / "self").symlink_to("/proc/self")
    return testbed


class Hub:
    """The place where adapters are plugged in. Make it before the browser starts."""

    def __init__(self, folder: Path) -> None:
        # Nodes under /dev would lose their terminal ioctls to umockdev.
        self.folder = folder
        self.testbed = _idle_testbeds.pop() if _idle_testbeds else _new_testbed()
        os.putenv("UMOCKDEV_DIR", self.testbed.get_root_dir())

    def close(self) -> None:
        """Unplug every adapter first, because a later hub gets this one's testbed."""
        os.unsetenv("UMOCKDEV_DIR")
        _idle_testbeds.append(self.testbed)
        del self.testbed


class Port:
    """A device uses `fd`; a program opens `node`."""

    def __init__(self, node: Path) -> None:
        self.fd, self._far_end = os.openpty()
        tty.setraw(self._far_end)
        self.node = node
        node.unlink(missing_ok=True)
        node.symlink_to(os.ttyname(self._far_end))

    def baud_rate(self) -> int:
        return int(_TERMIOS2.unpack(fcntl.ioctl(self.fd, _TCGETS2, bytes(_TERMIOS2.size)))[0])

    def unread(self) -> int:
        return int.from_bytes(fcntl.ioctl(self._far_end, termios.FIONREAD, bytes(4)), "little")

    def stall(self, is_stalled: bool = True) -> None:
        """A stalled port takes no bytes from its program."""
        termios.tcflow(self._far_end, termios.TCOOFF if is_stalled else termios.TCOON)

    def refuse_opening(self) -> None:
        """Permissions would not stop root, so the device node goes."""
        self.node.unlink()

    def unplug(self) -> None:
        os.close(self.fd)
        os.close(self._far_end)


class Adapter(Port):
    """A port that the browser lists."""

    def __init__(self, hub: Hub, socket: int, usb: tuple[int, int]) -> None:
        super().__init__(hub.folder / f"ttyUSB{socket}")
        self._hub = hub
        properties = [
            *("DEVNAME", str(self.node), "MAJOR", "188", "MINOR", str(socket)),
            *("ID_VENDOR_ID", f"{usb[0]:04x}", "ID_MODEL_ID", f"{usb[1]:04x}"),
            *("ID_MODEL_ENC", "Rig", "ID_SERIAL_SHORT", f"RIG{socket}"),
        ]
        self._path = hub.testbed.add_device("tty", self.node.name, None, [], properties)

    def unplug(self) -> None:
        self._hub.testbed.uevent(self._path, "remove")
        self._hub.testbed.remove_device(self._path)
        super().unplug()
