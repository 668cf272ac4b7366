"""What the widgets share: each draws one side of the session, and redraws when told that it has changed."""

from decimal import Decimal

from textual.content import Content
from textual.style import Style
from textual.widgets import Static

from rpn.machine.number_format import exact_text
from tui.colours import BACKGROUND, GOLD
from tui.session import Session


class View(Static):
    ALLOW_SELECT = False

    def __init__(self, session: Session, *, id: str | None = None) -> None:
        super().__init__(id=id, markup=False)
        self.session = session
        self._drawn = Content()

    def draw(self) -> Content:
        raise NotImplementedError

    def show(self) -> None:
        drawn = self.draw()
        if not drawn.is_same(self._drawn):
            # Laying the screen out again is most of the cost of a frame.
            resized = drawn.plain.count("\n") != self._drawn.plain.count("\n")
            self._drawn = drawn
            self.update(drawn, layout=resized or not self.size.height)

    def on_resize(self) -> None:
        self.show()


def lines(rows: list[Content]) -> Content:
    return Content("\n").join(rows)


def hanging(head: Content, text: Content, width: int) -> list[Content]:
    """The text wrapped to fit beside its head."""
    wrapped = text.wrap(max(width - head.cell_length, 8)) or [Content()]
    return [head + wrapped[0], *(" " * head.cell_length + line for line in wrapped[1:])]


def signed(value: Decimal) -> str:
    """Every digit of a number, after a blank where it has no sign."""
    text = exact_text(value)
    return text if text.startswith("-") else f" {text}"


def clickable(content: Content, action: str) -> Content:
    """A click on any of it runs this action of the screen."""
    return content.stylize(Style.from_meta({"@click": f"screen.{action}"}))


def offer(key: str, action: str, text: str) -> Content:
    """A key of the computer and what it does. A click on either does it too."""
    return clickable(Content.assemble((f" {key} ", f"bold {BACKGROUND} on {GOLD}"), f" {text}"), action)
