"""The device's end of the wire, and a record of what arrives there."""

import itertools
import os
import select
import threading
import time
from collections import deque
from typing import NamedTuple

from .adapter import Port
from .waiting import sleep_until, wait_for


class Device:
    baud_rate: int

    def frame_length(self, received: bytes) -> int | None:
        """The length of the request that `received` starts with, once that is known."""
        raise NotImplementedError

    def answer(self, request: bytes) -> list[bytes]:
        """The reply, in the pieces in which it is to be written."""
        raise NotImplementedError

    def speak(self, seconds: float) -> bytes | None:
        """Waits about that long for what it sends unasked. `None` if it never does."""
        return None

    def close(self) -> None:
        pass


class Arrival(NamedTuple):
    at: float
    frame: bytes


class Wire:
    """Frames are given as hex. A shorter text matches every frame that starts with it."""

    def __init__(self, adapter: Port, device: Device, paced: bool) -> None:
        self.device = device
        self.arrivals: list[Arrival] = []
        #: What was sent at another baud rate.
        self.misheard = bytearray()
        #: The device hears nothing and says nothing.
        self.cut = False
        #: What the device sends unasked is lost.
        self.is_muted = False
        #: The adapter returns what it sends.
        self.echo = False
        #: For how many seconds the adapter holds a reply back.
        self.latency = 0.0
        self._busy_until = 0.0
        self.adapter, self._paced, self._plugged = adapter, paced, True
        self._threads = [threading.Thread(target=job, daemon=True) for job in (self._serve, self._listen)]
        for thread in self._threads:
            thread.start()

    def _listen(self) -> None:
        while self._plugged and (said := self.device.speak(0.05)) is not None:
            # An adapter drops what no program reads.
            if said and not (self.cut or self.is_muted) and self.adapter.unread() < 2048:
                os.write(self.adapter.fd, said)

    def _serve(self) -> None:
        received = b""
        # Requests keep being read while replies are held back, or the latency would count twice.
        held: deque[Arrival] = deque()
        while self._plugged:
            rest = held[0].at + self.latency - time.monotonic() - 0.001 if held else 0.05
            if rest <= 0:
                arrival = held.popleft()
                self._reply(arrival.at, arrival.frame)
                continue
            if not select.select([self.adapter.fd], [], [], rest)[0]:
                continue
            piece, at = os.read(self.adapter.fd, 4096), time.monotonic()
            if self.echo:
                os.write(self.adapter.fd, piece)
            # A pseudo-terminal carries bytes at any speed; a real device would see garbage.
            if self.adapter.baud_rate() == self.device.baud_rate:
                received += piece
            else:
                self.misheard += piece
            while received and (length := self.device.frame_length(received)) and length <= len(received):
                request, received = received[:length], received[length:]
                self.arrivals.append(Arrival(at, request))
                if not self.cut:
                    held.append(Arrival(at, request))

    def _reply(self, at: float, request: bytes) -> None:
        byte_time = 10 / self.device.baud_rate if self._paced else 0.0
        sleep_until(at + self.latency)
        # The reply to a request that was sent ahead has to wait for the one before it.
        self._busy_until = max(self._busy_until, at + self.latency + len(request) * byte_time)
        for piece in self.device.answer(request):
            self._busy_until += len(piece) * byte_time
            sleep_until(self._busy_until)
            os.write(self.adapter.fd, piece)

    def unplug(self) -> None:
        if self._plugged:
            self._plugged = False
            for thread in self._threads:
                thread.join()
            self.adapter.unplug()
            self.device.close()

    def mark(self) -> int:
        """A place in the record, for `since`."""
        return len(self.arrivals)

    def matching(self, start: str, since: int = 0) -> list[Arrival]:
        prefix = bytes.fromhex(start)
        return [arrival for arrival in self.arrivals[since:] if arrival.frame.startswith(prefix)]

    def frames(self, since: int = 0) -> list[str]:
        return [arrival.frame.hex(" ").upper() for arrival in self.arrivals[since:]]

    def changes(self, since: int = 0) -> list[str]:
        """The frames without their repetitions."""
        return [frame for frame, _ in itertools.groupby(self.frames(since))]

    def expect(self, start: str, since: int = 0, count: int = 1) -> Arrival:
        """Waits for `count` matching frames, and returns the first."""
        try:
            wait_for(lambda: len(self.matching(start, since)) >= count, f"{count} x {start}")
        except AssertionError as error:
            raise AssertionError(f"{error}; the last frames were {self.changes(since)[-8:]}") from None
        return self.matching(start, since)[0]

    def next_frames(self, count: int = 20) -> set[str]:
        """Waits for `count` more frames, and returns the different ones."""
        since = self.mark()
        self.expect("", since, count)
        return set(self.frames(since))
