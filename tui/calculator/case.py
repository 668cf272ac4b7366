"""The case: display, mode switch, card window and rows of keys, as large as the terminal allows."""

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.widgets import Static

from rpn.machine.spec import Key
from tui.arrangement import NARROW_BELOW, case_width
from tui.calculator.card import CardWindow
from tui.calculator.display import Leds, ModeSwitch, PlainX
from tui.calculator.inks import GOLD
from tui.calculator.key import KeyButton, Look
from tui.fisheries.pictures import Picture
from tui.session import Session
from tui.view import View

_LEAST_KEY_ROWS, _MOST_KEY_ROWS = 2, 6
_SMALL_DISPLAY, _LARGE_DISPLAY = 5, 7  # rows, with the edges
_LARGE_FROM, _LARGE_ON_PROJECTOR_FROM = 46, 30  # rows of the case


def _clears(key: Key) -> bool:
    return key.f.startswith("CLEAR ")


class ClearBracket(View):
    """The gold bracket over a row of keys that each clear something."""

    def draw(self) -> Content:
        return Content.styled(f"┌{' CLEAR '.center(max(self.width - 2, 0), '─')}┐", GOLD)


class Case(Vertical):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._spec = session.model.spec
        self._buttons: dict[str, KeyButton] = {}
        self._picture_kind = ""

    def compose(self) -> ComposeResult:
        session = self.session
        self._spec = session.model.spec
        self._buttons = {key.face: KeyButton(session, key) for row in self._spec.rows for key in row}
        self.set_classes(self._spec.name.lower()).set_class(self._is_narrow, "narrow")
        yield Leds(session)
        yield Horizontal(ModeSwitch(session), PlainX(session), id="switches")
        with Vertical(id="keys"):
            if session.model.has_card_reader:
                yield CardWindow(session)
            for row in self._spec.rows:
                if sum(map(_clears, row)) > 1:
                    yield ClearBracket(session)
                yield Horizontal(*(self._buttons[key.face] for key in row))
            yield Static(f"rpn  ·  {self._spec.name}", id="nameplate", markup=False)
        with Vertical(id="cover"):
            yield Picture(session, "equation")
            yield Static("K brings the keys back", id="uncover")
        self.call_next(self.fit)

    @property
    def _is_narrow(self) -> bool:
        return self.app.size.width < NARROW_BELOW

    def flash(self, face: str) -> None:
        if (button := self._buttons.get(face)) and button.is_mounted:
            button.flash()

    def show_picture(self, kind: str) -> None:
        """Put one of a cohort's pictures in place of the keys; or, with none, bring them back."""
        self._picture_kind = kind
        self.show()

    def show(self) -> None:
        model, state = self.session.model, self.session.state
        if model.spec is not self._spec:
            self.refresh(recompose=True)
            return
        self.set_class(bool(self._picture_kind), "covered")
        for view in self.query(View):
            if isinstance(view, Picture):
                view.kind = self._picture_kind or view.kind
            view.show()
        pending = state.pending
        shift = pending[0] if len(pending) == 1 and pending[0] in model.shifts else ""
        suggested = self.session.guide.next_key if self.session.guide and not self.session.controller.busy else ""
        for face, button in self._buttons.items():
            keys = (*pending, face)
            wanted = bool(pending) and (keys in model.sequences or keys in model.unfinished)
            button.show(Look(shift, wanted, bool(pending), face == suggested))

    def fit(self) -> None:
        """Share the height out among the display, the card and the rows of keys.

        It goes by the terminal's size, which is known before the first layout, so that the first frame is right.
        """
        rows, (width, height) = list(self.query("#keys > Horizontal")), self.app.size
        height -= 1  # the footer
        self.styles.width = case_width(width)
        self.set_class(self._is_narrow, "narrow")
        if not rows:
            return
        is_large = height >= (_LARGE_ON_PROJECTOR_FROM if self.session.appearance.projector else _LARGE_FROM)
        display = _LARGE_DISPLAY if is_large else _SMALL_DISPLAY
        self.query_one(Leds).styles.height = display
        room = height - display - 1 - len(self.query(ClearBracket))
        for card in self.query(CardWindow):
            card_rows, label_rows = (3, 2) if room >= 5 + 3 * (len(rows) - 1) else (2, 1)
            card.styles.height, rows.pop(0).styles.height = card_rows, label_rows
            room -= card_rows + label_rows
        for row in rows:
            row.styles.height = min(max(room // len(rows), _LEAST_KEY_ROWS), _MOST_KEY_ROWS)
        self.show()
