"""SinusLeistungsSteller devices that answer with fixed bytes, written from the maker's documents."""

from collections.abc import Callable

from .wire import Device

SLS_STATUS = "21 03 53 77"
SLR_STATUS = "21 04 53 07 7F"
OVERRIDE = "21 07 53 01 AA"
IDLE = "21 07 53 01 AA E8 03 11"
THROTTLE = "21 07 53 01 AA DC 05 07"
RELEASE = "21 07 53 01 00 E8 03 67"
PANEL = "21 0E 53 03"
PANEL_AT_REST = "21 0E 53 03 AA 00 00 00 00 01 00 01 20 20 71"
CLEAR_ERRORS = "21 04 52 10 87"
REBOOT = "21 04 52 80 F7"
NACK = bytes.fromhex("3F 03 3F 81")


def sealed(frame: bytes | bytearray) -> bytes:
    return bytes(frame) + bytes([sum(frame) % 256])


class Sinus(Device):
    baud_rate = 115200

    def __init__(self, status: str) -> None:
        #: Without its checksum.
        self.status = bytearray.fromhex(status)
        #: Turns a request and its reply into what is really sent.
        self.tamper: Callable[[bytes, bytes], list[bytes]] = lambda _, reply: [reply]

    def put(self, at: int, data: str) -> None:
        self.status[at : at + len(bytes.fromhex(data))] = bytes.fromhex(data)

    def frame_length(self, received: bytes) -> int | None:
        if received[0] != 0x21:
            return 1
        return received[1] + 1 if len(received) > 1 else None

    def answer(self, request: bytes) -> list[bytes]:
        if len(request) < 4:
            return []
        return self.tamper(request, self.reply(request) if request == sealed(request[:-1]) else NACK)

    def reply(self, request: bytes) -> bytes:
        return bytes.fromhex("3F 03 52 94") if request[2] == 0x52 else sealed(self.status)


class Sls(Sinus):
    """6000 of 12000 rpm, 20 of 100 A, UZK 800, TP 100, TE 80, signal 1000 µs."""

    def __init__(self) -> None:
        super().__init__(
            "3F 41 53 64 20 03 33 03 55 15 00 00 00 00 00 00 40 20 10 03 E8 2E E0 00 00 00 E8 83 00 20 CC 0C"
            "66 06 00 00 00 00 00 00 00 00 11 81 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 50 00 00 00"
            "00"
        )

    def stand_at(self, width: int) -> None:
        """The motor stands still, while the receiver sends this signal."""
        self.put(8, "00 00")
        self.put(26, (0x8000 | width).to_bytes(2, "little").hex())


class Slr(Sinus):
    """TP 100, TExt 128, signal 1500 µs, 25.2 V, 24.9 V, 12.5 A, Iq -30.25 A, Id 1.5 A, 4321 rpm."""

    def __init__(self) -> None:
        super().__init__(
            "3F 22 53 64 80 00 00 00 DC F5 41 C9 99 9A 41 C7 33 33 41 48 00 00 C1 F2 00 00 3F C0 00 00"
            "45 87 08 00"
        )

    def swap_floats(self) -> None:
        self.status[10:] = b"".join(self.status[at : at + 4][::-1] for at in range(10, 34, 4))

    def reply(self, request: bytes) -> bytes:
        if request[2:4] == b"S\x01":
            return sealed(b"?\x05S" + request[5:7])
        return super().reply(request) if request[2] == 0x52 or request[3] in (3, 7) else NACK
