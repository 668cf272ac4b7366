"""What the widgets share: each draws one side of the session, and redraws when told that it has changed."""

from collections.abc import Iterable
from decimal import Decimal

from textual.content import Content
from textual.events import Click
from textual.geometry import Size
from textual.style import Style
from textual.widget import Widget

from rpn.machine.number_format import exact_text
from tui.actions import Offer
from tui.colours import BACKGROUND, GOLD
from tui.session import Session


class View(Widget):
    """A widget that shows part of the session. A subclass says what to `draw`, in `self.width` columns."""

    ALLOW_SELECT = False

    def __init__(self, session: Session, *, id: str | None = None) -> None:
        super().__init__(id=id)
        self.session = session
        self.width = 0
        self._drawn = Content()
        self._drawn_size: object = None

    def draw(self) -> Content:
        raise NotImplementedError

    def show(self) -> None:
        """Draw again, if that changes anything."""
        if not (self.width and all(node.display for node in self.ancestors_with_self)):
            self._drawn_size = None
            self.clear_cached_dimensions()
            self.refresh()
            return
        before, self._drawn = self._drawn, self.draw()
        if not self._drawn.is_same(before):
            # Laying the screen out again is most of the cost of a frame.
            self.refresh(layout=self._drawn.plain.count("\n") != before.plain.count("\n"))

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        if width != self.width or not self._drawn_size:
            self.width = width
            self._drawn = self.draw()
        return self._drawn.plain.count("\n") + 1

    def render(self) -> Content:
        if self.size != self._drawn_size:
            self.width, self._drawn_size = self.size.width, self.size
            self._drawn = self.draw()
        return self._drawn

    async def on_click(self, event: Click) -> None:
        if action := event.style.meta.get("action"):
            await self.app.run_action(action, self.screen)


def lines(rows: list[Content]) -> Content:
    return Content("\n").join(rows)


def hanging(head: Content, text: Content, width: int) -> list[Content]:
    """The text wrapped to fit beside its head."""
    first, *rest = wrapped(text, width - head.cell_length)
    return [head + first, *(" " * head.cell_length + line for line in rest)]


def signed(value: Decimal) -> str:
    """Every digit of a number, after a blank where it has no sign."""
    text = exact_text(value)
    return text if text.startswith("-") else f" {text}"


def clickable(content: Content, action: str) -> Content:
    """The text, made to run this action of the screen on a click. textual's own links would lose its colours."""
    return content.stylize(Style.from_meta({"action": action}))


def offered(offer: Offer) -> Content:
    """A key of the computer and what it does. A click on either does it too."""
    cap = Content.styled(f" {offer.key} ", f"bold {BACKGROUND} on {GOLD}")
    return clickable(Content.assemble(cap, f" {offer.text}"), offer.action)


def wrapped(text: Content, width: int) -> list[Content]:
    return text.wrap(max(width, 8)) or [Content()]


def centred(content: Content, width: int) -> Content:
    spare = max(width - content.cell_length, 0)
    return Content.assemble(" " * (spare // 2), content, " " * (spare - spare // 2))


def flowed(items: Iterable[Content], width: int, gap: str = " ") -> list[Content]:
    """The items in rows, with none split over two unless it is wider than a row."""
    rows: list[Content] = []
    for item in items:
        if rows and rows[-1].cell_length + len(gap) + item.cell_length <= width:
            rows[-1] += gap + item
        else:
            rows += wrapped(item, width)
    return rows
