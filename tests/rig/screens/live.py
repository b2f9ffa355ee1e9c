"""The findings, and both ends of a live view."""

from collections.abc import Iterator

from playwright.sync_api import expect

from ..broker import Broker
from ..desk import Desk


def stage_sag(desk: Desk) -> None:
    """In an SLS's demo."""
    desk.field("Supply sags under load").check()
    desk.drive("Servo signal", "1900")
    desk.expect_faults("LUV")
    desk.page.wait_for_timeout(1000)
    desk.enter("Servo signal", "1000")
    desk.tab("Support")
    desk.expect_text("Without the load it was 38.")


def findings(desk: Desk) -> Iterator[str]:
    desk.connect("device=sls&demo=1")
    desk.tab("Support")
    desk.expect_text("No finding")
    yield "no-finding"
    stage_sag(desk)
    desk.field("Controller restarts").check()
    expect(desk.page.locator('[data-finding="restart"]')).to_be_visible()
    yield "findings"
    desk.button("Show in chart").last.click()
    yield "finding-in-chart"


def live_view(desk: Desk) -> Iterator[str]:
    broker = Broker()
    broker.start()
    try:
        desk.visit("device=sls&demo=1")
        desk.unfold("Invite a customer")
        desk.expect_text("No relay is set")
        desk.button("Create invitation").scroll_into_view_if_needed()
        yield "inviting"
        desk.field("Relay").fill(broker.address)
        desk.press("Create invitation")
        desk.expect_text("Nobody is sharing")
        yield "waiting"
        customer = desk.other_browser(desk.page.locator(".live-link").inner_text())
        customer.press("Connect", "Start sharing")
        customer.drive("Servo signal", "1500")
        expect(desk.page.locator(".chip")).to_contain_text("Armed")
        desk.page.wait_for_timeout(2000)
        yield "watching"
        customer.press("Stop sharing")
        desk.expect_text("has stopped sharing")
        yield "watched"
        desk.page.goto(customer.page.url)
        desk.expect_text("You have been invited")
        yield "invited"
        desk.press("Connect")
        yield "consent"
        desk.press("Start sharing")
        desk.expect_text("Nobody is watching")
        yield "sharing"
    finally:
        broker.close()
