"""The case: display, mode switch and rows of keys, as tall as the terminal allows."""

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.widgets import Static

from tui.calculator.display import Leds, ModeSwitch, PlainX
from tui.calculator.key import KeyButton, Look
from tui.session import Session
from tui.view import View

_ABOVE_KEYS = 6  # rows


class Case(Vertical):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._design = session.model.design
        self._buttons: dict[str, KeyButton] = {}

    def compose(self) -> ComposeResult:
        session = self.session
        self._design = session.model.design
        self._buttons = {key.face: KeyButton(session, key) for row in self._design.rows for key in row}
        self.set_classes(self._design.name.lower())
        yield Leds(session)
        with Horizontal(id="switches"):
            yield ModeSwitch(session)
            yield PlainX(session)
        with Vertical(id="keys"):
            for row in self._design.rows:
                yield Horizontal(*(self._buttons[key.face] for key in row))
        yield Static(f"rpn  ·  {self._design.name}", id="nameplate", markup=False)
        self.call_after_refresh(self._fit)

    def on_resize(self) -> None:
        self._fit()

    def flash(self, face: str) -> None:
        if (button := self._buttons.get(face)) and button.is_mounted:
            button.flash()

    def show(self) -> None:
        model, state = self.session.model, self.session.state
        if model.design is not self._design:
            self.refresh(recompose=True)
            return
        for view in self.query(View):
            view.show()
        pending = state.pending
        shift = pending[0] if len(pending) == 1 and pending[0] in model.shifts else ""
        suggested = self.session.guide.next_key if self.session.guide and not self.session.controller.busy else ""
        for face, button in self._buttons.items():
            keys = (*pending, face)
            wanted = bool(pending) and (keys in model.sequences or keys in model.unfinished)
            defaults = face in model.design.defaults and not state.programmed
            button.show(Look(shift, wanted, bool(pending), face == suggested, defaults))

    def _fit(self) -> None:
        room, rows = self.size.height - _ABOVE_KEYS, len(self._design.rows)
        height = min(max(room // rows, 2), 4)
        self.query_one("#keys").styles.margin = (int(room - height * rows > 1), 0, 0, 0)
        for row in self.query("#keys > Horizontal"):
            row.styles.height = height
        self.show()
