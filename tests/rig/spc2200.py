"""SPC2200s without inertia, written from the maker's document."""

import time
from collections.abc import Iterable

from .wire import Device

STATUS = "E6 00 00 00 00 00 00 00 00 00 66"
SETUP = "E6 01 05 0A 5A 00 00 00 00 00 50"
STOP = "E6 02 00 00 00 00 00 00 00 00 68"
AT_REST = "E6 03 28 00 32 64 03 03 00 00 2D"
HALF = "E6 03 28 00 32 64 03 03 64 00 11"
SYNCHRONISE = "E6 7E 00 00 00 00 00 00 00 00 64"
EMERGENCY_STOP = "E6 7F 00 00 00 00 00 00 00 00 65"


class Spc2200Bus(Device):
    baud_rate = 38400

    def __init__(self, addresses: Iterable[int] = (0,)) -> None:
        #: Bytes 2 to 9 of each controller's reply: at rest, 37 °C, byte 7 is 42, type 22, version 13.
        self.data = {address: bytearray([0, 0, 0, 0, 87, 42, 22, 13]) for address in addresses}
        self.delay = 0.0

    def frame_length(self, received: bytes) -> int | None:
        return 11 if 230 <= received[0] <= 245 else 1

    def answer(self, request: bytes) -> list[bytes]:
        if len(request) < 11 or request[10] != sum(request[:10]) % 128:
            return []
        if request[1] == 127:
            for each in self.data.values():
                each[0:2] = b"\0\0"
        data = self.data.get(request[0] - 230)
        if data is None or request[1] > 125:
            return []
        if request[1] == 2:
            data[0:2] = b"\0\0"
        if request[1] == 3:
            data[0:3] = request[8], request[8], request[9]
        reply = request[:2] + data
        # ImaxError is reported once.
        data[3] &= ~2
        time.sleep(self.delay)
        return [reply + bytes([sum(reply) % 128])]
