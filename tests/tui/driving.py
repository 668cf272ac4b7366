"""Running the app under Pilot, and reading its screen."""

import asyncio
import re
from contextlib import AsyncExitStack, asynccontextmanager
from functools import wraps
from html import unescape

from textual.events import Key, MouseDown, Paste
from textual.geometry import Offset
from textual.keys import key_to_character

from rpn.machine.keystrokes import read_keys
from rpn.reading import parse_listing, read_listing
from tui.app import KeypadApp

SMALL, LARGE = (80, 24), (120, 40)
ENDLESS = "model: HP-25\n01 1\n02 STO + 0\n03 GTO 01\n"


def piloted(test):
    @wraps(test)
    def run(*args, **kwargs):
        asyncio.run(asyncio.wait_for(test(*args, **kwargs), 60))

    return run


@asynccontextmanager
async def keypad(start="mesnil", size=SMALL, storage=None, **options):
    """On a bundled name, a listing's text, a path, a listing or a lesson."""
    if isinstance(start, str) and "\n" in start:
        start = parse_listing(start)
    elif isinstance(start, str) or hasattr(start, "stem"):
        start = read_listing(start)
    app = KeypadApp(start, storage, **options)
    async with AsyncExitStack() as stack:
        with app.batch_update():
            user = User(await stack.enter_async_context(app.run_test(size=size)))
        await app.keypad.files.settled()
        await user.settle()
        yield user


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
        """Keys of the computer, between blanks. They arrive all at once, as from the quickest of typists."""
        await self.send(*(Key(key, key_to_character(key)) for key in keys.split()))

    async def paste(self, text):
        await self.send(Paste(text))

    async def send(self, *events):
        with self.app.batch_update():  # drawing is most of the cost
            for event in events:
                self.app.post_message(event.set_sender(self.app))
            handled = []
            self.app.call_later(handled.append, True)
            while self.app.is_running and not (handled or self.app.return_code is not None):
                await asyncio.sleep(0.002)
        await self.settle()

    async def write(self, text):
        """Fill in the field that has the focus, and press Enter."""
        self.app.focused.value = text
        await self.press("enter")

    async def type(self, keys):
        """Calculator keys, on the command line."""
        await self.send(Paste(keys), Key("enter", None), Key("escape", None))

    async def click(self, keys):
        """Calculator keys, with the mouse."""
        model = self.session.model
        with self.app.batch_update():
            for stroke in read_keys(keys, model):
                for face in stroke.after(self.state.pending):
                    button = self.app.screen.query_one(f"#key-{model.keys[face].code}")
                    self.app.post_message(MouseDown(None, *button.region.offset + Offset(2, 0), 0, 0, 1, *[False] * 3))
                    await self._drain(self.app, button)
        await self.settle()

    async def answer(self, label):
        await self.pilot.click(next(button for button in self.app.screen.query("Button") if button.name == label))
        await self.app.keypad.files.settled()
        await self.settle()

    async def click_on(self, text):
        """Click the first place where this text is drawn."""
        rows = ["".join(part.text for part in strip) for strip in self.app.screen._compositor.render_strips()]
        y = next(y for y, row in enumerate(rows) if text in row)
        await self.pilot.click(offset=(rows[y].index(text) + 1, y))
        await self.settle()

    async def until(self, happened):
        while not happened():
            await self.pilot.pause(0.01)
        await self.settle()

    async def settle(self):
        """Until drawing the screen leaves nothing more to do. Unlike Pilot's own pause, this consults no clock."""
        while self.app.is_running:
            if not self.session.debugger.running:
                await self._drain(*self._nodes)
            await self.pilot.pause(0)
            if self.session.debugger.running or not any(node.message_queue_size for node in self._nodes):
                break

    @property
    def _nodes(self):
        return [self.app, *self.app.screen.walk_children(with_self=True)]

    async def _drain(self, *nodes):
        while any(node.is_running and node.message_queue_size for node in nodes):
            await asyncio.sleep(0)
