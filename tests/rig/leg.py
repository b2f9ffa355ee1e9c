"""A leg's set-up and its gait, as files."""

import json
import math
from collections.abc import Sequence

JOINTS = ["hip", "knee", "ankle"]


def gait(names: Sequence[str] = JOINTS, seconds: float = 2, swing: float = 20, drift: float = 0) -> str:
    """Each joint swings once around 10°, a little after the one before it. `drift` is in °/s."""
    rows = [", ".join(["time", *(f"{name} (deg)" for name in names)])]
    for step in range(round(seconds * 25) + 1):
        phase = step / 25 * math.pi
        angles = (10 + drift * step / 25 + swing * math.sin(phase - place) for place in range(len(names)))
        rows.append(", ".join(f"{number:.4f}" for number in (step / 25, *angles)))
    return "\n".join(rows) + "\n"


def resting(plan: str) -> str:
    """With a second more at the last pose, so that the joints get there also on a busy machine."""
    seconds, pose = plan.splitlines()[-1].split(",", 1)
    return f"{plan}{float(seconds) + 1},{pose}\n"


def setup(device: str, ids: dict[str, int], **more: object) -> str:
    gear = {} if device == "gim" else {"gear": 8}
    joints = [{"name": name, "device": device, "id": id} | gear | more for name, id in ids.items()]
    return json.dumps({"format": "motorbench-setup", "version": 1, "joints": joints})
