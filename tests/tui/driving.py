"""Running the app under Pilot, and reading its screen."""

import asyncio
import re
from contextlib import asynccontextmanager
from functools import wraps
from html import unescape

from rpn.listing import parse_listing, read_listing
from rpn.machine.keystrokes import read_keys
from tui.app import KeypadApp

SMALL, LARGE = (80, 24), (120, 40)
ENDLESS = "model: HP-25\n01 1\n02 STO + 0\n03 GTO 01\n"


def piloted(test):
    @wraps(test)
    def run(*args, **kwargs):
        asyncio.run(asyncio.wait_for(test(*args, **kwargs), 180))

    return run


@asynccontextmanager
async def keypad(start="mesnil", size=SMALL):
    """On a bundled name, a listing's text, a path, a listing or a lesson."""
    if isinstance(start, str) and "\n" in start:
        start = parse_listing(start)
    elif isinstance(start, str) or hasattr(start, "stem"):
        start = read_listing(start)
    app = KeypadApp(start)
    async with app.run_test(size=size) as pilot:
        await pilot.pause()
        yield User(pilot)


class User:
    def __init__(self, pilot):
        self.pilot, self.app, self.session = pilot, pilot.app, pilot.app.keypad.session
        self.notices = []
        self.app.notify = lambda message, **_: self.notices.append(message)

    @property
    def state(self):
        return self.session.state

    @property
    def display(self):
        return self.session.lit.strip()

    @property
    def screen(self):
        """The text that is drawn, a row to a line."""
        rows = {}
        for y, text in re.findall(
            r'<text class="[^"]*-r\d+" x="[^"]*" y="([^"]*)"[^>]*>([^<]*)<', self.app.export_screenshot()
        ):
            rows.setdefault(y, []).append(unescape(text).replace("\xa0", " "))
        return "\n".join(" ".join(" ".join(row).split()) for row in rows.values())

    async def press(self, keys):
        """Keys of the computer, between blanks."""
        for key in keys.split():
            await self.pilot.press(key)
            if not self._ready():
                await self.until(self._ready)
        await self.pilot.pause()

    def _ready(self):
        """No dialog is on its way up or down."""
        if self.app.screen is self.app.keypad:
            return not self.app.keypad.errands.under_way
        return self.app.focused is not None

    async def write(self, text):
        """Fill in the field that has the focus, and press Enter."""
        self.app.focused.value = text
        await self.pilot.pause()
        await self.press("enter")

    async def type(self, keys):
        """Calculator keys, on the command line."""
        await self.press("colon")
        await self.write(keys)
        await self.press("escape")

    async def click(self, keys):
        """Calculator keys, with the mouse."""
        model = self.session.model
        for stroke in read_keys(keys, model):
            for face in stroke.after(self.state.pending):
                assert await self.pilot.mouse_down(f"#key-{model.keys[face].code}", offset=(2, 1))

    async def answer(self, label):
        await self.pilot.click(next(button for button in self.app.screen.query("Button") if button.name == label))
        await self.until(self._ready)

    async def until(self, happened):
        while not happened():
            await self.pilot.pause(0.01)
        await self.pilot.pause()
