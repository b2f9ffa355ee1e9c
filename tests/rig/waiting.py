import time
from collections.abc import Callable

#: In seconds. It only ends a test that would hang, so it is generous enough for a busy computer.
PATIENCE = 30


def wait_for(condition: Callable[[], object], what: str, seconds: float = PATIENCE) -> None:
    deadline, pause = time.monotonic() + seconds, 0.002
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"Waited {seconds} s for {what}")
        time.sleep(pause)
        # Asking the browser takes processor time from the page that is waited for.
        pause = min(1.5 * pause, 0.04)


def sleep_until(moment: float) -> None:
    """Spins for the last millisecond, because a sleep overshoots by a good part of one."""
    time.sleep(max(0, moment - time.monotonic() - 0.001))
    while time.monotonic() < moment:
        pass
