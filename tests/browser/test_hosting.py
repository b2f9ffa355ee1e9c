import gzip
import re
import shutil
import zipfile

import pytest
from playwright.sync_api import expect

from rig.cargo import cargo
from rig.sinus import IDLE, THROTTLE, Sls
from rig.site import PROJECT

LINK = "device=sls&voltage=42&idle=1000"


def build_id(page):
    return re.search(r"\((\w{16})\)", page.locator(".version").inner_text())[1]


def next_build(desk, folder):
    """The same code under another build ID, which a page refuses in a worker of the other build."""
    built = shutil.copytree(PROJECT / "target/unsealed", folder / "built")
    for wasm in built / "page_bg.wasm", built / "worker_bg.wasm":
        assert build_id(desk.page).encode() in wasm.read_bytes()
        wasm.write_bytes(wasm.read_bytes().replace(build_id(desk.page).encode(), b"2" * 16))
    cargo("xtask", "seal", built, folder / "site")
    return folder / "site"


def visit_with_offline_copy(desk):
    desk.visit()
    desk.expect_text("Works offline")


def look_for_update(desk):
    desk.page.evaluate("async () => { await (await navigator.serviceWorker.ready).update(); }")


@pytest.mark.main_job
def test_after_one_visit_everything_works_offline(desk):
    desk.forget_site()
    visit_with_offline_copy(desk)
    desk.site.is_down = True
    desk.page.context.new_cdp_session(desk.page).send("Network.clearBrowserCache")
    wire = desk.plug(Sls())
    desk.connect(LINK)
    desk.open_run((PROJECT / "tests/fixtures/run.ods").read_bytes(), "run.ods")
    desk.expect_text("Plan: 4 rows")
    desk.tab("Monitor")
    desk.drive("Servo signal", "1500")
    wire.expect(THROTTLE)
    desk.press("Deutsch")
    expect(desk.page.locator(".plot canvas")).to_be_visible()
    desk.press("Hilfe")
    expect(desk.page.get_by_role("heading", name="Anleitung", exact=True)).to_be_in_viewport()
    desk.expect_text("Der Port lässt sich nicht öffnen")
    desk.expect_true("document.images.length == 7 && [...document.images].every(image => image.naturalWidth)")
    assert "Leon Sorokin" in desk.page.evaluate("async () => (await fetch('licences.txt')).text()")


def test_the_page_can_be_installed(desk):
    visit_with_offline_copy(desk)
    session = desk.page.context.new_cdp_session(desk.page)
    assert session.send("Page.getAppManifest")["errors"] == []
    assert session.send("Page.getInstallabilityErrors")["installabilityErrors"] == []


def test_an_update_waits_for_the_user_and_keeps_what_is_stored(desk, tmp_path):
    visit_with_offline_copy(desk)
    old, newer = build_id(desk.page), next_build(desk, tmp_path)
    wire = desk.plug(Sls())
    desk.connect(LINK)
    desk.add_guard("Speed", "Maximum", "7000")
    desk.drive("Servo signal", "1500")
    wire.expect(THROTTLE)
    desk.site.folder = newer
    look_for_update(desk)
    desk.expect_text("A new version of Motorbench is ready. Disconnect first.")
    expect(desk.button("Update now")).to_be_disabled()
    assert (wire.next_frames(), build_id(desk.page)) == ({THROTTLE}, old)

    desk.press("Disconnect")
    desk.site.is_down = True
    desk.press("Update now")
    desk.expect_text("2" * 16)
    desk.press("Replay")
    desk.expect_value("speed", 6000)
    desk.connect(LINK)
    desk.expect_value("speed", 6000)
    desk.tab("Test")
    desk.expect_text("Stop if Speed is above 7000")
    expect(desk.button("Update now")).to_be_hidden()
    assert len(desk.page.evaluate("caches.keys()")) == 1


def test_a_tab_that_another_updates_still_gets_its_own_worker_after_a_crash(desk, tmp_path):
    visit_with_offline_copy(desk)
    old, newer = build_id(desk.page), next_build(desk, tmp_path)
    wire = desk.plug(Sls())
    desk.connect(LINK)
    desk.field("Keep driving in the background").check()
    desk.drive("Servo signal", "1500")
    desk.site.folder = newer
    other = desk.page.context.new_page()
    other.goto(desk.site.url)
    look_for_update(desk)
    other.get_by_role("button", name="Update now").click()
    expect(other.locator("footer")).to_contain_text(re.compile("2{16}.*Works offline"))
    assert (wire.next_frames(), build_id(desk.page)) == ({THROTTLE}, old)
    since = wire.mark()
    desk.worker().evaluate("close()")
    wire.expect(IDLE, since)


def test_a_half_uploaded_build_is_not_taken(desk, tmp_path):
    visit_with_offline_copy(desk)
    old, newer = build_id(desk.page), next_build(desk, tmp_path)
    next(newer.glob("*/worker_bg.wasm")).write_bytes(b"cut off")
    desk.site.folder = newer
    state = desk.page.evaluate("""async () => {
        const { installing } = await (await navigator.serviceWorker.ready).update();
        if (!installing) return 'redundant';
        return new Promise(done => installing.onstatechange = () => done(installing.state));
    }""")
    desk.connect("demo=1")
    assert (state, build_id(desk.page)) == ("redundant", old)


def test_the_archive_drives_from_any_folder(desk, tmp_path):
    zipfile.ZipFile(max(PROJECT.glob("target/motorbench-*.zip"))).extractall(tmp_path)
    desk.forget_site()
    desk.site.folder = tmp_path
    desk.site.url += "motorbench/"
    wire = desk.plug(Sls())
    desk.connect(LINK)
    desk.drive("Servo signal", "1500")
    wire.expect(THROTTLE)
    notices = (tmp_path / "motorbench/licences.txt").read_text()
    assert all(text in notices for text in ["leptos v", "serde v", "uPlot", "Permission is hereby granted"])


def first_visit_downloads(desk):
    """Drives the demo on a first visit, and returns the names of the WebAssembly files that the page got."""
    desk.forget_site()
    desk.connect("demo=1")
    desk.press("Arm")
    desk.expect_state("Armed")
    urls = desk.page.evaluate("performance.getEntriesByType('resource').map(entry => entry.name)")
    return sorted(url.rpartition("/")[2] for url in urls if "page_bg" in url)


def test_a_server_that_does_not_compress_sends_the_packed_code(desk):
    assert first_visit_downloads(desk) == ["page_bg.wasm.gz"]


def test_a_server_that_compresses_sends_the_plain_code(desk):
    desk.site.compress()
    assert first_visit_downloads(desk) == ["page_bg.wasm"]


@pytest.mark.parametrize("mishap", ["missing", "cut off", "unpacked by the server"])
def test_unusable_packed_code_falls_back_to_the_plain(desk, tmp_path, mishap):
    desk.site.folder = shutil.copytree(desk.site.folder, tmp_path / "site")
    packed = next(desk.site.folder.glob("*/page_bg.wasm.gz"))
    if mishap == "missing":
        packed.unlink()
    else:
        content = packed.read_bytes()
        packed.write_bytes(content[:-999] if mishap == "cut off" else gzip.decompress(content))
    assert "page_bg.wasm" in first_visit_downloads(desk)


def test_the_policy_blocks_inline_scripts_and_other_origins(desk):
    desk.visit()
    blocked = desk.page.evaluate(
        """url => new Promise(done => {
            const blocked = [];
            document.onsecuritypolicyviolation = event =>
                blocked.push(event.effectiveDirective) === 2 && done(blocked);
            document.body.append(Object.assign(document.createElement('script'), { text: '1' }));
            fetch(url).catch(() => {});
        })""",
        desk.site.url.replace("localhost", "insecure.test"),
    )
    assert sorted(blocked) == ["connect-src", "script-src-elem"]
    desk.page.goto("about:blank")
    desk.errors.clear()


def test_inside_another_origin_the_page_watches_but_does_not_arm(desk):
    host = type(desk.site)()
    host.offer(
        "frame.html",
        f'<iframe src="{desk.site.url}?{LINK}" allow="serial" width="1300" height="700"></iframe>'.encode(),
    )
    desk.page.goto(host.url + "frame.html")
    host.close()
    frame = desk.page.frame_locator("iframe")
    expect(frame.get_by_text("embedded in another site")).to_be_visible()
    desk.press("Try a demo", "Arm", within=frame)
    expect(frame.get_by_text("nothing can be armed or changed").last).to_be_visible()
    expect(frame.locator(".bar .state")).to_have_text("Watching")


def test_inside_its_own_origin_the_page_arms(desk):
    desk.site.offer("frame.html", b'<iframe src="./" width="1300" height="700"></iframe>')
    desk.page.goto(desk.site.url + "frame.html")
    frame = desk.page.frame_locator("iframe")
    desk.press("Try a demo", "Arm", within=frame)
    expect(frame.locator(".bar .state")).to_have_text("Armed")
