"""Running the app under Pilot on a fake clock, and reading its screen."""

import asyncio
from contextlib import asynccontextmanager
from functools import wraps

from textual.events import Key, MouseDown, MouseMove, MouseUp, Paste
from textual.keys import _character_to_key

from rpn.lessons import read_lesson
from rpn.listing import Listing
from rpn.machine import find_model
from rpn.reading import parse_listing, read_listing
from tests.workspace.driving import FakeClock
from tui.app import KeypadApp
from tui.drawing import COMMAND

SMALL, LARGE = (80, 24), (120, 40)
SIZES = [SMALL, LARGE, (151, 31), (200, 55)]
ENDLESS = "model: HP-25\n01 1\n02 STO + 0\n03 GTO 01\n"


def piloted(test):
    @wraps(test)
    def run(*args, **kwargs):
        asyncio.run(asyncio.wait_for(test(*args, **kwargs), 120))

    return run


def start_for(name):
    """A listing or a lesson, from a listing's text, a model's name, `lesson NAME`, or a listing's name."""
    if "\n" in name:
        return parse_listing(name)
    if name.startswith("HP-"):
        return Listing(find_model(name))
    return read_lesson(name.removeprefix("lesson ")) if name.startswith("lesson ") else read_listing(name)


@asynccontextmanager
async def keypad(start="mesnil", size=SMALL, storage=None, **options):
    clock = FakeClock()
    async with KeypadApp(start_for(start), storage, clock=clock, **options).run_test(size=size) as pilot:
        user = User(pilot, clock)
        await user.settle()
        yield user


class User:
    def __init__(self, pilot, clock):
        self.pilot, self.app, self.clock = pilot, pilot.app, clock

    @property
    def view(self):
        return self.app.workspace.view()

    @property
    def display(self):
        return self.view.calculator.display

    @property
    def is_at_keypad(self):
        return self.app.screen is self.app.keypad

    @property
    def strips(self):
        """The screen as the terminal is sent it."""
        return self.app.screen._compositor.render_strips()

    @property
    def rows(self):
        return [strip.text for strip in self.strips]

    @property
    def screen(self):
        """The text that is drawn, a row to a line, with single blanks."""
        return "\n".join(" ".join(row.split()) for row in self.rows)

    def rows_of(self, name):
        """The rows that the box with this name now paints, without its title."""
        box = self.app.keypad.boxes[name]
        return [box.render_line(y).text for y in range(box.size.height)]

    def text_of(self, name):
        """The words that are in view in a box, on one line."""
        return " ".join(" ".join(self.rows_of(name)).split())

    def place_of(self, text):
        """Where this text is last drawn."""
        return next((row.index(text), y) for y, row in reversed(list(enumerate(self.rows))) if text in row)

    def places_of_keys(self):
        """For each key of the calculator, the places at which a click presses it."""
        places = {}
        for y, strip in enumerate(self.strips):
            x = 0
            for segment in strip:
                name, *faces = segment.style.meta.get(COMMAND, ("",))
                if name == "key":
                    places.setdefault(faces[0], []).append((x, y))
                x += segment.cell_length
        return places

    async def press(self, keys):
        """Keys of the computer, between blanks. They arrive all at once, as from the quickest of typists."""
        await self.send(*key_events(keys))

    async def paste(self, text):
        await self.send(Paste(text))

    async def type(self, keys):
        """Calculator keys, on the command line."""
        await self.send(*key_events(":"), Paste(keys), *key_events("enter escape"))

    async def click_on(self, text):
        await self.send(*click_events(self.place_of(text)))

    async def point_at(self, place):
        await self.send(_mouse(MouseMove, place))

    async def send(self, *events):
        handled = asyncio.Event()
        with self.app.batch_update():  # Drawing is most of the cost.
            for event in events:
                self.app.post_message(event.set_sender(self.app))
            self.app.call_later(handled.set)
            while not handled.is_set() and self.app.return_code is None:
                await asyncio.sleep(0)
        await self.settle()

    async def do(self, *commands):
        """Send the workspace commands such as "next" or ("key", "7"), each when the last has finished."""
        for each in commands:
            self.app.workspace.send(*([each] if isinstance(each, str) else each))
            self.clock.advance(30)
        await self.settle()

    async def wait(self, seconds=5):
        self.clock.advance(seconds)
        await self.settle()

    async def resize(self, size):
        """Resize the terminal. textual tells the screen only after a timer, so this waits until it has."""
        await self.pilot.resize_terminal(*size)
        while self.app.keypad.outer_size != size:
            await self.pilot.pause(0.005)
        await self.settle()

    async def settle(self):
        """Wait until drawing the screen leaves nothing more to do."""
        while self.app.is_running and self.app.return_code is None:
            await self.pilot.pause(0)
            nodes = [self.app, self.app.keypad, *self.app.screen.walk_children(with_self=True)]
            if not any(node.message_queue_size for node in nodes):
                break


def key_events(keys):
    return [
        Key(_character_to_key(key), key) if len(key) == 1 else Key(key, " " if key == "space" else None)
        for key in keys.split()
    ]


def click_events(*places):
    return [_mouse(kind, place) for place in places for kind in (MouseDown, MouseUp)]


def _mouse(kind, place):
    return kind(None, *place, 0, 0, 0 if kind is MouseMove else 1, shift=False, meta=False, ctrl=False)
