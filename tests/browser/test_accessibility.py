import time

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from rig import layout, screens
from rig.sinus import IDLE, THROTTLE, Sls

WCAG_22_AA = {
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"],
    # Listing all that passes takes longer than checking it.
    "resultTypes": ["violations"],
}
LISTEN = """() => {
    window.announced = [];
    new MutationObserver(changes => changes.forEach(({ target }) => {
        const element = target.closest ? target : target.parentElement;
        const region = element?.closest('[role=alert], [role=status], [aria-live], output');
        if (region) announced.push(region.textContent);
    })).observe(document.body, { subtree: true, childList: true, characterData: true });
}"""


def violations(page):
    # `Axe.run` would load its script anew each time, which takes longer than the check.
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    return page.evaluate("async options => (await axe.run(options)).violations", WCAG_22_AA)


@pytest.mark.parametrize("tour", screens.TOURS)
def test_every_screen_passes_axe_and_fits_its_frame(desk, tour):
    found = []
    for screen in tour(desk):
        for scheme, width in ("light", 400), ("dark", 1366):
            desk.page.emulate_media(color_scheme=scheme)
            desk.page.set_viewport_size({"width": width, "height": 800 if width == 400 else 650})
            desk.page.wait_for_timeout(100)
            for violation in violations(desk.page):
                found += [
                    (screen, scheme, violation["id"], node["html"][:120]) for node in violation["nodes"]
                ]
            found += [(screen, width, flaw) for flaw in layout.flaws(desk.page)]
    assert found == []


def tab_to(desk, control, *keys):
    expect(control).to_be_enabled()
    for _ in range(120):
        if control.evaluate("control => control === document.activeElement"):
            break
        desk.page.keyboard.press("Tab")
    expect(control).to_be_focused()
    for key in keys:
        desk.page.keyboard.press(key)


@pytest.mark.main_job
def test_driving_confirming_and_a_test_run_need_only_the_keyboard(desk):
    wire = desk.plug(Sls())
    desk.visit("device=sls&voltage=42")
    tab_to(desk, desk.button("Connect"), "Enter")
    expect(desk.button("Disconnect")).to_be_visible()
    tab_to(desk, desk.field("Idle signal"), *"1000", "Enter")
    tab_to(desk, desk.button("Arm"), "Space")
    tab_to(desk, desk.field("Servo signal"), *"1500", "Enter")
    wire.expect(THROTTLE)
    since = wire.mark()
    desk.page.keyboard.press("Escape")
    wire.expect(IDLE, since)
    tab_to(desk, desk.button("Clear faults"), "Enter")
    tab_to(desk, desk.button("Clear now"), "Enter")
    wire.expect("21 04 52 10")
    tab_to(desk, desk.page.get_by_role("tab", name="Monitor"), "ArrowRight")
    tab_to(desk, desk.field("Staircase"), "ArrowLeft")
    tab_to(desk, desk.button("Make run"), "Enter")
    tab_to(desk, desk.button("Arm"), "Enter")
    tab_to(desk, desk.button("Start run"), "Enter")
    wire.expect("21 07 53 01 AA B0 04")
    tab_to(desk, desk.button("Disconnect"), "Enter")
    tab_to(desk, desk.button("Replay"), "Enter")
    tab_to(desk, desk.button("Close replay"), "Enter")
    expect(desk.button("Connect")).to_be_visible()


def test_choosing_a_device_a_backup_a_report_and_the_help_need_only_the_keyboard(desk):
    desk.visit()
    tab_to(desk, desk.button("Demo: GIM"), "Enter")
    tab_to(desk, desk.button("Add port"), "Enter")
    tab_to(desk, desk.button("Demo: SLS"), "Enter")
    tab_to(desk, desk.page.locator(".chip input").nth(1), "ArrowLeft")
    expect(desk.reading("position")).to_be_visible()
    tab_to(desk, desk.page.get_by_role("tab", name="Monitor"), "End", "ArrowLeft")
    tab_to(desk, desk.field("Configuration"), "ArrowRight")
    for button in "Save backup", "Save report":
        with desk.page.expect_download():
            tab_to(desk, desk.button(button), "Enter")
    tab_to(desk, desk.button("Help"), "Enter")
    expect(desk.page.get_by_role("heading", name="Guide")).to_be_focused()
    tab_to(desk, desk.button("Close help"), "Enter")
    expect(desk.button("Save backup")).to_be_visible()


def test_faults_and_stops_are_announced_and_readings_are_not(desk):
    desk.connect("demo=1")
    desk.open_run(b"time,signal\n0,1000\n60,1800")
    desk.press("Arm", "Start run")
    expect(desk.field("1. run (running)")).to_be_visible()
    desk.page.evaluate(LISTEN)
    time.sleep(2)
    assert desk.page.evaluate("announced") == []
    desk.field("Failsafe trips").check()
    desk.expect_state("Stop confirmed")
    announced = " ".join(desk.page.evaluate("announced"))
    assert all(
        text in announced for text in ["The controller stopped itself", "Stopped because", "Stop confirmed"]
    )
