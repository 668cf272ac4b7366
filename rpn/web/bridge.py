"""The messages between one page and its workspace. They are the same over a websocket and in a browser's worker.

Each message is a JSON object. The page sends:

| Message                                    | Meaning                                                              |
|--------------------------------------------|----------------------------------------------------------------------|
| `{"hello": {seat, run, records, after}}`   | It has just connected. See `Hello`                                   |
| `{"n": 7, "do": ["key", "ENTER"]}`         | A command with its arguments. They are numbered, so none is repeated |

The workspace's messages have any of these fields:

| Field       | Meaning                                                                                     |
|-------------|---------------------------------------------------------------------------------------------|
| `welcome`   | This answers a hello, and `view` is whole                                                   |
| `taken`     | The number of the latest command that has arrived                                           |
| `view`      | Those parts of the view that have changed                                                   |
| `question`  | The question that is now open, or null                                                      |
| `notices`   | Things to tell the user                                                                     |
| `flashed`   | The faces of the keys that have been pressed                                                |
| `revealed`  | A panel that the page should put in view                                                    |
| `keep`      | Records for the browser to store, by key. Null removes one                                  |
| `kept`      | The stored records now hold the effect of every command up to this one                      |
| `downloads` | Files to save, each with a `name` and its `content` in base64                               |

The page holds each command until it is `kept`. So after a cut, a reload or a restart it can send again just those that
the workspace has not seen.
"""

import json
import logging
from base64 import b64encode
from collections.abc import Callable
from typing import Any, NamedTuple

from rpn.plain_records import Count, DamagedRecordError, FreeText, from_plain, require, to_plain
from rpn.workspace.browser_storage import BrowserShelf, BrowserStorage, Handout
from rpn.workspace.surroundings import Appearance, Clock, Limits, Notice, Question, RunApart, run_at_once
from rpn.workspace.view import View
from rpn.workspace.workspace import UnknownCommandError, Workspace

FRAME_SECONDS = 0.04  # between two views, while the calculator goes on by itself
_MOST_FLASHES, _MOST_NOTICES, _MOST_DOWNLOADS = 8, 8, 4  # Only so many wait for a page that is away.


class Offering(NamedTuple):
    """What a class or a published page offers."""

    start: Handout
    handouts: tuple[Handout, ...] = ()
    homework: bool = False  # The lessons among the handouts are homework, and have had their answers taken out.
    projector: bool = False
    limits: Limits = Limits()

    @property
    def work_key(self) -> str:
        """The key of the work in the browser's store. It outlasts corrections to the text, and a class's key."""
        start = self.start
        return f"work:{'homework ' if self.homework else ''}{start.title or start.name}"


class Hello(NamedTuple):
    seat: str  # names the tab, and stays the same when it is reloaded
    run: str  # changes when the tab wants a new workspace made from its records
    records: tuple[tuple[FreeText, FreeText], ...]  # the keys and texts that the browser has stored
    after: Count  # the number of the latest command whose effect is in those records


def read_hello(text: str) -> Hello:
    """A page's first message. Raises DamagedRecordError if it is no hello."""
    hello = from_plain(Hello, _fields(text).get("hello"), place="hello")
    require(0 < len(hello.seat) <= 64 and len(hello.run) <= 64, "hello.seat or hello.run has the wrong length")
    return hello


class Bridge:
    """One workspace, which a page can connect to, lose, and connect to again."""

    def __init__(self, offering: Offering, hello: Hello, clock: Clock, run_apart: RunApart = run_at_once) -> None:
        self.run = hello.run
        self._clock, self._taken, self._kept = clock, hello.after, hello.after
        self._post: Callable[[str], None] | None = None
        self._outgoing: dict[str, Any] = {}
        self._written: dict[str, str | None] = {}  # all that the page has been told to store
        self._unsent: dict[str, str | None] = {}
        self._sent_view: View | None = None
        self._is_frame_due = False
        shelf = BrowserShelf(offering.work_key, dict(hello.records), self._keep)
        storage = BrowserStorage(offering.handouts, self._download, shelf, homework=offering.homework)
        self.workspace = Workspace(
            offering.start,
            storage,
            clock,
            self,
            limits=offering.limits,
            appearance=Appearance(offering.projector),
            run_apart=run_apart,
        )
        self.workspace.when_saved = self._note_kept

    def connect(self, post: Callable[[str], None]) -> None:
        """Answer a hello. From now on, each message for the page is given to `post`."""
        if not self.workspace.is_open:
            self.workspace.begin()
        self._post, self._sent_view = post, None
        self._outgoing |= {"welcome": True, "taken": self._taken, "question": to_plain(self.workspace.question)}
        self._outgoing |= {"keep": dict(self._written), "kept": self._kept}  # Some may have been lost in a cut.
        self.flush()

    def disconnect(self) -> None:
        self._post = None

    def receive(self, text: str) -> None:
        """Act on a message from the page. One that is malformed, or has been seen before, is ignored."""
        try:
            message = _fields(text)
            number = from_plain(Count, message.get("n"))
            name, *arguments = from_plain(tuple[FreeText, ...], message.get("do"))
        except (DamagedRecordError, ValueError):
            return
        if number <= self._taken:
            return
        self._taken = self._outgoing["taken"] = number
        try:
            if name != "quit":  # A page is left by closing its tab.
                self.workspace.send(name, *arguments)
        except UnknownCommandError:
            self.redraw()
        except Exception:  # A fault of ours must not end the workspace, and with it the student's unsaved work.
            logging.getLogger(__name__).exception("The command %r failed.", name)
            self.tell(Notice("Sorry, rpn failed at that. Your work is still here.", "error"))
        self.flush()

    def flush(self) -> None:
        """Send the page all that has changed."""
        if not self._post:
            return
        # Until saved work has been restored, the view is of a calculator that the student should never see.
        if self.workspace.is_restored:
            view, sent = self.workspace.view(), self._sent_view
            changed = [at for at, part in enumerate(view) if not sent or part != sent[at]]
            if changed:
                self._outgoing["view"] = {View._fields[at]: to_plain(view[at]) for at in changed}
            self._sent_view = view
        message, self._outgoing = self._outgoing, {}
        if message:
            self._post(json.dumps(message, separators=(",", ":")))

    def redraw(self) -> None:
        if self._post and not self._is_frame_due:
            self._is_frame_due = True
            self._clock.call_later(FRAME_SECONDS, self._send_frame)

    def ask(self, question: Question | None) -> None:
        self._outgoing["question"] = to_plain(question)

    def tell(self, notice: Notice) -> None:
        self._add("notices", to_plain(notice), _MOST_NOTICES)

    def flash(self, face: str) -> None:
        self._add("flashed", face, _MOST_FLASHES)

    def reveal(self, panel: str) -> None:
        self._outgoing["revealed"] = panel

    def close(self, farewell: str) -> None:
        """Nothing is to be done, since a page never sends `quit`."""

    def _send_frame(self) -> None:
        self._is_frame_due = False
        self.flush()

    def _add(self, field: str, item: object, most: int) -> None:
        self._outgoing[field] = [*self._outgoing.get(field, ()), item][-most:]
        self.redraw()

    def _download(self, name: str, data: bytes) -> None:
        self._add("downloads", {"name": name, "content": b64encode(data).decode()}, _MOST_DOWNLOADS)

    def _keep(self, key: str, text: str | None) -> None:
        self._unsent[key] = text

    def _note_kept(self) -> None:
        """Send the new records. They wait for this moment, so that the page knows just which commands they cover."""
        self._written |= self._unsent
        self._outgoing["keep"], self._unsent = self._outgoing.get("keep", {}) | self._unsent, {}
        self._kept = self._outgoing["kept"] = self._taken
        self.flush()


def _fields(text: str) -> dict[str, Any]:
    try:
        found = json.loads(text)
    except (ValueError, RecursionError):
        found = None
    require(isinstance(found, dict), "a message should be a JSON object")
    return dict(found)
