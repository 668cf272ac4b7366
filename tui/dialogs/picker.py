"""Choosing something bundled, or a file of one's own."""

import os
from collections.abc import Iterator
from pathlib import Path

from rich.cells import cell_len
from textual.app import ComposeResult
from textual.content import Content
from textual.widgets import Input, OptionList, Static

from rpn.workspace.disk_storage import DiskStorage
from rpn.workspace.storage import BUNDLED, typed_path
from rpn.workspace.surroundings import Item, Question
from rpn.workspace.tasks import CANCEL
from tui.colours import BLUE, QUIET
from tui.command_line import TextField
from tui.dialogs.questions import QuestionDialog, Send
from tui.drawing import one_line, padded

_WIDEST_NAME = 30


class Picker(QuestionDialog):
    AUTO_FOCUS = "Input"

    def __init__(self, question: Question, send: Send, storage: DiskStorage) -> None:
        super().__init__(question, send, (CANCEL, "Open"))
        self._storage, self._folder = storage, Path()
        self._offered = question.items  # These are listed until the user goes to another folder.
        self._items: list[Item] = []

    def controls(self) -> ComposeResult:
        yield TextField(placeholder="type to filter, or give a path")
        options = OptionList(compact=True)
        options.can_focus = False
        yield options
        yield Static(id="detail")

    def on_mount(self) -> None:
        self._fill("")

    def on_input_changed(self, event: Input.Changed) -> None:
        self._fill(event.value)

    def on_input_submitted(self) -> None:
        self.choose("Open")

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._pick(self._items[event.option_index].source)

    def on_option_list_option_highlighted(self) -> None:
        self._describe()

    def choose(self, label: str) -> None:
        at, typed = self.query_one(OptionList).highlighted, self.query_one(Input).value.strip()
        if label == CANCEL:
            self.action_cancel()
        elif at is not None:
            self._pick(self._items[at].source)
        elif typed:
            self._pick(str(self._folder / typed_path(typed)))

    def action_scroll(self, rows: int) -> None:
        options = self.query_one(OptionList)
        if options.highlighted is not None:
            options.highlighted = min(max(options.highlighted + rows, 0), len(self._items) - 1)

    def _pick(self, source: str) -> None:
        if source.startswith(BUNDLED) or not self._storage.is_folder(Path(source)):
            self.send("answer", source)
            return
        self._folder, self._offered = Path(os.path.normpath(source)), ()
        self.query_one(Input).value = ""
        self._fill("")

    def _describe(self) -> None:
        at = self.query_one(OptionList).highlighted
        detail = "" if at is None else _detail(self._items[at])
        self.query_one("#detail", Static).update(Content(detail))

    def _fill(self, typed: str) -> None:
        wanted = typed.strip().lower()
        items = [
            each for each in (*self._offered, *self._files(wanted)) if wanted in f"{each.name} {_note(each)}".lower()
        ]
        self._items = sorted(
            items, key=lambda each: (each.name.lower() != wanted, not each.name.lower().startswith(wanted))
        )
        width = min(max((cell_len(one_line(each.name)) for each in items), default=0), _WIDEST_NAME)
        options = self.query_one(OptionList)
        options.set_options(_option(each, width) for each in self._items)
        options.highlighted = 0 if items else None
        self._describe()
        self.query_one("#dialog").border_title = Content(one_line(f"{self.question.heading} · {self._folder}/"))

    def _files(self, typed: str) -> Iterator[Item]:
        """The folder's files with the usual suffixes, or with any once the user types a name; and then its folders."""
        files, folders = self._storage.files_in(self._folder)
        for name in files:
            if name.lower().endswith(self.question.suffixes) or (typed and typed in name.lower()):
                yield Item(str(self._folder / name), name, "your file")
        for name in (*(name for name in folders if not name.startswith(".")), ".."):
            yield Item(str(self._folder / name), f"{name}/", "")


def _note(item: Item) -> str:
    """What stands beside an item's name. A folder has nothing."""
    return f"{item.model:6}  {item.title}" if item.model else item.title


def _detail(item: Item) -> str:
    """What stands below the list: a lesson's summary, or a listing's title, which its row may cut short."""
    return item.title if item.model else item.summary


def _option(item: Item, width: int) -> Content:
    name = Content.styled(one_line(item.name), "bold" if _note(item) else BLUE)
    return Content.assemble(padded(name, width), "  ", (one_line(_note(item)), QUIET))
