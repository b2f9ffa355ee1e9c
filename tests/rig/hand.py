"""A hand on the mouse, the wheel and a touch screen."""

from typing import NamedTuple

from playwright.sync_api import Locator, Page

#: As in the style sheet.
THUMB_WIDTH = 22


class Spot(NamedTuple):
    x: float
    y: float

    def moved(self, right: float = 0, down: float = 0) -> "Spot":
        return Spot(self.x + right, self.y + down)


def middle(element: Locator) -> Spot:
    box = element.bounding_box()
    assert box
    return Spot(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def on_track(slider: Locator, share: float) -> Spot:
    box = slider.bounding_box()
    assert box
    travel = box["width"] - THUMB_WIDTH
    return Spot(box["x"] + THUMB_WIDTH / 2 + share * travel, box["y"] + box["height"] / 2)


def on_thumb(slider: Locator) -> Spot:
    return on_track(slider, slider.evaluate("it => (it.value - it.min) / (it.max - it.min)"))


class Hand:
    def __init__(self, page: Page) -> None:
        self._mouse, self._session = page.mouse, page.context.new_cdp_session(page)
        self._session.send("Emulation.setTouchEmulationEnabled", {"enabled": True})

    def drag(self, start: Spot, *ends: Spot) -> None:
        self._mouse.move(*start)
        self._mouse.down()
        for end in ends:
            self._mouse.move(*end, steps=6)
        self._mouse.up()

    def turn_wheel(self, spot: Spot, right: float, down: float) -> None:
        self._mouse.move(*spot)
        self._mouse.wheel(right, down)

    def touch(self, start: Spot, end: Spot | None = None) -> None:
        """A tap, or a swipe."""
        self._send_touch("touchStart", start)
        for step in range(1, 7) if end else ():
            assert end
            self._send_touch(
                "touchMove", start.moved((end.x - start.x) * step / 6, (end.y - start.y) * step / 6)
            )
        self._send_touch("touchEnd")

    def _send_touch(self, kind: str, *spots: Spot) -> None:
        points = [spot._asdict() for spot in spots]
        self._session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
