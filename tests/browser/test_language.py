import pytest
from gim_steps import connect_one
from playwright.sync_api import expect

from rig.sinus import THROTTLE, Sls
from rig.spc2200 import Spc2200Bus


def test_the_language_follows_the_browser_then_the_user_then_the_link(desk):
    desk.page.add_init_script(
        "Object.defineProperty(navigator, 'languages', { value: ['fr', 'de-AT', 'en'] })"
    )
    desk.page.goto(desk.site.url)
    expect(desk.page.locator("html")).to_have_attribute("lang", "de")
    desk.press("English")
    expect(desk.page.locator("html")).to_have_attribute("lang", "en")
    desk.visit()
    desk.page.goto(desk.site.url + "?lang=de")
    expect(desk.button("Verbinden")).to_be_visible()
    desk.visit("lang=fr")
    desk.expect_text("lang=fr was ignored. Use one of: en, de.")


@pytest.mark.main_job
def test_switching_keeps_the_motor_running_and_changes_numbers_and_past_events(desk):
    wire = desk.plug(Sls())
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.drive("Servo signal", "1500")
    wire.expect(THROTTLE)
    since = wire.mark()
    desk.press("Deutsch")
    expect(desk.button("English")).to_be_focused()
    expect(desk.reading("voltage")).to_have_text("36,5V")
    expect(desk.reading("speed")).to_have_text("6000U/min")
    desk.expect_value("voltage", 36.497)
    desk.expect_text("Scharfgeschaltet.")
    expect(desk.field("Servosignal")).to_have_value("1500")
    assert wire.next_frames() == set(wire.frames(since)) == {THROTTLE}
    assert b"speed (rpm)" in desk.download("CSV exportieren")
    desk.page.keyboard.press("Escape")
    desk.expect_state("Stopp bestätigt")


def test_switching_keeps_the_values_that_a_train_is_driven_with(desk):
    wire = desk.plug(Spc2200Bus())
    desk.connect("device=spc2200")
    desk.tab("Settings")
    desk.enter("Maximum voltage", "12")
    desk.drive("Speed step", "50")
    desk.press("Deutsch")
    expect(desk.field("Max. Ausgangsspannung")).to_have_value("12,0")
    desk.press("English")
    desk.enter("Pulse voltage", "9.5")
    wire.expect("E6 03 78 5F")


def test_switching_keeps_unwritten_edits_and_the_ramp_time(desk):
    connect_one(desk)
    desk.enter("Duration", "8")
    desk.gim_settings("Configuration")
    desk.enter("Torque constant", "0.09")
    desk.press("Deutsch")
    expect(desk.field("Drehmomentkonstante")).to_have_value("0,09")
    expect(desk.field("Dauer")).to_have_value("8,00")


def visit_without_offline_copy(desk):
    desk.forget_site()
    desk.page.add_init_script("delete Navigator.prototype.serviceWorker")
    desk.visit()


def texts_loaded(desk):
    urls = desk.page.evaluate("performance.getEntriesByType('resource').map(entry => entry.name)")
    return [url.rpartition("/")[2] for url in urls if url.endswith(".txt")]


def test_another_language_and_the_help_are_loaded_only_when_they_are_used(desk):
    visit_without_offline_copy(desk)
    assert texts_loaded(desk) == ["words-en.txt"]
    desk.press("Deutsch", "English", "Deutsch", "Hilfe")
    expect(desk.page.get_by_role("heading", name="Anleitung", exact=True)).to_be_focused()
    assert texts_loaded(desk) == ["words-en.txt", "words-de.txt", "help-de.txt"]


@pytest.mark.parametrize(
    "answer", [{"status": 404}, {"body": "<!doctype html>\n<h1>Our shop</h1>"}, {"body": ""}]
)
def test_texts_that_do_not_load_are_named_and_the_motor_runs_on(desk, answer):
    wire = desk.plug(Sls())
    visit_without_offline_copy(desk)
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.drive("Servo signal", "1500")
    wire.expect(THROTTLE)
    since = wire.mark()
    desk.page.route("**/*.txt", lambda route: route.fulfill(**answer))
    desk.press("Deutsch", "Help")
    desk.expect_text("The language “Deutsch” could not be loaded. Check your network")
    desk.expect_text("The help could not be loaded. Check your network")

    desk.page.unroute("**/*.txt")
    desk.press("Deutsch")
    expect(desk.page.get_by_role("heading", name="Anleitung", exact=True)).to_be_visible()
    expect(desk.page.get_by_text("ließ sich nicht laden. Prüfen Sie das Netzwerk")).to_have_count(0)
    assert wire.next_frames() == set(wire.frames(since)) == {THROTTLE}


def test_without_any_words_the_page_does_not_start(desk):
    visit_without_offline_copy(desk)
    desk.page.route("**/words-en.txt", lambda route: route.abort())
    desk.page.reload()
    expect(desk.page.locator("#loading.failed")).to_contain_text("check your network")
    expect(desk.page.get_by_role("button")).to_have_count(0)


def test_a_link_to_a_section_that_the_help_lacks_shows_its_beginning(desk):
    desk.page.goto(desk.site.url + "#no-such-section")
    expect(desk.page.get_by_role("heading", name="Guide", exact=True)).to_be_focused()


def test_a_translator_may_touch_only_the_help(desk):
    translatable = """() => [...document.querySelectorAll('*')]
        .filter(it => it.translate && !it.parentElement?.translate).map(it => it.className)"""
    desk.connect("demo=1")
    desk.drive("Servo signal", "1500")
    assert desk.page.evaluate(translatable) == []
    desk.press("Help")
    expect(desk.page.get_by_role("heading", name="Guide", exact=True)).to_be_visible()
    assert desk.page.evaluate(translatable) == ["prose"]
