"""Typed keys, such as `ENTER 25 R/S`, with completion and history."""

from dataclasses import dataclass
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.events import Key
from textual.message import Message
from textual.suggester import Suggester

from rpn.machine import Model, UnknownKeyError
from rpn.machine.key_names import key_names
from rpn.machine.keystrokes import PRGM, RUN, read_keys
from rpn.machine.spellings import fold
from rpn.text import visible
from tui.pasting import is_listing
from tui.session import Session
from tui.text_field import TextField


def completion(typed: str, model: Model) -> str | None:
    """The line with its last word completed to the shortest name that starts so."""
    word = typed.rpartition(" ")[2]
    if not word or word[0].isdigit() or fold(word) in key_names(model):
        return None
    heads = {each.head for each in model.instructions.values()}
    for names in ((*heads, *model.commands.values(), *model.keys, PRGM, RUN), key_names(model)):
        if fitting := [name for name in names if name.lower().startswith(word.lower()) and len(name) > len(word)]:
            rest = min(fitting, key=lambda name: (len(name), name))[len(word) :]
            return typed + (rest.lower() if word.islower() else rest)
    return None


class _Completer(Suggester):
    def __init__(self, session: Session) -> None:
        super().__init__(use_cache=False, case_sensitive=True)
        self._session = session

    async def get_suggestion(self, value: str) -> str | None:
        return completion(value, self._session.model)


class CommandLine(TextField):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "submit", "Press", key_display="Enter", priority=True),
        Binding("tab", "complete", "Complete", key_display="Tab", priority=True),
        Binding("up", "recall(-1)", "Earlier", priority=True),
        Binding("down", "recall(1)", "Later", priority=True),
        Binding("escape", "leave", "Keypad", key_display="Esc", priority=True),
    ]

    @dataclass
    class ListingPasted(Message):
        text: str

    def __init__(self, session: Session) -> None:
        super().__init__(placeholder="type keys, as in ENTER 25 R/S", suggester=_Completer(session))
        self.session = session
        self._history = [""]  # the last is the line being typed
        self._recalled = 0

    def on_key(self, event: Key) -> None:
        if self.session.debugger.running:
            self.session.controller.stop()

    def paste(self, text: str) -> None:
        if is_listing(text):
            self.post_message(self.ListingPasted(text))
        else:
            super().paste(text)

    async def action_submit(self) -> None:
        """Press the line's keys. One that is refused is cleared too, and ↑ brings it back to mend."""
        line, self.value = self.value, ""
        if line.strip() and self._history[-2:-1] != [line]:
            self._history.insert(-1, line)
        self._recalled = len(self._history) - 1
        try:
            strokes = read_keys(self.session.listing.with_step_numbers(line), self.session.model)
        except UnknownKeyError as error:
            self.notify(visible(f"{error}. ↑ brings the line back."), severity="error", markup=False)
        else:
            self.session.controller.play(strokes)

    def action_complete(self) -> None:
        self._show(completion(self.value, self.session.model) or self.value)

    def action_recall(self, change: int) -> None:
        last = len(self._history) - 1
        if self._recalled == last:
            self._history[last] = self.value
        self._recalled = min(max(self._recalled + change, 0), last)
        self._show(self._history[self._recalled])

    def action_leave(self) -> None:
        self.screen.set_focus(None)

    def _show(self, line: str) -> None:
        self.value, self.cursor_position = line, len(line)
