"""What all dialogs share, and those for a choice among a few answers and for a line of text."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import Button, Input, Static

from rpn.workspace.surroundings import Question
from rpn.workspace.tasks import CANCEL
from tui.command_line import TextField
from tui.drawing import one_line

Send = Callable[..., None]  # a workspace's `send`


class Dialog(ModalScreen[None]):
    """A window with a heading, a text that scrolls if it must, and a row of buttons. All of it works by mouse."""

    CSS_PATH = Path(__file__).with_name("dialogs.tcss")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "cancel", priority=True),
        Binding("up", "scroll(-1)", priority=True),
        Binding("down", "scroll(1)", priority=True),
        Binding("pageup", "scroll(-10)", priority=True),
        Binding("pagedown", "scroll(10)", priority=True),
    ]

    def __init__(self, heading: str, text: Content, buttons: Sequence[str]) -> None:
        super().__init__()
        self._heading, self._text, self._buttons = heading, text, buttons

    def compose(self) -> ComposeResult:
        with Vertical(id="dialog") as box:
            box.border_title = Content(self._heading)
            box.border_subtitle = Content.from_markup("[@click=screen.cancel]✕ Esc closes[/]")
            if self._text:
                yield VerticalScroll(Static(self._text), id="text", can_focus=False)
            with Vertical(id="below-text"):
                yield from self.controls()
                with Horizontal(id="buttons"):
                    for label in self._buttons:
                        yield Button(Content(label), name=label, compact=True)

    def controls(self) -> ComposeResult:
        yield from ()

    def choose(self, label: str) -> None:
        """Do what the button with this label says."""
        raise NotImplementedError

    def action_cancel(self) -> None:
        raise NotImplementedError

    def action_scroll(self, rows: int) -> None:
        for text in self.query("#text"):
            text.scroll_relative(y=rows, animate=False)

    def on_button_pressed(self, event: Button.Pressed) -> None:
        self.choose(event.button.name or "")


class QuestionDialog(Dialog):
    """It sends its reply to the workspace, and the app closes it once the question has gone."""

    def __init__(self, question: Question, send: Send, buttons: Sequence[str] = ()) -> None:
        super().__init__(question.heading, Content(question.message), buttons or question.answers or (CANCEL, "OK"))
        self.question, self.send = question, send

    def action_cancel(self) -> None:
        self.send("cancel")


class Choice(QuestionDialog):
    """A question with a few answers. The first, which is the harmless one, has the focus."""

    AUTO_FOCUS = "Button"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter,space", "choose", priority=True),
        Binding("left,shift+tab", "app.focus_previous", priority=True),
        Binding("right,tab", "app.focus_next", priority=True),
    ]

    def choose(self, label: str) -> None:
        self.send("answer", label)

    def action_choose(self) -> None:
        if self.focused:
            self.choose(self.focused.name or "")


class Prompt(QuestionDialog):
    AUTO_FOCUS = "Input"

    def controls(self) -> ComposeResult:
        yield TextField(self.question.suggestion)

    def choose(self, label: str) -> None:
        typed, suggestion = self.query_one(Input).value, self.question.suggestion
        if label == CANCEL:
            self.action_cancel()
        elif typed.strip():
            # The field spells out any control character, so a suggestion that is unchanged is sent as it came.
            self.send("answer", suggestion if typed == one_line(suggestion) else typed.strip())

    def on_input_submitted(self) -> None:
        self.choose("OK")
