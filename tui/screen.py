"""The keypad's screen, which is all that the workspace talks to. It draws the view and passes commands on."""

import asyncio
import time
from collections.abc import Callable
from functools import partial
from itertools import count

from textual.app import ComposeResult
from textual.events import ScreenResume
from textual.message import Message
from textual.message_pump import MessagePump
from textual.screen import Screen

from rpn.lessons import Lesson
from rpn.listing import Listing
from rpn.workspace.storage import Storage
from rpn.workspace.surroundings import Appearance, Clock, Notice, Question
from rpn.workspace.view import View
from rpn.workspace.workspace import Workspace
from tui.arrangement import BOX_NAMES, Frame, Overlay, frame_of, title_rows
from tui.box import Box
from tui.calculator.case import DIMMER_RED, RED, Lights
from tui.calculator.key import WHITE
from tui.colours import theme_for

_LIT_SECONDS = 0.18  # A pressed key stays lit for this long.
_FLICKER_SECONDS = 0.25  # for each shade. Two flickers a second are too slow to trouble anyone's eyes.
_NOTICE_SECONDS = {"information": 6, "warning": 15, "error": 15}
_MOST_NOTICES = 4


class QueueClock:
    """Real time, with each callback put in a widget's queue, where textual reports any error in it."""

    def __init__(self, widget: MessagePump) -> None:
        self._widget = widget

    def time(self) -> float:
        return time.monotonic()

    def call_later(self, delay: float, callback: Callable[[], object], /) -> None:
        asyncio.get_running_loop().call_later(delay, self._widget.call_later, callback)


class KeypadScreen(Screen[None]):
    AUTO_FOCUS = ""

    class QuestionChanged(Message):
        """The workspace has asked a question, or no longer needs an answer."""

    def __init__(self, start: Listing | Lesson, storage: Storage, appearance: Appearance, clock: Clock | None) -> None:
        super().__init__()
        self._clock = clock or QueueClock(self)
        self.workspace = Workspace(start, storage, self._clock, self, appearance=appearance)
        self.boxes = {name: Box(name) for name in BOX_NAMES}
        self._is_zoomed = self._wants_panels = self._is_redraw_due = self._has_been_shown = False
        self._uncovered_page: object = None  # the lesson's page on which the user has asked for the keys back
        self._pointed_at: tuple[str, str] | None = None
        self._tickets = count()
        self._lit: dict[int, str] = {}  # the faces of the keys that have just been pressed, by ticket
        self._notices: dict[int, Notice] = {}

    def compose(self) -> ComposeResult:
        yield from self.boxes.values()

    def on_screen_resume(self, event: ScreenResume) -> None:
        if not self._has_been_shown:
            event.refresh_styles = False  # Every widget has only just been styled.
        self._has_been_shown = True

    def on_resize(self) -> None:
        self.redraw()

    def on_unmount(self) -> None:
        self.workspace.close()

    # What the workspace asks of a screen

    def redraw(self) -> None:
        if not self._is_redraw_due:
            self._is_redraw_due = True
            self.call_later(self.draw)

    def ask(self, question: Question | None) -> None:
        self.post_message(self.QuestionChanged())

    def tell(self, notice: Notice) -> None:
        self._notices = {ticket: each for ticket, each in self._notices.items() if each != notice}
        self._notices[self._ticket_for(_NOTICE_SECONDS[notice.severity])] = notice

    def flash(self, face: str) -> None:
        self._lit[self._ticket_for(_LIT_SECONDS)] = face

    def reveal(self, panel: str) -> None:
        self._wants_panels = True  # Only the welcome can hide the current panel.

    def close(self, farewell: str) -> None:
        self.app.exit(message=farewell or None)

    # What the user asks of it

    def do(self, command: str, *arguments: str) -> None:
        """Carry out a command that only changes what is in view, or else send it to the workspace."""
        match command:
            case "zoom":
                self._is_zoomed, self._wants_panels = not self._is_zoomed, True
            case "page_up" | "page_down":
                view = self.workspace.view()
                name = arguments[0] if arguments else _paged_box(view, self._frame(view))
                self.boxes[name].turn_page(1 if command == "page_down" else -1)
            case "copy":
                x = self.workspace.view().calculator.exact_x
                self.app.copy_to_clipboard(x)
                self.tell(Notice(f"Copied {x}, if this terminal allows it."))
            case "dismiss_notices":
                self._notices.clear()
            case "hide_keypad" if "cover" in self._frame(view := self.workspace.view()):
                self._uncovered_page = _page(view)
            case _:
                self.workspace.send(command, *arguments)
        self.redraw()

    def point_at(self, key: tuple[str, str] | None) -> None:
        """Explain the key with this face, after this shift, on the bottom line; or with None, stop explaining."""
        if key != self._pointed_at:
            self._pointed_at = key
            self.redraw()

    def draw(self) -> None:
        self._is_redraw_due = False
        view = self.workspace.view()
        self._wants_panels = self._wants_panels and bool(view.example and view.example.welcome)
        if (theme := theme_for(view.appearance.projector).name) != self.app.theme:
            self.app.theme = theme
        frame = self._frame(view)
        paged = _paged_box(view, frame)
        for name, box in self.boxes.items():
            box.show(frame.get(name), is_current=name == view.panels.current, is_paged=name == paged)

    def _frame(self, view: View) -> Frame:
        overlay = Overlay(
            is_zoomed=self._is_zoomed,
            wants_panels=self._wants_panels,
            wants_keys=self._uncovered_page == _page(view),
            notices=tuple(self._notices.values())[-_MOST_NOTICES:],
            pointed_at=self._pointed_at,
            lights=Lights(frozenset(self._lit.values()), self._display_ink(view)),
        )
        return frame_of(view, overlay, self.app.size)

    def _display_ink(self, view: View) -> str:
        if self.app.no_color:
            return WHITE  # Red would turn a dark grey.
        is_flickering = view.calculator.is_flickering and self.app.animation_level != "none"
        return DIMMER_RED if is_flickering and int(self._clock.time() / _FLICKER_SECONDS) % 2 else RED

    def _ticket_for(self, seconds: float) -> int:
        """A number under which to keep a light or a notice, which is removed after this long."""
        ticket = next(self._tickets)
        self._clock.call_later(seconds, partial(self._expire, ticket))
        self.redraw()
        return ticket

    def _expire(self, ticket: int) -> None:
        self._lit.pop(ticket, None)
        self._notices.pop(ticket, None)
        self.redraw()


def _page(view: View) -> object:
    return view.lesson and (view.status.title, view.lesson.page_number)


def _paged_box(view: View, frame: Frame) -> str:
    """The box that PgUp and PgDn scroll: the current panel, or if all of that is in view, the first that is not."""
    cut = [
        name
        for name, (region, drawing, title) in frame.items()
        if len(drawing.rows) + title_rows(title) > region.height and name != "case"
    ]
    return next(iter(sorted(cut, key=lambda name: (name != view.panels.current, name == "listing"))), "top")
