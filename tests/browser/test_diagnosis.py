import time

import pytest
from playwright.sync_api import expect

from rig.gim import Rs485, Slcan
from rig.sinus import Slr, Sls
from rig.spc2200 import Spc2200Bus


def expect_help(desk, message, heading):
    note = desk.page.locator(".note").filter(has_text=message)
    note.get_by_role("link", name="More help").click()
    expect(desk.page.get_by_role("heading", name=heading, exact=True)).to_be_in_viewport()
    expect(desk.button("Stop all")).to_be_in_viewport()
    desk.page.get_by_role("button", name="Close help").click()


@pytest.mark.parametrize(
    ("agent", "remedy"),
    [("Windows NT 10.0", "Device Manager"), ("Mac OS X", "macOS asks"), ("Linux", "flatpak")],
)
def test_an_empty_chooser_gets_the_remedy_for_this_system(desk, agent, remedy):
    desk.page.add_init_script(f"Object.defineProperty(navigator, 'userAgent', {{ value: '({agent})' }})")
    desk.visit()
    desk.page.evaluate(
        "void (navigator.serial.requestPort = () => Promise.reject(new DOMException('', 'NotFoundError')), 0)"
    )
    desk.press("Connect")
    desk.expect_text(remedy)
    expect_help(desk, "No port was chosen", "The port is not listed")


@pytest.mark.main_job
def test_a_port_that_will_not_open(desk):
    desk.plug(Sls()).adapter.refuse_opening()
    desk.visit()
    desk.press("Connect")
    desk.expect_text("dialout")
    expect_help(desk, "The port would not open", "The port will not open")


def test_another_tab_has_the_port_but_not_its_twin(desk):
    for socket in (0, 1):
        desk.plug(Sls(), socket)
    desk.connect("device=sls")
    first, desk.page = desk.page, desk.page.context.new_page()
    desk.visit("device=sls")
    desk.button("Use").first.click()
    expect_help(desk, "Another Motorbench tab has this port", "Another tab has the port")
    desk.button("Use").last.click()
    desk.expect_value("speed", 6000)
    first.close()
    desk.press("Disconnect")
    desk.button("Use").first.click()
    desk.expect_value("speed", 6000)


@pytest.mark.parametrize("link", ["", "device=sls"])
@pytest.mark.parametrize(
    ("fault", "message", "heading"),
    [
        ("silence", "Nothing comes back", "Nothing comes back"),
        ("echo", "Only our own bytes", "Only our own bytes come back"),
        ("garbage", "Only garbage", "Garbage or damaged replies"),
    ],
)
def test_what_comes_back_is_named(desk, link, fault, message, heading):
    wire = desk.plug(Sls())
    wire.cut, wire.echo = fault != "garbage", fault == "echo"
    wire.device.tamper = lambda *_: [b"$GPGGA,123519"]
    desk.connect(link)
    expect_help(desk, message, heading)


def test_silence_on_can_names_termination_and_nothing_else_is_probed(desk):
    wire = desk.plug(Slcan([]))
    desk.connect("via=slcan")
    desk.expect_text("120 Ω termination")
    expect(desk.button("Look for any device")).to_have_count(0)
    assert wire.misheard == b""


@pytest.mark.parametrize(
    ("link", "device", "name"),
    [
        ("device=sls", Slr, "SLR"),
        ("device=slr", Rs485, "GIM at address 1"),
        ("device=spc2200&id=2", lambda: Spc2200Bus([7]), "SPC2200 at address 7"),
    ],
)
def test_another_device_answers(desk, link, device, name):
    desk.plug(device())
    desk.connect(link)
    expect_help(desk, f"Another device answers than the one that you chose: {name}", "Another device answers")
    expect(desk.page.locator("[data-value]")).to_have_count(0)
    desk.press("Use that device")
    expect(desk.page.locator("[data-value]").first).to_be_visible()


def test_a_header_or_a_frame_that_forbids_web_serial(desk):
    desk.forget_site()
    desk.page.add_init_script("delete Navigator.prototype.serviceWorker")
    desk.site.offer("frame.html", b"")
    desk.page.goto(desk.site.url + "frame.html")
    desk.page.set_content(f'<iframe src="{desk.site.url}" allow="serial \'none\'" height="600"></iframe>')
    expect(desk.page.frame_locator("iframe").get_by_text("forbids Web Serial")).to_be_visible()

    def forbid(route):
        route.fulfill(
            response=route.fetch(), headers={"content-type": "text/html", "permissions-policy": "serial=()"}
        )

    desk.page.route(lambda url: url.endswith("?forbidden"), forbid)
    desk.visit("forbidden")
    expect(desk.button("Connect")).to_be_disabled()
    expect_help(desk, "forbids Web Serial", "Web Serial is not available")


@pytest.mark.main_job
def test_link_health_counts_each_kind_of_failure_and_explains_a_latency_timer(desk):
    wire = desk.plug(Sls(), paced=False)
    mishaps = [b"", b"\x3f\x03\x3f\x81", b"\x3f\x03\x3f\x81", *[b"\x3f\x41\x53\x00"] * 3]

    def tamper(_, reply):
        time.sleep(0.015)
        return [mishaps.pop() if mishaps and wire.mark() % 4 == 0 else reply]

    wire.device.tamper = tamper
    desk.connect("device=sls")
    desk.tab("Support")
    figures = desk.page.locator(".figures div")
    expect(figures.filter(has_text="Checksum errors")).to_have_text("Checksum errors3")
    expect(figures.filter(has_text="NACKs")).to_have_text("NACKs2")
    expect(figures.filter(has_text="Time-outs")).not_to_have_text("Time-outs0")
    expect_help(desk, "latency timer", "Replies are slow")


def test_the_longest_keepalive_gap_is_shown_with_its_cause(desk):
    wire = desk.plug(Sls())
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.tab("Support")
    gap = desk.page.locator("dt:text('Longest keepalive gap') + dd")
    desk.expect_text("Round trip")
    expect(gap).to_have_count(0)
    desk.drive("Servo signal", "1500")
    expect(gap).to_contain_text("ms, ")
    wire.cut = True
    expect(gap).to_contain_text("waiting for a reply")
