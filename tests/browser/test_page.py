import pytest
from playwright.sync_api import expect

from rig.canvas import painted_columns
from rig.sinus import Sls
from rig.waiting import wait_for


@pytest.mark.main_job
def test_the_demo_drives_and_faults_without_web_serial(desk):
    desk.page.add_init_script("delete Navigator.prototype.serial")
    desk.visit()
    desk.expect_text("This browser has no Web Serial")
    expect(desk.button("Connect")).to_be_disabled()
    desk.press("Try a demo", "Arm")
    desk.expect_text("This device is simulated")
    desk.enter("Servo signal", "1525")
    desk.expect_value("speed", 4500, tolerance=30)
    wait_for(lambda: painted_columns(desk.page.locator(".plot"), "trace-0") >= 3, "a line in the chart")
    desk.field("Failsafe trips").check()
    desk.expect_faults("FS")
    desk.expect_state("Stop confirmed")


def test_plain_http_is_named_as_the_obstacle(desk):
    desk.page.goto(desk.site.url.replace("localhost", "insecure.test"))
    desk.expect_text("served over plain HTTP")
    desk.press("Try a demo")
    desk.expect_value("voltage", 38.5, tolerance=0.1)


def test_a_demo_link_opens_no_port(desk):
    wire = desk.plug(Sls())
    desk.connect("device=sls&demo=1")
    desk.expect_value("speed-max", 12000)
    assert wire.frames() == []


def test_bad_values_in_a_link_are_named_as_text_and_ignored(desk):
    desk.visit("device=<b>x</b>&idle=9000&voltage=60")
    desk.expect_text("device=<b>x</b> was ignored")
    desk.expect_text("idle=9000 was ignored. Out of range")
    expect(desk.page.get_by_role("radio", name="60 V")).to_be_checked()


def test_nothing_is_requested_from_outside_the_sites_folder(desk):
    requested = []
    desk.page.context.on("request", lambda request: requested.append(request.url))
    desk.connect("demo=1")
    assert any("worker_bg.wasm" in url for url in requested)
    assert [url for url in requested if not url.startswith(desk.site.url)] == []


@pytest.mark.parametrize(
    ("script", "message"),
    [("postMessage('another build')", "different versions"), ("throw 1", "did not load")],
)
def test_a_worker_that_does_not_fit_is_reported(desk, script, message):
    desk.forget_site()
    desk.page.add_init_script("delete Navigator.prototype.serviceWorker")
    desk.page.route("**/loader.js*", lambda route: route.fulfill(body=script, content_type="text/javascript"))
    desk.visit()
    desk.expect_text(message)
    desk.errors.clear()


def test_the_chosen_one_of_two_identical_adapters_is_opened(desk):
    wires = [desk.plug(Sls(), socket) for socket in range(2)]
    desk.visit("device=sls")
    desk.expect_true("async () => (await navigator.serial.getPorts()).length === 2")
    for chosen in range(2):
        # The order of the list is arbitrary, so the page first marks the adapter that it means.
        marks = [wire.mark() for wire in wires]
        desk.page.evaluate(
            """async chosen => {
                const port = (await navigator.serial.getPorts())[window.chosenPort = chosen];
                await port.open({ baudRate: 115200 });
                const writer = port.writable.getWriter();
                await writer.write(new Uint8Array([0xEE]));
                window.closeMarked = () => writer.close().then(() => port.close());
            }""",
            chosen,
        )
        wait_for(lambda marks=marks: marks != [wire.mark() for wire in wires], "the mark")
        desk.page.evaluate("closeMarked()")
        desk.press("Connect")
        desk.expect_value("speed", 6000)
        desk.press("Disconnect")
        expect(desk.button("Connect")).to_be_visible()
        heard = sorted(wire.changes(mark) for wire, mark in zip(wires, marks, strict=True))
        assert heard == [[], ["EE", "21 03 53 77"]]
