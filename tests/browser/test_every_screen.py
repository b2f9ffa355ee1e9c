"""Typos in every field, and double clicks on every button that asks, of all screens."""

from dataclasses import dataclass, field

import pytest

from rig import screens
from rig.hand import middle

# One process takes both tests, so that they share the survey.
pytestmark = pytest.mark.xdist_group("survey")

#: The first selector that a field is inside of gives the controls that could use its number.
USERS = [
    (".confirm", ".confirm *"),
    (".question", ".question *"),
    (".guards", ".guards details *"),
    (".source", ".source *, .start-row *, .plan *"),
    (".joint-run", ".joint-run *"),
    (".offline-view", ".offline-view *"),
    (".card.whole", ".card.whole *"),
    (".start", ".start *, .invitation *, .families *"),
    (".essentials > .field.wide", ".actions button:not(.arm)"),
    (".device", ".device :not(.monitor *, .results *, .guards details *, .card.whole *, .recent *)"),
]
#: A typo must leave these as they are.
NEVER_HELD_BACK = [
    *("Stop", "Stop allEsc", "Halt", "End run", "Parking brake", "Release to receiver", "Disconnect"),
    *("Cancel", "Close", "Close backup", "Discard"),
]
#: They choose what is shown, put a number into the field, or throw the edits away.
USE_NO_NUMBER = (
    "[role=tab], button.name, .unfolds, .fault-line *, .question *, .gear *, .offline-view .confirm *"
)

# Each field is tried within one turn of the event loop, so no report can change the screen meanwhile.
MISTYPE_EACH_FIELD = """async ([users, neverHeldBack, useNoNumber, known]) => {
    const all = (selector, root = document) => [...root.querySelectorAll(selector)];
    const name = it => it.ariaLabel ?? it.labels[0]?.textContent ?? it.textContent;
    const render = async () => { for (let turn = 0; turn < 50; turn++) await null; };
    const type = async (field, text, key) => {
        field.focus({ preventScroll: true });
        field.value = text;
        field.dispatchEvent(new Event('input', { bubbles: true }));
        field.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
        field.blur();
        await render();
    };
    const tried = [];
    for (const field of all('input[inputmode=decimal]:enabled:not([aria-invalid])')) {
        const region = field.closest('.device') ?? document.body;
        const [place, reach] = users.find(([place]) => field.closest(place));
        const key = `${name(field)} in ${place}${region.matches('.device:has(.armed)') ? ', armed' : ''}`;
        if (!field.checkVisibility() || known.includes(key)) continue;
        known.push(key);
        const stops = all('button:enabled').filter(it => neverHeldBack.includes(name(it)));
        const before = field.value;
        await type(field, '2o', 'Enter');
        const controls = all('button, .field.wide input', region)
            .filter(it => it.matches(reach) && !it.matches(useNoNumber))
            .filter(it => !neverHeldBack.includes(name(it)) && !field.closest('.field').contains(it));
        const refused = all('[aria-invalid]', region).map(name);
        const isHeldBack = it => it.disabled && refused.some(label => it.title.includes(label));
        tried.push([key, controls.filter(isHeldBack).map(name), [
            ...field.ariaInvalid ? [] : ['accepts the typo'],
            ...controls.filter(it => !isHeldBack(it)).map(it => `leaves ${name(it)}`),
            ...stops.filter(it => it.disabled).map(it => `holds back ${name(it)}`),
        ]]);
        await type(field, before, 'Tab');
    }
    return tried;
}"""
#: A button that asks only if something is at stake is known by its open question.
ASKING = "button:is([aria-haspopup=dialog], :has(+ .confirm)):enabled:visible"


@dataclass
class Survey:
    #: The controls that a typo has held back, by the field's label and place.
    held_back: dict = field(default_factory=dict)
    typo_flaws: list = field(default_factory=list)
    #: Whether the question was still open after the double clicks, by the button's name.
    still_asks: dict = field(default_factory=dict)


def mistype_each_field(desk, screen, survey):
    rules = [USERS, NEVER_HELD_BACK, USE_NO_NUMBER, list(survey.held_back)]
    for name, held_back, flaws in desk.page.evaluate(MISTYPE_EACH_FIELD, rules):
        survey.held_back[name] = held_back
        survey.typo_flaws += [f"{screen}: {name} {flaw}" for flaw in flaws]


def double_click_each_question(desk, survey):
    for button in desk.page.locator(ASKING).element_handles():
        name = button.text_content()
        if name in survey.still_asks:
            continue
        question = desk.page.get_by_role("alertdialog", name=name, exact=True)
        was_open = question.count() == 1
        if was_open:
            desk.press("Cancel", within=question)
        button.dblclick()
        if question.count():
            # Another window or language could put the confirming button under the pointer.
            confirming = question.locator(".consequential")
            confirming.scroll_into_view_if_needed()
            desk.page.mouse.move(*middle(confirming))
            desk.page.mouse.down(click_count=2)
            desk.page.mouse.up(click_count=2)
        survey.still_asks[name] = question.count() == 1
        if survey.still_asks[name] and not was_open:
            desk.press("Cancel", within=question)


@pytest.fixture(scope="module")
def survey(lender):
    """The tours take far longer than the slips, so both tests share one pass."""
    survey = Survey()
    for tour in screens.TOURS:
        with lender.lend() as desk:
            for screen in tour(desk):
                double_click_each_question(desk, survey)
                mistype_each_field(desk, screen, survey)
    return survey


def test_a_refused_entry_in_any_field_holds_back_all_that_could_use_it_and_no_stop(survey):
    assert survey.typo_flaws == []
    for name, controls in [
        ("Throttle limit in .device", {"Arm"}),
        ("Speed limit in .device", {"Arm"}),
        ("Duration in .device, armed", {"Target speed", "Speed slider", "Start run"}),
        ("Speed P in .device, armed", {"Start run"}),
        ("Maximum voltage in .device", {"Arm", "Write Setup", "Keep values"}),
        ("Pole pairs in .card.whole", {"Write changes"}),
        ("Pole pairs in .offline-view", {"Save backup"}),
        ("Setpoint in .source", {"Start run", "Keep run", "Save run"}),
        ("Speed setpoint in .essentials > .field.wide, armed", {"Start"}),
        ("Times as long in .joint-run", {"Arm all", "Start run", "Save run"}),
        ("Lowest position in .card.whole", {"Zero here"}),
        ("Highest ID in .confirm", {"Scan now"}),
        ("Poll rate in .start", {"Connect"}),
    ]:
        assert controls <= set(survey.held_back[name]), name


def test_no_double_click_answers_a_question(survey):
    assert [name for name, still_asks in survey.still_asks.items() if not still_asks] == []
    assert {"Write offset", "Reset configuration", "Parking brake", "Start run", "Arm"} <= set(
        survey.still_asks
    )
