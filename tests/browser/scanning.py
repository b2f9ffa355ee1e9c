"""On a busy computer a test device can answer later than a scan waits. A user would scan again."""

from playwright.sync_api import expect


def scan_until_found(desk, start, words, count):
    for _ in range(4):
        start()
        desk.expect_text(words)
        expect(desk.page.get_by_role("button", name="Close", exact=True)).to_be_visible()
        has_all = desk.page.get_by_text(f"{words} {count}.").count()
        desk.press("Close")
        if has_all:
            return
    raise AssertionError(f"no scan has found {count}")
