"""Someone at the web page: by touch on a phone, or by keyboard on a laptop."""

from playwright.sync_api import expect

from tests.browser.tools import node_package

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
LAPTOP = {"viewport": {"width": 1366, "height": 657}}
expect.set_options(timeout=20_000)

# What to type for an action or a key. Digits, signs and the shift keys are typed as themselves.
_TYPED = {
    "next": "n",
    "previous": "N",
    "hint": "H",
    "check": "=",
    "iterate": "I",
    "step": "ArrowRight",
    "back": "ArrowLeft",
    "save_as": "S",
    "ENTER": "Enter",
    "R/S": "Space",
    "STO": "s",
    "RCL": "r",
}
_IS_ALL_SAVED = """() => Object.entries(sessionStorage).every(
    ([name, text]) => !name.startsWith("rpn outbox:") || JSON.parse(text).commands.length === 0)"""


class Visitor:
    def __init__(self, page, address=None):
        self.page = page
        if address:
            page.goto(address)
        self.wait_until_ready()
        self.by_touch = page.evaluate("navigator.maxTouchPoints > 0")

    def wait_until_ready(self):
        self.page.wait_for_selector("body[data-ready]")

    def press(self, faces):
        """Press these keys of the calculator."""
        if self.by_touch:
            self.go_to("keys")
        for face in faces.split():
            if self.by_touch:
                self.page.tap(f'[data-face="{face}"]')
            else:
                self.page.keyboard.press(_TYPED.get(face, face))

    def do(self, action):
        """Use an action's key, or else wait for its button and use that."""
        if not self.by_touch and action in _TYPED:
            self.page.keyboard.press(_TYPED[action])
        else:
            self.choose(self.page.locator(f'[data-action="{action}"]:visible').first)

    def do_from_menu(self, action):
        self.choose(self.page.locator("#menu"))
        self.choose(self.page.locator(f'dialog [data-action="{action}"]'))

    def choose(self, button):
        """Tap a button; or reach it with Tab alone, and press Enter."""
        if self.by_touch:
            button.tap()
            return
        self.tab_to(button)
        self.page.keyboard.press("Enter")

    def tab_to(self, control):
        expect(control).to_be_visible()
        for _ in range(80):
            if control.evaluate("element => element === document.activeElement"):
                return
            self.page.keyboard.press("Tab")
        raise AssertionError(f"Tab does not reach {control}")

    def answer(self, label):
        self.choose(self.page.locator("dialog").last.get_by_role("button", name=label).first)

    def go_to(self, section):
        """On a phone, go to this section. A laptop shows them all."""
        if self.by_touch:
            self.page.tap(f'#sections [data-section="{section}"]')

    def reload(self):
        self.page.reload()
        self.wait_until_ready()

    def sees(self, selector, text):
        expect(self.page.locator(selector).first).to_contain_text(text)
        expect(self.page.locator(selector).first).to_be_in_viewport()

    def display_is(self, text):
        expect(self.page.locator("#display")).to_have_text(text)

    def wait_until_saved(self):
        """Wait until the browser's store holds the effect of every key."""
        self.page.wait_for_function(_IS_ALL_SAVED)

    def serious_findings(self):
        """What axe-core finds that is serious or worse."""
        self.page.evaluate((node_package("axe-core") / "axe.min.js").read_text(encoding="utf-8"))
        return [
            (each["id"], [node["html"][:120] for node in each["nodes"]][:3])
            for each in self.page.evaluate("axe.run()")["violations"]
            if each["impact"] in ("serious", "critical")
        ]
