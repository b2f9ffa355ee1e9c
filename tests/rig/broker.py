"""A real Mosquitto on this machine, and somebody who listens in on it."""

import contextlib
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.enums import CallbackAPIVersion

from .waiting import wait_for

_SETTINGS = """
allow_anonymous true
listener {plain_port} 127.0.0.1
listener {port} 127.0.0.1
protocol websockets
socket_domain ipv4
"""
# A slow computer stays below the page's limit on the rate, but the last messages are above its limit on size.
_FLOOD = """import sys, time
from paho.mqtt.publish import multiple
port, topic = int(sys.argv[1]), sys.argv[2]
multiple([(topic, bytes(3000))] * 5000, "127.0.0.1", port)
while True:
    multiple([(topic, bytes(5000))], "127.0.0.1", port)
    time.sleep(0.1)
"""


def _free_ports() -> list[int]:
    with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
        return [one.getsockname()[1], other.getsockname()[1]]


class Broker:
    """`settings` are its configuration, with places for `port`, `plain_port` and `folder`."""

    def __init__(self, settings: str = _SETTINGS) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        self.folder = Path(self._scratch.name)
        self.port, self.plain_port = _free_ports()
        self.host = f"localhost:{self.port}"
        self.address = f"ws://{self.host}"
        # As root it would change to a user who may not read this folder.
        own = settings.format(port=self.port, plain_port=self.plain_port, folder=self.folder)
        (self.folder / "mosquitto.conf").write_text(f"user root\n{own}")

    def start(self) -> None:
        program = shutil.which("mosquitto", path=os.environ["PATH"] + ":/usr/sbin") or "mosquitto"
        self._process = subprocess.Popen(
            ["setpriv", "--pdeathsig", "KILL", program, "-c", self.folder / "mosquitto.conf"],
            stderr=subprocess.DEVNULL,
        )
        wait_for(self._is_listening, "Mosquitto to start")

    def _is_listening(self) -> bool:
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def freeze(self, is_frozen: bool = True) -> None:
        """Its sockets stay open, but it reads and sends nothing."""
        self._process.send_signal(signal.SIGSTOP if is_frozen else signal.SIGCONT)

    @contextlib.contextmanager
    def flooded(self, topic: str) -> Iterator[None]:
        """From another process, because in this one it would hold up the test device's replies."""
        flood = subprocess.Popen([sys.executable, "-c", _FLOOD, str(self.plain_port), topic])
        try:
            yield
        finally:
            flood.kill()
            flood.wait()

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def close(self) -> None:
        self.kill()
        self._scratch.cleanup()


@dataclass
class Overheard:
    at: float
    topic: str
    payload: bytes
    is_retained: bool


class Eavesdropper:
    """It has the run of the broker, but not the link."""

    def __init__(self, broker: Broker) -> None:
        self.messages: list[Overheard] = []
        self._client = Client(CallbackAPIVersion.VERSION2)
        self._client.on_message = self._note
        self._client.connect("127.0.0.1", broker.plain_port)
        self._client.subscribe("#")
        self._client.loop_start()
        self.publish("ready", b"")
        wait_for(lambda: self.messages, "the eavesdropper to subscribe")
        self.messages.clear()

    def _note(self, _client: Client, _data: object, message: MQTTMessage) -> None:
        self.messages.append(
            Overheard(time.monotonic(), message.topic, bytes(message.payload), message.retain)
        )

    def of(self, side: str) -> list[Overheard]:
        return [message for message in self.messages if message.topic.endswith(side)]

    def publish(self, topic: str, payload: bytes) -> None:
        self._client.publish(topic, payload)

    def close(self) -> None:
        self._client.disconnect()
        self._client.loop_stop()
