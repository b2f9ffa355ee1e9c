"""Looks at what a chart has painted."""

from playwright.sync_api import Locator

_COLUMNS = """(chart, name) => {
    const canvas = chart.querySelector('canvas');
    if (!canvas?.width) return 0;
    canvas.style.outlineColor = `var(--${name})`;
    const wanted = getComputedStyle(canvas).outlineColor.match(/\\d+/g).map(Number);
    const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    const columns = new Set();
    for (let at = 0; at < data.length; at += 4) {
        const matches = [0, 1, 2].every(part => Math.abs(data[at + part] - wanted[part]) < 12);
        if (matches && data[at + 3] > 64) columns.add(at / 4 % width);
    }
    return columns.size;
}"""


def painted_columns(chart: Locator, colour: str) -> int:
    """How many columns of pixels have this colour of the style sheet."""
    return int(chart.evaluate(_COLUMNS, colour))
