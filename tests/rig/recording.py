"""Writes recordings as described in docs/developers/file-formats.md, sharing nothing with the page."""

import json
import struct
import zlib
from collections.abc import Iterator

from .sinus import SLS_STATUS, Sls, sealed

HEADER = b"MOTORBENCH-RECORDING 1\n"
SENT, RECEIVED, NOTE = 1, 2, 3
#: 2026-12-21 09:30:00 UTC
START_MS = 1_797_845_400_000
CHUNKS_PER_SECOND = 5
_FAULT = {"code": "LMT", "severity": "Limiting"}


def _varint(number: int) -> bytes:
    return bytes([number & 0x7F | 0x80]) + _varint(number >> 7) if number > 0x7F else bytes([number])


def _record(kind: int, micros: int, data: bytes) -> bytes:
    return bytes([kind, 0]) + _varint(micros) + _varint(len(data)) + data


def _note(micros: int, note: object) -> bytes:
    return _record(NOTE, micros, json.dumps(note, separators=(",", ":")).encode())


def _port(faulty: bool) -> bytes:
    state = {"address": 0, "presence": "Answering", "drive": "Watching", "stop_reason": None}
    controllers = [state | {"still_moving": False, "faults": [_FAULT] * faulty}]
    health = {"polls_per_second": 50, "round_trip_ms": 6.5, "timeouts": 0, "damaged": 0, "nacks": 0}
    settings = {"device": "Sls", "rate": {"per_second": 50}, "voltage_class": "V42", "adapter": [1027, 24577]}
    return _note(0, {"Port": settings | {"controllers": controllers, "health": health | {"failure": None}}})


def _exchanges(first_speed: str) -> bytes:
    records, device = b"", Sls()
    for index in range(10):
        device.put(8, first_speed if index == 0 else "55 15")
        records += _record(SENT, 20_000 * index, bytes.fromhex(SLS_STATUS))
        records += _record(RECEIVED, 20_000 * index + 6500, sealed(device.status))
    return records


def sls_chunks(seconds: int, faulty_second: int | None = None) -> Iterator[bytes]:
    """6000 rpm at 50 polls per second. For one second, halfway unless told, LMT is on and one sample
    has 12000 rpm."""
    faulty_second = seconds // 2 if faulty_second is None else faulty_second
    steady, spike, ports = _exchanges("55 15"), _exchanges("AA 2A"), [_port(False), _port(True)]
    for index in range(seconds * CHUNKS_PER_SECOND):
        second, is_keyframe = index // CHUNKS_PER_SECOND, index % CHUNKS_PER_SECOND == 0
        is_faulty = second == faulty_second
        records = ports[is_faulty] * is_keyframe + (spike if is_faulty and is_keyframe else steady)
        if is_faulty and is_keyframe:
            records += _note(190_000, {"Event": {"address": 0, "notice": {"FaultRaised": _FAULT}}})
        body = struct.pack("<QQB", 200_000 * index, START_MS + 200 * index, is_keyframe) + records
        yield b"MBRC" + struct.pack("<II", len(body), zlib.crc32(body)) + body


def sls_recording(seconds: int) -> bytes:
    return HEADER + b"".join(sls_chunks(seconds))
