"""The project's simulator, run as the program that users get."""

import os
import select
import subprocess

from .cargo import program
from .waiting import wait_for
from .wire import Device


class Simulated(Device):
    """`like` gives the baud rate and the framing, and is closed with the simulator."""

    def __init__(self, model: str, like: Device, *quirks: str) -> None:
        self.baud_rate, self._like = like.baud_rate, like
        self._process = subprocess.Popen(
            [program("motorbench-sim"), model, *quirks],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            bufsize=1,
            env={},
        )
        assert self._process.stdout
        self.path = self._process.stdout.readline().strip()
        # Through /proc, because umockdev hides /dev/pts from this process.
        self._fd = os.open(f"/proc/{self._process.pid}/root{self.path}", os.O_RDWR | os.O_NOCTTY)

    def frame_length(self, received: bytes) -> int | None:
        return self._like.frame_length(received)

    def answer(self, request: bytes) -> list[bytes]:
        # A reply that came too late for its request would put every later one a request behind.
        if select.select([self._fd], [], [], 0)[0]:
            os.read(self._fd, 4096)
        os.write(self._fd, request)
        return [os.read(self._fd, 4096)] if select.select([self._fd], [], [], 0.03)[0] else []

    def provoke(self, mishap: str, active: bool = True) -> None:
        print(("+" if active else "-") + mishap, file=self._process.stdin)

    def plug_in(self, address: int) -> None:
        """Adds an actuator as it comes from the maker, with this ID."""
        print("plug", address, file=self._process.stdin)

    def turn(self, address: int, degrees: float) -> None:
        """Turns a shaft by hand, and returns once it has got there."""
        goal = self.degrees(address) + degrees
        print("turn", address, degrees, file=self._process.stdin)
        wait_for(lambda: abs(self.degrees(address) - goal) < 0.01, "the shaft to be turned")

    def degrees(self, address: int) -> float:
        """Where a shaft truly stands, whatever its driver counts."""
        assert self._process.stdout
        print("show", address, file=self._process.stdin)
        return float(self._process.stdout.readline())

    def close(self) -> None:
        self._process.kill()
        self._process.communicate()
        os.close(self._fd)
        self._like.close()


class SimulatedBus(Simulated):
    """For drivers that also speak unasked, or have several requests in flight."""

    def answer(self, request: bytes) -> list[bytes]:
        os.write(self._fd, request)
        return []

    def speak(self, seconds: float) -> bytes:
        return os.read(self._fd, 4096) if select.select([self._fd], [], [], seconds)[0] else b""
