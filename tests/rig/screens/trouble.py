"""The screens that wait, refuse or warn."""

from collections.abc import Iterator

import can
from playwright.sync_api import expect

from ..desk import Desk
from ..gim import Slcan
from ..recording import sls_recording
from ..simulated import Simulated
from ..sinus import Slr, Sls
from ..site import PROJECT
from ..spc2200 import Spc2200Bus
from ..storage import put_recording

# axe and the screenshots see only the top page, so the page is made to believe in a frame.
_FOREIGN_FRAME = "window.parent = { location: { get href() { throw new Error(); } } }"


def loading(desk: Desk) -> Iterator[str]:
    desk.forget_site()
    desk.page.add_init_script("delete Navigator.prototype.serviceWorker")
    desk.page.route("**/page_bg.wasm*", lambda _: None)
    desk.page.goto(desk.site.url)
    desk.expect_text("If nothing appears")
    yield "loading"
    desk.page.route("**/page_bg.wasm*", lambda route: route.fulfill(status=404))
    desk.page.reload()
    expect(desk.page.locator("#loading.failed")).to_be_visible()
    yield "not-loaded"
    desk.page.unroute("**/page_bg.wasm*")
    desk.visit()
    desk.page.route("**/*.txt", lambda route: route.fulfill(status=404))
    desk.press("Deutsch", "Help")
    desk.expect_text("The help could not be loaded")
    yield "no-texts"
    desk.page.unroute("**/*.txt")
    desk.page.route("**/loader.js", lambda route: route.fulfill(status=404))
    desk.visit()
    desk.expect_text("did not load")
    yield "no-worker"
    desk.errors.clear()


def hosting(desk: Desk) -> Iterator[str]:
    desk.connect("demo=1")
    desk.expect_text("Works offline")
    desk.site.offer("service-worker.js", (desk.site.folder / "service-worker.js").read_bytes() + b";")
    desk.page.evaluate("async () => { await (await navigator.serviceWorker.ready).update(); }")
    expect(desk.button("Update now")).to_be_disabled()
    yield "update-waits"
    desk.press("Disconnect")
    expect(desk.button("Update now")).to_be_enabled()
    yield "update"
    desk.press("Later")
    desk.page.add_init_script(_FOREIGN_FRAME)
    desk.connect("demo=1")
    desk.expect_text("embedded in another site")
    yield "framed"


def connecting(desk: Desk) -> Iterator[str]:
    wire = desk.plug(Slr())
    wire.cut = True
    desk.connect("")
    desk.expect_text("Nothing comes back")
    yield "nothing-found"
    desk.connect("device=sls")
    desk.expect_text("Nothing comes back")
    yield "silent"
    wire.cut = False
    desk.connect("device=sls")
    expect(desk.button("Use that device")).to_be_visible()
    yield "other-device"
    desk.visit()
    wire.adapter.refuse_opening()
    desk.press("Connect")
    desk.expect_text("dialout")
    yield "port-refused"
    desk.page.add_init_script("delete Navigator.prototype.serial")
    desk.visit()
    yield "no-web-serial"


def alarms(desk: Desk) -> Iterator[str]:
    wire = desk.plug(Sls())
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.drive("Servo signal", "1500")
    desk.add_guard("Speed", "Maximum", "5000")
    desk.expect_text("Guard tripped")
    yield "guard-tripped"
    desk.worker().evaluate("close()")
    desk.expect_text("was restarted")
    desk.expect_state("Stop confirmed")
    yield "worker-restarted"
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.tab("Test")
    desk.press("Remove")
    desk.drive("Servo signal", "1500")
    wire.unplug()
    desk.expect_text("Cut the power!")
    yield "unplugged"
    desk.press("Disconnect")
    expect(desk.button("Connect")).to_be_visible()
    yield "abandoned"
    bus = Spc2200Bus()
    bus.data[0][3] = 2
    desk.plug(bus, 1)
    desk.connect("device=spc2200")
    desk.expect_faults("ImaxError")
    yield "short-circuit"


def bad_files(desk: Desk) -> Iterator[str]:
    desk.page.evaluate("localStorage['motorbench.guards'] = '{'")
    desk.visit()
    desk.open_recording(b"no recording")
    desk.expect_text("was not opened")
    yield "no-recording"
    desk.open_recording(sls_recording(10)[:-50])
    expect(desk.button("Close replay")).to_be_visible()
    yield "cut-recording"
    desk.connect("device=gim&demo=1")
    expect(desk.button("Arm")).to_be_enabled()
    desk.open_run(b"time,speed\n0,0\n1,fast")
    yield "bad-run"
    desk.gim_settings("Backup")
    desk.field("Open backup").set_input_files(PROJECT / "tests/fixtures/gim-backup-v1.json")
    desk.press("Restore chosen")
    yield "restore"


def no_room(desk: Desk) -> Iterator[str]:
    desk.connect("device=spc2200&demo=1")
    desk.tab("Settings")
    desk.enter("Maximum voltage", "9")
    put_recording(desk, "SLS", [], bytes=500 << 20)
    desk.connect("device=spc2200&demo=1")
    desk.tab("Settings")
    desk.expect_text("The recording cannot be stored")
    yield "no-room"
    desk.press("Disconnect")
    desk.expect_text("is not all in the browser's storage")
    yield "unstored"


def slips(desk: Desk) -> Iterator[str]:
    desk.plug(Sls())
    desk.connect("device=sls&voltage=42&idle=1500")
    desk.enter("Throttle limit", "80")
    desk.open_run(b"time,signal\n0,1000\n5,1800\n")
    desk.press("Arm", "Start run")
    desk.expect_text("The idle signal is probably wrong")
    yield "far-from-idle"
    desk.enter("Servo signal", "1700")
    desk.page.evaluate("dispatchEvent(new Event('blur'))")
    desk.expect_text("Esc will not stop")
    yield "no-keyboard"
    desk.press("Release to receiver")
    desk.expect_text("giving throttle")
    yield "release"
    desk.page.add_init_script("Object.defineProperty(document, 'wasDiscarded', { value: true })")
    desk.worker().evaluate("() => { onmessage = null; }")
    desk.visit()
    yield "discarded"


def wrong_idle(desk: Desk) -> Iterator[str]:
    wire = desk.plug(Simulated("sls", Sls(), "reversing"))
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.expect_value("signal", 1500)
    desk.press("Arm")
    desk.expect_text("is probably throttle")
    yield "idle-doubted"
    desk.press("Arm anyway")
    desk.expect_text("drove the motor")
    yield "idle-given-up"
    desk.press("Disconnect")
    expect(desk.button("Connect")).to_be_visible()
    wire.unplug()
    at_throttle = Sls()
    at_throttle.put(26, "C2 86")
    desk.plug(at_throttle, 1)
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.drive("Servo signal", "1500")
    desk.press("Disconnect")
    desk.expect_text("giving throttle")
    yield "handing-back"


def second_thoughts(desk: Desk) -> Iterator[str]:
    desk.plug(Sls())
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.tab("Settings")
    desk.enter("Servo offset", "5")
    desk.choose("Control panel")
    yield "offset"
    desk.press("Arm")
    expect(desk.button("Parking brake")).to_be_enabled()
    yield "parking-brake"
    desk.add_guard("Speed", "Maximum", "7000")
    desk.press("Remove")
    yield "removing-a-guard"
    desk.connect("device=spc2200&demo=1")
    desk.tab("Settings")
    desk.enter("Locomotive or section", "BR 218")
    desk.field("Locomotive or section").fill("BR 218")
    desk.press("Keep values")
    yield "replacing-values"
    desk.enter("Maximum voltage", "1o")
    desk.tab("Monitor")
    desk.expect_text("Correct the entry")
    yield "entry-out-of-sight"


def other_hardware(desk: Desk) -> Iterator[str]:
    adapter = Slcan(ids=[])
    adapter.chatter = [can.Message(arbitration_id=0x02000100, data=bytes(8))]
    desk.plug(adapter)
    desk.visit("via=slcan")
    yield "can-form"
    desk.press("Connect")
    desk.expect_text("29-bit CAN frames")
    yield "other-protocol"
    desk.connect("device=gim&demo=1")
    desk.choose("Torque")
    yield "torque-mode"
    desk.open_run(b"time,speed\n0,0\n5,30\n")
    desk.unfold_run()
    desk.enter("Setpoint", "20", desk.page.get_by_role("group", name="Row 2"))
    desk.press("Disconnect", "Connect")
    desk.tab("Test")
    desk.press("Discard run")
    yield "set-aside"
