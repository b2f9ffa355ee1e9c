import re

from rig.site import PROJECT


def test_every_test_in_the_table_of_hazards_exists():
    hazards = (PROJECT / "docs/safety.md").read_text().split("## Hazards")[1].split("\n## ")[0]
    rows = [row.split("|")[-2] for row in hazards.splitlines() if row.startswith("| ")][1:]
    files = [*PROJECT.glob("tests/*/test_*.py"), *PROJECT.glob("crates/link/tests/**/*.rs")]
    known = {name for file in files for name in re.findall(r"(?:def|fn) (\w+)\(", file.read_text())}
    assert rows
    for row in rows:
        names = set(re.findall(r"`(\w+)`", row))
        assert names and names <= known, row
