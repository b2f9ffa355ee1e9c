"""Recordings and results when the storage is full, forbidden or cleared, and files made from it."""

import csv
import io
import re

import pytest
from playwright.sync_api import expect
from run_steps import run_through

from rig import storage
from rig.broker import Broker
from rig.recording import START_MS, sls_chunks, sls_recording
from rig.sinus import THROTTLE, Sls
from rig.waiting import wait_for

MIB = 1 << 20
FILL_LOCAL_STORAGE = """() => {
    for (let size = 1 << 23, key = 0; size; )
        try { localStorage[key++] = 'x'.repeat(size); } catch { size >>= 1; }
}"""
LEVEL = b"time,signal\n0,1100\n0.5,1100\n"


def is_asked_before_leaving(desk):
    asked = []

    def stay(dialog):
        asked.append(dialog.type)
        dialog.dismiss()

    desk.page.once("dialog", stay)
    desk.page.evaluate("window.isOld = true; location.reload()")
    wait_for(lambda: desk.page.wait_for_timeout(50) or asked or desk.button("Connect").is_visible(), "it")
    return asked == ["beforeunload"]


def test_near_the_limit_the_page_asks_and_at_the_limit_it_waits_for_room(desk):
    wire = desk.plug(Sls())
    desk.visit("device=sls")
    for day, (name, size) in enumerate([("Kept", 100), ("Oldest", 200), ("Newest", 200)]):
        started = START_MS + day * 86_400_000
        storage.put_recording(desk, name, [], bytes=size * MIB, started=started, keep=name == "Kept")
    desk.connect("device=sls")
    desk.expect_text("The recording cannot be stored")
    wire.next_frames(40)
    assert len(storage.recordings(desk)) == 3
    desk.press("Delete the oldest")
    desk.expect_text("The recording of 2026-12-22")
    desk.press("Delete now")
    expect(desk.page.locator(".messages .note")).to_have_count(0)
    saved = desk.download("Save recording")
    desk.press("Disconnect")
    expect(desk.button("Delete").first).to_be_enabled()
    assert [entry["title"] for entry in storage.recordings(desk)] == ["Kept", "Newest", "SLS"]
    with desk.page.expect_download() as download:
        desk.button("Save").first.click()
    assert download.value.path().read_bytes().startswith(saved)


@pytest.mark.parametrize("trouble", ["full", "forbidden"])
def test_what_the_storage_refuses_can_be_saved_after_a_disconnect(desk, trouble):
    wire = desk.plug(Sls())
    desk.visit("device=sls&idle=1000")
    if trouble == "full":
        session = desk.page.context.new_cdp_session(desk.page)
        session.send("Storage.overrideQuotaForOrigin", {"origin": desk.site.origin, "quotaSize": 1})
        storage.clear(desk)
    else:
        desk.worker().evaluate("() => { indexedDB.open = () => { throw new Error('forbidden'); }; }")
    desk.press("Connect")
    desk.drive("Servo signal", "1500")
    desk.expect_text("The recording cannot be stored")
    wire.expect(THROTTLE)
    assert wire.next_frames(30) == {THROTTLE}
    assert is_asked_before_leaving(desk)
    desk.expect_text("Stopped because the page was being left")
    desk.press("Disconnect")
    desk.expect_text("is not all in the browser's storage")
    assert bytes.fromhex(THROTTLE) in desk.download("Save recording")
    expect(desk.button("Save recording")).to_have_count(0)


def test_a_recording_whose_end_was_refused_says_so_until_it_is_stored_whole(desk):
    wire = desk.plug(Sls())
    desk.visit("device=sls")
    storage.put_recording(desk, "Old", [], bytes=1)
    desk.connect("device=sls")
    wait_for(lambda: len(storage.recordings(desk)) == 2, "the recording")
    desk.worker().evaluate("() => { IDBObjectStore.prototype.put = () => { throw new Error('full'); }; }")
    desk.expect_text("The recording cannot be stored")
    wire.device.put(12, "80")
    desk.expect_faults("PL_F")
    desk.press("Disconnect")
    expect(desk.button("Delete").first).to_be_enabled()
    desk.button("Replay").first.click()
    desk.expect_text("The recording has nothing after")
    desk.press("Close replay")
    desk.button("Delete").last.click()
    desk.press("Delete now")
    wait_for(lambda: [entry["is_open"] for entry in storage.recordings(desk)] == [False], "the whole copy")
    expect(desk.button("Replay")).to_have_count(1)
    desk.press("Replay")
    desk.expect_faults("PL_F")
    expect(desk.page.locator(".note")).to_have_count(0)


def test_a_run_that_could_not_be_kept_can_be_kept_once_there_is_room(desk):
    desk.connect("device=sls&demo=1")
    desk.open_run(LEVEL)
    desk.unfold_run()
    desk.page.evaluate(FILL_LOCAL_STORAGE)
    desk.press("Keep run")
    desk.expect_text("its storage is full")
    desk.tab("Monitor")
    assert is_asked_before_leaving(desk)
    desk.page.evaluate("localStorage.clear()")
    desk.tab("Test")
    desk.press("Keep run")
    expect(desk.button("Keep run")).to_be_disabled()
    expect(desk.page.get_by_text("its storage is full")).to_have_count(0)
    assert not is_asked_before_leaving(desk)


def test_the_browser_asks_before_leaving_until_a_result_is_written(desk):
    desk.connect("device=sls&demo=1")
    desk.open_run(LEVEL)
    with storage.slow_results(desk):
        run_through(desk)
        assert is_asked_before_leaving(desk)
    assert not is_asked_before_leaving(desk)


def test_values_that_could_not_be_kept_can_be_kept_once_there_is_room(desk):
    desk.connect("device=spc2200&demo=1")
    desk.tab("Settings")
    desk.page.evaluate(FILL_LOCAL_STORAGE)
    desk.enter("Locomotive or section", "BR 9")
    desk.expect_text("its storage is full")
    desk.page.evaluate("localStorage.clear()")
    desk.press("Keep values")
    desk.expect_true("localStorage['motorbench.spc2200']?.includes('BR 9')")


def test_after_a_clearing_storing_goes_on_and_the_rest_says_that_it_is_one(desk):
    desk.connect("device=sls&demo=1")
    desk.tab("Support")
    desk.field("What happened?").fill("It hums.")
    expect(desk.button("Delete")).to_be_disabled()
    desk.tab("Test")
    desk.press("Make run")
    storage.clear(desk)
    desk.expect_text("lacks a part of this recording")
    is_stored = "dispatchEvent(new Event('focus')), localStorage['motorbench.unfinished.runs']"
    desk.expect_true(is_stored)
    desk.open_run(LEVEL)
    run_through(desk)
    desk.press("Disconnect")
    desk.open_recording(desk.download("Save recording"))
    desk.expect_text("It hums.")
    expect(desk.page.get_by_text("The recording has nothing")).to_have_count(0)

    desk.visit()
    desk.unfold("Results of test runs")
    desk.expect_text("Results in this browser: 1.")
    desk.press("Replay")
    desk.expect_text("The recording has nothing before")
    desk.expect_text("It hums.")


def test_a_later_release_can_upgrade_the_storage_while_this_one_records(desk):
    desk.connect("device=sls&demo=1")
    wait_for(lambda: storage.recordings(desk), "the recording")
    upgrade = """name => new Promise(done => Object.assign(indexedDB.open(name, 2),
        { onsuccess: () => done(true), onblocked: () => done(false) }))"""
    assert all(desk.page.evaluate(upgrade, name) for name in ("motorbench", "motorbench-results"))
    desk.expect_text("The recording cannot be stored")


def test_a_note_and_a_correction_belong_to_their_recording(desk):
    desk.visit()
    storage.put_recording(desk, "Other customer", sls_chunks(4), started=1)
    desk.open_recording(sls_recording(6))
    desk.tab("Settings")
    desk.field("60 V").click()
    desk.expect_value("voltage", 51.699)
    desk.tab("Support")
    desk.field("What happened?").fill("Smoke <b>&</b> noise")
    report = desk.download("Save report")

    desk.visit()
    desk.button("Replay").last.click()
    desk.expect_value("voltage", 36.497)
    assert b"Smoke" not in desk.download("Save report")
    assert desk.download("Save recording") == sls_recording(4)
    desk.press("Close replay")
    for reopen in desk.button("Replay").first.click, lambda: desk.open_recording(report):
        reopen()
        desk.expect_value("voltage", 51.699)
        expect(desk.page.locator(".playback")).to_contain_text("Smoke <b>&</b> noise")
        assert b"Smoke &lt;b&gt;" in desk.download("Save report")
        desk.press("Close replay")


def test_a_note_from_another_tab_is_taken_over(desk):
    desk.connect("device=sls&demo=1")
    desk.tab("Support")
    recording, desk.page = desk.page, desk.page.context.new_page()
    desk.visit()
    desk.expect_true("dispatchEvent(new Event('focus')), document.querySelector('.recordings li')")
    desk.press("Replay")
    desk.tab("Support")
    desk.field("What happened?").fill("From next door")
    wait_for(lambda: storage.recordings(desk)[0]["remarks"]["note"], "the note")
    desk.page = recording
    desk.page.evaluate("dispatchEvent(new Event('focus'))")
    expect(desk.field("What happened?")).to_have_value("From next door")


def test_files_of_a_long_call_have_its_early_fault_and_the_call_outlasts_a_reload(desk):
    broker = Broker()
    broker.start()
    seconds, chunks = 8000, list(sls_chunks(8000, faulty_second=300))
    assert sum(map(len, chunks)) > 32 * MIB
    try:
        storage.watch_call(desk, broker.address, chunks)
    finally:
        broker.close()
    desk.page.set_default_timeout(120_000)
    desk.tab("Settings")
    desk.field("60 V").click()
    expect(desk.button("Export CSV")).to_be_disabled()
    expect(desk.button("Export CSV")).to_be_enabled(timeout=120_000)
    table = desk.download("Export CSV").decode()
    rows = list(csv.DictReader(io.StringIO(table.removeprefix("\ufeff"))))
    assert table.startswith("\ufefftime (s),") and len(rows) == 50 * seconds + 1
    assert {int(float(row["time (s)"])) for row in rows if row["faults"]} == {300}
    assert float(rows[0]["voltage (V)"]) == pytest.approx(51.699, abs=0.001)
    assert desk.download("Save recording").endswith(b"".join(chunks))
    report = desk.download("Save report")
    assert re.search(r"first at 2026-12-21 09:35:00</h3>.*?<td>6000", report.decode())

    desk.page.reload()
    desk.expect_text("Live view of SLS")
    expect(desk.button("Export CSV")).to_be_disabled()
    desk.open_recording(report)
    desk.tab("Support")
    desk.expect_text("Not checked, because the recording lacks it: between 09:30:00")
    expect(desk.page.locator("[data-finding]")).to_contain_text(["09:35:00"])
