"""Rows of styled text, which is what everything on the screen is drawn as, and the ways to lay them out."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from textual.content import Content
from textual.style import Style

from rpn.text import visible
from rpn.workspace.actions import Offer
from tui.colours import BACKGROUND, GOLD

BLANK = Content()
COMMAND = "command"  # the entry in a style's metadata that says what a click does
_NARROWEST = 8  # columns to which text is wrapped


class Drawing(NamedTuple):
    """The whole of a panel, however little of it there is room for."""

    rows: Sequence[Content]
    focus: range = range(0)  # the rows to scroll into view
    subject: object = None  # When this or the focus changes, the panel scrolls there again.
    shows_neighbours: bool = False  # The focus is kept near the middle, as a cursor is.


def clickable(content: Content, command: str, *arguments: str) -> Content:
    """The text, made to give this command when it is clicked, except in any part that has a command already.

    textual's own links would lose the text's colours.
    """
    return content.stylize_before(Style.from_meta({COMMAND: (command, *arguments)}))


def offered(offer: Offer) -> Content:
    """A key of the computer and what it does. A click on either does it too."""
    cap = Content.styled(f" {offer.key} ", f"bold {BACKGROUND} on {GOLD}")
    return clickable(Content.assemble(cap, f" {offer.text}"), offer.action)


def one_line(text: str) -> str:
    return visible(" ".join(text.replace("\t", " ").splitlines()))


def wrapped(text: Content, width: int) -> list[Content]:
    if text.cell_length <= width and "\n" not in text.plain:
        return [text]
    return [row.rstrip() for row in text.wrap(max(width, _NARROWEST))] or [BLANK]


def hanging(head: Content, text: Content, width: int) -> list[Content]:
    """The text wrapped to fit beside its head, or below a head that leaves too little room."""
    room = width - head.cell_length
    if room < min(text.cell_length, _NARROWEST):
        return [*wrapped(head.rstrip(), width), *("  " + row for row in wrapped(text, width - 2) if row)]
    first, *rest = wrapped(text, room)
    return [head + first, *(" " * head.cell_length + row for row in rest)]


def flowed(items: Iterable[Content], width: int, gap: str = " ") -> list[Content]:
    """The items in rows, with none split over two unless it is wider than a row."""
    rows: list[Content] = []
    for item in items:
        if rows and rows[-1].cell_length + len(gap) + item.cell_length <= width:
            rows[-1] += gap + item
        else:
            rows += wrapped(item, width)
    return rows


def padded(content: Content, width: int) -> Content:
    return content + " " * (width - content.cell_length)


def centred(content: Content, width: int) -> Content:
    return padded(" " * ((width - content.cell_length) // 2) + content, width)


def spread(left: Content, right: Content, width: int) -> Content:
    """One row, with a text at each end."""
    return padded(left, width - right.cell_length) + right
