"""GDZ and ODrive-style drivers that stand still and answer at once, written from the makers' documents."""

import struct
import time
from collections.abc import Iterable

from .gim import Rs485
from .simulated import SimulatedBus
from .wire import Device

GDZ_STATE = "AE 00 01 0B 00 9B 28"
_REST_OF_STATE = bytes.fromhex("1E C8 00 00 19 00 00 00 94 0C 04 00 24 00 00 00")


def _crc(frame: bytes) -> bytes:
    crc = 0xFFFF
    for byte in frame:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0xA001 if crc & 1 else crc >> 1
    return struct.pack("<H", crc)


class GdzRs485(Device):
    baud_rate = 115200
    _BLOCKS = {
        0x10: struct.pack("<5H8BHBHBBB", 0, 0, 0, 0, 0, 0, 0, 0, 10, 1, 2, 0, 0, 3600, 1, 1500, 1, 90, 1),
        0x12: struct.pack("<16sBfffB", b"GIM6010-8", 14, 0.25, 0.125, 0.1, 8),
        0x14: struct.pack("<ffIffI", 20, 0, 300000, 0.05, 0.5, 10000),
    }

    def __init__(self, serial_number: bytes = b"RIG-GDZ-0001") -> None:
        self._version = struct.pack("<3H4B12s", 100, 302, 1, 3, 1, 3, 1, serial_number)
        self.counts = 0

    def frame_length(self, received: bytes) -> int | None:
        return (received[4] + 7 if len(received) > 4 else None) if received[0] == 0xAE else 1

    def answer(self, request: bytes) -> list[bytes]:
        if request[2:3] != b"\x01" or request[-2:] != _crc(request[:-2]):
            return []
        # As in the manual's example, 512.3 rpm, 32.2 V and 36 °C, but with the motor off.
        state = struct.pack("<Hi", self.counts % 16384, self.counts) + _REST_OF_STATE
        data = self._version if request[3] == 0x0A else self._BLOCKS.get(request[3], state)
        reply = b"\xac" + request[1:4] + bytes([len(data)]) + data
        return [reply + _crc(reply)]


class SlcanBus(Device):
    baud_rate = 115200

    def __init__(self, ids: Iterable[int] = (1,)) -> None:
        self.ids = list(ids)

    def frame_length(self, received: bytes) -> int | None:
        return received.find(b"\r") + 1

    def answer(self, request: bytes) -> list[bytes]:
        is_frame = request[:1] in b"tr"
        return self._replies(int(request[1:4], 16), bytes.fromhex(request[5:-1].decode())) if is_frame else []

    def _replies(self, can_id: int, data: bytes) -> list[bytes]:
        return []


def line(can_id: int, data: bytes) -> bytes:
    return f"t{can_id:03X}{len(data)}{data.hex().upper()}\r".encode()


class GdzSlcan(SlcanBus):
    _REPLIES = {
        0xA0: struct.pack("<3HB", 100, 307, 1, 7),
        0xA3: bytes(6),
        0xAE: bytes.fromhex("94 0C 04 00 24 00 00"),
        0xB0: struct.pack("<BfB", 14, 0.1, 8),
        0xBA: b"\x01",
    }

    def _replies(self, can_id: int, data: bytes) -> list[bytes]:
        is_ours = can_id - 0x100 in self.ids
        return [line(can_id - 0x100, data[:1] + self._REPLIES.get(data[0], bytes(4)))] if is_ours else []


class OdriveSlcan(SlcanBus):
    """SteadyWin's firmware 0.5.12, whose motor somebody else keeps on, except at `idle_ids`."""

    def __init__(self, ids: Iterable[int] = (1,), idle_ids: Iterable[int] = ()) -> None:
        super().__init__(ids)
        self._states = dict.fromkeys(self.ids, 8) | dict.fromkeys(idle_ids, 1)
        self._count = 0

    def _replies(self, can_id: int, data: bytes) -> list[bytes]:
        is_read = can_id >> 5 in self.ids and can_id & 31 in (0x09, 0x0A, 0x14, 0x17)
        return [line(can_id, struct.pack("<ff", 32.2 if can_id & 31 == 0x17 else 0, 0))] if is_read else []

    def speak(self, seconds: float) -> bytes:
        time.sleep(0.1)
        self._count = (self._count + 1) % 256
        beats = {
            node: struct.pack("<IBBBB", 0, state, 0, 0, self._count) for node, state in self._states.items()
        }
        return b"".join(line(node << 5 | 1, beat) for node, beat in beats.items())


def simulated(model: str, *quirks: str) -> SimulatedBus:
    """The project's own simulator, which moves. `model` is `gim`, `gdz`, or one on `-slcan`."""
    like = {"gim": Rs485, "gdz": GdzRs485}.get(model, SlcanBus)
    return SimulatedBus(model, like(), *quirks)
