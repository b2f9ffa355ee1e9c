"""Whether the list of results stays quick when it is long."""

import json
import time
from collections.abc import Iterator

from rig.desk import Desk
from rig.site import PROJECT
from rig.storage import put_results

from .figures import Figure

_TIME_TYPING = """async field => {
    const began = performance.now();
    for (const letter of 'with a heavier load.') {
        field.value += letter;
        field.dispatchEvent(new Event('input', { bubbles: true }));
        await new Promise(requestAnimationFrame);
    }
    return (performance.now() - began) / 20;
}"""


def _measure(desk: Desk, count: int) -> list[float]:
    file = json.loads((PROJECT / "tests/fixtures/results-v1.json").read_text())
    result = file["results"][0]

    def entry(number: int) -> tuple[str, str, str]:
        label = result["label"] | {"id": f"{number:05}", "number": number}
        measured = result["measured"] if number == count else None
        text = json.dumps(file | {"results": [{"label": label, "measured": measured}]})
        return label["id"], text, text

    put_results(desk, map(entry, range(1, count + 1)))
    began = time.monotonic()
    desk.visit()
    desk.unfold("Results of test runs")
    desk.field(f"{count}. Jump").check()
    listed = 1000 * (time.monotonic() - began)
    typing = [desk.field(name).evaluate(_TIME_TYPING) for name in ("Note", "Find a name, note or number")]
    return [listed, *typing]


def long_list(desk: Desk) -> Iterator[Figure]:
    names = "from loading the page to the list", "per letter of a note", "per letter of a search"
    for name, short, long in zip(names, _measure(desk, 100), _measure(desk, 10_000), strict=True):
        yield Figure(f"10,000 results: {name}", "ms", long, "100 results", short)
