import pytest
from playwright.sync_api import sync_playwright

from rig.desk import Desk
from rig.site import Site


@pytest.fixture(scope="session")
def playwright():
    with sync_playwright() as playwright:
        yield playwright


@pytest.fixture
def site():
    site = Site()
    yield site
    site.close()


@pytest.fixture
def desk(playwright, site):
    desk = Desk(playwright, site)
    yield desk
    desk.close()
    assert desk.errors == []
