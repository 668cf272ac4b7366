"""What the widgets share: each draws one side of the session, and redraws when told that it has changed."""

from decimal import Decimal

from textual.content import Content
from textual.events import Click
from textual.style import Style
from textual.widgets import Static

from rpn.machine.number_format import exact_text
from tui.actions import Offer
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
        if not all(node.display for node in self.ancestors_with_self):
            return
        drawn = self.draw()
        if not drawn.is_same(self._drawn):
            # Laying the screen out again is most of the cost of a frame.
            resized = drawn.plain.count("\n") != self._drawn.plain.count("\n")
            self._drawn = drawn
            self.update(drawn, layout=resized or not self.size.height)

    async def on_click(self, event: Click) -> None:
        if action := event.style.meta.get("action"):
            await self.app.run_action(action, self.screen)

    def on_resize(self) -> None:
        self.show()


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
    """A click on any of it runs this action of the screen. textual's own links would take its colours away."""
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
