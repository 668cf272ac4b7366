"""Lines to type in: a plain field, and the command line, which takes keys such as `ENTER 25 R/S`."""

from dataclasses import replace
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.events import Paste
from textual.suggester import Suggester
from textual.widgets import Input

from rpn.machine import find_model
from rpn.workspace.command_line import LONGEST_LINE, completion, is_listing
from rpn.workspace.workspace import Workspace
from tui.drawing import one_line
from tui.screen import KeypadScreen


class TextField(Input):
    """A line to type in, which takes all of a paste and shows it as text."""

    DEFAULT_CSS = "TextField { scrollbar-size: 0 0; }"
    # With priority, an editing key acts before the next key is read, so that quick typing keeps its order.
    BINDINGS: ClassVar[list[BindingType]] = [
        replace(binding, priority=True) for binding in Input.BINDINGS if isinstance(binding, Binding)
    ]

    def __init__(self, value: str = "", *, placeholder: str = "", suggester: Suggester | None = None) -> None:
        super().__init__(one_line(value), placeholder, suggester=suggester, select_on_focus=bool(value), compact=True)

    def on_paste(self, event: Paste) -> None:
        event.prevent_default().stop()  # textual would keep only the first line.
        self.paste(event.text)

    def paste(self, text: str) -> None:
        line = one_line(text)
        if len(self.value) - len(self.selected_text) + len(line) > LONGEST_LINE:
            self.notify(f"Nothing was pasted: a line holds at most {LONGEST_LINE:,} characters.", severity="error")
            return
        self.replace(line, *self.selection)
        if self.cursor_at_end:  # textual scrolls before it has measured the longer line.
            self.scroll_to(x=self.content_width, animate=False, force=True)


class _Completer(Suggester):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(use_cache=False, case_sensitive=True)
        self._workspace = workspace

    async def get_suggestion(self, value: str) -> str | None:
        return completion(value, find_model(self._workspace.view().keyboard.model))


class CommandLine(TextField):
    """It takes the place of the bottom line while it has the focus."""

    DEFAULT_CSS = "CommandLine { layer: typing; dock: bottom; width: 100%; }"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "submit", priority=True),
        Binding("tab", "complete", priority=True),
        Binding("up", "recall(-1)", priority=True),
        Binding("down", "recall(1)", priority=True),
        Binding("escape", "leave", priority=True),
    ]

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._completer = workspace, _Completer(workspace)
        hint = "Type keys, as in 2 ENTER 3 +, then Enter.  Tab completes, ↑ recalls, Esc leaves"
        super().__init__(placeholder=hint, suggester=self._completer)
        self._history = [""]  # The last is the line that is being typed.
        self._recalled = 0

    @classmethod
    async def open_on(cls, screen: KeypadScreen) -> None:
        """Give the focus to the screen's command line, which is made the first time."""
        if not screen.query(cls):
            await screen.mount(cls(screen.workspace))
        line = screen.query_one(cls)
        line.display = True
        screen.set_focus(line)

    def on_blur(self) -> None:
        self.display = self.screen.focused is self

    def paste(self, text: str) -> None:
        if is_listing(text):
            self.action_leave()
            self._workspace.send("paste", text)
        else:
            super().paste(text)

    async def action_submit(self) -> None:
        """Press the line's keys. One that is refused is cleared too, and ↑ brings it back to mend."""
        line, self.value = self.value, ""
        if line.strip() and self._history[-2:-1] != [line]:
            self._history.insert(-1, line)
        self._recalled = len(self._history) - 1
        self._workspace.send("keys", line)

    async def action_complete(self) -> None:
        self._show(await self._completer.get_suggestion(self.value) or self.value)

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
