"""The program with its comments, the current step, the cursor and the breakpoints."""

from collections.abc import Iterator
from typing import NamedTuple

from rich.segment import Segment
from rich.style import Style
from textual.content import Content
from textual.events import MouseDown
from textual.geometry import Region, Size
from textual.scroll_view import ScrollView
from textual.strip import Strip

from rpn.text import visible
from tui.panels.instructions import unwrapped
from tui.session import Session

_MARKS = 2  # columns, for the breakpoint and the current step
_KEYCODES_FROM = 70  # columns
_LONGEST_COMMENT = 1000


class _ScreenRow(NamedTuple):
    step: int  # 0 for a note between the steps
    head: str  # the number and keycodes; blank where a comment runs on
    text: str
    comment: str


def _wrapped(text: str, width: int) -> list[str]:
    content = Content(visible(text[:_LONGEST_COMMENT]).replace("\t", " "))
    return [line.plain for line in content.wrap(max(width, 8))] or [""]


def _notes(notes: tuple[str, ...], width: int) -> Iterator[_ScreenRow]:
    return (_ScreenRow(0, "", "", f" {line}") for note in unwrapped(notes) for line in _wrapped(note, width - 1))


class ProgramPanel(ScrollView, can_focus=False):
    ALLOW_SELECT = False
    BORDER_TITLE = "Program"

    def __init__(self, session: Session) -> None:
        super().__init__(id="listing", classes="panel")
        self.session = session
        self._rows: list[_ScreenRow] = []
        self._laid_out: object = None
        self._marked: object = None

    def on_resize(self) -> None:
        self._marked = None
        self.show()

    def show(self) -> None:
        session, width = self.session, self.scrollable_content_region.width
        if not width:
            return
        layout = (session.listing, session.last_listed_step, width)
        if layout != self._laid_out:
            self._laid_out, self._marked = layout, None
            self._rows = list(self._lay_out(width))
            self.virtual_size = Size(width, len(self._rows))
        marks = (session.current_step, session.cursor, frozenset(session.debugger.breakpoints), self.app.theme)
        if marks != self._marked:
            self._marked = marks
            self._reveal(session.cursor)
            self.refresh()

    def on_mouse_down(self, event: MouseDown) -> None:
        """A click moves the cursor; on a step's number, it also sets or clears a breakpoint."""
        offset = event.get_content_offset(self)
        if offset and (at := offset.y + self.scroll_offset.y) < len(self._rows) and self._rows[at].step:
            self.session.move_cursor(self._rows[at].step)
            if offset.x < _MARKS + self.session.model.step_digits:
                self.session.toggle_breakpoint()

    def render_line(self, y: int) -> Strip:
        session, at, base = self.session, y + self.scroll_offset.y, self.rich_style
        width, colours = self.scrollable_content_region.width, self.app.current_theme.variables
        blue, gold, quiet, red, ink = (colours[name] for name in ("blue", "gold", "quiet", "red", "foreground"))
        if at >= len(self._rows):
            return Strip.blank(width, base)
        step, head, text, comment = self._rows[at]
        if not step:
            return Strip([Segment(comment, base + Style(color=blue))]).adjust_cell_length(width, base)
        first, current = bool(head.strip()), step == session.current_step
        if current or step == session.cursor:
            base += Style(bgcolor=colours["highlight" if current else "panel"])
        pointer = "›" if step == session.cursor else " "
        if current:
            pointer = "▶"
        segments = [
            Segment("●" if first and step in session.debugger.breakpoints else " ", base + Style(color=red)),
            Segment(pointer if first else " ", base + Style(color=gold)),
            Segment(head, base + Style(color=gold if current else quiet)),
            Segment(text, base + Style(bold=True)),
            Segment(comment, base + Style(color=ink if current else quiet)),
        ]
        return Strip(segments).adjust_cell_length(width, base)

    def _lay_out(self, width: int) -> Iterator[_ScreenRow]:
        listing, model = self.session.listing, self.session.model
        steps = self.session.state.program[: self.session.last_listed_step]
        column = max(len(each.keyed_text) for each in steps) + 1
        for number, instruction in enumerate(steps, 1):
            step = listing.steps[number - 1] if number <= len(listing.steps) else None
            if step:
                for notes in (step.notes, *((f"{name}:",) for name in step.names)):
                    yield from _notes(notes, width)
            codes = f"{' '.join(instruction.keycodes):>8}  " if width >= _KEYCODES_FROM else ""
            head, text = f"{model.step_number(number)} {codes}", Content(instruction.keyed_text)
            first, *more = _wrapped(step.comment if step else "", width - _MARKS - len(head) - column)
            yield _ScreenRow(number, head, text.pad_right(column - text.cell_length).plain, first)
            yield from (_ScreenRow(number, " " * len(head), " " * column, line) for line in more)

    def _reveal(self, step: int) -> None:
        """Scroll so that the step has some of its neighbours in view."""
        rows = [at for at, row in enumerate(self._rows) if row.step == step] or [0]
        margin = max((self.scrollable_content_region.height - len(rows)) // 3, 0)
        region = Region(0, max(rows[0] - margin, 0), 1, len(rows) + 2 * margin)
        self.scroll_to_region(region, animate=False, force=True, immediate=True, x_axis=False)
