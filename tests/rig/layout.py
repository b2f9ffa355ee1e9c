"""Looks at where things are on the screen."""

from playwright.sync_api import Locator, Page

_FLAWS = """() => {
    const flaws = [], name = element => element.outerHTML.slice(0, 90);
    const shown = selector => [...document.querySelectorAll(selector)].filter(it => it.checkVisibility());
    const page = document.documentElement;
    if (page.scrollWidth > innerWidth || page.scrollHeight > innerHeight) flaws.push('the page scrolls');
    for (const box of shown('.bar, .panel, .rail, .welcome, .messages, .actions, .large dd, .side')) {
        if (box.scrollWidth > box.clientWidth + 1) flaws.push(`too wide: ${name(box)}`);
    }
    for (const box of shown('.situation, .drive-card .error, .run-state, .large .tile, footer')) {
        if (box.scrollHeight > box.clientHeight + 2) flaws.push(`cut off: ${box.textContent}`);
    }
    for (const box of shown('.drive-card, .checkbox')) {
        if (box.scrollHeight > box.clientHeight + 2) flaws.push(`spills over: ${box.textContent}`);
    }
    for (const box of shown('.more, .demo-switches')) {
        if (box.clientHeight < Math.min(box.scrollHeight - 1, 96)) flaws.push(`a slit: ${name(box)}`);
    }
    for (const control of shown(':is(button, input):disabled')) {
        if (!control.closest('[title]')) flaws.push(`does not say why it is disabled: ${name(control)}`);
    }
    return flaws;
}"""

_IS_IN_PLAIN_SIGHT = """element => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    const [middle, centre] = [(top + bottom) / 2, (left + right) / 2];
    const spots = [[left + 2, middle], [right - 2, middle], [centre, top + 2], [centre, bottom - 2]];
    return right > left && spots.every(([x, y]) => element.contains(document.elementFromPoint(x, y)));
}"""

_PLACES = """controls => controls
    .filter(control => control.checkVisibility() && !control.closest('.messages, .fault-line, .plan'))
    .map(control => {
        const { x, y, width, height } = control.getBoundingClientRect();
        const name = control.labels?.[0]?.textContent || control.ariaLabel || control.textContent;
        return [control.type === 'radio' ? control.name : name, x, y, width, height].join(' ');
    })"""


def flaws(page: Page) -> list[str]:
    """What overflows the frame, is cut off or squeezed, or is disabled without a reason."""
    return list(page.evaluate(_FLAWS))


def is_in_plain_sight(element: Locator) -> bool:
    """It is wholly in the window, and nothing lies over it."""
    return bool(element.evaluate(_IS_IN_PLAIN_SIGHT))


def places(page: Page) -> set[str]:
    """Of all controls, but for those that come and go with a message."""
    return set(page.locator("button, input, summary").evaluate_all(_PLACES))
