"""Choosing something bundled, or a file of one's own."""

import os
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import ClassVar, NamedTuple

from rich.cells import cell_len
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.widgets import Input, OptionList, Static

from tui.colours import BLUE, QUIET
from tui.dialogs.simple import Dialog
from tui.field import Field, one_line

_MOST_FILES = 2000


class Entry(NamedTuple):
    source: str | Path  # a bundled name, a file or a folder
    name: str
    note: str
    detail: str = ""  # shown in full while the entry is highlighted


def typed_path(text: str) -> Path:
    """As a shell would take it, also with the quotes that dragging a file into a terminal adds."""
    return Path(os.path.expanduser(text.strip().strip("'\"")))  # noqa: PTH111 (pathlib raises for an unknown user)


def _option(entry: Entry, width: int) -> Content:
    name = Content.styled(one_line(entry.name), "bold" if entry.note else BLUE)
    return Content.assemble(name.pad_right(max(width - name.cell_length, 0) + 2), (one_line(entry.note), QUIET))


class Picker(Dialog[str | Path]):
    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)", show=False),
        Binding("down", "move(1)", show=False),
        Binding("pageup", "move(-10)", show=False),
        Binding("pagedown", "move(10)", show=False),
    ]

    def __init__(self, heading: str, bundled: Sequence[Entry], suffixes: tuple[str, ...]) -> None:
        super().__init__(heading)
        self._bundled, self._suffixes = bundled, suffixes
        self._folder = Path()
        self._entries: list[Entry] = []

    def controls(self) -> ComposeResult:
        yield Field(placeholder="type to filter, or give a path")
        options = OptionList(compact=True)
        options.can_focus = False
        yield options
        yield Static(id="detail")

    def on_mount(self) -> None:
        self._fill("")

    def on_input_changed(self, event: Input.Changed) -> None:
        self._fill(event.value)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        at, typed = self.query_one(OptionList).highlighted, event.value.strip()
        if at is not None:
            self._choose(self._entries[at].source)
        elif typed:
            self._choose(self._folder / typed_path(typed))

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._choose(self._entries[event.option_index].source)

    def on_option_list_option_highlighted(self) -> None:
        self._describe()

    def action_move(self, change: int) -> None:
        options = self.query_one(OptionList)
        if options.highlighted is not None:
            options.highlighted = min(max(options.highlighted + change, 0), len(self._entries) - 1)

    def _choose(self, source: str | Path) -> None:
        if isinstance(source, Path) and os.path.isdir(source):  # noqa: PTH112 (pathlib raises for a long name)
            self._folder, self._bundled = Path(os.path.normpath(source)), ()
            self.query_one(Input).value = ""
            self._fill("")
        elif self.is_active:
            self.dismiss(source)

    def _describe(self) -> None:
        at = self.query_one(OptionList).highlighted
        self.query_one("#detail", Static).update(Content("" if at is None else self._entries[at].detail))

    def _fill(self, typed: str) -> None:
        wanted = typed.strip().lower()
        entries = [each for each in (*self._bundled, *self._files()) if wanted in f"{each.name} {each.note}".lower()]
        self._entries = sorted(entries, key=lambda each: each.name.lower() != wanted)
        width = min(max((cell_len(one_line(each.name)) for each in entries), default=0), 30)
        options = self.query_one(OptionList)
        options.set_options(_option(each, width) for each in self._entries)
        options.highlighted = 0 if entries else None
        self._describe()
        self.query_one("#dialog").border_title = Content(one_line(f"{self.heading} · {self._folder}/"))

    def _files(self) -> Iterator[Entry]:
        try:
            with os.scandir(self._folder) as found:
                listed = sorted((each.is_dir(), each.name) for each in islice(found, _MOST_FILES))
        except OSError:
            listed = []
        for is_folder, name in listed:
            if is_folder and not name.startswith("."):
                yield Entry(self._folder / name, f"{name}/", "")
            elif name.lower().endswith(self._suffixes):
                yield Entry(self._folder / name, name, "your file")
        yield Entry(self._folder / "..", "../", "")
