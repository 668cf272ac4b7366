"""A student in a real browser."""

import shutil
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import sync_playwright

from rpn import read_listing

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = pytest.mark.skipif(not BROWSER, reason="no Chromium on PATH")

# The terminal is a canvas, so the test reads xterm.js's own buffer. It finds the terminal as that adds its add-ons.
FIND_TERMINAL = """
Object.defineProperty(Object.prototype, "_addonManager", {
  set(value) { window.xterm = this; Object.defineProperty(this, "_addonManager", { value }); },
  configurable: true,
});
window.rows = () => Array.from({ length: xterm.rows }, (_, y) => xterm.buffer.active.getLine(y).translateToString());
"""


class Tab:
    def __init__(self, page):
        self.page = page

    def sees(self, text):
        for _ in range(600):
            if self.page.evaluate("text => window.xterm && rows().some(row => row.includes(text))", text):
                return
            self.page.wait_for_timeout(50)
        pytest.fail("\n".join([f"{text!r} is not on the screen:", *self.page.evaluate("rows()")]))

    def click_key(self, face, above):
        """Click the key with this face, which stands in the row over another key's legend."""
        rows = self.page.evaluate("rows()")
        y = next(y for y, row in enumerate(rows) if above in row[:45]) - 1
        box, columns = self.page.locator(".xterm-screen").bounding_box(), self.page.evaluate("xterm.cols")
        x = rows[y].index(f" {face} ") + 1.5
        self.page.mouse.click(box["x"] + x * box["width"] / columns, box["y"] + (y + 0.5) * box["height"] / len(rows))


def test_a_student_takes_a_lesson_clicks_keys_and_downloads_a_listing(serve, tmp_path):
    _, address = serve("stack")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=BROWSER)
        page = browser.new_page(viewport={"width": 1400, "height": 900})
        hosts, tab = set(), Tab(page)
        page.on("request", lambda request: hosts.add(urlsplit(request.url).netloc))
        page.add_init_script(FIND_TERMINAL)
        page.goto(address)
        tab.sees("No equals key")
        page.keyboard.type("n" * 8)
        tab.sees("Your first sum")
        page.keyboard.type("20=")
        tab.sees("Not yet")
        page.keyboard.press("Backspace")
        tab.click_key("2", "x²")
        tab.click_key("1", "FRAC")
        tab.sees("X 21.")
        page.keyboard.type("=")
        tab.sees("Right.")

        page.keyboard.type("pg2pS")
        tab.sees("Download it under which name?")
        with page.expect_download() as download:
            page.keyboard.type("mine\n")
        assert download.value.suggested_filename == "mine.rpn"
        assert [each.name for each in read_listing(download.value.path()).instructions] == ["x^2"]
        assert hosts - {""} == {urlsplit(address).netloc}
    assert list(tmp_path.iterdir()) == []
