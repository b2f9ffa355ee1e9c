"""Starting a browser takes longer than most tests, so one test after the other gets the same desk."""

import contextlib
from collections.abc import Iterator

from playwright.sync_api import Playwright

from .desk import Desk
from .site import Site


class Lender:
    def __init__(self, playwright: Playwright) -> None:
        self._playwright = playwright
        self._desk: Desk | None = None

    @contextlib.contextmanager
    def lend(self) -> Iterator[Desk]:
        """The desk of a user who has visited the site once, and has stored nothing."""
        is_new, is_reusable = self._desk is None, False
        desk = self._desk = self._desk or Desk(self._playwright, Site())
        try:
            if is_new:
                desk.expect_text("Works offline")
                desk.tidy()
            yield desk
            if desk.can_be_tidied and not desk.site.is_altered():
                desk.tidy()
                is_reusable = not desk.errors
        finally:
            if not is_reusable:
                self.close()
        assert desk.errors == [], desk.errors

    def close(self) -> None:
        desk, self._desk = self._desk, None
        if desk:
            desk.close()
            desk.site.close()
