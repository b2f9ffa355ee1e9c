import os
import sys

import pytest

from rig.hazards import names_by_hazard

# The test devices are threads. By default, each step of a reply could wait 5 ms for the test's own thread.
sys.setswitchinterval(0.0005)


def pytest_xdist_auto_num_workers():
    # A test waits for its device about a third of the time.
    return min(len(os.sched_getaffinity(0)) + 1, 8)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    hazards = set().union(*names_by_hazard())
    for item in items:
        is_the_commands = item.path.parent.name == "command"
        if is_the_commands or item.originalname in hazards or item.get_closest_marker("main_job"):
            item.add_marker("essential")
