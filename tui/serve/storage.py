"""What a served keypad has in place of files: the bundled programs, the teacher's handouts, and downloads."""

from collections.abc import Callable, Sequence
from pathlib import Path

from rpn import cards
from rpn.errors import RpnError
from rpn.files import is_bundled
from rpn.lessons import Lesson, read_lesson
from rpn.listing import Listing
from rpn.machine import Machine
from rpn.machine.operations.cards import data_written
from rpn.reading import on_model_by_name, read_listing
from tui.serve.settings import Handout
from tui.storage import PickerItem, Source, Storage


class ServedStorage(Storage):
    """Storage that opens only what it has itself offered, so no name that a student types can reach a file."""

    def __init__(self, handouts: Sequence[Handout], download: Callable[[str, bytes], None]) -> None:
        own = [each for each in handouts if not is_bundled(each.path)]
        self._handouts: dict[Source, Handout] = {f"handout {number}": each for number, each in enumerate(own, 1)}
        self._download = download

    def listings(self) -> Sequence[PickerItem]:
        return [*self._offered(Listing), *super().listings()]

    def lessons(self) -> Sequence[PickerItem]:
        return [*self._offered(Lesson), *super().lessons()]

    def read_listing(self, source: Source, model: str | None = None) -> Listing:
        if isinstance(handout := self._handouts.get(source), Listing):
            return on_model_by_name(handout, model)
        return read_listing(_one_of(source, super().listings()), model)

    def read_lesson(self, source: Source) -> Lesson:
        if isinstance(handout := self._handouts.get(source), Lesson):
            return handout
        return read_lesson(_one_of(source, super().lessons()))

    def read_data_card(self, source: Source, machine: Machine) -> None:
        raise RpnError("A calculator in a browser cannot read a data card.")

    def write_listing(self, path: Path, data: bytes, *, was_read: bool = False) -> None:
        self._download(path.name, data)

    def write_data_card(self, path: Path, machine: Machine) -> None:
        self._download(path.name, cards.card_bytes(machine))
        data_written(machine.state)

    def _offered(self, kind: type[Handout]) -> list[PickerItem]:
        items = []
        for source, handout in self._handouts.items():
            if isinstance(handout, kind):
                listing = handout.listing if isinstance(handout, Lesson) else handout
                items.append(
                    PickerItem(source, handout.name, f"{listing.model.name:6}  from your teacher", handout.title)
                )
        return items


def _one_of(source: Source, offered: Sequence[PickerItem]) -> Source:
    if source not in [item.source for item in offered]:
        raise RpnError("A calculator in a browser opens only the bundled files and those of your teacher.")
    return source
