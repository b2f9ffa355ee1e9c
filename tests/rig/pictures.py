"""Takes the screenshots of the guide and the README, from simulated devices. Run `cargo xtask pictures`."""

import base64
import re
import time
from collections.abc import Callable, Iterator

from playwright.sync_api import sync_playwright

from .desk import Desk
from .geared import simulated
from .leg import JOINTS, gait, setup
from .site import PROJECT, Site

#: Gives a message's text by its key.
Words = Callable[[str], str]


def _catalogue(language: str) -> dict[str, str]:
    files = (PROJECT / "crates/text/locales" / language).glob("*.ftl")
    return dict(re.findall(r"^([\w-]+) = (.*)$", "".join(file.read_text() for file in files), re.MULTILINE))


def _scenes(desk: Desk, say: Words) -> Iterator[str]:
    desk.expect_text(say("update-offline"))
    yield "connect"
    desk.press("Demo: SLS", say("drive-arm"))
    for width in "1200", "1350", "1500", "1650", "1400", "1250", "1600":
        desk.enter(say("sinus-signal"), width)
        time.sleep(4.5)
    yield "drive"
    desk.field(say("mishap-flat-battery")).check()
    desk.page.locator("[data-fault]").first.wait_for(timeout=60_000)
    time.sleep(1)
    yield "fault"
    desk.tab(say("tab-support"))
    desk.page.locator("[data-finding]").first.wait_for()
    yield "support"
    desk.press(say("bar-disconnect"), "Demo: GIM")
    desk.tab(say("tab-test"))
    desk.choose(say("run-step"))
    desk.enter(say("run-per-level"), "0.8")
    desk.press(say("drive-arm"))
    for gain in "300", "1500", "3000":
        desk.enter(say("gain-speed_kp"), gain)
        desk.press(say("run-start"))
        time.sleep(3)
    yield "test"
    desk.press(say("drive-stop"))
    desk.tab(say("tab-settings"))
    desk.choose(say("gim-section-backup"))
    yield "backup"
    desk.press(say("bar-disconnect"))
    yield from _leg(desk, say)


def _leg(desk: Desk, say: Words) -> Iterator[str]:
    bus = simulated("gim", "alone")
    desk.plug(bus, paced=False)
    bus.plug_in(2)
    bus.plug_in(3)
    desk.page.goto(desk.page.url + "&device=gim")
    desk.press(say("start-connect"))
    desk.tab(say("tab-settings"))
    desk.choose(say("gim-section-setup"))
    ids = {name: address for address, name in enumerate(JOINTS, 1)}
    desk.upload(say("setup-open"), setup("gim", ids, lowest_deg=-45, highest_deg=90))
    desk.expect_text("ankle")
    desk.page.locator(".chip").nth(2).wait_for()
    desk.upload(say("run-open"), gait(seconds=4), "gait.csv")
    desk.press(say("joints-arm"), say("run-start"))
    desk.expect_text(say("run-completed"))
    yield "leg"


def main() -> None:
    with sync_playwright() as playwright:
        for language in "en", "de":
            desk = Desk(playwright, Site())
            try:
                desk.page.goto(f"{desk.site.url}?lang={language}")
                session = desk.page.context.new_cdp_session(desk.page)
                for scene in _scenes(desk, _catalogue(language).__getitem__):
                    desk.page.mouse.move(0, 0)
                    time.sleep(0.3)
                    picture = session.send("Page.captureScreenshot", {"format": "webp", "quality": 80})
                    path = PROJECT / f"docs/images/{scene}-{language}.webp"
                    path.write_bytes(base64.b64decode(picture["data"]))
            finally:
                desk.close()
                desk.site.close()


if __name__ == "__main__":
    main()
