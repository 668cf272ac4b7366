"""The keypad's only way to files. A served keypad is given a `Storage` that cannot reach the disk."""

import os
from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from rpn import cards
from rpn.file_kinds import FileKind
from rpn.files import FileError, read_bytes, write_atomically
from rpn.lessons import Lesson, bundled_lessons, read_lesson
from rpn.listing import Listing
from rpn.listing.sources import MOST_BYTES
from rpn.machine import Machine
from rpn.reading import bundled_listings, read_listing

Source = str | Path
_MOST_FILES = 2000  # that are listed from one folder


def typed_path(text: str) -> Path:
    """A typed path as a shell would take it, also with the quotes that dragging a file into a terminal adds."""
    return Path(os.path.expanduser(text.strip().strip("'\"")))  # noqa: PTH111 (pathlib raises for an unknown user)


class PickerItem(NamedTuple):
    """One row of the Open dialog."""

    source: Source  # what the storage is asked to read
    name: str
    note: str
    detail: str = ""  # shown in full while the row is highlighted


class Storage(ABC):
    """The keypad's files. This base offers the bundled ones, and behaves as if there were no disk."""

    has_folders = False  # the user may browse and type paths, and the open file is watched for changes
    state_folder: Path | None = None  # for continuous memory and unsaved steps; None keeps nothing

    def listings(self) -> Sequence[PickerItem]:
        return _bundled_listings()

    def lessons(self) -> Sequence[PickerItem]:
        return _bundled_lessons()

    def files_in(self, folder: Path) -> tuple[list[str], list[str]]:
        """The names of the files in a folder, and of the folders in it."""
        return [], []

    def is_folder(self, path: Path) -> bool:
        return False

    def exists(self, path: Path) -> bool:
        return False

    def content(self, path: Path) -> bytes | None:
        """What is in a listing's file now, or None if it cannot be read."""
        return None

    @abstractmethod
    def read_listing(self, source: Source, model: str | None = None) -> Listing: ...

    @abstractmethod
    def read_lesson(self, source: Source) -> Lesson: ...

    @abstractmethod
    def read_data_card(self, source: Source, machine: Machine) -> None: ...

    @abstractmethod
    def write_listing(self, path: Path, data: bytes, *, was_read: bool = False) -> Path | None:
        """Save a listing. Returns the path from which it can be read again, if there is one.

        `was_read` says that the file there is the one that this listing came from.
        """

    @abstractmethod
    def write_data_card(self, path: Path, machine: Machine) -> None: ...


class DiskStorage(Storage):
    """The user's own files."""

    has_folders = True

    def __init__(self, state_folder: Path | None = None) -> None:
        self.state_folder = state_folder

    def files_in(self, folder: Path) -> tuple[list[str], list[str]]:
        files: list[str] = []
        folders: list[str] = []
        with suppress(OSError), os.scandir(folder) as found:
            for each in islice(found, _MOST_FILES):
                (folders if self.is_folder(Path(each)) else files).append(each.name)
        return sorted(files), sorted(folders)

    def is_folder(self, path: Path) -> bool:
        return os.path.isdir(path)  # noqa: PTH112 (pathlib raises for a long name)

    def exists(self, path: Path) -> bool:
        return os.path.lexists(path)

    def content(self, path: Path) -> bytes | None:
        with suppress(OSError, FileError):
            if path.is_file():
                return read_bytes(path, MOST_BYTES)
        return None

    def read_listing(self, source: Source, model: str | None = None) -> Listing:
        return read_listing(source, model)

    def read_lesson(self, source: Source) -> Lesson:
        return read_lesson(source)

    def read_data_card(self, source: Source, machine: Machine) -> None:
        cards.read_data_card(source, machine)

    def write_listing(self, path: Path, data: bytes, *, was_read: bool = False) -> Path:
        write_atomically(path, data, FileKind.LISTING, was_read=was_read)
        return path

    def write_data_card(self, path: Path, machine: Machine) -> None:
        cards.write_data_card(path, machine)


@cache
def _bundled_listings() -> tuple[PickerItem, ...]:
    """The bundled listings for the Open dialog, Mesnil's first."""
    items = []
    for name, path in bundled_listings().items():
        listing = read_listing(path)
        items.append(PickerItem(path, name, f"{listing.model.name:6}  {listing.title}", listing.title))
    return tuple(sorted(items, key=lambda item: not item.name.startswith("mesnil")))


@cache
def _bundled_lessons() -> tuple[PickerItem, ...]:
    items = []
    for name, path in bundled_lessons().items():
        lesson = read_lesson(path)
        items.append(PickerItem(path, name, lesson.title, lesson.summary))
    return tuple(items)
