import re

import pytest

from rig.hazards import names_by_hazard
from rig.site import PROJECT


@pytest.mark.essential
def test_every_test_in_the_table_of_hazards_exists():
    files = [*PROJECT.glob("tests/*/test_*.py"), *PROJECT.glob("crates/link/tests/**/*.rs")]
    known = {name for file in files for name in re.findall(r"(?:def|fn) (\w+)\(", file.read_text())}
    rows = names_by_hazard()
    assert rows
    for names in rows:
        assert names and names <= known
