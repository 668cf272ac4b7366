"""What a workspace is handed, besides its storage: a clock, a screen to talk to, and limits."""

from collections.abc import Callable
from typing import Literal, NamedTuple, Protocol

from rpn.debugger import HISTORY
from rpn.debugger.tape import MOST_LINES
from rpn.workspace.panels import PanelName


class Clock(Protocol):
    """The passing of time. An asyncio event loop is one."""

    def time(self) -> float: ...

    def call_later(self, delay: float, callback: Callable[[], object], /) -> object: ...


class Item(NamedTuple):
    """A listing or a lesson that can be picked."""

    source: str  # what the storage is asked to read
    name: str
    title: str
    summary: str = ""  # Only a lesson has one.
    model: str = ""  # Only a listing has one.


class Question(NamedTuple):
    """Something that the workspace must know before it goes on. The commands `answer` and `cancel` reply to it.

    A "choice" takes one of `answers`, of which the first is harmless. A "text" takes a line, and offers `suggestion`.
    A "pick" takes the source of one of `items`, or of a file of the user's own, which usually has one of `suffixes`.
    """

    kind: Literal["choice", "text", "pick"]
    heading: str
    message: str = ""
    answers: tuple[str, ...] = ()
    suggestion: str = ""
    items: tuple[Item, ...] = ()
    suffixes: tuple[str, ...] = ()
    upload: str = "upload"  # the command that takes the user's own file, where a screen can only send its content


Severity = Literal["information", "warning", "error"]


class Notice(NamedTuple):
    """Something that the user should know, and need not answer."""

    text: str
    severity: Severity = "information"


class Screen(Protocol):
    """Whatever draws a workspace."""

    def redraw(self) -> None:
        """The view may have changed."""

    def ask(self, question: Question | None) -> None:
        """Put this question to the user. None takes the last one away, once it is answered or no longer matters."""

    def tell(self, notice: Notice) -> None: ...

    def flash(self, face: str) -> None:
        """This key of the calculator has been pressed, by the user or by a lesson."""

    def reveal(self, panel: PanelName) -> None:
        """A command's effect is in this panel, which is now the current one. Put it in view, if anything hides it."""

    def close(self, farewell: str) -> None:
        """The user has quit, and nothing would be lost. `farewell`, if it is not empty, is to be left on show."""


class Appearance(NamedTuple):
    """How the user has asked for the screen to look."""

    projector: bool = False  # light colours and thick digits
    keypad_hidden: bool = False


class Limits(NamedTuple):
    """How much one workspace may use. A class that shares one computer is given less than these."""

    steps_per_second: int | None = None  # None is as fast as it can go
    history: int = HISTORY  # steps and key presses that can be taken back
    tape_lines: int = MOST_LINES
    upload_bytes: int = 2_000_000


RunApart = Callable[[Callable[[], None], Callable[[], None]], None]
"""Runs a slow job, such as reading a large paste, and then calls the second function on the clock's own thread.

A server does the job in another thread, so that other users need not wait for it.
"""


def run_at_once(job: Callable[[], None], then: Callable[[], None]) -> None:
    """The `RunApart` for a workspace that has its computer to itself."""
    job()
    then()
