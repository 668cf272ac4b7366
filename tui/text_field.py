"""A line to type in, which takes all of a paste and shows it as text."""

from dataclasses import replace
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.events import Paste
from textual.suggester import Suggester
from textual.widgets import Input

from rpn.text import visible

LONGEST = 10_000  # characters


def one_line(text: str) -> str:
    return visible(" ".join(text.replace("\t", " ").splitlines()))


class TextField(Input):
    # With priority, an editing key acts before the next key is read, so that quick typing keeps its order.
    BINDINGS: ClassVar[list[BindingType]] = [
        replace(binding, priority=True) for binding in Input.BINDINGS if isinstance(binding, Binding)
    ]

    def __init__(self, value: str = "", *, placeholder: str = "", suggester: Suggester | None = None) -> None:
        super().__init__(
            one_line(value),
            placeholder,
            suggester=suggester,
            max_length=LONGEST,
            select_on_focus=bool(value),
            compact=True,
        )

    def on_paste(self, event: Paste) -> None:
        event.prevent_default().stop()  # textual would keep only the first line
        self.paste(event.text)

    def paste(self, text: str) -> None:
        line = one_line(text)
        if len(self.value) - len(self.selected_text) + len(line) > LONGEST:
            self.notify(f"Nothing was pasted: a line holds at most {LONGEST:,} characters.", severity="error")
        else:
            self.replace(line, *self.selection)
            if self.cursor_at_end:  # textual scrolls before it has measured the longer line
                self.scroll_to(x=self.content_width, animate=False, force=True)
