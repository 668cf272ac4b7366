"""A workspace's only way to files. `disk_storage.py` has the user's own, and `browser_storage.py` has none."""

import os
import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Protocol

from rpn.errors import RpnError
from rpn.file_kinds import FileKind
from rpn.files import is_bundled
from rpn.lessons import Lesson, bundled_lessons, read_lesson
from rpn.lessons.sources import lesson_in
from rpn.listing import Listing
from rpn.reading import bundled_listings, read_listing
from rpn.text import quoted
from rpn.workspace.surroundings import Item

BUNDLED = "bundled:"  # starts the source of a listing or a lesson that comes with rpn


class Slot(Protocol):
    """A place for one record that outlasts the workspace. No other workspace uses it until it is released."""

    def read(self) -> str: ...

    def write(self, text: str) -> None: ...

    def delete(self) -> None: ...

    def release(self) -> None: ...

    def set_aside(self, *, is_damaged: bool) -> str:
        """Keep a record that cannot be used from being written over. Returns where it is, in words."""


class Shelf(Protocol):
    """The records that workspaces have left, each under a key. Several may have the same key."""

    @property
    def work_key(self) -> str:
        """The key under which a workspace is always kept, and restored without asking. If empty, it is not."""

    def find(self, key: str) -> Iterator[Slot]:
        """The records with this key that are not in use, the latest first. The caller keeps or releases each."""

    def has(self, key: str) -> bool: ...

    def add(self, key: str) -> Slot: ...


class Storage(ABC):
    """The files that a workspace can open and write. This base offers the bundled ones.

    A source is a string that names one of them.
    """

    has_folders = False  # the user may browse and type paths, and the open file is watched for changes
    shelf: Shelf | None = None  # with none, nothing outlasts the workspace

    def listings(self) -> Sequence[Item]:
        return _bundled_listings()

    def lessons(self) -> Sequence[Item]:
        return bundled_lesson_items()

    def source_of(self, listing: Listing) -> str:
        """The source from which this listing can be read again; empty if there is none."""
        return BUNDLED + listing.path.stem if listing.path and is_bundled(listing.path) else ""

    def read_listing(self, source: str, model: str | None = None) -> Listing:
        return read_listing(_bundled_path(source, bundled_listings()), model)

    def read_lesson(self, source: str) -> Lesson:
        return _bundled_lesson(_bundled_path(source, bundled_lessons()))

    def lesson_titled(self, title: str) -> str:
        """The source of the offered lesson with this title; empty if there is none."""
        return next((item.source for item in self.lessons() if item.title == title), "")

    def lesson_in(self, data: bytes, name: str) -> Lesson:
        """The lesson in a file that the user has sent. It can load only a listing that is offered."""
        return lesson_in(data, name, Path(name), self._offered_listing)

    def _offered_listing(self, name: str, model: str | None) -> Listing:
        for item in self.listings():
            if item.name == name:
                return replace(self.read_listing(item.source, model), name=name)
        raise RpnError(f"{quoted(name)} is not among the listings that can be opened here")

    def is_homework(self, lesson: Lesson) -> bool:
        """Whether this lesson's answers are handed in, and not marked."""
        return False

    def is_folder(self, path: Path) -> bool:
        return False

    def exists(self, path: Path) -> bool:
        return False

    def content(self, path: Path) -> bytes | None:
        """What is in a file now, or None if it cannot be read."""
        return None

    @abstractmethod
    def write(self, path: Path, data: bytes, kind: FileKind, *, was_read: bool = False) -> Path | None:
        """Save a file. Returns the path from which it can be read again, if there is one.

        `was_read` says that the file which is there now is the one that the data came from.
        """


def typed_path(text: str) -> Path:
    """A typed path as a shell would take it, also with the quotes or backslashes that dropping a file in adds."""
    text = text.strip()
    if text[:1] in "'\"":
        text = text.strip("'\"")
    elif os.name != "nt" and not os.path.lexists(text):  # On Windows a backslash separates folders.
        text = re.sub(r"\\(.)", r"\1", text)
    return Path(os.path.expanduser(text))  # noqa: PTH111 (pathlib raises for an unknown user)


def _bundled_path(source: str, bundled: dict[str, Path]) -> Path:
    if not source.startswith(BUNDLED) or source.removeprefix(BUNDLED) not in bundled:
        raise RpnError("Only the files that are offered can be opened here.")
    return bundled[source.removeprefix(BUNDLED)]


_bundled_lesson = cache(read_lesson)  # a whole class opens the same few


@cache
def _bundled_listings() -> tuple[Item, ...]:
    """The bundled listings, Mesnil's first."""
    items = []
    for name, path in bundled_listings().items():
        header = _header(path)
        items.append(Item(BUNDLED + name, name, header["title"], model=header["model"]))
    return tuple(sorted(items, key=lambda item: not item.name.startswith("mesnil")))


@cache
def bundled_lesson_items() -> tuple[Item, ...]:
    """The bundled lessons, as a picker lists them."""
    headers = {name: _header(path) for name, path in bundled_lessons().items()}
    return tuple(Item(BUNDLED + name, name, header["title"], header["summary"]) for name, header in headers.items())


def _header(path: Path) -> dict[str, str]:
    """The title, model and summary of a bundled file. Parsing them all would keep a phone waiting for seconds."""
    return dict(re.findall(r"(?m)^(title|model|summary): (.*)$", path.read_text(encoding="utf-8")))
