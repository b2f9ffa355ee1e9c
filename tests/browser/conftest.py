import contextlib

import pytest
from playwright.sync_api import sync_playwright

from rig.lending import Lender


@pytest.fixture(scope="session")
def lender():
    with sync_playwright() as playwright, contextlib.closing(Lender(playwright)) as lender:
        yield lender


@pytest.fixture
def desk(lender):
    with lender.lend() as desk:
        yield desk
