import re

import pytest

from rig.hazards import names_by_hazard
from rig.site import PROJECT


@pytest.mark.essential
def test_every_test_in_the_table_of_hazards_exists():
    patterns = ["tests/*/test_*.py", "crates/link/tests/**/*.rs", "crates/host/src/*.rs"]
    files = [file for pattern in patterns for file in PROJECT.glob(pattern)]
    known = {name for file in files for name in re.findall(r"(?:def|fn) (\w+)\(", file.read_text())}
    rows = names_by_hazard()
    assert rows
    for names in rows:
        assert names and names <= known
