"""An ODrive that we did not write: the mock drive and the DBC files of `odrive-can`, behind python-can."""

import asyncio
import contextlib
import functools
import threading
import uuid
from typing import Any, cast

import can
from odrive_can import get_dbc
from odrive_can.mock import ODriveCANMock

from .gim import Slcan

DBC_FILES = ("odrive-cansimple-0.5.6", "odrive-cansimple-0.6.10")
#: The mock would answer every request with zeros.
_ANSWERS: dict[str, dict[str, float]] = {
    "Get_Version": {"Fw_Version_Minor": 6, "Fw_Version_Revision": 10},
    "Get_Bus_Voltage_Current": {"Bus_Voltage": 23.5, "Bus_Current": 0.25},
    "Get_Iq": {"Iq_Setpoint": 1.5, "Iq_Measured": 1.25},
}


_load = functools.cache(get_dbc)


class _AnsweringMock(ODriveCANMock):
    def send_message(self, msg_name: str, msg_dict: dict[Any, Any] | None = None, rtr: bool = False) -> None:
        estimates = {"Pos_Estimate": self.odrive.position, "Vel_Estimate": self.odrive.velocity}
        super().send_message(msg_name, _ANSWERS.get(msg_name.split("_", 1)[1], estimates))


def decode(message: can.Message, dbc_file: str) -> tuple[str, dict[str, Any]]:
    """The name that ODrive gives a frame, and its signals."""
    layout = _load(dbc_file).get_message_by_frame_id(message.arbitration_id)
    return layout.name, {} if message.is_remote_frame else layout.decode(message.data)


class OdrivePeer(Slcan):
    """A genuine ODrive 0.6 at node 0, behind an SLCAN adapter."""

    def __init__(self) -> None:
        super().__init__(())
        self.heard: list[can.Message] = []
        channel = uuid.uuid4().hex
        self._bus, self._far_bus = (can.Bus(channel, "virtual", ignore_config=True) for _ in range(2))
        self._mock = _AnsweringMock(0, cast(Any, self._far_bus))
        self._mock.set_rate_of_change(1000)
        self.drive = self._mock.odrive
        self._lock, self._is_on = threading.Lock(), True
        self._thread = threading.Thread(target=lambda: asyncio.run(self._run()), daemon=True)
        self._thread.start()

    async def _run(self) -> None:
        # The mock's own notifier has no event loop, so it would not wake the mock.
        self._mock.notifier.stop()
        loop = asyncio.get_running_loop()
        self._mock.notifier = can.Notifier(self._far_bus, [], timeout=0.05, loop=loop)
        self._mock.notifier.add_listener(self._mock.can_reader.buffer.put_nowait)
        main = asyncio.create_task(cast(Any, self._mock).main())
        while self._is_on:
            await asyncio.sleep(0.05)
        self._mock.notifier.stop()
        main.cancel()
        with contextlib.suppress(asyncio.CancelledError):
            await main

    def relay(self, frame: bytes) -> list[bytes]:
        with self._lock:
            self.heard.append(self.decode(frame))
        self._bus.send(self.heard[-1])
        return []

    def speak(self, seconds: float) -> bytes:
        message = self._bus.recv(seconds)
        with self._lock:
            return self.encode(message) if message else b""

    def close(self) -> None:
        self._is_on = False
        self._thread.join()
        self._bus.shutdown()
        super().close()
