"""A workspace on a fake clock, with a screen that only takes notes."""

import base64
import heapq
from itertools import count

from rpn import parse_listing, read_listing
from rpn.lessons import read_lesson
from rpn.listing import Listing
from rpn.machine import find_model
from rpn.workspace.browser_storage import BrowserShelf, BrowserStorage
from rpn.workspace.disk_storage import DiskStorage
from rpn.workspace.record import record_text
from rpn.workspace.workspace import Workspace

WORK = "work:test"
ENDLESS = "model: HP-25\n01 1\n02 STO + 0\n03 GTO 01\n"
SQUARE = "title: Square\nmodel: HP-25\n\n01 x^2  # the area\n02 GTO 00\n"
# Keys that take Mesnil's program to a wrong root, an Error, an overflow or an endless restart.
AWKWARD_COHORT_KEYS = [
    ".1 STO 1 1000 ENTER 643 R/S",
    "1000 ENTER 0 R/S",
    "0 ENTER 5 R/S R/S",
    "5 CHS ENTER 5 R/S",
    "0 STO 0 STO 1 STO 3 1 ENTER 1 R/S",
    "9e99 STO 0 STO 1 STO 3 STO 2",
    "9e99 CHS STO 0 STO 1 STO 3 STO 2 STO 1 STO 3",
    "1e-99 STO 2 STO 1 STO 3",
    "49 STO 0 1e11 STO 2 1e99 STO 1",
    ".0167 STO 0 1 STO 1 1000 ENTER 30000 R/S",
]


class FakeClock:
    def __init__(self):
        self.now, self._timers, self._order = 0.0, [], count()

    def time(self):
        return self.now

    def call_later(self, delay, callback):
        heapq.heappush(self._timers, (self.now + delay, next(self._order), callback))

    def advance(self, seconds):
        end = self.now + seconds
        while self._timers and self._timers[0][0] <= end:
            self.now, _, callback = heapq.heappop(self._timers)
            callback()
        self.now = end


class User:
    """Someone at a workspace, and the screen that they see."""

    def __init__(self, start="mesnil", storage=None, *, begin=None, **options):
        self.clock, self.notices, self.flashed = FakeClock(), [], []
        self.question, self.has_quit, self.revealed, self.farewell = None, False, "", ""
        self.workspace = Workspace(_start(start), storage or DiskStorage(), self.clock, self, **options)
        self.workspace.begin(**begin or {})

    def redraw(self):
        pass

    def ask(self, question):
        self.question = question

    def tell(self, notice):
        self.notices.append(notice.text)

    def flash(self, face):
        self.flashed.append(face)

    def reveal(self, panel):
        self.revealed = panel

    def close(self, farewell):
        self.has_quit, self.farewell = True, farewell

    @property
    def view(self):
        return self.workspace.view()

    @property
    def display(self):
        return self.view.calculator.display

    @property
    def x(self):
        return float(self.view.calculator.exact_x)

    @property
    def steps(self):
        return [row.text for row in self.view.program if not row.is_empty]

    @property
    def record(self):
        return record_text(self.workspace.desk.session, self.workspace.desk.appearance)

    def register(self, name):
        return next(row.value for row in self.view.registers.rows if name in (row.label, row.name))

    def send(self, name, *arguments):
        """Send a command, and let no time pass."""
        self.workspace.send(name, *arguments)
        return self

    def do(self, *commands):
        """Send commands such as "next step" or ("key", "7"), waiting after each until the calculator is at rest."""
        for each in commands:
            for command in [[name] for name in each.split()] if isinstance(each, str) else [each]:
                self.send(*command).settle()
        return self

    def click(self, faces):
        """Press these keys of the calculator, one at a time."""
        return self.do(*(("key", face) for face in faces.split()))

    def turn_to(self, title):
        """Go to a lesson's page from its contents."""
        titles = [entry.title for entry in self.view.lesson.contents]
        return self.do(("page", str(titles.index(title) + 1)))

    def type(self, keys):
        return self.do(("keys", keys))

    def answer(self, *answers):
        for text in answers:
            assert self.question, f"nothing is asked, so there is nothing to answer with {text!r}"
            self.do(("answer", text))
        return self

    def upload(self, name, data, command="upload"):
        return self.do((command, name, base64.b64encode(data).decode()))

    def settle(self, most_seconds=20):
        end = self.clock.now + most_seconds
        while self.view.status.tone == "busy" or self.workspace.desk.runner.busy:
            if self.clock.now > end:
                break
            self.clock.advance(0.1)
        return self

    def crash(self):
        """End as a closed terminal would, after the usual delay of saving."""
        self.clock.advance(1.1)
        self.workspace.desk.autosave.close()


class Browser:
    """What outlasts a page: its stored records, and its downloads."""

    def __init__(self, *handouts, homework=False, records=None):
        self.handouts, self.homework = handouts, homework
        self.records, self.downloads = dict(records or {}), {}

    def open(self, start="mesnil", **options):
        shelf = BrowserShelf(WORK, self.records, self._keep)
        storage = BrowserStorage(self.handouts, self.downloads.__setitem__, shelf, homework=self.homework)
        return User(start, storage, **options)

    def _keep(self, key, text):
        if text is None:
            self.records.pop(key, None)
        else:
            self.records[key] = text


def _start(start):
    """A listing or a lesson, from a model's name, `lesson NAME`, or a listing's name, path or text."""
    if not isinstance(start, str):
        return start
    if "\n" in start:
        return parse_listing(start)
    if start.startswith("HP-"):
        return Listing(find_model(start))
    return read_lesson(start.removeprefix("lesson ")) if start.startswith("lesson ") else read_listing(start)
