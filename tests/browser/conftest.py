import contextlib

import pytest
from playwright.sync_api import sync_playwright

from rig.lending import Lender


@pytest.fixture(scope="session")
def lender():
    with sync_playwright() as playwright, contextlib.closing(Lender(playwright)) as lender:
        yield lender


@pytest.fixture
def desk(lender, request):
    failures = request.session.testsfailed
    with lender.lend() as desk:
        yield desk
        # A test that fails leaves the browser in an unknown state.
        desk.can_be_tidied &= request.session.testsfailed == failures
