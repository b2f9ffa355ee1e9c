import re

from .site import PROJECT


def names_by_hazard() -> list[set[str]]:
    """The names in each row of the table in docs/safety.md."""
    hazards = (PROJECT / "docs/safety.md").read_text().split("## Hazards")[1].split("\n## ")[0]
    cells = [row.split("|")[-2] for row in hazards.splitlines() if row.startswith("| ")][1:]
    return [set(re.findall(r"`(\w+)`", cell)) for cell in cells]
