"""Choosing something bundled, or a file of one's own."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import ClassVar

from rich.cells import cell_len
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.widgets import Input, OptionList, Static

from tui.colours import BLUE, QUIET
from tui.dialogs.simple import Dialog
from tui.storage import PickerItem, Storage, typed_path
from tui.text_field import TextField, one_line


def _option(entry: PickerItem, width: int) -> Content:
    name = Content.styled(one_line(entry.name), "bold" if entry.note else BLUE)
    return Content.assemble(name.pad_right(max(width - name.cell_length, 0) + 2), (one_line(entry.note), QUIET))


class Picker(Dialog[str | Path]):
    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)", show=False, priority=True),
        Binding("down", "move(1)", show=False, priority=True),
        Binding("pageup", "move(-10)", show=False, priority=True),
        Binding("pagedown", "move(10)", show=False, priority=True),
    ]

    def __init__(
        self, heading: str, bundled: Sequence[PickerItem], suffixes: tuple[str, ...], storage: Storage
    ) -> None:
        super().__init__(heading)
        self._bundled, self._suffixes, self._storage = bundled, suffixes, storage
        self._folder = Path()
        self._entries: list[PickerItem] = []

    def controls(self) -> ComposeResult:
        yield TextField(placeholder="type to filter, or give a path" if self._storage.has_folders else "type to filter")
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
        elif typed and self._storage.has_folders:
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
        if isinstance(source, Path) and self._storage.is_folder(source):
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
        entries = [
            each for each in (*self._bundled, *self._files(wanted)) if wanted in f"{each.name} {each.note}".lower()
        ]
        self._entries = sorted(entries, key=lambda each: each.name.lower() != wanted)
        width = min(max((cell_len(one_line(each.name)) for each in entries), default=0), 30)
        options = self.query_one(OptionList)
        options.set_options(_option(each, width) for each in self._entries)
        options.highlighted = 0 if entries else None
        self._describe()
        if self._storage.has_folders:
            self.query_one("#dialog").border_title = Content(one_line(f"{self.heading} · {self._folder}/"))

    def _files(self, typed: str) -> Iterator[PickerItem]:
        """The folder's files with the usual suffixes, or with any once the user types a name."""
        files, folders = self._storage.files_in(self._folder)
        for name in files:
            if name.lower().endswith(self._suffixes) or (typed and typed in name.lower()):
                yield PickerItem(self._folder / name, name, "your file")
        for name in folders:
            if not name.startswith("."):
                yield PickerItem(self._folder / name, f"{name}/", "")
        if self._storage.has_folders:
            yield PickerItem(self._folder / "..", "../", "")
