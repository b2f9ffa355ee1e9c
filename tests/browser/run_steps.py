"""What the tests of runs do again and again."""

import itertools

from rig.sinus import OVERRIDE


def distinct(items):
    return [item for item, _ in itertools.groupby(items)]


def overrides(wire, since=0):
    return distinct(frame for frame in wire.frames(since) if frame.startswith(OVERRIDE))


def run_through(desk):
    desk.press("Arm", "Start run")
    desk.expect_text("Test run completed.")


def signals(wire, since=0):
    """In µs."""
    return [int.from_bytes(bytes.fromhex(frame)[5:7], "little") for frame in overrides(wire, since)]
