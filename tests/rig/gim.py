"""GIM drivers without inertia, written from the maker's document. CAN goes through python-can."""

import struct
from collections.abc import Callable, Iterable
from typing import Any
from unittest import mock

import can
import serial

from .wire import Device

PROBE = "84 00 12 00 00 00 07 FF"
START = "91 00 00 00 00 00 00 00"
STOP_MOTOR = "92 00 00 00 00 00 07 FF"
STOP_CONTROL = "97 00 00 00 00 00 07 FF"
AT_REST = "94 00 00 00 00 64 00 00"
THIRTY_RPM = "94 00 00 F0 41 F4 01 00"
GDZ_GREETING = b"\xa0"

_READS = (0x84, 0xA2, 0xB1, 0xB2, 0xB4)
_INTEGERS = {
    **{0x00: 14, 0x01: 5, 0x02: 3000, 0x06: 24, 0x07: 20000, 0x08: 108, 0x09: 109, 0x0C: 112, 0x0D: 113},
    **{0x0E: 114, 0x0F: 115, 0x10: 116, 0x11: 10, 0x12: 1, 0x13: 0, 0x14: 16384, 0x15: 777, 0x16: 36},
    **{0x17: 12, 0x18: 5, 0x19: 125, 0x1A: 126, 0x1C: 0, 0x20: 90},
}
_FLOATS = (0.65, 0.00035, 4.2, 0.08, 0.005, 20)
#: The torque constant, times the gear ratio.
_NM_PER_AMP = 0.8


def _default_items() -> dict[bytes, bytes]:
    integers = {bytes([0, item]): struct.pack("<i", value) for item, value in _INTEGERS.items()}
    return integers | {bytes([1, item]): struct.pack("<f", value) for item, value in enumerate(_FLOATS)}


class Gim:
    def __init__(self, driver_id: int) -> None:
        self.items = _default_items()
        self.put(0x12, driver_id)
        self.gains = [struct.pack("<I", 200 + gain) for gain in range(9)]
        #: Each is its ID and a quarter, but the shaft stands at 1.25 rad.
        self.indicators = [number + 0.25 for number in range(22)]
        self.indicators[0x13:0x15] = 1.25, 0
        self.faults = 0
        #: What it has been sent, as hex.
        self.heard: list[str] = []
        #: Turns a request and its reply into what is really sent.
        self.tamper: Callable[[bytes, bytes], bytes | None] = lambda _, reply: reply

    def get(self, item: int) -> int:
        return int.from_bytes(self.items[bytes([0, item])], "little", signed=True)

    def put(self, item: int, value: int) -> None:
        self.items[bytes([0, item])] = struct.pack("<i", value)

    def commands(self) -> list[str]:
        """What it has been sent, without the reads."""
        return [request for request in self.heard if int(request[:2], 16) not in _READS]

    def answer(self, request: bytes) -> bytes | None:
        self.heard.append(request.hex(" ").upper())
        return None if request[0] == 0xC1 else self.tamper(request, self._reply(request).ljust(8, b"\0"))

    def _reply(self, request: bytes) -> bytes:
        match request[0]:
            case 0x83 | 0x84 if request[1:3] not in self.items:
                return request[:3] + b"\x05"
            case 0x83:
                self.items[request[1:3]] = request[4:]
                return request[:3]
            case 0x84:
                return request[:3] + b"\0" + self.items[request[1:3]]
            case 0x93 | 0x94 | 0x95:
                (target,) = struct.unpack("<f", request[1:5])
                if request[0] == 0x93:
                    self.indicators[0x09] = target / _NM_PER_AMP
                else:
                    self.indicators[0x14 if request[0] == 0x94 else 0x13] = target
                position = round((self.indicators[0x13] + 12.5) % 25 * 65535 / 25)
                # 31 °C, at rest, and torque field 0x810.
                return struct.pack("<BxBH", request[0], 31, position) + bytes.fromhex("7F F8 10")
            case 0xA1:
                self.gains[request[1]] = request[4:]
                return request[:2]
            case 0xA2:
                return request[:2] + b"\0\0" + self.gains[request[1]]
            case 0xB1:
                return bytes.fromhex("B1 00 00 00 21")
            case 0xB2:
                return bytes([0xB2, 0, self.faults])
            case 0xB4:
                return struct.pack("<2sxxf", request[:2], self.indicators[request[1]])
            case 0xB5:
                return bytes([0xB4, request[1]])
            case 0x81:
                self.items = _default_items()
            case 0x92:
                self.indicators[0x14] = 0
            case 0xB3:
                self.faults = 0
        return request[:1]


class GimBus(Device):
    def __init__(self, ids: Iterable[int]) -> None:
        self.drivers = [Gim(driver_id) for driver_id in ids]
        #: Every ID that anything was sent to.
        self.addressed: set[int] = set()

    def deliver(self, to: int, request: bytes) -> list[tuple[int, bytes]]:
        """The replies, each with its host ID."""
        self.addressed.add(to)
        listening = [driver for driver in self.drivers if driver.get(0x12) == to]
        return [(driver.get(0x13), reply) for driver in listening if (reply := driver.answer(request))]


class Rs485(GimBus):
    baud_rate = 921600

    def __init__(self, ids: Iterable[int] = (1,)) -> None:
        super().__init__(ids)
        self.replies_with_own_id = False

    def frame_length(self, received: bytes) -> int | None:
        return 7 if received[:1] == b"\xae" and received[3:4] == b"\x0a" else 12

    def answer(self, request: bytes) -> list[bytes]:
        if len(request) == 7:
            # The question to a GDZ.
            return []
        if request[1:4] != bytes([0, 8, request[0] ^ 8]):
            return [bytes([0, 1, 0, 1])]
        replies = self.deliver(request[0], request[4:])
        senders = [(request[0] if self.replies_with_own_id else host, reply) for host, reply in replies]
        return [bytes([sender, 0, 8, sender ^ 8]) + reply for sender, reply in senders]


class _CanAdapter(GimBus):
    """python-can works on a looped port: it decodes what is put in, and what it sends is taken out."""

    def __init__(self, ids: Iterable[int], interface: str, bitrate: int) -> None:
        super().__init__(ids)
        self._loop = serial.serial_for_url("loop://", timeout=0.01)
        options: dict[str, Any] = {"sleep_after_open": 0} if interface == "slcan" else {}
        looped = mock.Mock(return_value=self._loop)
        with mock.patch.multiple("serial", Serial=looped, serial_for_url=looped):
            self._peer = can.Bus("loop", interface, bitrate=bitrate, ignore_config=True, **options)
        #: What python-can sends to set such an adapter up, and what the page has sent for that.
        self.proper_setup, self.setup = self._sent(), b""
        #: Sent before each reply.
        self.chatter: list[can.Message] = []

    def is_set_up(self) -> bool:
        """Whether a search has begun and ended at its bit rate. python-can opens an SLCAN channel twice."""
        proper = self.proper_setup.replace(b"\rO\rO\r", b"O\r")
        return self.setup.startswith(proper) and self.setup.endswith(proper)

    def _sent(self) -> bytes:
        return bytes(self._loop.read(self._loop.in_waiting))

    def encode(self, message: can.Message) -> bytes:
        self._peer.send(message)
        return self._sent()

    def decode(self, frame: bytes) -> can.Message:
        self._loop.write(frame)
        message = self._peer.recv(0.1)
        assert message and not message.is_extended_id
        return message

    def relay(self, frame: bytes) -> list[bytes]:
        message = self.decode(frame)
        if message.data == GDZ_GREETING:
            return [self.encode(each) for each in self.chatter]
        assert message.dlc == 8 and not message.is_remote_frame
        replies = [
            can.Message(arbitration_id=host, is_extended_id=False, data=reply)
            for host, reply in self.deliver(message.arbitration_id, bytes(message.data))
        ]
        return [self.encode(each) for each in self.chatter + replies]

    def close(self) -> None:
        self._peer.shutdown()


class Slcan(_CanAdapter):
    baud_rate = 115200

    def __init__(self, ids: Iterable[int] = (1,), bitrate: int = 500_000) -> None:
        super().__init__(ids, "slcan", bitrate)
        self.timestamp = b""
        self.acknowledgement = b"z\r"

    def frame_length(self, received: bytes) -> int | None:
        return received.find(b"\r") + 1

    def answer(self, request: bytes) -> list[bytes]:
        if not request.startswith((b"t", b"r")):
            self.setup += request
            return [b"\a" if request == b"C\r" else b"\r"]
        return [
            self.acknowledgement
            + b"".join(line[:-1] + self.timestamp + b"\r" for line in self.relay(request))
        ]


class UsbCan(_CanAdapter):
    baud_rate = 2000000

    def __init__(self, ids: Iterable[int] = (1,), bitrate: int = 500_000) -> None:
        super().__init__(ids, "seeedstudio", bitrate)

    def frame_length(self, received: bytes) -> int | None:
        return None if len(received) < 2 else 20 if received[1] == 0x55 else 5 + (received[1] & 15)

    def answer(self, request: bytes) -> list[bytes]:
        if request[1] == 0x55:
            self.setup += request
            return []
        return self.relay(request)


TRANSPORTS: dict[str, Callable[..., GimBus]] = {"rs485": Rs485, "slcan": Slcan, "usbcan": UsbCan}
