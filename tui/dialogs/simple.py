"""Questions: a choice among a few answers, or a line of text. Esc gives None."""

from collections.abc import Sequence
from pathlib import Path
from typing import ClassVar, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import Button, Input, Static

from rpn.text import visible
from tui.text_field import TextField, one_line

Answer = TypeVar("Answer")
_LONGEST_MESSAGE = 20_000


class Dialog(ModalScreen[Answer | None]):
    CSS_PATH = Path(__file__).with_name("dialogs.tcss")
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss", "Cancel", priority=True)]

    def __init__(self, heading: str, message: str = "") -> None:
        super().__init__()
        self.heading, self.message = heading, visible(message[:_LONGEST_MESSAGE])

    def compose(self) -> ComposeResult:
        with Vertical(id="dialog") as box:
            box.border_title = Content(self.heading)
            box.border_subtitle = "Esc closes"
            if self.message:
                with VerticalScroll(id="message"):
                    yield Static(Content(self.message))
            yield from self.controls()

    def controls(self) -> ComposeResult:
        yield from ()


class Choice(Dialog[str]):
    """A question with a few answers. The first has the focus, so it should be the harmless one."""

    AUTO_FOCUS = "Button"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter,space", "choose", show=False, priority=True),
        Binding("left,shift+tab", "app.focus_previous", show=False, priority=True),
        Binding("right,tab", "app.focus_next", show=False, priority=True),
        Binding("up,pageup", "scroll(-1)", show=False, priority=True),
        Binding("down,pagedown", "scroll(1)", show=False, priority=True),
    ]

    def __init__(self, heading: str, message: str, answers: Sequence[str] = ("OK",)) -> None:
        super().__init__(heading, message)
        self._answers = answers

    def controls(self) -> ComposeResult:
        with Horizontal(id="answers"):
            for answer in self._answers:
                yield Button(Content(answer), name=answer, compact=True)

    def on_mount(self) -> None:
        self.query_one("#message").can_focus = False

    def on_button_pressed(self, event: Button.Pressed) -> None:
        if self.is_active:
            self.dismiss(event.button.name)

    def action_choose(self) -> None:
        if self.focused and self.is_active:
            self.dismiss(self.focused.name)

    def action_scroll(self, direction: int) -> None:
        self.query_one("#message").scroll_relative(y=5 * direction, animate=False)


class Prompt(Dialog[str]):
    AUTO_FOCUS = "Input"

    def __init__(self, heading: str, message: str, suggestion: str) -> None:
        super().__init__(heading, message)
        self._suggestion = suggestion

    def controls(self) -> ComposeResult:
        yield TextField(self._suggestion)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        answer = self._suggestion if event.value == one_line(self._suggestion) else event.value.strip()
        if answer and self.is_active:
            self.dismiss(answer)
