import time
from collections.abc import Callable


def wait_for(condition: Callable[[], object], what: str, seconds: float = 10) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"Waited {seconds} s for {what}")
        time.sleep(0.005)


def sleep_until(moment: float) -> None:
    """Spins for the last millisecond, because a sleep overshoots by a good part of one."""
    time.sleep(max(0, moment - time.monotonic() - 0.001))
    while time.monotonic() < moment:
        pass
