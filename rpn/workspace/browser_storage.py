"""What a workspace behind a web page has in place of files: handouts, downloads, and the browser's own store."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from rpn.errors import RpnError
from rpn.file_kinds import FileKind
from rpn.lessons import Lesson
from rpn.listing import Listing
from rpn.reading import on_model_by_name
from rpn.workspace.storage import BUNDLED, Storage, bundled_lesson_items
from rpn.workspace.surroundings import Item

Handout = Listing | Lesson  # what was named for a class or a page
SET_ASIDE = "set aside:"  # starts the key of a record that could not be used
_HANDOUT = "handout:"


def bundled_lessons_beside(handouts: Iterable[Handout]) -> list[Item]:
    """The bundled lessons that are offered with these handouts: each whose title no lesson among them has."""
    titles = {each.title for each in handouts if isinstance(each, Lesson)}
    return [item for item in bundled_lesson_items() if item.title not in titles]


class BrowserStorage(Storage):
    """Storage that opens only what it has itself offered, so that no name which a user sends can reach a file."""

    def __init__(
        self,
        handouts: Sequence[Handout],
        download: Callable[[str, bytes], None],
        shelf: "BrowserShelf | None" = None,
        *,
        homework: bool = False,
    ) -> None:
        """With `homework`, the lessons among the handouts are homework."""
        self._handouts = {_HANDOUT + each.name: each for each in handouts}
        self._download, self._homework, self.shelf = download, homework, shelf

    def listings(self) -> Sequence[Item]:
        own = [
            Item(source, each.name, each.title, model=each.model.name)
            for source, each in self._handouts.items()
            if isinstance(each, Listing) and self.source_of(each) == source
        ]
        return [*own, *super().listings()]

    def lessons(self) -> Sequence[Item]:
        own = [
            Item(source, each.name, each.title, each.summary)
            for source, each in self._handouts.items()
            if isinstance(each, Lesson)
        ]
        return [*own, *bundled_lessons_beside(self._handouts.values())]

    def source_of(self, listing: Listing) -> str:
        source = _HANDOUT + listing.name
        return super().source_of(listing) or (source if self._handouts.get(source) is listing else "")

    def read_listing(self, source: str, model: str | None = None) -> Listing:
        handout = self._handouts.get(source)
        if isinstance(handout, Listing):
            return on_model_by_name(handout, model)
        return super().read_listing(source, model)

    def read_lesson(self, source: str) -> Lesson:
        handout = self._handouts.get(source)
        if isinstance(handout, Lesson):
            return handout
        if source.startswith(BUNDLED) and source not in [item.source for item in self.lessons()]:
            raise RpnError("That lesson is not offered here.")
        return super().read_lesson(source)

    def is_homework(self, lesson: Lesson) -> bool:
        return self._homework and any(lesson is each for each in self._handouts.values())

    def write(self, path: Path, data: bytes, kind: FileKind, *, was_read: bool = False) -> None:
        self._download(path.name, data)


class BrowserShelf:
    """The records that a page has in its browser, one for each key. The page keeps its tabs' records apart."""

    def __init__(self, work_key: str, records: Mapping[str, str], keep: Callable[[str, str | None], None]) -> None:
        """`keep` tells the page to store a text under a key; or, with None, to remove what is there."""
        self.work_key, self.records, self._keep = work_key, dict(records), keep

    def find(self, key: str) -> Iterator["_BrowserSlot"]:
        if key in self.records:
            yield self.add(key)

    def has(self, key: str) -> bool:
        return key in self.records

    def add(self, key: str) -> "_BrowserSlot":
        return _BrowserSlot(self, key)

    def store(self, key: str, text: str | None) -> None:
        if text is None:
            self.records.pop(key, None)
        else:
            self.records[key] = text
        self._keep(key, text)


class _BrowserSlot:
    def __init__(self, shelf: BrowserShelf, key: str) -> None:
        self._shelf, self._key = shelf, key

    def read(self) -> str:
        return self._shelf.records[self._key]

    def write(self, text: str) -> None:
        self._shelf.store(self._key, text)

    def delete(self) -> None:
        self._shelf.store(self._key, None)

    def release(self) -> None:
        """Nothing is locked, since no other workspace sees this shelf."""

    def set_aside(self, *, is_damaged: bool) -> str:
        self._shelf.store(SET_ASIDE + self._key, self.read())
        self.delete()
        return "this browser, under Saved work in the menu"
