"""Sends junk to a broker on this machine: `flood.py PORT TOPIC SECONDS`.

It is a process of its own, because a thread would hold up the one that times the device's frames.
"""

import sys
import time

from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion


def main(port: str, topic: str, seconds: str) -> None:
    client = Client(CallbackAPIVersion.VERSION2)
    client.connect("127.0.0.1", int(port))
    end = time.monotonic() + float(seconds)
    while time.monotonic() < end:
        for _ in range(10):
            client.publish(topic, bytes(500))
        time.sleep(0.005)


main(*sys.argv[1:])
